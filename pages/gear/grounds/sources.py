"""Where grounds come from, other than a drawing: the logbook, a map file, or names alone. And the coast beside them."""

import re
from dataclasses import dataclass

import streamlit as st

from baraza.engine import limits
from baraza.engine.errors import BarazaError
from baraza.engine.files import Source
from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.grounds import editing, map_merging, trips
from baraza.engine.gear.grounds.map_reading import read_coast, read_grounds
from baraza.engine.gear.grounds.outlines import OutlineError
from baraza.engine.geo.map_files import as_one
from baraza.engine.geo.sea import Sea
from baraza.engine.geo.tiles import read_background
from baraza.figures import kit
from baraza.figures.gear.grounds import setup
from baraza.figures.gear.grounds.drawing import sheet_html
from baraza.language import _, joined, number
from baraza.pages import live, uploads, widgets
from baraza.pages.gear.grounds.drawing import first_frame
from baraza.pages.gear.grounds.land import land
from baraza.pages.page_state import kept
from baraza.pages.spellings import Spellings
from baraza.pages.tool_session import ToolSession

GearSession = ToolSession[FoodWeb, Scenario]
MEND = "mend"


@dataclass
class GroundSpellings(Spellings):
    """What people have said about the logbook's names of grounds."""


@dataclass
class SourcesState:
    all_years: bool = False  # of the logbook count, and not only today
    refused: str = ""  # names that were typed and not taken, which stay in the field


def _ask_which_years(web: FoodWeb) -> bool:
    """Return whether all the logbook's years count. People are asked only if that makes a difference."""
    recent = trips.by_name(web)
    whole = trips.by_name(web, all_years=True)
    if not recent or not whole or recent.trips.equals(whole.trips):
        return True
    state = kept(SourcesState)

    def choose(all_years: bool) -> None:
        state.all_years = all_years

    buttons = [
        kit.button(_("Recent trips"), ["ground-years", False], pressed=not state.all_years),
        kit.button(_("Trips of all years"), ["ground-years", True], pressed=state.all_years),
    ]
    live.show("ground-years", kit.buttons(*buttons, kind="quiet"), {"ground-years": choose})
    return state.all_years


def _by_name(work: GearSession) -> None:
    """Show the grounds that the logbook names, and offer to use them with their trips."""
    spellings = kept(GroundSpellings, str(work.place))
    web = work.model
    logged = trips.by_name(web, spellings.joined, _ask_which_years(web))
    if not logged:
        return
    spellings.ask("ground-spellings", logged.lookalikes())
    fitting = trips.room_for(web, logged)
    html = kit.card(_("Grounds that the logbook names"), setup.logged_table(logged))
    label = _("Use these grounds and trips")
    if len(fitting.names) < len(logged.names):
        count = len(web.grounds) + len(trips.new_names(web, logged))
        too_many = _(
            "There are {count} grounds, and the limit is {limit}. Join spellings, or use the busiest. Trips to the "
            "others then count as going somewhere else.",
            count=number(count),
            limit=number(limits.GROUNDS),
        )
        html += kit.notice(too_many)
        label = _("Use the busiest grounds")

    def use() -> None:
        for name, meant in spellings.joined.items():
            work.set(editing.following(work.scenario, {name: meant}))
        edited = trips.from_logbook(editing.respelled(work.model, spellings.joined), fitting)
        work.edit(editing.with_spellings(edited, spellings.joined))
        spellings.joined.clear()  # the model has them now, and they must not undo a later renaming

    html += kit.buttons(kit.button(label, ["by-name"], kind="primary"), kind="after")
    live.show("by-name", html, {"by-name": use})
    spellings.offer_to_forget("ground-spellings-again")


