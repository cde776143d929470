"""What each kind of liability block has to say about itself."""

from collections.abc import Iterator
from statistics import NormalDist

from alm_cli.liabilities.life.block import LifeBlock
from alm_cli.measures.findings import Diagnostic, Finding
from alm_cli.simulation.projection import Projection

_LEVEL = 0.995
_WIDEST_ERROR = 0.05


def liability_findings(projection: Projection, simulated: bool) -> Iterator[Finding]:
    for name, block in projection.book.blocks.items():
        if isinstance(block, LifeBlock) and block.deaths == "normal" and simulated:
            yield _normal_deaths_error(name, block, projection)


def _normal_deaths_error(name: str, block: LifeBlock, projection: Projection) -> Diagnostic:
    """By Cornish and Fisher's expansion, the share of the margin for deaths that ignoring their skewness leaves out."""
    normal = NormalDist().inv_cdf(_LEVEL)
    error = block.skewness(projection.curve) * (normal**2 - 1) / 6 / normal
    warning = (
        f"With normal deaths, the margin for mortality in {name} at {_LEVEL:.1%} is about {abs(error):.0%} too "
        f"{'low' if error > 0 else 'high'}: the book is too small or too uneven for that approximation. Use  "
        "deaths: exact"
    )
    return Diagnostic("normal_deaths_error", name, error, level=_LEVEL, warning=warning * (abs(error) > _WIDEST_ERROR))
