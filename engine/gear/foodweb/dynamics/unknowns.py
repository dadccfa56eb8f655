"""A food web as arrays, and the solution of its unknown biomasses and rates."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from baraza.engine.errors import BalanceError, Message, listed, say
from baraza.engine.gear.foodweb.dynamics.stages import with_stages
from baraza.engine.gear.model import FoodWeb
from baraza.engine.values import Floats, Ints


@dataclass(frozen=True)
class Inputs:
    """Ecopath's inputs, by group unless they say otherwise. NaN is unknown.

    For many draws of one model, all that is drawn has the draw as a first axis.
    """

    biomass: Floats  # t/km²
    pb: Floats  # production / biomass, per year
    qb: Floats  # consumption / biomass, per year
    diet: Floats  # [prey, predator]; a mixotroph's is scaled by its share of consumption
    imported: Floats  # the share of the diet that comes from outside
    ee: Floats  # ecotrophic efficiency
    pq: Floats  # production / consumption
    producer_share: Floats  # 1 for a plant, between 0 and 1 for a mixotroph
    unassimilated: Floats  # the share of the food
    accumulation: Floats  # t/km² a year
    accumulation_rate: Floats  # per year
    immigration: Floats  # t/km² a year
    emigration: Floats  # t/km² a year
    emigration_rate: Floats  # per year
    landings: Floats  # [group, gear], t/km² a year
    discards: Floats  # likewise
    fate: Floats  # [pool, group]: the share of the group's dead and waste that the pool receives
    discard_fate: Floats  # [pool, gear]
    pools: Ints  # the groups that are detritus

    @cached_property
    def catch(self) -> Floats:
        """All gears' landings and dead discards, in t/km² a year."""
        return self.landings.sum(axis=1) + self.discards.sum(axis=1)

    def removed(self) -> Floats:
        """Return what predators, fishing, accumulation and net emigration take from each group, in t/km² a year."""
        consumption = self.biomass * self.qb
        predation = (self.diet * consumption[..., None, :]).sum(axis=-1)
        by_rate = (self.accumulation_rate + self.emigration_rate) * self.biomass
        return predation + self.catch + self.accumulation + self.emigration - self.immigration + by_rate


def inputs_of(web: FoodWeb) -> Inputs:
    """Return the food web as arrays, with what follows from P/Q and from the leading life stages filled in."""
    pools = np.flatnonzero(~web.living)
    eats = np.array([group.eats for group in web.groups])
    given_pb = web.column("pb")
    given_qb = web.column("qb")
    pq = np.where(eats, web.column("pq"), np.nan)
    pb = np.where(np.isnan(given_pb), given_qb * pq, given_pb)
    qb = np.where(np.isnan(given_qb), given_pb / pq, given_qb)
    biomass = web.column("biomass")
    if web.species:
        biomass, qb = with_stages(web, biomass, pb, qb)
    producer_share = web.column("producer_share")
    consumer_share = np.where(eats, 1 - producer_share, 0.0)
    fate = web.by_group(web.groups, "fate")
    np.fill_diagonal(fate, 0)  # EwE writes a pool's own surplus as going to itself
    return Inputs(
        biomass=biomass,
        pb=pb,
        qb=np.where(eats, qb, 0.0),
        diet=web.by_group(web.groups, "diet") * consumer_share,
        imported=web.column("imported_diet") * consumer_share,
        ee=np.where(web.living, web.column("ee"), np.nan),
        pq=pq,
        producer_share=producer_share,
        unassimilated=web.column("unassimilated"),
        accumulation=web.column("accumulation"),
        accumulation_rate=web.column("accumulation_rate"),
        immigration=web.column("immigration"),
        emigration=web.column("emigration"),
        emigration_rate=web.column("emigration_rate"),
        landings=web.by_group(web.gears, "landings"),
        discards=web.by_group(web.gears, "discards"),
        fate=fate[pools],
        discard_fate=web.by_group(web.gears, "fate")[pools],
        pools=pools,
    )


def _filled(inputs: Inputs, values: Floats | float) -> Inputs:
    """Return the inputs with each group's one unknown set to its value. A QB follows from P/Q where it can."""
    biomass = np.where(np.isnan(inputs.biomass), values, inputs.biomass)
    pb = np.where(np.isnan(inputs.pb), values, inputs.pb)
    missing_qb = np.where(np.isnan(inputs.pq), values, pb / inputs.pq)
    qb = np.where(np.isnan(inputs.qb), missing_qb, inputs.qb)
    return replace(inputs, biomass=biomass, pb=pb, qb=qb)


