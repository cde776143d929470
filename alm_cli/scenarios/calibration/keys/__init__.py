"""The `calibration` section: its keys, the reading of its histories, and the estimation of a model from them."""

from alm_cli.scenarios.calibration.keys.estimation import calibrate as calibrate
from alm_cli.scenarios.calibration.keys.estimation import over_cash as over_cash
from alm_cli.scenarios.calibration.keys.spec import CalibrationSpec as CalibrationSpec
