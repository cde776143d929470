"""`measures.central_estimate`."""

from alm_cli.measures.central_estimate.measure import CentralEstimate
from alm_cli.measures.central_estimate.presentation import PRESENTATION
from alm_cli.measures.keys.measure import MeasureKeys, Subject
from alm_cli.measures.measure import Measure
from alm_cli.spec.document import At


class CentralEstimateSpec(MeasureKeys):
    """Always produced; name it alone to skip the other measures."""

    key = "central_estimate"
    presentation = PRESENTATION
    is_always_taken = is_default = True

    def build(self, at: At, subject: Subject) -> Measure:
        return CentralEstimate(subject.curve.fitted, subject.curve.findings)
