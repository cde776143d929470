"""How durations are shown."""

from collections.abc import Iterator

from alm_cli.errors import counted
from alm_cli.presentation.exhibits import Exhibit, Line, Row
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.presentation import Presentation
from alm_cli.presentation.vocabulary import Unit

_MOST_BLOCKS = 12
_NUMBERS = (
    "convexity",
    "duration_moment",
    "effective_convexity",
    "effective_duration",
    "immunised",
    "key_rate_duration",
    "modified_duration",
    "required_convexity",
    "required_duration",
    "scenario_duration",
    "time_of_immunity",
)


def _exhibits(figures: Figures) -> Iterator[Exhibit]:
    """A line for each of the first blocks, and always for the liabilities' total, the assets and the surplus."""
    durations = [row for row in figures.find("effective_duration") if row["segment"] not in figures.outline.groups]
    block_names = {row["segment"] for row in figures.find("central_estimate")} - {"total"}
    blocks = [row for row in durations if row["segment"] in block_names]
    sums = [row for row in durations if row["segment"] not in block_names]
    lines = [_line(figures, duration) for duration in [*blocks[:_MOST_BLOCKS], *sums]]

    meaning = "If all rates rise by 1%, the value falls by about a hundredth of its money duration."
    if len(blocks) > _MOST_BLOCKS:
        meaning += f" The summary table has {counted(len(blocks) - _MOST_BLOCKS, 'more block')}."
    headings = ["", "effective duration, years", "convexity", "money duration"]
    yield Exhibit("Sensitivity to interest rates", headings, lines, meaning, rank=70)


def _line(figures: Figures, duration: Row) -> Line:
    segment = duration["segment"]
    convexity = figures.one("effective_convexity", segment=segment)
    money_duration = figures.one("money_duration", segment=segment)
    label = "all liabilities" if segment == "total" else figures.outline.block_name(segment)
    return Line([label, *map(figures.written, (duration, convexity, money_duration))], [duration])


PRESENTATION = Presentation(_exhibits, units=dict.fromkeys(_NUMBERS, Unit.NUMBER) | {"total_return": Unit.SHARE})
