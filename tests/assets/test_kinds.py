from tests.assets.support import cures as cures
