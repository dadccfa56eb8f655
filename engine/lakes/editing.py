"""A riverscape with other lakes, distances or counts."""

import re
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from baraza.engine import limits
from baraza.engine.errors import InputError, Message, listed, say
from baraza.engine.geo.places import Line
from baraza.engine.lakes.location_checks import problems
from baraza.engine.lakes.model import JURUA_SINUOSITY, Count, Lake, Riverscape, as_km
from baraza.engine.lakes.renaming import Renaming
from baraza.engine.lakes.routing import Waterway
from baraza.engine.lakes.straight_lines import estimated_distances
from baraza.engine.names import Names, fold, unaccented
from baraza.engine.renaming import renamed_keys, require_unlike
from baraza.engine.values import Floats

LAKE_WORD = re.compile(r"^(lago|lagoa|laguna|lake|ziwa|lg\.?) ((d[aeo]s?|del|la) )?(?=\S)| lake$", re.IGNORECASE)


def new_riverscape(name: str, lakes: Sequence[Lake], sinuosity: float = JURUA_SINUOSITY) -> Riverscape:
    km = as_km(estimated_distances(lakes, sinuosity))
    return Riverscape(name=name, lakes=lakes, km=km, distance_source="straight", sinuosity=sinuosity)


def with_straight_lines(riverscape: Riverscape, sinuosity: float) -> Riverscape:
    km = as_km(estimated_distances(riverscape.lakes, sinuosity))
    return riverscape.replace(km=km, distance_source="straight", sinuosity=sinuosity, unmeasured=())


def with_table(riverscape: Riverscape, distances: Floats) -> Riverscape:
    return riverscape.replace(km=as_km(distances), distance_source="table", unmeasured=())


def with_river(riverscape: Riverscape, river: Sequence[Line], bridge_km: float = 0.0) -> Riverscape:
    """Distances along these lines of longitude and latitude. Gaps up to `bridge_km` that cut off lakes are closed."""
    located, km = riverscape.located, estimated_distances(riverscape.lakes, riverscape.sinuosity)
    waterway = Waterway(river, [lake for lake in riverscape.lakes if lake.located])
    if bridge_km and waterway.lakes and (bridges := waterway.bridges(bridge_km)):
        return with_river(riverscape, (*river, *bridges))
    if waterway.lakes:
        km[np.ix_(located, located)] = waterway.distances()
    return riverscape.replace(km=as_km(km), river=river, distance_source="river", unmeasured=riverscape.named(~located))


def with_lakes(riverscape: Riverscape, lakes: Sequence[Lake]) -> Riverscape:
    """A table's distances and the counts follow a lake by its name."""
    names = [lake.name for lake in lakes]
    require_unlike([name for name in names if name not in riverscape.names], names)
    if list(map(_site, lakes)) == list(map(_site, riverscape.lakes)):
        return riverscape.replace(lakes=lakes)
    changed = riverscape.replace(lakes=lakes, km=as_km(estimated_distances(lakes, riverscape.sinuosity)), unmeasured=())
    if riverscape.distance_source != "table":
        return with_river(changed, riverscape.river) if riverscape.distance_source == "river" else changed
    measured = [name for name in names if name in riverscape.names and name not in riverscape.unmeasured]
    now = [names.index(name) for name in measured]
    then = [riverscape.names.index(name) for name in measured]
    km = changed.distances.copy()
    km[np.ix_(now, now)] = riverscape.distances[np.ix_(then, then)]
    return changed.replace(km=as_km(km), unmeasured=[name for name in names if name not in measured])


def _site(lake: Lake) -> object:
    """All that its distances depend on."""
    return lake.name, lake.latitude, lake.longitude, lake.river_km


def typed_renaming(riverscape: Riverscape, lakes: Sequence[Lake], earlier: Sequence[str]) -> Renaming:
    """From the name that each row of the table on the page had `earlier`. A new row had none."""
    rows = zip(earlier, lakes, strict=True)
    return Renaming({old: lake.name for old, lake in rows if old in riverscape.names and old != lake.name})


