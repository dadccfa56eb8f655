"""Drawing a ground's outline with a finger or a mouse."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
import streamlit as st

from baraza import language
from baraza.engine import limits
from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.grounds import editing, trips
from baraza.engine.gear.grounds.drafts import Draft, finished
from baraza.engine.gear.grounds.outlines import OutlineError
from baraza.engine.geo.mercator import EQUATOR_KM
from baraza.engine.geo.outlines import Position
from baraza.engine.geo.sea import Site
from baraza.engine.names import tidy
from baraza.engine.values import Floats
from baraza.figures import kit
from baraza.figures.gear.grounds.drawing import HEIGHT, WIDTH, sheet_html
from baraza.figures.gear.grounds.maps import geography_of
from baraza.figures.gear.grounds.setup import text_field
from baraza.figures.maps.frame import Frame
from baraza.figures.maps.moving import looking_at, moves_html
from baraza.language import _, namer
from baraza.pages import fields, live, widgets
from baraza.pages.gear.grounds.land import land
from baraza.pages.page_state import kept
from baraza.pages.tool_session import ToolSession

GearSession = ToolSession[FoodWeb, Scenario]
DRAFT = "ground-draft"  # the note that holds it
SHEET_KM = 10  # across a map that has only one place to show
SNAP_PIXELS = 10  # a tap this close to a neighbour's corner means that corner
WOBBLE_PIXELS = 2.5  # that a dragged finger may stray from a straight edge
DECIMALS = 5  # of a degree: about a metre


@dataclass
class DrawingState:
    """What this browser tab remembers of the map on which grounds are drawn."""

    frame: Frame | None = None
    model_digest: str = ""  # of the model that the frame is for
    faults: tuple[str, ...] = ()  # of the draft, when people last tried to finish it


def _points_to_show(web: FoodWeb) -> Floats:
    """Return the grounds and the landing sites, or else the logbook's cells, the picture's corners or the coast."""
    places = editing.known_places(web)
    if len(places):
        return geography_of(web).points_to_show(places)
    cells = trips.cells_of(web).nlargest(50, "trips")
    if len(cells) or not web.sea:
        return cells[["longitude", "latitude"]].to_numpy()
    background = web.sea.background
    if background:
        return np.array([[background.west, background.south], [background.east, background.north]])
    return np.vstack([np.empty((0, 2)), *web.sea.land, *web.sea.coast])


def first_frame(web: FoodWeb) -> Frame | None:
    """Return the frame that shows what is known, or None if nothing says where on earth the fishery is."""
    points = _points_to_show(web)
    if not len(points):
        return None
    frame = Frame.around(points, WIDTH, HEIGHT, (80, 70))
    if np.ptp(points, axis=0).any():
        return frame
    return replace(frame, zoom=WIDTH * EQUATOR_KM / SHEET_KM)


def _ask_where(work: GearSession) -> None:
    """An outline that is drawn nowhere would give false corners for a by-law. So the map needs one true place."""
    widgets.note(
        _(
            "First say where the landing site is, in degrees, as a phone's map shows them. South and west take a minus "
            "sign. Or open a map of the coast below."
        )
    )
    latitude = fields.ask_number(_("Latitude"), "site-latitude", None, low=-85, high=85)
    longitude = fields.ask_number(_("Longitude"), "site-longitude", None, low=-180, high=180)

    def place() -> None:
        site = Site(name=_("Landing site"), longitude=longitude, latitude=latitude)
        work.edit(editing.with_sites(work.model, [site]))

    if latitude is not None and longitude is not None:
        live.show("site", kit.buttons(kit.button(_("Show the map"), ["site"], kind="primary")), {"site": place})


def _corners_of(stroke: list[list[float]], web: FoodWeb, frame: Frame) -> list[Position]:
    """Turn a stroke, in shares of the frame, into corners."""
    pixels = np.clip(stroke, 0, 1) * (frame.width, frame.height)
    known = editing.outline_points(web)
    if len(pixels) > 1:
        pixels = shapely.get_coordinates(shapely.LineString(pixels).simplify(WOBBLE_PIXELS))
    elif len(known):
        distances = np.linalg.norm(frame.pixels(known) - pixels, axis=1)
        if distances.min() < SNAP_PIXELS:
            return [tuple(known[distances.argmin()].tolist())]
    return [tuple(corner) for corner in frame.degrees(pixels).round(DECIMALS).tolist()]


def _unused_name(web: FoodWeb) -> str:
    number = len(web.grounds) + 1
    while _("Ground {number}", number=number) in web.ground_names:
        number += 1
    return _("Ground {number}", number=number)


def _handlers(work: GearSession) -> live.Handlers:
    """Return the function that carries out each action of drawing an outline, by the action's name."""
    state = kept(DrawingState)

    def keep(draft: Draft | None) -> None:
        work.note(DRAFT, draft)
        state.faults = ()

    def begin(name: str) -> None:
        if not name:
            limits.require_count(len(work.model.grounds) + 1, "grounds")
        keep(Draft(name=name or _unused_name(work.model)))

    def add_stroke(stroke: list[list[float]]) -> None:
        draft = work.noted(DRAFT, Draft)
        if draft and state.frame:
            keep(draft.extended(_corners_of(stroke, work.model, state.frame)))

    def take_back() -> None:
        draft = work.noted(DRAFT, Draft)
        if draft:
            keep(draft.replace(corners=draft.corners[:-1]))

    def give_name(name: str) -> None:
        draft = work.noted(DRAFT, Draft)
        if draft and tidy(name):
            keep(draft.replace(name=tidy(name)))

    def finish(mend: bool) -> None:
        draft = work.noted(DRAFT, Draft)
        if not draft:
            return
        try:
            work.edit(finished(work.model, draft, mend))
        except OutlineError as error:
            state.faults = tuple(language.explained(error, namer(work.model)))
            return
        state.model_digest = work.model.digest  # the view stays
        keep(None)

    def look(x: float, y: float, zoom: float) -> None:
        if state.frame:
            state.frame = looking_at(state.frame, x, y, zoom)

    return {
        "draw": begin,
        "stroke": add_stroke,
        "corner-back": take_back,
        "draft-name": give_name,
        "finish": finish,
        "drop-draft": lambda: keep(None),
        "look": look,
    }


