"""`measures.pad`."""

from typing import ClassVar, Literal

from alm_cli.measures.keys.measure import MeasureKeys, Subject
from alm_cli.measures.pad.measure import Pad
from alm_cli.measures.pad.presentation import PRESENTATION
from alm_cli.spec.document import At
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Level, OneOrMore


class PadSpec(MeasureKeys):
    key = "pad"
    example: ClassVar[Example] = {"levels": [0.9]}
    presentation = PRESENTATION
    is_default = True
    levels: OneOrMore[Level] = (0.75, 0.995)
    basis: Literal["asset_mix", "risk_free"] = "asset_mix"
    """Which central estimate the provision is added to."""
    methods: OneOrMore[Literal["total", "investment", "liability"]] | None = None
    """By default all three if the liabilities are random, and otherwise the total."""

    @property
    def is_simulated(self) -> bool:
        return True

    @property
    def needs_sector_models(self) -> bool:
        return True

    def build(self, at: At, subject: Subject) -> Pad:
        methods = self.methods or (("total", "investment", "liability") if subject.book.is_random else ("total",))
        return Pad(self.levels, self.basis, methods, subject.book.expected.end)
