"""The tables and diagnostics of a line's reserve: its factors, and how its awkward cells were treated."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from alm_cli.arrays import Mask
from alm_cli.errors import InputError, counted, listing
from alm_cli.findings import Caution, Detail, Diagnostic, Finding
from alm_cli.liabilities.claims.bootstrap import Bootstrap
from alm_cli.liabilities.claims.chain_ladder import ChainLadder
from alm_cli.liabilities.claims.methods import Reserve, cape_cod_loss_ratio
from alm_cli.liabilities.claims.tails import FittedTail

_WARNING_SHARE_HELD = 0.01
"""The share of the bootstrap's samples that may have a denominator held, before there is a warning."""

# There is a warning when each of these passes its share of the reserve.
_WARNING_SHARE_BEYOND_THE_TRIANGLE = 0.02
_WARNING_SHARE_IN_A_NOISY_TAIL = 0.1
_WARNING_SHARE_IN_A_PARTLY_FITTED_TAIL = 0.5


def reserve_findings(name: str, estimate: Reserve) -> Iterator[Finding]:
    """The tables `reserves` and `development`, and a warning wherever the method had nothing to go on."""
    yield _reserves_table(name, estimate)
    yield _development_table(name, estimate.ladder)
    yield from _awkward_cells(name, estimate)
    yield from _negative_reserve(name, estimate)
    yield from _method_findings(name, estimate)
    yield from _reported_findings(name, estimate)


def _reserves_table(name: str, estimate: Reserve) -> Detail:
    """The table of each origin's paid claims, reserve and ultimate."""
    triangle = estimate.paid.triangle
    return Detail(
        "reserves",
        {
            "segment": [name] * len(estimate.by_origin),
            "origin": triangle.origins,
            "paid": triangle.latest,
            "reserve": estimate.by_origin,
            "ultimate": triangle.latest + estimate.by_origin,
        },
    )


def _development_table(name: str, ladder: ChainLadder) -> Detail:
    """The table of development factors, each under the development that it starts from."""
    return Detail(
        "development",
        {
            "segment": [name] * len(ladder.development_factors),
            "development": ladder.triangle.developments[:-1],
            "factor": ladder.development_factors,
        },
    )


def _awkward_cells(name: str, estimate: Reserve) -> Iterator[Diagnostic]:
    """Counts the negative increments and empty columns, and warns of steps and origins that have no claims."""
    triangle = estimate.paid.triangle
    increments = np.diff(triangle.cumulative, prepend=0.0)
    is_empty_column = ~np.nan_to_num(increments).any(axis=0)
    yield Diagnostic("negative_increments", name, float((increments < 0).sum()))
    yield Diagnostic("empty_columns", name, float(is_empty_column.sum()))

    ladder = estimate.ladder
    has_claims_to_develop = ladder.completed_triangle[:, : len(ladder.denominators)].any(axis=0)
    steps_without_data = _names_where(ladder.triangle.developments, (ladder.denominators == 0) & has_claims_to_develop)
    if steps_without_data:
        warning = (
            f"{name} has no claims from which to estimate development after {listing(steps_without_data, 4)}, so "
            "none is assumed. Consider a tail_factor."
        )
        yield Diagnostic("steps_without_data", name, len(steps_without_data), warning=warning)

    has_business_begun = np.cumsum(triangle.latest != 0) > 0
    is_empty_origin = (triangle.latest == 0) & (estimate.by_origin == 0)
    empty_origins = _names_where(triangle.origins, is_empty_origin & has_business_begun)
    if empty_origins:
        warning = (
            f"{name} has {counted(len(empty_origins), 'origin')} with nothing paid, for which the chain ladder "
            f"reserves nothing: {listing(empty_origins, 4)}."
        )
        yield Diagnostic("origins_without_claims", name, len(empty_origins), warning=warning)


def _negative_reserve(name: str, estimate: Reserve) -> Iterator[Diagnostic]:
    reserve = float(estimate.by_origin.sum())
    if reserve < 0:
        case_reserves = ", and any case reserves that are negative or were released" if estimate.reported else ""
        warning = f"The method gives {name} a negative reserve. Check its recoveries{case_reserves}."
        yield Diagnostic("negative_reserve", name, reserve, warning=warning)


def _method_findings(name: str, estimate: Reserve) -> Iterator[Finding]:
    """What the method itself worked out: any fitted tail, Cape Cod's loss ratio, or the members of the blend."""
    tail = estimate.ladder.fitted_tail
    if tail:
        yield Diagnostic("fitted_tail", name, float(np.prod(tail.factors)), std_error=tail.standard_error)
        yield from _tail_cautions(name, estimate, tail)

    if estimate.method == "cape_cod" and estimate.premiums is not None:
        yield Diagnostic("loss_ratio", name, cape_cod_loss_ratio(estimate.ladder, estimate.premiums))

    if estimate.method == "blend":
        members = list(estimate.blend_weights)
        weights = np.array([estimate.blend_weights[member] for member in members])
        reserves = np.array([estimate.member_reserves[member].sum() for member in members])
        yield Detail(
            "blend", {"segment": [name] * len(members), "member": members, "weight": weights, "reserve": reserves}
        )


