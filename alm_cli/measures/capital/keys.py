"""The keys of `measures.target_capital`."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from alm_cli.assets.fund import BONDS, CASH
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import LONGEST_TERM, MINUTE
from alm_cli.errors import InputError, counted, listing, located
from alm_cli.measures.capital.duration_model import DurationModel, DurationSector
from alm_cli.measures.capital.horizon_liability import HorizonLiability
from alm_cli.measures.capital.measure import CLOSED_FORMS, TargetCapital
from alm_cli.measures.capital.presentation import PRESENTATION
from alm_cli.measures.capital.simulated import RISK_MEASURES
from alm_cli.measures.keys.measure import MeasureKeys, ValuationInputs
from alm_cli.scenarios.correlations import EVERY_PAIR, correlated_pairs
from alm_cli.scenarios.credit.defaults import CREDIT, DEFAULTS, SPREADS
from alm_cli.scenarios.keys.risk import CorrelationsOrOne
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Level, Number, OneOrMore, Rate, Years, decimal_within, or_word
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey, Section

CapitalMethod = Literal["var", "es", "sdp", "duration", "lognormal_bound", "split"]
_USE_SIMULATION = "Use  methods: [var]  with  liability: accrual"


class DurationSectorSpec(Section):
    """How one sector's value moves in the duration model."""

    duration: Annotated[Number, Field(ge=-1000, le=1000)]
    """The sector's modified duration in years: the share of its value that it loses per unit rise in the rate."""
    expected_return: Annotated[Number, decimal_within(-0.9, 0.9)]
    """The sector's expected return in a year, if the interest rate does not change."""
    residual_sd: Annotated[Number, decimal_within(0, 3)]
    """The standard deviation of the part of a year's return that the interest rate does not explain."""


class DurationModelSpec(Section):
    """The inputs of the method `duration`, which is Djehiche and Horfelt's Model A.

    They are for one year and are scaled to the horizon, except `rate_change_sd`.
    """

    rate_change_sd: Annotated[Number, decimal_within(0, 0.3)]
    """The standard deviation of the change in the interest rate over the whole horizon."""
    interest_rate: Rate | None = None
    """The one flat interest rate, annual effective. Left out, it is the curve's one-year rate."""
    bond_income: Rate | None = None
    """What the bonds earn in a year, if the interest rate does not change. Left out, it is the interest rate."""
    liability_growth: Rate | None = None
    """The liability's expected growth in a year, as a share of it. Left out, it is the interest rate."""
    sectors: dict[str, DurationSectorSpec] = Field(default={})
    """The inputs for each sector other than bonds and cash. A sector that is held and has none is an error."""
    residual_correlation: CorrelationsOrOne = Field(default={})
    """The correlations between the sectors' residuals, by pair or as one number for all. Left out, they are zero."""

    def build(self, at: KeyPath, valuation_inputs: ValuationInputs) -> DurationModel:
        """The model. Under conservative correlations, the sectors' residuals move as one."""
        missing_sectors = sorted(valuation_inputs.fund.weights.keys() - {BONDS, CASH, *self.sectors})
        if missing_sectors:
            name = missing_sectors[0]
            cure = (at / "sectors").cure_by_adding(f"{name}: {{duration: ..., expected_return: ..., residual_sd: ...}}")
            raise InputError(f"{at}: {name} is held, but has no inputs.\n{cure}")

        correlations = self.residual_correlation
        if valuation_inputs.economy.is_conservative:
            correlations = {EVERY_PAIR: {EVERY_PAIR: 1.0}}
        with located(at / "residual_correlation"):
            correlations_by_pair = correlated_pairs(correlations, list(self.sectors), "its sectors")

        interest_rate = valuation_inputs.one_year_rate if self.interest_rate is None else self.interest_rate
        sectors = {
            name: DurationSector(keys.duration, keys.expected_return, keys.residual_sd)
            for name, keys in self.sectors.items()
        }
        return DurationModel(
            interest_rate=interest_rate,
            rate_change_sd=self.rate_change_sd,
            bond_income=interest_rate if self.bond_income is None else self.bond_income,
            liability_growth=interest_rate if self.liability_growth is None else self.liability_growth,
            sectors=sectors,
            residual_correlations=correlations_by_pair,
        )


