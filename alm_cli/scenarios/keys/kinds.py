"""The one list of risks."""

from alm_cli.scenarios.credit.keys import CreditKeys
from alm_cli.scenarios.currencies.keys import CurrenciesKeys
from alm_cli.scenarios.inflation.keys import InflationKeys
from alm_cli.scenarios.keys.risk import RiskKeys
from alm_cli.scenarios.longevity.keys import LongevityKeys
from alm_cli.scenarios.rates.keys import RatesKeys
from alm_cli.scenarios.sectors.keys import SectorsKeys

RISKS: list[type[RiskKeys]] = [RatesKeys, SectorsKeys, CreditKeys, InflationKeys, CurrenciesKeys, LongevityKeys]
