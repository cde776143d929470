"""A block given as a `triangle`."""

from datetime import date

from alm_cli.assembly.inputs import Inputs
from alm_cli.errors import InputError, Problems, located
from alm_cli.liabilities.claims.block import ClaimsBlock
from alm_cli.liabilities.claims.chain_ladder import ChainLadder
from alm_cli.loaders.table.source import Source
from alm_cli.loaders.triangles import read_triangles
from alm_cli.spec.document import At
from alm_cli.spec.liabilities import TriangleTable


def build_claims(
    spec: TriangleTable, at: At, day: date | None, simulated: bool, inputs: Inputs
) -> dict[str, ClaimsBlock]:
    def load(source: Source) -> dict[str, ClaimsBlock]:
        blocks = {}
        for name, triangle in read_triangles(source, spec, day).items():
            ladder = ChainLadder(triangle, spec.tail_factor, max(round(spec.tail_years / triangle.period), 1))
            blocks[name] = ClaimsBlock(ladder, spec.inflation, spec.scale_to_mean)
        return blocks

    lines, problems = inputs.read(spec, at, load, day), Problems()
    for name, line in lines.items():
        with problems.collect(), located(", ".join(filter(None, [spec.file or str(at), name]))):
            _ = line.expected
            if simulated and isinstance(line.bootstrap, InputError):
                raise InputError(
                    f"{line.bootstrap} Give this line as cash_flows with a coefficient_of_variation, or ask only "
                    "for the central_estimate."
                )
    problems.raise_any()
    return lines
