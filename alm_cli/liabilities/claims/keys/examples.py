"""Small examples of a block that is given as a triangle."""

from alm_cli.spec.examples import Examples

_CUMULATIVE_PAID = {
    2020: (400, 690, 820, 880, 905, 912),
    2021: (430, 700, 860, 912, 944),
    2022: (380, 670, 780, 850),
    2023: (450, 745, 905),
    2024: (470, 830),
    2025: (500,),
}


def triangle_examples(size: float) -> Examples:
    """An entry for each model of reserve risk, each worth about 1,000 times the size."""
    rows = [
        {"origin": origin} | {str(development): size * paid for development, paid in enumerate(amounts, 1)}
        for origin, amounts in _CUMULATIVE_PAID.items()
    ]
    triangle = {"rows": rows, "amounts": "cumulative"}
    return {
        "bootstrap": {"triangle": triangle},
        "mack": {"triangle": triangle | {"inflation": 0.01}, "uncertainty": "mack"},
        "calibrated": {"triangle": triangle, "uncertainty": "calibrated"},
    }
