"""What EwE's databases and its exports mean by the same values."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from baraza.engine.errors import Message, listed, say
from baraza.engine.gear.model import Gear


class EweCosts(NamedTuple):
    """A gear's costs, in percent of the value of its catch."""

    fixed: float = 0
    effort: float = 0
    sailing: float = 0


DEFAULT_COSTS = EweCosts(fixed=0, effort=40, sailing=40)


@dataclass
class EweFleet:
    """A gear as EwE holds it. All but the costs are by group or pool."""

    landings: dict[str, float] = field(default_factory=dict)
    discards: dict[str, float] = field(default_factory=dict)
    dying: dict[str, float] = field(default_factory=dict)  # the share of the discards; all, where it is not given
    prices: dict[str, float] = field(default_factory=dict)
    fate: dict[str, float] = field(default_factory=dict)
    costs: EweCosts = field(default_factory=EweCosts)

    def prices_of_landings(self) -> dict[str, float]:
        return {group: price for group, price in self.prices.items() if price and self.landings.get(group)}


def _without_zeros(values: Mapping[str, float]) -> dict[str, float]:
    return {name: value for name, value in values.items() if value}


def gears_of(fleets: Mapping[str, EweFleet], area: float, caveats: list[Message]) -> list[Gear]:
    """Turn EwE's fleets into gears, with their costs as money for an `area` in km². It may add to the `caveats`."""
    all_prices: set[float] = set()
    for fleet in fleets.values():
        all_prices.update(fleet.prices_of_landings().values())
    has_prices = bool(all_prices - {1})  # 1 is EwE's placeholder
    if has_prices and any(fleet.costs == DEFAULT_COSTS for fleet in fleets.values()):
        caveats.append(
            say("Some gears' costs are EwE's default, 80% of the catch's value. Earnings depend strongly on that.")
        )
    gears = []
    for name, fleet in fleets.items():
        prices = fleet.prices_of_landings() if has_prices else {}
        catch_value = area * sum(fleet.landings[group] * price for group, price in prices.items())
        one_percent = catch_value / 100
        dead_discards = {group: amount * fleet.dying.get(group, 1) for group, amount in fleet.discards.items()}
        gears.append(
            Gear(
                name=name,
                prices=prices,
                fixed_cost=one_percent * fleet.costs.fixed,
                variable_cost=one_percent * (fleet.costs.effort + fleet.costs.sailing),
                landings=_without_zeros(fleet.landings),
                discards=_without_zeros(dead_discards),
                fate=_without_zeros(fleet.fate),
            )
        )
    return gears


def once_only(fields: Mapping[str, Any]) -> dict[str, Any]:
    """Return a group's fields with its accumulation and its emigration given once: EwE holds both amount and rate."""
    kept = dict(fields)
    amount_is_usable = fields.get("accumulation") and fields.get("biomass")
    if fields.get("accumulation_rate") and not amount_is_usable:
        kept.pop("accumulation", None)
    else:
        kept.pop("accumulation_rate", None)
    if fields.get("emigration_rate"):
        kept.pop("emigration", None)
    return kept


def stages_caveat(groups: list[str]) -> Message:
    """Warn that these life stages are not linked."""
    return say(
        "Linked life stages run here as separate groups, which moved one test model by 27%: {groups}.",
        groups=listed(groups),
    )
