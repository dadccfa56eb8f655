"""Where the lakes are: by taps on the map, along a river, or from a table of distances."""

from dataclasses import replace
from html import escape
from itertools import count

import numpy as np
import pandas as pd
import streamlit as st

from baraza.engine import lakes
from baraza.engine.files import Source
from baraza.engine.files.exports import to_csv
from baraza.engine.files.sheets import read_sheets
from baraza.engine.geo.map_files import as_one, format_of
from baraza.engine.geo.mercator import EQUATOR_KM
from baraza.engine.geo.tiles import read_background
from baraza.engine.lakes import Lake, Riverscape, Scenario, editing, location_checks
from baraza.engine.lakes.formats.lake_tables import distance_matrix, distance_table, distances_of
from baraza.engine.lakes.model import Background, Village
from baraza.engine.lakes.updating import changes
from baraza.figures import kit
from baraza.figures.lakes import words
from baraza.figures.lakes.maps import board
from baraza.figures.maps.base_map import Frame, known_places
from baraza.language import _
from baraza.pages import fields, live, tables, uploads, widgets
from baraza.pages.lakes import maps
from baraza.pages.tool_session import ToolSession

LakesSession = ToolSession[Riverscape, Scenario]
WIDTH, HEIGHT, SHEET_KM = 480, 380, 30
AMAZON = np.array([[-74.0, -10.0], [-52.0, 2.0]])
NOTHING, NEW_LAKE, VILLAGE, LAKE = "nothing", "new", "village", "lake "


def _first_frame(riverscape: Riverscape) -> Frame:
    """Around whatever is known. With nothing, a blank sheet."""
    own = riverscape.background
    for degrees in (
        known_places(riverscape),
        np.array([[own.west, own.south], [own.east, own.north]] if own else []),
        np.array([point for line in riverscape.river for point in line]),
        AMAZON if maps.land(riverscape).tiles else (),
    ):
        if len(degrees):
            frame = Frame.around(np.asarray(degrees), WIDTH, HEIGHT, (110, 90))
            return frame if len(degrees) > 1 else replace(frame, zoom=WIDTH * EQUATOR_KM / SHEET_KM)
    return Frame(WIDTH, HEIGHT, 0.5, 0.5, WIDTH * EQUATOR_KM / SHEET_KM)


def _placed(riverscape: Riverscape, what: str, longitude: float, latitude: float) -> Riverscape:
    at = {"longitude": round((longitude + 180) % 360 - 180, 5), "latitude": round(latitude, 5)}
    if what == VILLAGE:
        return riverscape.replace(villages=[*riverscape.villages, Village(name=_("Village"), **at)])
    if what == NEW_LAKE:
        name = next(
            x for k in count(len(riverscape.lakes) + 1) if (x := _("Lake {number}", number=k)) not in riverscape.names
        )
        return editing.with_lakes(riverscape, [*riverscape.lakes, Lake(name=name, **at)])
    return editing.with_lakes(
        riverscape, [x.replace(outline=(), **at) if LAKE + x.name == what else x for x in riverscape.lakes]
    )


def _placing(work: LakesSession) -> None:
    """The view stays as it is from tap to tap, and starts anew when something else has changed the model."""
    model, state = work.model, st.session_state
    if state.get("placing-on") != model.digest:
        state.update({"placing-on": model.digest, "placing-frame": _first_frame(model), "placing-what": None})
    frame: Frame = state["placing-frame"]
    waiting = (LAKE + lake.name for lake in model.lakes if not lake.located and lake.river_km is None)
    what = state["placing-what"] or next(waiting, NOTHING)

    def place(at: list[float]) -> None:
        if what != NOTHING:
            work.edit(_placed(work.model, what, *frame.degrees(np.clip([at], 0, 1) * (WIDTH, HEIGHT))[0].tolist()))
            state.update({"placing-on": work.model.digest, "placing-what": what if what == NEW_LAKE else None})

    def look(x: float, y: float, zoom: float) -> None:
        x, y = np.clip([x, y], 0.05, 0.95).tolist()
        state["placing-frame"] = replace(frame, x=x, y=y, zoom=min(max(zoom, WIDTH), WIDTH * EQUATOR_KM))

    step = 150 / frame.zoom
    moves = [
        ("+", _("Zoom in"), 0, 0, 2),
        ("−", _("Zoom out"), 0, 0, 0.5),
        ("←", _("West"), -step, 0, 1),
        ("↑", _("North"), 0, -step, 1),
        ("↓", _("South"), 0, step, 1),
        ("→", _("East"), step, 0, 1),
    ]
    buttons = (
        kit.button(sign, ["look", frame.x + x, frame.y + y, frame.zoom * by], kind="sign", name=name)
        for sign, name, x, y, by in moves
    )
    names = {NOTHING: _("Choose"), NEW_LAKE: _("A new lake"), VILLAGE: _("A village")} | {
        LAKE + x: x for x in model.names
    }
    label = _("A tap on the map places")
    html = f'<p class="label">{escape(label)}</p>{kit.select(label, ["what"], names, what)}'
    html += board.placing_html(model, maps.land(model), frame) + kit.buttons(*buttons, kind="quiet")
    live.show("placing", html, {"place": place, "look": look, "what": lambda x: state.update({"placing-what": x})})


