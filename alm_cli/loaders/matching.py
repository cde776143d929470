"""Which of a table's columns holds a field, judged by the headings."""

from collections.abc import Sequence

from alm_cli.loaders.headings import NO_MATCH, Field
from alm_cli.loaders.source import Source
from alm_cli.loaders.text import same_text, words


def matching_columns(source: Source, headings: Sequence[str], field: Field) -> list[int]:
    """The columns with the best claim to be this field. The spec's `columns` overrules every synonym.

    A column that the spec maps to another field, or ignores, has no claim.
    """
    heading_by_field = source.options.columns
    if field.name in heading_by_field:
        return named_columns(headings, heading_by_field[field.name])

    reserved_headings = (*heading_by_field.values(), *source.options.ignored_headings)
    reserved = {index for heading in reserved_headings for index in named_columns(headings, heading)}
    closeness = {index: field.closeness(heading) for index, heading in enumerate(headings) if index not in reserved}
    best = max(closeness.values(), default=NO_MATCH)
    if best == NO_MATCH:
        return []
    return [index for index in closeness if closeness[index] == best]


def named_columns(headings: Sequence[str], name: str) -> list[int]:
    """The columns with this heading or, if there are none, with the same words in other punctuation."""
    exact = [index for index, heading in enumerate(headings) if same_text(heading, name)]
    if exact or not words(name):
        return exact
    return [index for index, heading in enumerate(headings) if words(heading) == words(name)]
