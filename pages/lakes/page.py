"""Which lakes should we guard, and what quota should we ask for?"""

from collections.abc import Sequence
from functools import lru_cache
from html import escape

import streamlit as st

from baraza.engine.errors import BarazaError
from baraza.engine.lakes import Constants, Riverscape, by_lake, jurua
from baraza.engine.lakes.examples import community
from baraza.engine.lakes.forms import form_of
from baraza.engine.lakes.readouts import guard_changes
from baraza.engine.lakes.studies import own_lakes
from baraza.engine.lakes.studies.findings import worse_than_chance
from baraza.engine.lakes.studies.quota import following_suggestion
from baraza.engine.lakes.verdicts import CATCH, is_as_today, judge
from baraza.figures import kit
from baraza.figures.answer import Line
from baraza.figures.lakes import own_years, pinned, quota, why, words
from baraza.figures.lakes.form_parts import parts_of
from baraza.figures.lakes.maps import board
from baraza.figures.lakes.years_ahead import with_other_years, years_of_spell
from baraza.language import _, explained, worded
from baraza.pages import cache, live, views
from baraza.pages.lakes import analyse, guided_start, maps, own_lake, request
from baraza.pages.lakes.results import LakesSession, full_answer, outcomes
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
    return _plan_lines(work), _caution_on_plan(work)


def _plan_lines(work: LakesSession) -> list[Line]:
    """Return a plan's two lines. For somebody who named their lake, its catch comes first."""
    scenario = work.scenario.for_plan()
    verdicts = judge(*outcomes(work))
    parts = parts_of(scenario)
    own = own_lake.of(work)
    if not own or verdicts.is_as_today:
        return parts.lines(work.model, scenario, verdicts)
    fish = pinned.fish_line(verdicts.fish, _("in all lakes {when}", when=parts.when(scenario)))
    lean = by_lake.lean_years_in_lake(work.model, scenario, own)
    if lean:
        return [with_other_years(pinned.own_line(lean.change, "down", years_of_spell(scenario, lean)), lean), fish]
    catch = by_lake.catch_in_lake(work.model, scenario, own)
    direction = by_lake.direction_in_lake(verdicts, own, catch)
    return [pinned.own_line(catch, direction, parts.catch_years(scenario)), fish]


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
        names = {"guard": _("Guarding"), "quota": _("Quota")}
        buttons = [kit.button(name, ["ask", key], pressed=key == asked) for key, name in names.items()]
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
    """Return the sliders for the shares that are taken in open lakes and in guarded ones."""
    scenario = work.scenario
    if form_of(scenario).starts_from_counts(work.model):
        about_effort = _("Taken yearly. Today's share is an estimate.")
        about_quota = _("Taken yearly")
    else:
        about_effort = _("Taken yearly")
        about_quota = _("Yearly limit")
    rows = [
        _share_row("effort", "net", _("Fishing in open lakes"), about_effort, scenario.effort, scenario.effort_today),
        _share_row("quota", "fish", _("Quota in guarded lakes"), about_quota, scenario.quota, scenario.quota_today),
    ]
    return f'<div class="rows shares">{"".join(rows)}</div>{_objection(work)}'


def _years_card(work: LakesSession, own: str | None) -> kit.Html:
    """Return the picture of the catch year by year, in the reader's own lake or else in all lakes."""
    scenario = work.scenario.for_plan()
    plan, today = outcomes(work)
    if own:
        years = by_lake.years_in_lake(work.model, scenario, own, CATCH)
    else:
        years = by_lake.years_in_all(plan, today, scenario, CATCH)
    return own_years.card(years, own, is_as_today(plan, today))


def _plan(work: LakesSession, head: kit.Html, asking: live.Handlers) -> None:
    """Show the map on which people choose lakes to guard, beside the plan's controls.

    `head` is the HTML above them, and `asking` has the handlers of its buttons.
    """
    handlers: live.Handlers = {
        "guard": maps.guard(work),
        "effort": lambda value: work.change(effort=value / 100),
        "quota": lambda value: work.change(quota=value / 100),
        "today": lambda: work.set(work.scenario.today()),
        "own": own_lake.choose,
        **asking,
    }
    lakes = outcomes(work).plan.lakes
    mismatch = own_lakes.mismatch(work.model, work.scenario)
    if mismatch:
        head += kit.notice("⚠ " + worded(mismatch))
    own = own_lake.of(work)
    back = kit.button(_("Back to today"), ["today"], kind="quiet")
    mine = f'<div class="lakes-mine">{own_lake.question(work)}{back}</div>'
    effects = _years_card(work, own) + _controls(work)
    if len(work.model.lakes) > MOST_DRAWN:
        live.show("title", head + mine, handlers)
        left, right = st.columns([2, 1], gap="medium")
        with right:
            live.show("lakes", effects, handlers)
        with left:
            maps.show(work, "many-lakes")
        return
    has_changes = any(guard_changes(work.model, work.scenario))
    drawing = board.board_html(work.model, lakes, maps.land(work.model), own) + board.key_html(maps.hint(), has_changes)
    live.show("lakes", f'{head}{mine}<div class="two mapped"><div>{drawing}</div><div>{effects}</div></div>', handlers)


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
    """Show the cause, who gains and loses, and how sure that is."""
    if work.scenario.question == "quota":
        cause = why.cause_of_request(cache.outcome(work.tool, work.model, work.scenario))
    else:
        plan, today = outcomes(work)
        cause = why.cause_of_plan(by_lake.cause_of(judge(plan, today), plan, today, work.scenario))
    to_analyse = kit.link(_("More in Analyse"), TOOL.name + views.ANALYSE, kind="pill")
    live.show("reasons", why.reasons_html(full_answer(work), cause, to_analyse))


PAGE = views.ToolPage(TOOL, _answer, _simple, _why, analyse.sections, guided_start.steps, new_data_step=2)
