"""A portfolio's expected payments on each path of longevity, lapses and inflation.

Lives are grouped by how fast they die and lapse, and a couple counts as a spouse less a joint life. A group's expected
payments are exact on the tables. On a path they are multiplied by what that path does to the group's mean survival. So
the work for each path follows the number of groups, which is a few dozen whatever the book's size.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Mask, Matrix, Paths, Vector
from alm_cli.cash_flows import MINUTE
from alm_cli.liabilities.life.cohort import Cohort, member_survival, spouse_survival
from alm_cli.liabilities.life.policies import HALF_A_DAY
from alm_cli.liabilities.life.schedule import Portfolio
from alm_cli.liabilities.outgo import SamplingContext
from alm_cli.scenarios.indices import INFLATION
from alm_cli.scenarios.longevity.process import LAPSES, LONGEVITY
from alm_cli.scenarios.market import Market

_ALIVE, _DYING, _LAPSING = range(3)
_MORTALITY_BAND, _LAPSE_BAND = 0.1, 0.3
"""How far apart, in logarithms, the forces within one group may be."""
_CERTAIN = 0
"""The key of the group for payments that no death affects."""
_JOINT = 10**6
"""Keeps joint lives in groups of their own, since their forces level off higher."""
_HIGHEST_FORCE = 5.0
_NUDGE = 1e-4


class _Decrements(NamedTuple):
    """By year and path."""

    dying: Paths
    """The multiple of every force of mortality."""
    lapsing: Paths
    """The multiple of every force of lapse."""
    pandemics: Paths
    """What is added to the death rates of assured lives."""


_AS_EXPECTED = (1.0, 1.0, 0.0)


class _DeferredGuarantee(NamedTuple):
    """Guarantees that have yet to start. Their payments depend on survival to the start, and on no later death."""

    payments: Mask
    rows: Mask
    survival: Matrix
    """By year, as it stays from the start on."""
    kinds: Indices
    """Keeps those that start in each year in groups of their own."""

    @classmethod
    def of(cls, cohort: Cohort, times: Vector, member: Matrix) -> "_DeferredGuarantee | None":
        policies = cohort.policies
        starts = policies.deferred_periods / policies.frequency - policies.in_force
        ends = policies.guaranteed_until / policies.frequency - policies.in_force
        rows = (starts > HALF_A_DAY) & (ends > starts)
        if not rows.any():
            return None
        payments = rows[:, None] & (times >= starts[:, None] - HALF_A_DAY) & (times <= ends[:, None] + HALF_A_DAY)
        at_start = (cohort.survival * payments).max(axis=1, keepdims=True)
        kinds = 2 * _JOINT * np.ceil(starts * rows).astype(np.intp)
        return cls(payments, rows[:, None], np.maximum(member, at_start), kinds)


class Groups:
    def __init__(self, portfolio: Portfolio, context: SamplingContext) -> None:
        self._indices, self._times = portfolio.indices, context.grid.times
        end = max(float(schedule.times[-1]) for schedule in portfolio.schedules)
        self._years = max(int(np.ceil(end - MINUTE)), 1)
        self._discount = context.curve.discount(self._times)
        flows = defaultdict[tuple[int, int, int], Vector](lambda: np.zeros(len(self._times)))
        self._forces = defaultdict[int, Matrix](lambda: np.zeros((3, self._years)))
        lags = np.zeros((2, len(self._indices) + 1, len(self._times)))
        for schedule in portfolio.schedules:
            own = defaultdict[tuple[int, int, int], Vector](partial(np.zeros, len(schedule.times)))
            weights = np.zeros((2, len(self._indices) + 1, len(schedule.times)))
            for cohort in schedule.cohorts():
                self._add(cohort, schedule.times[: len(cohort.certain)], own, weights)
            placement = context.grid.placement(schedule.times, context.curve)

            for label, amounts in own.items():
                flows[label] += placement.amounts(amounts)
            for place in np.ndindex(lags.shape[:2]):
                lags[place] += placement.amounts(weights[place])
        keys = {key: number for number, key in enumerate(sorted({key for *_, key in flows}))}
        self._flows = np.zeros((3, len(self._indices) + 1, len(self._times), len(keys)))
        for (kind, index, key), amounts in flows.items():
            self._flows[kind, index + 1, :, keys[key]] = amounts
        weight, *sums = np.array([self._forces[key] for key in keys]).transpose(1, 0, 2)
        self._mortality, self._lapses = (total / np.maximum(weight, 1e-300) for total in sums)
        self._is_assured = np.array([key % 2 == 1 for key in keys])
        self._index_times = np.maximum(lags[1] / np.maximum(lags[0], 1e-300), 0)
        del self._forces

    def _add(self, cohort: Cohort, times: Vector, flows: dict[tuple[int, int, int], Vector], lags: Paths) -> None:
        """By kind of payment, index and group. Premiums and expenses follow no index."""
        policies, width = cohort.policies, len(times)
        flows[_ALIVE, -1, _CERTAIN][:width] += cohort.certain
        for kind, is_benefit, keys, amounts in self._strands(cohort, times):
            labels = keys * (len(self._indices) + 1) + (policies.indexation + 1) * is_benefit
            found, which = np.unique(labels, return_inverse=True)
            sums = ((which == np.arange(len(found))[:, None]) * policies.count) @ amounts
            for label, total in zip(found.tolist(), sums, strict=True):
                key, index = divmod(label, len(self._indices) + 1)
                flows[kind, index - 1, key][:width] += total
        if self._indices:
            sizes = abs(cohort.if_alive) * cohort.survival + cohort.on_death * cohort.deaths
            sizes += 0 if cohort.spouse is None else cohort.to_spouse * cohort.spouse * (1 - cohort.survival)
            members = (policies.indexation + 1 == np.arange(len(self._indices) + 1)[:, None]) * policies.count
            lags[:, :, :width] += members @ sizes, members @ (sizes * cohort.index_times)

    def _strands(self, cohort: Cohort, times: Vector) -> Iterator[tuple[int, bool, Indices, Matrix]]:
        """Each is a kind of payment, whether it is a benefit, each row's group, and expected amounts for one life."""
        policies, span = cohort.policies, min(max(int(times[-1]), 0) + 1, self._years)
        years = np.arange(span + 1.0)
        member, staying = member_survival(cohort.basis, policies, years), np.ones((1, len(years)))
        if cohort.persisting is not None:
            staying = np.pad(cohort.persisting, ((0, 0), (1, 0)), constant_values=1)[
                :, np.searchsorted(times, years + MINUTE)
            ]
        sizes = policies.count * abs(policies.benefit) * np.where(policies.pays_annuity, policies.frequency, 1)
        ends = np.where(policies.contract < 0, policies.last_period / policies.frequency - policies.in_force, np.inf)
        weights = (sizes[:, None] + 1e-100) * (years[:-1] < ends[:, None])
        is_assured = policies.pays_on_death | cohort.on_death.any(axis=1)
        keys = self._keys(member, staying, weights, is_assured)
        benefits, in_force = cohort.if_alive, cohort.in_force
        if np.any(costs := cohort.expenses - cohort.premiums):
            benefits = benefits - costs
            yield _ALIVE, False, keys, in_force * costs
        is_certain = (cohort.survival == 1) & (policies.guaranteed_until > 0)[:, None]
        if is_certain.any():
            yield _ALIVE, True, 0 * keys + _CERTAIN, benefits * is_certain
            benefits = benefits * ~is_certain
        deferred = _DeferredGuarantee.of(cohort, times, member)
        if deferred:
            own_keys = self._keys(deferred.survival, staying, weights * deferred.rows, is_assured, deferred.kinds)
            yield _ALIVE, True, own_keys, in_force * benefits * deferred.payments
            benefits = benefits * ~deferred.payments
        yield _ALIVE, True, keys, in_force * benefits
        if cohort.on_death.any():
            yield _DYING, True, keys, cohort.death_claims
        if np.any(cohort.on_surrender):
            yield _LAPSING, True, keys, np.asarray(cohort.surrenders)
        if cohort.spouse is None:
            return
        spouse = spouse_survival(cohort.basis, policies, years)
        amounts = cohort.to_spouse * cohort.spouse * ~is_certain
        weights, never = weights * policies.spouse_share[:, None], np.ones((1, len(years)))
        yield _ALIVE, True, self._keys(spouse, never, weights, False), amounts
        if deferred:
            joint, kinds = spouse * deferred.survival, _JOINT + deferred.kinds
            own_keys = self._keys(joint, never, weights * deferred.rows, False, kinds)
            yield _ALIVE, True, own_keys, -amounts * cohort.survival * deferred.payments
            amounts = amounts * ~deferred.payments
        yield _ALIVE, True, self._keys(spouse * member, never, weights, False, _JOINT), -amounts * cohort.survival

    def _keys(
        self, survival: Matrix, staying: Matrix, weights: Matrix, is_assured: Mask | bool, kind: Indices | int = 0
    ) -> Indices:
        """Each row's group, by its forces over the next few years. Its forces in every year join the group's mean."""
        forces = [
            np.minimum(-np.diff(np.log(np.maximum(s, 1e-100)), axis=1), _HIGHEST_FORCE) for s in (survival, staying)
        ]
        bands = [
            np.rint(np.log(np.maximum(force[:, :years].mean(axis=1), 1e-5) / 1e-5) / band).astype(np.intp)
            for force, years, band in zip(forces, (5, 3), (_MORTALITY_BAND, _LAPSE_BAND), strict=True)
        ]
        keys: Indices = 2 * (1 + bands[0] + 1000 * bands[1] + kind) + np.asarray(is_assured, np.intp)
        found, which = np.unique(keys, return_inverse=True)
        members, weights = (which == np.arange(len(found))[:, None]).astype(float), weights * survival[:, 1:]
        sums = np.stack([members @ (weights * force) for force in (np.ones(1), *forces)], axis=1)
        for key, total in zip(found.tolist(), sums, strict=True):
            self._forces[key][:, : total.shape[1]] += total
        return keys

    def on(self, market: Market, point: int) -> tuple[Paths, Paths | float]:
        """The payments, as a grid point sees them; and the mean multiple that inflation puts on them."""
        prices = []
        if INFLATION in market.states:
            inflation = market.states[INFLATION]
            prices = [index.multiples(inflation, market.rates.times, point, self._years) for index in self._indices]
        return self._payments(self._decrements(market, point), prices, market.paths)

    def _decrements(self, market: Market, point: int) -> _Decrements:
        states, years = market.states, self._years
        return _Decrements(
            states[LONGEVITY].yearly(point, years) if LONGEVITY in states else np.ones((years, 1)),
            states[LAPSES].yearly(point, years) if LAPSES in states else np.ones((years, 1)),
            states[LONGEVITY].pandemics(point, years) if LONGEVITY in states else np.zeros((years, 1)),
        )

    def later_losses(self, market: Market, point: int, count: int) -> Paths:
        """For each of the first years, the loss to first order if each path's decrements were counted from then."""
        ahead = np.minimum(np.add.outer(np.arange(count), np.arange(self._years)), self._years)
        losses = np.zeros((count, 1))
        for slopes, reached, usual in zip(self._slopes, self._decrements(market, point), _AS_EXPECTED, strict=True):
            losses = losses + np.append(slopes, 0.0)[ahead] @ (reached - usual)
        return losses

    @cached_property
    def _slopes(self) -> list[Vector]:
        """For each kind of decrement, how the payments' value today responds to it in each year alone."""
        years = self._years
        nudges = _NUDGE * np.eye(years, years + 1)
        slopes = []
        for nudged in _Decrements._fields:
            levels = (
                usual + nudges * (name == nudged) for name, usual in zip(_Decrements._fields, _AS_EXPECTED, strict=True)
            )
            values = self._discount @ self._payments(_Decrements(*levels), [], years + 1)[0]
            slopes.append((values[:-1] - values[-1]) / _NUDGE)
        return slopes

    def _payments(self, decrements: _Decrements, prices: list[Paths], paths: int) -> tuple[Paths, Paths | float]:
        dying, lapsing, pandemics = decrements
        years = self._years
        has_random_lapses = bool((lapsing != 1).any())
        paid, scale = np.zeros((2, len(self._times), paths))
        edges = np.searchsorted(self._times, np.arange(years + 1) + MINUTE)
        edges[0], edges[-1], before = 0, len(self._times), np.ones((len(self._is_assured), 1))
        for year in range(years):
            rows, mortality = slice(edges[year], edges[year + 1]), self._mortality[:, year, None]
            excess = mortality * (dying[year] - 1)
            if pandemics[year].any():
                excess = excess + self._is_assured[:, None] * pandemics[year]
            ratio = excess + self._lapses[:, year, None] * (lapsing[year] - 1) if has_random_lapses else excess
            after = before * np.exp(-ratio)
            alive, on_death, on_lapse = self._flows[:, :, rows]
            passed = np.minimum(self._times[rows] - year, 1)[:, None]
            flows = _product(alive * (1 - passed), before) + _product(alive * passed, after)
            if on_death.any():
                flows = flows + _product(on_death, (before + after) / 2 * (1 + excess / np.maximum(mortality, 1e-9)))
            if on_lapse.any():
                flows = flows + _product(on_lapse, (before + after) / 2 * lapsing[year])
            paid[rows], before = flows.sum(axis=0), after
            sizes = abs(alive.sum(axis=2)) + on_death.sum(axis=2)
            for number, multiples in enumerate(prices, 1):
                extra = _at(multiples, self._index_times[number, rows]) - 1
                paid[rows] += flows[number] * extra
                scale[rows] += (sizes[number] / np.maximum(sizes.sum(axis=0), 1e-300))[:, None] * extra
        return paid, 1 + scale if prices else 1.0


def _product(flows: Paths, multiples: Paths) -> Paths:
    """Index x time x group, by group x path."""
    return np.asarray((flows.reshape(-1, flows.shape[2]) @ multiples).reshape(*flows.shape[:2], multiples.shape[1]))


def _at(yearly: Paths, times: Vector) -> Paths:
    year = np.minimum(times.astype(np.intp), len(yearly) - 2)
    return np.asarray(yearly[year] + (times - year)[:, None] * (yearly[year + 1] - yearly[year]))
