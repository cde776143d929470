"""Finding the tables in a spec that is given from Python.

A dict of lists is a table only where the spec expects one, so the spec is walked beside its models.
"""

from collections.abc import Iterator, Mapping
from types import UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from alm_cli.errors import located
from alm_cli.spec.nodes import KeyPath, Node, Origin
from alm_cli.spec.section import Section
from alm_cli.spec.tables import TableOptions

_SINGLE_VALUES = (str, int, float, type(None))


def with_packed_tables(spec: Mapping[Any, Any], model: type[Section], origin: Origin) -> dict[Any, Any]:
    """A copy of the spec, in which each DataFrame, Series, dict of columns or Arrow table is a `PackedTable`.

    `model` describes the spec, and each overlay under its `runs`.
    """
    top = KeyPath(Node(None, origin))
    packed: dict[Any, Any] = _packed(spec, [model], top)
    if isinstance(spec.get("runs"), Mapping):
        overlays = spec["runs"].items()
        packed["runs"] = {name: _packed(overlay, [model], top / "runs" / str(name)) for name, overlay in overlays}
    return packed


def _packed(value: Any, types: list[Any], at: KeyPath) -> Any:
    """The value with the tables in it packed. `types` are those that the spec accepts at this key."""
    if not types or isinstance(value, _SINGLE_VALUES):
        return value

    table_models = [kind for kind in types if isinstance(kind, type) and issubclass(kind, TableOptions)]
    accepts_list = any(get_origin(kind) is list for kind in types)
    if table_models and _is_table(value, table_models, accepts_list):
        return _pack(value, at)

    if isinstance(value, Mapping):
        packed = {key: _packed(item, _types_under(types, key), at / str(key)) for key, item in value.items()}
        rows = value.get("rows")
        if table_models and (isinstance(rows, Mapping) or _is_frame(rows) or _is_series(rows)):
            packed["rows"] = _pack(rows, at / "rows")
        return packed

    item_types = _types_of_items(types)
    if item_types and isinstance(value, list | tuple):
        return [_packed(item, item_types, at / position) for position, item in enumerate(value)]
    return value


def _pack(table: Any, at: KeyPath) -> Any:
    from alm_cli.spec.python_columns import pack_table

    with located(at):
        return pack_table(table)


def _is_table(value: Any, table_models: list[type[TableOptions]], accepts_list: bool) -> bool:
    """Where a list of figures will also do, as for lapses, a Series is that list if its index only counts."""
    if isinstance(value, Mapping):
        options = {key for model in table_models for key in model.model_fields}
        return _is_dict_of_columns(value, options)
    if _is_series(value):
        return not accepts_list or not _only_counts(value.index)
    return _is_frame(value)


def _only_counts(index: Any) -> bool:
    """Whether an index has no name, and runs from 0 or 1 in steps of one."""
    is_unnamed = all(name is None for name in index.names)
    return is_unnamed and list(index) in (list(range(len(index))), list(range(1, len(index) + 1)))


def _is_series(value: Any) -> bool:
    return hasattr(value, "to_frame") and hasattr(value, "iloc") and not hasattr(type(value), "columns")


def _is_frame(value: Any) -> bool:
    """Whether a value is a DataFrame or an Arrow table, told without importing their libraries."""
    is_pandas = hasattr(value, "iloc") and hasattr(type(value), "columns")
    is_arrow = hasattr(value, "__arrow_c_stream__") and hasattr(type(value), "columns")
    return is_pandas or is_arrow


def _is_dict_of_columns(mapping: Mapping[Any, Any], options: set[str]) -> bool:
    """Whether a mapping holds columns, and not reading options.

    It does if it names no `file` or `rows`, and has a list or array under a key that is no option. Beside an option
    it needs two lists, so that one misspelt option is still reported as such.
    """
    if mapping.keys() <= options or "rows" in mapping:
        return False
    from alm_cli.spec.python_columns import is_column

    headings = {key for key, values in mapping.items() if is_column(values)}
    if "file" in mapping.keys() - headings or headings <= options:
        return False
    return len(headings) > 1 or options.isdisjoint(mapping)


def _types_under(types: list[Any], key: Any) -> list[Any]:
    """The types that the spec accepts under one key of a mapping."""
    annotations = []
    for kind in types:
        if get_origin(kind) is dict:
            annotations.append(get_args(kind)[1])
        elif isinstance(kind, type) and issubclass(kind, Section):
            fields = {field.alias or name: field for name, field in kind.model_fields.items()}
            if key in fields:
                annotations.append(fields[key].annotation)
            elif "tables" in fields:  # A short form names each of its tables directly, such as male and female.
                annotations += _types_under(list(_alternatives(fields["tables"].annotation)), key)
    return [kind for annotation in annotations for kind in _alternatives(annotation)]


def _types_of_items(types: list[Any]) -> list[Any]:
    """The types that the spec accepts as the items of a list of sections."""
    annotations = [get_args(kind)[0] for kind in types if get_origin(kind) in (list, tuple)]
    alternatives = [kind for annotation in annotations for kind in _alternatives(annotation)]
    return [kind for kind in alternatives if isinstance(kind, type) and issubclass(kind, Section)]


def _alternatives(annotation: Any) -> Iterator[Any]:
    """Each type in a union, without its validators."""
    if get_origin(annotation) is Annotated:
        yield from _alternatives(get_args(annotation)[0])
    elif get_origin(annotation) in (Union, UnionType):
        for member in get_args(annotation):
            yield from _alternatives(member)
    else:
        yield annotation
