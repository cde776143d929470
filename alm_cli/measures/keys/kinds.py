"""The one list of measures, in the order of their rows."""

from alm_cli.measures.adequacy.keys import AdequacySpec
from alm_cli.measures.appraisal.keys import AppraisalSpec
from alm_cli.measures.best_mix.keys import BestMixSpec
from alm_cli.measures.capital.keys import CapitalSpec
from alm_cli.measures.central_estimate.keys import CentralEstimateSpec
from alm_cli.measures.duration.keys import DurationSpec
from alm_cli.measures.keys.measure import MeasureKeys
from alm_cli.measures.matching.keys import MatchingSpec
from alm_cli.measures.mismatch.keys import MismatchSpec
from alm_cli.measures.pad.keys import PadSpec
from alm_cli.measures.reserve_risk.keys import ReserveRiskKeys
from alm_cli.measures.risk_adjustment.keys import RiskAdjustmentSpec
from alm_cli.measures.solvency.keys.solvency import SolvencySpec
from alm_cli.measures.stresses.keys import StressesSpec

MEASURES: list[type[MeasureKeys]] = [
    CentralEstimateSpec,
    ReserveRiskKeys,
    PadSpec,
    MismatchSpec,
    CapitalSpec,
    SolvencySpec,
    StressesSpec,
    RiskAdjustmentSpec,
    BestMixSpec,
    AdequacySpec,
    MatchingSpec,
    DurationSpec,
    AppraisalSpec,
]
