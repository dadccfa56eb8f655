"""From a balance and a stored scenario's terms to the arrays of the compiled month."""

from collections.abc import Sequence

import numpy as np

from baraza.engine.gear.foodweb.dynamics.ecopath import Balance, balance
from baraza.engine.gear.foodweb.dynamics.habitats import habitat_arrays
from baraza.engine.gear.foodweb.dynamics.monthly.arrays import (
    EXPOSURE,
    OTHER_DEATHS,
    PRODUCTION,
    SEARCH,
    Budget,
    Effects,
    Feeding,
    Fishery,
    Spawning,
    State,
)
from baraza.engine.gear.foodweb.dynamics.monthly.stepper import Web, prepare
from baraza.engine.gear.foodweb.dynamics.stages import Ages, Cohorts, ages_at, empty_cohorts, growth_ratio, settle
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS, StoredScenario, Terms
from baraza.engine.gear.model import ROUNDED_DIET, FoodWeb
from baraza.engine.gear.scenario import Habitat
from baraza.engine.values import Floats, Ints

HIGHEST_VULNERABILITY = 1e8
LEAST_FREE_NUTRIENTS = 0.1
# For each kind of effect: whether it is on a link, which multiplier, and whether it divides.
MULTIPLIERS = {
    "search": [(1, SEARCH, 0)],
    "exposure": [(1, EXPOSURE, 0)],
    "area": [(1, SEARCH, 1)],
    "exposure and area": [(1, EXPOSURE, 0), (1, SEARCH, 1)],
    "production": [(0, PRODUCTION, 0)],
    "mortality": [(0, OTHER_DEATHS, 0)],
}


def timed_shapes(web: FoodWeb, stored: StoredScenario) -> list[str]:
    """The columns of the drivers' shapes. One more follows them, which multiplies all plants' production."""
    return list(dict.fromkeys(each.shape for each in stored.effects if web.shape_named[each.shape].base is None))


