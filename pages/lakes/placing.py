"""The map on which a tap places a lake or a village."""

from dataclasses import dataclass, replace
from html import escape

import numpy as np

from baraza.engine.geo.mercator import EQUATOR_KM
from baraza.engine.lakes import Lake, Riverscape, editing
from baraza.engine.lakes.model import Village
from baraza.engine.values import Floats
from baraza.figures import kit
from baraza.figures.lakes.maps import board
from baraza.figures.lakes.maps.layout import known_places
from baraza.figures.maps.frame import Frame
from baraza.figures.maps.moving import looking_at, moves_html
from baraza.language import _
from baraza.pages import live
from baraza.pages.lakes import maps
from baraza.pages.lakes.results import LakesSession
from baraza.pages.page_state import kept

WIDTH = 480  # pixels
HEIGHT = 380
SHEET_KM = 30  # across a map that has no two places to span
BLANK_SHEET = Frame(WIDTH, HEIGHT, 0.5, 0.5, zoom=WIDTH * EQUATOR_KM / SHEET_KM)
AMAZON = np.array([[-74.0, -10.0], [-52.0, 2.0]])

# What the next tap places. A lake of the table is LAKE followed by its name.
NOTHING = "nothing"
NEW_LAKE = "new"
VILLAGE = "village"
LAKE = "lake "


@dataclass
class PlacingState:
    """The part of the land that the map shows, and what the next tap will place."""

    model_digest: str = ""  # of the model that the rest is for
    frame: Frame = BLANK_SHEET
    chosen: str | None = None  # what the next tap places; None: the first lake that has no place


def _points_to_show(riverscape: Riverscape) -> Floats:
    """Return the known places, or else the background's corners, the river, or the Amazon if there are tiles."""
    places = known_places(riverscape)
    if len(places):
        return places
    background = riverscape.background
    if background:
        return np.array([[background.west, background.south], [background.east, background.north]])
    river: list[tuple[float, float]] = []
    for line in riverscape.river:
        river.extend(line)
    if not river and maps.land(riverscape).tiles:
        return AMAZON
    return np.array(river)


def _first_frame(riverscape: Riverscape) -> Frame:
    points = _points_to_show(riverscape)
    if not len(points):
        return BLANK_SHEET
    frame = Frame.around(points, WIDTH, HEIGHT, (110, 90))
    return frame if len(points) > 1 else replace(frame, zoom=BLANK_SHEET.zoom)


def _first_unplaced(riverscape: Riverscape) -> str:
    for lake in riverscape.lakes:
        if not lake.located and lake.river_km is None:
            return LAKE + lake.name
    return NOTHING


def _unused_name(riverscape: Riverscape) -> str:
    number = len(riverscape.lakes) + 1
    while _("Lake {number}", number=number) in riverscape.names:
        number += 1
    return _("Lake {number}", number=number)


def _with_placed(riverscape: Riverscape, chosen: str, longitude: float, latitude: float) -> Riverscape:
    place = {"longitude": round((longitude + 180) % 360 - 180, 5), "latitude": round(latitude, 5)}
    if chosen == VILLAGE:
        return riverscape.replace(villages=[*riverscape.villages, Village(name=_("Village"), **place)])
    if chosen == NEW_LAKE:
        return editing.with_lakes(riverscape, [*riverscape.lakes, Lake(name=_unused_name(riverscape), **place)])
    lakes = [lake.replace(outline=(), **place) if LAKE + lake.name == chosen else lake for lake in riverscape.lakes]
    return editing.with_lakes(riverscape, lakes)


def _choice_html(riverscape: Riverscape, chosen: str) -> kit.Html:
    choices = {NOTHING: _("Choose"), NEW_LAKE: _("A new lake"), VILLAGE: _("A village")}
    choices |= {LAKE + name: name for name in riverscape.names}
    label = _("A tap on the map places")
    return f'<p class="label">{escape(label)}</p>{kit.select(label, ["what"], choices, chosen)}'


def show(work: LakesSession) -> None:
    """Show the map. Its view stays from tap to tap, and starts anew when something else has changed the model."""
    model = work.model
    state = kept(PlacingState)
    if state.model_digest != model.digest:
        state.frame = _first_frame(model)
        state.chosen = None
        state.model_digest = model.digest
    frame = state.frame
    chosen = state.chosen or _first_unplaced(model)

    def place(shares_of_frame: list[float]) -> None:
        if chosen == NOTHING:
            return
        pixels = np.clip([shares_of_frame], 0, 1) * (WIDTH, HEIGHT)
        longitude, latitude = frame.degrees(pixels)[0].tolist()
        work.edit(_with_placed(work.model, chosen, longitude, latitude))
        state.model_digest = work.model.digest
        state.chosen = NEW_LAKE if chosen == NEW_LAKE else None

    def look(x: float, y: float, zoom: float) -> None:
        state.frame = looking_at(frame, x, y, zoom)

    def choose(choice: str) -> None:
        state.chosen = choice

    html = _choice_html(model, chosen) + board.placing_html(model, maps.land(model), frame) + moves_html(frame)
    live.show("placing", html, {"place": place, "look": look, "what": choose})