def with_typed_lakes(riverscape: Riverscape, lakes: Sequence[Lake], renaming: Renaming) -> Riverscape:
    """Lakes from the table on the page. They keep their outlines, and a capacity typed over is the fishers' own."""
    staying = renamed_keys(dict(zip(riverscape.names, riverscape.lakes, strict=True)), renaming.lakes)
    renamed = renaming.riverscape(with_lakes(riverscape, list(staying.values())))
    found = []
    for lake in lakes:
        old = staying.get(lake.name, lake)
        typed_over = lake.capacity not in (old.capacity, None) and old.capacity_source == lake.capacity_source
        has_moved = (old.latitude, old.longitude) != (lake.latitude, lake.longitude)
        source = "fishers" if typed_over else lake.capacity_source
        found.append(lake.replace(capacity_source=source, outline=() if has_moved else old.outline))
    return with_lakes(renamed, found)


def with_places_mended(riverscape: Riverscape) -> Riverscape:
    """Each lake whose coordinates seem swapped or wrongly signed, where it seems to belong."""
    slips = {problem.label: np.array(problem.slip) for problem in problems(riverscape) if problem.slip}

    def mended(lake: Lake, slip: Floats) -> Lake:
        longitude, latitude = (np.array([lake.longitude, lake.latitude]) @ slip).tolist()
        outline = [(np.array(ring) @ slip).tolist() for ring in lake.outline]
        return lake.replace(longitude=longitude, latitude=latitude, outline=outline)

    return with_lakes(riverscape, [mended(x, slips[x.name]) if x.name in slips else x for x in riverscape.lakes])


def matched(counted: Iterable[str], lakes: Sequence[str]) -> dict[str, str]:
    """The lake for each counted name that has one, with or without the word for a lake. No two share a lake."""
    names, bare = Names(lakes), dict[str, list[str]]()
    for name in lakes:
        bare.setdefault(fold(LAKE_WORD.sub("", name)), []).append(name)
    found = {name: names.find(name) for name in dict.fromkeys(counted)}
    for name in (name for name, lake in found.items() if lake is None):
        fitting = [lake for lake in bare.get(fold(LAKE_WORD.sub("", name)), ()) if lake not in found.values()]
        found[name] = fitting[0] if len(fitting) == 1 else None
    kept = {lake: name for name, lake in sorted(found.items(), key=lambda pair: pair[0] == pair[1]) if lake}
    return {name: lake for lake, name in kept.items()}


def match_notes(counted: Iterable[str], lakes: Sequence[str]) -> list[Message]:
    found = matched(counted := list(dict.fromkeys(counted)), lakes)
    notes = [
        say("“{name}” was taken as “{first}”.", name=x, first=lake)
        for x, lake in found.items()
        if fold(x) != fold(lake)
    ]
    if strangers := [name for name in counted if name not in found]:
        notes.append(say("Counted, but not in the table of lakes: {names}.", names=listed(strangers)))
    return notes


def with_capacities(riverscape: Riverscape, fitted: Mapping[str, float]) -> Riverscape:
    """Fitted capacities replace all but the fishers' own."""
    ours = {lake: fitted[name] for name, lake in matched(fitted, riverscape.names).items()}
    return riverscape.replace(
        lakes=[
            lake.replace(capacity=ours[lake.name], capacity_source="counts")
            if lake.name in ours and not (lake.capacity and lake.capacity_source == "fishers")
            else lake
            for lake in riverscape.lakes
        ]
    )


def with_counts(riverscape: Riverscape, counts: Sequence[Count]) -> Riverscape:
    """In place of all that it had. The counts of lakes that it lacks are kept, and not used."""
    found = matched((count.lake for count in counts), riverscape.names)
    return riverscape.replace(
        counts=[x if found.get(x.lake, x.lake) == x.lake else x.replace(lake=found[x.lake]) for x in counts]
    )


def strangers(riverscape: Riverscape) -> list[str]:
    """Lakes that have counts, and no row in the table."""
    return list(dict.fromkeys(count.lake for count in riverscape.counts if count.lake not in riverscape.names))


def from_names(title: str, names: Iterable[str], protected: bool = False) -> Riverscape:
    """Names that differ only in their capitals and accents are one lake, as it was first spelled."""
    spellings: dict[str, str] = {}
    for name in filter(None, names):
        spellings.setdefault(unaccented(name), name)
    lakes = [Lake(name=name, protected=protected) for name in spellings.values()]
    if not lakes:
        raise InputError(say("Give at least one lake a name."))
    limits.require_count(len(lakes), "lakes")
    return new_riverscape(title, lakes)
