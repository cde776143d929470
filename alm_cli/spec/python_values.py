"""A spec's tree from Python's own values."""

import datetime
import os
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

from alm_cli.errors import InputError
from alm_cli.spec.nodes import DEEPEST_NESTING, Node, Origin


def tree_from_python(value: Any, origin: Origin, depth: int = 0) -> Node:
    """The tree that YAML with the same content would give.

    An array becomes a list. A DataFrame that was not packed as a table becomes a list of mappings, one for each row.
    """
    if depth > DEEPEST_NESTING:
        raise InputError(f"{origin.label}: the spec is nested more than {DEEPEST_NESTING} deep. Flatten it.")

    if hasattr(value, "to_dict") and hasattr(value, "columns"):
        value = value.to_dict("records")
    elif hasattr(value, "tolist"):
        value = value.tolist()

    if isinstance(value, Mapping):
        value = {str(key): tree_from_python(item, origin, depth + 1) for key, item in value.items()}
    elif isinstance(value, list | tuple):
        value = [tree_from_python(item, origin, depth + 1) for item in value]
    elif isinstance(value, datetime.date):
        value = value.isoformat().removesuffix("T00:00:00")
    elif isinstance(value, os.PathLike):
        value = os.fspath(value)
    elif isinstance(value, Real) and not isinstance(value, bool):
        value = int(value) if isinstance(value, Integral) else float(value)
    return Node(value, origin)
