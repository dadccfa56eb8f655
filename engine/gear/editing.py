"""Add, rename and remove a model's groups and gears, with all that refers to them."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal

from baraza.engine.errors import InputError, require_known, say
from baraza.engine.gear.model import IMPORT, FoodWeb, Gear, Group
from baraza.engine.gear.stored import EFFORT
from baraza.engine.names import tidy
from baraza.engine.values import Value

Kind = Literal["animal", "plant", "detritus", "gear"]
Rename = Callable[[str], str | None]  # None removes
USUAL_UNASSIMILATED = 0.2


def _require_new(name: str, others: Iterable[str]) -> str:
    if tidy(name).casefold() in map(str.casefold, ("", IMPORT, *others)):
        raise InputError(say("Give it a name of its own."))
    return tidy(name)


def added(web: FoodWeb, kind: Kind, name: str) -> FoodWeb:
    """Its figures are left to fill in. An animal feeds outside the web until it is given a diet."""
    name, fate = (
        _require_new(name, web.gear_names if kind == "gear" else web.group_names),
        dict.fromkeys(web.pool_names[-1:], 1),
    )
    if kind == "gear":
        return web.replace(gears=[*web.gears, Gear(name=name, fate=fate)])
    fields: dict[str, dict[str, Any]] = {
        "animal": {"imported_diet": 1, "unassimilated": USUAL_UNASSIMILATED, "fate": fate},
        "plant": {"producer_share": 1, "fate": fate},
        "detritus": {"detritus": True},
    }
    return web.replace(groups=[*web.groups, Group(name=name, **fields[kind])])


def _keys(values: Mapping[str, float], new: Rename) -> dict[str, float]:
    return {name: value for key, value in values.items() if (name := new(key))}


def _rows(rows: tuple[Value, ...], new: Rename, *fields: str) -> list[Any]:
    named = [{field: new(name) for field in fields if (name := vars(row).get(field))} for row in rows]
    return [row.replace(**names) for row, names in zip(rows, named, strict=True) if all(names.values())]


def _stored(web: FoodWeb, new: Rename, is_gear: bool) -> dict[str, Any]:
    fields, lists = (
        ("gear",) if is_gear else ("group", "predator", "prey"),
        ("terms", "links", "effects", "weights", "efforts"),
    )
    scenarios = [x.replace(**{part: _rows(getattr(x, part), new, *fields) for part in lists}) for x in web.scenarios]
    data_sets = []
    for data in web.data_sets:
        rows = (_rows((x,), new, "target") if (x.type == EFFORT) is is_gear else [x] for x in data.series)
        data_sets += [data.replace(series=series)] if (series := [x for row in rows for x in row]) else []
    return {"scenarios": scenarios, "data_sets": data_sets}


def _group(group: Group, name: str, new: Rename) -> Group:
    """The other foods make up for one that is gone."""
    diet, before = _keys(group.diet, new), sum(group.diet.values()) + group.imported_diet
    after = sum(diet.values()) + group.imported_diet
    scale = before / after if after and len(diet) < len(group.diet) else 1
    diet, imported = (
        {prey: share * scale for prey, share in diet.items()},
        group.imported_diet * scale if after else before,
    )
    return group.replace(name=name, diet=diet, imported_diet=imported, fate=_keys(group.fate, new))


def renamed(web: FoodWeb, old: str, name: str | None, is_gear: bool = False) -> FoodWeb:
    """Without a new name, it is removed."""
    require_known([old], names := web.gear_names if is_gear else web.group_names)
    name = None if name is None else _require_new(name, set(names) - {old})

    def new(each: str) -> str | None:
        return name if each == old else each

    if is_gear:
        return web.replace(gears=_rows(web.gears, new, "name"), **_stored(web, new, is_gear))
    if not name and old in web.stages:
        raise InputError(say("“{name}” is a life stage, and the others of its species follow from it.", name=old))
    parts = ("landings", "discards", "prices", "fate")
    species = [
        each.replace(
            stages=_rows(each.stages, new, "group"),
            leading_biomass=new(each.leading_biomass),
            leading_qb=new(each.leading_qb),
        )
        for each in web.species
    ]
    return web.replace(
        groups=[_group(group, kept, new) for group in web.groups if (kept := new(group.name))],
        gears=[gear.replace(**{part: _keys(getattr(gear, part), new) for part in parts}) for gear in web.gears],
        species=species,
        **_stored(web, new, is_gear),
    )
