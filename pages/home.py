"""What the tools answer."""

from functools import cache
from html import escape

import streamlit as st

from baraza.engine.files import DATA
from baraza.figures import kit
from baraza.figures.charts import svg_source
from baraza.language import _
from baraza.pages import live, session


@cache
def picture(tool: str) -> str:
    return svg_source((DATA / "pictures" / f"{tool}.svg").read_text("utf-8"))


def show() -> None:
    """Show the home page: a tile for each tool, and links to workshops and places."""
    tiles = []
    for tool in session.offered_tools(st.session_state["room"]):
        words = tool.words()
        opening = kit.link(_("Open {tool}", tool=words.title), tool.name, kind="pill primary")
        tiles.append(kit.tile(picture(tool.name), words.question, [words.summary, words.study], opening))
    title = _("Try a choice together, before you live with it")
    lead = _("Each tool opens on an example. Change something, and see who gains, who loses, and how sure that is.")
    meeting = kit.notice(
        _("In a meeting, phones can join a workshop, send proposals to the wall, and vote."),
        kit.buttons(
            kit.link(_("Open or join a workshop"), "room", kind="pill"),
            kit.link(_("Your places"), "places", kind="pill"),
        ),
    )
    live.show(
        "home",
        f'<h1>{escape(title)}</h1><p class="lead">{escape(lead)}</p><div class="tiles">{"".join(tiles)}</div>{meeting}',
    )
