"""Every key either has an effect or is pointed out."""

import copy
import json

import pytest
from pydantic import BaseModel

import alm_cli
from alm_cli import pipeline
from alm_cli.job.checking import models_in
from alm_cli.job.spec import spec_model
from alm_cli.liabilities.keys.entry import AnyBlock
from tests.job.showcases import FILES, SHOWCASES
from tests.support import EQUITY, alm, payments, spec, value, write

NOT_WALKED = {
    # They settle what a file leaves open, or need a publisher's file. The tests of the loaders use each.
    "date_format", "separator", "encoding", "sheet", "volatility_adjustment", "select_ages",
    "hidden_rows", "repeated_rows", "hidden_columns", "periods", "origins",
    "calibration",  # For `alm calibrate`. A run lists it as not needed.
}  # fmt: skip
_DEFAULTS_SPELT_OUT = [("basis", "asset_mix"), ("type", "deterministic"), ("central_estimate", {})]


@pytest.fixture(autouse=True)
def _files(_in_a_scratch_folder):
    for name, content in FILES.items():
        write(name, content)


def outcome(given):
    try:
        results = alm_cli.run(given)
    except alm_cli.InputError as error:
        return str(error)
    shown = {key: results.manifest["spec"].get(key) for key in ("name", "currency", "output")}
    return [results[name].to_csv() for name in results], results.warnings, results.manifest["unused_keys"], shown


def leaves(tree, key=()):
    """A table's rows are its content, not keys."""
    is_rows = isinstance(tree, list) and tree and isinstance(tree[0], dict) and key[-1] not in _LISTS_OF_SECTIONS
    if isinstance(tree, dict | list) and tree and not is_rows:
        for step, inner in tree.items() if isinstance(tree, dict) else enumerate(tree):
            yield from leaves(inner, (*key, step))
    else:
        yield key, tree


_LISTS_OF_SECTIONS = {"liabilities", "limits", "factors", "shape", "glide_path"}


def changed(tree, key, leaf):
    """A number moves, and anything else goes."""
    other = parent = copy.deepcopy(tree)
    for step in key[:-1]:
        parent = parent[step]
    if isinstance(leaf, bool) or not isinstance(leaf, int | float):
        del parent[key[-1]]
    else:
        parent[key[-1]] = leaf - 1 if isinstance(leaf, int) else leaf * 0.75
    return other


@pytest.mark.parametrize("showcase", SHOWCASES, ids=range(len(SHOWCASES)))
@pytest.mark.slow
def test_changing_any_key_changes_the_result_or_a_message(showcase):
    before = outcome(spec(**showcase))
    assert not isinstance(before, str), before
    # Of the bounds on a mix, only those that bind can matter.
    walked = [
        (k, leaf) for k, leaf in leaves(showcase) if (k[-1], leaf) not in _DEFAULTS_SPELT_OUT and "bounds" not in k
    ]
    assert [key for key, leaf in walked if outcome(changed(spec(**showcase), key, leaf)) == before] == []


def declared(model, name):
    """A key belongs to the class that brought it in."""
    return next(base for base in reversed(model.__mro__) if name in getattr(base, "model_fields", ())).__name__, name


def keys_set(part):
    if isinstance(part, BaseModel):
        for name in part.model_fields_set - {*(part.model_extra or ())}:
            yield declared(type(part), name)
            yield from keys_set(getattr(part, name))
    elif isinstance(part, dict | list):
        for inner in part.values() if isinstance(part, dict) else part:
            yield from keys_set(inner)


def keys_of(model):
    kinds = model.kinds if issubclass(model, AnyBlock) else ()
    for name, field in model.model_fields.items():
        if name not in NOT_WALKED:
            yield declared(next((kind for kind in kinds if name in kind.model_fields), model), name)
            for inner in models_in(field.annotation):
                yield from keys_of(inner)


def test_the_showcases_have_every_key_of_the_schema():
    used = {key for showcase in SHOWCASES for key in keys_set(pipeline.load(spec(**showcase)).runs[0].spec)}
    assert set(keys_of(spec_model())) - used == set()


TRIANGLE = [{"origin": 2024, "1": 5, "2": 8}, {"origin": 2025, "1": 6}]
EXTERNAL = {"type": "external", "file": "held.csv", "compounding": "continuous"}
SHARES = {"assets": {"mix": {"equity": 1}}}
GIC = {"deposit": 100, "credited_rate": 0.03, "term": 3}


@pytest.mark.parametrize(
    ("sections", "key"),
    [
        ({"liabilities": [{"triangle": {"rows": TRIANGLE, "amounts": "cumulative", "tail_years": 3}}]}, "tail_years"),
        ({"liabilities": [{"gic": GIC | {"surrender_charges": [0.05]}}]}, "surrender_charges"),
        ({"liabilities": [{"spda": GIC | {"guaranteed_rate": 0.01}}]}, "guaranteed_rate"),
        (SHARES | {"model": {"rates": EXTERNAL, "sectors": EQUITY}}, "equity.volatility"),
        ({"model": {"rates": EXTERNAL, "sectors": EQUITY, "correlations": {"rates": {"equity": 0.3}}}}, "correlations"),
        (SHARES | {"model": {"sectors": EQUITY, "correlations": {"rates": {"equity": 0.3}}}}, "rates.equity"),
        ({"model": {"market_risk_premium": 0.05}}, "market_risk_premium"),
        ({"model": {"liability_correlations": 0.5}}, "liability_correlations"),
        ({"assets": {"bonds": {"duration": 5, "recovery": 0.4}}}, "recovery"),
        ({"measures": {"target_capital": {"duration_model": {"rate_change_sd": 0.01}}}}, "duration_model"),
        ({"measures": {"cost_of_mismatch": {"methods": "cfvm", "quantiles": 0.5}}}, "quantiles"),
        ({"measures": {"appraisal": {"discount_rate": 0.1, "opportunity_cost": 0.02}}}, "opportunity_cost"),
    ],
)
def test_a_key_that_the_others_leave_idle_is_warned_of(sections, key):
    write("held.csv", "scenario,time,1Y,10Y,equity\n1,0,0.03,0.03,\n1,8,0.03,0.03,0.2\n")
    warnings = value(**sections).results.warnings
    assert sum(f"{key}: this has no effect" in warning for warning in warnings) == 1


def test_a_key_that_is_merely_not_needed_is_listed_and_one_that_another_run_uses_is_not():
    write("a.yaml", spec(simulation={"paths": 50}, model={"sectors": EQUITY}, liabilities=payments({1: 5})))
    done = alm("run", "a.yaml")
    assert not done.stderr and "do not need: model.sectors.equity, simulation" in done.stdout
    assert json.loads(alm("run", "a.yaml", "--json").stdout)["results"][0]["warnings"] == []
    runs = {"risky": {"assets": {"bonds": {"default_rate": 0.01}}}}
    assert not value(assets={"bonds": {"duration": 5, "recovery": 0.4}}, runs=runs).results.warnings
