"""Add and remove a model's groups and gears, with all that refers to them."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from baraza.engine.errors import InputError, require_known, say
from baraza.engine.gear.foodweb.ecosim_inputs import EFFORT
from baraza.engine.gear.model import FoodWeb, Gear, Group
from baraza.engine.gear.renaming import GROUP_FIELDS, require_own_name
from baraza.engine.names import tidy

Kind = Literal["animal", "plant", "detritus", "gear"]
USUAL_UNASSIMILATED = 0.2
BY_GROUP = ("landings", "discards", "prices", "fate", "sizes_by_stock", "lengths")  # a gear's fields


def added(web: FoodWeb, kind: Kind, name: str) -> FoodWeb:
    """Return the model with a new group or gear, whose figures are left to fill in.

    An animal feeds outside the web until it is given a diet.
    """
    name = tidy(name)
    require_own_name(name, web.gear_names if kind == "gear" else web.group_names)
    fate = dict.fromkeys(web.pool_names[-1:], 1)
    if kind == "gear":
        return web.replace(gears=[*web.gears, Gear(name=name, fate=fate)])
    fields: dict[str, dict[str, Any]] = {
        "animal": {"imported_diet": 1, "unassimilated": USUAL_UNASSIMILATED, "fate": fate},
        "plant": {"producer_share": 1, "fate": fate},
        "detritus": {"detritus": True},
    }
    return web.replace(groups=[*web.groups, Group(name=name, **fields[kind])])


def removed(web: FoodWeb, name: str, is_gear: bool = False) -> FoodWeb:
    """Return the model without this gear or group, and without its catches, its links and its time series."""
    require_known([name], web.gear_names if is_gear else web.group_names)
    stored = _stored_without(web, name, is_gear)
    if is_gear:
        grounds = [ground.replace(shares=_without(ground.shares, name)) for ground in web.grounds]
        return web.replace(gears=[gear for gear in web.gears if gear.name != name], grounds=grounds, **stored)
    if name in web.stages:
        raise InputError(say("“{name}” is a life stage, and the others of its species follow from it.", name=name))
    gears = []
    for gear in web.gears:
        kept = {field: _without(getattr(gear, field), name) for field in BY_GROUP}
        gears.append(gear.replace(**kept))
    groups = [_group_without(group, name) for group in web.groups if group.name != name]
    return web.replace(groups=groups, gears=gears, **stored)


def _without(values: Mapping[str, float], name: str) -> dict[str, float]:
    return {key: value for key, value in values.items() if key != name}


def _group_without(group: Group, name: str) -> Group:
    """The other foods make up for one that is gone. With none left, the group feeds outside the web."""
    group = group.replace(fate=_without(group.fate, name))
    if name not in group.diet:
        return group
    diet = _without(group.diet, name)
    before = sum(group.diet.values()) + group.imported_diet
    after = sum(diet.values()) + group.imported_diet
    if not after:
        return group.replace(diet=diet, imported_diet=before)
    scale = before / after
    scaled = {prey: share * scale for prey, share in diet.items()}
    return group.replace(diet=scaled, imported_diet=group.imported_diet * scale)


def _rows_without(rows: Sequence[Any], name: str, fields: Sequence[str]) -> list[Any]:
    """Return the rows that have this name in none of these fields."""
    kept = []
    for row in rows:
        names = [getattr(row, field, None) for field in fields]
        if name not in names:
            kept.append(row)
    return kept


def _stored_without(web: FoodWeb, name: str, is_gear: bool) -> dict[str, Any]:
    """Return the model's fields `scenarios` and `data_sets`, without what refers to this gear or group."""
    fields = ("gear",) if is_gear else GROUP_FIELDS
    scenarios = []
    for stored in web.scenarios:
        lists = ("terms", "links", "effects", "weights", "efforts")
        scenarios.append(stored.replace(**{key: _rows_without(getattr(stored, key), name, fields) for key in lists}))
    data_sets = []
    for data in web.data_sets:
        series = [each for each in data.series if each.target != name or (each.type == EFFORT) != is_gear]
        if series:
            data_sets.append(data.replace(series=series))
    return {"scenarios": scenarios, "data_sets": data_sets}
