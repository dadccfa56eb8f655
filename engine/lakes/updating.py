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
    """Return the riverscape's own name for each lake that was `found` in a file, if it has that lake.

    A lake is known by its name, or else by its exact position, as after a rename.
    """
    own_name_of = matched(found.names, riverscape.names)
    known_by_name = set(own_name_of.values())
    unmatched_at = {}
    for lake in riverscape.lakes:
        if lake.located and lake.name not in known_by_name:
            unmatched_at[lake.latitude, lake.longitude] = lake.name
    for lake in found.lakes:
        position = (lake.latitude, lake.longitude)
        if lake.name not in own_name_of and position in unmatched_at:
            own_name_of[lake.name] = unmatched_at.pop(position)
    return own_name_of


def with_lake_file(riverscape: Riverscape, found: Riverscape, keep_others: bool = True) -> Riverscape:
    """Return the riverscape with all that was `found` in a file: its lakes' cells, river or distances, and villages.

    The lakes that the file lacks stay, unless `keep_others` is false. The counts always stay.
    """
    own_name_of = own_names(riverscape, found)
    in_file = [own_name_of.get(name, name) for name in found.names]
    lakes = {lake.name: lake for lake in riverscape.lakes if keep_others or lake.name in in_file}
    for name, new in zip(in_file, found.lakes, strict=True):
        lakes[name] = _updated(lakes[name], new) if name in lakes else new
    merged = with_lakes(riverscape, list(lakes.values()))
    if found.distance_source == "river":
        merged = with_river(merged, found.river)
    elif found.distance_source == "table":
        merged = _with_distances(merged, in_file, found)
    merged = with_counts(merged, merged.counts)  # a new lake takes the counts that were kept under its name
    villages_in_file = {village.name for village in found.villages}
    other_villages = [village for village in riverscape.villages if village.name not in villages_in_file]
    return merged.replace(villages=[*other_villages, *found.villages])


def _updated(old: Lake, new: Lake) -> Lake:
    """Return the old lake with the fields that a file gave of the new one. It keeps its name.

    It loses its outline if the file moves it off that, and draws no other.
    """
    given = facts_of(new, new.model_fields_set - {"name"})
    if new.capacity is None:
        given.pop("capacity_source", None)
    if new.located and old.outline and not new.outline:
        shore = np.concatenate(old.outline)
        point = np.array([new.longitude, new.latitude])
        is_off_the_outline = (point < shore.min(axis=0)).any() or (point > shore.max(axis=0)).any()
        if is_off_the_outline:
            given["outline"] = ()
    return old.replace(**given)


def _with_distances(riverscape: Riverscape, in_file: list[str], found: Riverscape) -> Riverscape:
    """Take a file's distances among its own lakes, which `in_file` names as the riverscape does.

    The other lakes keep theirs, and count as unmeasured unless an earlier table gave them.
    """
    rows = [riverscape.names.index(name) for name in in_file]
    km = riverscape.distances.copy()
    km[np.ix_(rows, rows)] = found.distances
    unmeasured = [name for name in riverscape.names if name not in in_file]
    if unmeasured and riverscape.distance_source == "table":
        unmeasured = list(riverscape.unmeasured)
    return riverscape.replace(km=as_km(km), distance_source="table", unmeasured=unmeasured)


def changes(before: Riverscape, after: Riverscape) -> Changes:
    """List what differs between two riverscapes: lakes, villages, counts, outlines, the river and the distances."""
    listing = Changes()
    listing.compare(_lake_facts(before), _lake_facts(after))
    listing.compare(_village_facts(before), _village_facts(after))
    _compare_counts(listing, before, after)
    outlines = {lake.name: lake.outline for lake in after.lakes}
    redrawn = [lake.name for lake in before.lakes if lake.name in outlines and outlines[lake.name] != lake.outline]
    if redrawn:
        listing.notes.append(say("The outlines change: {lakes}.", lakes=listed(redrawn)))
    if before.river != after.river:
        listing.notes.append(say("The river is the file's."))
    staying = [name for name in before.names if name in after.names]
    if not np.allclose(_distances_among(before, staying), _distances_among(after, staying)):
        listing.notes.append(say("The distances between the lakes change."))
    return listing


def file_changes(before: Riverscape, found: Riverscape, after: Riverscape) -> Changes:
    """List what a file changes, and which of the names `found` in it were taken as a lake of another name."""
    listing = changes(before, after)
    for name, own_name in own_names(before, found).items():
        if fold(name) != fold(own_name):
            listing.notes.append(say("“{name}” was taken as “{first}”.", name=name, first=own_name))
    return listing


def _lake_facts(riverscape: Riverscape) -> Facts:
    return {lake.name: facts_of(lake, SHOWN_OF_LAKES) for lake in riverscape.lakes}


def _village_facts(riverscape: Riverscape) -> Facts:
    return {village.name: facts_of(village, ("latitude", "longitude")) for village in riverscape.villages}


def _compare_counts(listing: Changes, before: Riverscape, after: Riverscape) -> None:
    """Add to the listing each count that is new, and each figure that differs from the earlier one."""
    earlier = {(count.lake, count.year): count for count in before.counts}
    for count in after.counts:
        label = f"{count.lake} ({count.year})"
        old = earlier.get((count.lake, count.year))
        if old:
            listing.compare_values(label, facts_of(old, SHOWN_OF_COUNTS), facts_of(count, SHOWN_OF_COUNTS))
        else:
            listing.added.append(label)


def _distances_among(riverscape: Riverscape, names: list[str]) -> Floats:
    """Return the km between these lakes, as [source, target]."""
    rows = [riverscape.names.index(name) for name in names]
    return riverscape.distances[np.ix_(rows, rows)]
