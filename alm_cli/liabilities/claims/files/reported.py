"""The reader of reported claims, whose triangles must match those of the paid claims."""

from collections.abc import Iterable, Mapping
from datetime import date

from alm_cli.errors import InputError, listing
from alm_cli.liabilities.claims.files.claims_table import ClaimsTable
from alm_cli.liabilities.claims.files.triangles import read_triangles
from alm_cli.liabilities.claims.triangle import Triangle
from alm_cli.loaders.source import Source
from alm_cli.loaders.text import fold_case


def read_reported_triangles(
    source: Source,
    options: ClaimsTable,
    valuation_date: date | None,
    paid: Mapping[str, Triangle],
    paid_origins: str | None,
) -> dict[str, Triangle]:
    """The reported claims of each line of `paid`, whose origins and last diagonal they must have."""
    triangles = read_triangles(source, options, valuation_date, is_reported=True, paid_origins=paid_origins)
    by_folded_name = {fold_case(name): triangle for name, triangle in triangles.items()}
    if by_folded_name.keys() != {fold_case(name) for name in paid}:
        raise InputError(
            f"{source.label}: its lines are {_list_lines(by_folded_name)}, but the paid claims' are "
            f"{_list_lines(paid)}. Choose with where."
        )

    reported = {name: by_folded_name[fold_case(name)] for name in paid}
    for name in paid:
        reported_extent = _describe_extent(reported[name])
        paid_extent = _describe_extent(paid[name])
        if reported_extent != paid_extent:
            raise InputError(
                f"{source.label}: it has {reported_extent}, but the paid claims have {paid_extent}. Give both the same."
            )
    return reported


def _list_lines(names: Iterable[str]) -> str:
    return listing((name for name in names if name), 6) or "one"


def _describe_extent(triangle: Triangle) -> str:
    return (
        f"origins {triangle.origins[0]} to {triangle.origins[-1]}, {len(triangle.developments)} developments of "
        f"{12 * triangle.period_years:g} months, and the last origin at its development {triangle.diagonal[-1] + 1}"
    )
