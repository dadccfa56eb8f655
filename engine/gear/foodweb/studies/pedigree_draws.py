"""Draw a food web's inputs within their pedigree, until it balances."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from baraza.engine.compute.kernels import kernel
from baraza.engine.compute.lu import factorise, solve
from baraza.engine.gear.foodweb.dynamics.ecopath import EE_TOLERANCE, Balance, close_balance
from baraza.engine.gear.foodweb.dynamics.stages import Ages, Cohorts, ages_at, empty_cohorts, settle
from baraza.engine.gear.model import FoodWeb
from baraza.engine.values import Flags, Floats, Ints

# Where a model has no pedigree: our assumption, about that of a well-sampled model.
DEFAULT_RANGES = {"biomass": 0.3, "pb": 0.1, "qb": 0.1, "diet": 0.3}
MOST_ATTEMPTS = 5000  # for one draw that balances


class Space(NamedTuple):
    """Values and ranges are [biomass, PB or QB, group]. Imported food is the prey after the last group."""

    values: Floats
    ranges: Floats
    prey: Ints
    predator: Ints
    diet: Floats
    diet_range: Floats
    living: Flags
    estimated: Ints  # groups whose biomass follows from their EE, in every draw anew
    ee: Floats
    fixed_loss: Floats
    loss_rate: Floats
    highest_pq: Floats
    ages: Ages


@kernel
def vary(space: Space, luck: Floats, values: Floats, diet: Floats, cohorts: Cohorts) -> None:
    """`luck` has a number from 0 to 1 for each value, and then for each link. All that follows from them is solved."""
    groups = len(space.living)
    for field in range(3):
        for group in range(groups):
            values[field, group] = space.values[field, group] * (
                1 + space.ranges[field, group] * (2 * luck[field * groups + group] - 1)
            )
    before, after = np.zeros(groups), np.zeros(groups)
    for link in range(len(diet)):
        diet[link] = space.diet[link] * (1 + space.diet_range[link] * (2 * luck[3 * groups + link] - 1))
        before[space.predator[link]] += space.diet[link]
        after[space.predator[link]] += diet[link]
    for link in range(len(diet)):
        diet[link] *= before[space.predator[link]] / after[space.predator[link]]
    if len(space.ages.group):
        settle(space.ages, values[0], values[1], values[2], cohorts)
    _estimate_biomasses(space, values, diet)


@kernel
def _estimate_biomasses(space: Space, values: Floats, diet: Floats) -> None:
    biomass, pb, qb = values[0], values[1], values[2]
    count, position = len(space.estimated), np.full(len(biomass) + 1, -1)
    matrix, needed, pivots = np.zeros((count, count)), np.empty(count), np.empty(count, np.int64)
    for k, group in enumerate(space.estimated):
        position[group], needed[k] = k, space.fixed_loss[group]
        matrix[k, k] = pb[group] * space.ee[group] - space.loss_rate[group]
    for link in range(len(diet)):
        row, predator = position[space.prey[link]], space.predator[link]
        if row >= 0 and position[predator] >= 0:
            matrix[row, position[predator]] -= qb[predator] * diet[link]
        elif row >= 0:
            needed[row] += biomass[predator] * qb[predator] * diet[link]
    factorise(matrix, pivots)
    solve(matrix, pivots, needed)
    for k, group in enumerate(space.estimated):
        biomass[group] = needed[k]


@kernel
def balances(space: Space, values: Floats, diet: Floats, blame: Ints) -> bool:
    biomass, pb, qb = values[0], values[1], values[2]
    eaten, sound = np.zeros(len(biomass) + 1), True
    for link in range(len(diet)):
        eaten[space.prey[link]] += biomass[space.predator[link]] * qb[space.predator[link]] * diet[link]
    for group in range(len(biomass)):
        if space.living[group]:
            lost = eaten[group] + space.fixed_loss[group] + space.loss_rate[group] * biomass[group]
            ee = lost / (biomass[group] * pb[group])
            breathes = qb[group] == 0 or pb[group] <= space.highest_pq[group] * qb[group]
            if not (biomass[group] > 0 and -EE_TOLERANCE <= ee <= 1 + EE_TOLERANCE and breathes):
                blame[group] += 1
                sound = False
    return sound


@kernel
def _attempt(
    space: Space,
    generator: np.random.Generator,
    most: int,
    values: Floats,
    diets: Floats,
    cohorts: Cohorts,
    blame: Ints,
) -> tuple[int, int]:
    """Fill `values` and `diets`, draw by draw. Returns how many were kept, and how many attempts that took."""
    kept, attempts, luck = 0, 0, np.empty(space.values.size + len(space.diet))
    while kept < len(values) and attempts < most:
        for k in range(len(luck)):
            luck[k] = generator.random()
        vary(space, luck, values[kept], diets[kept], cohorts)
        kept += balances(space, values[kept], diets[kept], blame)
        attempts += 1
    return kept, attempts


def pedigree_ranges(web: FoodWeb) -> Floats:
    """[biomass, PB, QB or diet, group]; NaN where the model gives none."""
    return np.array([[getattr(g.pedigree, field) for g in web.groups] for field in DEFAULT_RANGES], dtype=float)


class PedigreeSampler:
    """Counts what it keeps and rejects, and which groups were the cause."""

    def __init__(self, balanced: Balance) -> None:
        web, solved = balanced.web, balanced.solved
        given = pedigree_ranges(web)
        ranges = np.where(np.isnan(given), np.array([*DEFAULT_RANGES.values()])[:, None], given) * web.living
        diets = np.vstack([solved.diet, solved.imported])
        prey, predator = (np.ascontiguousarray(index) for index in np.nonzero(diets))
        assimilated = 1 - solved.unassimilated
        self.balanced, self.kept, self.rejected = balanced, 0, 0
        self.blame = np.zeros(len(web.groups), dtype=np.int64)
        estimated = web.living & np.isnan(web.column("biomass")) & ~np.isnan(web.column("ee"))
        self.space = Space(
            np.array([solved.biomass, solved.pb, solved.qb]),
            ranges[:3],
            prey,
            predator,
            diets[prey, predator],
            ranges[3][predator],
            web.living,
            np.flatnonzero(estimated & ~np.isin(web.group_names, web.stages)),
            solved.ee,
            solved.catch + solved.accumulation + solved.emigration - solved.immigration,
            solved.accumulation_rate + solved.emigration_rate,
            # No draw may grow on more than it assimilates, unless the model itself does.
            np.where((solved.producer_share == 0) & (solved.pb <= assimilated * solved.qb), assimilated, np.inf),
            ages_at(web, solved.pb),
        )
        self.cohorts = empty_cohorts(self.space.ages)

    def draw(self, generator: np.random.Generator, count: int) -> Balance:
        """All the draws, along a first axis. Fewer than `count` if the attempts run out."""
        space, left, found = self.space, count * MOST_ATTEMPTS, 0
        values, diets = (np.empty((count, *x.shape)) for x in (space.values, space.diet))
        while True:
            kept, attempts = _attempt(space, generator, left, values[found:], diets[found:], self.cohorts, self.blame)
            drawn = self.closed(values[: found + kept], diets[: found + kept])
            # The kernel sees only the living groups, and a draw may also eat more from a pool than flows into it.
            emptied = ~space.living & (drawn.solved.ee > 1 + EE_TOLERANCE) & (space.ee <= 1 + EE_TOLERANCE)
            sound = np.flatnonzero(~emptied.any(axis=1))
            self.blame += emptied.sum(axis=0)
            self.rejected += attempts - (len(sound) - found)
            left, found = left - attempts, len(sound)
            if not emptied.any():
                self.kept += found
                return drawn
            values[:found], diets[:found] = values[sound], diets[sound]

    def closed(self, values: Floats, links: Floats) -> Balance:
        space, base = self.space, self.balanced
        diets = np.zeros((len(values), len(space.living) + 1, len(space.living)))
        diets[:, space.prey, space.predator] = links
        biomass, pb, qb = values.swapaxes(0, 1)
        return close_balance(
            base.web, replace(base.solved, biomass=biomass, pb=pb, qb=qb, diet=diets[:, :-1], imported=diets[:, -1])
        )
