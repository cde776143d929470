"""Keys that can have no effect, given the others."""

from collections.abc import Iterator, Sequence

from alm_cli.assets.keys.pricing import PricedHoldings
from alm_cli.capabilities import Capability
from alm_cli.job.run import Run
from alm_cli.job.spec import RunSpec
from alm_cli.measures.keys.measure import ValuationInputs
from alm_cli.scenarios.index import INFLATION
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey

_HARMLESS = ""
"""The reason given for a key that is merely not needed, and so earns no warning."""


def idle_keys(
    spec: RunSpec, at: KeyPath, inputs: ValuationInputs, holdings: PricedHoldings | None
) -> Iterator[IdleKey]:
    """One run's idle keys. Each section knows its own, once it is told what the rest of the run is like."""
    is_simulated = spec.measures.is_simulated
    for index, block in enumerate(spec.liabilities):
        yield from block.idle_keys(at / "liabilities" / index, is_simulated)
    if spec.curve.spread:
        yield from spec.curve.spread.idle_keys(at / "curve" / "spread")
    takes_common_spread = not holdings or holdings.takes_common_spread
    yield from spec.assets.idle_keys(at / "assets", inputs.fund, takes_common_spread)
    yield from _idle_in_model(spec, at / "model", inputs)
    for keys in inputs.measure_keys:
        yield from keys.idle_keys(at / "measures" / keys.key)

    if not is_simulated:
        yield from spec.idle_keys_among(at, _HARMLESS, "simulation")
    elif inputs.economy.rates.scenarios:
        yield from spec.simulation.idle_keys_among(at / "simulation", "on scenarios from a file", "steps_per_year")
    yield from spec.idle_keys_among(at, _HARMLESS, "calibration")

    indices_followed = inputs.book.processes_followed | inputs.fund.processes_followed
    if INFLATION not in indices_followed:
        yield from spec.idle_keys_among(at, "when no block or bond has  indexation: inflation", "inflation")
    for code in spec.currencies or ():
        if code not in indices_followed:
            yield IdleKey(at / "currencies" / code, _HARMLESS)


def _idle_in_model(spec: RunSpec, at: KeyPath, inputs: ValuationInputs) -> Iterator[IdleKey]:
    """The model is used by simulation, by a measure's closed forms, and to value options."""
    has_closed_forms = any(keys.uses_model_in_closed_form for keys in inputs.measure_keys)
    has_options = not inputs.has(Capability.FIXED_PAYMENTS)
    is_used = spec.measures.is_simulated or has_closed_forms or has_options
    yield from spec.model.all_idle_keys(at, inputs.economy, is_used)

    if len(inputs.book.random_blocks) < 2:
        yield from spec.model.idle_keys_among(at, "without two random blocks", "liability_correlations")


def idle_in_every_run(runs: Sequence[Run]) -> Iterator[IdleKey]:
    """The keys that serve no run. A key that one run inherits and has no use for may still serve another."""
    idle_in_some_run = {key: idle for run in runs for key, idle in run.idle.items()}
    for key, idle in idle_in_some_run.items():
        where_it_serves = (KeyPath(run.at.root, key) for run in runs if key not in run.idle)
        if not any(place.node is idle.at.node for place in where_it_serves):
            yield idle
