"""The keys of a block that is given as a `triangle`, and the lines of business that they build."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from typing import Annotated, Literal, Self, TypeVar

from pydantic import Field, model_validator

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, Problems, located
from alm_cli.liabilities.claims.block import ClaimsBlock
from alm_cli.liabilities.claims.calibrated import BLEND_WEIGHTS, FOR_ONE_METHOD, FOR_THE_BLEND, CalibratedConstants
from alm_cli.liabilities.claims.chain_ladder import ChainLadder
from alm_cli.liabilities.claims.files.claims_table import ClaimsTable
from alm_cli.liabilities.claims.files.premiums import read_premiums
from alm_cli.liabilities.claims.files.reported import read_reported_triangles
from alm_cli.liabilities.claims.files.triangles import read_triangles
from alm_cli.liabilities.claims.keys.examples import triangle_examples
from alm_cli.liabilities.claims.keys.reserving import Reserving
from alm_cli.liabilities.claims.keys.uncertainty import UncertaintySpec
from alm_cli.liabilities.claims.methods import Reserve
from alm_cli.liabilities.claims.triangle import Triangle
from alm_cli.liabilities.keys.block import BlockInputs, BlockKeys
from alm_cli.loaders.inputs import InputReader
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Number, decimal_within, or_word
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey
from alm_cli.spec.tables import TableOptions

_SAME_FILE = "same_file"
_Table = TypeVar("_Table", bound=TableOptions)


class TriangleTable(ClaimsTable):
    """A table of paid claims by origin and development, or a listing of their payments."""

    tail_years: Annotated[Number, Field(gt=0, le=100)] = 1.0
    """The years after the last development over which the claims of the `tail_factor` are paid evenly."""
    inflation: Annotated[Number, decimal_within(-0.2, 0.5)] = 0.0
    """The annual rate of future claims inflation, on top of the past inflation that the chain ladder carries on."""
    scale_to_mean: bool = True
    """Whether the bootstrap's mean is brought to the chain ladder's reserve. It has no effect if the block has
    `reserving`, or another model of `uncertainty`."""


class TriangleKeys(BlockKeys):
    """A block whose claims are reserved from a triangle. Each line of business in its table is a block of its own."""

    key = "triangle"
    includes_inflation = True
    triangle: TriangleTable
    """A table of paid claims by origin and development, or a listing of their payments."""
    reported: Annotated[Literal["same_file"] | ClaimsTable, or_word(_SAME_FILE)] | None = None
    """A table of reported claims, which are paid claims plus case reserves; or `same_file`, to take them from the
    triangle's table. The reported basis and the blend use them."""
    premiums: Annotated[Literal["same_file"] | TableOptions, or_word(_SAME_FILE)] | None = None
    """A table of earned premiums by origin; or `same_file`, to take them from the triangle's table. Every method but
    the chain ladder uses them."""
    reserving: Reserving | None = None
    """The reserving method and its options. If it is left out, the method is the chain ladder on paid claims."""
    uncertainty: UncertaintySpec | None = None
    """The model of reserve risk: `bootstrap`, `mack` or `calibrated`. If it is left out, it is the bootstrap."""

    @property
    def _reserving(self) -> Reserving:
        return self.reserving or Reserving()

    @model_validator(mode="after")
    def _has_what_its_method_needs(self) -> Self:
        """Refuses a method whose data is not given, and two tails on one triangle."""
        reserving = self._reserving
        if reserving.basis == "reported" and not self.reported:
            raise ValueError("its basis needs the reported claims. Add  reported: {file: ..., amounts: cumulative}")
        if reserving.method not in ("chain_ladder", "blend") and not self.premiums:
            raise ValueError(f"{reserving.method} needs the premiums by origin. Add  premiums: FILE")
        basis_table = self.reported if reserving.basis == "reported" else self.triangle
        if reserving.tail and isinstance(basis_table, ClaimsTable) and basis_table.tail_factor != 1:
            raise ValueError("it has both a fitted tail and a tail_factor. Remove one of them.")
        return self

    @classmethod
    def examples(cls, size: float) -> Examples:
        return triangle_examples(size)

    def sources(self, at: KeyPath, setting: BlockInputs, names: tuple[str, ...]) -> dict[str, ClaimsBlock]:
        """The claims of each line. One with no model of its reserve risk is refused only if it is simulated."""
        lines = setting.inputs.build_once(TriangleKeys._build_lines, self, at, setting.valuation_date, setting.inputs)
        table_name = self.triangle.file or str(at / self.key)
        problems = Problems()
        for name, line in lines.items():
            with problems.collect(), located(f"{table_name}, {name}" if name else table_name):
                _ = line.expected  # This raises any error in working out the reserve.
                if setting.is_simulated and line.why_not_simulated:
                    advice = "Give" if line.constants else "Try  uncertainty: calibrated  or give"
                    raise InputError(
                        f"{line.why_not_simulated} {advice} this line as cash_flows with a "
                        "coefficient_of_variation, or ask only for the central_estimate."
                    )
        problems.raise_any()
        return lines

    def idle_keys(self, at: KeyPath, is_simulated: bool) -> Iterator[IdleKey]:
        """The keys that are given, and that the chosen method and model leave with no effect."""
        reserving = self._reserving
        if self.triangle.tail_factor == 1:
            yield from self.triangle.idle_keys_among(at / self.key, "without a tail_factor", "tail_years")
        if (self.uncertainty and self.uncertainty.type != "bootstrap") or self.reserving:
            yield from self.triangle.idle_keys_among(
                at / self.key, "but on the plain chain ladder's bootstrap", "scale_to_mean"
            )
        if reserving.method in ("chain_ladder", "cape_cod", "blend"):
            yield from reserving.idle_keys_among(at / "reserving", f"under {reserving.method}", "expected_loss_ratio")
        if reserving.method == "chain_ladder":
            yield from self.idle_keys_among(at, "under the chain ladder. Choose a reserving.method", "premiums")
        if reserving.method == "blend":
            return

        yield from reserving.idle_keys_among(at / "reserving", "without  method: blend", "weights")
        if self.uncertainty:
            yield from self.uncertainty.idle_keys_among(
                at / "uncertainty", "without  method: blend", "disagreement_multiple"
            )
        if reserving.basis == "paid":
            yield from self.idle_keys_among(
                at, "on the reserve without  reserving: {basis: reported}  or the blend", "reported"
            )

    def _build_lines(self, at: KeyPath, valuation_date: date | None, inputs: InputReader) -> dict[str, ClaimsBlock]:
        """Reads the tables, and builds the claims of each line, or of the only one under ""."""
        paid = inputs.read(self.triangle, at / self.key, read_triangles, self.triangle, valuation_date)
        reported: Mapping[str, Triangle] = {}
        if self.reported:
            table, place = self._further_table("reported", ClaimsTable, at)
            paid_origins = self.triangle.origins
            reported = inputs.read(table, place, read_reported_triangles, table, valuation_date, paid, paid_origins)
        premiums: Mapping[str, Vector] = {}
        if self.premiums:
            premium_table, place = self._further_table("premiums", TableOptions, at)
            premiums = inputs.read(premium_table, place, read_premiums, paid)
        self._check_reserving_suits_data(at / "reserving", len(paid), inputs.warnings)

        lines = {}
        for name, triangle in paid.items():
            with located(at / "reserving"):
                estimate = self._reserve(triangle, reported.get(name), premiums.get(name))
            lines[name] = ClaimsBlock(
                estimate,
                inflation=self.triangle.inflation,
                scales_to_reserve=self.triangle.scale_to_mean,
                uncertainty=self.uncertainty.type if self.uncertainty else None,
                constants=self._calibrated_constants(estimate),
            )
        return lines

    def _further_table(
        self, key: Literal["reported", "premiums"], kind: type[_Table], at: KeyPath
    ) -> tuple[_Table, KeyPath]:
        """The table of reported claims or of premiums, and its place in the spec.

        In the triangle's own file, it takes those of the triangle's options that suit any column of amounts.
        """
        table = getattr(self, key)
        if table != _SAME_FILE:
            return table, at / key

        options = {option: getattr(self.triangle, option) for option in self.triangle.keys_set(*kind.model_fields)}
        options.pop("tail_factor", None)
        label_fields = {"origin", "line"} if key == "premiums" else {"origin", "development", "line"}
        for option in {"columns", "values", "defaults"} & options.keys():
            options[option] = {field: value for field, value in options[option].items() if field in label_fields}

        amount_unit = self.triangle.units.get("amount")
        if amount_unit:
            amount_field = "premium" if key == "premiums" else "amount"
            options["units"] = {amount_field: amount_unit}
        return kind.model_validate(options), at / self.key

    def _check_reserving_suits_data(self, at: KeyPath, line_count: int, warnings: list[str]) -> None:
        """Refuses one line's judgements on several lines, and warns of a blend that lacks some of its data."""
        reserving = self._reserving
        keys_for_one_line = reserving.keys_set("exclude", "factors")
        if line_count > 1 and keys_for_one_line:
            place = at / keys_for_one_line[0]
            raise InputError(f"{place}: the table has several lines. Give each a block, with where.")
        if reserving.method == "blend" and not reserving.weights and not (self.reported and self.premiums):
            warnings.append(
                f"{at}: the blend is made for reported claims and premiums together, and falls back on the "
                "members that have their data. Give both, or your own weights."
            )

    def _reserve(self, paid: Triangle, reported: Triangle | None, premiums: Vector | None) -> Reserve:
        """One line's reserve.

        Chosen link ratios and factors apply to the basis's triangle. On the reported basis, a fitted tail also serves a
        paid triangle that has no tail factor.
        """
        reserving = self._reserving
        is_on_reported = reserving.basis == "reported"
        tail_periods = max(round(self.triangle.tail_years / paid.period_years), 1)
        paid_ladder = ChainLadder(paid, self.triangle.tail_factor, tail_periods)
        reported_ladder = None
        if reported:
            reported_tail_factor = self.reported.tail_factor if isinstance(self.reported, ClaimsTable) else 1.0
            reported_ladder = ChainLadder(reported, reported_tail_factor)

        if reported_ladder and is_on_reported:
            reported_ladder = reserving.apply_judgements(reported_ladder)
            if self.triangle.tail_factor == 1:
                paid_ladder = replace(paid_ladder, tail_curve=reserving.tail)
        else:
            paid_ladder = reserving.apply_judgements(paid_ladder)
        return Reserve(
            paid=paid_ladder,
            reported=reported_ladder,
            premiums=premiums,
            method=reserving.method,
            is_on_reported=is_on_reported,
            expected_loss_ratio=reserving.expected_loss_ratio or 0.0,
            weights=reserving.weights or BLEND_WEIGHTS,
        )

    def _calibrated_constants(self, estimate: Reserve) -> CalibratedConstants | None:
        """The constants of the calibrated model, if that is the one chosen.

        The blend's own constants apply only to the blend that they were fitted to: all its members, at their weights.
        """
        if not (self.uncertainty and self.uncertainty.type == "calibrated"):
            return None
        reserving = self._reserving
        is_standard_blend = (
            reserving.method == "blend" and self.premiums and estimate.has_reported_pattern and not reserving.weights
        )
        fitted_constants = FOR_THE_BLEND if is_standard_blend else FOR_ONE_METHOD
        return replace(fitted_constants, **self.uncertainty.changed_constants)
