"""All that one kind of measure says about how its figures are shown."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from alm_cli.presentation.charts import Chart
from alm_cli.presentation.exhibits import Exhibit
from alm_cli.presentation.figures import Figures, Remark
from alm_cli.presentation.vocabulary import Headline, Unit


@dataclass(frozen=True)
class Presentation:
    """A measure's exhibits, headlines, words, units and charts."""

    exhibits: Callable[[Figures], Iterable[Exhibit]]
    """Gives the exhibits of one run. It is called whether or not the run took this measure."""
    headlines: Sequence[Headline] = ()
    methods: Mapping[str, str] = field(default_factory=dict)
    """Each method in words, where its name will not do."""
    units: Mapping[str, Unit] = field(default_factory=dict)
    """The unit of each of its measures that is not an amount of money."""
    remarks: Mapping[str, Remark] = field(default_factory=dict)
    charts: Sequence[Chart] = ()
