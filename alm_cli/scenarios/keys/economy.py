"""The `model` section as a whole: every risk's keys, and the correlations that join them."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import combinations
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, create_model, model_validator

from alm_cli.curves.fitted import FittedCurve
from alm_cli.errors import InputError
from alm_cli.loaders.inputs import Inputs
from alm_cli.scenarios.correlations import correlated_pairs
from alm_cli.scenarios.credit.defaults import DEFAULTS, SPREADS
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.indices import Indices
from alm_cli.scenarios.keys.risk import Correlations, CorrelationsOrOne, Held, RiskKeys, RiskSetting
from alm_cli.scenarios.rates.keys import RatesKeys
from alm_cli.scenarios.rates.model import RATE_SOURCE
from alm_cli.scenarios.risk import Factor
from alm_cli.spec.document import At
from alm_cli.spec.fields import Idle, or_word

CONSERVATIVE = "conservative"


class ModelSpec(RatesKeys):
    """Interest rates are always modelled, if only as certain. `model_section` adds the keys of the other risks."""

    kinds: ClassVar[tuple[type[RiskKeys], ...]] = ()
    correlations: Annotated[Correlations | Literal["conservative"], or_word(CONSERVATIVE)] = Field(default={})
    """Between `rates`, sectors, `spreads`, `defaults`, `inflation` and currencies. A pair left out has none."""
    liability_correlations: CorrelationsOrOne = Field(default={})
    """Between random blocks of liabilities, in the same form; or one number for every pair."""

    @model_validator(mode="after")
    def _correlations_are_possible(self) -> Self:
        drivers = [driver for kind in self.kinds for driver in kind.driver_names(self)]
        for name in (name for name in drivers if drivers.count(name) > 1):
            raise ValueError(f'"{name}" is both a sector and a risk of its own. Give the sector another name.')
        if isinstance(self.correlations, dict):
            correlated_pairs(self.correlations, drivers, "sectors, nor a risk with a model")
        return self

    def economy(
        self, at: At, fitted: FittedCurve, held: Held, indices: Indices, day: date | None, inputs: Inputs
    ) -> tuple[Economy, dict[str, float]]:
        """The economy, and the values given to keys that the spec left to be derived."""
        columns = tuple(column for kind in self.kinds for column in kind.scenario_columns(self))
        rates, derived = self.rate_model(at, fitted, tuple(held.shares), columns, day, inputs)
        setting = RiskSetting(at, held, rates, inputs, dict(derived), indices)
        processes = [process for kind in self.kinds for process in kind.processes(self, setting)]
        for name in sorted(held.shares.keys() & {process.name for process in processes if process.is_random}):
            raise InputError(f'{held.places[name]}: "{name}" is a risk of its own here. Give the sector another name.')
        factors = [factor for kind in self.kinds for factor in kind.factors(self, setting)]
        if isinstance(self.correlations, dict):
            pairs = {frozenset((a, b)): value for a, row in self.correlations.items() for b, value in row.items()}
        else:
            pairs = _conservative_pairs(factors, held.shares)
        inputs.warnings += _backward_defaults(pairs, set(held.shares), at / "correlations")
        return Economy(rates, factors, pairs, self.correlations == CONSERVATIVE, processes), setting.assumed

    def all_idle_keys(self, at: At, economy: Economy, is_simulated: bool) -> Iterator[Idle]:
        for kind in self.kinds:
            yield from kind.idle_keys(self, at, economy, is_simulated)
        if economy.rates.scenarios:
            yield from self.idle(at, "on scenarios from a file", "correlations")
        if self.rates.type == "deterministic" and isinstance(self.correlations, dict):
            for first, row in self.correlations.items():
                with_rates = (second for second, value in row.items() if value and RATE_SOURCE in (first, second))
                yield from (Idle(at / "correlations" / first / name, "when rates are certain") for name in with_rates)
        if not is_simulated:
            yield from self.idle(at, "", "correlations", "liability_correlations")


def model_section(kinds: tuple[type[RiskKeys], ...]) -> type[ModelSpec]:
    section: type[ModelSpec] = create_model("ModelSpec", __base__=(ModelSpec, *reversed(kinds)))  # type: ignore[arg-type]
    section.kinds = kinds
    return section


def _conservative_pairs(factors: Sequence[Factor], shares: Mapping[str, float]) -> dict[frozenset[str], float]:
    """Sectors move as one; rates move with property and not with the others (Djehiche and Horfelt 2004, section 6.2).

    Those three statements contradict each other. So every sector gets the one correlation with rates that gives the
    mix the covariance they imply. The matrix is then singular but possible, and the lognormal bound is the paper's.
    """
    sizes = {factor.name: shares[factor.name] * factor.volatility for factor in factors if factor.name in shares}
    with_rates = sizes.get("property", 0.0) / (sum(sizes.values()) or 1)
    pairs = combinations([RATE_SOURCE, *sizes], 2)
    return {frozenset(pair): with_rates if RATE_SOURCE in pair else 1.0 for pair in pairs}


def _backward_defaults(pairs: Mapping[frozenset[str], float], sectors: set[str], at: At) -> Iterator[str]:
    """The driver is low in a bad year, which is easily read the other way round."""
    for name, usual in (dict.fromkeys(sorted(sectors), 1) | {SPREADS: -1}).items():
        if (value := pairs.get(frozenset((DEFAULTS, name)), 0.0)) * usual < 0:
            yield (
                f"{at}: the driver defaults is low when many issuers fail, so {value:g} with {name} makes "
                "them fail less "
                f"in a crisis, and lowers the capital. If you mean them to fail more, write {-value:g}."
            )
