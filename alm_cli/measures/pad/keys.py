"""The keys of `measures.pad`."""

from typing import ClassVar, Literal

from alm_cli.measures.keys.measure import MeasureKeys, ValuationInputs
from alm_cli.measures.pad.measure import Pad
from alm_cli.measures.pad.presentation import PRESENTATION
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Level, OneOrMore
from alm_cli.spec.nodes import KeyPath


class PadSpec(MeasureKeys):
    """The provision for adverse deviation: what the assets need above the central estimate to meet every payment."""

    key = "pad"
    example: ClassVar[Example] = {"levels": [0.9]}
    presentation = PRESENTATION
    is_default = True

    levels: OneOrMore[Level] = (0.75, 0.995)
    """The probabilities with which the assets must meet every payment."""
    basis: Literal["asset_mix", "risk_free"] = "asset_mix"
    """Which central estimate the provision is added to: that at the assets' expected returns, or that on the curve."""
    methods: OneOrMore[Literal["total", "investment", "liability"]] | None = None
    """Which risks the provision is for: all of them (`total`), `investment` risk alone, or `liability` risk alone.

    Left out, all three are given if the liabilities are random, and otherwise the total.
    """

    @property
    def is_simulated(self) -> bool:
        return True

    @property
    def needs_sector_models(self) -> bool:
        return True

    def build(self, at: KeyPath, valuation_inputs: ValuationInputs) -> Pad:
        book = valuation_inputs.book
        default_methods = ("total", "investment", "liability") if book.has_process_risk else ("total",)
        return Pad(self.levels, self.basis, methods=self.methods or default_methods, horizon=book.expected.end)
