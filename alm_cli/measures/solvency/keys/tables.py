"""Puts the tables of `measures.solvency.standard_formula.tables` in place of the built-in ones."""

from collections.abc import Mapping

from alm_cli.arrays import Vector
from alm_cli.curves.shocks import Regime
from alm_cli.errors import InputError, suggest
from alm_cli.loaders.inputs import InputReader
from alm_cli.measures.solvency.files import read_rule
from alm_cli.measures.solvency.standard_formula.parameters import SEGMENTS, UNRATED_STEP
from alm_cli.measures.solvency.standard_formula.rules import Rule, rules_of
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.tables import TableOptions


def rules_with_replacements(
    regime: Regime, tables: Mapping[str, TableOptions], at: KeyPath, inputs: InputReader
) -> dict[str, Rule]:
    """The regime's rules, with each table that the spec gives read in place of the built-in one."""
    built_in = rules_of(regime)
    rules = dict(built_in)
    for name, table in tables.items():
        if name not in built_in:
            raise InputError(f'{at}: there is no table "{name}". {suggest(name, built_in)}')
        rules[name] = inputs.read(table, at / name, read_rule, tuple(built_in[name].columns))
        _check_rows(rules[name].columns, built_in[name].columns, at / name)
    return rules


def _check_rows(replacement: Mapping[str, Vector], built_in: Mapping[str, Vector], at: KeyPath) -> None:
    """Refuses a replacement that would leave some bond or segment without a row."""
    if "duration_above" in built_in:
        steps_from_zero_duration = replacement["step"][replacement["duration_above"] == 0]
        if set(steps_from_zero_duration) != set(built_in["step"]):
            steps = f"each step from 0 to {built_in['step'].max():g}"
            unrated = f", of which {UNRATED_STEP} is for unrated bonds" if UNRATED_STEP in built_in["step"] else ""
            raise InputError(f"{at}: it needs a row from duration 0 for {steps}{unrated}.")
    elif "step" in built_in and replacement["step"][0] != 0:
        raise InputError(f"{at}: it must start at step 0.")
    elif "segment" in built_in and replacement["segment"].tolist() != built_in["segment"].tolist():
        raise InputError(f"{at}: it needs a row for each of the segments 1 to {len(SEGMENTS)}.")
