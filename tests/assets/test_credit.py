from tests.assets.support import BONDS as BONDS
from tests.assets.support import MOVING as MOVING
from tests.assets.support import RATINGS as RATINGS
