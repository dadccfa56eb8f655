"""The smallest change that balances a food web: the least Σ (log change / spread)² over B, PB, QB and the diets.

Each turn makes the limits on EE linear, and finds the nearest point within them. Catches never move.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd
import scipy

from baraza.engine.errors import BalanceError, NoAnswerError, say
from baraza.engine.gear.foodweb.dynamics.ecopath import balance
from baraza.engine.gear.foodweb.dynamics.unknowns import Inputs, complete, inputs_of
from baraza.engine.gear.foodweb.studies.pedigree_draws import ranges_or_defaults
from baraza.engine.gear.model import DIET_LIMIT, IMPORT, FoodWeb, Group
from baraza.engine.values import Floats, Ints

HIGHEST_EE = 0.99  # a group at 1 dies of nothing else, and no draw around it balances
FREE = 2.0  # the spread of a value that the balance estimates: wide, but a thousandfold biomass is no repair
MOST_TURNS = 300
LONGEST_STEP = 1.0  # of any input's logarithm, in one turn
FIELDS = ("biomass", "pb", "qb")
TINY = 1e-300  # keeps a flow of 0 out of a logarithm
UNCHANGED = 1e-9  # an input that moves by less than this share stays as it was


@dataclass(frozen=True)
class Repair:
    """A food web that was made to balance.

    Attributes
    ----------
    web
        The balanced food web.
    changes
        A row for each input that changed, the largest change first: `group`, `input`, `prey` for a share of a diet,
        `before`, `after`, and `change`, which is after / before − 1.
    """

    web: FoodWeb
    changes: pd.DataFrame


class Constraints(NamedTuple):
    """Values that must not be over 0, and their slopes as [constraint, unknown]."""

    values: Floats
    slopes: Floats


def _shortest_within(slopes: Floats, room: Floats) -> Floats | None:
    """Return the shortest z with slopes · z ≤ room, or None if there is none.

    This is Lawson and Hanson's (1974) reduction of least-distance programming to non-negative least squares.
    """
    matrix = -np.vstack([slopes.T, room])
    target = np.zeros(len(matrix))
    target[-1] = 1
    try:
        multipliers, _ = scipy.optimize.nnls(matrix, target, maxiter=50 * len(room))
    except RuntimeError:
        return None
    residual = matrix @ multipliers - target
    return -residual[:-1] / residual[-1] if abs(residual[-1]) > 1e-12 else None


def _starting_inputs(web: FoodWeb, given: Inputs) -> Inputs:
    try:
        return complete(web, given)
    except BalanceError:  # an estimated biomass came out negative, unless inputs are missing: then this fails too
        guessed = np.where(np.isnan(given.biomass) & ~np.isnan(given.ee), 1, given.biomass)
        return complete(web, replace(given, biomass=guessed))


class _Problem:
    """The search for the shortest z that balances a web, where z is each input's log change over its spread.

    z holds each group's B, then each group's PB, then each group's QB, and then each feeding link's share of the diet.
    """

    def __init__(self, web: FoodWeb) -> None:
        given = inputs_of(web)
        inputs = _starting_inputs(web, given)
        self.web = web
        self.inputs = inputs
        self.values = np.where(web.living, [inputs.biomass, inputs.pb, inputs.qb], 0)  # [B, PB or QB, group]
        self.is_estimated = np.isnan([given.biomass, given.pb, given.qb]) & web.living

        diets = np.vstack([inputs.diet, inputs.imported])
        self.prey, self.predator = np.nonzero(diets)
        self.shares = diets[self.prey, self.predator]
        self.diet_totals = diets.sum(axis=0)

        ranges = ranges_or_defaults(web)
        value_spread = np.where(self.is_estimated, FREE, ranges[:3])
        self.spread = np.concatenate([value_spread.ravel(), ranges[3][self.predator]])
        self.follows = np.arange(len(self.spread))  # the place in z that each input moves with
        self._tie(self.follows[: self.values.size].reshape(self.values.shape))

        # A group whose B or PB is estimated keeps its given EE. One that balances narrowly may stay where it is.
        self.keeps_ee = self.is_estimated[:2].any(axis=0) & ~np.isnan(given.ee)
        with np.errstate(all="ignore"):
            ee = inputs.removed() / (inputs.biomass * inputs.pb)
        ceiling = np.where((ee > HIGHEST_EE) & (ee <= 1), ee, HIGHEST_EE)
        self.highest_ee = np.where(self.keeps_ee, np.minimum(given.ee, 1), ceiling)

    def _tie(self, follows: Ints) -> None:
        """Make a rate that comes from P/Q move with the other. A species' stages move together, and keep their PB."""
        biomass_follows, pb_follows, qb_follows = follows
        index = self.web.group_names.index
        for position, group in enumerate(self.web.groups):
            if group.eats and group.pq and not (group.pb and group.qb):
                if group.qb:
                    pb_follows[position] = qb_follows[position]
                else:
                    qb_follows[position] = pb_follows[position]
        for species in self.web.species:
            stages = [index(stage.group) for stage in species.stages]
            self.spread[pb_follows[stages]] = 0
            biomass_follows[stages] = biomass_follows[index(species.leading_biomass)]
            qb_follows[stages] = qb_follows[index(species.leading_qb)]

    def inputs_at(self, z: Floats) -> tuple[Floats, Floats]:
        """Return the values, as [B, PB or QB, group], and the diet shares by link. Each diet keeps its sum."""
        factors = np.exp((self.spread * z)[self.follows])
        values = self.values * factors[: self.values.size].reshape(self.values.shape)
        shares = self.shares * factors[self.values.size :]
        totals = np.bincount(self.predator, shares, len(self.diet_totals))
        return values, shares * self.diet_totals[self.predator] / totals[self.predator]

    def constraints(self, z: Floats) -> Constraints:
        """Return ln(demand / supply) for each group's highest EE, and the reverse for its lowest, with slopes in z."""
        inputs = self.inputs
        values, shares = self.inputs_at(z)
        biomass, pb, qb = values
        groups = len(biomass)
        identity = np.eye(groups)
        no_slopes = np.zeros((groups, groups))

        # Predation on each group, and its slopes in the logarithms of the predators' B or QB, and of the shares.
        flows = np.zeros((groups + 1, len(shares)))
        flows[self.prey, np.arange(len(shares))] = shares * (biomass * qb)[self.predator]
        by_link = flows[:-1]  # without the imports
        by_predator = by_link @ identity[self.predator]
        by_share = by_link - by_predator[:, self.predator] * shares / self.diet_totals[self.predator]

        # The other losses add to the demand on a group. Where they are negative, they add to its supply.
        proportional_loss = (inputs.accumulation_rate + inputs.emigration_rate) * biomass
        fixed_loss = inputs.catch + inputs.accumulation + inputs.emigration - inputs.immigration
        demand = by_predator.sum(axis=1) + np.maximum(proportional_loss, 0) + np.maximum(fixed_loss, 0) + TINY
        by_biomass = by_predator + identity * np.maximum(proportional_loss, 0)
        demand_slopes = np.hstack([by_biomass, no_slopes, by_predator, by_share]) / demand[:, None]

        def excess_demand(ee: Floats) -> Constraints:
            production = ee * biomass * pb
            with_gains = production + np.maximum(-proportional_loss, 0)
            supply = with_gains + np.maximum(-fixed_loss, 0) + TINY
            supply_slopes = np.hstack(
                [identity * with_gains / supply, identity * production / supply, no_slopes, np.zeros_like(by_share)]
            )
            return Constraints(np.log(demand / supply), demand_slopes - supply_slopes)

        at_highest = excess_demand(self.highest_ee)
        at_lowest = excess_demand(np.where(self.keeps_ee, self.highest_ee, 0))
        has_ceiling = self.web.living & (demand > 10 * TINY)
        has_floor = self.web.living & (self.keeps_ee | (proportional_loss < 0) | (fixed_loss < 0))
        excess = np.concatenate([at_highest.values[has_ceiling], -at_lowest.values[has_floor]])
        slopes = np.vstack([at_highest.slopes[has_ceiling], -at_lowest.slopes[has_floor]])
        tied_slopes = np.zeros(slopes.shape)
        np.add.at(tied_slopes.T, self.follows, slopes.T)
        return Constraints(excess, tied_slopes * self.spread)

    def solve(self) -> Floats:
        """Return z. Each turn moves towards the shortest z within the linear constraints, and slows if it swings."""
        z = np.zeros(len(self.spread))
        last_step = np.zeros(len(self.spread))
        damping = 1.0
        for _ in range(MOST_TURNS):
            excess, slopes = self.constraints(z)
            shortest = _shortest_within(slopes, slopes @ z - excess + 1e-9)
            if shortest is None:
                break
            step = shortest - z
            length = np.abs(step * self.spread).max()
            swung_back = step @ last_step < 0
            damping = damping / 2 if swung_back else min(1.2 * damping, 1)
            z = z + step * min(damping, LONGEST_STEP / max(length, 1e-12))
            last_step = step
            if length < 1e-5:
                break
        return z

    def web_at(self, z: Floats) -> FoodWeb:
        """Return the food web with the changed inputs. What the balance estimated is left for it to estimate again."""
        values, shares = self.inputs_at(z)
        share_factors = shares / self.shares
        prey_names = (*self.web.group_names, IMPORT)
        groups = []
        for position, group in enumerate(self.web.groups):
            links = np.flatnonzero((self.predator == position) & (np.abs(share_factors - 1) > UNCHANGED))
            factor_of = {prey_names[self.prey[link]]: share_factors[link] for link in links}
            fields: dict[str, object] = {
                "diet": {prey: share * factor_of.get(prey, 1) for prey, share in group.diet.items()},
                "imported_diet": group.imported_diet * factor_of.get(IMPORT, 1),
            }
            for field, after, before in zip(FIELDS, values[:, position], self.values[:, position], strict=True):
                given = getattr(group, field)
                if before and given and abs(after / before - 1) > UNCHANGED:
                    fields[field] = given * after / before
            if self.is_estimated[2, position] and group.pb and not group.pq:
                fields["qb"] = values[2, position]
            if not group.detritus:
                fields["ee"] = self.highest_ee[position] if self.keeps_ee[position] else None
            groups.append(group.replace(**fields))
        return self.web.replace(groups=groups)


