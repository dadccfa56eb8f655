"""The compiled step: one stock in two patches, for all draws at once. docs/sizes.md has the equations.

A step is backward Euler. Fish only grow, so it is solved class by class from the smallest, each as two equations for
the two patches. The draws are the innermost loop, which lets the processor do several at once.
"""

from typing import NamedTuple

import numpy as np

from baraza.engine.compute.kernels import fused_kernel, inner_kernel
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.values import Floats

STEPS_A_MONTH = 2
STEPS_A_YEAR = STEPS_A_MONTH * MONTHS
INSIDE = 0
OUTSIDE = 1
PATCHES = 2


class Population(NamedTuple):
    """One stock's rates, a year. The first four are those of `Life`."""

    growth: Floats  # [class, draw]
    mortality: Floats  # [class, draw]
    spawning: Floats  # [class, draw]
    replacement: Floats  # [draw]
    patch_shares: Floats  # [patch]: of the stock, A and 1 − A
    crossing: Floats  # [patch, draw]: the rate at which its fish leave for the other patch
    catchable: Floats  # [class, draw]: what a fish adds to "the stock": its weight times today's fishing mortality


class Harvest(NamedTuple):
    """How the gears fish one stock."""

    trips: Floats  # [month, patch, gear]: over all of the gear's trips today
    killing: Floats  # [gear, class, draw]: the fishing mortality of today's trips, a year
    landing: Floats  # the same, for the fish that are landed
    weight: Floats  # [class]


class Record(NamedTuple):
    """What a run adds up. It must begin as zeros."""

    killed: Floats  # [year, gear, draw], by weight
    landed: Floats  # the same
    year_mean: Floats  # [year, patch, draw]: the density of the stock
    month_end: Floats  # [month, patch, draw]: the same


class Work(NamedTuple):
    """Room for a run's sums, so that a step allocates nothing."""

    kept: Floats  # [patch, class, draw]: the share of a patch's supply that is there at a step's end
    gained: Floats  # [patch, class, draw]: the share of the other patch's supply that is here then
    losses: Floats  # [patch, draw]: z, for one class
    supply: Floats  # [patch, draw]: b, for one class
    recruits: Floats  # [draw]
    exposed: Floats  # [patch, class, draw]: the sum of the numbers over the steps since the last count of the catch


def work_for(classes: int, draws: int) -> Work:
    """Return room for runs of this size."""
    return Work(
        kept=np.zeros((PATCHES, classes, draws)),
        gained=np.zeros((PATCHES, classes, draws)),
        losses=np.zeros((PATCHES, draws)),
        supply=np.zeros((PATCHES, draws)),
        recruits=np.zeros(draws),
        exposed=np.zeros((PATCHES, classes, draws)),
    )


def record_for(stocks: int, months: int, gears: int, draws: int) -> Record:
    """Return an empty record for some stocks, which are the first axis of each array."""
    years = months // MONTHS
    return Record(
        killed=np.zeros((stocks, years, gears, draws)),
        landed=np.zeros((stocks, years, gears, draws)),
        year_mean=np.zeros((stocks, years, PATCHES, draws)),
        month_end=np.zeros((stocks, months, PATCHES, draws)),
    )


def rest(population: Population, harvest: Harvest, work: Work) -> Floats:
    """Return the fish at rest for one recruit a year, as [patch, class, draw], under a harvest of one month.

    That is where one endless step ends. With a `replacement` of 0, any spawners give one recruit.
    """
    gears, _, draws = harvest.killing.shape
    numbers = np.ones_like(work.exposed)
    unread = Record._make(sums[0] for sums in record_for(1, MONTHS, gears, draws))
    _run(population._replace(replacement=np.zeros(draws)), harvest, 0.0, numbers, unread, work)
    return numbers


def run(population: Population, harvest: Harvest, numbers: Floats, record: Record, work: Work) -> None:
    """Step `numbers`, [patch, class, draw], through whole years, and add the results to the `record`."""
    _run(population, harvest, float(STEPS_A_YEAR), numbers, record, work)


@fused_kernel
def _run(
    population: Population, harvest: Harvest, steps_a_year: float, numbers: Floats, record: Record, work: Work
) -> None:
    """Step `numbers` in place through each month of the harvest, and add the stock and the catch to the `record`."""
    months = len(harvest.trips)
    has_new_trips = True
    for month in range(months):
        if has_new_trips:
            _solve(population, harvest.killing, harvest.trips[month], steps_a_year, work)
        for _ in range(STEPS_A_MONTH):
            _recruit(population, numbers, work.recruits)
            _sweep(population, numbers, steps_a_year, work)
            _expose(numbers, work.exposed)
        _add_stock(population, numbers, 1.0, record.month_end[month])

        has_new_trips = month + 1 == months or _differ(harvest.trips[month], harvest.trips[month + 1])
        if has_new_trips or (month + 1) % MONTHS == 0:
            _count_catch(population, harvest, month, record, work.exposed)


