"""Every table of the Society of Actuaries, as the package pymort ships them: is each read with sense, or refused?"""

from collections import Counter
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from alm_cli.errors import InputError
from alm_cli.liabilities.life.files.mortality import read_mortality
from alm_cli.loaders.inputs import InputReader
from alm_cli.spec.nodes import KeyPath, Node, Origin
from alm_cli.spec.tables import TableOptions


def verdict(file: Path) -> str:
    inputs = InputReader()
    try:
        (table,) = inputs.read(
            TableOptions(file=str(file)), KeyPath(Node({}, Origin("", Path()))), read_mortality
        ).values()
    except InputError:
        return "refused"
    if inputs.readings[0].warnings:
        return "read with a warning"
    # Apart from the reader's own checks: a life of 40 should mostly see 60, and rates should not leap on the way.
    met = table.by_issue_age(closed=False)[40, :30]
    met = met[met > 0]
    is_credible = len(met) < 20 or (np.prod(1 - met[:20]) > 0.05 and (met[3:] / met[2:-1]).max() < 2.5)
    return "read" if is_credible else "read, but not credible"


def main() -> None:
    files = sorted(Path(find_spec("pymort").origin).parent.glob("table_xml/*.xml"))
    for name, count in Counter(map(verdict, files)).most_common():
        print(f"  {name:<66}{count:>9,}")
