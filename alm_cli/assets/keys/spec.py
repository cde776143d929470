"""The keys of the `assets` section."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, field_validator, model_validator

from alm_cli.assets.files.table_keys import HoldingsTable
from alm_cli.assets.fund import BONDS, CASH, Fund
from alm_cli.cash_flows import LONGEST_TERM
from alm_cli.scenarios.credit.keys import CreditTerms
from alm_cli.scenarios.keys.risk import HeldAssets
from alm_cli.spec.fields import Number, Years, decimal_within
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey, Section

_MIX_TOLERANCE = 1e-6


class BondsSpec(CreditTerms):
    """The bonds that the fund holds. Give exactly one of `duration`, `maturity`, `matched` and `holdings`."""

    duration: Annotated[Number, Field(ge=0, le=LONGEST_TERM)] | None = None
    """The term, in years, of a zero-coupon bond that is rolled at every step so as to keep that term."""
    maturity: Years | None = None
    """The term, in years, of one zero-coupon bond that is held to maturity. The sector then earns the short rate."""
    matched: Literal[True] | None = None
    """Whether the bonds pay the liabilities' expected cash flows, as fixed amounts in the spec's currency."""
    holdings: HoldingsTable | None = None
    """The table of the bonds, floating-rate notes, derivatives and cash that are held."""

    @field_validator("matched", mode="before")
    @classmethod
    def _false_is_absent(cls, value: object) -> object:
        meanings = {"yes": True, "no": None, "false": None, "true": True}
        return meanings.get(str(value).lower(), value)

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        self.require_exactly_one("duration", "maturity", "matched", "holdings")
        return self


def _sums_to_one(mix: dict[str, float]) -> dict[str, float]:
    total = sum(mix.values())
    if abs(total - 1) > _MIX_TOLERANCE:
        terms = " + ".join(f"{name} {weight:g}" for name, weight in mix.items())
        raise ValueError(
            f"the weights sum to {total:.7g}, not 1 ({terms}). Correct them. "
            "In a run or an extending spec, weights that are not named keep their old values."
        )
    return mix


Mix = Annotated[dict[str, Annotated[Number, decimal_within(0, 1)]], AfterValidator(_sums_to_one)]


class GlidePoint(Section):
    """The mix that the fund is to have at one later time."""

    time: Years
    """The time, in years from the valuation date."""
    mix: Mix
    """Each sector's share of the market value at that time. The shares sum to 1, and a sector left out has none."""


