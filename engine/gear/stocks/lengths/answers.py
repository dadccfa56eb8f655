"""People's answers on sizes: what is still to be asked, and how an answer changes the model."""

import re
from typing import Any

from baraza.engine.errors import require_known
from baraza.engine.gear.model import FoodWeb, Gear
from baraza.engine.gear.stocks.lengths.inputs import GearType
from baraza.engine.names import unaccented

# The beginnings of words, in our four languages. The first type that fits is taken. A plain "net" fits none.
TYPE_WORDS: dict[GearType, str] = {
    "trap": r"trap|pots?\b|creel|covo|armadilha|nasa|trampa|(ma)?dema|(ma)?lema|mi?tego|mi?gono",
    "seine": r"seine|drag ?net|trawl|ring ?net|arrast|cerco|chinchorro|juya|kokoro",
    "gillnet": r"gill|malhadeira|emalh|enmall|agallera|(ma)?jarife|makila",
    "other": r"(hand|long)? ?line|hook|spear|harpoon|glean|linha|anzol|arpao|linea|anzuelo|arpon|mshipi|mkuki",
}


def guessed_type(name: str) -> GearType | None:
    """Return the type of gear that a name speaks of, if it speaks of one."""
    for gear_type, beginnings in TYPE_WORDS.items():
        if re.search(rf"\b({beginnings})", unaccented(name)):
            return gear_type
    return None


def with_guessed_types(web: FoodWeb) -> FoodWeb:
    """Return a model with sizes, in which each gear that has no type has the one of its name. Others stay as is."""
    if not web.kind.knows_sizes:
        return web
    return web.replace(gears=[gear.replace(type=gear.type or guessed_type(gear.name)) for gear in web.gears])


def landed_stocks(gear: Gear) -> list[str]:
    """Return the stocks that a gear lands, the heaviest first."""
    landed = [stock for stock, tonnes in gear.landings.items() if tonnes]
    return sorted(landed, key=lambda stock: -gear.landings[stock])


def stocks_without_sizes(gear: Gear) -> list[str]:
    """Return the stocks for which only the gear's own answer says what sizes it takes."""
    return [stock for stock in landed_stocks(gear) if stock not in gear.lengths and stock not in gear.sizes_by_stock]


def with_gear_answer(web: FoodWeb, name: str, **fields: Any) -> FoodWeb:
    """Return the model with these fields of one `Gear`."""
    require_known([name], web.gear_names)
    return web.replace(gears=[gear.replace(**fields) if gear.name == name else gear for gear in web.gears])


def with_size_class(web: FoodWeb, name: str, stock: str, size_class: str) -> FoodWeb:
    """Return the model in which a gear takes young, mixed or grown fish of one stock."""
    require_known([name], web.gear_names)
    gear = web.gears[web.gear_names.index(name)]
    return with_gear_answer(web, name, sizes_by_stock={**gear.sizes_by_stock, stock: size_class})


def with_stock_answer(web: FoodWeb, name: str, **fields: Any) -> FoodWeb:
    """Return the model with these fields of one `Stock`."""
    require_known([name], web.group_names)
    groups = list(web.groups)
    index = web.group_names.index(name)
    stock = groups[index].stock
    assert stock
    groups[index] = groups[index].replace(stock=stock.replace(**fields))
    return web.replace(groups=groups)
