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
    """NaN is unknown. For many draws of one model, all that is drawn has the draw as a first axis."""

    biomass: Floats
    pb: Floats
    qb: Floats
    diet: Floats  # [prey, predator]; a mixotroph's is scaled by its share of consumption
    imported: Floats
    ee: Floats
    pq: Floats
    producer_share: Floats
    unassimilated: Floats
    accumulation: Floats
    accumulation_rate: Floats
    immigration: Floats
    emigration: Floats
    emigration_rate: Floats
    landings: Floats  # [group, gear]
    discards: Floats
    fate: Floats  # [pool, group]
    discard_fate: Floats  # [pool, gear]
    pools: Ints

    @cached_property
    def catch(self) -> Floats:
        return self.landings.sum(axis=1) + self.discards.sum(axis=1)

    def removed(self) -> Floats:
        """What predators, fishing, accumulation and migration take from each group."""
        eaten = (self.diet * (self.biomass * self.qb)[..., None, :]).sum(axis=-1)
        by_rate = (self.accumulation_rate + self.emigration_rate) * self.biomass
        return eaten + self.catch + self.accumulation + self.emigration - self.immigration + by_rate


def inputs_of(web: FoodWeb) -> Inputs:
    pools = np.flatnonzero(~web.living)
    eats = np.array([group.eats for group in web.groups])
    pb, qb, pq = web.column("pb"), web.column("qb"), np.where(eats, web.column("pq"), np.nan)
    pb, qb = np.where(np.isnan(pb), qb * pq, pb), np.where(np.isnan(qb), pb / pq, qb)
    biomass = web.column("biomass")
    if web.species:
        biomass, qb = with_stages(web, biomass, pb, qb)
    eaten_share = eats * (1 - web.column("producer_share"))
    fate = web.by_group(web.groups, "fate")
    np.fill_diagonal(fate, 0)  # EwE writes a pool's own surplus as going to itself
    plain = ("producer_share", "unassimilated", "accumulation", "accumulation_rate", "immigration", "emigration")
    return Inputs(
        biomass=biomass,
        pb=pb,
        qb=np.where(eats, qb, 0.0),
        diet=web.by_group(web.groups, "diet") * eaten_share,
        imported=web.column("imported_diet") * eaten_share,
        ee=np.where(web.living, web.column("ee"), np.nan),
        pq=pq,
        emigration_rate=web.column("emigration_rate"),
        landings=web.by_group(web.gears, "landings"),
        discards=web.by_group(web.gears, "discards"),
        fate=fate[pools],
        discard_fate=web.by_group(web.gears, "fate")[pools],
        pools=pools,
        **{field: web.column(field) for field in plain},
    )


def _filled(inputs: Inputs, values: Floats | float) -> Inputs:
    """Each group's one unknown set to its value."""
    pb = np.where(np.isnan(inputs.pb), values, inputs.pb)
    from_pq = np.where(np.isnan(inputs.pq), values, pb / inputs.pq)
    biomass = np.where(np.isnan(inputs.biomass), values, inputs.biomass)
    return replace(inputs, biomass=biomass, pb=pb, qb=np.where(np.isnan(inputs.qb), from_pq, inputs.qb))


def linear_system(inputs: Inputs, equations: Ints, unknowns: Ints) -> tuple[Floats, Floats]:
    """The balance of the groups in `equations`, which is linear in the one unknown of each group in `unknowns`."""
    none, unit = _filled(inputs, 0.0), _filled(inputs, 1.0)
    kept = [x.biomass * (x.pb * x.ee - x.accumulation_rate - x.emigration_rate) for x in (none, unit)]
    consumption = unit.biomass * unit.qb - none.biomass * none.qb
    own = (kept[1] - kept[0])[equations, None] * (equations[:, None] == unknowns)
    eaten = inputs.diet[equations[:, None], unknowns] * consumption[unknowns]
    return own - eaten, (none.removed() - none.biomass * none.pb * none.ee)[equations]


def with_solution(inputs: Inputs, unknowns: Ints, solution: Floats) -> Inputs:
    """A pool's unknowns stay unknown: they follow from what flows into it."""
    values = np.zeros(inputs.biomass.shape)
    values[unknowns] = solution
    return _filled(inputs, values)


def complete(web: FoodWeb, inputs: Inputs) -> Inputs:
    """Solve for the unknown B, PB or QB of each living group. A pool's unknown biomass comes out as 0."""
    no_biomass, no_pb, no_qb, no_ee = (
        np.isnan(x) & web.living for x in (inputs.biomass, inputs.pb, inputs.qb, inputs.ee)
    )
    missing = no_biomass.astype(int) + no_pb + (no_qb & ~(no_pb & ~np.isnan(inputs.pq)))
    if (hopeless := (missing > 1) | (no_pb & no_ee & no_biomass)).any():
        raise BalanceError(*(_unsolvable(web, inputs, group) for group in np.flatnonzero(hopeless).tolist()))
    unknowns = np.flatnonzero(missing)
    if not len(unknowns):
        return with_solution(inputs, unknowns, np.zeros(0))
    own = (no_biomass | no_pb) & ~no_ee
    # An unknown that its own group's balance cannot give must come from a prey whose inputs are all known.
    informed = web.living & ~no_ee & ~own & (inputs.diet[:, (missing > 0) & ~own] > 0).any(axis=1)
    matrix, target = linear_system(inputs, np.flatnonzero(own | informed), unknowns)
    if len(matrix) == len(unknowns) and np.linalg.cond(matrix) < 1e14:
        solution = np.linalg.solve(matrix, target)
    else:
        inverse = np.linalg.pinv(matrix)
        if (free := np.abs(np.diag(inverse @ matrix) - 1) > 1e-6).any():
            raise BalanceError(*(_unsolvable(web, inputs, group) for group in unknowns[free]))
        solution = inverse @ target
    if (negative := ~(solution > 0)).any():
        names = listed(web.group_names[group] for group in unknowns[negative])
        raise BalanceError(
            say(
                "The balance gives zero or less for the missing input of: {groups}. Either nothing eats or catches "
                "them, or they eat more of each other than they produce.",
                groups=names,
            )
        )
    return with_solution(inputs, unknowns, solution)


def _unsolvable(web: FoodWeb, inputs: Inputs, group: int) -> Message:
    columns = {"B": inputs.biomass, "PB": inputs.pb, "QB": inputs.qb, "EE": inputs.ee}
    return say(
        "“{group}” cannot be solved without more inputs. It lacks: {missing}.",
        group=web.group_names[group],
        missing=", ".join(name for name, values in columns.items() if np.isnan(values[group])),
    )
