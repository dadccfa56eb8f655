"""Monte Carlo draws of a food web's inputs within their pedigree, keeping those that balance.

Each B, PB, QB and diet share is its value × (1 + range × (2u − 1)), with u uniform from 0 to 1. A diet is then scaled
back to its own sum. This is rejection sampling, as in EwE's Monte Carlo routine.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from baraza.engine.compute.kernels import kernel
from baraza.engine.compute.lu import factorise, solve
from baraza.engine.gear.foodweb.dynamics.ecopath import EE_TOLERANCE, Balance, close_balance
from baraza.engine.gear.foodweb.dynamics.stages import Ages, Cohorts, ages_at, empty_cohorts, set_stable_ages
from baraza.engine.gear.model import FoodWeb
from baraza.engine.values import Flags, Floats, Ints

# Where a model has no pedigree: our assumption, about that of a well-sampled model.
DEFAULT_RANGES = {"biomass": 0.3, "pb": 0.1, "qb": 0.1, "diet": 0.3}
MOST_ATTEMPTS = 5000  # for one draw that balances


class InputSpace(NamedTuple):
    """The inputs that are drawn, how far each may be off, and what a draw needs in order to be balanced.

    An array is by group unless it says otherwise. Imported food is the prey after the last group.
    """

    values: Floats  # [biomass, PB or QB, group]
    ranges: Floats  # likewise, as shares of the values
    prey: Ints  # by link
    predator: Ints  # by link
    diet: Floats  # by link
    diet_range: Floats  # by link
    living: Flags
    estimated: Ints  # groups whose biomass follows from their EE, in every draw anew
    ee: Floats
    fixed_loss: Floats  # catch, accumulation and net emigration, t/km² a year
    loss_rate: Floats  # accumulation and emigration that go with biomass, per year
    highest_pq: Floats
    ages: Ages


@kernel
def set_inputs(space: InputSpace, uniforms: Floats, values: Floats, diet: Floats, cohorts: Cohorts) -> None:
    """Fill `values` and `diet` with one draw, and solve the life stages and the estimated biomasses for it.

    `uniforms` has a number from 0 to 1 for each value, and then for each link. At 0.5 an input is the model's own.
    """
    groups = len(space.living)
    for field in range(3):
        for group in range(groups):
            deviation = 2 * uniforms[field * groups + group] - 1
            values[field, group] = space.values[field, group] * (1 + space.ranges[field, group] * deviation)
    model_total = np.zeros(groups)
    drawn_total = np.zeros(groups)
    for link in range(len(diet)):
        deviation = 2 * uniforms[3 * groups + link] - 1
        diet[link] = space.diet[link] * (1 + space.diet_range[link] * deviation)
        model_total[space.predator[link]] += space.diet[link]
        drawn_total[space.predator[link]] += diet[link]
    for link in range(len(diet)):
        diet[link] *= model_total[space.predator[link]] / drawn_total[space.predator[link]]
    if len(space.ages.group):
        set_stable_ages(space.ages, values[0], values[1], values[2], cohorts)
    _estimate_biomasses(space, values, diet)


@kernel
def _estimate_biomasses(space: InputSpace, values: Floats, diet: Floats) -> None:
    """Solve B_i (PB_i EE_i − loss rate_i) − Σ_j B_j QB_j DC_ij = fixed loss_i for the estimated biomasses."""
    biomass = values[0]
    pb = values[1]
    qb = values[2]
    count = len(space.estimated)
    row_of = np.full(len(biomass) + 1, -1)  # −1 where the biomass is given
    matrix = np.zeros((count, count))
    demand = np.empty(count)
    pivots = np.empty(count, np.int64)
    for row, group in enumerate(space.estimated):
        row_of[group] = row
        demand[row] = space.fixed_loss[group]
        matrix[row, row] = pb[group] * space.ee[group] - space.loss_rate[group]
    for link in range(len(diet)):
        row = row_of[space.prey[link]]
        predator = space.predator[link]
        if row >= 0 and row_of[predator] >= 0:
            matrix[row, row_of[predator]] -= qb[predator] * diet[link]
        elif row >= 0:
            demand[row] += biomass[predator] * qb[predator] * diet[link]
    factorise(matrix, pivots)
    solve(matrix, pivots, demand)  # leaves the solution in its place
    for row, group in enumerate(space.estimated):
        biomass[group] = demand[row]


@kernel
def predation_on_prey(space: InputSpace, biomass: Floats, qb: Floats, diet: Floats) -> Floats:
    """Return what is eaten of each group, in t/km² a year: B × QB × diet share, summed over its predators.

    One more entry, at the end, holds the imported food.
    """
    predation = np.zeros(len(biomass) + 1)
    for link in range(len(diet)):
        predator = space.predator[link]
        predation[space.prey[link]] += biomass[predator] * qb[predator] * diet[link]
    return predation


@kernel
def living_groups_balance(space: InputSpace, values: Floats, diet: Floats, blame: Ints) -> bool:
    """Tell whether every living group has an EE from 0 to 1, and respires. Add 1 to the `blame` of each that fails."""
    biomass = values[0]
    pb = values[1]
    qb = values[2]
    predation = predation_on_prey(space, biomass, qb, diet)
    all_balance = True
    for group in range(len(biomass)):
        if space.living[group]:
            removed = predation[group] + space.fixed_loss[group] + space.loss_rate[group] * biomass[group]
            ee = removed / (biomass[group] * pb[group])
            respires = qb[group] == 0 or pb[group] <= space.highest_pq[group] * qb[group]
            if not (biomass[group] > 0 and -EE_TOLERANCE <= ee <= 1 + EE_TOLERANCE and respires):
                blame[group] += 1
                all_balance = False
    return all_balance


@kernel
def _draw_until_balanced(
    space: InputSpace,
    generator: np.random.Generator,
    most_attempts: int,
    values: Floats,
    diets: Floats,
    cohorts: Cohorts,
    blame: Ints,
) -> tuple[int, int]:
    """Fill `values` and `diets`, draw by draw. Return how many were kept, and how many attempts that took."""
    kept = 0
    attempts = 0
    uniforms = np.empty(space.values.size + len(space.diet))
    while kept < len(values) and attempts < most_attempts:
        for position in range(len(uniforms)):
            uniforms[position] = generator.random()
        set_inputs(space, uniforms, values[kept], diets[kept], cohorts)
        if living_groups_balance(space, values[kept], diets[kept], blame):
            kept += 1
        attempts += 1
    return kept, attempts


def pedigree_ranges(web: FoodWeb) -> Floats:
    """Return how far each input may be off, as [biomass, PB, QB or diet, group]. NaN where the model gives none."""
    ranges = []
    for field in DEFAULT_RANGES:
        ranges.append([getattr(group.pedigree, field) for group in web.groups])
    return np.array(ranges, dtype=float)


def ranges_or_defaults(web: FoodWeb) -> Floats:
    """Return the `pedigree_ranges`, with our assumption where the model gives none."""
    given = pedigree_ranges(web)
    defaults = np.array(list(DEFAULT_RANGES.values()))
    return np.where(np.isnan(given), defaults[:, None], given)


def _input_space(balanced: Balance) -> InputSpace:
    """Return a balanced web's biomasses, rates and diets with their pedigree ranges, as the arrays to draw from."""
    web = balanced.web
    solved = balanced.solved
    ranges = np.where(web.living, ranges_or_defaults(web), 0.0)
    diets = np.vstack([solved.diet, solved.imported])
    prey, predator = np.nonzero(diets)
    is_estimated = web.living & np.isnan(web.column("biomass")) & ~np.isnan(web.column("ee"))
    # No draw may grow on more than it assimilates, unless the model itself does.
    assimilated_share = 1 - solved.unassimilated
    must_respire = (solved.producer_share == 0) & (solved.pb <= assimilated_share * solved.qb)
    return InputSpace(
        values=np.array([solved.biomass, solved.pb, solved.qb]),
        ranges=ranges[:3],
        prey=np.ascontiguousarray(prey),
        predator=np.ascontiguousarray(predator),
        diet=diets[prey, predator],
        diet_range=ranges[3][predator],
        living=web.living,
        estimated=np.flatnonzero(is_estimated & ~np.isin(web.group_names, web.stages)),
        ee=solved.ee,
        fixed_loss=solved.catch + solved.accumulation + solved.emigration - solved.immigration,
        loss_rate=solved.accumulation_rate + solved.emigration_rate,
        highest_pq=np.where(must_respire, assimilated_share, np.inf),
        ages=ages_at(web, solved.pb),
    )


