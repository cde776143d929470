"""The `assets` section."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from alm_cli.assets.bonds import DayCount, Frequency, day_count_named
from alm_cli.cash_flows import LONGEST_TERM
from alm_cli.spec.fields import Date, Number, Section, Whole, Years, decimal_within
from alm_cli.spec.tables import Table


class BondConventions(Section):
    """For the rows of a table of bonds that do not give their own."""

    frequency: Frequency | None = None
    """Coupons a year."""
    day_count: Annotated[DayCount, BeforeValidator(lambda text: day_count_named(str(text)) or text)] = "actual/actual"
    end_of_month: bool = True
    """A bond that matures on a month's last day pays every coupon on a last day."""
    ex_dividend_days: Annotated[Whole, Field(ge=0, le=20)] = 0
    """A buyer who settles after this many business days before a coupon does not get it."""
    holidays: tuple[Date, ...] = ()
    """Weekdays that are not business days."""


class PriceConventions(BondConventions):
    prices: Literal["clean", "dirty"] | None = None
    """By default what the heading says, or else clean."""
    settlement_days: Annotated[Whole, Field(ge=0, le=10)] = 0
    """Business days from the date of the prices until they are paid."""


class PricedBondTable(Table, PriceConventions):
    """Bonds that can be bought: coupon, maturity and price per 100."""


class HoldingsTable(Table, BondConventions):
    """The bonds held: face, coupon and maturity."""


class BondsSpec(Section):
    duration: Annotated[Number, Field(ge=0, le=LONGEST_TERM)] | None = None
    """A zero-coupon bond, rolled to keep this term."""
    maturity: Years | None = None
    """One zero-coupon bond, held to maturity."""
    matched: Literal[True] | None = None
    """Bonds that pay the liabilities' expected flows."""
    holdings: HoldingsTable | None = None
    credit_spread: Annotated[Number, decimal_within(0, 0.3)] = 0.0
    """Continuous, over the curve."""
    default_rate: Annotated[Number, decimal_within(0, 0.3)] = 0.0
    """Defaults per issuer and year."""
    recovery: Annotated[Number, decimal_within(0, 1)] | None = None
    """The share of market value that a default leaves."""
    issuers: Annotated[Whole, Field(ge=1, le=10**9)] = 100
    """How many, equally large, the bonds are spread over."""

    @field_validator("matched", mode="before")
    @classmethod
    def _false_is_absent(cls, value: object) -> object:
        return {"yes": True, "no": None, "false": None, "true": True}.get(str(value).lower(), value)

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        self.exactly_one("duration", "maturity", "matched", "holdings")
        if self.default_rate and self.recovery is None:
            raise ValueError("a default rate needs the share that is recovered. Add  recovery: SHARE")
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
        if (
            any(mix.get("bonds") for mix in [shares or {}, *(point.mix for point in self.glide_path)])
            and not self.bonds
        ):
            raise ValueError(
                "the fund holds bonds, but does not say which. Add  bonds: {duration: 7}  or "
                "{maturity: 9}, {matched: true} or {holdings: bonds.csv}."
            )
        if self.amounts and "bonds" in self.amounts and holdings:
            raise ValueError("holdings count at their own value. Remove bonds from amounts, or use mix instead.")
        if self.amounts and "bonds" not in self.amounts and self.bonds and not holdings:
            raise ValueError("amounts does not say how much is in bonds. Add bonds to amounts.")
        return self
