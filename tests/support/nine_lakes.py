"""The nine lakes: a made-up place from a GPS file and field sheets, with the first six lakes guarded."""

from functools import cache
from pathlib import Path

from baraza.engine import lakes
from baraza.engine.lakes.editing import with_lakes

FOLDER = Path(__file__).parents[1] / "fixtures" / "nine-lakes"
WAYPOINTS = FOLDER / "Waypoints_12-AGO-26.gpx"
GUARDED = 6
NOT_LAKES = ("Porto", "Base de vigilância")
OTHER_NAMES = {"Preto": "Lago Preto"}


@cache
def counted_in(*sheets: str) -> lakes.Riverscape:
    """With the counts of these field sheets."""
    mapped = lakes.read_riverscape(WAYPOINTS, needs=(), own_river=True)
    waters = [lake for lake in mapped.lakes if lake.name not in NOT_LAKES]
    place = with_lakes(mapped, [lake.replace(protected=row < GUARDED) for row, lake in enumerate(waters)])
    counts = []
    for sheet in sheets:
        counts += lakes.read_field_sheet(FOLDER / f"{sheet}.csv").added_to(place).counts
    return place.replace(counts=[count.replace(lake=OTHER_NAMES.get(count.lake, count.lake)) for count in counts])


def nine_lakes(*later_sheets: str) -> lakes.Riverscape:
    """Counted from 2022 to 2026. The later sheets are `seca2027`, `colapso2027` and `falta2027`."""
    return counted_in("contagem", "contagem2026", *later_sheets)
