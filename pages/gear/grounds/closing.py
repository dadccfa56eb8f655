"""The rule “Close a fishing ground”: the map, and the terms of the closure."""

from collections.abc import Callable
from html import escape
from typing import Any

from baraza.engine.gear import FoodWeb
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.gear.grounds import trips
from baraza.engine.gear.needs import NEEDS_GROUNDS, Rule, needs, require_runnable
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.scenario import Closure
from baraza.engine.gear.stocks.lengths.closures import main_catch_inside
from baraza.figures import kit
from baraza.figures.gear import words
from baraza.figures.gear.grounds import by_law, effects, maps, wording
from baraza.language import _, month_names, namer, worded
from baraza.pages import live
from baraza.pages.gear.grounds.land import land
from baraza.pages.gear.rule_screen import GearSession, RuleScreen, own_first
from baraza.pages.serving import downloads

FIRST_MONTHS = (6, 7, 8)  # from which people start, when they first ask for months
TENTHS = kit.Scale(step=10)


def _needs(web: FoodWeb) -> str:
    lacking = needs(web, Rule.CLOSURE)
    if not lacking and len(trips.gears_without_grounds(web)) == len(web.gears):
        lacking = [NEEDS_GROUNDS]
    return " ".join(map(worded, lacking))


def _when(closure: Closure) -> kit.Html:
    """Return the buttons that close the grounds for good or in some months, or open them."""
    some_months = words.months(closure.months) if closure.months else _("Some months")
    choices = [
        kit.button(_("For good"), ["ground-months", False], pressed=not closure.months),
        kit.button(some_months, ["ground-months", True], pressed=bool(closure.months)),
        kit.button(_("Open it"), ["open-grounds"]),
    ]
    months = []
    if closure.months:
        full_names = month_names("wide")
        for month, short_name in sorted(month_names().items()):
            is_closed = month in closure.months
            action = ["ground-month", month, not is_closed]
            months.append(kit.button(short_name, action, pressed=is_closed, name=full_names[month]))
    return kit.buttons(*choices, kind="thirds") + kit.buttons(*months, label=_("Closed months"), kind="months quiet")


def _who(web: FoodWeb, closure: Closure, own: str | None) -> kit.Html:
    """Return the controls for which gears must stay out, how many trips move, and how many ignore the closure."""
    buttons = []
    for gear in own_first(web.gear_names, own):
        is_barred = not closure.gears or gear in closure.gears
        buttons.append(kit.button(namer(web)(gear), ["bar-gear", gear, not is_barred], pressed=is_barred))
    label = _("Gears that must stay out")
    html = f"<p>{escape(label)}</p>" + kit.buttons(*buttons, label=label, kind="quiet")
    for label, action, share in (
        (_("Of their trips, how many go to other grounds?"), "trips-move", closure.moves),
        (_("How many will ignore the closure?"), "closure-ignored", closure.ignored),
    ):
        html += f"<p>{escape(label)}</p>" + kit.slider(label, [action], round(100 * share), TENTHS)
    return html


def _download(label: str, file_name: str, make: Callable[[], str]) -> kit.Html:
    return kit.download(label, downloads.address(file_name, make), file_name)


def _terms(web: FoodWeb, closure: Closure, own: str | None) -> kit.Html:
    grounds = escape(wording.grounds_named(web, closure))
    heading = f"<b>{grounds}</b>"
    stock = main_catch_inside(web, closure)
    if stock:
        main_catch = _("main catch: {stock}", stock=namer(web)(stock))
        heading += f" <small>· {escape(main_catch)}</small>"
    html = f"<p>{heading}</p>{_when(closure)}"
    html += kit.fold(_("Which gears, and what will they do?"), _who(web, closure, own))
    return f'<section class="box closure">{html}</section>'


def _controls(work: GearSession, outcome: Outcome, own: str | None) -> kit.Html:
    web = work.model
    closure = work.scenario.closure
    html = maps.board_html(web, closure.grounds if closure else (), land(web))
    if not closure:
        return html + f'<p class="caption after">{escape(_("Tap a ground to close it"))}</p>'
    return html + _terms(web, closure, own)


def _effects(work: GearSession, outcome: Outcome, own: str | None) -> kit.Html:
    closure = work.scenario.closure
    if not closure:
        return ""
    files = by_law.files_html(work.model, closure, _download)
    cards = effects.fish_card(outcome) + effects.losers_card(outcome, own)
    return cards + kit.fold(_("Save the outline"), files) if files else cards


def _handlers(work: GearSession) -> live.Handlers:
    """Return the function that carries out each action on a closure, by the action's name."""

    def take(closure: Closure | None) -> None:
        scenario = work.scenario.replace(closure=closure)
        require_runnable(work.model, scenario)
        work.set(scenario)

    def change(**terms: Any) -> None:
        if work.scenario.closure:
            take(work.scenario.closure.replace(**terms))

    def close_ground(ground: str, is_closed: bool) -> None:
        closure = work.scenario.closure
        if not closure:
            take(Closure(grounds=[ground]) if is_closed else None)
        elif is_closed:
            change(grounds=[*closure.grounds, ground])
        elif closure.grounds == (ground,):
            take(None)
        else:
            change(grounds=set(closure.grounds) - {ground})

    def ask_for_months(has_months: bool) -> None:
        months = work.scenario.closure.months if work.scenario.closure else ()
        change(months=(months or FIRST_MONTHS) if has_months else ())

    def close_month(month: int, is_closed: bool) -> None:
        """The last closed month stays, so that a tap never turns a short closure into one for good."""
        months = set(work.scenario.closure.months if work.scenario.closure else ())
        months = months | {month} if is_closed else months - {month}
        if len(months) == MONTHS:
            change(months=())
        elif months:
            change(months=sorted(months))

    def bar_gear(gear: str, is_barred: bool) -> None:
        every_gear = set(work.model.gear_names)
        barred = set(work.scenario.closure.gears if work.scenario.closure else ()) or every_gear
        barred = barred | {gear} if is_barred else barred - {gear}
        if barred:
            change(gears=() if barred == every_gear else barred)

    return {
        "close-ground": close_ground,
        "open-grounds": lambda: take(None),
        "ground-months": ask_for_months,
        "ground-month": close_month,
        "bar-gear": bar_gear,
        "trips-move": lambda percent: change(moves=percent / 100),
        "closure-ignored": lambda percent: change(ignored=percent / 100),
    }


SCREEN = RuleScreen(
    picture="shield",
    title=lambda: _("Close a fishing ground"),
    hint=lambda: _("For good, or for some months"),
    fields=("closure",),
    controls=_controls,
    effects=_effects,
    handlers=_handlers,
    needs=_needs,
)
