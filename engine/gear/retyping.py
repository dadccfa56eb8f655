"""What people mean when they type over the names in a table, in which one gear or stock may have several rows."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from baraza.engine.errors import InputError, say
from baraza.engine.gear.editing import removed
from baraza.engine.gear.model import FoodWeb, Gear, Group
from baraza.engine.gear.renaming import Renaming
from baraza.engine.gear.scenario import Scenario
from baraza.engine.gear.stocks.inputs import Stock
from baraza.engine.names import recurring_key
from baraza.engine.renaming import NewNames, renamed_keys


@dataclass(frozen=True)
class Retyped:
    """What typing over names did to the parts of a model, which are its gears or its stocks."""

    new: NewNames  # by former name
    absorbed: Mapping[str, str]  # parts of which something was said, and the other part that now has all their rows
    offshoots: Mapping[str, str]  # parts that began with some of another's rows, and that other part

    def require_nothing_lost(self) -> None:
        """Raise an error if a part of which something was said would vanish into another."""
        for name, other in self.absorbed.items():
            raise InputError(
                say(
                    "“{name}” would become part of “{other}”, and what was said of it would be lost. To swap the two "
                    "names, change the other one too. To join them, delete the row and add a new one.",
                    name=name,
                    other=other,
                )
            )


def retyped(
    before: Sequence[str],
    after: Sequence[str],
    known: Sequence[str],
    said: Collection[str],
    offshoots: Mapping[str, str],
) -> Retyped:
    """Return what people meant, from each row's name `before` and `after`. `known` has the model's own names.

    A part is renamed when all its rows have one new name. A new row is empty `before`.

    Rows are typed over one at a time, so a rename begins as an offshoot. The offshoot takes the part's place when
    the last row follows, unless something was `said` of it meanwhile.
    """
    destinations = _destinations(before, after, known)
    arriving: dict[str, list[str]] = {}
    for old, names in destinations.items():
        if old in names:
            arriving.setdefault(old, []).append(old)
        elif len(names) == 1:
            arriving.setdefault(names[0], []).append(old)
    new: dict[str, str] = {}
    absorbed: dict[str, str] = {}
    for name, parts in arriving.items():
        if name not in parts:
            heir = next((part for part in parts if part in said), parts[0])
        elif name not in said and offshoots.get(name) in parts:
            heir = offshoots[name]
        else:
            heir = name
        if heir != name:
            new[heir] = name
        absorbed |= {part: name for part in parts if part != heir and part in said}
    shoots = renamed_keys(offshoots, new)
    for old, names in destinations.items():
        shoots |= {name: old for name in names if name not in known and old in names}
    return Retyped(new, absorbed, shoots)


def _destinations(before: Sequence[str], after: Sequence[str], known: Sequence[str]) -> dict[str, list[str]]:
    """The names that each part's rows have now. Of a name's spellings the first counts, as in any table."""
    parts = {recurring_key(name): name for name in known}
    spellings: dict[str, str] = {}
    names_now: dict[str, list[str]] = {}
    for old, new in zip(before, after, strict=True):
        name = spellings.setdefault(recurring_key(new), new)
        part = parts.get(recurring_key(old))
        if part and name not in names_now.setdefault(part, []):
            names_now[part].append(name)
    return names_now


def gears_spoken_of(web: FoodWeb, scenario: Scenario) -> set[str]:
    """Return the gears of which more is known than their catch, or that have a rule."""
    spoken_of = {
        *scenario.banned,
        *scenario.efforts,
        *scenario.closed,
        *scenario.moved,
        *scenario.gaps,
        *scenario.meshes,
    }
    for ground in web.grounds:
        spoken_of.update(ground.shares)
    for gear in web.gears:
        if gear != Gear(name=gear.name, landings=gear.landings, prices=gear.prices):
            spoken_of.add(gear.name)
    return spoken_of


def stocks_spoken_of(web: FoodWeb) -> set[str]:
    """Return the stocks of which more is known than their name."""
    return {group.name for group in web.groups if group != Group(name=group.name, stock=Stock())}


def renamed_over(web: FoodWeb, renaming: Renaming) -> FoodWeb:
    """Return the renamed model. A part gives way if another takes its name, so the caller must set catches anew."""
    for new, names, is_gear in ((renaming.gears, web.gear_names, True), (renaming.groups, web.group_names, False)):
        for name in names:
            if name in new.values() and name not in new:
                web = removed(web, name, is_gear)
    return renaming.web(web)
