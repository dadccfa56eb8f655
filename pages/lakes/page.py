"""Which lakes should we guard?"""

from collections.abc import Sequence
from html import escape

import streamlit as st

from baraza.engine.lakes import Riverscape, Scenario
from baraza.engine.lakes.outcomes import Outcome
from baraza.figures import kit
from baraza.figures.answer import Line
from baraza.figures.lakes import analysis_charts, board, words
from baraza.language import _
from baraza.pages import cache, live, views, widgets
from baraza.pages.lakes import analyse, maps, river_setup
from baraza.pages.work import Work
from baraza.tools.lakes import TOOL

LakeWork = Work[Riverscape, Scenario]
MOST_DRAWN = 40  # lakes; more need a map that zooms


def _outcomes(work: LakeWork) -> list[Outcome]:
    return [cache.outcome(work.tool, work.model, each) for each in (work.scenario, work.scenario.today())]


def _answer(work: LakeWork) -> tuple[Sequence[Line], str]:
    plan, today = _outcomes(work)
    return words.lines(work.scenario, plan, today), views.caution(work, bool(words.caveats(work.model, work.scenario)))


def _controls(work: LakeWork) -> kit.Html:
    scenario, guarded = work.scenario, work.scenario.mask(work.model)
    count = _("{count} of {total}", count=int(guarded.sum()), total=len(guarded))
    rows = kit.flat_row("shield", _("Lakes to guard"), kit.Result("plain", count))
    for field, picture, name, detail in (
        ("effort", "net", _("Fishing in open lakes"), _("Fish taken each year")),
        ("quota", "fish", _("Quota in guarded lakes"), _("The most taken each year")),
    ):
        scale = kit.Scale(today=round(100 * getattr(scenario, f"{field}_today")))
        slider = kit.slider(name, [field], round(100 * getattr(scenario, field)), scale)
        rows += kit.flat_row(picture, name, kit.Result("plain", detail), below=slider)
    return f'<div class="rows">{rows}</div>' + kit.buttons(
        kit.button(_("Back to today"), ["today"], kind="quiet"), kind="after"
    )


def _simple(work: LakeWork) -> None:
    handlers: live.Handlers = {
        "guard": maps.guard(work),
        "effort": lambda value: work.change(effort=value / 100),
        "quota": lambda value: work.change(quota=value / 100),
        "today": lambda: work.set(work.scenario.today()),
    }
    title = f"<h1>{escape(TOOL.words().question)}</h1>"
    if len(work.model.lakes) > MOST_DRAWN:
        live.show("title", title)
        left, right = st.columns([2, 1], gap="medium")
        with right:
            live.show("lakes", _controls(work), handlers)
        with left:
            maps.show(work)
        return
    lakes = cache.outcome(work.tool, work.model, work.scenario).lakes
    drawing = f'<p class="caption">{escape(maps.hint())}</p>{board.board_html(work.model, lakes)}{board.key_html("")}'
    live.show(
        "lakes", f'{title}<div class="two mapped"><div>{drawing}</div><div>{_controls(work)}</div></div>', handlers
    )


def _why(work: LakeWork) -> None:
    plan, today = _outcomes(work)
    widgets.show_reasons(words.answer(work.model, work.scenario, plan, today))
    widgets.chart(analysis_charts.spread_of_runs(plan.runs, today.runs), "lakes-spread")


PAGE = views.ToolPage(TOOL, _answer, _simple, _why, analyse.parts, river_setup.steps)
