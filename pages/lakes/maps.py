"""The map that zooms and shows where fish swim. A browser without WebGL gets the drawing in its place."""

from collections.abc import Callable

import streamlit as st

from baraza.engine.lakes import Riverscape, Scenario
from baraza.figures import kit
from baraza.figures.lakes import board
from baraza.figures.lakes.layout import HEIGHT
from baraza.figures.lakes.map import lake_map
from baraza.language import _
from baraza.pages import cache, live
from baraza.pages.work import Work

LakeWork = Work[Riverscape, Scenario]


def hint() -> str:
    return _("Tap a lake to guard or open it. A larger circle holds more fish.")


def guard(work: LakeWork) -> Callable[[str, bool], None]:
    def set_status(lake: str, guarded: bool) -> None:
        if (work.scenario.mask(work.model) & work.model.mask((lake,))).any() != guarded:
            work.set(work.scenario.toggle(work.model, lake))

    return set_status


def show(work: LakeWork) -> None:
    lakes, handlers = cache.outcome(work.tool, work.model, work.scenario).lakes, {"guard": guard(work)}
    if "webgl" not in st.session_state:
        probe = f"<div data-webgl {kit.does(['webgl'])}></div>"
        live.show("probe", probe, {"webgl": lambda works: st.session_state.update(webgl=works)})
        return
    if not st.session_state["webgl"]:
        live.show("map", board.board_html(work.model, lakes) + board.key_html(hint()), handlers)
        return
    turn = st.session_state.setdefault("lakes-turn", 0)

    def toggle() -> None:
        for point in st.session_state["lakes-map"].selection.objects.get(f"lakes-{turn}", []):
            work.set(work.scenario.toggle(work.model, work.model.names[point["lake"]]))
            st.session_state["lakes-turn"] += 1

    deck = lake_map(work.model, lakes, work.scenario.constants.reach_km, st.context.theme.type == "dark", turn)
    st.pydeck_chart(deck, height=HEIGHT, key="lakes-map", on_select=live.guarded(toggle), alt=_("Map of the lakes"))
    key = board.key_html(hint() + " " + _("Fish swim along the thin lines in the flood."))
    listed = kit.row(
        "shield",
        _("Guarded lakes"),
        "",
        kit.Result("plain", ""),
        board.lake_buttons(work.model, lakes["protected"].tolist()),
    )
    live.show("map", f'{key}<div class="rows after">{listed}</div>', handlers)
