"""The gears, for analysts."""

from baraza.engine.gear import FoodWeb
from baraza.pages import views
from baraza.pages.gear.kinds import parts_of
from baraza.pages.gear.stocks import years


def parts(web: FoodWeb) -> dict[str, views.Show]:
    """Return the analyses that this model offers, by title."""
    return {**years.analyses(web), **parts_of(web).analyses()}
