"""A block given as a `triangle`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Annotated, Literal, Self, TypeVar

from pydantic import model_validator

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, Problems, listing, located
from alm_cli.liabilities.claims.block import ClaimsBlock
from alm_cli.liabilities.claims.calibrated import BLEND, FOR_ONE_METHOD, FOR_THE_BLEND
from alm_cli.liabilities.claims.chain_ladder import ChainLadder, Triangle
from alm_cli.liabilities.claims.files.premiums import read_premiums
from alm_cli.liabilities.claims.files.triangles import read_triangles
from alm_cli.liabilities.claims.keys.examples import triangle_examples
from alm_cli.liabilities.claims.keys.tables import ClaimsTable, Reserving, TriangleTable, UncertaintySpec
from alm_cli.liabilities.claims.methods import Reserve
from alm_cli.liabilities.keys.block import BlockKeys, BlockSetting
from alm_cli.loaders.headings import comparable, folded
from alm_cli.loaders.inputs import Inputs
from alm_cli.loaders.source import Source
from alm_cli.spec.document import At
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Idle, or_word
from alm_cli.spec.tables import Table

SAME_FILE = "same_file"
_Table = TypeVar("_Table", bound=Table)
_OF_ANY_COLUMN = {"origin", "development", "line"}


class TriangleKeys(BlockKeys):
    key = "triangle"
    includes_inflation = True
    triangle: TriangleTable
    reported: Annotated[Literal["same_file"] | ClaimsTable, or_word(SAME_FILE)] | None = None
    """Paid claims plus case reserves."""
    premiums: Annotated[Literal["same_file"] | Table, or_word(SAME_FILE)] | None = None
    """Earned, by origin."""
    reserving: Reserving | None = None
    """By default, the chain ladder on paid claims."""
    uncertainty: UncertaintySpec | None = None
    """By default, the bootstrap."""

    @model_validator(mode="after")
    def _has_what_its_method_needs(self) -> Self:
        how = self.reserving or Reserving()
        if how.basis == "reported" and not self.reported:
            raise ValueError("its basis needs the reported claims. Add  reported: {file: ..., amounts: cumulative}")
        if how.method not in ("chain_ladder", "blend") and not self.premiums:
            raise ValueError(f"{how.method} needs the premiums by origin. Add  premiums: FILE")
        own = self.reported if how.basis == "reported" else self.triangle
        if how.tail and isinstance(own, ClaimsTable) and own.tail_factor != 1:
            raise ValueError("it has both a fitted tail and a tail_factor. Remove one of them.")
        return self

    @classmethod
    def examples(cls, size: float) -> Examples:
        return triangle_examples(size)

    def blocks(self, at: At, setting: BlockSetting, names: tuple[str, ...]) -> dict[str, ClaimsBlock]:
        """A line with no model of its uncertainty still has a reserve, so it is refused only if it is simulated."""
        lines, problems = setting.inputs.shared(_lines, self, at, setting.day, setting.inputs), Problems()
        for name, line in lines.items():
            with problems.collect(), located(", ".join(filter(None, [self.triangle.file or str(at / self.key), name]))):
                _ = line.expected
                if setting.is_simulated and line.why_not_simulated:
                    other = "" if line.constants else "Try  uncertainty: calibrated  or give"
                    raise InputError(
                        f"{line.why_not_simulated} {other or 'Give'} this line as cash_flows with a "
                        "coefficient_of_variation, or ask only for the central_estimate."
                    )
        problems.raise_any()
        return lines

    def idle_keys(self, at: At, is_simulated: bool) -> Iterator[Idle]:
        how, model = self.reserving or Reserving(), self.uncertainty
        if self.triangle.tail_factor == 1:
            yield from self.triangle.idle(at / self.key, "without a tail_factor", "tail_years")
        if (model and model.type != "bootstrap") or self.reserving:
            yield from self.triangle.idle(at / self.key, "but on the plain chain ladder's bootstrap", "scale_to_mean")
        if how.method in ("chain_ladder", "cape_cod", "blend"):
            yield from how.idle(at / "reserving", f"under {how.method}", "expected_loss_ratio")
        if how.method == "chain_ladder":
            yield from self.idle(at, "under the chain ladder. Choose a reserving.method", "premiums")
        if how.method != "blend":
            yield from how.idle(at / "reserving", "without  method: blend", "weights")
            yield from (
                model.idle(at / "uncertainty", "without  method: blend", "disagreement_multiple") if model else ()
            )
        if how.method != "blend" and how.basis == "paid":
            yield from self.idle(at, "on the reserve without  reserving: {basis: reported}  or the blend", "reported")

    def table(self, key: str, kind: type[_Table], at: At) -> tuple[_Table, At]:
        """A further table and its place. In the triangle's file, it takes the options that suit any column."""
        if (own := getattr(self, key)) != SAME_FILE:
            return own, at / key
        given = {name: getattr(self.triangle, name) for name in self.triangle.given(*kind.model_fields)}
        fields = _OF_ANY_COLUMN - ({"development"} if key == "premiums" else set())
        for option in {"columns", "values", "defaults"} & given.keys():
            given[option] = {name: value for name, value in given[option].items() if name in fields}
        if unit := self.triangle.units.get("amount"):
            given["units"] = {"premium" if key == "premiums" else "amount": unit}
        given.pop("tail_factor", None)
        return kind.model_validate(given), at / self.key


