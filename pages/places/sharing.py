"""The part of Your places where its owner shares a model by a link, and withdraws the link."""

from typing import Any

import streamlit as st

from baraza import tools
from baraza.engine.errors import BarazaError
from baraza.figures import kit
from baraza.language import _
from baraza.pages import live, session, widgets
from baraza.pages.places import autosave
from baraza.tools.declaration import Tool
from baraza.workshop import sharing
from baraza.workshop.invitation import share_link
from baraza.workshop.places import Owner


def show(owner: Owner, place: int) -> None:
    """Show what a shared link reveals, and the link's controls for each tool that has something to share."""
    widgets.note(
        _(
            "Whoever has such a link sees the model and your plan, with its names, locations and counts, and can keep "
            "a copy. They cannot change your place."
        )
    )
    shown = [_show_tool(owner, place, tool) for tool in tools.every()]
    if not any(shown):
        widgets.note(_("There is nothing to share yet."))


def _has_own_model(tool: Tool[Any, Any]) -> bool:
    try:
        return autosave.from_place(tool).is_private
    except BarazaError:  # its tile says so
        return False


def _show_tool(owner: Owner, place: int, tool: Tool[Any, Any]) -> bool:
    """Returns whether the tool has anything to share or to withdraw."""
    share = sharing.share_of(owner, place, tool.name)
    has_own_model = _has_own_model(tool)
    if not share and not has_own_model:
        return False
    st.subheader(tool.words().title)
    if share:
        st.code(share_link(session.addresses()[0], tool.name, share.token), language=None, wrap_lines=True)
        html = kit.buttons(kit.button(_("Withdraw the link"), ["withdraw", tool.name]))
        if has_own_model and not share.is_latest:
            update = kit.button(_("Share the changes too"), ["share", tool.name])
            html += kit.notice(_("The link shows the model as it was when you shared it."), update)
    else:
        html = kit.buttons(kit.button(_("Make a link"), ["share", tool.name]))
    handlers: live.Handlers = {
        "share": lambda _name: sharing.share(owner, place, tool.name),
        "withdraw": lambda _name: sharing.withdraw(owner, place, tool.name),
    }
    live.show(f"share-{tool.name}", html, handlers)
    return True