def _with_whole_diet(group: Group) -> Group:
    """Scale a diet that is far from 100% to it."""
    total = sum(group.diet.values()) + group.imported_diet
    if not (group.eats and total and abs(total - 1) > DIET_LIMIT):
        return group
    diet = {prey: share / total for prey, share in group.diet.items()}
    return group.replace(diet=diet, imported_diet=group.imported_diet / total)


def _given_inputs(web: FoodWeb) -> dict[tuple[str, str, str], float]:
    """Return the inputs that are given and not 0, by group, input and prey."""
    inputs = {}
    for group in web.groups:
        for field in (*FIELDS, "ee"):
            inputs[group.name, field, ""] = getattr(group, field)
    for group in web.groups:
        for prey, share in {**group.diet, IMPORT: group.imported_diet}.items():
            inputs[group.name, "diet", prey] = share
    return {key: value for key, value in inputs.items() if value}


def _changes(web: FoodWeb, mended: FoodWeb) -> pd.DataFrame:
    """Return a table of the inputs that the repair changed, with the largest relative change first."""
    mended_inputs = _given_inputs(mended)
    rows = []
    for key, before in _given_inputs(web).items():
        after = mended_inputs.get(key, before)
        if after != before:
            rows.append((*key, before, after, after / before - 1))
    rows.sort(key=lambda row: -abs(row[-1]))
    return pd.DataFrame(rows, columns=["group", "input", "prey", "before", "after", "change"])


