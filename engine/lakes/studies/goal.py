"""What the best lakes are best at, and which choices of lakes are allowed."""

import math
from itertools import chain, combinations
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from baraza.engine.errors import InputError, NoAnswerError, listed, say
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.renaming import Renaming
from baraza.engine.renaming import renamed_names
from baraza.engine.values import Amount, Flags, Floats, Name, Value

Objective = Literal["abundance", "catch", "persistence"]


class Goal(Value):
    """What to make greatest, with how much guarding. `optimise` needs either `count` or `budget`.

    Attributes
    ----------
    objective
        "abundance" for the most adult fish, "catch" for the most fish caught a year, or "persistence" for the most
        healthy lakes.
    count
        Protect exactly this many lakes.
    budget
        Protect any lakes whose costs add up to no more than this. It is in the unit of `Lake.cost`.
    locked_in
        The names of lakes that every plan must protect.
    locked_out
        The names of lakes that no plan may protect.
    """

    objective: Objective = "abundance"
    count: Annotated[int, Field(ge=0)] | None = None
    budget: Amount | None = None
    locked_in: tuple[Name, ...] = ()
    locked_out: tuple[Name, ...] = ()

    def renamed(self, renaming: Renaming) -> "Goal":
        """Return the goal with the lakes' new names in its locks."""
        return self.replace(
            locked_in=renamed_names(self.locked_in, renaming.lakes),
            locked_out=renamed_names(self.locked_out, renaming.lakes),
        )


class Choices:
    """The plans that a goal allows, as rows of protected lakes. Under a count, each lake costs 1."""

    def __init__(self, riverscape: Riverscape, goal: Goal) -> None:
        if (goal.count is None) == (goal.budget is None):
            raise InputError(say("Give either a number of lakes or a budget."))
        self.locked_in = riverscape.mask(goal.locked_in)
        locked_out = riverscape.mask(goal.locked_out)
        locked_both_ways = riverscape.named(self.locked_in & locked_out)
        if locked_both_ways:
            raise NoAnswerError(say("These lakes are locked both in and out: {lakes}.", lakes=listed(locked_both_ways)))
        self.free = np.flatnonzero(~self.locked_in & ~locked_out)
        self.is_by_count = goal.count is not None

        lake_costs = np.ones(len(riverscape.lakes)) if self.is_by_count else riverscape.column("cost")
        self.cost = np.where(locked_out, 0, lake_costs)
        unpriced = riverscape.named(np.isnan(self.cost))
        if unpriced:
            raise InputError(say("A budget needs the cost of guarding: {lakes}.", lakes=listed(unpriced)))

        allowance = goal.count or goal.budget or 0
        locked_cost = float(self.cost @ self.locked_in)
        self.limit = allowance * (1 + 1e-12)  # a sum of costs may be a hair over
        self._require_possible(allowance, locked_cost)
        self.to_choose = int(allowance - locked_cost)

    def _require_possible(self, allowance: float, locked_cost: float) -> None:
        """Raise `NoAnswerError` if no plan meets the locks and the `allowance`, a number of lakes or a budget."""
        if self.is_by_count and not locked_cost <= allowance <= locked_cost + len(self.free):
            raise NoAnswerError(
                say(
                    "With these locks a plan has from {low} to {high} lakes, so not {count}.",
                    count=allowance,
                    low=int(locked_cost),
                    high=int(locked_cost) + len(self.free),
                )
            )
        if locked_cost > self.limit:
            raise NoAnswerError(
                say(
                    "The lakes that are locked in cost {cost}, which is over the budget of {budget}.",
                    cost=locked_cost,
                    budget=allowance,
                )
            )

    def allows(self, plans: Flags) -> Flags:
        """Say which plans have the right count, or keep within the budget. They must already keep the locks."""
        spent = plans @ self.cost
        if self.is_by_count:
            return (spent <= self.limit) & (spent > self.limit - 0.5)
        return spent <= self.limit

    def every(self, most: int) -> Flags | None:
        """Return all allowed plans, or None if there are more than `most`."""
        return self._every_of_the_count(most) if self.is_by_count else self._every_within_budget(most)

    def _every_of_the_count(self, most: int) -> Flags | None:
        plan_count = math.comb(len(self.free), self.to_choose)
        if plan_count > most:
            return None
        chosen = np.fromiter(chain.from_iterable(combinations(self.free.tolist(), self.to_choose)), np.int64)
        plans = np.tile(self.locked_in, (plan_count, 1))
        np.put_along_axis(plans, chosen.reshape(plan_count, self.to_choose), True, axis=1)
        return plans

    def _every_within_budget(self, most: int) -> Flags | None:
        """Return every plan within the budget as flags of [plan, lake], or None if there are more than `most`."""
        plans = self.locked_in[None].copy()
        for lake in self.free:
            with_this_lake = plans[plans @ self.cost + self.cost[lake] <= self.limit]
            with_this_lake[:, lake] = True
            plans = np.vstack([plans, with_this_lake])
            if len(plans) > most:
                return None
        return plans

    def fill(self, worth: Floats) -> Flags:
        """Return plans as flags of [plan, lake], chosen greedily from each row of the free lakes' `worth`.

        A plan takes the lakes that give most for their cost while the money lasts. Under a budget, plans that are not
        allowed are left out.
        """
        plans = np.tile(self.locked_in, (len(worth), 1))
        rows = np.arange(len(worth))
        best_first = np.argsort(-worth / np.maximum(self.cost[self.free], 1e-12), axis=1)
        if self.is_by_count:
            plans[rows[:, None], self.free[best_first[:, : self.to_choose]]] = True
            return plans
        money_left = np.full(len(worth), self.limit - self.cost @ self.locked_in)
        for position in best_first.T:
            lake = self.free[position]
            is_taken = (self.cost[lake] <= money_left) & (worth[rows, position] > 0)
            plans[rows, lake] = is_taken
            money_left -= np.where(is_taken, self.cost[lake], 0)
        return plans[self.allows(plans)]
