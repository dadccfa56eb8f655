"""What EwE's databases and its exports mean by the same values."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from baraza.engine.errors import Message, listed, say
from baraza.engine.gear.model import Gear

USUAL_COSTS = (0, 40, 40)


@dataclass
class EweFleet:
    """A gear as EwE holds it. All but the costs are by group or pool."""

    landings: dict[str, float] = field(default_factory=dict)
    discards: dict[str, float] = field(default_factory=dict)
    dying: dict[str, float] = field(default_factory=dict)  # the share of the discards; all, where it is not given
    prices: dict[str, float] = field(default_factory=dict)
    fate: dict[str, float] = field(default_factory=dict)
    costs: tuple[float, ...] = (0, 0, 0)  # fixed, by effort and for sailing, in percent of the catch's value


def gears_of(fleets: Mapping[str, EweFleet], area: float, caveats: list[Message]) -> list[Gear]:
    prices = {
        name: {x: price for x, price in each.prices.items() if price and each.landings.get(x)}
        for name, each in fleets.items()
    }
    priced = any(price != 1 for each in prices.values() for price in each.values())  # 1 is EwE's placeholder
    if priced and any(fleet.costs == USUAL_COSTS for fleet in fleets.values()):
        caveats.append(
            say("Some gears' costs are EwE's default, 80% of the catch's value. Earnings depend strongly on that.")
        )
    gears = []
    for name, fleet in fleets.items():
        own = prices[name] if priced else {}
        percent = area * sum(fleet.landings[group] * price for group, price in own.items()) / 100
        dead = {group: amount * fleet.dying.get(group, 1) for group, amount in fleet.discards.items()}
        parts = {"landings": fleet.landings, "discards": dead, "fate": fleet.fate}
        gears.append(
            Gear(
                name=name,
                prices=own,
                fixed_cost=percent * fleet.costs[0],
                variable_cost=percent * sum(fleet.costs[1:]),
                **{part: {key: value for key, value in values.items() if value} for part, values in parts.items()},
            )
        )
    return gears


def once_only(fields: Mapping[str, Any]) -> dict[str, Any]:
    """EwE holds the same accumulation, and the same emigration, both as an amount and as a rate."""
    by_rate = fields.get("accumulation_rate") and not (fields.get("accumulation") and fields.get("biomass"))
    twice = ("accumulation" if by_rate else "accumulation_rate", "emigration" if fields.get("emigration_rate") else "")
    return {key: value for key, value in fields.items() if key not in twice}


def stages_caveat(groups: list[str]) -> Message:
    return say(
        "Linked life stages run here as separate groups, which moved one test model by 27%: {groups}.",
        groups=listed(groups),
    )
