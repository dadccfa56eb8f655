"""Which lakes should we guard, and what quota should we ask for?"""

from collections.abc import Sequence
from functools import lru_cache
from html import escape

import streamlit as st

from baraza.engine.errors import BarazaError
from baraza.engine.lakes import Constants, Riverscape, jurua
from baraza.engine.lakes.examples import community
from baraza.engine.lakes.forms import form_of
from baraza.engine.lakes.studies import own_lakes
from baraza.engine.lakes.studies.findings import worse_than_chance
from baraza.engine.lakes.studies.quota import following_suggestion
from baraza.engine.lakes.verdicts import judge
from baraza.figures import kit
from baraza.figures.answer import Line
from baraza.figures.lakes import quota, words
from baraza.figures.lakes.form_parts import parts_of
from baraza.figures.lakes.maps import board
from baraza.language import _, explained, worded
from baraza.pages import cache, live, views, widgets
from baraza.pages.lakes import analyse, guided_start, maps, request
from baraza.pages.lakes.results import LakesSession, outcomes
from baraza.pages.places import examples
from baraza.tools.lakes import TOOL

MOST_DRAWN = 40  # lakes; more need a map that zooms


@lru_cache(1)
def _poor_in_the_example() -> list[tuple[str, ...]]:
    """Return the study's designs that do worse than chance in the example, as their lakes.

    It is kept apart from `cache.once`, where work in Analyse would push it out and slow a fisher's slider.
    """
    return worse_than_chance(jurua(), Constants())


def _made_up_warning(riverscape: Riverscape) -> str:
    if riverscape.caveats == community().caveats:
        return _("A made-up community. Not for real decisions.")
    return ""


def _caution_on_plan(work: LakesSession) -> str:
    model = work.model
    today = work.scenario.today()
    if own_lakes.mismatch(model, today):
        if own_lakes.fall_of(model):
            warning = _("The adults fell sharply. Count again before you rely on this.")
        else:
            warning = _("The model does not match the counts in some lakes.")
        return warning + " " + _made_up_warning(model)
    is_stressed = bool(today.stress.poaching or today.stress.drought_chance)
    return _made_up_warning(model) or views.caution(work, is_stressed or bool(own_lakes.caveats(model, today)))


def _answer(work: LakesSession) -> tuple[Sequence[Line], str]:
    """Return the pinned answer, and the caution under it."""
    if work.scenario.question == "quota":
        # Every view begins with the pinned answer, so this follows any change of counts, rules or assumptions.
        work.set(following_suggestion(work.model, work.scenario))
        asked = cache.outcome(work.tool, work.model, work.scenario)
        lines = quota.lines(work.model, work.scenario, asked)
        return lines, _made_up_warning(work.model) or views.caution(work, bool(asked.caveats))
    verdicts = judge(*outcomes(work))
    lines = parts_of(work.scenario).lines(work.model, work.scenario, verdicts)
    return lines, _caution_on_plan(work)


def _has_quota(riverscape: Riverscape) -> bool:
    return "quota" in TOOL.asks(riverscape)


def _ask(work: LakesSession, question: str) -> None:
    """Switch to the other question. An example without counts gives way to the one that has them."""
    if question == "quota" and not _has_quota(work.model) and not work.is_own and not st.session_state["room"]:
        examples.open_example(work, "community")
    work.change(question=question)


def _may_switch_question(work: LakesSession) -> bool:
    """Return whether to offer this person the choice between the plan and the quota.

    In a room, a fisher is not offered the quota without counts, nor another question than the facilitator's.
    """
    room = st.session_state["room"]
    if not room or room.facilitates:
        return True
    if room.is_led:
        return False
    return work.scenario.question == "quota" or _has_quota(work.model)


def _head(work: LakesSession) -> kit.Html:
    asked = work.scenario.question
    title = _("How many fish should we request?") if asked == "quota" else TOOL.words().question
    switch = ""
    if _may_switch_question(work):
        buttons = [kit.button(name, ["ask", key], pressed=key == asked) for key, name in words.question_names().items()]
        switch = kit.buttons(*buttons, kind="questions quiet")
    return f'<div class="asking">{switch}<h1>{escape(title)}</h1></div>'


