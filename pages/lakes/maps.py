"""The map that zooms and shows where fish swim. A browser without WebGL gets the drawing in its place."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd
import streamlit as st

from baraza.engine.lakes import Riverscape
from baraza.engine.lakes.location_checks import is_sketch
from baraza.engine.lakes.readouts import guard_changes
from baraza.figures import kit
from baraza.figures.lakes.maps import board, zooming
from baraza.figures.lakes.summary import changes_of_status
from baraza.figures.maps.base_map import Bounds, Land, Picture
from baraza.language import _
from baraza.pages import live, session
from baraza.pages.analysis.frame import Controls
from baraza.pages.lakes import own_lake
from baraza.pages.lakes.results import LakesSession, fitted_model, outcomes
from baraza.pages.page_state import kept
from baraza.pages.serving import pictures

LAPTOP = 1300  # pixels; a narrower window has narrower maps


@dataclass
class ZoomingMapState:
    taps: int = 0


def land(riverscape: Riverscape) -> Land:
    """Return the place's own picture, or else the operator's tiles. Made-up coordinates get neither."""
    background = riverscape.background
    if background:
        bounds = Bounds(background.west, background.south, background.east, background.north)
        address = pictures.address(background.digest, background.jpeg)
        return Land(picture=Picture(address, bounds), credit=background.credit)
    if is_sketch(riverscape):
        return Land()
    settings = session.current_settings()
    return Land(tiles=settings.tiles, credit=settings.tiles_credit)


def hint() -> str:
    return _("Tap a lake.")


def guard(work: LakesSession) -> Callable[[str, bool], None]:
    """Return the handler of the action `guard`."""

    def set_status(lake: str, guarded: bool) -> None:
        is_guarded = (work.scenario.mask(work.model) & work.model.mask((lake,))).any()
        if is_guarded != guarded:
            work.set(work.scenario.toggle(work.model, lake))

    return set_status


def ask_the_browser(key: str) -> None:
    """Have the browser tell whether it has WebGL, and how wide its window is in pixels."""

    def remember(works: bool, width: int) -> None:
        st.session_state.update(webgl=works, window_width=width)

    live.show(key, f"<div data-webgl {kit.does(['webgl'])}></div>", {"webgl": remember})


def is_on_a_laptop() -> bool:
    """Return whether the browser's window is wide. Until it has told, it is taken to be."""
    return st.session_state.get("window_width", LAPTOP) >= LAPTOP


def _zooming_map(work: LakesSession, lakes: pd.DataFrame, key: str) -> None:
    """Show the deck.gl map, on which a tap guards or opens a lake."""
    state = kept(ZoomingMapState)
    taps = state.taps

    def toggle() -> None:
        for point in st.session_state[key].selection.objects.get(f"lakes-{taps}", []):
            work.set(work.scenario.toggle(work.model, work.model.names[point["lake"]]))
            state.taps += 1

    is_dark = st.context.theme.type == "dark"
    has_room = is_on_a_laptop() and not kept(Controls, work.tool.name).are_open
    width = zooming.WIDE if has_room else zooming.NARROW
    reach_km = work.scenario.constants.reach_km
    guarded, opened = guard_changes(work.model, work.scenario)
    deck = zooming.lake_map(
        fitted_model(work), lakes, land(work.model), reach_km, width, is_dark, taps, guarded + opened, own_lake.of(work)
    )
    st.pydeck_chart(deck, height=zooming.HEIGHT, key=key, on_select=live.guarded(toggle), alt=_("Map of the lakes"))


def _under_the_zooming_map(work: LakesSession, lakes: pd.DataFrame) -> kit.Html:
    riverscape = work.model
    changes = changes_of_status(riverscape, work.scenario)  # a crowded map has no room for all their names
    hints = [*changes, hint(), _("Fish swim along the thin lines in the flood."), land(riverscape).credit]
    buttons = board.lake_buttons(riverscape, lakes["protected"].tolist())
    row = kit.row("shield", _("Guarded lakes"), "", kit.Result("plain", ""), buttons)
    return board.key_html(" ".join(hints), bool(changes)) + f'<div class="rows after">{row}</div>'


def show(work: LakesSession, key: str = "map") -> None:
    """Show the plan on the zooming map, or as a drawing if WebGL or a lake's position is missing.

    Two such maps on one page need different keys.
    """
    lakes = outcomes(work).plan.lakes
    if "webgl" not in st.session_state:
        ask_the_browser(f"{key}-probe")
        return
    if st.session_state["webgl"] and work.model.located.all():
        _zooming_map(work, lakes, f"lakes-{key}")
        html = _under_the_zooming_map(work, lakes)
    else:
        html = board.board_html(work.model, lakes, land(work.model)) + board.key_html(hint())
    live.show(key, html, {"guard": guard(work)})