def _starting_html(web: FoodWeb) -> kit.Html:
    html = kit.button(_("Draw a new ground"), ["draw", ""], kind="primary")
    if web.grounds:
        label = _("Draw the outline of…")
        names = {"": label} | {ground: namer(web)(ground) for ground in web.ground_names}
        html += kit.select(label, ["draw"], names, "")
    return kit.buttons(html)


def _drawing_html(web: FoodWeb, draft: Draft, faults: tuple[str, ...]) -> kit.Html:
    buttons = [
        kit.button(_("Done"), ["finish", False], kind="primary"),
        kit.button("↶ " + _("Last corner"), ["corner-back"], kind="quiet"),
        kit.button(_("Cancel"), ["drop-draft"], kind="quiet"),
    ]
    html = kit.buttons(*buttons) + kit.note(_("Tap each corner of the ground, or draw round it."))
    if faults:
        html += kit.doubt(" ".join(faults), kit.button(_("Let Baraza mend it"), ["finish", True]))
    if draft.name in editing.shapes_of(web):
        html += kit.notice(_("This replaces the outline of “{name}”.", name=namer(web)(draft.name)))
    return html + text_field(_("The ground's name"), ["draft-name"], draft.name)


def show(work: GearSession) -> None:
    """Show the map. It takes strokes only while a ground is being drawn, so that the page can be scrolled over it."""
    web = work.model
    state = kept(DrawingState)
    if state.model_digest != web.digest:
        state.frame = first_frame(web)
        state.model_digest = web.digest
    if not state.frame:
        _ask_where(work)
        return
    draft = work.noted(DRAFT, Draft)
    html = sheet_html(web, land(web), state.frame, draft.corners if draft else None)
    controls = _drawing_html(web, draft, state.faults) if draft else _starting_html(web)
    html += f'<div class="controls">{controls}{moves_html(state.frame)}</div>'
    with st.container(key="drawing"):
        live.show("drawing", html, _handlers(work))