@inner_kernel
def _differ(trips: Floats, next_trips: Floats) -> bool:
    for patch in range(PATCHES):
        for gear in range(trips.shape[1]):
            if trips[patch, gear] != next_trips[patch, gear]:
                return True
    return False


@inner_kernel
def _solve(population: Population, fishing: Floats, trips: Floats, steps_a_year: float, work: Work) -> None:
    """Invert each class's two equations. The result holds for as long as the trips stay the same."""
    gears, classes, draws = fishing.shape
    losses = work.losses
    for size in range(classes):
        for patch in range(PATCHES):
            for draw in range(draws):
                losses[patch, draw] = steps_a_year + population.growth[size, draw] + population.mortality[size, draw]
            for gear in range(gears):
                intensity = trips[patch, gear] / population.patch_shares[patch]
                for draw in range(draws):
                    losses[patch, draw] += intensity * fishing[gear, size, draw]
        for patch in range(PATCHES):
            other = 1 - patch
            for draw in range(draws):
                leaving = population.crossing[patch, draw]
                all_losses_there = losses[other, draw] + population.crossing[other, draw]
                inverse = 1 / (losses[patch, draw] * all_losses_there + losses[other, draw] * leaving)
                work.kept[patch, size, draw] = all_losses_there * inverse
                work.gained[patch, size, draw] = leaving * inverse


@inner_kernel
def _recruit(population: Population, numbers: Floats, recruits: Floats) -> None:
    """Beverton and Holt's recruits, from the spawners of both patches."""
    _, classes, draws = numbers.shape
    spawners = recruits  # summed in place
    inside = population.patch_shares[INSIDE]
    outside = population.patch_shares[OUTSIDE]
    for draw in range(draws):
        spawners[draw] = 0.0
    for size in range(classes):
        for draw in range(draws):
            fish = inside * numbers[INSIDE, size, draw] + outside * numbers[OUTSIDE, size, draw]
            spawners[draw] += population.spawning[size, draw] * fish
    for draw in range(draws):
        replacement = population.replacement[draw]
        recruits[draw] = spawners[draw] / (replacement + (1 - replacement) * spawners[draw])


@inner_kernel
def _sweep(population: Population, numbers: Floats, steps_a_year: float, work: Work) -> None:
    """Take one step. A class is supplied by its own fish, and by those that grow in from the class below."""
    _, classes, draws = numbers.shape
    supply = work.supply
    for size in range(classes):
        for patch in range(PATCHES):
            if size == 0:
                for draw in range(draws):
                    supply[patch, draw] = steps_a_year * numbers[patch, size, draw] + work.recruits[draw]
            else:
                for draw in range(draws):
                    grown = population.growth[size - 1, draw] * numbers[patch, size - 1, draw]
                    supply[patch, draw] = steps_a_year * numbers[patch, size, draw] + grown
        for patch in range(PATCHES):
            for draw in range(draws):
                stayed = work.kept[patch, size, draw] * supply[patch, draw]
                numbers[patch, size, draw] = stayed + work.gained[patch, size, draw] * supply[1 - patch, draw]


@inner_kernel
def _expose(numbers: Floats, exposed: Floats) -> None:
    """Add this step's numbers to `exposed`, the sum from which the catch is counted."""
    _, classes, draws = numbers.shape
    for patch in range(PATCHES):
        for size in range(classes):
            for draw in range(draws):
                exposed[patch, size, draw] += numbers[patch, size, draw]


@inner_kernel
def _add_stock(population: Population, numbers: Floats, share: float, stock: Floats) -> None:
    """Add `share` times each patch's catchable biomass to `stock`, which is by [patch, draw]."""
    _, classes, draws = numbers.shape
    for patch in range(PATCHES):
        for size in range(classes):
            for draw in range(draws):
                stock[patch, draw] += share * population.catchable[size, draw] * numbers[patch, size, draw]


@inner_kernel
def _count_catch(population: Population, harvest: Harvest, month: int, record: Record, exposed: Floats) -> None:
    """Add the steps since the last count to the year's sums. The trips were the same in all of them."""
    gears, classes, draws = harvest.killing.shape
    year = month // MONTHS
    _add_stock(population, exposed, 1 / STEPS_A_YEAR, record.year_mean[year])
    for gear in range(gears):
        for size in range(classes):
            inside = harvest.trips[month, INSIDE, gear] * harvest.weight[size] / STEPS_A_YEAR
            outside = harvest.trips[month, OUTSIDE, gear] * harvest.weight[size] / STEPS_A_YEAR
            for draw in range(draws):
                met = inside * exposed[INSIDE, size, draw] + outside * exposed[OUTSIDE, size, draw]
                record.killed[year, gear, draw] += harvest.killing[gear, size, draw] * met
                record.landed[year, gear, draw] += harvest.landing[gear, size, draw] * met
    for patch in range(PATCHES):
        for size in range(classes):
            for draw in range(draws):
                exposed[patch, size, draw] = 0.0
