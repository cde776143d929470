"""The `assets` section."""

from datetime import date

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assembly.inputs import Inputs
from alm_cli.assembly.options import Pricing
from alm_cli.assets.bond_sector import BondSector, HeldBonds, RolledZero
from alm_cli.assets.fixed_sales import FixedSales
from alm_cli.assets.fund import BONDS, CASH, Fund
from alm_cli.assets.matched import Matcher
from alm_cli.assets.strategies import BuyAndHold, ConstantMix, Strategy
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve, FlatCurve
from alm_cli.errors import InputError
from alm_cli.loaders.holdings import read_holdings
from alm_cli.options.contracts import WithSpread
from alm_cli.scenarios.grid import MINUTE
from alm_cli.spec.assets import AssetsSpec, BondsSpec
from alm_cli.spec.document import At
from alm_cli.spec.run import RunSpec

STRATEGIES: dict[str, Strategy] = {
    "constant_mix": ConstantMix,
    "glide_path": ConstantMix,
    "fixed_sales": FixedSales,
    "buy_and_hold": BuyAndHold,
}


def read_held_bonds(spec: AssetsSpec, at: At, day: date | None, inputs: Inputs, pricing: Pricing) -> HeldBonds | None:
    if not (table := spec.bonds and spec.bonds.holdings):
        return None
    place, spread = at / "bonds" / "holdings", spec.bonds.credit_spread if spec.bonds else 0.0
    held = inputs.read(table, place, lambda source: read_holdings(source, table, day), day)

    def book_value(times: Vector) -> Vector:
        """Bonds with coupons stand at face value. Those without grow towards it on today's forward curve."""
        faces = FlatCurve(0.0, "continuous").forward_values(held.faces, times + MINUTE, times)
        zeros = pricing.curve.forward_values(held.zeros.growing(-spread), times + MINUTE, times)
        return faces * np.exp(-spread * times) + zeros

    def build() -> HeldBonds:
        plain = held.plain.growing(-spread)
        options = [pricing.position(WithSpread(contract, spread), face, place) for contract, face in held.options]
        flows = CashFlows.total([plain, *(option.expected for option in options)])
        return HeldBonds(flows, options, plain if options else None, book_value, held.cash)

    return inputs.once((held, spread, pricing), build)


def searched_sectors(run: RunSpec) -> list[str]:
    """Those among which `best_mix` chooses, held today or not."""
    search = run.measures.best_mix
    return [*(run.assets.mix or run.assets.amounts or {}), *search.bounds] if search else []


def build_fund(
    run: RunSpec,
    at: At,
    curve: Curve,
    stated_on: Curve,
    liabilities: CashFlows,
    holdings: HeldBonds | None,
    warnings: list[str],
) -> tuple[Fund, Strategy, Matcher | None]:
    """`stated_on` is the base run's curve before any shock."""
    spec = run.assets
    if run.measures.best_mix and (spec.glide_path or (BONDS in searched_sectors(run) and not spec.bonds)):
        raise InputError(
            f"{at}: best_mix searches among fixed mixes of known assets. Remove any glide_path, and say which bonds."
        )
    spread = spec.bonds.credit_spread if spec.bonds else 0.0
    bonds = _bond_sector(spec.bonds, liabilities.growing(-spread), holdings) if spec.bonds else None
    own_value = curve.value(holdings.flows) if holdings else None
    shares, value = dict(spec.mix or {BONDS if spec.bonds else CASH: 1.0}), spec.market_value
    at_own_value = bool(own_value) and not spec.mix and value is None
    if spec.amounts is not None or at_own_value:
        shares = (spec.amounts or {}) | ({BONDS: own_value} if own_value else {})
        if holdings and holdings.cash:
            shares[CASH] = shares.get(CASH, 0.0) + holdings.cash
        if not (value := sum(shares.values())):
            raise InputError(
                f"{at / 'amounts'}: they are all zero, which gives no mix. Use  market_value: 0  with a mix."
            )
    if value and bonds and shares.get(BONDS) and stated_on is not curve and not at_own_value:
        if spec.reprice_bonds:
            before = sum(shares.values())
            shares[BONDS] *= curve.value(bonds.flows) / _value_on(stated_on, bonds)
            value *= sum(shares.values()) / before
        elif spec.reprice_bonds is None:
            warnings.append(
                f"{at}: the curve is shocked or changed, but the bonds keep their stated market value, so only the "
                "liabilities move. Say whether that value is from before the change, and is to be repriced.\n"
                + at.add("reprice_bonds: true", "reprice_bonds: false")
            )
    mixes = [shares, *(point.mix for point in spec.glide_path)]
    held = {sector for mix in mixes for sector in mix if mix[sector]} | set(searched_sectors(run))
    weights = {sector: shares.get(sector, 0) / sum(shares.values()) for sector in sorted(held)}
    fund = Fund(
        curve.value(liabilities) if value is None else value,
        weights,
        bonds if BONDS in weights else None,
        {point.time: point.mix for point in spec.glide_path},
    )
    if own_value and abs((share := fund.market_value * weights.get(BONDS, 0)) / own_value - 1) > 0.01:
        warnings.append(
            f"{at}: the holdings are worth {own_value:,.0f} on the curve, and are scaled to the mix's {share:,.0f}. "
            "To hold them as they are, give the other sectors as amounts, in place of mix and market_value."
        )
    if not (fund.bonds and spec.bonds and spec.bonds.matched):
        return fund, STRATEGIES[spec.strategy], None
    matcher = Matcher(spread, STRATEGIES[spec.strategy])
    if (matched := matcher.fund_for(liabilities, fund, curve)) is None:
        raise InputError(
            f"{at / 'bonds'}: the liabilities' net value is not always positive, so bonds that match them cannot be a "
            "share of these assets. Use  bonds: {duration: YEARS}  or holdings."
        )
    return *matched, matcher


def _bond_sector(spec: BondsSpec, liabilities: CashFlows, holdings: HeldBonds | None) -> BondSector:
    if spec.duration is not None:
        return RolledZero(spec.duration)
    return holdings or HeldBonds(CashFlows.of([spec.maturity], [1.0]) if spec.maturity else liabilities)


def _value_on(curve: Curve, bonds: BondSector) -> float:
    if isinstance(bonds, HeldBonds) and bonds.plain:
        return curve.value(bonds.plain) + sum(curve.value(option.expected_on(curve)) for option in bonds.options)
    return curve.value(bonds.flows)
