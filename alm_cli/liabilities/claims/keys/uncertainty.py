"""The keys of `uncertainty`: a triangle's model of reserve risk."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from alm_cli.liabilities.claims.block import Uncertainty
from alm_cli.spec.fields import Number, Share, decimal_within
from alm_cli.spec.section import Section

_Multiple = Annotated[Number, Field(ge=0, le=20)]


class UncertaintySpec(Section):
    """The model of reserve risk: its name, or a mapping that changes any constants of the calibrated model."""

    short_forms = ("string",)
    type: Uncertainty = "calibrated"
    """The model. `bootstrap` is the over-dispersed Poisson bootstrap, and `mack` is a lognormal with Mack's error.
    `calibrated` adds the model error and systemic error that a triangle cannot show, and has heavier tails. A block
    with no `uncertainty` at all takes the bootstrap."""
    mack_multiple: _Multiple | None = None
    """The multiple of Mack's prediction error. If it is left out, it is 0.88 for one method and 0.56 for the blend."""
    short_history: Annotated[Number, Field(ge=0, le=3)] | None = None
    """The power of 10 / years by which that multiple grows, for a triangle of under ten years. If it is left out, it is
    0.17 for one method and 0 for the blend."""
    systemic_error: Annotated[Number, decimal_within(0, 1)] | None = None
    """The standard deviation of the systemic error, as a share of the reserve. If it is left out, it is 15% for one
    method and 11% for the blend."""
    disagreement_multiple: _Multiple | None = None
    """The multiple of the standard deviation among the blend's members, which gives the model error. If it is left out,
    it is 0.74 for the blend."""
    symmetry: _Multiple | None = None
    """How nearly symmetric the outcomes are where the error is large beside the reserve. At 0 an outcome cannot change
    its sign. If it is left out, it is 2.97 for one method and 3.08 for the blend."""
    tail_weight: Annotated[Number, Field(ge=1, le=1.6)] | None = None
    """How heavy the tails of the outcomes are: 1 is lognormal, and more is heavier. If it is left out, it is 1.43 for
    one method and 1.44 for the blend."""
    shared: Share | None = None
    """The correlation between two lines' systemic errors. If it is left out, it is 0.18 for one method and 0.33 for the
    blend."""

    @classmethod
    def long_form(cls, value: Any) -> Any:
        return {"type": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _constants_are_calibrated(self) -> Self:
        if self.changed_constants and self.type != "calibrated":
            first_key = next(iter(self.changed_constants))
            raise ValueError(f"{first_key} is a constant of the calibrated model. Remove it.")
        return self

    @property
    def changed_constants(self) -> dict[str, float]:
        """The constants that the spec gives, by key."""
        return self.model_dump(exclude={"type"}, exclude_none=True)