def _available(inputs: Inputs) -> Floats:
    """Return the production that the model accounts for, less the losses that go with the group's own biomass."""
    return inputs.biomass * (inputs.pb * inputs.ee - inputs.accumulation_rate - inputs.emigration_rate)


def _linear_system(inputs: Inputs, equations: Ints, unknowns: Ints) -> tuple[Floats, Floats]:
    """Return the matrix and the right-hand side of the balance of the groups in `equations`.

    The balance is linear in the one unknown of each group in `unknowns`. So a coefficient is the difference between
    setting the unknowns to 1 and to 0.
    """
    at_zero = _filled(inputs, 0.0)
    at_one = _filled(inputs, 1.0)
    production_slope = _available(at_one) - _available(at_zero)
    consumption_slope = at_one.biomass * at_one.qb - at_zero.biomass * at_zero.qb
    is_own = equations[:, None] == unknowns
    production = np.where(is_own, production_slope[equations, None], 0.0)
    predation = inputs.diet[equations[:, None], unknowns] * consumption_slope[unknowns]
    shortfall = at_zero.removed() - at_zero.biomass * at_zero.pb * at_zero.ee
    return production - predation, shortfall[equations]


def complete(web: FoodWeb, inputs: Inputs) -> Inputs:
    """Solve for the unknown B, PB or QB of each living group.

    A pool's unknown biomass comes out as 0, since it follows from what flows into it.
    """
    no_biomass = np.isnan(inputs.biomass) & web.living
    no_pb = np.isnan(inputs.pb) & web.living
    no_qb = np.isnan(inputs.qb) & web.living
    no_ee = np.isnan(inputs.ee) & web.living
    qb_follows_pb = no_pb & ~np.isnan(inputs.pq)
    unknown_count = np.sum([no_biomass, no_pb, no_qb & ~qb_follows_pb], axis=0)
    too_many = np.flatnonzero(unknown_count > 1).tolist()
    if too_many:
        raise BalanceError(*(_unsolvable(web, inputs, group) for group in too_many))
    unknowns = np.flatnonzero(unknown_count)
    values = np.zeros(inputs.biomass.shape)
    if len(unknowns):
        solves_itself = (no_biomass | no_pb) & ~no_ee
        # An unknown that its own group's balance cannot give must come from a prey whose inputs are all known.
        needs_prey = (unknown_count > 0) & ~solves_itself
        is_their_prey = (inputs.diet[:, needs_prey] > 0).any(axis=1)
        solves_a_predator = web.living & ~no_ee & ~solves_itself & is_their_prey
        values[unknowns] = _solve(web, inputs, np.flatnonzero(solves_itself | solves_a_predator), unknowns)
    return _filled(inputs, values)


def _solve(web: FoodWeb, inputs: Inputs, equations: Ints, unknowns: Ints) -> Floats:
    """Solve exactly, or else by the generalised inverse if that determines every unknown."""
    matrix, right_side = _linear_system(inputs, equations, unknowns)
    if len(matrix) == len(unknowns) and np.linalg.cond(matrix) < 1e14:
        solution = np.linalg.solve(matrix, right_side)
    else:
        inverse = np.linalg.pinv(matrix)
        undetermined = np.abs(np.diag(inverse @ matrix) - 1) > 1e-6
        if undetermined.any():
            raise BalanceError(*(_unsolvable(web, inputs, group) for group in unknowns[undetermined]))
        solution = inverse @ right_side
    impossible = ~(solution > 0)
    if impossible.any():
        raise BalanceError(
            say(
                "The balance gives zero or less for the missing input of: {groups}. Either nothing eats or catches "
                "them, or they eat more of each other than they produce.",
                groups=listed(web.group_names[group] for group in unknowns[impossible]),
            )
        )
    return solution


def _unsolvable(web: FoodWeb, inputs: Inputs, group: int) -> Message:
    columns = {"B": inputs.biomass, "PB": inputs.pb, "QB": inputs.qb, "EE": inputs.ee}
    return say(
        "“{group}” cannot be solved without more inputs. It lacks: {missing}.",
        group=web.group_names[group],
        missing=", ".join(name for name, values in columns.items() if np.isnan(values[group])),
    )
