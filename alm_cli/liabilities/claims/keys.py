"""A block given as a `triangle`."""

from collections.abc import Iterator
from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from alm_cli.errors import InputError, Problems, located
from alm_cli.liabilities.claims.block import ClaimsBlock
from alm_cli.liabilities.claims.chain_ladder import ChainLadder
from alm_cli.liabilities.claims.files.triangles import read_triangles
from alm_cli.liabilities.keys.block import BlockKeys, BlockSetting
from alm_cli.loaders.source import Source
from alm_cli.spec.document import At
from alm_cli.spec.fields import Idle, Number, decimal_within
from alm_cli.spec.tables import Table


class TriangleTable(Table):
    """Paid claims by origin and development."""

    amounts: Literal["cumulative", "incremental"]
    """Required, since a guess gives nonsense."""
    origin_period: Literal["year", "half_year", "quarter", "month"] | None = None
    """If the origins' labels do not show it."""
    blanks: Literal["zero"] | None = None
    """For incremental amounts: read a blank or absent cell, up to the last diagonal, as nothing paid."""
    tail_factor: Annotated[Number, Field(ge=0.5, le=10)] = 1.0
    tail_years: Annotated[Number, Field(gt=0, le=100)] = 1.0
    """The tail is paid evenly over this long after the last development."""
    inflation: Annotated[Number, decimal_within(-0.2, 0.5)] = 0.0
    """Annual, in future, on top of the past inflation that the chain ladder carries on."""
    scale_to_mean: bool = True
    """Bring the bootstrap's mean to the chain ladder's."""

    @model_validator(mode="after")
    def _blanks_are_increments(self) -> Self:
        if self.blanks and self.amounts == "cumulative":
            raise ValueError("blanks is for incremental amounts. A cumulative amount does not fall to zero. Remove it.")
        return self


class TriangleKeys(BlockKeys):
    key = "triangle"
    includes_inflation = True
    triangle: TriangleTable

    def blocks(self, at: At, setting: BlockSetting, names: tuple[str, ...]) -> dict[str, ClaimsBlock]:
        """A line with no bootstrap still has a reserve, so it is refused only if something is to be simulated."""
        lines = setting.inputs.read(self.triangle, at / self.key, _read_lines, self.triangle, setting.day)
        problems = Problems()
        for name, line in lines.items():
            with problems.collect(), located(", ".join(filter(None, [self.triangle.file or str(at / self.key), name]))):
                _ = line.expected
                if setting.is_simulated and line.why_not_simulated:
                    raise InputError(
                        f"{line.why_not_simulated} Give this line as cash_flows with a coefficient_of_variation, or "
                        "ask only for the central_estimate."
                    )
        problems.raise_any()
        return lines

    def idle_keys(self, at: At, is_simulated: bool) -> Iterator[Idle]:
        if self.triangle.tail_factor == 1:
            yield from self.triangle.idle(at / self.key, "without a tail_factor", "tail_years")


def _read_lines(source: Source, spec: TriangleTable, day: date | None) -> dict[str, ClaimsBlock]:
    lines = {}
    for name, triangle in read_triangles(source, spec, day).items():
        ladder = ChainLadder(triangle, spec.tail_factor, max(round(spec.tail_years / triangle.period), 1))
        lines[name] = ClaimsBlock(ladder, spec.inflation, spec.scale_to_mean)
    return lines
