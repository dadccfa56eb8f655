"""Where the pictures under the grounds come from."""

from baraza.engine.gear import FoodWeb
from baraza.figures.maps.base_map import Bounds, Land, Picture
from baraza.pages import session
from baraza.pages.serving import pictures


def land(web: FoodWeb) -> Land:
    """Return the place's own picture, or else the operator's tiles. An example's made-up coast gets neither."""
    background = web.sea.background if web.sea else None
    if background:
        bounds = Bounds(background.west, background.south, background.east, background.north)
        return Land(
            picture=Picture(pictures.address(background.digest, background.jpeg), bounds), credit=background.credit
        )
    if web.example:
        return Land()
    settings = session.current_settings()
    return Land(tiles=settings.tiles, credit=settings.tiles_credit)
