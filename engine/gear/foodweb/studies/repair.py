"""The smallest change that balances a food web: the least Σ (log change / spread)² over B, PB, QB and the diets.

Each turn makes the limits on EE linear, and finds the nearest point within them. Catches never move.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import scipy

from baraza.engine.errors import BalanceError, NoAnswerError, say
from baraza.engine.gear.foodweb.dynamics.ecopath import balance
from baraza.engine.gear.foodweb.dynamics.unknowns import complete, inputs_of
from baraza.engine.gear.foodweb.studies.pedigree_draws import DEFAULT_RANGES, pedigree_ranges
from baraza.engine.gear.model import DIET_LIMIT, IMPORT, FoodWeb, Group
from baraza.engine.values import Floats

HIGHEST_EE = 0.99  # a group at 1 dies of nothing else, and no draw around it balances
FREE = 2.0  # the spread of a value that the balance estimates: wide, but a thousandfold biomass is no repair
MOST_TURNS, LONGEST_STEP = 300, 1.0
FIELDS = ("biomass", "pb", "qb")


@dataclass(frozen=True)
class Repair:
    web: FoodWeb
    changes: pd.DataFrame  # group, input, prey, before, after, change; the largest first


def _nearest(slopes: Floats, room: Floats) -> Floats | None:
    """The shortest z with slopes · z ≤ room, by Lawson and Hanson's reduction to non-negative least squares."""
    matrix = -np.vstack([slopes.T, room])
    target = np.eye(1, len(matrix), len(matrix) - 1)[0]
    try:
        residual = matrix @ scipy.optimize.nnls(matrix, target, maxiter=50 * len(room))[0] - target
    except RuntimeError:
        return None
    return -residual[:-1] / residual[-1] if abs(residual[-1]) > 1e-12 else None


