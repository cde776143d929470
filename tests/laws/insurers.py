"""Small insurers made from every kind's examples, and the means to compare their figures.

Every run has the same seed and plain paths, so two runs that should agree do so far more closely than their errors.
"""

import json
import random
import re
from functools import lru_cache

import pytest

import alm_cli
from alm_cli import pipeline
from alm_cli.assets.keys.kinds import holding_examples
from alm_cli.liabilities.keys.kinds import LIABILITIES
from alm_cli.liabilities.keys.reinsurance import Reinsurance
from alm_cli.measures.keys.kinds import MEASURES
from alm_cli.scenarios.keys.kinds import RISKS

FORMULA = "standard_formula"
CURVE = {"rows": [{"term": t, "rate": r} for t, r in ((1, 0.02), (5, 0.028), (30, 0.034))]}
MARKET = {
    "valuation_date": "2025-12-31",
    "currency": "EUR",
    "curve": CURVE | {"quotes": "zero", "compounding": "annual"},
    "inflation": 0.02,
    "currencies": {"USD": {"rate": 0.9, "curve": {"flat": 0.04, "compounding": "annual"}}},
    "simulation": {"paths": 300, "steps_per_year": 1, "sampling": "plain"},
}
REFUSALS = {
    "a deposit in another money": "a deposit is credited and priced on the spec's own interest rates",
    "a deposit under a stop loss": "a deposit is repaid, not lost",
    "indexation twice": "its policies have their own, so inflation would count twice",
    "matching an option": "these settings need fixed payments, but some here respond to interest rates",
    "defaults twice": "defaults would count twice",
    "transitions with no ratings": "model.credit.transitions needs each bond's rating",
    "bonds that match a net asset": "the liabilities' net value is not always positive",
}
"""The pairs that cannot be valued together, each with the message that says so."""


def liability_examples(size=1.0):
    return {name: entry for kind in LIABILITIES for name, entry in kind.examples(size).items()}


def adjustment_examples(size=1.0):
    treaties = {name: {"reinsurance": treaty} for name, treaty in Reinsurance.examples(size).items()}
    return {"indexed": {"indexation": "inflation"}, "in dollars": {"currency": "USD"}} | treaties


def risk_examples(size=1.0):
    return {name: keys for kind in RISKS for name, keys in kind.examples(size).items()}


def merged(*parts):
    whole = {}
    for part in parts:
        for key, value in part.items():
            whole[key] = (
                merged(whole[key], value) if isinstance(whole.get(key), dict) and isinstance(value, dict) else value
            )
    return whole


def measure_examples():
    return {kind.key: dict(kind.example) for kind in MEASURES if kind.key}


def insurer(blocks=("uncertain",), holding="priced", strategy="buy_and_hold", size=1.0, risks=None):
    """A spec with no measures. A block is an example's name, then the names of any adjustments, joined by "+"."""
    model = risk_examples()
    risks = [name for name in model if name != "defaults" or can_migrate(holding)] if risks is None else risks
    return MARKET | {
        "liabilities": [block(name, size) for name in blocks],
        "assets": assets(holding, strategy, size, len(blocks)),
        "model": merged(risk_examples(0)["shares"], *(model[name] for name in risks)),
    }


def can_migrate(holding):
    """Whether the bonds can be modelled beside transitions between ratings. test_refusals checks the others."""
    bonds = holding_examples(1)[holding]
    is_unrated = any(row.keys() & {"issuer", "rating"} == {"issuer"} for row in bonds.get("holdings", []))
    return not (is_unrated or "default_rate" in bonds)


def block(name, size=1.0):
    kind, *adjustments = name.split("+")
    return merged({"name": name}, liability_examples(size)[kind], *(adjustment_examples(size)[a] for a in adjustments))


def assets(holding, strategy="buy_and_hold", size=1.0, blocks=1):
    bonds = holding_examples(size)[holding]
    amounts = {"cash": (1100 * blocks - 700) * size, "equity": 200 * size}
    amounts |= {} if "holdings" in bonds else {"bonds": 1000 * size}
    return {"amounts": amounts, "bonds": bonds, "strategy": strategy, "reprice_bonds": True}


def mixture(seed):
    """The arguments of `insurer` for a random book, fund and strategy."""
    choose = random.Random(seed)
    names = choose.sample(sorted(liability_examples()), 3)
    blocks = ["+".join([name, *choose.sample(sorted(adjustment_examples()), choose.randint(0, 2))]) for name in names]
    blocks = [_one_treaty(name) for name in blocks]
    holding = choose.choice(sorted(holding_examples(1)))
    strategy = choose.choice(["buy_and_hold", "constant_mix", "fixed_sales"])
    return {"blocks": tuple(blocks), "holding": holding, "strategy": strategy}


