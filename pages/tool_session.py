"""One person's model and scenario in one tool. It outlives the widgets. An example's is mirrored in the address."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from threading import RLock
from typing import Any, Generic, TypeVar

import streamlit as st

from baraza.engine import share_links
from baraza.engine.errors import BarazaError, InputError, say
from baraza.engine.values import Value
from baraza.tools.declaration import M, S, Tool

Noted = TypeVar("Noted", bound=Value)
State = tuple[Any, Any, dict[str, str]]  # a model, a scenario and notes
UNFINISHED = "table-"  # begins the name of a note that holds a table which was refused


@lru_cache(16)
def _read(kind: Any, text: str) -> Any:
    return kind.from_json(text)


@dataclass
class ToolSession(Generic[M, S]):
    """What one person has open in one tool, and where it is saved."""

    # The work itself.
    tool: Tool[M, S]
    model: M
    scenario: S
    notes: dict[str, str] = field(default_factory=dict)  # what is kept beside them, such as counts, as JSON
    title: str = ""  # of the proposal that it may become
    comment: str = ""
    # Where and whether it is saved.
    place: int | None = None
    step: int = 0  # the place's step that it was last equal to
    saved: State | None = None
    trouble: BarazaError | None = None  # why it is not saved
    arrival: dict[str, str] = field(default_factory=dict)  # the link that brought somebody else's model
    lock: Any = field(default_factory=RLock)  # a new run can start before the last one has stopped

    @property
    def state(self) -> State:
        return self.model, self.scenario, self.notes

    def set(self, scenario: S) -> None:
        self.scenario = scenario

    def change(self, **fields: Any) -> None:
        """Change these fields of the scenario."""
        self.set(self.scenario.replace(**fields))

    def setter(self, field: str) -> Callable[[Any], None]:
        """A callback for a control, which sets this field of the scenario."""
        return lambda value: self.change(**{field: value})

    def noted(self, name: str, kind: type[Noted]) -> Noted | None:
        """The note of this name, read as a `kind`, or None if there is none."""
        return _read(kind, self.notes[name]) if name in self.notes else None

    def note(self, name: str, value: Value | None) -> None:
        """Keep a value beside the model under this name. None removes it."""
        others = {other: text for other, text in self.notes.items() if other != name}
        self.notes = others if value is None else others | {name: value.to_json()}

    def load(self, model: M, scenario: S | None = None) -> None:
        """Open another model, with its opening scenario unless one is given. Unfinished tables are dropped."""
        self.scenario = scenario or self.tool.opening(model)
        self.model = model
        self.notes = {name: text for name, text in self.notes.items() if not name.startswith(UNFINISHED)}
        self.arrival = {}

    def edit(self, model: M) -> None:
        """Change the model, and keep the scenario where it still fits."""
        self.scenario = self.tool.adapt_scenario(self.scenario, model)
        self.model = model

    def visit(self, model: M, scenario: S | None = None) -> None:
        """Open somebody else's plan, from a link or a room. If its model is another, it stays out of this place."""
        scenario = scenario or self.tool.opening(model)
        visited_model, _scenario = self.tool.settled(model, scenario)
        if visited_model != self.shown_model:
            self.place = None
            self.step = 0
            self.notes = {}
        self.model = model
        self.scenario = scenario
        self.arrival = {}

    @property
    def shown_model(self) -> M:
        """The model, with whatever the scenario has redrawn."""
        return self.tool.settled(self.model, self.scenario)[0]

    @property
    def is_own(self) -> bool:
        """Whether it holds more than choices on an example."""
        return bool(self.notes) or self.tool.model_id(self.shown_model) not in self.tool.examples

    @property
    def is_private(self) -> bool:
        """Whether its model, or the drawing in its scenario, is anything but an example."""
        return any(self.tool.model_id(model) not in self.tool.examples for model in (self.model, self.shown_model))

    def follow(self, model_id: str | None, encoded: str | None) -> None:
        """Follow a link to an example, or one of an older Baraza to the model that is open here."""
        if model_id and model_id in self.tool.examples:
            model = self.tool.examples[model_id]()
        elif model_id in (None, self.model.digest):
            model = self.model
        else:
            raise InputError(say("This link was made on somebody's own model. Open that model first, then the link."))
        if encoded or model != self.model:
            self.visit(model, share_links.decode(type(self.scenario), encoded) if encoded else None)
        if model_id and encoded and self.is_private:
            self.arrival = {"model": model_id, "s": encoded}

    def _address(self) -> dict[str, str]:
        """The query of a link to this work. Of private work it names only the place, which no stranger can open."""
        if self.is_private:
            return {"place": str(self.place)} if self.place else self.arrival
        address = {"model": self.tool.model_id(self.model)}
        encoded = share_links.encode(self.scenario)
        if len(encoded) <= share_links.LONGEST_LINK:
            address["s"] = encoded
        return address

    def show_link(self, **more: str) -> None:
        """Put the link to this work in the browser's address, with `more` added to its query."""
        address = self._address() | more
        if st.query_params.to_dict() != address:
            st.query_params.from_dict(address)
