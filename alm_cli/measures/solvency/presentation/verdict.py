"""The verdict on solvency, in words."""

from alm_cli.findings import notes
from alm_cli.measures.solvency.by_risk import SIMULATION
from alm_cli.measures.solvency.presentation.formula_risks import charge_name, single_charges
from alm_cli.measures.solvency.presentation.methods import by_method, by_method_in_words
from alm_cli.measures.solvency.presentation.simulated_risks import simulated_risks
from alm_cli.measures.solvency.standard_formula.scr import STANDARD_FORMULA
from alm_cli.presentation.figures import Figures

WIDE_GAP = 1.25
"""The two methods differ widely if one's SCR, or its ratio, is this many times the other's."""


def solvency_sentence(figures: Figures, method: str) -> str:
    """Whether own funds cover the SCR under one method."""
    solvency = by_method(figures)
    rows = solvency[method]
    how = by_method_in_words(rows)
    own_funds = figures.written(rows.own_funds)
    scr = figures.written(rows.scr)
    ratio = rows.ratio["value"]

    if not figures.outline.assets_are_given:
        return f"The capital requirement (SCR) is {scr} {how}."
    if ratio is None:
        return f"Own funds are {own_funds}. No capital is required for the risks that are modelled."
    if ratio < 0:
        shortfall = figures.written(rows.scr | {"value": -rows.free_capital})
        return f"Own funds are negative, at {own_funds}. They fall {shortfall} short of the SCR {how}."

    covers = "cover" if ratio >= 1 else "do not cover"
    which = ", the lower of the two" if len(solvency) > 1 else ""
    return (
        f"Own funds of {own_funds} {covers} the capital requirement (SCR) of {scr}: a solvency ratio of "
        f"{figures.written(rows.ratio)} {how}{which}."
    )


def gap_remark(figures: Figures) -> str:
    """A remark on a wide gap between the two methods, or nothing if there is none."""
    solvency = by_method(figures)
    if len(solvency) < 2:
        return ""
    simulated = solvency[SIMULATION]
    formula = solvency[STANDARD_FORMULA]
    if _are_far_apart(simulated.scr["value"], formula.scr["value"]):
        subject = "SCR"
        pair = (simulated.scr, formula.scr)
    elif figures.outline.assets_are_given and _are_far_apart(simulated.ratio["value"], formula.ratio["value"]):
        subject = "ratio"
        pair = (simulated.ratio, formula.ratio)
    else:
        return ""

    by_simulation, by_formula = map(figures.written, pair)
    sentences = [
        f"The two methods differ widely: the {subject} is {by_simulation} {by_method_in_words(simulated)} and "
        f"{by_formula} by the standard formula.",
        _largest_of_each(figures),
        "Check the model's parameters, and what each method leaves out, before relying on the milder one.",
    ]
    return notes(*sentences)


def _are_far_apart(first: float | None, second: float | None) -> bool:
    smaller, larger = sorted((first or 0.0, second or 0.0))
    return larger > 0 and larger > WIDE_GAP * smaller


def _largest_of_each(figures: Figures) -> str:
    risks = simulated_risks(figures)
    charges = single_charges(figures)
    if not (risks and charges):
        return ""
    simulated = f"{risks[0].name} at {figures.written(risks[0].stand_alone)}"
    formula = f"{charge_name(charges[0])} at {figures.written(charges[0])}"
    return f"The largest risk is {simulated} in the first, and {formula} in the second."
