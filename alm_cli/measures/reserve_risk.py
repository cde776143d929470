"""How uncertain each triangle's undiscounted reserve is, and how its awkward cells were treated."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, counted, listing
from alm_cli.liabilities.claims.block import ClaimsBlock
from alm_cli.measures.findings import Detail, Diagnostic, Figure, Finding, figure
from alm_cli.simulation.pilot import Tail
from alm_cli.simulation.projection import Block, Observations, Projection
from alm_cli.simulation.sample import Sample

_WARNING_SHARE_HELD = 0.01


@dataclass(frozen=True, eq=False)
class ReserveRisk:
    lines: dict[str, ClaimsBlock]

    @property
    def tails(self) -> list[Tail]:
        return []

    def paths_until(self, projection: Projection) -> float:
        return 0.0

    def observe(self, block: Block) -> Observations:
        return {name: block.per_path(block.outgo.totals[name]) for name in self.lines}

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        book = projection.book
        for segment, names in (
            {"total": tuple(book.blocks)} | dict(book.groups) | {name: (name,) for name in self.lines}
        ).items():
            if set(names) <= self.lines.keys():
                if len(names) == 1:
                    yield _mack(self.lines[names[0]], segment)
                reasons = [str(b) for name in names if isinstance(b := self.lines[name].bootstrap, InputError)]
                error = None if reasons else sample.moments(np.sum([seen[name] for name in names], axis=0))[1]
                yield figure("prediction_error", "bootstrap", error, segment=segment, note="".join(reasons[:1]))
        for name, line in self.lines.items():
            yield from _account(name, line)


def _mack(line: ClaimsBlock, segment: str) -> Figure:
    try:
        note = "Before future inflation." * bool(line.inflation)
        return figure("prediction_error", "mack", line.ladder.mack_error(), segment=segment, note=note)
    except InputError as error:
        return figure("prediction_error", "mack", None, segment=segment, note=str(error))


def _account(name: str, line: ClaimsBlock) -> Iterator[Finding]:
    ladder, triangle = line.ladder, line.ladder.triangle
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
    if blind := [
        triangle.developments[int(step)]
        for step in np.flatnonzero((ladder.bases == 0) & ladder.completed[:, : len(ladder.bases)].any(axis=0))
    ]:
        warning = (
            f"{name} has no claims from which to estimate development after {listing(blind, 4)}, so none is "
            "assumed. Consider a tail_factor."
        )
        yield Diagnostic("steps_without_data", name, len(blind), warning=warning)
    if unpaid := [
        triangle.origins[int(row)]
        for row in np.flatnonzero((triangle.latest == 0) & (np.cumsum(triangle.latest != 0) > 0))
    ]:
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
    if isinstance(bootstrap := line.bootstrap, InputError):
        yield Diagnostic("bootstrap_dispersion", name, None, warning=f"{name} has no bootstrap error. {bootstrap}")
        return
    yield Diagnostic("bootstrap_dispersion", name, bootstrap.dispersion)
    yield Diagnostic("bootstrap_mean", name, float(bootstrap.mean.sum()), float(ladder.payments.sum()))
    warning = (
        f"In {bootstrap.share_held:.1%} of the samples of {name}, a development factor was held from exploding. "
        "Treat its tail figures with care."
    )
    yield Diagnostic(
        "bootstrap_share_held",
        name,
        bootstrap.share_held,
        warning=warning * (bootstrap.share_held > _WARNING_SHARE_HELD),
    )
