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
    """A position in a file, which a message is about.

    Attributes
    ----------
    file
        The file's name, with its sheet if it has several.
    row
        The row, counted from 1 as in a spreadsheet.
    column
        The column's heading.
    other_rows
        More rows of which the same holds.
    """

    file: str
    row: int | None = None
    column: str | None = None
    other_rows: tuple[int, ...] = ()

    def __str__(self) -> str:
        rows = [self.row, *self.other_rows]
        shown_rows = ", ".join(map(str, rows[:MOST_ROWS_SHOWN]))
        if len(rows) > MOST_ROWS_SHOWN:
            shown_rows += f" and {len(rows) - MOST_ROWS_SHOWN} more"
        parts = []
        if self.file:
            parts.append(self.file)
        if self.row:
            parts.append(f"rows {shown_rows}" if self.other_rows else f"row {shown_rows}")
        if self.column:
            parts.append(f"column {self.column}")
        return ", ".join(parts)


@dataclass(frozen=True)
class Message:
    """One fault, note or caveat. `str(message)` gives it in English.

    The sentence and its facts are kept apart, so that a page can translate the sentence.

    Attributes
    ----------
    template
        The English sentence, with a `{name}` in the place of each fact.
    facts
        The text or number for each name.
    place
        Where in a file it applies, if anywhere.
    """

    template: str
    facts: Mapping[str, Fact] = field(default_factory=dict, hash=False)
    place: Place | None = None

    def fill(self, template: str, number: Callable[[float], str]) -> str:
        """Put the facts into `template`, with each decimal number written by the function `number`.

        This avoids `str.format`, which would follow attributes, since a stored model brings its own templates.
        """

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
    """Join names with semicolons, because real gear and group names hold commas."""
    return "; ".join(str(name) for name in names)


class BarazaError(Exception):
    """A refusal, for a cause that the user can mend. Every other error here is a kind of it.

    Attributes
    ----------
    messages
        A `Message` for every fault that was found. `str(error)` gives the first 40, one on each line.
    """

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
    """An input is larger than Baraza accepts. docs/files.md lists the limits."""


class BalanceError(BarazaError):
    """A food web cannot be solved, or loses more than it produces."""


class NoAnswerError(BarazaError):
    """The model is valid, but cannot answer this question."""


def _closest(name: str, known: list[str]) -> list[str]:
    """Find the known name that is most like `name`, and any that is just as like."""
    plain = {each.translate(LIKE_MARKS): each for each in known}
    wanted = name.translate(LIKE_MARKS)
    close = get_close_matches(wanted, plain, n=3, cutoff=0.8)
    likeness = [SequenceMatcher(None, each, wanted).ratio() for each in close]
    return [plain[each] for each, ratio in zip(close, likeness, strict=True) if ratio == likeness[0]]


def unknown_name(name: str, known: Collection[str], place: Place | None = None, earlier: int = 0) -> Message:
    """Say that the model has no such name, with a hint of what may be meant.

    A hint compares the name with every known one, so after many `earlier` unknown names there is none.
    """
    if earlier * len(known) > MOST_COMPARISONS:
        return say("The model has no “{name}”.", place, name=name)
    close = _closest(name, list(known))
    if close:
        return say("The model has no “{name}”. Did you mean “{close}”?", place, name=name, close="” / “".join(close))
    return say("The model has no “{name}”. It has: {known}.", place, name=name, known=listed(known))


def require_known(names: Iterable[str], known: Iterable[str]) -> None:
    """Raise `UnknownNameError` for those of `names` that are not `known`."""
    choices = dict.fromkeys(known)
    unknown = dict.fromkeys(name for name in names if name not in choices)
    if unknown:
        raise UnknownNameError(*(unknown_name(name, choices, None, count) for count, name in enumerate(unknown)))


def require_distinct(names: Iterable[str]) -> None:
    """Raise `InputError` for the first name that appears twice."""
    seen: set[str] = set()
    for name in names:
        if name in seen:
            raise InputError(say("“{name}” appears twice. Each needs a name of its own.", name=name))
        seen.add(name)
