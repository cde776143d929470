from alm_cli.loaders.table_search import Recogniser as Recogniser
from alm_cli.loaders.table_search import find_table as find_table
from alm_cli.loaders.table_search import having as having
from alm_cli.loaders.table_search import open_table as open_table