def _lines(keys: TriangleKeys, at: At, day: date | None, inputs: Inputs) -> dict[str, ClaimsBlock]:
    paid = inputs.read(keys.triangle, at / keys.key, read_triangles, keys.triangle, day)
    reported: Mapping[str, Triangle] = {}
    premiums: Mapping[str, Vector] = {}
    if keys.reported:
        table, place = keys.table("reported", ClaimsTable, at)
        reported = inputs.read(table, place, _read_reported, table, day, paid, keys.triangle.origins)
    if keys.premiums:
        premiums = inputs.read(*keys.table("premiums", Table, at), read_premiums, paid)
    how, model = keys.reserving or Reserving(), keys.uncertainty
    if len(paid) > 1 and (chosen := how.given("exclude", "factors")):
        raise InputError(f"{at / 'reserving' / chosen[0]}: the table has several lines. Give each a block, with where.")
    if how.method == "blend" and not how.weights and not (keys.reported and keys.premiums):
        inputs.warnings.append(
            f"{at / 'reserving'}: the blend is made for reported claims and premiums together, and falls back on the "
            "members that have their data. Give both, or your own weights."
        )
    lines = {}
    for name, triangle in paid.items():
        with located(at / "reserving"):
            estimate = _estimate(keys, triangle, reported.get(name), premiums.get(name))
        is_whole_blend = how.method == "blend" and keys.premiums and estimate.has_reported_pattern and not how.weights
        constants = None
        if model and model.type == "calibrated":
            constants = replace(FOR_THE_BLEND if is_whole_blend else FOR_ONE_METHOD, **model.constants)
        terms = keys.triangle.inflation, keys.triangle.scale_to_mean, model.type if model else None
        lines[name] = ClaimsBlock(estimate, *terms, constants)
    return lines


def _read_reported(
    source: Source, table: ClaimsTable, day: date | None, paid: Mapping[str, Triangle], paid_origins: str | None
) -> dict[str, Triangle]:
    """By the paid claims' lines, whose origins and last diagonal they must have."""
    triangles = read_triangles(source, table, day, is_reported=True, paid_origins=paid_origins)
    found = {folded(name): triangle for name, triangle in triangles.items()}
    if found.keys() != set(map(folded, paid)):
        ours, theirs = (listing(filter(None, lines), 6) or "one" for lines in (found, paid))
        raise InputError(f"{source.label}: its lines are {ours}, but the paid claims' are {theirs}. Choose with where.")
    for name, triangle in paid.items():
        ours, theirs = map(_extent, (found[folded(name)], triangle))
        if ours != theirs:
            raise InputError(f"{source.label}: it has {ours}, but the paid claims have {theirs}. Give both the same.")
    return {name: found[folded(name)] for name in paid}


def _extent(triangle: Triangle) -> str:
    return (
        f"origins {triangle.origins[0]} to {triangle.origins[-1]}, {len(triangle.developments)} developments of "
        f"{12 * triangle.period:g} months, and the last origin at its development {triangle.diagonal[-1] + 1}"
    )


def _estimate(keys: TriangleKeys, paid: Triangle, reported: Triangle | None, premiums: Vector | None) -> Reserve:
    """Chosen ratios and factors apply to the basis's triangle. A fitted tail also serves a paid one with none."""
    how, table = keys.reserving or Reserving(), keys.triangle
    is_on_reported, periods = how.basis == "reported", max(round(table.tail_years / paid.period), 1)
    own = reported if reported and is_on_reported else paid
    excluded = tuple(
        (_place(r.origin, own.origins), _place(r.development, own.developments[:-1])) for r in how.exclude or ()
    )
    for origin, step in (place for place in excluded if not own.has_ratio[place]):
        raise InputError(f"there is no ratio from {own.cell(origin, step)} to exclude. Correct it.")
    selected = tuple((_place(start, own.developments[:-1]), factor) for start, factor in (how.factors or {}).items())

    def chosen(ladder: ChainLadder) -> ChainLadder:
        ladder = replace(ladder, recent=how.recent, excluded=excluded, selected=selected, tail_curve=how.tail)
        for step in (s for _, s in excluded if not ladder.counted[:, s].any() and s not in dict(selected)):
            raise InputError(
                f"every ratio from development {own.developments[step]} is excluded. Give it under factors."
            )
        return ladder

    paid_ladder, other = ChainLadder(paid, table.tail_factor, periods), None
    if reported:
        other = ChainLadder(reported, keys.reported.tail_factor if isinstance(keys.reported, ClaimsTable) else 1.0)
    if other and is_on_reported:
        other, paid_ladder = (
            chosen(other),
            replace(paid_ladder, tail_curve=how.tail if table.tail_factor == 1 else None),
        )
    else:
        paid_ladder = chosen(paid_ladder)
    return Reserve(
        paid_ladder, other, premiums, how.method, is_on_reported, how.expected_loss_ratio or 0.0, how.weights or BLEND
    )


def _place(label: str, labels: Sequence[str]) -> int:
    """A development in months may be given as the number alone."""
    for number, own in enumerate(labels):
        if comparable(label) in (comparable(own), own.removesuffix(" months")):
            return number
    raise InputError(f'the triangle has no ratio at "{label}". Choose from: {listing(labels, 12)}.')