class CapitalSpec(MeasureKeys):
    """Target capital: the total starting assets at which the risk of liabilities less assets at the horizon is zero."""

    key = "target_capital"
    example: ClassVar[Example] = {"levels": [0.9], "horizon": 2, "contributions": True}
    presentation = PRESENTATION
    is_default = True
    uses_model_in_closed_form = True

    levels: OneOrMore[Level] = (0.995,)
    """The probabilities with which the assets must cover the liabilities at the horizon."""
    methods: OneOrMore[CapitalMethod] = ("var", "es")
    """How the capital is found.

    `var` (value at risk), `es` (expected shortfall) and `sdp` (the standard-deviation principle) are simulated.
    `duration` and `lognormal_bound` are closed forms for market risk alone. `split` shares the probability of failure
    between insurance risk and market risk.
    """
    horizon: Annotated[Years | Literal["duration"], or_word("duration")] = 1.0
    """The horizon in years, or the word `duration` for the liabilities' own duration."""
    liability: Literal["market", "accrual"] = "market"
    """How the simulated methods carry the liability to the horizon.

    With `market`, what falls due is paid and the rest is revalued on each path's curve. With `accrual`, its value grows
    at the short rate and the guarantee.
    """
    guarantee: Annotated[Number, decimal_within(0, 0.3)] = 0.0
    """The guaranteed rate, annual effective, at which an accruing liability grows on top of interest."""
    duration_model: DurationModelSpec | None = None
    """The inputs of the method `duration`, which cannot be used without them."""
    insurance_share: Level | None = None
    """Insurance risk's share of the probability of failure, under `split`. Left out, it is what needs least capital."""
    contributions: bool = False
    """Whether to share the target surplus out among its sources, as Euler contributions."""

    @property
    def is_simulated(self) -> bool:
        return not set(self.methods) <= set(CLOSED_FORMS)

    @property
    def needs_sector_models(self) -> bool | None:
        return False if self.methods == ("duration",) else None

    def build(self, at: KeyPath, valuation_inputs: ValuationInputs) -> TargetCapital:
        """The measure. Every method but var, es and sdp accrues the central estimate, so its payments must be fixed."""
        accrues = self.liability == "accrual"
        has_accruing_method = any(method not in RISK_MEASURES for method in self.methods)
        cure = "Use the methods var, es or sdp, with  liability: market"
        if has_accruing_method:
            valuation_inputs.require(Capability.FIXED_PAYMENTS, at, cure)
        elif accrues:
            valuation_inputs.require(Capability.FIXED_LIABILITIES, at, cure)

        central_estimate = valuation_inputs.sheet.value().liabilities
        horizon = self._horizon_in_years(at, valuation_inputs, central_estimate)
        valuation_inputs.derived_values["measures.target_capital.horizon"] = horizon
        if central_estimate <= 0 and (accrues or has_accruing_method):
            raise InputError(
                f"{at}: these methods accrue a positive liability, and the central estimate is "
                f"{central_estimate:,.6g}. Use  methods: [var, es]  with  liability: market"
            )
        if "lognormal_bound" in self.methods:
            valuation_inputs.require(Capability.LOGNORMAL, at / "methods", _USE_SIMULATION)

        valuation_inputs.warn(*self._warnings(at, valuation_inputs, horizon))
        return TargetCapital(
            levels=self.levels,
            methods=self.methods,
            liability=HorizonLiability(horizon, accrues, self.guarantee),
            duration_model=self._build_duration_model(at, valuation_inputs),
            insurance_share=self.insurance_share,
            has_lognormal_bound=valuation_inputs.has(Capability.LOGNORMAL),
            wants_contributions=self.contributions,
        )

    def idle_keys(self, at: KeyPath) -> Iterator[IdleKey]:
        """The keys that the chosen methods do not use."""
        if "split" not in self.methods:
            yield from self.idle_keys_among(at, "without the method split", "insurance_share")
        if "duration" not in self.methods:
            # A spec that is switched between the two closed forms keeps the inputs of both.
            why = "" if "lognormal_bound" in self.methods else "without the method duration"
            yield from self.idle_keys_among(at, why, "duration_model")
        if self.methods == ("split",):
            yield from self.idle_keys_among(at, "under the method split alone", "contributions")
        if not self._has_risk_measure:
            yield from self.idle_keys_among(at, "", "liability")

    @property
    def _has_risk_measure(self) -> bool:
        """Whether var, es or sdp is among the methods."""
        return any(method in RISK_MEASURES for method in self.methods)

    def _horizon_in_years(self, at: KeyPath, valuation_inputs: ValuationInputs, central_estimate: float) -> float:
        """The horizon, with the word `duration` turned into the liabilities' Macaulay duration."""
        if self.horizon != "duration":
            return self.horizon
        sheet = valuation_inputs.sheet
        duration = 0.0
        if central_estimate:
            duration = sheet.market.curve.money_duration(sheet.priced_flows("total")) / central_estimate
        if not 0 < duration <= LONGEST_TERM:
            raise InputError(
                f"{at / 'horizon'}: the liabilities' duration is {duration:.4g} years, which is no horizon. Give one "
                "in years."
            )
        return duration

    def _build_duration_model(self, at: KeyPath, valuation_inputs: ValuationInputs) -> DurationModel | None:
        if "duration" not in self.methods:
            return None
        if self.duration_model is None:
            cure = at.cure_by_adding("duration_model: {rate_change_sd: ...}")
            raise InputError(f"{at}: the method duration needs its inputs.\n{cure}")
        return self.duration_model.build(at / "duration_model", valuation_inputs)

    def _warnings(self, at: KeyPath, valuation_inputs: ValuationInputs, horizon: float) -> Iterator[str]:
        """Warnings of what the chosen methods leave out."""
        economy = valuation_inputs.economy
        fund = valuation_inputs.fund
        random_processes = [process.name for process in economy.processes if process.is_random]
        uses_duration_model = "duration" in self.methods

        if self.guarantee and self.liability == "market" and self._has_risk_measure:
            yield (
                f"{at / 'guarantee'}: var, es and sdp ignore it, as the cash flows already say what is owed. To "
                "accrue it, add  liability: accrual"
            )
        if uses_duration_model and random_processes:
            yield f"{at / 'methods'}: the method duration cannot see {listing(random_processes)}. {_USE_SIMULATION}"
        if DEFAULTS in random_processes and self.is_simulated and horizon % 1 > MINUTE:
            yield (
                f"{at / 'horizon'}: ratings change at each year's end, so this horizon sees the defaults of only "
                f"{counted(int(horizon), 'year')}. Give it in whole years."
            )

        has_spreads = fund.bonds and SPREADS in fund.bonds.processes_followed
        has_credit_factor = any(factor.name == CREDIT for factor in economy.factors)
        if uses_duration_model and (has_spreads or has_credit_factor):
            yield (
                f"{at / 'methods'}: the method duration sees no credit spread or defaults, so its figure leaves them "
                f"out. {_USE_SIMULATION}"
            )
        if uses_duration_model and fund.glide_path:
            yield f"{at / 'methods'}: the method duration takes today's mix, and does not follow the glide_path."
