"""`measures.target_capital`."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from alm_cli.assets.fund import BONDS, CASH
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import LONGEST_TERM, MINUTE
from alm_cli.errors import InputError, counted, listing, located
from alm_cli.measures.capital.duration_model import DurationModel, DurationSector
from alm_cli.measures.capital.measure import CLOSED_FORMS, TargetCapital
from alm_cli.measures.capital.presentation import PRESENTATION
from alm_cli.measures.capital.simulated import RISK_MEASURES
from alm_cli.measures.keys.measure import MeasureKeys, Subject
from alm_cli.scenarios.correlations import EVERY_PAIR, correlated_pairs
from alm_cli.scenarios.credit.defaults import CREDIT, DEFAULTS, SPREADS
from alm_cli.scenarios.keys.risk import CorrelationsOrOne
from alm_cli.spec.document import At
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Idle, Level, Number, OneOrMore, Rate, Section, Years, decimal_within, or_word

_BY_SIMULATION = "Use  methods: [var]  with  liability: accrual"
CapitalMethod = Literal["var", "es", "sdp", "duration", "lognormal_bound", "split"]


class DurationSectorSpec(Section):
    duration: Annotated[Number, Field(ge=-1000, le=1000)]
    expected_return: Annotated[Number, decimal_within(-0.9, 0.9)]
    residual_sd: Annotated[Number, decimal_within(0, 3)]


class DurationModelSpec(Section):
    """Per year, except rate_change_sd."""

    rate_change_sd: Annotated[Number, decimal_within(0, 0.3)]
    interest_rate: Rate | None = None
    """Annual. By default, the curve's one-year rate."""
    bond_income: Rate | None = None
    """By default, the interest rate."""
    liability_growth: Rate | None = None
    """As a share of the liability. By default, the interest rate."""
    sectors: dict[str, DurationSectorSpec] = Field(default={})
    residual_correlation: CorrelationsOrOne = Field(default={})

    def build(self, at: At, subject: Subject) -> DurationModel:
        """Under conservative correlations, the sectors' residuals move as one."""
        for name in sorted(subject.fund.weights.keys() - {BONDS, CASH, *self.sectors}):
            raise InputError(
                f"{at}: {name} is held, but has no inputs.\n"
                + (at / "sectors").add(f"{name}: {{duration: ..., expected_return: ..., residual_sd: ...}}")
            )
        stated = {EVERY_PAIR: {EVERY_PAIR: 1.0}} if subject.economy.is_conservative else self.residual_correlation
        with located(at / "residual_correlation"):
            pairs = correlated_pairs(stated, list(self.sectors), "its sectors")
        rate = subject.one_year_rate if self.interest_rate is None else self.interest_rate
        income, growth = (rate if given is None else given for given in (self.bond_income, self.liability_growth))
        sectors = {
            name: DurationSector(s.duration, s.expected_return, s.residual_sd) for name, s in self.sectors.items()
        }
        return DurationModel(rate, self.rate_change_sd, income, growth, sectors, pairs)


