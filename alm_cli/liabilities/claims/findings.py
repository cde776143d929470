"""A triangle's reserves and factors, and how its awkward cells were treated."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, counted, listing
from alm_cli.findings import Caution, Detail, Diagnostic, Finding
from alm_cli.liabilities.claims.bootstrap import Bootstrap
from alm_cli.liabilities.claims.methods import Reserve, cape_cod_ratio
from alm_cli.liabilities.claims.tails import FittedTail

_WARNING_SHARE_HELD = 0.01
_WARNING_SHARE_MISSING = 0.02
_WARNING_SHARE_IN_A_DOUBTFUL_TAIL = 0.1


def reserve_findings(name: str, estimate: Reserve) -> Iterator[Finding]:
    """The tables `reserves` and `development`, and a warning wherever the method had nothing to go on."""
    ladder, triangle, reserves = estimate.ladder, estimate.paid.triangle, estimate.by_origin
    origins: dict[str, Vector | Sequence[str]] = {
        "origin": triangle.origins,
        "paid": triangle.latest,
        "reserve": reserves,
        "ultimate": triangle.latest + reserves,
    }
    yield Detail("reserves", {"segment": [name] * len(reserves), **origins})
    yield Detail(
        "development",
        {
            "segment": [name] * len(ladder.factors),
            "development": ladder.triangle.developments[:-1],
            "factor": ladder.factors,
        },
    )
    increments = np.diff(triangle.cumulative, prepend=0.0)
    yield Diagnostic("negative_increments", name, float((increments < 0).sum()))
    yield Diagnostic("empty_columns", name, float((~np.nan_to_num(increments).any(axis=0)).sum()))
    has_no_data = (ladder.bases == 0) & ladder.completed[:, : len(ladder.bases)].any(axis=0)
    if blind := [ladder.triangle.developments[int(step)] for step in np.flatnonzero(has_no_data)]:
        warning = (
            f"{name} has no claims from which to estimate development after {listing(blind, 4)}, so none is "
            "assumed. Consider a tail_factor."
        )
        yield Diagnostic("steps_without_data", name, len(blind), warning=warning)
    follows_business, is_empty = np.cumsum(triangle.latest != 0) > 0, (triangle.latest == 0) & (reserves == 0)
    if unpaid := [triangle.origins[int(row)] for row in np.flatnonzero(is_empty & follows_business)]:
        warning = (
            f"{name} has {counted(len(unpaid), 'origin')} with nothing paid, for which the chain ladder reserves "
            f"nothing: {listing(unpaid, 4)}."
        )
        yield Diagnostic("origins_without_claims", name, len(unpaid), warning=warning)
    if (reserve := float(reserves.sum())) < 0:
        yield Diagnostic(
            "negative_reserve",
            name,
            reserve,
            warning=f"The method gives {name} a negative reserve. Check its recoveries"
            + (", and any case reserves that are negative or were released." if estimate.reported else "."),
        )
    yield from _method_findings(name, estimate)
    yield from _reported_findings(name, estimate)


def _method_findings(name: str, estimate: Reserve) -> Iterator[Finding]:
    if tail := estimate.ladder.fitted_tail:
        yield Diagnostic("fitted_tail", name, float(np.prod(tail.factors)), std_error=tail.error)
        yield from _doubts_of_tail(name, estimate, tail)
    if estimate.method == "cape_cod" and estimate.premiums is not None:
        yield Diagnostic("loss_ratio", name, cape_cod_ratio(estimate.ladder, estimate.premiums))
    if estimate.method == "blend":
        members = list(estimate.shares)
        weights, reserves = np.array([(estimate.shares[m], estimate.members[m].sum()) for m in members]).T
        yield Detail(
            "blend", {"segment": [name] * len(members), "member": members, "weight": weights, "reserve": reserves}
        )


def _doubts_of_tail(name: str, estimate: Reserve, tail: FittedTail) -> Iterator[Finding]:
    """Warns of a tail that adds much on the strength of noise, or most of the reserve on only some of the factors."""
    if not (tail.follows_noise or tail.left_out):
        return
    paid = replace(estimate.paid, tail_curve=None)
    reported = replace(estimate.reported, tail_curve=None) if estimate.reported else None
    reserve = float(estimate.by_origin.sum())
    added = reserve - float(replace(estimate, paid=paid, reported=reported).by_origin.sum())
    if added <= abs(reserve) * (_WARNING_SHARE_IN_A_DOUBTFUL_TAIL if tail.follows_noise else 0.5):
        return
    count = len(estimate.ladder.factors)
    why = f"It is fitted only to the {count - tail.left_out} of the {count} factors that are above 1"
    if not tail.left_out:
        why = "The factors do not clearly die away"
    yield Caution(
        f"The fitted tail of {name} makes {added:,.0f} of its reserve of {reserve:,.0f}. {why}, so it may only carry "
        "on their noise. If the claims have run off, remove reserving.tail. If they have not, replace it with a "
        f"tail_factor of your own on the {'reported claims' if estimate.is_on_reported else 'triangle'}; the fitted "
        f"one is  tail_factor: {np.prod(tail.factors):.6g}"
    )


def _reported_findings(name: str, estimate: Reserve) -> Iterator[Finding]:
    """Where reported claims are below paid, give no pattern, or show a tail that the reserve lacks."""
    if not (ladder := estimate.reported):
        return
    paid = estimate.paid.triangle
    if below := [paid.origins[row] for row in np.flatnonzero(ladder.triangle.latest < paid.latest).tolist()]:
        warning = (
            f"{name} has less reported than paid for {listing(below, 4)}, which is right only if recoveries are "
            "expected. Check that reported is paid plus case reserves, and not the case reserves alone."
        )
        yield Diagnostic("reported_below_paid", name, len(below), warning=warning)
    if not estimate.has_reported_pattern:
        yield Caution(f"The reported claims of {name} change sign in total and give no factors, so they are not used.")
    elif not estimate.is_on_reported and 0 < estimate.paid_share_at_end < 1:
        missing = (1 / estimate.paid_share_at_end - 1) * float((paid.latest + estimate.by_origin).sum())
        factor = float(np.prod(estimate.paid.tail)) / estimate.paid_share_at_end
        warning = (
            f"The oldest claims of {name} still have case reserves, and its reserve stops where the triangle does. A "
            f"like share of every origin would add {missing:,.0f}. To allow for it, set its triangle's  "
            f"tail_factor: {np.ceil(factor * 1e4) / 1e4:g}"
        )
        is_large = missing > _WARNING_SHARE_MISSING * abs(estimate.by_origin.sum())
        yield Diagnostic("beyond_the_triangle", name, missing, warning=warning if is_large else "")


def bootstrap_findings(name: str, bootstrap: Bootstrap | InputError) -> Iterator[Finding]:
    """Its dispersion, its mean beside the chain ladder's, and how often a factor had to be held."""
    if isinstance(bootstrap, InputError):
        yield Diagnostic("bootstrap_dispersion", name, None, warning=f"{name} has no bootstrap error. {bootstrap}")
        return
    yield Diagnostic("bootstrap_dispersion", name, bootstrap.dispersion)
    yield Diagnostic("bootstrap_mean", name, float(bootstrap.mean.sum()), float(bootstrap.ladder.payments.sum()))
    warning = (
        f"In {bootstrap.share_held:.1%} of the samples of {name}, a development factor was held from exploding. "
        "Treat its tail figures with care."
    )
    yield Diagnostic(
        "bootstrap_share_held",
        name,
        bootstrap.share_held,
        warning=warning if bootstrap.share_held > _WARNING_SHARE_HELD else "",
    )
