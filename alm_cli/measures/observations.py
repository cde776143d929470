"""Keeps a family of observations, such as one loss for each risk, under names that share a prefix."""

from collections.abc import Mapping

from alm_cli.arrays import Vector
from alm_cli.simulation.projection import Observations


def add_prefix(prefix: str, family: Mapping[str, Vector]) -> dict[str, Vector]:
    """A family's values, with the prefix before each name."""
    return {prefix + name: values for name, values in family.items()}


def select_by_prefix(prefix: str, observations: Observations) -> dict[str, Vector]:
    """The observations whose names begin with the prefix, under the rest of their names."""
    return {name.removeprefix(prefix): values for name, values in observations.items() if name.startswith(prefix)}
