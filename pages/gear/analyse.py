"""The gears, for analysts."""

from baraza.engine.gear import FoodWeb, Scenario, balance
from baraza.figures.gear.network import food_web
from baraza.language import _, namer, worded
from baraza.pages import tables, views, widgets
from baraza.pages.gear import assumptions, calibration, comparisons, transition
from baraza.pages.work import Work


def parts() -> dict[str, views.Show]:
    return {
        _("How the ban goes"): transition.how_the_ban_goes,
        _("Find a fair transition"): transition.show,
        _("Food web"): _food_web,
        _("Across assumptions"): comparisons.across_settings,
        _("Uncertain inputs"): comparisons.uncertainty,
        _("Hindcast"): comparisons.hindcast,
        _("Vulnerabilities"): comparisons.vulnerabilities,
        _("Model settings"): assumptions.show,
        _("Method and sources"): _sources,
        _("Fit to the data"): calibration.show,
    }


def _food_web(work: Work[FoodWeb, Scenario]) -> None:
    balanced, name = balance(work.model), namer(work.model)
    widgets.chart(food_web(balanced, name), "gear-web")
    widgets.note(
        _(
            "Plants are at trophic level 1, and what eats them at 2. EE is the share of a group's production that "
            "the model accounts for."
        )
    )
    table = balanced.table()
    table.insert(0, "#", range(1, len(table) + 1))
    tables.show(table, group=name)
    tables.download("mass-balance", lambda: {"balance": balanced.table()}, [worded(x, name) for x in balanced.caveats])


def _sources(work: Work[FoodWeb, Scenario]) -> None:
    method = _(
        "The method is Ecopath with Ecosim: a balanced budget of who eats and catches whom, run forward in time."
    )
    widgets.show_list([method, *map(worded, work.model.provenance)])
