"""The one list of the kinds of holding, as examples of `assets.bonds`."""

from alm_cli.spec.examples import Example, Examples


def holding_examples(size: float) -> Examples:
    """An example of each kind of holding, by name. Each table of holdings is worth about 1,000 times the size."""
    face = 1000 * size

    def one_bond(**terms: object) -> Example:
        bond = {"issuer": "first", "face": face, "coupon": 0.035, "maturity": 7.3, "frequency": 2}
        return {"holdings": [bond | terms]}

    swap = {"type": "receiver", "face": face, "coupon": 0.03, "maturity": 12, "frequency": 1}
    inflation_swap = {"type": "inflation receiver", "face": face, "coupon": 0.021, "maturity": 9}
    inflation_swap |= {"start": -1, "index_ratio": 1.03}
    forward = {"type": "forward sale", "face": face / 2, "currency": "USD", "forward_rate": 0.88, "maturity": 1.5}
    cash = {"name": "cash", "face": face}
    return {
        "rolled zero": {"duration": 5, "credit_spread": 0.008, "default_rate": 0.002, "recovery": 0.4},
        "zero": {"maturity": 6, "credit_spread": 0.005},
        "matched": {"matched": True},
        "plain": {**one_bond(), "credit_spread": 0.004},
        "priced": one_bond(price=97, rating="BBB"),
        "bill": one_bond(coupon=0, maturity=0.6, spread=0.02, rating="BB"),
        "callable": one_bond(coupon=0.045, first_call=1.3, spread=0.01, rating="A"),
        "puttable": one_bond(first_put=2.3, rating="government"),
        "mortgages": one_bond(maturity=10, prepayment_rate=0.06, prepayment_sensitivity=5, spread=0.005, rating="AA"),
        "floating note": one_bond(type="floating", coupon=0.03, margin=0.006, spread=0.007, rating="A"),
        "index-linked": one_bond(indexation="inflation", index_ratio=1.1, coupon=0.005, rating="government"),
        "foreign": one_bond(currency="USD", spread=0.009, rating="A"),
        "swap": {"holdings": [swap, cash]},
        "forward-starting swap": {"holdings": [swap | {"coupon": -0.002, "start": 2.6, "face": face / 2}, cash]},
        "inflation swap": {"holdings": [inflation_swap, cash]},
        "currency forward": {"holdings": [forward, cash]},
        "state's bond": one_bond(type="government", country="US", currency="USD", spread=0.004, rating="A"),
        "covered bond": one_bond(type="covered bond", spread=0.003, rating="AA"),
        "securitisation": one_bond(type="securitisation", spread=0.012, rating="A"),
        "note with no coupon given": one_bond(type="floating", coupon=None, margin=0.006, spread=0.007, rating="A"),
    }
