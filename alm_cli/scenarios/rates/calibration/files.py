"""A history of the short rate, or of zero rates by term."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Compounding, log_growth
from alm_cli.errors import InputError
from alm_cli.loaders.numerals import looks_like_number
from alm_cli.loaders.rates import read_rates, refuse_change_of_units
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.terms import read_terms, term_in
from alm_cli.scenarios.calibration.files.dated_rows import dated_table
from alm_cli.scenarios.calibration.files.history import find_value_column, series_from_table
from alm_cli.scenarios.calibration.files.shiller import read_shiller_series
from alm_cli.scenarios.calibration.series import Series
from alm_cli.scenarios.calibration.span import Span
from alm_cli.spec import tables
from alm_cli.spec.fields import WholeNumber

_BILL_TERM = 0.25
"""The term in years that a short rate is taken to have."""


class RateHistory(tables.TableOptions):
    """A short rate by date or, for `hjm`, zero rates by date and term."""

    type: Literal["vasicek", "cir", "hull_white", "hjm"] = "vasicek"
    """The rate model to estimate."""
    compounding: Compounding
    """How the rates compound. A simple short rate is taken to be for three months."""
    factors: Annotated[WholeNumber, Field(ge=1, le=4)] = 2
    """The number of factors to estimate, for the type `hjm`."""


def read_rate_history(source: Source, options: RateHistory, span: Span) -> tuple[Series, Vector]:
    """A history of continuous rates, and the term in years of each of its columns. Only `hjm` has several."""
    if options.type != "hjm":
        yields = read_shiller_series(source, span, field="rate")
        if yields:
            forces = log_growth(yields.values[:, 0], np.array(_BILL_TERM), options.compounding) / _BILL_TERM
            return Series(yields.label, yields.dates, forces[:, None]), np.array([_BILL_TERM])

    dated = dated_table(source, span)
    if options.type == "hjm":
        indices, terms = _term_columns(dated.table)
    else:
        indices = [find_value_column(dated.table)]
        terms = np.array([_BILL_TERM])
    columns, dates = dated.observations(indices, "rate")

    continuous_rates = []
    for column, term in zip(columns, terms, strict=True):
        rates = read_rates(column)
        refuse_change_of_units(column, rates)
        if options.type == "cir":
            column.refuse(rates < 0, "{} is negative, which CIR does not allow. Use type: vasicek, or another span.")
        continuous_rates.append(log_growth(rates, term, options.compounding) / term)
    return series_from_table(dated.table, dates, continuous_rates), terms


def _term_columns(table: Table) -> tuple[list[int], Vector]:
    """The positions of the columns that are headed by terms, and those terms in years, which must be ascending."""
    indices = [index for index in table.unused_columns() if _is_term(table.headings[index])]
    if len(indices) < 2:
        raise InputError(f"{table.place}: HJM factors need a column for each term, headed like 1Y or 10Y.")
    headings = table.row_as_column(table.header_row, indices, "term", "terms").with_hint("")
    terms = read_terms(headings)
    headings.refuse(np.diff(terms, prepend=0) <= 0, "{} is not a term above the one before it. Put the terms in order.")
    return indices, terms


def _is_term(heading: str) -> bool:
    return bool(term_in(heading) or looks_like_number(heading))