def _by_position(work: GearSession) -> None:
    """Show the trips that the logbook's positions put in each ground, and offer to use them."""
    if trips.cells_of(work.model).empty:
        return
    logged = trips.by_position(work.model)
    if not logged:
        widgets.note(_("The logbook has positions. Draw the grounds or open their map, and Baraza counts their trips."))
        return
    secret = kit.note(_("Baraza keeps only the trips in each square of about 1 km, and no fisher's spot."))
    button = kit.button(_("Use these trips"), ["by-position"], kind="primary")
    html = kit.card(_("Trips by their positions"), setup.logged_table(logged), secret) + kit.buttons(
        button, kind="after"
    )
    live.show("by-position", html, {"by-position": lambda: work.edit(trips.from_logbook(work.model, logged))})


def has_logbook(web: FoodWeb) -> bool:
    """Say whether the model's logbook tells where its trips went."""
    return bool(trips.by_name(web, all_years=True)) or not trips.cells_of(web).empty


def logbook(work: GearSession) -> None:
    _by_name(work)
    _by_position(work)


def _show_map(key: str, web: FoodWeb, below: kit.Html = "") -> None:
    frame = first_frame(web)
    live.show(key, (sheet_html(web, land(web), frame) if frame else "") + below)


def _ask_to_mend(error: BarazaError) -> uploads.Question | None:
    if not isinstance(error, OutlineError):
        return None
    answer = _("Yes: untangle them, and give each overlap to the smaller ground")
    return _("Shall Baraza mend the outlines?"), {MEND: answer}


def map_file(work: GearSession) -> None:
    """Offer to open a map file with the grounds' outlines, and show them before they are used."""
    web = work.model
    keeps_others = uploads.keeps_others("grounds")

    def read(files: list[Source], *replies: str) -> FoodWeb:
        source = as_one(files)
        found = read_grounds(source, mend=MEND in replies)
        outlines = map_merging.under_own_names(web, found.outlines)
        start = web if keeps_others else editing.without_outlines(web)
        if MEND in replies:
            outlines, notes = map_merging.mended(start, outlines)
            source.account.assumed.extend(notes)
        return editing.with_sites(editing.outlined(start, outlines), found.sites)

    def preview(edited: FoodWeb) -> None:
        _show_map("grounds-preview", edited, setup.grounds_table(edited))

    widgets.note(_("GeoJSON, KML, KMZ, GPX, GeoPackage or a shapefile. A track must end where it began."))
    if editing.shapes_of(web):
        uploads.offer_to_remove("grounds", _("Take the other grounds off the map"))
    label = _("Open a map of the grounds")
    uploads.upload(label, "grounds", read, preview, work.edit, {}, True, (web, keeps_others), _ask_to_mend)


def names(work: GearSession) -> None:
    """Show a field in which grounds are added by their names alone."""
    state = kept(SourcesState)

    def add(typed: str) -> None:
        state.refused = typed
        work.edit(editing.added(work.model, [name for name in re.split("[,;]", typed) if name.strip()]))
        state.refused = ""

    field = setup.text_field(_("The grounds' names, with commas between them"), ["add-grounds"], state.refused)
    button = kit.button(_("Add"), ["typed"])  # leaving the field for it sends the names
    live.show("ground-names", field + kit.buttons(button, kind="after"), {"add-grounds": add})


def coast(work: GearSession) -> None:
    """Let people open the land under the grounds, as shapes or as tiles."""
    web = work.model
    sea = web.sea or Sea()

    def read(files: list[Source]) -> FoodWeb:
        places = editing.known_places(web)
        if files[0].suffix == ".mbtiles":
            return web.replace(sea=sea.replace(background=read_background(files[0], places)))
        return editing.with_coast(web, read_coast(as_one(files), places))

    def preview(edited: FoodWeb) -> None:
        _show_map("coast-preview", edited)

    widgets.note(_("Outlines are taken as land, lines as the shore, and named points as landing sites."))
    label = _("Open a map of the coast, or its tiles (MBTiles)")
    uploads.upload(label, "coast", read, preview, work.edit, {}, several=True, choices=web)
    if web.sea:
        if sea.sites:
            st.html(kit.note(_("On the map: {names}", names=joined([site.name for site in sea.sites]))))
        widgets.button(_("Remove the coast and the landing sites"), "coast-remove", work.edit, web.replace(sea=None))
