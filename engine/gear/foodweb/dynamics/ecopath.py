"""Ecopath mass balance: B PB EE = catch + accumulation + net emigration + what predators eat."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from baraza.engine.errors import BalanceError, Message, NoAnswerError, listed, say
from baraza.engine.gear.foodweb.dynamics.unknowns import Inputs, complete, inputs_of
from baraza.engine.gear.model import DIET_TOLERANCE, FoodWeb, diet_faults
from baraza.engine.values import Floats

POOL_TURNOVER = 0.5  # a year, for a pool whose biomass is not given
EE_TOLERANCE = 1e-3  # EwE stores single precision, and shows three decimals


@dataclass(frozen=True)
class Balance:
    """A solved food web. A pool's PB is its inflow over its biomass.

    It may hold many draws along a first axis. `faults`, `caveats` and `table` are for a single web.
    """

    web: FoodWeb
    solved: Inputs
    consumed: Floats  # [prey, predator]
    unused: Floats  # production that dies of other causes, or a pool's surplus

    @cached_property
    def trophic_level(self) -> Floats:
        """As in EwE: the diet is rescaled to leave out imports, all but its cannibal share."""
        imported, itself = self.solved.imported[..., None], np.eye(len(self.web.groups), dtype=bool)
        inside = self.solved.diet.swapaxes(-1, -2) / np.where((imported < 1) & ~itself, 1 - imported, 1)
        try:
            return np.linalg.solve(itself - inside, np.ones_like(imported))[..., 0]
        except np.linalg.LinAlgError:
            raise BalanceError(say("Some groups eat only each other, so they have no trophic level.")) from None

    @cached_property
    def faults(self) -> tuple[Message, ...]:
        """Broken diets, and living groups whose EE is not between 0 and 1."""
        ee = self.solved.ee
        wrong = self.web.living & ~((ee >= -EE_TOLERANCE) & (ee <= 1 + EE_TOLERANCE))
        diets = [fault for name, total in self.web.diet_totals.items() for fault in diet_faults(name, total)]
        return (*diets, *map(self._fault, np.flatnonzero(wrong).tolist()))

    @cached_property
    def caveats(self) -> tuple[Message, ...]:
        web, found = self.web, []
        if loose := [
            f"{name} {total:.0%}" for name, total in web.diet_totals.items() if abs(total - 1) > DIET_TOLERANCE
        ]:
            found.append(
                say("These diets do not sum to 100%, and are used as they stand: {groups}.", groups=listed(loose))
            )
        if short := self._named(~web.living & (self.solved.ee > 1 + EE_TOLERANCE)):
            found.append(say("More is eaten than flows into: {groups}. The rest is taken as imported.", groups=short))
        if changed := self._named(web.living & (np.abs(web.column("ee") - self.solved.ee) > EE_TOLERANCE)):
            found.append(
                say("The other inputs contradict the EE given for: {groups}. It was recomputed.", groups=changed)
            )
        assimilated = self.solved.qb * (1 - self.solved.unassimilated)
        animal = web.living & (self.solved.producer_share == 0)
        if starving := [
            f"{web.group_names[k]} {assimilated[k] - self.solved.pb[k]:.3g}"
            for k in np.flatnonzero(animal & (self.solved.pb > assimilated * (1 + EE_TOLERANCE)))
        ]:
            found.append(
                say(
                    "These groups grow on more than they assimilate, so their respiration is negative. Check their "
                    "PB and QB: {groups}.",
                    groups=listed(starving),
                )
            )
        if drifting := self._named((self.solved.accumulation != 0) | (self.solved.accumulation_rate != 0)):
            found.append(say("These groups are already changing, whatever is decided: {groups}.", groups=drifting))
        return (*web.caveats, *found)

    def table(self) -> pd.DataFrame:
        solved = self.solved
        columns = {"biomass": solved.biomass, "pb": solved.pb, "qb": solved.qb, "ee": solved.ee, "catch": solved.catch}
        return pd.DataFrame({"group": self.web.group_names, "trophic_level": self.trophic_level, **columns})

    def draws(self) -> list["Balance"]:
        """Each of many by itself."""

        def one(k: int) -> Inputs:
            drawn = ("biomass", "pb", "qb", "ee", "diet", "imported")
            return replace(self.solved, **{field: getattr(self.solved, field)[k] for field in drawn})

        return [Balance(self.web, one(k), self.consumed[k], self.unused[k]) for k in range(len(self.unused))]

    def require_balanced(self) -> "Balance":
        if self.faults:
            raise BalanceError(*self.faults)
        return self

    def _named(self, chosen: np.ndarray) -> str:
        return listed(self.web.group_names[group] for group in np.flatnonzero(chosen))

    def _fault(self, group: int) -> Message:
        name, ee = self.web.group_names[group], round(float(self.solved.ee[group]), 3)
        if not ee > 0:
            return say("“{group}” has an EE of {ee}: check its migration and accumulation.", group=name, ee=ee)
        taken = np.concatenate([self.consumed[group], self.solved.landings[group] + self.solved.discards[group]])
        shares = taken / (self.solved.biomass[group] * self.solved.pb[group])
        takers = (*self.web.group_names, *self.web.gear_names)
        return say(
            "“{group}” loses more than it produces (EE {ee}). Of its production, most goes to: {takers}.",
            group=name,
            ee=ee,
            takers=listed(f"{takers[k]} {shares[k]:.0%}" for k in np.argsort(-shares)[:3] if shares[k] > 0),
        )


@lru_cache(maxsize=16)
def balance(web: FoodWeb) -> Balance:
    """Solve the food web. The result may be unbalanced: see its `faults`."""
    if web.is_stocks:
        raise NoAnswerError(say("This needs a food web. A stock model has no mass balance, and no diets."))
    with np.errstate(all="ignore"):
        return close_balance(web, complete(web, inputs_of(web)))


def close_balance(web: FoodWeb, inputs: Inputs) -> Balance:
    """From the living groups' complete inputs to their EE and the detritus pools."""
    pools, consumption = inputs.pools, inputs.biomass * inputs.qb
    consumed = inputs.diet * consumption[..., None, :]
    production, removed = inputs.biomass * inputs.pb, inputs.removed()
    unused = np.where(web.living, production - removed, 0)
    waste = unused + consumption * inputs.unassimilated
    direct = waste @ inputs.fate.T + inputs.discard_fate @ inputs.discards.sum(axis=0) + inputs.immigration[pools]
    taken = removed[..., pools] + inputs.immigration[pools]
    inflow = _pool_inflow(direct, taken, inputs.fate[:, pools])
    unused[..., pools] = inflow - taken
    biomass, pb, ee = inputs.biomass.copy(), inputs.pb.copy(), _ratio(removed, production)
    stock, turnover = biomass[..., pools], np.where(pb[..., pools] > 0, pb[..., pools], POOL_TURNOVER)
    biomass[..., pools] = np.where(stock > 0, stock, inflow / turnover)
    pb[..., pools] = _ratio(inflow, biomass[..., pools])
    ee[..., pools] = _ratio(consumed[..., pools, :].sum(axis=-1), inflow)
    return Balance(web, replace(inputs, biomass=biomass, pb=pb, ee=ee), consumed, unused)


def _pool_inflow(direct: Floats, taken: Floats, passed_on: Floats) -> Floats:
    """Each pool passes its surplus on, and a deficit to nobody."""
    inflow = direct
    for _ in range(len(passed_on) if passed_on.any() else 0):
        giving = passed_on * (inflow > taken)[..., None, :]
        own = direct[..., None] - giving @ taken[..., None]
        try:
            inflow = np.linalg.solve(np.eye(len(passed_on)) - giving, own)[..., 0]
        except np.linalg.LinAlgError:
            raise BalanceError(
                say("The detritus pools pass all their surplus to each other, so none leaves.")
            ) from None
    return inflow


def _ratio(part: Floats, whole: Floats) -> Floats:
    return np.divide(part, whole, out=np.zeros_like(part), where=whole > 0)
