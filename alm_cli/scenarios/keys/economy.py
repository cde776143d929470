"""The `model` section as a whole: every risk's keys, and the correlations that join them."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import combinations
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, create_model, model_validator

from alm_cli.curves.fitted import FittedCurve
from alm_cli.errors import InputError
from alm_cli.loaders.inputs import InputReader
from alm_cli.scenarios.correlations import correlated_pairs
from alm_cli.scenarios.credit.defaults import DEFAULTS, SPREADS
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.indices import MarketIndices
from alm_cli.scenarios.keys.risk import Correlations, CorrelationsOrOne, HeldAssets, RiskContext, RiskKeys
from alm_cli.scenarios.rates.keys import RatesKeys
from alm_cli.scenarios.rates.model import RATE_DRIVER
from alm_cli.scenarios.risk import Factor, Process
from alm_cli.spec.fields import or_word
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey

CONSERVATIVE = "conservative"


class ModelSpec(RatesKeys):
    """How markets, mortality and lapses move in the real world. A risk that has no model here is taken as certain."""

    # Interest rates are always modelled, if only as certain. `model_section` adds the keys of the other risks.
    kinds: ClassVar[tuple[type[RiskKeys], ...]] = ()
    correlations: Annotated[Correlations | Literal["conservative"], or_word(CONSERVATIVE)] = Field(default={})
    """The correlations between the risks' Brownian motions, written like `rates: {equity: -0.15}`.

    The names are `rates`, the sectors, `spreads`, `defaults`, `inflation`, the currencies' codes, `longevity` and
    `lapses`. A pair that is left out is uncorrelated. The word `conservative` gives the cautious correlations of
    Djehiche and Horfelt (2004), in which all sectors move as one.
    """
    liability_correlations: CorrelationsOrOne = Field(default={})
    """The correlations between random blocks of liabilities, in the same form, or one number for every pair.

    A pair that is left out is uncorrelated, except that calibrated lines share part of their systemic error.
    """

    @model_validator(mode="after")
    def _correlations_are_possible(self) -> Self:
        drivers = [driver for kind in self.kinds for driver in kind.driver_names(self)]
        repeated = [name for name in drivers if drivers.count(name) > 1]
        if repeated:
            raise ValueError(f'"{repeated[0]}" is both a sector and a risk of its own. Give the sector another name.')
        if isinstance(self.correlations, dict):
            correlated_pairs(self.correlations, drivers, among="sectors, nor a risk with a model")
        return self

    def economy(
        self,
        at: KeyPath,
        fitted: FittedCurve,
        held: HeldAssets,
        indices: MarketIndices,
        day: date | None,
        inputs: InputReader,
    ) -> tuple[Economy, dict[str, float]]:
        """The economy, and the values of the keys that the spec left to be derived."""
        columns = tuple(column for kind in self.kinds for column in kind.scenario_columns(self))
        rates, assumed = self.rate_model(at, fitted, sectors=tuple(held.shares), series=columns, day=day, inputs=inputs)
        context = RiskContext(at=at, assets=held, rates=rates, inputs=inputs, assumed=dict(assumed), indices=indices)

        processes = [process for kind in self.kinds for process in kind.processes(self, context)]
        _refuse_sectors_named_like_processes(held, processes)
        factors = [factor for kind in self.kinds for factor in kind.factors(self, context)]

        pairs = self._correlations_by_pair(factors, held)
        inputs.warnings += _reversed_default_warnings(pairs, set(held.shares), at / "correlations")
        is_conservative = self.correlations == CONSERVATIVE
        economy = Economy(rates, factors, correlations=pairs, is_conservative=is_conservative, processes=processes)
        return economy, context.assumed

    def all_idle_keys(self, at: KeyPath, economy: Economy, is_simulated: bool) -> Iterator[IdleKey]:
        """Every key of the section that the spec sets, but that has no effect on this run."""
        for kind in self.kinds:
            yield from kind.idle_keys(self, at, economy, is_simulated)
        if economy.rates.scenarios:
            yield from self.idle_keys_among(at, "on scenarios from a file", "correlations")
        if self.rates.type == "deterministic" and isinstance(self.correlations, dict):
            for first, row in self.correlations.items():
                for second, correlation in row.items():
                    if correlation and RATE_DRIVER in (first, second):
                        yield IdleKey(at / "correlations" / first / second, "when rates are certain")
        if not is_simulated:
            yield from self.idle_keys_among(at, "", "correlations", "liability_correlations")

    def _correlations_by_pair(self, factors: Sequence[Factor], held: HeldAssets) -> dict[frozenset[str], float]:
        if not isinstance(self.correlations, dict):
            return _conservative_correlations(factors, held.shares)
        return {
            frozenset((first, second)): correlation
            for first, row in self.correlations.items()
            for second, correlation in row.items()
        }


def model_section(kinds: tuple[type[RiskKeys], ...]) -> type[ModelSpec]:
    """The class of the `model` section, with the keys of all these kinds of risk."""
    bases = (ModelSpec, *reversed(kinds))
    section: type[ModelSpec] = create_model("ModelSpec", __base__=bases, __doc__=ModelSpec.__doc__)  # type: ignore[arg-type]
    section.kinds = kinds
    return section


def _refuse_sectors_named_like_processes(held: HeldAssets, processes: Sequence[Process]) -> None:
    random_names = {process.name for process in processes if process.is_random}
    clashes = held.shares.keys() & random_names
    if clashes:
        name = min(clashes)
        raise InputError(f'{held.places[name]}: "{name}" is a risk of its own here. Give the sector another name.')


def _conservative_correlations(factors: Sequence[Factor], shares: Mapping[str, float]) -> dict[frozenset[str], float]:
    """The cautious correlations of Djehiche and Horfelt (2004, section 6.2).

    The paper has sectors move as one, and rates move with property but not with the other sectors. Those three
    statements contradict each other. So every sector gets the one correlation with rates that gives the mix the
    covariance which they imply:

        property's share x its volatility / the sum over sectors of share x volatility

    The matrix is then singular but possible, and the lognormal bound is the paper's.
    """
    weighted_volatilities = {
        factor.name: shares[factor.name] * factor.volatility for factor in factors if factor.name in shares
    }
    total_volatility = sum(weighted_volatilities.values())
    correlation_with_rates = weighted_volatilities.get("property", 0.0) / (total_volatility or 1)
    pairs = combinations([RATE_DRIVER, *weighted_volatilities], 2)
    return {frozenset(pair): correlation_with_rates if RATE_DRIVER in pair else 1.0 for pair in pairs}


def _reversed_default_warnings(pairs: Mapping[frozenset[str], float], sectors: set[str], at: KeyPath) -> Iterator[str]:
    """A warning for each correlation with defaults that has the unusual sign.

    The driver of defaults is low when many issuers fail, which is easily read the other way round.
    """
    usual_signs = dict.fromkeys(sorted(sectors), 1) | {SPREADS: -1}
    for name, usual_sign in usual_signs.items():
        correlation = pairs.get(frozenset((DEFAULTS, name)), 0.0)
        if correlation * usual_sign < 0:
            yield (
                f"{at}: the driver defaults is low when many issuers fail, so {correlation:g} with {name} makes them "
                f"fail less in a crisis, and lowers the capital. If you mean them to fail more, write {-correlation:g}."
            )