def _is_balanced(web: FoodWeb) -> bool:
    try:
        return not balance(web).faults
    except BalanceError:
        return False


def repair(web: FoodWeb) -> Repair:
    """Find the smallest change of its inputs that balances a food web.

    It seeks the least Σ (ln(after / before) / spread)² over B, PB, QB and the diets that brings each EE to 0.99 or
    less. The spreads are the pedigree's ranges, or else 30% for biomass and diets, and 10% for PB and QB. Diets keep
    their sums, catches never move, and a species' life stages move together. The nearest balanced web need not be
    the true one, so read the changes.

    Parameters
    ----------
    web
        The food web. One that balances stays as it is. A diet that is far from 100% is first scaled to it.

    Returns
    -------
    Repair
        The balanced `web`, and the table of its `changes`.

    Raises
    ------
    NoAnswerError
        If no such change is found, or the model is a stock model.
    BalanceError
        If the food web lacks inputs, so that it cannot be solved at all.
    """
    mended = web.replace(groups=[_with_whole_diet(group) for group in web.groups])
    if not _is_balanced(mended):
        problem = _Problem(mended)
        with np.errstate(all="ignore"):
            mended = problem.web_at(problem.solve())
        faults = balance(mended).faults
        if faults:
            raise NoAnswerError(
                say("No change of biomass, PB, QB or diets was found that balances this model."), *faults
            )
    return Repair(mended, _changes(web, mended))
