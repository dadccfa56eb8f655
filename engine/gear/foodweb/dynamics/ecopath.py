"""Ecopath's mass balance of a food web: its solution, its detritus pools, and what is wrong with it."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from baraza.engine.errors import BalanceError, Message, NoAnswerError, listed, say
from baraza.engine.gear.foodweb.dynamics.unknowns import Inputs, complete, inputs_of
from baraza.engine.gear.model import DIET_TOLERANCE, FoodWeb, diet_faults
from baraza.engine.values import Flags, Floats

POOL_TURNOVER = 0.5  # per year, for a pool whose biomass is not given
EE_TOLERANCE = 1e-3  # EwE stores single precision, and shows three decimals
DRAWN_INPUTS = ("biomass", "pb", "qb", "ee", "diet", "imported")


@dataclass(frozen=True)
class Balance:
    """A food web with its mass balance solved.

    It may hold many draws of one model, along a first axis. `faults`, `caveats` and `table` are for a single web.

    Attributes
    ----------
    web
        The food web as it was entered.
    solved
        Its inputs as arrays by group, with every unknown filled in: `biomass` in t/km², `pb` and `qb` per year, `ee`,
        and others. A detritus pool's PB is its inflow over its biomass.
    consumed
        What each predator eats of each prey, as [prey, predator], in t/km² a year.
    unused
        By group, in t/km² a year: the production that dies of other causes, B PB (1 − EE), or a pool's surplus.
    """

    web: FoodWeb
    solved: Inputs
    consumed: Floats
    unused: Floats

    @cached_property
    def trophic_level(self) -> Floats:
        """Each group's trophic level, TL_j = 1 + Σ_i TL_i DC_ij, which is 1 for plants and detritus.

        As in EwE, the diet DC is rescaled to leave out imports, all but its cannibal share.
        """
        imported = self.solved.imported[..., None]
        identity = np.eye(len(self.web.groups), dtype=bool)
        local_share = np.where((imported < 1) & ~identity, 1 - imported, 1)
        local_diet = self.solved.diet.swapaxes(-1, -2) / local_share  # [predator, prey]
        try:
            return np.linalg.solve(identity - local_diet, np.ones_like(imported))[..., 0]
        except np.linalg.LinAlgError:
            raise BalanceError(say("Some groups eat only each other, so they have no trophic level.")) from None

    @cached_property
    def faults(self) -> tuple[Message, ...]:
        """Why the web does not balance: diets that are far from 100%, and living groups whose EE is not 0 to 1."""
        faults = []
        for name, total in self.web.diet_totals.items():
            faults += diet_faults(name, total)
        possible = (self.solved.ee >= -EE_TOLERANCE) & (self.solved.ee <= 1 + EE_TOLERANCE)
        for group in np.flatnonzero(self.web.living & ~possible).tolist():
            faults.append(self._ee_fault(group))
        return tuple(faults)

    @cached_property
    def caveats(self) -> tuple[Message, ...]:
        """What a reader of any result should know about this balance, though it does not stop a run."""
        web = self.web
        solved = self.solved
        caveats = list(web.caveats)
        loose = [f"{name} {total:.0%}" for name, total in web.diet_totals.items() if abs(total - 1) > DIET_TOLERANCE]
        if loose:
            caveats.append(
                say("These diets do not sum to 100%, and are used as they stand: {groups}.", groups=listed(loose))
            )
        in_deficit = self._names(~web.living & (solved.ee > 1 + EE_TOLERANCE))
        if in_deficit:
            caveats.append(
                say("More is eaten than flows into: {groups}. The rest is taken as imported.", groups=in_deficit)
            )
        recomputed = self._names(web.living & (np.abs(web.column("ee") - solved.ee) > EE_TOLERANCE))
        if recomputed:
            caveats.append(
                say("The other inputs contradict the EE given for: {groups}. It was recomputed.", groups=recomputed)
            )
        negative_respiration = self._negative_respiration()
        if negative_respiration:
            caveats.append(
                say(
                    "These groups grow on more than they assimilate, so their respiration is negative. Check their "
                    "PB and QB: {groups}.",
                    groups=listed(negative_respiration),
                )
            )
        drifting = self._names((solved.accumulation != 0) | (solved.accumulation_rate != 0))
        if drifting:
            caveats.append(say("These groups are already changing, whatever is decided: {groups}.", groups=drifting))
        return tuple(caveats)

    def table(self) -> pd.DataFrame:
        """Return Ecopath's basic estimates, with a row for each group.

        Returns
        -------
        pandas.DataFrame
            `group`, `trophic_level`, `biomass` in t/km², `pb` and `qb` per year, `ee`, and `catch`, which is landings
            and dead discards in t/km² a year.
        """
        return pd.DataFrame(
            {
                "group": self.web.group_names,
                "trophic_level": self.trophic_level,
                "biomass": self.solved.biomass,
                "pb": self.solved.pb,
                "qb": self.solved.qb,
                "ee": self.solved.ee,
                "catch": self.solved.catch,
            }
        )

    def draws(self) -> list["Balance"]:
        """Split a balance of many draws into one balance for each."""
        balances = []
        for draw in range(len(self.unused)):
            drawn = {field: getattr(self.solved, field)[draw] for field in DRAWN_INPUTS}
            balances.append(Balance(self.web, replace(self.solved, **drawn), self.consumed[draw], self.unused[draw]))
        return balances

    def require_balanced(self) -> "Balance":
        """Return this balance, or raise a `BalanceError` that lists its `faults`."""
        if self.faults:
            raise BalanceError(*self.faults)
        return self

    def _names(self, chosen: Flags) -> str:
        return listed(self.web.group_names[group] for group in np.flatnonzero(chosen))

    def _negative_respiration(self) -> list[str]:
        """Name each animal that produces more than it assimilates, with its respiration over biomass, per year."""
        solved = self.solved
        assimilated = solved.qb * (1 - solved.unassimilated)
        respiration = assimilated - solved.pb
        is_animal = self.web.living & (solved.producer_share == 0)
        groups = np.flatnonzero(is_animal & (solved.pb > assimilated * (1 + EE_TOLERANCE)))
        return [f"{self.web.group_names[group]} {respiration[group]:.3g}" for group in groups]

    def _ee_fault(self, group: int) -> Message:
        """Say that a group's EE is impossible, and which three predators or gears take most of its production."""
        solved = self.solved
        name = self.web.group_names[group]
        ee = round(float(solved.ee[group]), 3)
        if not ee > 0:
            return say("“{group}” has an EE of {ee}: check its migration and accumulation.", group=name, ee=ee)
        takers = (*self.web.group_names, *self.web.gear_names)
        taken = np.concatenate([self.consumed[group], solved.landings[group] + solved.discards[group]])
        shares = taken / (solved.biomass[group] * solved.pb[group])
        largest = np.argsort(-shares)[:3]
        return say(
            "“{group}” loses more than it produces (EE {ee}). Of its production, most goes to: {takers}.",
            group=name,
            ee=ee,
            takers=listed(f"{takers[taker]} {shares[taker]:.0%}" for taker in largest if shares[taker] > 0),
        )


