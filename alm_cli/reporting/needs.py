"""Setting the assets against each amount that a run says is needed."""

from collections.abc import Iterator, Sequence
from functools import partial

from alm_cli.formatting import percent
from alm_cli.presentation.exhibits import Row
from alm_cli.presentation.exposures import note_without_exposures
from alm_cli.presentation.figures import Figures

NEEDS = {"target_capital": "the target capital", "required_assets": "the central estimate plus PAD"}
"""The measures that are amounts of total assets, with their names in a sentence."""
_ROUNDING = 1e-9


def name_of(figures: Figures, need: Row) -> str:
    """A need's name in a sentence, with its method and level."""
    if need["measure"] not in NEEDS:
        return "the central estimate"
    return f"{NEEDS[need['measure']]} ({figures.vocabulary.variant(need)})"


def excess_over(figures: Figures, need: Row) -> float:
    """The assets less a need, or nil if that lies within two standard errors."""
    excess = float(figures.assets["value"] - need["value"])
    return excess if abs(excess) > _noise(figures, need) else 0.0


def comparison(figures: Figures, need: Row) -> str:
    """What the assets do beside a need, such as "exceed the central estimate by 1.2m"."""
    name = name_of(figures, need)
    excess = excess_over(figures, need)
    if not excess:
        return f"equal {name}, within sampling error" if need["std_error"] else f"equal {name}"
    verb = "exceed" if excess > 0 else "fall short of"
    return f"{verb} {name} by {figures.written(need | {'value': abs(excess)})}"


def reservations_about(figures: Figures, already_quoted: Sequence[Row]) -> Iterator[str]:
    """A clause for each measure that goes against the assets, unless the verdict has already said so."""
    for measure in NEEDS:
        needs = figures.find(measure, segment="total", scenario="")
        unattainable = [need for need in needs if need["value"] is None]
        if unattainable:
            why = note_without_exposures(unattainable[0]["note"]).removesuffix(".")
            yield f"{name_of(figures, unattainable[0])} has no figure. {why}"
        elif figures.outline.assets_are_given:
            unmet = [need for need in needs if excess_over(figures, need) < 0]
            if unmet and not any(need in already_quoted for need in unmet):
                yield f"the assets {comparison(figures, min(unmet, key=partial(excess_over, figures)))}"
    yield from _failed_cash_flow_test(figures)


def _failed_cash_flow_test(figures: Figures) -> Iterator[str]:
    reserves = figures.find("additional_reserve", segment="cash", scenario="")
    wanted = [reserve for reserve in reserves if (reserve["value"] or 0) > _noise(figures, reserve)]
    if wanted:
        largest = max(wanted, key=lambda reserve: reserve["value"])
        basis = f"to pass on {percent(largest['level'])} of paths" if largest["level"] else "in its worst scenario"
        yield f"the cash-flow test needs an additional reserve of {figures.written(largest)} {basis}"


def _noise(figures: Figures, row: Row) -> float:
    return float(max(2 * (row["std_error"] or 0), _ROUNDING * abs(figures.assets["value"])))
