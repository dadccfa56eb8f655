"""The same draws by a Markov chain, for a food web that hardly ever balances by chance.

It starts from the model, draws one input or a few diet shares anew, and keeps the change if the web still balances.
Such moves leave the even distribution over all balanced webs as it is.
"""

from typing import NamedTuple

import numpy as np

from baraza.engine.compute.kernels import kernel
from baraza.engine.gear.foodweb.dynamics.ecopath import EE_TOLERANCE, Balance
from baraza.engine.gear.foodweb.dynamics.stages import Cohorts
from baraza.engine.gear.foodweb.studies.pedigree_draws import PedigreeSampler, Space, balances, vary
from baraza.engine.values import Flags, Floats, Ints

FIRST_SWEEPS, SWEEPS_A_DRAW = 60, 6  # a sweep tries each move once
SHARES_A_MOVE = 4


class Pools(NamedTuple):
    group: Ints
    fate: Floats  # [pool, group]
    unassimilated: Floats
    arriving: Floats  # discards and imports
    watched: Flags  # those that are not in deficit already


@kernel
def _pools_hold(space: Space, pools: Pools, values: Floats, diet: Floats, blame: Ints) -> bool:
    biomass, pb, qb = values[0], values[1], values[2]
    eaten, inflow, sound = np.zeros(len(biomass) + 1), pools.arriving.copy(), True
    for link in range(len(diet)):
        eaten[space.prey[link]] += biomass[space.predator[link]] * qb[space.predator[link]] * diet[link]
    waste = biomass * (pb - space.loss_rate + qb * pools.unassimilated) - eaten[:-1] - space.fixed_loss
    waste[pools.group] = 0
    for _ in range(len(inflow) + 1):  # each passes its surplus on to the next
        for k, pool in enumerate(pools.group):
            inflow[k] = pools.arriving[k] + (pools.fate[k] * waste).sum()
            waste[pool] = max(inflow[k] - eaten[pool] - space.fixed_loss[pool], 0.0)
    for k, pool in enumerate(pools.group):
        if pools.watched[k] and eaten[pool] > (1 + EE_TOLERANCE) * inflow[k]:
            blame[pool] += 1
            sound = False
    return sound


@kernel
def _walk(
    space: Space,
    pools: Pools,
    moves: Ints,
    generator: np.random.Generator,
    values: Floats,
    diets: Floats,
    cohorts: Cohorts,
    blame: Ints,
) -> int:
    """Fill `values` and `diets`. A move is a row of places in the luck, padded with −1. Returns how many were kept."""
    luck, kept = np.full(space.values.size + len(space.diet), 0.5), 0
    for draw in range(len(values)):
        for _ in range(SWEEPS_A_DRAW if draw else FIRST_SWEEPS):
            for move in moves:
                tried = luck.copy()
                for place in move:
                    if place >= 0:
                        tried[place] = generator.random()
                vary(space, tried, values[draw], diets[draw], cohorts)
                holds = balances(space, values[draw], diets[draw], blame)
                if holds and _pools_hold(space, pools, values[draw], diets[draw], blame):
                    luck, kept = tried, kept + 1
        vary(space, luck, values[draw], diets[draw], cohorts)
    return kept


def _moves(space: Space) -> Ints:
    moves = [[place] for place in np.flatnonzero(space.ranges * space.values)]
    for predator in np.unique(space.predator[space.diet_range > 0]):
        links = space.values.size + np.flatnonzero(space.predator == predator)
        moves += [list(links[k : k + SHARES_A_MOVE]) for k in range(0, len(links), SHARES_A_MOVE)]
    return np.array([move + [-1] * (SHARES_A_MOVE - len(move)) for move in moves], np.int64).reshape(-1, SHARES_A_MOVE)


def walk(drawer: PedigreeSampler, generator: np.random.Generator, count: int) -> Balance | None:
    """The draws along a first axis, or None if no move keeps the balance. The drawer's `blame` then says why."""
    space, solved = drawer.space, drawer.balanced.solved
    arriving = solved.discard_fate @ solved.discards.sum(axis=0) + solved.immigration[solved.pools]
    watched = solved.ee[solved.pools] <= 1 + EE_TOLERANCE
    pools = Pools(solved.pools, np.ascontiguousarray(solved.fate), solved.unassimilated, arriving, watched)
    values, diets = (np.empty((count, *x.shape)) for x in (space.values, space.diet))
    # A pool's import is in what arrives, and so must not lessen its losses too.
    space = space._replace(fixed_loss=space.fixed_loss + solved.immigration * ~space.living)
    kept = _walk(space, pools, _moves(space), generator, values, diets, drawer.cohorts, drawer.blame)
    return drawer.closed(values, diets) if kept else None