class AssetsSpec(Section):
    """The assets that back the liabilities, and how they are invested as time passes."""

    market_value: Annotated[Number, Field(ge=0)] | None = None
    """The market value of all the assets. Left out, it is the sum of any `amounts` and holdings; or, with a `mix` or
    with neither of those, the risk-free central estimate."""
    mix: Mix | None = None
    """Each sector's share of the market value. The shares sum to 1. With no `mix` or `amounts`, the fund is all in the
    `bonds` if there are any, and otherwise in cash."""
    amounts: dict[str, Annotated[Number, Field(ge=0)]] | None = None
    """Each sector's market value, in place of `mix` and `market_value`. Any holdings are added at their own value."""
    bonds: BondsSpec | None = None
    """The bonds in the sector `bonds`. They must be given if that sector is ever held."""
    reprice_bonds: bool | None = None
    """Whether the bonds' stated value is on the base run's curve before any shock, and moves with this run's curve.
    Left out, a stated value stays as it is, with a warning, and holdings at their own value are repriced."""
    strategy: Literal["constant_mix", "glide_path", "fixed_sales", "buy_and_hold"] = "constant_mix"
    """How the fund meets payments. `constant_mix` and `glide_path` rebalance at every step. `fixed_sales` sells in the
    starting proportions. `buy_and_hold` sells nothing before the horizon, and borrows or lends at the short rate."""
    glide_path: list[GlidePoint] = Field(default=[])
    """The mix at later times, in order. The weights move in a line from today's to each, and are level after the last.
    Left out, the mix does not change."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        """The mix or the amounts, the bonds and the glide path must tell one story."""
        rival_keys = self.keys_set("mix", "market_value")
        if self.amounts is not None and rival_keys:
            raise ValueError(f"amounts already give the {rival_keys[0].replace('_', ' ')}. Remove one of the two.")
        self._check_glide_path()
        self._check_bonds()
        return self

    def _check_glide_path(self) -> None:
        if self.strategy == "glide_path" and not self.glide_path:
            raise ValueError("the strategy needs its path. Add  glide_path: [{time: YEARS, mix: {...}}]")
        if self.glide_path and self.strategy not in ("constant_mix", "glide_path"):
            raise ValueError(f"a glide path rebalances, which {self.strategy} does not. Remove one of them.")
        if any(later.time <= earlier.time for earlier, later in pairwise(self.glide_path)):
            raise ValueError("the glide path's times are not in order. Put them in order, each once.")

    def _check_bonds(self) -> None:
        """Bonds that are held must be described, and their value must be given once."""
        mixes = [self._todays_shares, *(point.mix for point in self.glide_path)]
        if any(mix.get("bonds") for mix in mixes) and not self.bonds:
            raise ValueError(
                "the fund holds bonds, but does not say which. Add  bonds: {duration: 7}  or "
                "{maturity: 9}, {matched: true} or {holdings: bonds.csv}."
            )
        if not (self.amounts and self.bonds):
            return
        if "bonds" in self.amounts and self.bonds.holdings:
            raise ValueError("holdings count at their own value. Remove bonds from amounts, or use mix instead.")
        if "bonds" not in self.amounts and not self.bonds.holdings:
            raise ValueError("amounts does not say how much is in bonds. Add bonds to amounts.")

    @property
    def _todays_shares(self) -> dict[str, float]:
        """Each sector's weight or amount, whichever the spec gives."""
        return self.mix or self.amounts or {}

    def sectors(self, at: KeyPath, searched: Mapping[str, KeyPath] | None) -> dict[str, KeyPath]:
        """Every sector that is ever held, with where it is first named.

        Under a search among mixes, those are all the sectors in today's and the `searched` ones, held today or not.
        """
        todays_key = at / ("mix" if self.mix else "amounts")
        is_search = searched is not None
        places = {sector: todays_key / sector for sector, share in self._todays_shares.items() if share or is_search}
        for index, point in enumerate(self.glide_path):
            later_key = at / "glide_path" / index / "mix"
            later_places = {sector: later_key / sector for sector, weight in point.mix.items() if weight}
            places = later_places | places
        if self.bonds and not self.mix and (self.bonds.holdings or self.amounts is None):
            places[BONDS] = at / "bonds"
        return dict(searched or {}) | places

    def held_sectors(self, places: Mapping[str, KeyPath], need_models: bool) -> HeldAssets:
        """What the risks need to know of the assets. `places` has the sectors that are ever held."""
        other_sectors = [sector for sector in sorted(places) if sector not in (CASH, BONDS)]
        shares = {sector: self._todays_shares.get(sector, 0.0) for sector in other_sectors}
        return HeldAssets(shares, places, self.bonds if BONDS in places else None, need_models)

    def idle_keys(self, at: KeyPath, fund: Fund, takes_common_spread: bool) -> Iterator[IdleKey]:
        """The keys of this section that can have no effect on this fund."""
        if not fund.bonds:
            yield from self.idle_keys_among(at, "", "bonds")
            if len(fund.weights) == 1:
                yield from self.idle_keys_among(at, "", "strategy")
        if not self.bonds:
            return
        yield from self.bonds.idle_credit_keys(at / "bonds")
        if not takes_common_spread:
            why = "when every bond has a price or a spread of its own. To move those, use a stress of spreads"
            yield from self.bonds.idle_keys_among(at / "bonds", why, "credit_spread")
        if self.bonds.holdings:
            why = "on holdings, whose next coupon is the holder's"
            yield from self.bonds.holdings.idle_keys_among(
                at / "bonds" / "holdings", why, "ex_dividend_days", "holidays"
            )
