"""The offer to move a logistic stock model or a food web over to the model with sizes."""

from collections.abc import Callable
from html import escape

from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.saving import workbook_bytes
from baraza.engine.gear.stocks.lengths.answers import with_guessed_types
from baraza.engine.gear.stocks.lengths.converting import plan_for, with_sizes
from baraza.figures import kit
from baraza.figures.gear import both_models, rules
from baraza.language import _
from baraza.pages import cache, live, views, widgets
from baraza.pages.places import autosave
from baraza.pages.tool_session import ToolSession

GearSession = ToolSession[FoodWeb, Scenario]


def title() -> str:
    """Name the step of Set up that offers the model with sizes, and in such a model asks about them."""
    return _("Sizes")


def turn_to_sizes(work: GearSession) -> None:
    """Make that step the one that Set up shows."""
    views.turn_to(work, views.SETUP, title())


def _converted(web: FoodWeb) -> FoodWeb:
    return with_guessed_types(with_sizes(web))


def _offer(work: GearSession, label: str, use: Callable[[FoodWeb, Scenario], None], what_happens: str) -> None:
    """Show the present plan's answer in both models, and under them the button that moves over."""
    web = work.model
    sized = cache.once(_converted, web)
    plan = plan_for(sized, work.scenario)

    def move_over() -> None:
        if work.model == web:  # a second tap finds it done
            use(sized, plan)
            turn_to_sizes(work)

    with widgets.explaining():
        tables = both_models.side_by_side(
            cache.outcome(work.tool, web, work.scenario), cache.outcome(work.tool, sized, plan)
        )
        heading = _("Both answers for your plan: {plan}", plan=rules.name_of(web, work.scenario))
        live.show("both-models", f"<h3>{escape(heading)}</h3>{tables}")
    widgets.note(_("The two models work differently, so their answers differ. Neither is sure to be right."))
    button = kit.button(label, ["move-over"], kind="primary")
    live.show("move-over", kit.notice(what_happens, button), {"move-over": move_over})


def from_logistic(work: GearSession) -> None:
    """Offer to move a logistic stock model over. It is an edit like any other, so Undo takes it back."""

    def use(sized: FoodWeb, plan: Scenario) -> None:
        work.edit(sized)
        work.set(plan)

    widgets.note(
        _(
            "This model does not know how large the fish are. With sizes, it could also try escape gaps, meshes, a "
            "smallest size and closed grounds. Nothing changes unless you move it over."
        )
    )
    what_happens = _("Your catches, fishers and answers all stay. Undo takes you back.")
    _offer(work, _("Move over to sizes"), use, what_happens)


def from_food_web(work: GearSession) -> None:
    """Offer to make a stock model of a food web's catches. A saved food web stays in its place."""
    widgets.note(
        _(
            "A food web does not know how large the fish are. A stock model of its catches can try escape gaps, "
            "meshes, a smallest size and closed grounds. It leaves out who eats whom."
        )
    )
    if not work.is_own:
        what_happens = _("You can open the example again under “What you have”.")
    elif work.step and not work.trouble:
        what_happens = _("Your own model stays in “{name}”. This goes into a copy.", name=autosave.place_name())
    else:
        what_happens = _("Your own model is not saved in a place, so it would be lost.")
    _offer(work, _("Make a stock model"), work.visit, what_happens)
    if work.is_own:
        widgets.download(_("Save the food web first (XLSX)"), "food-web.xlsx", lambda: workbook_bytes(work.model))
