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
    """Exactly `count` lakes, or any that `budget` pays for."""

    objective: Objective = "abundance"
    count: Annotated[int, Field(ge=0)] | None = None
    budget: Amount | None = None
    locked_in: tuple[Name, ...] = ()
    locked_out: tuple[Name, ...] = ()

    def renamed(self, renaming: Renaming) -> "Goal":
        return self.replace(
            locked_in=renamed_names(self.locked_in, renaming.lakes),
            locked_out=renamed_names(self.locked_out, renaming.lakes),
        )


class Choices:
    """The plans that a goal allows, as rows of protected lakes. Under a count, each lake costs 1."""

    def __init__(self, riverscape: Riverscape, goal: Goal) -> None:
        if (goal.count is None) == (goal.budget is None):
            raise InputError(say("Give either a number of lakes or a budget."))
        self.locked, barred = riverscape.mask(goal.locked_in), riverscape.mask(goal.locked_out)
        if both := riverscape.named(self.locked & barred):
            raise NoAnswerError(say("These lakes are locked both in and out: {lakes}.", lakes=listed(both)))
        self.free, self.exact = np.flatnonzero(~self.locked & ~barred), goal.count is not None
        self.cost = np.where(barred, 0, np.ones(len(barred)) if self.exact else riverscape.column("cost"))
        if unpriced := riverscape.named(np.isnan(self.cost)):
            raise InputError(say("A budget needs the cost of guarding: {lakes}.", lakes=listed(unpriced)))
        asked, spent = goal.count or goal.budget or 0, float(self.cost @ self.locked)
        self.limit = asked * (1 + 1e-12)
        if self.exact and not spent <= asked <= spent + len(self.free):
            facts = {"count": asked, "low": int(spent), "high": int(spent) + len(self.free)}
            raise NoAnswerError(say("With these locks a plan has from {low} to {high} lakes, so not {count}.", **facts))
        if spent > self.limit:
            raise NoAnswerError(
                say(
                    "The lakes that are locked in cost {cost}, which is over the budget of {budget}.",
                    cost=spent,
                    budget=asked,
                )
            )
        self.to_choose = int(asked - spent)

    def allows(self, plans: Flags) -> Flags:
        """Of plans that keep the locks."""
        spent = plans @ self.cost
        return (spent <= self.limit) & (spent > self.limit - 0.5 if self.exact else True)

    def every(self, most: int) -> Flags | None:
        """All of them, or None if there are more than `most`."""
        if self.exact:
            if (count := math.comb(len(self.free), self.to_choose)) > most:
                return None
            chosen = np.fromiter(chain.from_iterable(combinations(self.free.tolist(), self.to_choose)), np.int64)
            plans = np.tile(self.locked, (count, 1))
            np.put_along_axis(plans, chosen.reshape(count, self.to_choose), True, axis=1)
            return plans
        plans = self.locked[None].copy()
        for lake in self.free:
            more = plans[plans @ self.cost + self.cost[lake] <= self.limit]
            more[:, lake] = True
            if len(plans := np.vstack([plans, more])) > most:
                return None
        return plans

    def fill(self, worth: Floats) -> Flags:
        """For each row of the free lakes' worth, take those that give most for their cost while the money lasts."""
        plans, rows = np.tile(self.locked, (len(worth), 1)), np.arange(len(worth))
        order = np.argsort(-worth / np.maximum(self.cost[self.free], 1e-12), axis=1)
        if self.exact:
            plans[rows[:, None], self.free[order[:, : self.to_choose]]] = True
            return plans
        left = np.full(len(worth), self.limit - self.cost @ self.locked)
        for position in order.T:
            lake = self.free[position]
            taken = (self.cost[lake] <= left) & (worth[rows, position] > 0)
            plans[rows, lake] = taken
            left -= taken * self.cost[lake]
        return plans[self.allows(plans)]
