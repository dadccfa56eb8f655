"""Changes to a model's list of grounds. Each gives a new model, or raises an error and changes nothing."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from baraza.engine import limits
from baraza.engine.errors import InputError, require_known, say
from baraza.engine.gear.grounds.outlines import require_sound
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.scenario import Scenario
from baraza.engine.gear.stocks.history import sums
from baraza.engine.gear.stocks.lengths.inputs import Ground
from baraza.engine.geo import outlines
from baraza.engine.geo.outlines import Rings, Shape
from baraza.engine.geo.places import coordinates
from baraza.engine.geo.sea import MOST_SITES, Sea, Site
from baraza.engine.names import Names, spelling_key, tidy
from baraza.engine.renaming import NewNames, require_unlike
from baraza.engine.values import Floats

WIDTH_DIGITS = 3


def ground_named(web: FoodWeb, name: str) -> Ground:
    """Return the ground of this name, or raise an `InputError`."""
    require_known([name], web.ground_names)
    return web.grounds[web.ground_names.index(name)]


def name_by_spelling(web: FoodWeb) -> dict[str, str]:
    """Return the grounds' names by the `spelling_key` of each name that they have had. A present name comes first."""
    names: dict[str, str] = {}
    for ground in web.grounds:
        names.setdefault(spelling_key(ground.name), ground.name)
    for ground in web.grounds:
        for other_name in ground.other_names:
            names.setdefault(spelling_key(other_name), ground.name)
    return names


def _also_called(ground: Ground, *names: str) -> Ground:
    other_names = dict.fromkeys([*ground.other_names, *names])
    return ground.replace(other_names=[name for name in other_names if name != ground.name])


def with_grounds(web: FoodWeb, grounds: Sequence[Ground]) -> FoodWeb:
    limits.require_count(len(grounds), "grounds")
    return web.replace(grounds=grounds)


def changed(web: FoodWeb, ground: Ground) -> FoodWeb:
    """Put this ground in the place of the one with its name."""
    require_known([ground.name], web.ground_names)
    return with_grounds(web, [ground if old.name == ground.name else old for old in web.grounds])


def _require_new_name(name: str, others: Sequence[str]) -> None:
    if not name or name in others:
        raise InputError(say("Give it a name of its own."))
    require_unlike([name], others)


def added(web: FoodWeb, names: Iterable[str]) -> FoodWeb:
    """Add grounds that have only a name."""
    grounds = list(web.grounds)
    for name in map(tidy, names):
        _require_new_name(name, [ground.name for ground in grounds])
        grounds.append(Ground(name=name))
    return with_grounds(web, grounds)


def removed(web: FoodWeb, name: str) -> FoodWeb:
    """Take a ground off the list. Its trips then go elsewhere."""
    return with_grounds(web, [ground for ground in web.grounds if ground.name != name])


def shapes_of(web: FoodWeb) -> dict[str, Shape]:
    """Return the shape of each ground that has an outline."""
    return {ground.name: outlines.shape_of(ground.outline) for ground in web.grounds if ground.outline}


def _measured(ground: Ground, outline: Rings) -> Ground:
    """Give a ground an outline and its width. If the outline is the one that it has, a typed width stays."""
    shape = outlines.shape_of(outline)
    if ground.width_km and shape.equals(outlines.shape_of(ground.outline)):
        return ground
    width = outlines.width_km(shape)
    return ground.replace(outline=outline, width_km=float(f"{width:.{WIDTH_DIGITS}g}"))


def outlined(web: FoodWeb, by_name: Mapping[str, Rings]) -> FoodWeb:
    """Give these grounds their outlines, and measure their widths. A known ground keeps its trips, and others are new.

    Raises an `OutlineError` if an outline overlaps that of a ground which stays.
    """
    grounds = {ground.name: ground for ground in web.grounds}
    known = Names(web.ground_names)
    for name, outline in by_name.items():
        own_name = known.find(name) or name
        grounds[own_name] = _measured(grounds.get(own_name) or Ground(name=name), outline)
    edited = with_grounds(web, list(grounds.values()))
    require_sound({name: [shape] for name, shape in shapes_of(edited).items()})
    return edited


def without_outlines(web: FoodWeb) -> FoodWeb:
    """Take the grounds off the map. They keep their names, widths and trips."""
    return with_grounds(web, [ground.replace(outline=()) for ground in web.grounds])


