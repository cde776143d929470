"""A triangle's reserves and factors, and how its awkward cells were treated."""

from collections.abc import Iterator, Sequence

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, counted, listing
from alm_cli.findings import Detail, Diagnostic, Finding
from alm_cli.liabilities.claims.bootstrap import Bootstrap
from alm_cli.liabilities.claims.chain_ladder import ChainLadder

_WARNING_SHARE_HELD = 0.01


def ladder_findings(name: str, ladder: ChainLadder) -> Iterator[Finding]:
    """The tables `reserves` and `development`, and a warning wherever the chain ladder had nothing to go on."""
    triangle = ladder.triangle
    reserves = np.where(ladder.wait >= 0, np.diff(ladder.completed), 0).sum(axis=1)
    origins: dict[str, Vector | Sequence[str]] = {
        "origin": triangle.origins,
        "paid": triangle.latest,
        "reserve": reserves,
        "ultimate": ladder.completed[:, -1],
    }
    yield Detail("reserves", {"segment": [name] * len(reserves), **origins})
    yield Detail(
        "development",
        {"segment": [name] * len(ladder.factors), "development": triangle.developments[:-1], "factor": ladder.factors},
    )
    increments = np.diff(triangle.cumulative, prepend=0.0)
    yield Diagnostic("negative_increments", name, float((increments < 0).sum()))
    yield Diagnostic("empty_columns", name, float((~np.nan_to_num(increments).any(axis=0)).sum()))
    has_no_data = (ladder.bases == 0) & ladder.completed[:, : len(ladder.bases)].any(axis=0)
    if blind := [triangle.developments[int(step)] for step in np.flatnonzero(has_no_data)]:
        warning = (
            f"{name} has no claims from which to estimate development after {listing(blind, 4)}, so none is "
            "assumed. Consider a tail_factor."
        )
        yield Diagnostic("steps_without_data", name, len(blind), warning=warning)
    follows_business = np.cumsum(triangle.latest != 0) > 0
    if unpaid := [triangle.origins[int(row)] for row in np.flatnonzero((triangle.latest == 0) & follows_business)]:
        warning = (
            f"{name} has {counted(len(unpaid), 'origin')} with nothing paid, for which the chain ladder reserves "
            f"nothing: {listing(unpaid, 4)}."
        )
        yield Diagnostic("origins_without_claims", name, len(unpaid), warning=warning)
    if (reserve := float(ladder.payments.sum())) < 0:
        yield Diagnostic(
            "negative_reserve",
            name,
            reserve,
            warning=f"The chain ladder gives {name} a negative reserve. Check its recoveries.",
        )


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