class CapitalSpec(MeasureKeys):
    key = "target_capital"
    example: ClassVar[Example] = {"levels": [0.9], "horizon": 2, "contributions": True}
    presentation = PRESENTATION
    is_default = has_formulas = True
    levels: OneOrMore[Level] = (0.995,)
    methods: OneOrMore[CapitalMethod] = ("var", "es")
    horizon: Annotated[Years | Literal["duration"], or_word("duration")] = 1.0
    liability: Literal["market", "accrual"] = "market"
    """For simulation: paid and revalued on each path's curve; or grown at the short rate and the guarantee."""
    guarantee: Annotated[Number, decimal_within(0, 0.3)] = 0.0
    """Annual."""
    duration_model: DurationModelSpec | None = None
    insurance_share: Level | None = None
    """Of the probability of failure, for `split`. By default, the one that needs least capital."""
    contributions: bool = False
    """Share the target surplus out among its sources."""

    @property
    def is_simulated(self) -> bool:
        return not set(self.methods) <= set(CLOSED_FORMS)

    @property
    def needs_sector_models(self) -> bool | None:
        return False if self.methods == ("duration",) else None

    def build(self, at: At, subject: Subject) -> TargetCapital:
        """Every method but var, es and sdp accrues the central estimate, and so takes the payments as fixed."""
        accrues, has_closed_form = self.liability == "accrual", bool(set(self.methods) - RISK_MEASURES.keys())
        if has_closed_form or accrues:
            needed = Capability.FIXED_PAYMENTS if has_closed_form else Capability.FIXED_LIABILITIES
            subject.require(needed, at, "Use the methods var, es or sdp, with  liability: market")
        value = subject.sheet.value().liabilities
        horizon = subject.assumed["measures.target_capital.horizon"] = self._horizon(at, subject, value)
        if value <= 0 and (accrues or has_closed_form):
            raise InputError(
                f"{at}: these methods accrue a positive liability, and the central estimate is {value:,.6g}. Use  "
                "methods: [var, es]  with  liability: market"
            )
        if "lognormal_bound" in self.methods:
            subject.require(Capability.LOGNORMAL, at / "methods", _BY_SIMULATION)
        subject.inputs.warnings += self._cautions(at, subject, horizon)
        return TargetCapital(
            self.levels,
            self.methods,
            horizon,
            accrues,
            self.guarantee,
            self._duration_model(at, subject),
            self.insurance_share,
            subject.has(Capability.LOGNORMAL),
            self.contributions,
        )

    def _horizon(self, at: At, subject: Subject, value: float) -> float:
        if self.horizon != "duration":
            return self.horizon
        duration = (
            subject.sheet.market.curve.money_duration(subject.sheet.priced_flows("total")) / value if value else 0.0
        )
        if not 0 < duration <= LONGEST_TERM:
            raise InputError(
                f"{at / 'horizon'}: the liabilities' duration is {duration:.4g} years, which is no horizon. Give one "
                "in years."
            )
        return duration

    def _duration_model(self, at: At, subject: Subject) -> DurationModel | None:
        if "duration" not in self.methods:
            return None
        if self.duration_model is None:
            cure = at.add("duration_model: {rate_change_sd: ...}")
            raise InputError(f"{at}: the method duration needs its inputs.\n{cure}")
        return self.duration_model.build(at / "duration_model", subject)

    def _cautions(self, at: At, subject: Subject, horizon: float) -> Iterator[str]:
        """What the methods chosen leave out."""
        if self.guarantee and self.liability == "market" and RISK_MEASURES.keys() & self.methods:
            yield (
                f"{at / 'guarantee'}: var, es and sdp ignore it, as the cash flows already say what is owed. To "
                "accrue it, add  liability: accrual"
            )
        bonds, processes = subject.fund.bonds, [p.name for p in subject.economy.processes if p.is_random]
        if "duration" in self.methods and processes:
            yield f"{at / 'methods'}: the method duration cannot see {listing(processes)}. {_BY_SIMULATION}"
        if DEFAULTS in processes and self.is_simulated and horizon % 1 > MINUTE:
            yield (
                f"{at / 'horizon'}: ratings change at each year's end, so this horizon sees the defaults of only "
                f"{counted(int(horizon), 'year')}. Give it in whole years."
            )
        has_spreads = bonds and SPREADS in bonds.follows
        if "duration" in self.methods and (has_spreads or any(f.name == CREDIT for f in subject.economy.factors)):
            yield (
                f"{at / 'methods'}: the method duration sees no credit spread or defaults, so its figure leaves them "
                f"out. {_BY_SIMULATION}"
            )
        if "duration" in self.methods and subject.fund.glide_path:
            yield f"{at / 'methods'}: the method duration takes today's mix, and does not follow the glide_path."

    def idle_keys(self, at: At) -> Iterator[Idle]:
        if "split" not in self.methods:
            yield from self.idle(at, "without the method split", "insurance_share")
        if "duration" not in self.methods:
            # A spec that is switched between the two closed forms keeps the inputs of both.
            why = "" if "lognormal_bound" in self.methods else "without the method duration"
            yield from self.idle(at, why, "duration_model")
        if self.methods == ("split",):
            yield from self.idle(at, "under the method split alone", "contributions")
        if not RISK_MEASURES.keys() & self.methods:
            yield from self.idle(at, "", "liability")
