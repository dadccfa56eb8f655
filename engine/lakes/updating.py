"""Open a file over a riverscape: it replaces only what it holds, and each change can be listed first."""

import numpy as np

from baraza.engine.changes import Changes, Facts, facts_of
from baraza.engine.errors import listed, say
from baraza.engine.lakes.editing import matched, with_counts, with_lakes, with_river
from baraza.engine.lakes.model import Lake, Riverscape, as_km
from baraza.engine.names import fold
from baraza.engine.values import Floats

SHOWN_OF_LAKES = [field for field in Lake.model_fields if field not in ("name", "outline")]
SHOWN_OF_COUNTS = ("juveniles", "adults", "catch", "quota")


def own_names(riverscape: Riverscape, found: Riverscape) -> dict[str, str]:
    """For each lake of a file that is known: by its name, or else by its very position, as after a rename."""
    names = matched(found.names, riverscape.names)
    taken = set(names.values())
    free = {(x.latitude, x.longitude): x.name for x in riverscape.lakes if x.located and x.name not in taken}
    for new in found.lakes:
        if new.name not in names and (new.latitude, new.longitude) in free:
            names[new.name] = free.pop((new.latitude, new.longitude))
    return names


def with_lake_file(riverscape: Riverscape, found: Riverscape, keep_others: bool = True) -> Riverscape:
    """With what a file gives of each lake, as `read_riverscape` has `found` it. The lakes that it lacks may stay."""
    names = own_names(riverscape, found)
    in_file = [names.get(name, name) for name in found.names]
    lakes = {lake.name: lake for lake in riverscape.lakes if keep_others or lake.name in in_file}
    for name, new in zip(in_file, found.lakes, strict=True):
        lakes[name] = _updated(lakes[name], new) if name in lakes else new
    merged = with_lakes(riverscape, list(lakes.values()))
    if found.distance_source == "river":
        merged = with_river(merged, found.river)
    elif found.distance_source == "table":
        merged = _with_distances(merged, in_file, found)
    mapped = {village.name for village in found.villages}
    villages = [village for village in riverscape.villages if village.name not in mapped]
    return with_counts(merged, merged.counts).replace(villages=[*villages, *found.villages])


def _updated(old: Lake, new: Lake) -> Lake:
    """A reader sets only the fields that its file holds. An outline does not follow a lake to another place."""
    given = facts_of(new, new.model_fields_set - {"name"})
    if new.capacity is None:
        given.pop("capacity_source", None)
    if new.located and old.outline and not new.outline:
        shore = np.concatenate(old.outline)
        point = np.array([new.longitude, new.latitude])
        if (point < shore.min(axis=0)).any() or (point > shore.max(axis=0)).any():
            given["outline"] = ()
    return old.replace(**given)


def _with_distances(riverscape: Riverscape, in_file: list[str], found: Riverscape) -> Riverscape:
    rows = [riverscape.names.index(name) for name in in_file]
    km = riverscape.distances.copy()
    km[np.ix_(rows, rows)] = found.distances
    unmeasured = [name for name in riverscape.names if name not in in_file]
    if unmeasured and riverscape.distance_source == "table":
        unmeasured = list(riverscape.unmeasured)
    return riverscape.replace(km=as_km(km), distance_source="table", unmeasured=unmeasured)


def changes(before: Riverscape, after: Riverscape) -> Changes:
    found = Changes()
    found.compare(_lake_facts(before), _lake_facts(after))
    found.compare(_village_facts(before), _village_facts(after))
    _compare_counts(found, before, after)
    outlines = {lake.name: lake.outline for lake in after.lakes}
    if redrawn := [lake.name for lake in before.lakes if outlines.get(lake.name, lake.outline) != lake.outline]:
        found.notes.append(say("The outlines change: {lakes}.", lakes=listed(redrawn)))
    if before.river != after.river:
        found.notes.append(say("The river is the file's."))
    staying = [name for name in before.names if name in after.names]
    if not np.allclose(_distances_among(before, staying), _distances_among(after, staying)):
        found.notes.append(say("The distances between the lakes change."))
    return found


def file_changes(before: Riverscape, found: Riverscape, after: Riverscape) -> Changes:
    """Also which of the file's names were taken as another lake's."""
    listing = changes(before, after)
    for name, own in own_names(before, found).items():
        if fold(name) != fold(own):
            listing.notes.append(say("“{name}” was taken as “{first}”.", name=name, first=own))
    return listing


def _lake_facts(riverscape: Riverscape) -> Facts:
    return {lake.name: facts_of(lake, SHOWN_OF_LAKES) for lake in riverscape.lakes}


def _village_facts(riverscape: Riverscape) -> Facts:
    return {village.name: facts_of(village, ("latitude", "longitude")) for village in riverscape.villages}


def _compare_counts(found: Changes, before: Riverscape, after: Riverscape) -> None:
    earlier = {(count.lake, count.year): count for count in before.counts}
    for count in after.counts:
        part = f"{count.lake} ({count.year})"
        if old := earlier.get((count.lake, count.year)):
            found.compare_values(part, facts_of(old, SHOWN_OF_COUNTS), facts_of(count, SHOWN_OF_COUNTS))
        else:
            found.added.append(part)


def _distances_among(riverscape: Riverscape, names: list[str]) -> Floats:
    rows = [riverscape.names.index(name) for name in names]
    return riverscape.distances[np.ix_(rows, rows)]
