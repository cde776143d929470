"""The keys of credit risk. They describe the bonds held, so they stand under `assets.bonds`."""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import Field, model_validator

from alm_cli.scenarios.credit.defaults import Credit
from alm_cli.scenarios.keys.risk import RiskKeys, RiskSetting
from alm_cli.scenarios.risk import Factor
from alm_cli.spec.document import At
from alm_cli.spec.fields import Idle, Number, Section, Share, Whole, decimal_within


class CreditTerms(Section):
    credit_spread: Annotated[Number, decimal_within(0, 0.3)] = 0.0
    """Continuous, over the curve."""
    default_rate: Annotated[Number, decimal_within(0, 0.3)] = 0.0
    """Defaults per issuer and year."""
    recovery: Share | None = None
    """The share of market value that a default leaves."""
    issuers: Annotated[Whole, Field(ge=1, le=10**9)] = 100
    """How many, equally large, the bonds are spread over."""

    @model_validator(mode="after")
    def _has_a_recovery(self) -> Self:
        if self.default_rate and self.recovery is None:
            raise ValueError("a default rate needs the share that is recovered. Add  recovery: SHARE")
        return self

    def idle_credit_keys(self, at: At) -> Iterator[Idle]:
        if not self.default_rate:
            yield from self.idle(at, "without a default_rate", "recovery", "issuers")


class CreditKeys(RiskKeys):
    def factors(self, setting: RiskSetting) -> Iterator[Factor]:
        terms = setting.held.bonds
        if isinstance(terms, CreditTerms) and (terms.credit_spread or terms.default_rate):
            yield Credit(terms.credit_spread, terms.default_rate, terms.recovery or 0.0, terms.issuers)