def _share_row(action: str, picture: str, name: str, detail: str, share: float, share_today: float) -> kit.Html:
    slider = kit.slider(name, [action], round(100 * share), kit.Scale(today=round(100 * share_today)))
    return kit.flat_row(picture, name, kit.Result("plain", detail), below=slider)


def _objection(work: LakesSession) -> kit.Html:
    """Return the note, if any, that speaks against taking the plan's figures as they stand."""
    model = work.model
    scenario = work.scenario
    if scenario.protected and model == jurua() and model.named(scenario.mask(model)) in _poor_in_the_example():
        return kit.note(
            _("The published study found that this choice beats a random one. In this example it does worse.")
        )
    if own_lakes.open_lakes_seem_emptied(model, scenario):
        return kit.note(words.not_a_catch(scenario))
    return ""


def _controls(work: LakesSession) -> kit.Html:
    """Return a plan's controls: the number of guarded lakes, the share fished in open ones, and the quota."""
    scenario = work.scenario
    guarded = scenario.mask(work.model)
    count = _("{count} of {total}", count=int(guarded.sum()), total=len(guarded))
    if form_of(scenario).starts_from_counts(work.model):
        about_effort = _("Fish taken each year. Today's share is an estimate.")
        about_quota = _("Fish taken each year")
    else:
        about_effort = _("Fish taken each year")
        about_quota = _("The most taken each year")
    rows = [
        kit.flat_row("shield", _("Lakes to guard"), kit.Result("plain", count)),
        _share_row("effort", "net", _("Fishing in open lakes"), about_effort, scenario.effort, scenario.effort_today),
        _share_row("quota", "fish", _("Quota in guarded lakes"), about_quota, scenario.quota, scenario.quota_today),
    ]
    back = kit.buttons(kit.button(_("Back to today"), ["today"], kind="quiet"), kind="after")
    return f'<div class="rows">{"".join(rows)}</div>{_objection(work)}{back}'


def _plan(work: LakesSession, head: kit.Html, asking: live.Handlers) -> None:
    """Show the map on which people choose lakes to guard, beside the plan's controls.

    `head` is the HTML above them, and `asking` has the handlers of its buttons.
    """
    handlers: live.Handlers = {
        "guard": maps.guard(work),
        "effort": lambda value: work.change(effort=value / 100),
        "quota": lambda value: work.change(quota=value / 100),
        "today": lambda: work.set(work.scenario.today()),
        **asking,
    }
    lakes = outcomes(work).plan.lakes
    mismatch = own_lakes.mismatch(work.model, work.scenario)
    if mismatch:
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
    """Show the simple view: the quota request or the plan, or else why there is no answer."""
    head = _head(work)
    asking = {"ask": lambda question: _ask(work, question)}
    try:
        if work.scenario.question == "quota":
            request.show(work, head, asking)
        else:
            _plan(work, head, asking)
    except BarazaError as error:
        way_out = kit.link(views.names()[views.SETUP], TOOL.name + views.SETUP, kind="pill primary")
        live.show("unanswered", head + kit.notice(" ".join(explained(error)), way_out), asking)


def _why(work: LakesSession) -> None:
    """Show the reasons behind the answer, with a plan's charts."""
    if work.scenario.question == "quota":
        asked = cache.outcome(work.tool, work.model, work.scenario)
        widgets.show_reasons(quota.answer(work.model, work.scenario, asked))
        return
    plan, today = outcomes(work)
    parts = parts_of(work.scenario)
    charts = parts.charts(plan, today)
    for number, column in enumerate(st.columns(len(charts))):
        with column:
            widgets.chart(charts[number], f"lakes-spread-{number}")
    widgets.show_reasons(parts.answer(work.model, work.scenario, judge(plan, today)))


PAGE = views.ToolPage(TOOL, _answer, _simple, _why, analyse.parts, guided_start.steps)
