"""The record of a reading: what each file, sheet, column and row became, and what was left out and why."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from baraza.engine.errors import InputError, Message, Place, say


class Role(NamedTuple):
    """What a table can be to a reader: `key` on the command line, and `label` on the page."""

    key: str
    label: Message


@dataclass(frozen=True)
class Use:
    """What a file or a sheet became."""

    name: str
    role: Role
    rows: int | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # our column → its heading
    others: Sequence[str] = ()  # headings that name a part of the model, such as a predator or a year
    headings: Sequence[str] = ()


class WhichTableError(InputError):
    """Two readings remain. Each of `choices` is an answer for `Source.tables`, with its words."""

    def __init__(self, question: Message, choices: Mapping[tuple[str, str], Message | str]) -> None:
        super().__init__(question)
        self.choices = choices


class Findings:
    """Messages, one for each distinct cause, however many rows have it."""

    def __init__(self) -> None:
        self._causes: dict[object, tuple[Message, dict[int, None]]] = {}

    def append(self, message: Message) -> dict[int, None]:
        """Returns the rows of its cause, to which more may be added."""
        place = message.place or Place("")
        facts = [fact for key, fact in message.facts.items() if not (place.row and key in ("value", "row"))]
        rows = self._causes.setdefault((message.template, place.file, place.column, *facts), (message, {}))[1]
        if place.row:
            rows.update(dict.fromkeys((place.row, *place.other_rows)))
        return rows

    def extend(self, messages: Iterable[Message]) -> None:
        for message in messages:
            self.append(message)

    def __iter__(self) -> Iterator[Message]:
        for message, rows in self._causes.values():
            others = tuple(rows)[1:]
            yield replace(message, place=replace(message.place, other_rows=others)) if message.place else message


class ReadingLog:
    """Whatever is opened and then neither used nor excused counts as left out, so that no reader can forget it."""

    def __init__(self) -> None:
        self.used: dict[tuple[str, str], Use] = {}
        self.assumed = Findings()
        self.wanted: set[str] = set()  # the columns that readers looked for
        self.heeded: set[tuple[str, str]] = set()  # of the columns that the user pointed out
        self.pointed: dict[tuple[str, str], set[str]] = {}  # the tables that answer to each name which the user gave
        self._left_out = Findings()
        self._settled: dict[str, bool] = {}

    def open(self, name: str) -> None:
        self._settled.setdefault(name, False)

    def settle(self, name: str) -> None:
        """For a file whose sheets or members are accounted for one by one."""
        self._settled[name] = True

    def use(self, use: Use) -> None:
        self.used[use.name, use.role.key] = use
        self.settle(use.name)

    def leave_out(self, reason: Message, whole: str = "") -> None:
        self._left_out.append(reason)
        if whole:
            self.settle(whole)

    def heeds(self, role: str, name: str) -> bool:
        """Whether a table that the user pointed out was found, and read unless they said not to."""
        grids = self.pointed.get((role, name), set())
        return bool(grids) and (role == "none" or any(used in grids for used, _role in self.used))

    @property
    def left_out(self) -> list[Message]:
        unused = [name for name, settled in self._settled.items() if not settled]
        return [*(say("Not used: it is no table that is needed here.", Place(x)) for x in unused), *self._left_out]
