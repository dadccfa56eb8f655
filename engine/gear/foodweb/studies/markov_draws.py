"""Draws within the pedigree by a Markov chain, for a food web that hardly ever balances by chance.

It starts from the model, draws one input or a few diet shares anew, and keeps the change if the web still balances.
Such Metropolis moves leave the even distribution over all balanced webs as it is.
"""

from typing import NamedTuple

import numpy as np

from baraza.engine.compute.kernels import kernel
from baraza.engine.gear.foodweb.dynamics.ecopath import EE_TOLERANCE, Balance
from baraza.engine.gear.foodweb.dynamics.stages import Cohorts
from baraza.engine.gear.foodweb.studies.pedigree_draws import (
    InputSpace,
    PedigreeSampler,
    living_groups_balance,
    predation_on_prey,
    set_inputs,
)
from baraza.engine.values import Flags, Floats, Ints

# A sweep tries each move once.
BURN_IN_SWEEPS = 60
SWEEPS_A_DRAW = 6
SHARES_A_MOVE = 4


class Pools(NamedTuple):
    """The detritus pools. Arrays are by pool unless they say otherwise."""

    group: Ints
    fate: Floats  # [pool, group]
    unassimilated: Floats  # by group
    fixed_inflow: Floats  # discards and imports, t/km² a year
    must_balance: Flags  # all but those that are in deficit in the model itself


@kernel
def _pools_balance(space: InputSpace, pools: Pools, values: Floats, diet: Floats, blame: Ints) -> bool:
    """Tell whether no more is eaten from any pool than flows into it. Add 1 to the `blame` of each that fails."""
    biomass = values[0]
    pb = values[1]
    qb = values[2]
    predation = predation_on_prey(space, biomass, qb, diet)
    waste = biomass * (pb - space.loss_rate + qb * pools.unassimilated) - predation[:-1] - space.fixed_loss
    waste[pools.group] = 0
    inflow = pools.fixed_inflow.copy()
    for _ in range(len(inflow) + 1):  # each passes its surplus on to the next
        for row, pool in enumerate(pools.group):
            inflow[row] = pools.fixed_inflow[row] + (pools.fate[row] * waste).sum()
            waste[pool] = max(inflow[row] - predation[pool] - space.fixed_loss[pool], 0.0)
    all_balance = True
    for row, pool in enumerate(pools.group):
        if pools.must_balance[row] and predation[pool] > (1 + EE_TOLERANCE) * inflow[row]:
            blame[pool] += 1
            all_balance = False
    return all_balance


@kernel
def _run_chain(
    space: InputSpace,
    pools: Pools,
    moves: Ints,
    generator: np.random.Generator,
    values: Floats,
    diets: Floats,
    cohorts: Cohorts,
    blame: Ints,
) -> int:
    """Fill `values` and `diets`, draw by draw, and return how many moves were accepted."""
    uniforms = np.full(space.values.size + len(space.diet), 0.5)  # the model itself
    accepted = 0
    for draw in range(len(values)):
        sweeps = BURN_IN_SWEEPS if draw == 0 else SWEEPS_A_DRAW
        for _ in range(sweeps):
            for move in moves:
                proposal = uniforms.copy()
                for position in move:
                    if position >= 0:
                        proposal[position] = generator.random()
                set_inputs(space, proposal, values[draw], diets[draw], cohorts)
                living_balance = living_groups_balance(space, values[draw], diets[draw], blame)
                if living_balance and _pools_balance(space, pools, values[draw], diets[draw], blame):
                    uniforms = proposal
                    accepted += 1
        set_inputs(space, uniforms, values[draw], diets[draw], cohorts)
    return accepted


def _moves(space: InputSpace) -> Ints:
    """Return a row for each move: the positions of the uniforms that it draws anew, padded with −1."""
    moves = [[position] for position in np.flatnonzero(space.ranges * space.values)]
    for predator in np.unique(space.predator[space.diet_range > 0]):
        positions = space.values.size + np.flatnonzero(space.predator == predator)
        for first in range(0, len(positions), SHARES_A_MOVE):
            moves.append(list(positions[first : first + SHARES_A_MOVE]))
    padded = np.full((len(moves), SHARES_A_MOVE), -1, np.int64)
    for row, move in zip(padded, moves, strict=True):
        row[: len(move)] = move
    return padded


def walk(sampler: PedigreeSampler, generator: np.random.Generator, count: int) -> Balance | None:
    """Return `count` draws along a first axis, or None if no move keeps the balance. `sampler.blame` then says why."""
    solved = sampler.balanced.solved
    pools = Pools(
        group=solved.pools,
        fate=np.ascontiguousarray(solved.fate),
        unassimilated=solved.unassimilated,
        fixed_inflow=solved.discard_fate @ solved.discards.sum(axis=0) + solved.immigration[solved.pools],
        must_balance=solved.ee[solved.pools] <= 1 + EE_TOLERANCE,
    )
    # A pool's import is in its inflow, and so must not lessen its losses too.
    pool_import = np.where(sampler.space.living, 0.0, solved.immigration)
    space = sampler.space._replace(fixed_loss=sampler.space.fixed_loss + pool_import)
    values = np.empty((count, *space.values.shape))
    diets = np.empty((count, *space.diet.shape))
    accepted = _run_chain(space, pools, _moves(space), generator, values, diets, sampler.cohorts, sampler.blame)
    return sampler.balance_of(values, diets) if accepted else None
