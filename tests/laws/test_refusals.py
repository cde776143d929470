"""Each pair that the laws cannot try is refused by name, and no other pair is refused."""

from tests.laws.insurers import REFUSALS, RefusedError, can_migrate, insurer, loaded, measure_examples, risk_examples


def refusal(spec):
    """The name of the refusal, or None if the spec can be valued."""
    try:
        loaded(spec)
    except RefusedError as error:
        return next(name for name, words in REFUSALS.items() if words in str(error))
    return None


def test_a_liability_with_an_adjustment(liability, adjustment):
    book = loaded(insurer([liability], risks=["inflation"])).sheet.book
    is_account = any(block.account for block in book.blocks.values())
    wanted = None
    if is_account and adjustment != "quota share":
        wanted = "a deposit under a stop loss" if adjustment == "stop loss" else "a deposit in another money"
    elif (
        adjustment == "indexed"
        and "policies" in insurer([liability])["liabilities"][0]
        and "inflation" in book.processes_followed
    ):
        wanted = "indexation twice"
    assert refusal(insurer([f"{liability}+{adjustment}"], risks=[])) == wanted


def test_a_holding_with_every_risk(holding):
    found = refusal(insurer(holding=holding, risks=list(risk_examples())))
    assert found is None if can_migrate(holding) else found in ("defaults twice", "transitions with no ratings")


def test_matching_of_a_liability(liability):
    spec = insurer([liability])
    found = refusal(spec | {"measures": {"matching": measure_examples()["matching"]}})
    assert found == ("matching an option" if loaded(spec).sheet.book.options else None)
