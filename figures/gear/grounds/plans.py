"""The closures that the search found."""

from html import escape

from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.grounds.search import ClosurePlan, ClosureSearch
from baraza.engine.gear.stocks.lengths.caveats import CLOSURE_GAINS_INSIDE
from baraza.figures import kit
from baraza.figures.gear import words
from baraza.figures.gear.grounds import wording
from baraza.figures.gear.grounds.maps import small_map
from baraza.language import _, joined, namer, number, percent, worded


def terms(web: FoodWeb, scenario: Scenario) -> str:
    """Say what the search takes from the scenario."""
    closure = scenario.closure
    assert closure
    return _(
        "The search keeps your other rules, and these terms from Try. When: {months}. Who stays out: {gears}. Trips "
        "that move: {moves}. Trips that go on: {ignored}.",
        months=words.months(closure.months) or _("For good").lower(),
        gears=joined([namer(web)(gear) for gear in closure.gears]) or _("all gears"),
        moves=percent(closure.moves),
        ignored=percent(closure.ignored),
    )


def _gain(plan: ClosurePlan) -> str:
    """Return the sentence on the chosen stocks. It has no middle figure where the range crosses zero."""
    year = number(plan.scenario.horizon or 0)
    span = words.change_between(plan.gain.lowest, plan.gain.highest)
    if words.tone_of(plan.gain) == "unclear":
        return "? " + _("The chosen stocks may go either way in year {year} ({range}).", year=year, range=span)
    return "▲ " + _(
        "The chosen stocks: about {share} more in year {year} ({range}).",
        share=percent(plan.gain.middle),
        year=year,
        range=span,
    )


def _cost(web: FoodWeb, plan: ClosurePlan) -> str:
    """Return the sentence on the gear that loses most under a closure, or that none is expected to."""
    if not plan.hardest or round(100 * plan.loss) == 0:
        return "≈ " + _("No gear is expected to lose.")
    change = plan.hardest.change
    return "▼ " + _(
        "{gear} loses most: about {share} in year {year} ({range}).",
        gear=namer(web)(plan.hardest.gear),
        share=percent(plan.loss),
        year=number(plan.hardest.year),
        range=words.change_between(change.lowest, change.highest),
    )


def _card(web: FoodWeb, index: int, plan: ClosurePlan, is_loaded: bool) -> kit.Html:
    """Return one closure's card: its map, the stocks' gain, who loses most, and a button to try it."""
    assert plan.scenario.closure
    rank = _("Nearly as good") if index else _("The best that was found")
    return kit.card(
        wording.grounds_named(web, plan.scenario.closure, wording.ALL_NAMES),
        small_map(web, plan.grounds),
        kit.note(rank),
        kit.paragraphs([_gain(plan), _cost(web, plan)]),
        kit.buttons(kit.button(_("Try this plan"), ["load-closure", index], pressed=is_loaded)),
    )


def search_html(web: FoodWeb, search: ClosureSearch, loaded: Scenario) -> kit.Html:
    """Return a card for each plan, and say how far the search went."""
    if search.tried_every_set:
        extent = _("Baraza tried every set of grounds: {count}.", count=number(search.tried))
    else:
        extent = _(
            "There are too many grounds to try every set. Baraza tried {count}, and a better plan may exist.",
            count=number(search.tried),
        )
    if not search.plans:
        assert search.gentlest.scenario.closure
        gentlest = _(
            "The gentlest closes {grounds}.", grounds=wording.grounds_named(web, search.gentlest.scenario.closure)
        )
        heading = f"<h3>{escape(_('No plan was found that keeps these limits.'))}</h3>"
        return heading + kit.paragraphs([f"{gentlest} {_cost(web, search.gentlest)}", extent])
    cards = ""
    for index, plan in enumerate(search.plans):
        cards += _card(web, index, plan, plan.scenario.closure == loaded.closure)
    notes = [extent]
    if len(search.plans) == 1:
        notes.append(_("No different plan comes near this one."))
    notes.append(_("The gain is that of the closure alone. The loss is that of all your rules together."))
    notes += [_("The limit holds for the middle figure, and a loss may be larger."), worded(CLOSURE_GAINS_INSIDE)]
    return f'<div class="ground-plans">{cards}</div><div class="after">{kit.note(" ".join(notes))}</div>'
