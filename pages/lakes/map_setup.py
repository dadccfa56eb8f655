"""Where the lakes are: by taps on the map, along a river, or from a table of distances."""

from html import escape

import pandas as pd
import streamlit as st

from baraza.engine import lakes
from baraza.engine.files import Source
from baraza.engine.files.exports import to_csv
from baraza.engine.files.sheets import read_sheets
from baraza.engine.geo.background import Background
from baraza.engine.geo.map_files import as_one, format_of
from baraza.engine.geo.tiles import read_background
from baraza.engine.lakes import Riverscape, editing, location_checks
from baraza.engine.lakes.formats.distance_sheets import distances_of
from baraza.engine.lakes.formats.lake_tables import distance_matrix, distance_table
from baraza.engine.lakes.model import Village
from baraza.engine.lakes.updating import changes
from baraza.figures.lakes import words
from baraza.language import _
from baraza.pages import fields, tables, uploads, widgets
from baraza.pages.lakes import placing
from baraza.pages.lakes.results import LakesSession


def _villages(work: LakesSession) -> None:
    def apply(frame: pd.DataFrame) -> None:
        rows = frame.astype(object).where(frame.notna(), None).to_dict("records")
        work.edit(work.model.replace(villages=[Village(**row) for row in rows]))

    if work.model.villages:
        table = pd.DataFrame([village.model_dump() for village in work.model.villages])
        tables.edit(work, "villages", table, apply, titles={"name": _("Village")})


def _mending(work: LakesSession) -> None:
    """List the doubts about the places, and offer to mend slipped coordinates and gaps in the river."""
    model = work.model
    problems = location_checks.problems(model)
    widgets.show_list(words.caveats(model)[len(model.caveats) :])
    if any(problem.slip for problem in problems):
        widgets.button(
            _("Mend the coordinates"), "map-mend", lambda: work.edit(editing.with_places_mended(model)), type="primary"
        )
    gap = max((problem.gap_km for problem in problems), default=0)
    if gap:
        km = fields.ask_number(_("Bridge gaps in the river up to (km)"), f"map-gap-{gap}", float(gap), low=0)
        widgets.button(
            _("Bridge them"),
            "map-bridge",
            lambda: work.edit(editing.with_river(model, model.river, km)),
            type="primary",
        )


def _distances(work: LakesSession) -> None:
    """Show where the distances come from, and offer straight lines, a map of the river or a table of km."""
    riverscape = work.model

    def straighten(sinuosity: float) -> None:
        work.edit(editing.with_straight_lines(riverscape, sinuosity))

    def read(files: list[Source]) -> Riverscape:
        source = as_one(files)
        if format_of(source):  # a map, and not a table
            return lakes.with_river(riverscape, lakes.read_river(source, riverscape.lakes))
        return editing.with_table(riverscape, distances_of(read_sheets(source), riverscape.names))

    def preview(measured: Riverscape) -> None:
        widgets.show_list(words.caveats(measured))
        tables.show(distance_table(measured).head(1000), 3)
        uploads.show_changes(changes(riverscape, measured))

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
    """Offer to open a picture of the land to lie under the map, or to remove it."""
    model = work.model

    def read(files: list[Source]) -> Background:
        return read_background(files[0], model.places)

    def preview(background: Background) -> None:
        address = f"data:image/jpeg;base64,{background.jpeg}"
        st.html(f'<img class="picture" alt="{escape(_("Map of the lakes"))}" src="{address}">')

    def use(background: Background | None) -> None:
        work.edit(work.model.replace(background=background))

    uploads.upload(_("Open a picture of the land (MBTiles)"), "background", read, preview, use, {}, choices=model)
    if model.background:
        widgets.button(_("Remove the picture"), "map-bare", use, None)


def show(work: LakesSession) -> None:
    """Show the step “Map”: the places of lakes and villages, the distances, and the background."""
    widgets.note(
        _("This step can be skipped. In place of a map, give each lake's kilometres along the river in step 1.")
    )
    left, right = st.columns([6, 5], gap="large")
    with left:
        placing.show(work)
        _villages(work)
    with right:
        _mending(work)
        _distances(work)
        _background(work)
