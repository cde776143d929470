"""Which state owes each government's bond."""

import re

from alm_cli.assets.files.debt_labels import country_of_type
from alm_cli.assets.files.debt_wording import Wording
from alm_cli.assets.files.descriptions import for_each_row
from alm_cli.assets.files.names import CODE, first_match
from alm_cli.countries import country_named, state_named
from alm_cli.loaders.headings import Field
from alm_cli.loaders.table import Table

COUNTRY = Field(
    "country",
    r"(issuer|risk) country|country (code|iso|of (the )?(issuer|risk|domicile|incorporation))|"
    r"domicile|location|land|pays",
)
EUROPEAN_UNION = "EU"
"""The start of the ISINs of the Union and its funds."""
_ISIN = re.compile(r"([A-Z]{2})[A-Z0-9]{9}\d")
_US_TREASURY = re.compile(r"(US)?912(79|81|82|83)\w{4,5}")
"""The CUSIPs of the United States Treasury, alone or in an ISIN."""


class Sovereigns:
    """The finder of the state that owes a bond: by the column of countries, by the ISIN, or by a type such as gilt.

    A column counts as read once it has named a country.
    """

    def __init__(self, table: Table) -> None:
        """Every column of codes is searched, but only the first column of countries."""
        self._table = table
        self._codes_by_column = {
            index: for_each_row(table.look_at(index, ""), _bare_code)
            for index, heading in enumerate(table.headings)
            if index not in table.ignored_columns and CODE.closeness(heading)
        }
        self._country_index = first_match(table, COUNTRY)
        if self._country_index is not None:
            self._written_countries = table.cells(self._country_index)
            self._translated_countries = table.apply_codes_and_defaults(self._written_countries, COUNTRY.name)

    def country_of(self, row: int, wording: Wording) -> str | None:
        """The code of the state that owes a row's bond. A default country is for the rows that tell nothing themselves.

        An ISIN or a column of places may tell only where a bond is listed, so neither outweighs another state's name.
        """
        candidates = [
            self._by_column(row, may_be_default=False),
            "US" if self.is_us_treasury(row) else self._by_isin(row),
            *map(country_of_type, wording.types),
            self._by_column(row, may_be_default=True),
        ]
        states_named = set(map(state_named, wording.names)) - {None}
        for country in candidates:
            if country and states_named <= {country}:
                return country
        return None

    def is_us_treasury(self, row: int) -> bool:
        return any(_US_TREASURY.fullmatch(codes[row]) for codes in self._codes_by_column.values())

    def _by_column(self, row: int, may_be_default: bool) -> str | None:
        if self._country_index is None or not (self._written_countries[row] or may_be_default):
            return None
        country = country_named(self._translated_countries[row])
        if country:
            self._table.used_columns.add(self._country_index)
        return country

    def _by_isin(self, row: int) -> str | None:
        for index, codes in self._codes_by_column.items():
            isin = _ISIN.fullmatch(codes[row])
            if isin:
                self._table.used_columns.add(index)
                prefix = isin[1]
                return prefix if prefix == EUROPEAN_UNION else country_named(prefix)
        return None


def _bare_code(cell: str) -> str:
    return cell.strip("'\" ").upper()