def _in_logbook(web: FoodWeb, old: str, new: str) -> FoodWeb:
    """Give a ground its new name in the logbook's sums, however they spell the old one."""
    if not web.history:
        return web
    spellings = [name for name in web.history.names["ground"] if spelling_key(name) == spelling_key(old)]
    return web.replace(history=sums.renamed(web.history, "ground", dict.fromkeys(spellings, new)))


def renamed(web: FoodWeb, old: str, new: str) -> FoodWeb:
    """Return the model with one ground renamed, in its logbook too."""
    ground = ground_named(web, old)
    _require_new_name(new, [name for name in web.ground_names if name != old])
    with_new_name = _also_called(ground.replace(name=new), old)
    grounds = [with_new_name if other is ground else other for other in web.grounds]
    return _in_logbook(with_grounds(web, grounds), old, new)


def joined(web: FoodWeb, name: str, into: str) -> FoodWeb:
    """Make one ground of two. It has the trips and the outlines of both."""
    part = ground_named(web, name)
    whole = ground_named(web, into)
    if name == into:
        return web
    gears = {*part.shares, *whole.shares}
    shares = {gear: min(part.shares.get(gear, 0) + whole.shares.get(gear, 0), 1) for gear in gears}
    whole = whole.replace(shares=shares, width_km=whole.width_km or part.width_km)
    whole = _also_called(whole, name, *part.other_names)
    if part.outline:
        both = outlines.shape_of(part.outline).union(outlines.shape_of(whole.outline))
        whole = _measured(whole, outlines.rings_of(both))
    return _in_logbook(changed(removed(web, name), whole), name, into)


def respelled(web: FoodWeb, meant: NewNames) -> FoodWeb:
    """Take each of these names as a spelling of another, in the list of grounds and in the logbook's sums."""
    for name, other in meant.items():
        if name not in web.ground_names:
            web = _in_logbook(web, name, other)
        elif other in web.ground_names:
            web = joined(web, name, other)
        else:
            web = renamed(web, name, other)
    return web


def with_spellings(web: FoodWeb, meant: NewNames) -> FoodWeb:
    """Let the grounds keep these spellings of their names, for the next logbook or map."""
    for spelling, name in meant.items():
        if name in web.ground_names:
            web = changed(web, _also_called(ground_named(web, name), spelling))
    return web


def with_movement(web: FoodWeb, stock: str, answer: str) -> FoodWeb:
    """Say of one stock whether it "stays", "roams" or "travels"."""
    groups = []
    for group in web.groups:
        is_meant = group.name == stock
        groups.append(group.replace(stock=group.stock.replace(moves=answer)) if is_meant and group.stock else group)
    return web.replace(groups=groups)


def following(scenario: Scenario, new: NewNames) -> Scenario:
    """Return the scenario with its closed grounds under their new names."""
    closure = scenario.closure
    if not closure:
        return scenario
    return scenario.replace(closure=closure.replace(grounds=[new.get(name, name) for name in closure.grounds]))


def with_sites(web: FoodWeb, sites: Sequence[Site]) -> FoodWeb:
    """Add landing sites to the map. One with a known name moves."""
    sea = web.sea or Sea()
    by_name = {site.name: site for site in (*sea.sites, *sites)}
    return web.replace(sea=sea.replace(sites=list(by_name.values())[:MOST_SITES])) if sites else web


def with_coast(web: FoodWeb, coast: Sea) -> FoodWeb:
    """Take the land and the shores of `coast`, and add its landing sites."""
    sea = (web.sea or Sea()).replace(land=coast.land, coast=coast.coast)
    return with_sites(web.replace(sea=sea), coast.sites)


def outline_points(web: FoodWeb) -> Floats:
    """Return every corner of the grounds, as rows of longitude and latitude."""
    points: list[tuple[float, float]] = []
    for ground in web.grounds:
        for ring in ground.outline:
            points.extend(ring)
    return np.reshape(points, (-1, 2))


def known_places(web: FoodWeb) -> Floats:
    """Return the corners of the grounds, or else the landing sites, as rows of longitude and latitude."""
    corners = outline_points(web)
    if len(corners) or not web.sea:
        return corners
    return coordinates(web.sea.sites)
