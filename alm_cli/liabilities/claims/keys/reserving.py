"""The keys of `reserving`: a triangle's method, and the judgements that are applied to its development factors."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from alm_cli.errors import InputError, listing
from alm_cli.liabilities.claims.chain_ladder import ChainLadder
from alm_cli.liabilities.claims.methods import BlendMember, Method
from alm_cli.liabilities.claims.tails import TailCurve
from alm_cli.liabilities.claims.triangle import Triangle
from alm_cli.loaders.text import comparable_label
from alm_cli.spec.fields import Label, Number, Share, WholeNumber, decimal_within
from alm_cli.spec.section import Section

_DevelopmentFactor = Annotated[Number, Field(gt=0, le=1000)]
_ROUNDING_OF_WEIGHTS = 0.005


class Ratio(Section):
    """One link ratio, which is named by the cell that it starts from."""

    origin: Label
    """The origin of that cell, as the triangle labels it."""
    development: Label
    """The development of that cell, as the triangle labels it. An age in months may be given as the number alone."""


class Reserving(Section):
    """How a triangle is reserved: the name of a method, or a mapping with the method and its options."""

    short_forms = ("string",)
    method: Method = "chain_ladder"
    """The reserving method. The chain ladder is volume-weighted. `bornhuetter_ferguson`, `benktander` and `cape_cod`
    need premiums, and `blend` is a weighted average of five methods on paid and reported claims."""
    basis: Literal["paid", "reported"] = "paid"
    """The claims to which the method is applied. The reserve runs off by the paid pattern on either basis."""
    expected_loss_ratio: Annotated[Number, Field(gt=0), decimal_within(0, 5)] | None = None
    """The prior estimate of ultimate claims, as a share of premium, which `bornhuetter_ferguson` and `benktander`
    need."""
    recent: Annotated[WholeNumber, Field(ge=1)] | None = None
    """How many of the latest link ratios are averaged in each development factor. If it is left out, all are."""
    exclude: list[Ratio] | None = None
    """The link ratios that are not averaged, each named by the cell that it starts from."""
    factors: dict[Label, _DevelopmentFactor] | None = None
    """Your own development factors, by the development that each starts from. The others are estimated."""
    tail: TailCurve | None = None
    """The curve to fit to the development factors and carry on for 100 years, in place of a `tail_factor`."""
    weights: dict[BlendMember, Share] | None = None
    """The weight of each of the blend's members, which must sum to 1. If it is left out, they are 5% on `paid`, 20% on
    `recent`, 31% on `reported`, 24% on `cape_cod` and 20% on `reported_cape_cod`."""

    @classmethod
    def long_form(cls, value: Any) -> Any:
        return {"method": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _suits_the_method(self) -> Self:
        if self.method in ("bornhuetter_ferguson", "benktander") and self.expected_loss_ratio is None:
            raise ValueError(f"{self.method} needs a prior. Add  expected_loss_ratio: SHARE  or use cape_cod.")
        if self.method == "blend" and self.basis == "reported":
            raise ValueError("the blend uses paid and reported claims together. Remove basis.")
        if self.weights and abs(sum(self.weights.values()) - 1) > _ROUNDING_OF_WEIGHTS:
            raise ValueError(f"the weights sum to {sum(self.weights.values()):.4g}, not 1. Correct them.")
        return self

    def apply_judgements(self, ladder: ChainLadder) -> ChainLadder:
        """The chain ladder with the chosen link ratios, development factors and fitted tail."""
        triangle = ladder.triangle
        excluded = self._excluded_cells(triangle)
        factors = self.factors or {}
        selected = tuple((_step_from(development, triangle), factor) for development, factor in factors.items())
        judged = replace(
            ladder,
            recent_ratio_count=self.recent,
            excluded_ratios=excluded,
            selected_factors=selected,
            tail_curve=self.tail,
        )

        selected_steps = {step for step, _ in selected}
        for _, step in excluded:
            if not judged.is_averaged[:, step].any() and step not in selected_steps:
                raise InputError(
                    f"every ratio from development {triangle.developments[step]} is excluded. Give it under factors."
                )
        return judged

    def _excluded_cells(self, triangle: Triangle) -> tuple[tuple[int, int], ...]:
        """The origin and step of each link ratio to exclude."""
        cells = tuple(
            (_index_of(ratio.origin, triangle.origins), _step_from(ratio.development, triangle))
            for ratio in self.exclude or ()
        )
        for origin, step in cells:
            if not triangle.has_link_ratio[origin, step]:
                raise InputError(f"there is no ratio from {triangle.cell_name(origin, step)} to exclude. Correct it.")
        return cells


def _step_from(development: str, triangle: Triangle) -> int:
    return _index_of(development, triangle.developments[:-1])


def _index_of(label: str, labels: Sequence[str]) -> int:
    """The place of a label among the triangle's. A development in months may be given as the number alone."""
    for index, candidate in enumerate(labels):
        if comparable_label(label) in (comparable_label(candidate), candidate.removesuffix(" months")):
            return index
    raise InputError(f'the triangle has no ratio at "{label}". Choose from: {listing(labels, 12)}.')
