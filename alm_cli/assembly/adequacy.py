"""The measure `adequacy`."""

from datetime import date

from alm_cli.assembly.inputs import Inputs
from alm_cli.assets.bonds import TermBond
from alm_cli.curves.curve import Curve
from alm_cli.errors import InputError
from alm_cli.loaders.scenarios import read_scenarios
from alm_cli.measures.adequacy.measure import Adequacy
from alm_cli.measures.adequacy.reinvestment import Policy
from alm_cli.scenarios.new_money import NewMoney, new_york_7
from alm_cli.spec.document import At
from alm_cli.spec.measures import AdequacySpec


def build_adequacy(
    spec: AdequacySpec, at: At, curve: Curve, last_payment: float, is_random: bool, day: date | None, inputs: Inputs
) -> Adequacy:
    wanted = not spec.scenarios if spec.new_york_7 is None else spec.new_york_7
    scenarios = new_york_7(curve) if wanted else {}
    if table := spec.scenarios:
        taken = tuple(scenarios)
        own = inputs.read(table, at / "scenarios", lambda source: read_scenarios(source, table, day, taken), day, taken)
        scenarios = {name: NewMoney(scenario) for name, scenario in own.items()} | scenarios
    term = None
    if isinstance(spec.reinvestment_term, float):
        term = round(steps := spec.reinvestment_term * spec.steps_per_year)
        if not term or abs(term - steps) > 0.01:
            raise InputError(
                f"{at / 'reinvestment_term'}: {spec.reinvestment_term:g} years is not a whole number of steps, at "
                f"{spec.steps_per_year} a year. Change the term or steps_per_year."
            )
    levels = spec.levels or ((0.95,) if is_random and not (spec.scenarios or spec.new_york_7) else ())
    if not (scenarios or levels):
        raise InputError(f"{at}: there is nothing to test. Give scenarios, new_york_7: true, or levels to simulate.")
    bonds = {n: TermBond(b.coupon, b.maturity, b.frequency).payments().flows for n, b in spec.additional_assets.items()}
    policy = Policy(spec.steps_per_year, term, spec.borrowing_spread, spec.when_short == "sell")
    return Adequacy(scenarios, levels, spec.horizon or last_payment or 1.0, policy, spec.tax_rate, bonds)
