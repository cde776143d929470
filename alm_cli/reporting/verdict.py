"""What a reader must know first: whether the assets suffice, and what to beware of in that answer."""

from collections.abc import Sequence
from typing import NamedTuple

from alm_cli.formatting import share
from alm_cli.measures.mismatch.presentation import includes_process_risk
from alm_cli.measures.solvency.presentation.methods import by_method, weakest_method
from alm_cli.measures.solvency.presentation.verdict import gap_remark, solvency_sentence
from alm_cli.presentation.exhibits import Row
from alm_cli.presentation.figures import Figures
from alm_cli.reporting.needs import NEEDS, comparison, excess_over, name_of, reservations_about


class Tile(NamedTuple):
    """One of the few figures that stand out on the report's first page."""

    title: str
    figure: str
    error: str
    detail: str
    is_short: bool = False
    """Whether the figure shows that the assets fall short."""


class Verdict(NamedTuple):
    """A run's answer, with the figures behind it."""

    sentence: str
    remarks: Sequence[str]
    """What else must be said in the same breath."""
    tiles: Sequence[Tile]
    rows: Sequence[Row]
    """The summary's rows that the sentence and the tiles quote."""


def verdict(figures: Figures) -> Verdict:
    """The verdict is on solvency if the run measured it, and otherwise on the assets that the liabilities need."""
    method = weakest_method(figures)
    answer = _on_solvency(figures, method) if method else _on_assets_needed(figures)
    reservations = list(reservations_about(figures, already_quoted=answer.rows))
    if reservations:
        answer = answer._replace(sentence=f"{answer.sentence} But {'. Also, '.join(reservations)}.")
    if not figures.outline.assets_are_given:
        answer = answer._replace(remarks=[_assumed_assets_remark(figures), *answer.remarks])
    return answer


def _on_solvency(figures: Figures, method: str) -> Verdict:
    """The tiles have each method's ratio, and then the quoted method's own funds and SCR."""
    solvency = by_method(figures)
    quoted = solvency[method]
    if figures.outline.assets_are_given:
        tiles = [_tile(figures, rows.ratio, is_short=rows.free_capital < 0) for rows in solvency.values()]
        tiles += [_tile(figures, quoted.own_funds), _tile(figures, quoted.scr)]
        rows = [row for method_rows in solvency.values() for row in method_rows]
    else:
        rows = [method_rows.scr for method_rows in solvency.values()]
        tiles = [_tile(figures, scr) for scr in rows]
    remarks = list(filter(None, [gap_remark(figures)]))
    return Verdict(solvency_sentence(figures, method), remarks, tiles, rows)


def _on_assets_needed(figures: Figures) -> Verdict:
    """The tiles have the four headline figures, and the assets if the spec gave them."""
    leading = [figures.leading("pad"), _leading_mismatch(figures), figures.leading("target_capital")]
    rows = [figures.central_estimate, *filter(None, leading)]
    tiles = [_tile(figures, row) for row in rows]
    needs = list(filter(None, map(figures.leading, NEEDS)))
    if not figures.outline.assets_are_given:
        return Verdict(_needs_sentence(figures, needs), [], tiles, [*rows, *needs])

    needs = needs or [figures.central_estimate]
    clauses = [comparison(figures, need) for need in needs]
    is_short = any(excess_over(figures, need) < 0 for need in needs)
    tiles.append(_tile(figures, figures.assets, is_short))
    sentence = f"The assets of {figures.written(figures.assets)} {', and '.join(clauses)}."
    return Verdict(sentence, [], tiles, [*rows, *needs])


def _leading_mismatch(figures: Figures) -> Row | None:
    """A simulated cost holds no mismatch at all if rates are certain, so the scenarios' cost leads then."""
    if figures.outline.rates_are_random:
        return figures.leading("cost_of_mismatch")
    by_scenarios = [row for row in figures.find("cost_of_mismatch") if row["level"] is None]
    if by_scenarios:
        return by_scenarios[-1]
    leading = figures.leading("cost_of_mismatch")
    return None if leading and includes_process_risk(figures, leading) else leading


def _needs_sentence(figures: Figures, needs: list[Row]) -> str:
    sentence = f"The central estimate of the liabilities is {figures.written(figures.central_estimate)}."
    if not needs:
        return sentence
    amounts = [f"{figures.written(need)} for {name_of(figures, need)}" for need in needs]
    return f"{sentence} They need total assets of {', and of '.join(amounts)}."


def _assumed_assets_remark(figures: Figures) -> str:
    """What was assumed for assets that the spec gave no value, and how to give them one."""
    amounts = figures.outline.assets
    total = sum(amounts.values())
    mix = ""
    if len(amounts) == 1:
        mix = f", all in {next(iter(amounts))}"
    elif total:
        shares = [f"{share(amount / total, decimals=0)} {sector}" for sector, amount in amounts.items()]
        mix = f" ({', '.join(shares)})"
    return (
        "The spec gives the assets no value, so nothing here says whether yours are enough. They are taken to equal "
        f"the central estimate{mix}. To test your own, add assets.market_value."
    )


def _tile(figures: Figures, row: Row, is_short: bool = False) -> Tile:
    title = figures.vocabulary.title(row["measure"])
    return Tile(title, figures.written(row), figures.error(row), figures.vocabulary.variant(row), is_short)
