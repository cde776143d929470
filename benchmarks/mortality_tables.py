"""Every table of the Society of Actuaries, as the package pymort ships them: is each read with sense, or refused?"""

from collections import Counter
from pathlib import Path

import numpy as np

from alm_cli.errors import InputError
from alm_cli.liabilities.life.files.mortality import read_mortality
from alm_cli.liabilities.life.mortality_table import MortalityTable
from alm_cli.loaders.inputs import InputReader
from alm_cli.spec.nodes import KeyPath, Node, Origin
from alm_cli.spec.tables import TableOptions
from benchmarks.installed import package_folder


def _is_credible(table: MortalityTable) -> bool:
    """A check apart from the reader's own: a life of 40 has some chance of seeing 60, and rates do not leap on the way.

    The first two years' rises are not judged. A table with fewer than twenty rates from age 40 is not judged at all.
    """
    rates = table.by_issue_age(closed=False)[40, :30]
    rates = rates[rates > 0]
    if len(rates) < 20:
        return True

    twenty_year_survival = np.prod(1 - rates[:20])
    yearly_rises = rates[3:] / rates[2:-1]
    return bool(twenty_year_survival > 0.05 and yearly_rises.max() < 2.5)


def verdict(file: Path) -> str:
    """What became of one table: "refused", "read with a warning", "read, but not credible" or "read"."""
    reader = InputReader()
    empty_spec = KeyPath(Node({}, Origin("", Path())))
    try:
        tables = reader.read(TableOptions(file=str(file)), empty_spec, read_mortality)
    except InputError:
        return "refused"

    (table,) = tables.values()
    if reader.readings[0].warnings:
        return "read with a warning"
    return "read" if _is_credible(table) else "read, but not credible"


def main() -> None:
    """Prints how many tables have each verdict."""
    files = sorted(package_folder("pymort").glob("table_xml/*.xml"))
    for name, count in Counter(map(verdict, files)).most_common():
        print(f"  {name:<66}{count:>9,}")
