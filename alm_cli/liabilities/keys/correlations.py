"""The book's `liability_correlations`, checked against the systemic error that its calibrated lines share."""

from collections.abc import Iterator
from dataclasses import replace

from alm_cli.errors import located
from alm_cli.liabilities.book import Book
from alm_cli.liabilities.copula import PairCorrelations, effective_correlations, systemic_correlations
from alm_cli.scenarios.correlations import correlated_pairs, refuse_impossible
from alm_cli.scenarios.keys.risk import Correlations
from alm_cli.spec.nodes import KeyPath


def with_correlations(book: Book, correlations: Correlations, at: KeyPath, warnings: list[str]) -> Book:
    """The book with the spec's correlations between its random blocks. Any warnings are added to `warnings`."""
    if not correlations:
        return book
    random_names = list(book.random_blocks)
    systemic = systemic_correlations(book.systemic_errors)
    with located(at):
        specified = correlated_pairs(correlations, random_names, "the random blocks")
    with located(f"{at}, with the systemic error that calibrated lines share"):
        refuse_impossible(random_names, effective_correlations(specified, systemic))

    warnings.extend(_warnings_of_systemic_pairs(specified, systemic, at))
    return replace(book, correlations=specified)


def _warnings_of_systemic_pairs(specified: PairCorrelations, systemic: PairCorrelations, at: KeyPath) -> Iterator[str]:
    """Warns of each correlation that lowers a pair's systemic one, and of the first zero that leaves one in place."""
    for pair, systemic_correlation in systemic.items():
        if 0 < specified.get(pair, 0.0) < systemic_correlation:
            yield (
                f"{at}: the {specified[pair]:g} between {' and '.join(sorted(pair))} stands in place of the "
                f"{systemic_correlation:.2f} that they have through their systemic error, so it lowers the capital. "
                "Leave the pair out to keep that."
            )

    zero_pairs = [pair for pair in systemic if systemic[pair] and specified.get(pair) == 0]
    if zero_pairs:
        pair = zero_pairs[0]
        yield (
            f"{at}: a correlation of 0 counts as not given, so {' and '.join(sorted(pair))} keep the "
            f"{systemic[pair]:.2f} that they have through their systemic error. To make calibrated lines "
            "independent, give each  uncertainty: {shared: 0}"
        )
