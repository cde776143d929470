"""The keys of `measures.best_mix`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import ClassVar, Literal

import numpy as np
from pydantic import Field, field_validator

from alm_cli.assets.fund import BONDS
from alm_cli.assets.keys.spec import AssetsSpec
from alm_cli.capabilities import Capability
from alm_cli.errors import InputError
from alm_cli.measures.best_mix.measure import NO_BOUNDS, BestMix
from alm_cli.measures.best_mix.presentation import PRESENTATION
from alm_cli.measures.capital.keys import CapitalMethod, CapitalSpec
from alm_cli.measures.keys.measure import MeasureKeys, ValuationInputs
from alm_cli.measures.measure import Measure
from alm_cli.measures.pad.keys import PadSpec
from alm_cli.measures.solvency.keys.solvency import SolvencySpec
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Level, Share
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey

_MEASURE_OF_FIGURE = {"target_capital": "target_capital", "required_assets": "pad", "capital_requirement": "solvency"}


class BestMixSpec(MeasureKeys):
    """The long-only mix of sectors that minimises another measure's figure."""

    key = "best_mix"
    example: ClassVar[Example] = {
        "minimise": "capital_requirement",
        "method": "standard_formula",
        "bounds": {"equity": [0.1, 0.1]},
    }
    presentation = PRESENTATION

    minimise: Literal["target_capital", "required_assets", "capital_requirement"] = "target_capital"
    """The figure to minimise. The spec must also have its measure: `target_capital`, `pad` or `solvency`."""
    method: Literal[CapitalMethod, "simulation", "standard_formula"] | None = None
    """The method of the figure, which must be among that measure's. Left out, it is the first of them."""
    level: Level | None = None
    """The level of the figure. Left out, it is that measure's highest."""
    bounds: dict[str, tuple[Share, Share]] = Field(default={})
    """The least and most weight of each sector, as [least, most]. A sector that is left out may have any weight."""

    @field_validator("bounds")
    @classmethod
    def _check_order(cls, bounds: dict[str, tuple[float, float]]) -> dict[str, tuple[float, float]]:
        for sector, (least, most) in bounds.items():
            if least > most:
                raise ValueError(f"the least weight of {sector} is above its most. Write them as [least, most].")
        return bounds

    def searched_sectors(self, at: KeyPath, assets: AssetsSpec, assets_at: KeyPath) -> Mapping[str, KeyPath]:
        """The sectors that have bounds. A glide path is refused, and so are bonds that the spec does not describe."""
        sectors_held = assets.mix or assets.amounts or ()
        includes_bonds = BONDS in self.bounds or BONDS in sectors_held
        if assets.glide_path or (includes_bonds and not assets.bonds):
            raise InputError(
                f"{assets_at}: best_mix searches among fixed mixes of known assets. Remove any glide_path, and say "
                "which bonds."
            )
        return {sector: at / "bounds" / sector for sector in self.bounds}

    def build(self, at: KeyPath, valuation_inputs: ValuationInputs) -> Measure:
        """The measure. Its bounds must allow some mix that sums to 1."""
        valuation_inputs.require(Capability.FRESH_PATHS, at, "Use a built-in rate model, and give the correlations.")
        bounds_by_sector = [self.bounds.get(sector, NO_BOUNDS) for sector in valuation_inputs.fund.weights]
        least_total, most_total = np.sum(bounds_by_sector, axis=0)
        if least_total > 1 + 1e-9 or most_total < 1 - 1e-9:
            raise InputError(
                f"{at / 'bounds'}: they allow totals from {least_total:g} to {most_total:g}, so no mix sums to 1. "
                "Widen them."
            )
        return BestMix(self._objective(at, valuation_inputs), self.minimise, self.bounds, valuation_inputs.sampling)

    def idle_keys(self, at: KeyPath) -> Iterator[IdleKey]:
        if self.minimise == "required_assets":
            yield from self.idle_keys_among(at, "when required_assets are minimised", "method")

    def _objective(self, at: KeyPath, valuation_inputs: ValuationInputs) -> Measure:
        """The measure to be minimised, at one level and by one method, and without its other figures."""
        measure_name = _MEASURE_OF_FIGURE[self.minimise]
        measure_at = at.parent / measure_name

        pad_keys = valuation_inputs.keys_of(PadSpec)
        if self.minimise == "required_assets" and pad_keys:
            level = self.level or max(pad_keys.levels)
            pad = pad_keys.build(measure_at, valuation_inputs)
            return replace(pad, levels=(level,), methods=("total",), by_block=False)

        capital_keys = valuation_inputs.keys_of(CapitalSpec)
        if self.minimise == "target_capital" and capital_keys:
            method = self._chosen_method(at, measure_name, capital_keys.methods)
            level = self.level or max(capital_keys.levels)
            capital = capital_keys.build(measure_at, valuation_inputs)
            return replace(capital, levels=(level,), methods=(method,), wants_contributions=False)

        solvency_keys = valuation_inputs.keys_of(SolvencySpec)
        if self.minimise == "capital_requirement" and solvency_keys:
            method = self._chosen_method(at, measure_name, solvency_keys.methods)
            level = self.level or solvency_keys.level
            narrowed_keys = solvency_keys.model_copy(update={"methods": (method,), "level": level})
            return replace(narrowed_keys.build(measure_at, valuation_inputs), scr_only=True)

        raise InputError(
            f"{at}: the search takes its settings from the measure {measure_name}. Add  {measure_name}: {{}}  to "
            "measures."
        )

    def _chosen_method(self, at: KeyPath, measure_name: str, methods: Sequence[str]) -> str:
        method = self.method or methods[0]
        if method not in methods:
            raise InputError(f"{at / 'method'}: {method} is not among {measure_name}'s methods. Add it there.")
        return method
