"""Named errors, and the messages that they carry."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from difflib import SequenceMatcher, get_close_matches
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
MOST_ROWS_SHOWN = 6
MOST_COMPARISONS = 4000  # of names, in search of hints
LIKE_MARKS = str.maketrans("≤≥", "<>")


@dataclass(frozen=True)
class Place:
    """Where in a file something stands. Rows count from 1, as in a spreadsheet."""

    file: str
    row: int | None = None
    column: str | None = None
    other_rows: tuple[int, ...] = ()  # where the same holds

    def __str__(self) -> str:
        rows = [self.row, *self.other_rows]
        rest = f" and {len(rows) - MOST_ROWS_SHOWN} more" if len(rows) > MOST_ROWS_SHOWN else ""
        where = f"row{'s' if self.other_rows else ''} {', '.join(map(str, rows[:MOST_ROWS_SHOWN]))}{rest}"
        parts = [self.file, self.row and where, self.column and f"column {self.column}"]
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


def _closest(name: str, known: list[str]) -> list[str]:
    """The likest name, and any that is just as like."""
    plain = {each.translate(LIKE_MARKS): each for each in known}
    close = get_close_matches(wanted := name.translate(LIKE_MARKS), plain, n=3, cutoff=0.8)
    likeness = [SequenceMatcher(None, each, wanted).ratio() for each in close]
    return [plain[each] for each, ratio in zip(close, likeness, strict=True) if ratio == likeness[0]]


def unknown_name(name: str, known: Collection[str], place: Place | None = None, earlier: int = 0) -> Message:
    """A hint compares the name with every known one, so after many `earlier` unknown names there is none."""
    if earlier * len(known) > MOST_COMPARISONS:
        return say("The model has no “{name}”.", place, name=name)
    if close := _closest(name, list(known)):
        return say("The model has no “{name}”. Did you mean “{close}”?", place, name=name, close="” / “".join(close))
    return say("The model has no “{name}”. It has: {known}.", place, name=name, known=listed(known))


def require_known(names: Iterable[str], known: Iterable[str]) -> None:
    choices = dict.fromkeys(known)
    if unknown := dict.fromkeys(name for name in names if name not in choices):
        raise UnknownNameError(*(unknown_name(name, choices, None, count) for count, name in enumerate(unknown)))


def require_distinct(names: Iterable[str]) -> None:
    seen: set[str] = set()
    for name in names:
        if name in seen:
            raise InputError(say("“{name}” appears twice. Each needs a name of its own.", name=name))
        seen.add(name)