class PedigreeSampler:
    """Draws balanced food webs around one model.

    It counts the draws that it has `kept` and `rejected`. `blame` counts, by group, how often it failed to balance.
    """

    def __init__(self, balanced: Balance) -> None:
        self.balanced = balanced
        self.kept = 0
        self.rejected = 0
        self.blame = np.zeros(len(balanced.web.groups), dtype=np.int64)
        self.space = _input_space(balanced)
        self.cohorts = empty_cohorts(self.space.ages)

    def draw(self, generator: np.random.Generator, count: int) -> Balance:
        """Return `count` balanced draws along a first axis, or fewer if the attempts run out."""
        space = self.space
        values = np.empty((count, *space.values.shape))
        diets = np.empty((count, *space.diet.shape))
        attempts_left = count * MOST_ATTEMPTS
        kept = 0
        while True:
            added, attempts = _draw_until_balanced(
                space, generator, attempts_left, values[kept:], diets[kept:], self.cohorts, self.blame
            )
            drawn = self.balance_of(values[: kept + added], diets[: kept + added])
            # The kernel sees only the living groups, and a draw may also eat more from a pool than flows into it.
            overdrawn = ~space.living & (drawn.solved.ee > 1 + EE_TOLERANCE) & (space.ee <= 1 + EE_TOLERANCE)
            sound = np.flatnonzero(~overdrawn.any(axis=1))
            self.blame += overdrawn.sum(axis=0)
            self.rejected += attempts - (len(sound) - kept)
            attempts_left -= attempts
            kept = len(sound)
            if not overdrawn.any():
                self.kept += kept
                return drawn
            values[:kept] = values[sound]
            diets[:kept] = diets[sound]

    def balance_of(self, values: Floats, diet_shares: Floats) -> Balance:
        """Return the balance of these draws: `values` as [draw, biomass, PB or QB, group], shares as [draw, link]."""
        groups = len(self.space.living)
        diets = np.zeros((len(values), groups + 1, groups))
        diets[:, self.space.prey, self.space.predator] = diet_shares
        biomass, pb, qb = values.swapaxes(0, 1)
        inputs = replace(self.balanced.solved, biomass=biomass, pb=pb, qb=qb, diet=diets[:, :-1], imported=diets[:, -1])
        return close_balance(self.balanced.web, inputs)
