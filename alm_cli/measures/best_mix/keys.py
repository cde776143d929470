"""`measures.best_mix`."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import ClassVar, Literal

import numpy as np
from pydantic import Field, field_validator

from alm_cli.assets.fund import BONDS
from alm_cli.assets.keys.spec import AssetsSpec
from alm_cli.capabilities import Capability
from alm_cli.errors import InputError
from alm_cli.measures.best_mix.measure import BestMix
from alm_cli.measures.best_mix.presentation import PRESENTATION
from alm_cli.measures.capital.keys import CapitalMethod, CapitalSpec
from alm_cli.measures.keys.measure import MeasureKeys, Subject
from alm_cli.measures.measure import Measure
from alm_cli.measures.pad.keys import PadSpec
from alm_cli.measures.solvency.keys.solvency import SolvencySpec
from alm_cli.spec.document import At
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Idle, Level, Share


class BestMixSpec(MeasureKeys):
    key = "best_mix"
    example: ClassVar[Example] = {
        "minimise": "capital_requirement",
        "method": "standard_formula",
        "bounds": {"equity": [0.1, 0.1]},
    }
    presentation = PRESENTATION
    minimise: Literal["target_capital", "required_assets", "capital_requirement"] = "target_capital"
    method: Literal[CapitalMethod, "simulation", "standard_formula"] | None = None
    """By default, the first of the measure's."""
    level: Level | None = None
    """By default, the measure's highest."""
    bounds: dict[str, tuple[Share, Share]] = Field(default={})
    """The least and most weight, by sector."""

    @field_validator("bounds")
    @classmethod
    def _are_in_order(cls, bounds: dict[str, tuple[float, float]]) -> dict[str, tuple[float, float]]:
        for sector in (sector for sector, (least, most) in bounds.items() if least > most):
            raise ValueError(f"the least weight of {sector} is above its most. Write them as [least, most].")
        return bounds

    def searched_sectors(self, at: At, assets: AssetsSpec, assets_at: At) -> Mapping[str, At]:
        names_bonds = BONDS in (*self.bounds, *(assets.mix or assets.amounts or ()))
        if assets.glide_path or (names_bonds and not assets.bonds):
            raise InputError(
                f"{assets_at}: best_mix searches among fixed mixes of known assets. Remove any glide_path, and say "
                "which bonds."
            )
        return {sector: at / "bounds" / sector for sector in self.bounds}

    def build(self, at: At, subject: Subject) -> Measure:
        subject.require(Capability.FRESH_PATHS, at, "Use a built-in rate model, and give the correlations.")
        low, high = np.sum([self.bounds.get(sector, (0.0, 1.0)) for sector in subject.fund.weights], axis=0)
        if low > 1 + 1e-9 or high < 1 - 1e-9:
            raise InputError(
                f"{at / 'bounds'}: they allow totals from {low:g} to {high:g}, so no mix sums to 1. Widen them."
            )
        return BestMix(self._objective(at, subject), self.minimise, self.bounds, subject.sampling)

    def _objective(self, at: At, subject: Subject) -> Measure:
        """The measure to be minimised, at one level and by one method."""
        pad, capital, measures_at = subject.keys_of(PadSpec), subject.keys_of(CapitalSpec), At(at.root, at.key[:-1])
        if self.minimise == "required_assets" and pad:
            whole, level = pad.build(measures_at / pad.key, subject), self.level or max(pad.levels)
            return replace(whole, levels=(level,), methods=("total",), by_block=False)
        if self.minimise == "target_capital" and capital:
            method, level = self.method or capital.methods[0], self.level or max(capital.levels)
            if method not in capital.methods:
                raise InputError(f"{at / 'method'}: {method} is not among target_capital's methods. Add it there.")
            built = capital.build(measures_at / capital.key, subject)
            return replace(built, levels=(level,), methods=(method,), contributions=False)
        if self.minimise == "capital_requirement" and (solvency := subject.keys_of(SolvencySpec)):
            if (chosen := self.method or solvency.methods[0]) not in solvency.methods:
                raise InputError(f"{at / 'method'}: {chosen} is not among solvency's methods. Add it there.")
            one = solvency.model_copy(update={"methods": (chosen,), "level": self.level or solvency.level})
            return one.build(measures_at / solvency.key, subject).for_aiming()
        needed = {"required_assets": "pad", "capital_requirement": "solvency"}.get(self.minimise, self.minimise)
        raise InputError(
            f"{at}: the search takes its settings from the measure {needed}. Add  {needed}: {{}}  to measures."
        )

    def idle_keys(self, at: At) -> Iterator[Idle]:
        if self.minimise == "required_assets":
            yield from self.idle(at, "when required_assets are minimised", "method")
