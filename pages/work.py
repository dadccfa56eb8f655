"""One person's model and scenario in one tool. It outlives the widgets, and is mirrored in the page's link."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import streamlit as st

from baraza.engine import links
from baraza.engine.errors import InputError, say
from baraza.engine.values import Model, Value
from baraza.pages import cache, widgets

M = TypeVar("M", bound=Model)
S = TypeVar("S", bound=Value)


@dataclass(frozen=True)
class Tool(Generic[M, S]):
    name: str
    examples: Mapping[str, Callable[[], M]]
    opening: Callable[[M], S]  # the scenario that a model opens on
    carry: Callable[[S, M], S]  # a scenario without the names that an edited model no longer has

    def model_id(self, model: M) -> str:
        return next((name for name, example in self.examples.items() if example() == model), model.digest)


@dataclass
class Work(Generic[M, S]):
    tool: Tool[M, S]
    model: M
    scenario: S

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
        self.load(model, links.decode(type(self.scenario), encoded) if encoded else None)

    def show_link(self) -> None:
        encoded = links.encode(self.scenario)
        link = {"model": self.tool.model_id(self.model)} | (
            {"s": encoded} if len(encoded) <= links.LONGEST_LINK else {}
        )
        if st.query_params.to_dict() != link:
            st.query_params.from_dict(link)


def open_work(tool: Tool[M, S]) -> Work[M, S]:
    key = f"work-{tool.name}"
    with st.container():
        # A link is followed once. Later the browser's address lags behind quick changes, and would undo them.
        if key not in st.session_state:
            model = next(iter(tool.examples.values()))()
            opened = Work(tool, model, tool.opening(model))
            with widgets.explaining():
                opened.follow(st.query_params.get("model"), st.query_params.get("s"))
            st.session_state[key] = opened
        widgets.show_refusal()
    work: Work[M, S] = st.session_state[key]
    work.show_link()
    return work
