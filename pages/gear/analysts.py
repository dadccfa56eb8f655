"""The gears, for analysts."""

from baraza.engine.gear import FoodWeb, Scenario, balance
from baraza.figures.gear.network import food_web
from baraza.language import _, namer, worded
from baraza.pages import widgets
from baraza.pages.work import Work


def show(work: Work[FoodWeb, Scenario]) -> None:
    parts = {
        "web": (_("Food web"), lambda: _food_web(work.model)),
        "sources": (_("Sources"), lambda: widgets.show_list([worded(x) for x in work.model.provenance])),
    }
    widgets.fold(_("For analysts"), "gear-analysts", parts)


def _food_web(web: FoodWeb) -> None:
    widgets.chart(food_web(balance(web), namer(web)), "gear-web")
    widgets.table(balance(web).table())