class Builder:
    """All that does not depend on the vulnerabilities."""

    def __init__(self, balanced: Balance, stored: StoredScenario, habitats: Sequence[Habitat] = ()) -> None:
        self.balanced, self.stored, web, solved = balanced, stored, balanced.web, balanced.solved
        given = {terms.group: terms for terms in stored.terms}
        self.terms = [given.get(name) or Terms(group=name) for name in web.group_names]
        self.predator, self.prey = np.nonzero(balanced.consumed.T)
        self.eaten = balanced.consumed[self.prey, self.predator]
        self.biomass = np.where(solved.biomass > 0, solved.biomass, 1.0)
        self.imported = solved.imported * solved.qb * solved.biomass
        food, ration = balanced.consumed.sum(axis=0) + self.imported, solved.biomass * solved.qb
        self.food = np.where(np.abs(food - ration) <= ROUNDED_DIET * ration, ration, food)
        self.ages = ages_at(web, balance(web).solved.pb)  # a draw keeps the model's ages
        self.cohorts = empty_cohorts(self.ages)
        settle(self.ages, solved.biomass.copy(), solved.pb.copy(), solved.qb.copy(), self.cohorts)
        self.appetite, staged = self.biomass.copy(), np.zeros(len(web.groups))
        self.appetite[self.ages.group] = _by_stage(self.ages, self.cohorts.numbers * self.cohorts.appetite)
        staged[self.ages.group] = 1
        self.web = Web(
            self._feeding(),
            self._budget(),
            self._fishery(),
            self._effects(habitats),
            self.ages,
            self._spawning(),
            staged,
        )

    def _column(self, field: str) -> Floats:
        return np.array([getattr(terms, field) for terms in self.terms])

    def _feeding(self) -> Feeding:
        return Feeding(
            np.searchsorted(self.predator, np.arange(len(self.biomass) + 1)).astype(np.uint32),
            self.prey.astype(np.uint32),
            self.eaten,  # these three wait for the vulnerabilities
            self.eaten,
            self.eaten,
            self.food,
            self.imported / self.biomass,
            self.appetite,
            self._column("handling"),
            self._column("switching"),
            self._column("longest_feeding"),
            self.stored.shortest_feeding,
            self._column("feeding_adjustment"),
            self._column("risk"),
        )

    def _budget(self) -> Budget:
        solved, living, unused = self.balanced.solved, self.balanced.web.living, self.balanced.unused
        per_food = np.divide(solved.biomass, self.food, out=np.zeros_like(self.food), where=self.food > 0)
        return Budget(
            self.biomass,
            solved.pb * per_food,
            solved.unassimilated * solved.qb * per_food,
            solved.pb * living * (self.food == 0),
            self._column("most_production"),
            solved.immigration + ~living * np.maximum(-unused, 0),
            solved.emigration / self.biomass + solved.emigration_rate,
            living * unused / self.biomass,
            self._column("feeding_mortality"),
            self.balanced.consumed.sum(axis=1),
            self._column("additive"),
            solved.pools,
            np.ascontiguousarray(np.ones_like(solved.fate) * living if len(solved.pools) == 1 else solved.fate),
            ~living * np.maximum(unused, 0) / self.biomass,
            max(self.stored.free_nutrients, LEAST_FREE_NUTRIENTS),
            self.stored.fast_weight,
        )

    def _fishery(self) -> Fishery:
        solved = self.balanced.solved
        fate = np.ones_like(solved.discard_fate) if len(solved.pools) == 1 else solved.discard_fate
        return Fishery(
            np.ascontiguousarray((solved.landings + solved.discards).T / self.biomass),
            np.ascontiguousarray(fate.T[:, :, None] * (solved.discards.T / self.biomass)[:, None, :]),
            self._column("catchability"),
        )

    def _rows(self, curves: list[str]) -> Ints:
        web, rows = self.balanced.web, list[tuple[object, ...]]()
        links = {pair: k for k, pair in enumerate(zip(self.predator.tolist(), self.prey.tolist(), strict=True))}
        timed = timed_shapes(web, self.stored)
        for effect in self.stored.effects:
            pair = web.group_names.index(effect.predator), web.group_names.index(effect.prey)
            for on_link, which, divides in MULTIPLIERS[effect.kind]:
                if (pair in links or not on_link) and effect.shape in (*timed, *curves):
                    source = (curves if effect.shape in curves else timed).index(effect.shape)
                    at = links[pair] if on_link else pair[1]
                    rows.append((on_link, which, at, source, effect.shape in curves, divides))
        rows += [(0, PRODUCTION, plant, len(timed), 0, 0) for plant in np.flatnonzero(web.living & (self.food == 0))]
        return np.array(rows, np.int64).reshape(-1, 6)

    def _effects(self, habitats: Sequence[Habitat]) -> Effects:
        web, sums = self.balanced.web, dict[str, Floats]()
        start = np.concatenate([self.biomass, np.ones(len(web.gears))])
        for each in (x for x in self.stored.weights if web.shape_named[x.shape].base and (x.group or x.gear)):
            at = web.group_names.index(each.group) if each.group else len(web.groups) + web.gear_names.index(each.gear)
            sums.setdefault(each.shape, np.zeros(len(start)))[at] += each.weight
        shapes = [web.shape_named[name] for name, weights in sums.items() if weights @ start]
        curves = np.ones((len(shapes), max((len(shape.values) for shape in shapes), default=0)))
        points = np.array([(shape.base, len(shape.values)) for shape in shapes], np.int64).reshape(-1, 2)
        for curve, shape, (base, length) in zip(curves, shapes, points, strict=True):
            curve[:length] = np.array(shape.values) / shape.values[base - 1]
        weights = np.array([sums[x.name] / (sums[x.name] @ start) for x in shapes]).reshape(-1, len(start))
        return Effects(
            self._rows([shape.name for shape in shapes]),
            curves,
            points,
            weights[:, : len(web.groups)].copy(),
            weights[:, len(web.groups) :].copy(),
            *habitat_arrays(web, habitats),
            bool(shapes or habitats or self._column("switching").any()),
        )

    def _spawning(self) -> Spawning:
        species, ages, (numbers, weight, appetite) = self.balanced.web.species, self.ages, self.cohorts
        first, last = ages.first_age[ages.first_stage[:-1]], ages.first_age[ages.first_stage[1:]] - 1

        def column(field: str) -> Floats:
            return np.array([getattr(each, field) or 0 for each in species], float)

        keeping, share = (
            1 - column("growth") / 4,
            np.array([x.spawning for each in species for x in each.stages], float),
        )
        slope, spans = np.array([growth_ratio(ages.weight, age) for age in last], float), last - first + 1
        per_food = (self.appetite[ages.group] / self.food[ages.group]).repeat(np.diff(ages.first_age))
        gain = (np.roll(weight, -1) - keeping.repeat(spans) * weight) * per_food
        gain[last] = gain[last - 1]
        eggs = share * _by_stage(ages, numbers * np.maximum(weight - column("maturity").repeat(spans), 0))
        return Spawning(
            keeping,
            slope,
            ages.weight[last] - slope * ages.weight[last - 1],
            column("rpath_exponent"),
            column("maturity"),
            column("recruitment_power"),
            column("fixed_fecundity") > 0,
            numbers[first] * np.exp(ages.accumulation_rate / MONTHS),
            np.add.reduceat(eggs, ages.first_stage[:-1]) if species else eggs,
            share,
            gain,
            weight,
            appetite,
        )

    def at_start(self, vulnerability: Floats) -> tuple[Web, State]:
        """`vulnerability` is by link. One of 0 carries nothing."""
        v, feeding = np.minimum(vulnerability, HIGHEST_VULNERABILITY), self.web.feeding
        slack = np.where(v > 0, np.maximum(v - 1, 0) + 1e-10, 1.0)
        preference = self.eaten * v / slack * self.biomass[self.prey] ** (feeding.switching[self.predator] - 1)
        web = self.web._replace(feeding=feeding._replace(top=2 * v * self.eaten, slack=slack, preference=preference))
        ones = np.ones(len(self.biomass))
        state = _state(self.biomass, self.appetite, ones, feeding.handling / (feeding.handling + 1), self.cohorts)
        prepare(web, state)
        return web, state


def _state(biomass: Floats, appetite: Floats, time: Floats, handling: Floats, cohorts: Cohorts) -> State:
    idle = np.zeros(len(biomass))
    return copy_of(State(biomass, appetite, time, handling, idle, idle > 0, cohorts.numbers, cohorts.weight))


def copy_of(state: State) -> State:
    return State._make(values.copy() for values in state)


def _by_stage(ages: Ages, values: Floats) -> Floats:
    return np.add.reduceat(values, ages.first_age[:-1]) if len(values) else values
