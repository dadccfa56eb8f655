"""A map file's outlines, laid over the grounds that a model already has."""

from collections.abc import Mapping

from baraza.engine.errors import Message, listed, say
from baraza.engine.gear.grounds import editing
from baraza.engine.gear.grounds.outlines import SLIVER, set_apart
from baraza.engine.gear.model import FoodWeb
from baraza.engine.geo.outlines import Rings, Shape, rings_of, shape_of
from baraza.engine.names import Names, spelling_key


def _are_the_same(one: Shape, other: Shape) -> bool:
    return bool(one.symmetric_difference(other).area <= SLIVER * one.area)


def _ground_meant(web: FoodWeb, name: str, outline: Rings) -> str | None:
    """Return the ground that has this outline, or else one that has this other name and is not on the map yet.

    An earlier name alone never moves a ground, since a GPS calls the first track of each file the same.
    """
    shapes = editing.shapes_of(web)
    for ground, shape in shapes.items():
        if _are_the_same(shape, shape_of(outline)):
            return ground
    by_other_name = editing.name_by_spelling(web).get(spelling_key(name))
    return None if by_other_name in shapes else by_other_name


def under_own_names(web: FoodWeb, found: Mapping[str, Rings]) -> dict[str, Rings]:
    """Return a file's outlines by the names that the model has for their grounds. Others keep the file's names."""
    known = Names(web.ground_names)
    taken = {known.find(name) for name in found}
    by_own_name = {}
    for name, outline in found.items():
        own_name = known.find(name)
        if not own_name:
            meant = _ground_meant(web, name, outline)
            own_name = meant if meant and meant not in taken else name
        taken.add(own_name)
        by_own_name[own_name] = outline
    return by_own_name


def mended(web: FoodWeb, found: Mapping[str, Rings]) -> tuple[dict[str, Rings], list[Message]]:
    """Give each overlap between a file's outline and one of the model's to the smaller ground.

    Return the file's outlines and those of the model's that get smaller, with a note that names the latter.
    """
    staying = {name: shape for name, shape in editing.shapes_of(web).items() if name not in found}
    apart = set_apart(staying | {name: shape_of(outline) for name, outline in found.items()})
    cut = [name for name, shape in staying.items() if not _are_the_same(shape, apart[name])]
    note = say("These grounds get smaller, and keep their trips. Check their shares: {names}.", names=listed(cut))
    return {name: rings_of(apart[name]) for name in [*found, *cut]}, [note] if cut else []