def _villages(work: LakesSession) -> None:
    def apply(frame: pd.DataFrame) -> None:
        rows = frame.astype(object).where(frame.notna(), None).to_dict("records")
        work.edit(work.model.replace(villages=[Village(**row) for row in rows]))

    if work.model.villages:
        tables.edit(
            work,
            "villages",
            pd.DataFrame([x.model_dump() for x in work.model.villages]),
            apply,
            titles={"name": _("Village")},
        )


def _mending(work: LakesSession) -> None:
    model, problems = work.model, location_checks.problems(work.model)
    widgets.show_list(words.caveats(model)[len(model.caveats) :])
    if any(problem.slip for problem in problems):
        widgets.button(
            _("Mend the coordinates"), "map-mend", lambda: work.edit(editing.with_places_mended(model)), type="primary"
        )
    if gap := max((problem.gap_km for problem in problems), default=0):
        km = fields.ask_number(_("Bridge gaps in the river up to (km)"), f"map-gap-{gap}", float(gap), low=0)
        widgets.button(
            _("Bridge them"),
            "map-bridge",
            lambda: work.edit(editing.with_river(model, model.river, km)),
            type="primary",
        )


def _distances(work: LakesSession) -> None:
    riverscape = work.model

    def straighten(sinuosity: float) -> None:
        work.edit(editing.with_straight_lines(riverscape, sinuosity))

    def read(files: list[Source]) -> Riverscape:
        if format_of(source := as_one(files)):
            return lakes.with_river(riverscape, lakes.read_river(source, riverscape.lakes))
        return editing.with_table(riverscape, distances_of(read_sheets(source), riverscape.names))

    def preview(found: Riverscape) -> None:
        widgets.show_list(words.caveats(found))
        tables.show(distance_table(found).head(1000), 3)
        uploads.show_changes(changes(riverscape, found))

    if riverscape.distance_source != "straight":
        by_table = riverscape.distance_source == "table"
        st.write(
            _("The distances come from a table.") if by_table else _("The distances are measured along the river.")
        )
        widgets.button(_("Use straight lines instead"), "lakes-straight", straighten, riverscape.sinuosity)
    elif riverscape.located.any():
        label = _("Sinuosity: km along the river for each straight km")
        fields.number(label, "lakes-sinuosity", riverscape.sinuosity, straighten)
    template = {"distances.csv": lambda: to_csv(distance_matrix(riverscape))}
    label = _("Open a map of the river, or a table of km")
    uploads.upload(label, "distances", read, preview, work.edit, template, several=True, choices=riverscape)


def _background(work: LakesSession) -> None:
    def use(background: Background | None) -> None:
        work.edit(work.model.replace(background=background))

    def preview(found: Background) -> None:
        st.html(
            f'<img class="picture" alt="{escape(_("Map of the lakes"))}" src="data:image/jpeg;base64,{found.jpeg}">'
        )

    label, model = _("Open a picture of the land (MBTiles)"), work.model
    uploads.upload(label, "background", lambda files: read_background(files[0], model), preview, use, {}, choices=model)
    if model.background:
        widgets.button(_("Remove the picture"), "map-bare", use, None)


def show(work: LakesSession) -> None:
    widgets.note(
        _("This step can be skipped. In place of a map, give each lake's kilometres along the river in step 1.")
    )
    left, right = st.columns([6, 5], gap="large")
    with left:
        _placing(work)
        _villages(work)
    with right:
        _mending(work)
        _distances(work)
        _background(work)
