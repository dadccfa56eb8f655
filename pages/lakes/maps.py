"""The map that zooms and shows where fish swim. A browser without WebGL gets the drawing in its place."""

from collections.abc import Callable

import streamlit as st

from baraza.engine.lakes import Riverscape, Scenario
from baraza.engine.lakes.location_checks import is_sketch
from baraza.engine.lakes.outcomes import Outcome
from baraza.engine.lakes.studies.own_lakes import with_fitted_capacities
from baraza.figures import kit
from baraza.figures.lakes.maps import board
from baraza.figures.lakes.maps.layout import HEIGHT
from baraza.figures.lakes.maps.zooming import lake_map
from baraza.figures.maps.base_map import Land
from baraza.language import _
from baraza.pages import cache, live, session
from baraza.pages.serving import pictures
from baraza.pages.tool_session import ToolSession

LakesSession = ToolSession[Riverscape, Scenario]


def outcomes(work: LakesSession) -> list[Outcome]:
    """Of the plan and of today's rules, whichever question is open."""
    plan = work.scenario.for_plan()
    return [cache.outcome(work.tool, work.model, each) for each in (plan, plan.today())]


def fitted_model(work: LakesSession) -> Riverscape:
    return with_fitted_capacities(work.model, work.scenario.today())


def land(riverscape: Riverscape) -> Land:
    if own := riverscape.background:
        return Land(picture=pictures.address(own.digest, own.jpeg))
    settings = session.current_settings()
    return Land() if is_sketch(riverscape) else Land(tiles=settings.tiles, credit=settings.tiles_credit)


def hint() -> str:
    return _("Tap a lake to guard or open it. A larger circle holds more fish.")


def guard(work: LakesSession) -> Callable[[str, bool], None]:
    def set_status(lake: str, guarded: bool) -> None:
        if (work.scenario.mask(work.model) & work.model.mask((lake,))).any() != guarded:
            work.set(work.scenario.toggle(work.model, lake))

    return set_status


def show(work: LakesSession) -> None:
    lakes, handlers = outcomes(work)[0].lakes, {"guard": guard(work)}
    if "webgl" not in st.session_state:
        probe = f"<div data-webgl {kit.does(['webgl'])}></div>"
        live.show("probe", probe, {"webgl": lambda works: st.session_state.update(webgl=works)})
        return
    if not (st.session_state["webgl"] and work.model.located.all()):
        live.show("map", board.board_html(work.model, lakes, land(work.model)) + board.key_html(hint()), handlers)
        return
    turn = st.session_state.setdefault("lakes-turn", 0)

    def toggle() -> None:
        for point in st.session_state["lakes-map"].selection.objects.get(f"lakes-{turn}", []):
            work.set(work.scenario.toggle(work.model, work.model.names[point["lake"]]))
            st.session_state["lakes-turn"] += 1

    deck = lake_map(
        fitted_model(work),
        lakes,
        land(work.model),
        work.scenario.constants.reach_km,
        st.context.theme.type == "dark",
        turn,
    )
    st.pydeck_chart(deck, height=HEIGHT, key="lakes-map", on_select=live.guarded(toggle), alt=_("Map of the lakes"))
    credit = work.model.background.credit if work.model.background else land(work.model).credit
    key = board.key_html(" ".join([hint(), _("Fish swim along the thin lines in the flood."), credit]))
    listed = kit.row(
        "shield",
        _("Guarded lakes"),
        "",
        kit.Result("plain", ""),
        board.lake_buttons(work.model, lakes["protected"].tolist()),
    )
    live.show("map", f'{key}<div class="rows after">{listed}</div>', handlers)