class _Problem:
    """The logarithms are those of each group's B, then PB, then QB, and then of each link's share."""

    def __init__(self, web: FoodWeb) -> None:
        self.web, given, count = web, inputs_of(web), len(web.groups)
        try:
            self.inputs = inputs = complete(web, given)
        except BalanceError:  # an estimated biomass came out negative, unless inputs are missing: then this fails too
            guessed = np.where(np.isnan(given.biomass) & ~np.isnan(given.ee), 1, given.biomass)
            self.inputs = inputs = complete(web, replace(given, biomass=guessed))
        self.estimated = np.isnan([given.biomass, given.pb, given.qb]) & web.living
        self.values = np.where(web.living, [inputs.biomass, inputs.pb, inputs.qb], 0)
        diets = np.vstack([inputs.diet, inputs.imported])
        self.prey, self.predator = np.nonzero(diets)
        self.shares, self.totals = diets[self.prey, self.predator], diets.sum(axis=0)
        ranges = np.where(np.isnan(own := pedigree_ranges(web)), np.array([*DEFAULT_RANGES.values()])[:, None], own)
        self.spread = np.r_[np.where(self.estimated, FREE, ranges[:3]).ravel(), ranges[3][self.predator]]
        self.follows = np.arange(len(self.spread))
        self._tie(self.follows[: 3 * count].reshape(3, count))
        self.pinned = self.estimated[:2].any(axis=0) & ~np.isnan(given.ee)
        with np.errstate(all="ignore"):
            ee = inputs.removed() / (inputs.biomass * inputs.pb)
        self.highest = np.where(
            self.pinned, np.minimum(given.ee, 1), np.where((ee > HIGHEST_EE) & (ee <= 1), ee, HIGHEST_EE)
        )

    def _tie(self, follows: np.ndarray) -> None:
        """A rate that comes from P/Q moves with the other. A species' stages move together, and keep their PB."""
        index = self.web.group_names.index
        for k, group in enumerate(self.web.groups):
            if group.eats and group.pq and not (group.pb and group.qb):
                follows[1:, k] = follows[2 if group.qb else 1, k]
        for species in self.web.species:
            stages = [index(stage.group) for stage in species.stages]
            self.spread[follows[1, stages]] = 0
            follows[0, stages] = follows[0, index(species.leading_biomass)]
            follows[2, stages] = follows[2, index(species.leading_qb)]

    def moved(self, z: Floats) -> tuple[Floats, Floats]:
        factors, size = np.exp((self.spread * z)[self.follows]), self.values.size
        shares = self.shares * factors[size:]
        sums = np.bincount(self.predator, shares, len(self.totals))
        return self.values * factors[:size].reshape(3, -1), shares * self.totals[self.predator] / sums[self.predator]

    def limits(self, z: Floats) -> tuple[Floats, Floats]:
        """Values that must not be over 0, and their slopes in z: ln(what leaves / what may), and the reverse."""
        inputs, ((biomass, pb, qb), shares), count = self.inputs, self.moved(z), len(self.totals)
        links, own = np.arange(len(shares)), np.eye(count)
        flows = np.zeros((count + 1, len(shares)))
        flows[self.prey, links] = shares * (biomass * qb)[self.predator]
        by_predator = flows[:-1] @ own[self.predator]
        by_share = flows[:-1] - by_predator[:, self.predator] * shares / self.totals[self.predator]
        rate = (inputs.accumulation_rate + inputs.emigration_rate) * biomass
        fixed = inputs.catch + inputs.accumulation + inputs.emigration - inputs.immigration
        out = by_predator.sum(axis=1) + np.maximum(rate, 0) + np.maximum(fixed, 0) + 1e-300
        out_slopes = np.hstack([by_predator + own * np.maximum(rate, 0), 0 * own, by_predator, by_share]) / out[:, None]

        def over(ee: Floats) -> tuple[Floats, Floats]:
            made, arriving = ee * biomass * pb, np.maximum(-rate, 0)
            room = made + arriving + np.maximum(-fixed, 0) + 1e-300
            slopes = np.hstack([own * (made + arriving) / room, own * made / room, 0 * own, 0 * by_share])
            return np.log(out / room), out_slopes - slopes

        (high, up), (low, down) = over(self.highest), over(np.where(self.pinned, self.highest, 0))
        capped, floored = self.web.living & (out > 1e-299), self.web.living & (self.pinned | (rate < 0) | (fixed < 0))
        slopes, tied = np.vstack([up[capped], -down[floored]]), np.zeros((capped.sum() + floored.sum(), len(z)))
        np.add.at(tied.T, self.follows, slopes.T)
        return np.r_[high[capped], -low[floored]], tied * self.spread

    def solve(self) -> Floats:
        z, last, damping = np.zeros(len(self.spread)), np.zeros(len(self.spread)), 1.0
        for _ in range(MOST_TURNS):
            values, slopes = self.limits(z)
            if (nearest := _nearest(slopes, slopes @ z - values + 1e-9)) is None:
                break
            length = np.abs((nearest - z) * self.spread).max()
            damping = damping / 2 if (nearest - z) @ last < 0 else min(1.2 * damping, 1)  # it swung back
            last = nearest - z
            z = z + last * min(damping, LONGEST_STEP / max(length, 1e-12))
            if length < 1e-5:
                break
        return z

    def web_at(self, z: Floats) -> FoodWeb:
        (values, shares), web, groups = self.moved(z), self.web, []
        factors, names = shares / self.shares, (*web.group_names, IMPORT)
        for k, group in enumerate(web.groups):
            moves = {
                names[self.prey[x]]: factors[x]
                for x in np.flatnonzero(self.predator == k)
                if abs(factors[x] - 1) > 1e-9
            }
            fields: dict[str, object] = {
                "diet": {prey: share * moves.get(prey, 1) for prey, share in group.diet.items()},
                "imported_diet": group.imported_diet * moves.get(IMPORT, 1),
            }
            for field, now, before in zip(FIELDS, values[:, k], self.values[:, k], strict=True):
                if before and getattr(group, field) and abs(now / before - 1) > 1e-9:
                    fields[field] = getattr(group, field) * now / before
            if self.estimated[2, k] and group.pb and not group.pq:
                fields["qb"] = values[2, k]
            if not group.detritus:
                fields["ee"] = self.highest[k] if self.pinned[k] else None
            groups.append(group.replace(**fields))
        return web.replace(groups=groups)


def _whole_diet(group: Group) -> Group:
    total = sum(group.diet.values()) + group.imported_diet
    if not (group.eats and total and abs(total - 1) > DIET_LIMIT):
        return group
    return group.replace(
        diet={x: share / total for x, share in group.diet.items()}, imported_diet=group.imported_diet / total
    )


def _inputs(web: FoodWeb) -> dict[tuple[str, str, str], float]:
    found = {(x.name, field, ""): getattr(x, field) for x in web.groups for field in (*FIELDS, "ee")}
    for group in web.groups:
        found |= {(group.name, "diet", x): share for x, share in {**group.diet, IMPORT: group.imported_diet}.items()}
    return {key: value for key, value in found.items() if value}


def _is_balanced(web: FoodWeb) -> bool:
    try:
        return not balance(web).faults
    except BalanceError:
        return False


def repair(web: FoodWeb) -> Repair:
    """A web that balances stays as it is. A diet that is far from 1 is first scaled to it."""
    mended = web.replace(groups=[*map(_whole_diet, web.groups)])
    if not _is_balanced(mended):
        problem = _Problem(mended)
        with np.errstate(all="ignore"):
            mended = problem.web_at(problem.solve())
        if faults := balance(mended).faults:
            raise NoAnswerError(
                say("No change of biomass, PB, QB or diets was found that balances this model."), *faults
            )
    before, after = _inputs(web), _inputs(mended)
    rows = [(*key, x, after[key], after[key] / x - 1) for key, x in before.items() if after.get(key, x) != x]
    rows.sort(key=lambda row: -abs(row[-1]))
    return Repair(mended, pd.DataFrame(rows, columns=["group", "input", "prey", "before", "after", "change"]))
