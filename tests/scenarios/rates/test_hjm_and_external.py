from tests.scenarios.rates.models import HJM as HJM
