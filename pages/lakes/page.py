"""Which lakes should we guard, and what quota should we ask for?"""

from collections.abc import Sequence
from functools import lru_cache
from html import escape

import streamlit as st

from baraza.engine.errors import BarazaError
from baraza.engine.lakes import Constants, Riverscape, Scenario, jurua
from baraza.engine.lakes.examples import community
from baraza.engine.lakes.studies import own_lakes
from baraza.engine.lakes.studies.findings import worse_than_chance
from baraza.engine.lakes.studies.quota import following_suggestion
from baraza.engine.lakes.verdicts import judge
from baraza.figures import kit
from baraza.figures.answer import Line
from baraza.figures.lakes import quota, summary, words
from baraza.figures.lakes.maps import board
from baraza.language import _, explained, worded
from baraza.pages import cache, live, views, widgets
from baraza.pages.lakes import analyse, guided_start, maps, request
from baraza.pages.places import examples
from baraza.pages.tool_session import ToolSession
from baraza.tools.lakes import TOOL

LakesSession = ToolSession[Riverscape, Scenario]
MOST_DRAWN = 40  # lakes; more need a map that zooms


@lru_cache(1)
def _poor_in_the_example() -> list[tuple[str, ...]]:
    """Kept apart from `cache.once`, where work in Analyse would push it out and slow a fisher's slider."""
    return worse_than_chance(jurua(), Constants())


def _answer(work: LakesSession) -> tuple[Sequence[Line], str]:
    if work.scenario.question == "quota":
        # Every view begins with the pinned answer, so this follows any change of counts, rules or assumptions.
        work.set(following_suggestion(work.model, work.scenario))
    model, scenario = work.model, work.scenario
    made_up = _("A made-up community. Not for real decisions.") if model.caveats == community().caveats else ""
    if scenario.question == "quota":
        asked = cache.outcome(work.tool, model, scenario)
        return quota.lines(model, scenario, asked), made_up or views.caution(work, bool(asked.caveats))
    lines, today = summary.plan_lines(model, scenario, judge(*maps.outcomes(work))), scenario.today()
    if own_lakes.mismatch(model, today):
        fell = _("The adults fell sharply. Count again before you rely on this.")
        misfit = _("The model does not match the counts in some lakes.")
        return lines, (fell if own_lakes.fall_of(model) else misfit) + " " + made_up
    stressed = bool(scenario.stress.poaching or scenario.stress.drought_chance)
    return lines, made_up or views.caution(work, stressed or bool(own_lakes.caveats(model, today)))


def _has_quota(riverscape: Riverscape) -> bool:
    return "quota" in TOOL.asks(riverscape)


def _ask(work: LakesSession, question: str) -> None:
    """An example without counts gives way to the one that has them."""
    if question == "quota" and not _has_quota(work.model) and not work.is_own and not st.session_state["room"]:
        examples.open_example(work, "community")
    work.change(question=question)


def _head(work: LakesSession) -> kit.Html:
    """In a room, a fisher is not offered the quota without counts, nor another question than the facilitator's."""
    asked, room = work.scenario.question, st.session_state["room"]
    title = _("How many fish should we request?") if asked == "quota" else TOOL.words().question
    each = (kit.button(name, ["ask", key], pressed=key == asked) for key, name in words.question_names().items())
    offered = not room or room.facilitates or (not room.is_led and (asked == "quota" or _has_quota(work.model)))
    return f'<div class="asking">{kit.buttons(*each, kind="questions quiet") * offered}<h1>{escape(title)}</h1></div>'


def _controls(work: LakesSession) -> kit.Html:
    scenario, guarded = work.scenario, work.scenario.mask(work.model)
    count = _("{count} of {total}", count=int(guarded.sum()), total=len(guarded))
    rows = kit.flat_row("shield", _("Lakes to guard"), kit.Result("plain", count))
    taken, exact = _("Fish taken each year"), bool(scenario.outlook) and work.model.is_counted
    estimated = _("Fish taken each year. Today's share is an estimate.")
    for field, picture, name, detail in (
        ("effort", "net", _("Fishing in open lakes"), estimated if exact else taken),
        ("quota", "fish", _("Quota in guarded lakes"), taken if exact else _("The most taken each year")),
    ):
        scale = kit.Scale(today=round(100 * getattr(scenario, f"{field}_today")))
        slider = kit.slider(name, [field], round(100 * getattr(scenario, field)), scale)
        rows += kit.flat_row(picture, name, kit.Result("plain", detail), below=slider)
    against = ""
    if own_lakes.open_lakes_seem_emptied(work.model, scenario):
        against = kit.note(words.not_a_catch(scenario))
    if scenario.protected and work.model == jurua() and work.model.named(guarded) in _poor_in_the_example():
        against = kit.note(
            _("The published study found that this choice beats a random one. In this example it does worse.")
        )
    return f'<div class="rows">{rows}</div>{against}' + kit.buttons(
        kit.button(_("Back to today"), ["today"], kind="quiet"), kind="after"
    )


def _plan(work: LakesSession, head: kit.Html, asking: live.Handlers) -> None:
    handlers: live.Handlers = {
        "guard": maps.guard(work),
        "effort": lambda value: work.change(effort=value / 100),
        "quota": lambda value: work.change(quota=value / 100),
        "today": lambda: work.set(work.scenario.today()),
        **asking,
    }
    lakes = maps.outcomes(work)[0].lakes
    if mismatch := own_lakes.mismatch(work.model, work.scenario):
        head += kit.notice("⚠ " + worded(mismatch))
    if len(work.model.lakes) > MOST_DRAWN:
        live.show("title", head, asking)
        left, right = st.columns([2, 1], gap="medium")
        with right:
            live.show("lakes", _controls(work), handlers)
        with left:
            maps.show(work)
        return
    drawing = board.board_html(work.model, lakes, maps.land(work.model)) + board.key_html("")
    drawing = f'<p class="caption">{escape(maps.hint())}</p>{drawing}'
    live.show(
        "lakes", f'{head}<div class="two mapped"><div>{drawing}</div><div>{_controls(work)}</div></div>', handlers
    )


def _simple(work: LakesSession) -> None:
    head, asking = _head(work), {"ask": lambda question: _ask(work, question)}
    try:
        (request.show if work.scenario.question == "quota" else _plan)(work, head, asking)
    except BarazaError as error:
        way_out = kit.link(views.names()[views.SETUP], TOOL.name + views.SETUP, kind="pill primary")
        live.show("unanswered", head + kit.notice(" ".join(explained(error)), way_out), asking)


def _why(work: LakesSession) -> None:
    if work.scenario.question == "quota":
        widgets.show_reasons(
            quota.answer(work.model, work.scenario, cache.outcome(work.tool, work.model, work.scenario))
        )
        return
    plan, today = maps.outcomes(work)
    charts = summary.plan_charts(work.scenario, plan, today)
    for number, (column, chart) in enumerate(zip(st.columns(len(charts)), charts, strict=True)):
        with column:
            widgets.chart(chart, f"lakes-spread-{number}")
    widgets.show_reasons(summary.plan_answer(work.model, work.scenario, judge(plan, today)))


PAGE = views.ToolPage(TOOL, _answer, _simple, _why, analyse.parts, guided_start.steps)
