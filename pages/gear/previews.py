"""What a file will change in somebody's own model."""

import streamlit as st

from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.updating import changes
from baraza.figures.gear import words
from baraza.figures.gear.grounds.setup import movement_names
from baraza.figures.pictures import gear_pictures, living_pictures
from baraza.language import _
from baraza.pages import uploads, widgets
from baraza.pages.tool_session import ToolSession


def categories() -> dict[str, str]:
    return {"fish": _("fish"), "invertebrate": _("invertebrate"), "other": _("other")}


def warn_of_replacing(web: FoodWeb) -> None:
    said = _("This takes the place of all of “{name}”, and of the rules that were chosen for it.", name=web.name)
    st.warning(widgets.plain(said))


def show_changes(work: ToolSession[FoodWeb, Scenario], after: FoodWeb) -> None:
    """List what would change. An example loses nothing, and models of two kinds cannot be compared."""
    before = work.model
    if before.example:
        return
    if before.kind.name != after.kind.name:
        warn_of_replacing(before)
        return
    names = {
        "left": words.left_names(),
        "turnover": words.turnover_names(),
        "moves": movement_names(),
        "category": categories(),
        "picture": gear_pictures() | living_pictures(),
    }
    uploads.show_changes(changes(before, after), names)
