"""The `assets` section."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, field_validator, model_validator

from alm_cli.assets.fund import BONDS, CASH, Fund
from alm_cli.cash_flows import LONGEST_TERM
from alm_cli.curves.keys.bonds import BondConventions
from alm_cli.scenarios.credit.keys import CreditTerms
from alm_cli.scenarios.keys.risk import Held
from alm_cli.spec.document import At
from alm_cli.spec.fields import Idle, Number, Section, Years, decimal_within
from alm_cli.spec.tables import Table


class HoldingsTable(Table, BondConventions):
    """The bonds held: face, coupon and maturity, and perhaps price, rating, issuer, currency and indexation."""

    prices: Literal["clean", "dirty"] | None = None
    """Whether `price`, or else `market_value`, includes accrued interest. By default only a value does."""
    values_in: Literal["own_currency", "spec_currency"] | None = None
    """The currency of a foreign bond's market and book values, if its price does not show it."""
    proceeds: Literal["reinvested", "cash"] | None = None
    """What becomes of the payments of bonds that are held beside derivatives. With an interest-rate swap, cash."""
    rating_scale: Literal["steps", "naic"] | None = None
    """Whether a rating that is a bare number is a credit quality step or an NAIC designation."""
    repeated_rows: Literal["include", "exclude"] | None = None
    """Whether a row that repeats another is a separate lot. By default it is counted, with a warning."""


class BondsSpec(CreditTerms):
    duration: Annotated[Number, Field(ge=0, le=LONGEST_TERM)] | None = None
    """A zero-coupon bond, rolled to keep this term."""
    maturity: Years | None = None
    """One zero-coupon bond, held to maturity."""
    matched: Literal[True] | None = None
    """Bonds that pay the liabilities' expected flows."""
    holdings: HoldingsTable | None = None

    @field_validator("matched", mode="before")
    @classmethod
    def _false_is_absent(cls, value: object) -> object:
        return {"yes": True, "no": None, "false": None, "true": True}.get(str(value).lower(), value)

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        self.exactly_one("duration", "maturity", "matched", "holdings")
        return self


def _sums_to_one(mix: dict[str, float]) -> dict[str, float]:
    if abs(sum(mix.values()) - 1) > 1e-6:
        terms = " + ".join(f"{name} {weight:g}" for name, weight in mix.items())
        raise ValueError(
            f"the weights sum to {sum(mix.values()):.7g}, not 1 ({terms}). Correct them. "
            "In a run or an extending spec, weights that are not named keep their old values."
        )
    return mix


Mix = Annotated[dict[str, Annotated[Number, decimal_within(0, 1)]], AfterValidator(_sums_to_one)]


class GlidePoint(Section):
    time: Years
    mix: Mix


class AssetsSpec(Section):
    market_value: Annotated[Number, Field(ge=0)] | None = None
    """By default, the risk-free central estimate."""
    mix: Mix | None = None
    """Each sector's share of the market value."""
    amounts: dict[str, Annotated[Number, Field(ge=0)]] | None = None
    """Each sector's market value, beside any holdings at their own value."""
    bonds: BondsSpec | None = None
    reprice_bonds: bool | None = None
    """Whether the bonds' stated value is on the base run's curve before any shock, and moves with this run's curve."""
    strategy: Literal["constant_mix", "glide_path", "fixed_sales", "buy_and_hold"] = "constant_mix"
    glide_path: list[GlidePoint] = Field(default=[])
    """The mix at later times. The weights move in a line between them."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        """The mix or the amounts, the bonds and the glide path must tell one story."""
        if self.amounts is not None and (others := self.given("mix", "market_value")):
            raise ValueError(f"amounts already give the {others[0].replace('_', ' ')}. Remove one of the two.")
        shares = self.mix or self.amounts
        holdings = self.bonds and self.bonds.holdings
        if self.strategy == "glide_path" and not self.glide_path:
            raise ValueError("the strategy needs its path. Add  glide_path: [{time: YEARS, mix: {...}}]")
        if self.glide_path and self.strategy not in ("constant_mix", "glide_path"):
            raise ValueError(f"a glide path rebalances, which {self.strategy} does not. Remove one of them.")
        if any(later.time <= earlier.time for earlier, later in pairwise(self.glide_path)):
            raise ValueError("the glide path's times are not in order. Put them in order, each once.")
        mixes = [shares or {}, *(point.mix for point in self.glide_path)]
        if any(mix.get("bonds") for mix in mixes) and not self.bonds:
            raise ValueError(
                "the fund holds bonds, but does not say which. Add  bonds: {duration: 7}  or "
                "{maturity: 9}, {matched: true} or {holdings: bonds.csv}."
            )
        if self.amounts and "bonds" in self.amounts and holdings:
            raise ValueError("holdings count at their own value. Remove bonds from amounts, or use mix instead.")
        if self.amounts and "bonds" not in self.amounts and self.bonds and not holdings:
            raise ValueError("amounts does not say how much is in bonds. Add bonds to amounts.")
        return self

    def sectors(self, at: At, searched: Mapping[str, At] | None) -> dict[str, At]:
        """Every sector that is ever held, with where it is first named.

        Under a search among mixes, those are all the sectors in today's and the `searched` ones, held today or not.
        """
        today = self.mix or self.amounts or {}
        places = {s: at / ("mix" if self.mix else "amounts") / s for s in today if today[s] or searched is not None}
        for index, point in enumerate(self.glide_path):
            places = {s: at / "glide_path" / index / "mix" / s for s in point.mix if point.mix[s]} | places
        if self.bonds and not self.mix and (self.bonds.holdings or self.amounts is None):
            places[BONDS] = at / "bonds"
        return dict(searched or {}) | places

    def held(self, places: Mapping[str, At], need_models: bool) -> Held:
        today = self.mix or self.amounts or {}
        shares = {sector: today.get(sector, 0.0) for sector in sorted(places) if sector not in (CASH, BONDS)}
        return Held(shares, places, self.bonds if BONDS in places else None, need_models)

    def idle_keys(self, at: At, fund: Fund, takes_common_spread: bool) -> Iterator[Idle]:
        if not fund.bonds:
            yield from self.idle(at, "", "bonds", *(["strategy"] if len(fund.weights) == 1 else []))
        if self.bonds:
            yield from self.bonds.idle_credit_keys(at / "bonds")
        if self.bonds and not takes_common_spread:
            why = "when every bond has a price or a spread of its own. To move those, use a stress of spreads"
            yield from self.bonds.idle(at / "bonds", why, "credit_spread")
        if self.bonds and self.bonds.holdings:
            why = "on holdings, whose next coupon is the holder's"
            yield from self.bonds.holdings.idle(at / "bonds" / "holdings", why, "ex_dividend_days", "holidays")
