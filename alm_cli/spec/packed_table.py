"""A table given from Python, as a spec holds it."""

from hashlib import sha256

UNNAMED_INDEX = "__unnamed_index_"
"""The start of the name of a column that was an index, or a level of one, and had no name."""
UNNAMED_VALUES = "__unnamed_values__"
"""The name of the column that holds the values of a Series with no name."""
PARQUET_SUFFIX = ".parquet"
_DIGEST_LENGTH = 20


class PackedTable:
    """A copy of a DataFrame, Series, dict of columns or Arrow table, held as the bytes of a Parquet file.

    The run reads these bytes and the result folder keeps them, so a rerun reads just what the first run read.
    This is not a dataclass, since pydantic would take one apart when it dumps a section.
    """

    def __init__(self, content: bytes, row_count: int) -> None:
        self.content = content
        self.row_count = row_count
        self.sha256 = sha256(content).hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PackedTable) and other.sha256 == self.sha256

    def __hash__(self) -> int:
        return hash(self.sha256)

    @property
    def file_name(self) -> str:
        """The name under which a result folder keeps the table. Only equal tables share a name."""
        return f"table-{self.sha256[:_DIGEST_LENGTH]}{PARQUET_SUFFIX}"

    def __repr__(self) -> str:
        return f"{self.row_count:,} given from Python ({self.file_name})"
