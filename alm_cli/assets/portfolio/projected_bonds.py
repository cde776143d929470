"""The result of projecting bonds along a batch of paths."""

from dataclasses import dataclass

from alm_cli.arrays import Paths, Vector


@dataclass(frozen=True, eq=False)
class ProjectedBonds:
    """Some bonds' projected cash flows, and their market and book values after those, each as point x path."""

    paid: Paths
    market_values: Paths
    book_values: Paths

    def value_after(self, point: int) -> Vector:
        values: Vector = self.market_values[point]
        return values

    def book_value(self) -> Paths:
        return self.book_values

    def scaled(self, factors: Paths) -> "ProjectedBonds":
        return ProjectedBonds(self.paid * factors, self.market_values * factors, self.book_values * factors)

    def __add__(self, other: "ProjectedBonds") -> "ProjectedBonds":
        return ProjectedBonds(
            paid=self.paid + other.paid,
            market_values=self.market_values + other.market_values,
            book_values=self.book_values + other.book_values,
        )
