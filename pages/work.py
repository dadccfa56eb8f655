"""One person's model and scenario in one tool. It outlives the widgets, and is mirrored in the page's link."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic

import streamlit as st

from baraza.engine import share_links
from baraza.engine.errors import InputError, say
from baraza.pages import cache, session, widgets
from baraza.tools.declaration import M, S, Tool
from baraza.workshop.seat import Seat, View


@dataclass
class Work(Generic[M, S]):
    tool: Tool[M, S]
    model: M
    scenario: S
    title: str = ""  # of the proposal that it may become
    comment: str = ""

    def set(self, scenario: S) -> None:
        self.scenario = scenario

    def change(self, **fields: Any) -> None:
        self.set(self.scenario.replace(**fields))

    def setter(self, field: str) -> Callable[[Any], None]:
        return lambda value: self.change(**{field: value})

    def load(self, model: M, scenario: S | None = None) -> None:
        self.model = cache.remember(model)
        self.set(scenario or self.tool.opening(model))

    def edit(self, model: M) -> None:
        """Change the model, and keep the scenario where it still fits."""
        self.load(model, self.tool.carry(self.scenario, model))

    def follow(self, model_id: str | None, encoded: str | None) -> None:
        if model_id and model_id in self.tool.examples:
            model = self.tool.examples[model_id]()
        elif model_id in (None, self.model.digest):
            model = self.model
        elif isinstance(recent := cache.recent_model(model_id or ""), type(self.model)):
            model = recent
        else:
            raise InputError(say("This link was made on somebody's own model. Open that model first, then the link."))
        if encoded or model != self.model:
            self.load(model, share_links.decode(type(self.scenario), encoded) if encoded else None)

    def show_link(self) -> None:
        encoded = share_links.encode(self.scenario)
        link = {"model": self.tool.model_id(self.model)} | (
            {"s": encoded} if len(encoded) <= share_links.LONGEST_LINK else {}
        )
        if st.query_params.to_dict() != link:
            st.query_params.from_dict(link)


def _in_room(tool: Tool[M, S], seat: Seat, view: View) -> Work[M, S]:
    """Their draft, or else the room's model."""
    if draft := seat.draft(tool.name):
        edition = view.workshop.edition(draft.edition)
        return Work(
            tool, edition.model, type(edition.baseline).from_json(draft.scenario_json), draft.title, draft.comment
        )
    edition = view.workshop.current(tool.name)
    return Work(tool, edition.model, edition.baseline)


def work_of(tool: Tool[M, S], follow_link: bool = False) -> Work[M, S]:
    key = f"work-{tool.name}"
    if key not in st.session_state:
        model, seat = next(iter(tool.examples.values()))(), session.seat()
        view = session.view()
        opened = (
            _in_room(tool, seat, view)
            if seat and view and view.workshop.offers(tool.name)
            else Work(tool, model, tool.opening(model))
        )
        # A link is followed once. Later the browser's address lags behind quick changes, and would undo them.
        if follow_link and st.query_params.keys() & {"model", "s"}:
            with widgets.explaining():
                opened.follow(st.query_params.get("model"), st.query_params.get("s"))
        st.session_state[key] = opened
    return st.session_state[key]


def open_work(tool: Tool[M, S]) -> Work[M, S]:
    with st.container():
        work = work_of(tool, follow_link=True)
        widgets.show_refusal()
    work.show_link()
    return work
