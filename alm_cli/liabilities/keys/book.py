"""From the list of blocks to the book."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Annotated, Any, ClassVar

from pydantic import SerializerFunctionWrapHandler, WrapSerializer, WrapValidator, create_model

from alm_cli.errors import InputError, Problems, located
from alm_cli.liabilities.block import Block
from alm_cli.liabilities.book import Book
from alm_cli.liabilities.copula import in_effect, shared_correlations
from alm_cli.liabilities.keys.block import RESERVED_SEGMENTS, BlockKeys, BlockSetting
from alm_cli.scenarios.correlations import correlated_pairs, refuse_impossible
from alm_cli.scenarios.keys.risk import Correlations
from alm_cli.spec.document import At


class AnyBlock(BlockKeys):
    """An entry as written, which may have the keys of any kind, so that a misspelt key is matched among them all."""

    kinds: ClassVar[tuple[type[BlockKeys], ...]] = ()

    def of_its_kind(self) -> BlockKeys:
        self.exactly_one(*(kind.key for kind in self.kinds))
        (kind,) = (kind for kind in self.kinds if self.given(kind.key))
        for key in sorted(self.model_fields_set - kind.model_fields.keys()):
            if getattr(self, key) != type(self).model_fields[key].default:
                raise ValueError(f"{key} does not apply to a block of {kind.key}. Remove it.")
        return kind.model_validate({key: getattr(self, key) for key in self.given(*kind.model_fields)})


def block_entry(kinds: tuple[type[BlockKeys], ...]) -> Any:
    """The type of an item of `liabilities`. It is checked with every kind's keys, and comes out as its own kind."""
    fields: dict[str, Any] = {}
    for key, info in (
        item for kind in kinds for item in kind.model_fields.items() if item[0] not in BlockKeys.model_fields
    ):
        annotation: Any = info.rebuild_annotation()
        fields[key] = (annotation | None, None) if info.is_required() else (annotation, info.default)
    section = create_model("BlockSpec", __base__=AnyBlock, __doc__=BlockKeys.__doc__, **fields)
    section.kinds = kinds

    def to_its_kind(value: Any, validate: Callable[[Any], AnyBlock]) -> BlockKeys:
        return value if isinstance(value, BlockKeys) else validate(value).of_its_kind()

    def with_every_default(block: BlockKeys, dump: SerializerFunctionWrapHandler) -> Any:
        """As manifests have always recorded a block."""
        return dump(section.model_construct(**vars(block)))

    return Annotated[section, WrapValidator(to_its_kind), WrapSerializer(with_every_default)]


def build_book(specs: Sequence[BlockKeys], at: At, setting: BlockSetting) -> Book:
    """Where an entry's table holds several blocks, each keeps its own name unless another has it too."""
    problems, entries = Problems(), []
    names = tuple(spec.name or _default_name(spec, index) for index, spec in enumerate(specs))
    for index, (name, spec) in enumerate(zip(names, specs, strict=True)):
        with problems.collect():
            if name in names[:index]:
                raise InputError(f'{at / index}: another block is also called "{name}". Give each a name of its own.')
            entries.append((name, spec, spec.built(at / index, setting, names)))
    problems.raise_any()
    uses = Counter([*RESERVED_SEGMENTS, *names, *(part for *_, parts in entries for part in parts)])
    blocks, groups = dict[str, Block](), {}
    for name, spec, parts in entries:
        own_names = [(part if uses[part] == 1 else f"{name}/{part}") if part else name for part in parts]
        blocks |= zip(own_names, parts.values(), strict=True)
        if spec.name and "" not in parts:
            groups[name] = tuple(own_names)
    if len(blocks.keys() | groups.keys()) < sum(len(parts) for *_, parts in entries) + len(groups):
        raise InputError(f"{at}: a block's name is the same as one made from a table's heading. Rename the block.")
    return Book(blocks, groups)


def _default_name(spec: BlockKeys, index: int) -> str:
    stem = PurePath(getattr(getattr(spec, spec.key), "file", None) or "").stem
    return stem if stem and stem not in RESERVED_SEGMENTS else f"block_{index + 1}"


def with_correlations(book: Book, correlations: Correlations, at: At, warnings: list[str]) -> Book:
    if not correlations:
        return book
    names = [name for name, block in book.blocks.items() if block.is_random]
    shared = shared_correlations(book.systemic_errors)
    with located(at):
        stated = correlated_pairs(correlations, names, "the random blocks")
    with located(f"{at}, with the systemic error that calibrated lines share"):
        refuse_impossible(names, in_effect(stated, shared))
    for pair in (pair for pair, usual in shared.items() if 0 < stated.get(pair, 0.0) < usual):
        warnings.append(
            f"{at}: the {stated[pair]:g} between {' and '.join(sorted(pair))} stands in place of the "
            f"{shared[pair]:.2f} that they have through their systemic error, so it lowers the capital. "
            "Leave the pair out to keep that."
        )
    if ignored := [pair for pair, usual in shared.items() if usual and stated.get(pair) == 0]:
        warnings.append(
            f"{at}: a correlation of 0 counts as not given, so {' and '.join(sorted(ignored[0]))} keep the "
            f"{shared[ignored[0]]:.2f} that they have through their systemic error. To make calibrated lines "
            "independent, give each  uncertainty: {shared: 0}"
        )
    return replace(book, correlations=stated)
