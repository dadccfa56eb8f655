"""Which lakes should we guard?"""

from html import escape

import streamlit as st

from baraza.engine.lakes import Riverscape, Scenario
from baraza.engine.lakes.outcomes import Outcome
from baraza.figures.charts import GUARDED, OPEN
from baraza.figures.lakes import analysis_charts, words
from baraza.figures.lakes.layout import HEIGHT
from baraza.figures.lakes.map import lake_map
from baraza.language import _
from baraza.pages import cache, widgets
from baraza.pages.lakes import analyse, best, river_setup, stress
from baraza.pages.work import Work, open_work
from baraza.pages.workshop import proposing
from baraza.tools.lakes import TOOL


def show() -> None:
    work = open_work(TOOL)
    st.title(question := TOOL.words().question)
    left, right = st.columns([2, 3], gap="large")
    with left:
        _controls(work)
    with right, widgets.explaining():
        plan, today = (cache.outcome(work.tool, work.model, each) for each in (work.scenario, work.scenario.today()))
        answer = words.answer(work.model, work.scenario, plan, today)
        widgets.show_answer(answer)
        _map(work, plan)
        st.header(_("How sure is this?"))
        widgets.show_list(answer.certainty)
        widgets.chart(analysis_charts.spread_of_runs(plan.runs, today.runs), "lakes-spread")
    proposing.show(work, question)
    widgets.fold(_("The best lakes you can afford"), "lakes-best", {"": best.show}, work)
    widgets.fold(_("Poaching, drought, and who loses catch"), "lakes-stress", {"": stress.show}, work)
    parts = {
        _("Lakes"): river_setup.lake_list,
        _("Distances"): river_setup.distances,
        _("Yearly counts"): river_setup.counts,
        _("Save"): river_setup.save,
    }
    widgets.fold(_("Your own river"), "lakes-own", parts, work)
    analyse.show(work)


def _controls(work: Work[Riverscape, Scenario]) -> None:
    riverscape, scenario = work.model, work.scenario
    widgets.percent_slider(
        _("Fishing in open lakes: fish taken each year"), "lakes-effort", scenario.effort, work.setter("effort")
    )
    widgets.percent_slider(
        _("Quota in guarded lakes: the most taken each year"), "lakes-quota", scenario.quota, work.setter("quota")
    )
    guarded = riverscape.protected_today if scenario.protected is None else scenario.protected
    widgets.choose_many(
        _("Guarded lakes"),
        "lakes-guarded",
        {name: name for name in riverscape.names},
        guarded,
        work.setter("protected"),
    )
    widgets.button(_("Back to today"), "lakes-reset", lambda: work.set(work.scenario.today()))


def _map(work: Work[Riverscape, Scenario], plan: Outcome) -> None:
    turn = st.session_state.setdefault("lakes-turn", 0)

    def toggle() -> None:
        for lake in st.session_state["lakes-map"].selection.objects.get(f"lakes-{turn}", []):
            work.set(work.scenario.toggle(work.model, lake["name"]))
            st.session_state["lakes-turn"] += 1

    deck = lake_map(work.model, plan.lakes, work.scenario.constants.reach_km, st.context.theme.type == "dark", turn)
    st.pydeck_chart(deck, height=HEIGHT, key="lakes-map", on_select=widgets.guarded(toggle), alt=_("Map of the lakes"))
    status = words.status_names()
    hint = _(
        "Tap a lake to guard or open it. A larger circle holds more fish. Fish swim along the thin lines in the flood."
    )
    st.html(
        f'<p class="key"><i style="background:{GUARDED}"></i> {escape(status[True])} &nbsp; '
        f'<i style="border:3px solid {OPEN}"></i> {escape(status[False])} &nbsp; '
        f"{escape(hint)}</p>"
    )
