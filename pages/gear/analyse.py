"""The gears, for analysts."""

from baraza.engine.gear import FoodWeb, Scenario, balance
from baraza.figures.gear.network import food_web
from baraza.language import _, namer, worded
from baraza.pages import tables, views, widgets
from baraza.pages.gear import assumptions, calibration, comparisons, study, transition
from baraza.pages.tool_session import ToolSession


def parts(web: FoodWeb) -> dict[str, views.Show]:
    if web.is_stocks:
        return {
            _("How the ban goes"): transition.how_the_ban_goes,
            _("Find a fair transition"): transition.show,
            _("Across assumptions"): comparisons.across_settings,
            _("Uncertain inputs"): comparisons.uncertainty,
            _("Model settings"): assumptions.years,
            _("Method and sources"): _sources,
        }
    return {
        _("How the ban goes"): transition.how_the_ban_goes,
        _("Find a fair transition"): transition.show,
        _("Food web"): _food_web,
        _("Across assumptions"): comparisons.across_settings,
        _("Uncertain inputs"): comparisons.uncertainty,
        _("Hindcast"): comparisons.hindcast,
        _("Vulnerabilities"): study.vulnerabilities,
        _("Model settings"): assumptions.show,
        _("Method and sources"): _sources,
        _("Fit to the data"): calibration.show,
        _("A ban, with and without moving"): study.both_ways,
        _("The study and Baraza"): study.beside_baraza,
    }


def _food_web(work: ToolSession[FoodWeb, Scenario]) -> None:
    balanced, name = balance(work.model), namer(work.model, formal=True)
    widgets.chart(food_web(balanced, name), "gear-web")
    widgets.note(
        _(
            "Plants are at trophic level 1, and what eats them at 2. EE is the share of a group's production that "
            "the model accounts for."
        )
    )
    tables.show(balanced.table(), group=name)
    tables.download("mass-balance", lambda: {"balance": balanced.table()}, [worded(x, name) for x in balanced.caveats])


def _sources(work: ToolSession[FoodWeb, Scenario]) -> None:
    method = _(
        "The method is Ecopath with Ecosim: a balanced budget of who eats and catches whom, run forward in time."
    )
    if work.model.is_stocks:
        method = _(
            "Each stock grows logistically by itself, is at rest today, and is fished by the gears in their shares of "
            "its catch."
        )
    widgets.show_list([method, *map(worded, work.model.provenance)])
