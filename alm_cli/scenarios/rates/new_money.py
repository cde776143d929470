"""Names that have moved to `named_paths` and `new_york`."""

from alm_cli.scenarios.rates.named_paths import NewMoney as NewMoney
from alm_cli.scenarios.rates.named_paths import shifted_forwards as shifted_forwards
from alm_cli.scenarios.rates.new_york import modified_down as modified_down
from alm_cli.scenarios.rates.new_york import new_york_7 as new_york_7
