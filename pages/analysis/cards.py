"""Chart cards, the Overview's grid of four, and the choice that links them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from html import escape
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from baraza.figures import kit
from baraza.figures.cards import HEIGHT, Card
from baraza.language import _, capital
from baraza.pages import live, widgets
from baraza.pages.analysis import saving
from baraza.pages.page_state import kept
from baraza.pages.tool_session import ToolSession


@dataclass
class Followed:
    """The stock, lake or part that is marked in all of a tool's charts."""

    key: str = ""


def chosen(work: ToolSession[Any, Any], names: Mapping[str, str]) -> str | None:
    """Return the key that people have chosen, if it is one of `names`."""
    key = kept(Followed, work.tool.name).key
    return key if key in names else None


def choose(work: ToolSession[Any, Any], key: str) -> None:
    kept(Followed, work.tool.name).key = key


def _choose_on_map(work: ToolSession[Any, Any], widget: str) -> None:
    """Choose the mark that was tapped. An empty selection changes nothing, since a redrawn map reports one too."""
    for marks in st.session_state[widget].selection.objects.values():
        for mark in marks:
            choose(work, mark.get("choice", ""))


def show(work: ToolSession[Any, Any], card: Card) -> None:
    """Show a chart under its title, with the buttons that save it."""
    words = f"<div><h3>{escape(capital(card.title))}</h3><p>{escape(card.subtitle)}</p></div>"
    head = f'<div class="chart-head">{saving.buttons(card.key, card.title, card.table)}{words}</div>'
    description = f"{card.title}. {card.description}"
    with st.container(key=f"chart-card-{card.key}"):
        if isinstance(card.chart, str):
            drawn = f'<div class="drawn" role="group" aria-label="{escape(description)}">{card.chart}</div>'
            live.show(card.key, head + drawn, {"choose": partial(choose, work)})
            return
        st.html(head)
        if isinstance(card.chart, go.Figure):
            st.plotly_chart(card.chart, key=card.key, config=widgets.CHART_CONFIG, alt=description)
        else:
            on_select = live.guarded(_choose_on_map, work, card.key)
            st.pydeck_chart(card.chart, height=HEIGHT, key=card.key, on_select=on_select, alt=description)


def overview(
    work: ToolSession[Any, Any], cards: Sequence[Card], label: str, names: Mapping[str, str], hint: str = ""
) -> None:
    """Show cards two by two, under a list of the stocks, lakes or parts that can be followed through them.

    `names` are those on screen, by their keys. `label` heads the list, such as “Follow a stock”. A `hint`
    says how to read the charts.
    """
    menu = kit.select(label, ["choose"], {"": _("Nothing"), **names}, chosen(work, names) or "")
    html = f'<label class="follow"><span>{escape(label)}</span>{menu}</label>'
    html = f'<div class="above-cards">{html}{kit.note(hint)}</div>'
    live.show("follow", html, {"choose": partial(choose, work)})
    with st.container(key="overview"):
        for card in cards:
            show(work, card)