def _tail_cautions(name: str, estimate: Reserve, tail: FittedTail) -> Iterator[Caution]:
    """Warns of a tail that adds much on the strength of noise, or most of the reserve on only some of the factors."""
    if not (tail.follows_noise or tail.factors_left_out):
        return
    reserve = float(estimate.by_origin.sum())
    tail_reserve = reserve - float(_without_fitted_tail(estimate).by_origin.sum())
    warning_share = _WARNING_SHARE_IN_A_NOISY_TAIL if tail.follows_noise else _WARNING_SHARE_IN_A_PARTLY_FITTED_TAIL
    if tail_reserve <= abs(reserve) * warning_share:
        return

    if tail.factors_left_out:
        count = len(estimate.ladder.development_factors)
        reason = f"It is fitted only to the {count - tail.factors_left_out} of the {count} factors that are above 1"
    else:
        reason = "The factors do not clearly die away"
    table = "reported claims" if estimate.is_on_reported else "triangle"
    yield Caution(
        f"The fitted tail of {name} makes {tail_reserve:,.0f} of its reserve of {reserve:,.0f}. {reason}, so it may "
        "only carry on their noise. If the claims have run off, remove reserving.tail. If they have not, replace it "
        f"with a tail_factor of your own on the {table}; the fitted one is  tail_factor: {np.prod(tail.factors):.6g}"
    )


def _without_fitted_tail(estimate: Reserve) -> Reserve:
    paid = replace(estimate.paid, tail_curve=None)
    reported = replace(estimate.reported, tail_curve=None) if estimate.reported else None
    return replace(estimate, paid=paid, reported=reported)


def _reported_findings(name: str, estimate: Reserve) -> Iterator[Finding]:
    """Warns where reported claims are below paid, give no pattern, or show a tail that the reserve lacks."""
    if not estimate.reported:
        return
    paid = estimate.paid.triangle
    origins_below_paid = _names_where(paid.origins, estimate.reported.triangle.latest < paid.latest)
    if origins_below_paid:
        warning = (
            f"{name} has less reported than paid for {listing(origins_below_paid, 4)}, which is right only if "
            "recoveries are expected. Check that reported is paid plus case reserves, and not the case reserves alone."
        )
        yield Diagnostic("reported_below_paid", name, len(origins_below_paid), warning=warning)

    if not estimate.has_reported_pattern:
        yield Caution(f"The reported claims of {name} change sign in total and give no factors, so they are not used.")
    elif not estimate.is_on_reported and 0 < estimate.paid_to_reported_at_end < 1:
        yield _claims_beyond_the_triangle(name, estimate)


def _claims_beyond_the_triangle(name: str, estimate: Reserve) -> Diagnostic:
    """What the reserve would gain if every origin ended with case reserves like those of the oldest."""
    paid_to_reported = estimate.paid_to_reported_at_end
    ultimate = float((estimate.paid.triangle.latest + estimate.by_origin).sum())
    shortfall = (1 / paid_to_reported - 1) * ultimate
    tail_factor = float(np.prod(estimate.paid.tail_factors)) / paid_to_reported

    warning = ""
    if shortfall > _WARNING_SHARE_BEYOND_THE_TRIANGLE * abs(estimate.by_origin.sum()):
        rounded_up = np.ceil(tail_factor * 1e4) / 1e4
        warning = (
            f"The oldest claims of {name} still have case reserves, and its reserve stops where the triangle does. A "
            f"like share of every origin would add {shortfall:,.0f}. To allow for it, set its triangle's  "
            f"tail_factor: {rounded_up:g}"
        )
    return Diagnostic("beyond_the_triangle", name, shortfall, warning=warning)


def bootstrap_findings(name: str, bootstrap: Bootstrap | InputError) -> Iterator[Finding]:
    """The bootstrap's dispersion, its mean beside the chain ladder's, and how often a factor had to be held."""
    if isinstance(bootstrap, InputError):
        yield Diagnostic("bootstrap_dispersion", name, None, warning=f"{name} has no bootstrap error. {bootstrap}")
        return
    yield Diagnostic("bootstrap_dispersion", name, bootstrap.dispersion)

    chain_ladder_reserve = float(bootstrap.ladder.payments.sum())
    yield Diagnostic("bootstrap_mean", name, float(bootstrap.mean_payments.sum()), expected=chain_ladder_reserve)

    warning = ""
    if bootstrap.share_held > _WARNING_SHARE_HELD:
        warning = (
            f"In {bootstrap.share_held:.1%} of the samples of {name}, a development factor was held from exploding. "
            "Treat its tail figures with care."
        )
    yield Diagnostic("bootstrap_share_held", name, bootstrap.share_held, warning=warning)


def _names_where(names: Sequence[str], is_chosen: Mask) -> list[str]:
    return [names[index] for index in np.flatnonzero(is_chosen).tolist()]
