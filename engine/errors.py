"""Named errors, and the messages that they carry."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any

__all__ = [
    "BalanceError",
    "BarazaError",
    "InputError",
    "LimitError",
    "Message",
    "NoAnswerError",
    "Place",
    "UnknownNameError",
]

Fact = str | int | float
LONGEST_FACT = 600
MOST_MESSAGES_SHOWN = 40


@dataclass(frozen=True)
class Place:
    """Where in a file something stands. Rows count from 1, as in a spreadsheet."""

    file: str
    row: int | None = None
    column: str | None = None

    def __str__(self) -> str:
        parts = [self.file, self.row and f"row {self.row}", self.column and f"column {self.column}"]
        return ", ".join(str(part) for part in parts if part)


@dataclass(frozen=True)
class Message:
    """An English template and its facts, kept apart so that a page can translate the template."""

    template: str
    facts: Mapping[str, Fact] = field(default_factory=dict, hash=False)
    place: Place | None = None

    def fill(self, template: str, number: Callable[[float], str]) -> str:
        """Put the facts into `template`. Not `str.format`, since stored models carry templates too."""

        def fact(match: re.Match[str]) -> str:
            value = self.facts.get(match[1], match[0])
            text = number(value) if isinstance(value, float) else str(value)
            return text if len(text) <= LONGEST_FACT else text[:LONGEST_FACT] + "…"

        return re.sub(r"\{(\w+)\}", fact, template)

    def __str__(self) -> str:
        text = self.fill(self.template, lambda value: f"{value:.6g}")
        return f"{self.place}: {text}" if self.place else text


def say(template: str, place: Place | None = None, /, **facts: Any) -> Message:
    """Make a message. The translation catalogue is extracted from calls to this function."""
    plain = {name: value.item() if hasattr(value, "item") else value for name, value in facts.items()}
    return Message(template, plain, place)


def listed(names: Iterable[object]) -> str:
    """Semicolons, because real gear and group names hold commas."""
    return "; ".join(str(name) for name in names)


class BarazaError(Exception):
    """Something that the user can mend. `messages` holds every fault that was found."""

    def __init__(self, *messages: Message) -> None:
        super().__init__(*messages)
        self.messages = messages

    def __str__(self) -> str:
        lines = [str(message) for message in self.messages[:MOST_MESSAGES_SHOWN]]
        if len(self.messages) > MOST_MESSAGES_SHOWN:
            lines.append(f"… and {len(self.messages) - MOST_MESSAGES_SHOWN} more.")
        return "\n".join(lines)


class InputError(BarazaError):
    """A file or value cannot be read, or makes no sense."""


class UnknownNameError(InputError):
    """A lake, gear, group or variable that the model does not have."""


class LimitError(InputError):
    """Larger than Baraza accepts."""


class BalanceError(BarazaError):
    """A food web cannot be solved, or loses more than it produces."""


class NoAnswerError(BarazaError):
    """The model is valid, but cannot answer this question."""


def unknown_name(name: str, known: Iterable[str], place: Place | None = None) -> Message:
    names = list(known)
    if close := get_close_matches(name, names, n=1, cutoff=0.8):
        return say("The model has no “{name}”. Did you mean “{close}”?", place, name=name, close=close[0])
    return say("The model has no “{name}”. It has: {known}.", place, name=name, known=listed(names))


def require_known(names: Iterable[str], known: Iterable[str]) -> None:
    choices = list(known)
    if faults := [unknown_name(name, choices) for name in names if name not in choices]:
        raise UnknownNameError(*faults)


def require_distinct(names: Iterable[str]) -> None:
    seen: set[str] = set()
    for name in names:
        if name in seen:
            raise InputError(say("“{name}” appears twice. Each needs a name of its own.", name=name))
        seen.add(name)