def _one_treaty(name):
    return name.replace("+quota share", "") if "+stop loss" in name else name


def loaded(spec):
    """The base run of a spec. Where its parts cannot be valued together, the message must say which."""
    job = _job(json.dumps({"measures": ["central_estimate"]} | spec))
    if job.problems:
        raise RefusedError(job.problems)
    return job.runs[0]


@lru_cache(maxsize=32)
def _job(text):
    return pipeline.load(json.loads(text))


class RefusedError(Exception):
    def __init__(self, problems):
        unknown = [problem for problem in problems if not any(words in problem for words in REFUSALS.values())]
        assert not unknown, unknown
        super().__init__(*problems)


def valued(arguments):
    """The arguments of an insurer, or of one without the parts that are refused by name."""
    for candidate in (arguments, *_simpler(arguments)):
        try:
            loaded(insurer(**candidate))
        except RefusedError:
            continue
        return candidate
    raise AssertionError(f"nothing can be valued of {arguments}")


def _simpler(arguments):
    blocks = []
    for name in arguments["blocks"]:
        try:
            loaded(insurer([name]))
        except RefusedError:
            name = name.split("+")[0]
        blocks.append(name)
    yield arguments | {"blocks": tuple(blocks)}
    yield arguments | {"blocks": tuple(blocks), "holding": "zero"}


def with_measures(spec, names=None):
    """The spec with these measures, or with every one that can be taken of it."""
    book = loaded(spec).sheet.book
    measures = measure_examples()
    if book.options:  # No bonds match payments that respond to rates. test_refusals checks the message.
        del measures["matching"]
    formula = {
        "sectors": {"equity": "equity_type_1"},
        "segments": {name: "motor_liability" for name, own in book.blocks.items() if not own.risks.is_life},
        "premiums": {name: own.premium for name, own in book.blocks.items() if own.premium},
        "bonds": "A",
        "securitisation_factors": {"any": 0.03},
    }
    measures["solvency"] |= {FORMULA: formula}
    return spec | {"measures": {name: keys for name, keys in measures.items() if names is None or name in names}}


def by_formula(spec, *others):
    """The spec with the standard formula and the other measures named, none of which is simulated."""
    spec = with_measures(spec, ["solvency", *others])
    spec["measures"]["solvency"] = {"methods": [FORMULA], FORMULA: spec["measures"]["solvency"][FORMULA]}
    return spec


class Figures(dict):
    """A run's values by measure, method, segment and scenario."""

    def __init__(self, results, run):
        rows = results.summary[results.summary["run"] == run]
        keys = list(zip(rows["measure"], rows["method"], rows["segment"], rows["scenario"], strict=True))
        super().__init__(zip(keys, rows["value"], strict=True))
        self.errors = dict(zip(keys, rows["std_error"].fillna(0), strict=True))
        self.warnings = {re.sub(r"^the spec, ", "", warning) for warning in results.warnings}
        self.not_modelled = results.manifest["not_modelled"][run]

    def __call__(self, measure, method="", segment="total", scenario=""):
        return self[measure, method, segment, scenario]

    def of(self, measure, method):
        return {key[2]: value for key, value in self.items() if key[:2] == (measure, method) and not key[3]}

    def overall(self):
        """The figures that are not for one block."""
        blocks = self.of("undiscounted_liability", "").keys() - {"total"}
        return {key: value for key, value in self.items() if key[2] not in blocks}


def figures(spec, run="base"):
    return Figures(results_of(spec), run)


def results_of(spec):
    return _results(json.dumps(spec))


@lru_cache(maxsize=64)
def _results(text):
    return alm_cli.run(json.loads(text))


def assert_same(found, wanted, *, relative=1e-6, absolute=1e-6, errors=None):
    """Every figure that both have agrees. `errors` allows that much more for each."""
    shared = found.keys() & wanted.keys()
    assert shared
    apart = {
        key: (found[key], wanted[key])
        for key in sorted(shared)
        if found[key]
        != pytest.approx(
            wanted[key], abs=absolute + relative * abs(wanted[key]) + (errors or {}).get(key, 0), nan_ok=True
        )
        and not (found[key] != found[key] and wanted[key] != wanted[key])
    }
    assert not apart, apart