@lru_cache(maxsize=16)
def balance(web: FoodWeb) -> Balance:
    """Solve a food web's Ecopath mass balance (Polovina 1984; Christensen and Walters 2004).

    For each living group i, with j running over its predators::

        B_i PB_i EE_i = Y_i + BA_i + E_i + Σ_j B_j QB_j DC_ij

    B is biomass, in t/km². PB and QB are production and consumption over biomass, per year. EE, the ecotrophic
    efficiency, is the share of production that the model accounts for. The catch Y, the accumulation BA and the net
    emigration E are t/km² a year. DC_ij is the share of i in the diet of j.

    One of a group's B, PB, QB and EE may be unknown, and P/Q may stand in for PB or QB. If all four are given, EE is
    recomputed.

    Parameters
    ----------
    web
        The food web.

    Returns
    -------
    Balance
        The solution. It may be unbalanced, with an EE over 1: see its `faults`.

    Raises
    ------
    BalanceError
        If the inputs do not determine the unknowns, or give zero or less for one.
    NoAnswerError
        If the model has no mass balance, as a stock model has none.
    """
    if not web.kind.has_mass_balance:
        raise NoAnswerError(say("This needs a food web. A stock model has no mass balance, and no diets."))
    with np.errstate(all="ignore"):
        return close_balance(web, complete(web, inputs_of(web)))


def close_balance(web: FoodWeb, inputs: Inputs) -> Balance:
    """Work out the EE and the detritus pools, from the complete B, PB and QB of the living groups.

    A pool receives, by each source's fate, the dead B PB (1 − EE), the unassimilated food, discards, imports and other
    pools' surplus. Its EE is what is eaten of it over that inflow.
    """
    pools = inputs.pools
    consumption = inputs.biomass * inputs.qb
    consumed = inputs.diet * consumption[..., None, :]
    production = inputs.biomass * inputs.pb
    removed = inputs.removed()
    unused = np.where(web.living, production - removed, 0)
    ee = _ratio(removed, production)

    waste = unused + consumption * inputs.unassimilated
    discards = inputs.discard_fate @ inputs.discards.sum(axis=0)
    imports = inputs.immigration[pools]
    direct_inflow = waste @ inputs.fate.T + discards + imports
    outflow = removed[..., pools] + imports  # `removed` is net of the imports
    inflow = _pool_inflow(direct_inflow, outflow, inputs.fate[:, pools])
    unused[..., pools] = inflow - outflow

    biomass = inputs.biomass.copy()
    pb = inputs.pb.copy()
    given_biomass = biomass[..., pools]
    turnover = np.where(pb[..., pools] > 0, pb[..., pools], POOL_TURNOVER)
    biomass[..., pools] = np.where(given_biomass > 0, given_biomass, inflow / turnover)
    pb[..., pools] = _ratio(inflow, biomass[..., pools])
    ee[..., pools] = _ratio(consumed[..., pools, :].sum(axis=-1), inflow)
    return Balance(web, replace(inputs, biomass=biomass, pb=pb, ee=ee), consumed, unused)


def _pool_inflow(direct_inflow: Floats, outflow: Floats, surplus_fate: Floats) -> Floats:
    """Return each pool's inflow, with the other pools' surplus. A deficit is passed to nobody.

    `surplus_fate` is [receiving pool, giving pool]. What a pool receives may give it a surplus of its own, so there
    are as many rounds as pools.
    """
    if not surplus_fate.any():
        return direct_inflow
    count = len(surplus_fate)
    inflow = direct_inflow
    for _ in range(count):
        has_surplus = inflow > outflow
        passed_on = np.where(has_surplus[..., None, :], surplus_fate, 0.0)
        # inflow = direct_inflow + passed_on @ (inflow − outflow)
        known = direct_inflow[..., None] - passed_on @ outflow[..., None]
        try:
            inflow = np.linalg.solve(np.eye(count) - passed_on, known)[..., 0]
        except np.linalg.LinAlgError:
            raise BalanceError(
                say("The detritus pools pass all their surplus to each other, so none leaves.")
            ) from None
    return inflow


def _ratio(part: Floats, whole: Floats) -> Floats:
    """Divide, with 0 where there is no whole."""
    return np.divide(part, whole, out=np.zeros_like(part), where=whole > 0)
