"""An entry of `liabilities`, which is checked against the keys of every kind and comes out as its own kind."""

from collections.abc import Callable
from typing import Annotated, Any, ClassVar

from pydantic import SerializerFunctionWrapHandler, WrapSerializer, WrapValidator, create_model

from alm_cli.liabilities.keys.block import BlockKeys


class AnyBlock(BlockKeys):
    """An entry as written, which may have the keys of any kind, so that a misspelt key is matched among them all."""

    kinds: ClassVar[tuple[type[BlockKeys], ...]] = ()

    def as_its_kind(self) -> BlockKeys:
        """The entry as the one kind whose key it has. A key of another kind is refused, unless it has its default."""
        self.require_exactly_one(*(kind.key for kind in self.kinds))
        (kind,) = (kind for kind in self.kinds if self.keys_set(kind.key))

        keys_of_other_kinds = self.model_fields_set - kind.model_fields.keys()
        for key in sorted(keys_of_other_kinds):
            if getattr(self, key) != type(self).model_fields[key].default:
                raise ValueError(f"{key} does not apply to a block of {kind.key}. Remove it.")
        return kind.model_validate({key: getattr(self, key) for key in self.keys_set(*kind.model_fields)})


def block_entry(kinds: tuple[type[BlockKeys], ...]) -> Any:
    """The type of an item of `liabilities`, which may be of any of these kinds."""
    section = create_model("BlockSpec", __base__=AnyBlock, __doc__=BlockKeys.__doc__, **_optional_fields_of(kinds))
    section.kinds = kinds

    def validate_as_its_kind(value: Any, validate: Callable[[Any], AnyBlock]) -> BlockKeys:
        return value if isinstance(value, BlockKeys) else validate(value).as_its_kind()

    def dump_with_every_default(block: BlockKeys, dump: SerializerFunctionWrapHandler) -> Any:
        """The block with the defaults of every kind's keys, as manifests have always recorded it."""
        return dump(section.model_construct(**vars(block)))

    return Annotated[section, WrapValidator(validate_as_its_kind), WrapSerializer(dump_with_every_default)]


def _optional_fields_of(kinds: tuple[type[BlockKeys], ...]) -> dict[str, Any]:
    """The type and default of each key that some kind adds to the common ones. A required key is made optional."""
    fields: dict[str, Any] = {}
    for kind in kinds:
        for key, field in kind.model_fields.items():
            if key in BlockKeys.model_fields:
                continue
            annotation: Any = field.rebuild_annotation()
            fields[key] = (annotation | None, None) if field.is_required() else (annotation, field.default)
    return fields
