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
    """What a file or a sheet became: its role, how many rows were read, and which of its headings."""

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


class _Cause(NamedTuple):
    """The first message about a cause, and all rows that have it."""

    message: Message
    rows: dict[int, None]  # a set that keeps its order


class Findings:
    """Messages, one for each distinct cause, however many rows have it."""

    def __init__(self) -> None:
        self._causes: dict[object, _Cause] = {}

    def append(self, message: Message) -> dict[int, None]:
        """Add a message, or only its rows if its cause is known. Return the cause's rows, which may be added to."""
        place = message.place or Place("")
        differing_by_row = ("value", "row") if place.row else ()
        facts = [fact for key, fact in message.facts.items() if key not in differing_by_row]
        cause = (message.template, place.file, place.column, *facts)
        rows = self._causes.setdefault(cause, _Cause(message, {})).rows
        if place.row:
            rows.update(dict.fromkeys((place.row, *place.other_rows)))
        return rows

    def extend(self, messages: Iterable[Message]) -> None:
        """Add each of these messages."""
        for message in messages:
            self.append(message)

    def __iter__(self) -> Iterator[Message]:
        """Yield a message for each cause, whose place names all of its rows."""
        for message, rows in self._causes.values():
            if message.place:
                later_rows = tuple(rows)[1:]
                yield replace(message, place=replace(message.place, other_rows=later_rows))
            else:
                yield message


class ReadingLog:
    """What the readers of a file used, assumed and left out.

    Whatever is opened and then neither used nor excused counts as left out, so that no reader can forget it.
    """

    def __init__(self) -> None:
        self.used: dict[tuple[str, str], Use] = {}  # by the name of the table and the key of its role
        self.assumed = Findings()
        self.wanted: set[str] = set()  # the columns that readers looked for
        self.heeded: set[tuple[str, str]] = set()  # of the columns that the user pointed out
        self.pointed: dict[tuple[str, str], set[str]] = {}  # the tables that answer to each name which the user gave
        self._left_out = Findings()
        self._settled: dict[str, bool] = {}  # for each file or sheet that was opened: whether it is accounted for

    def open(self, name: str) -> None:
        """Record that a file or a sheet was opened, and must be accounted for."""
        self._settled.setdefault(name, False)

    def settle(self, name: str) -> None:
        """Record that a file or a sheet is accounted for, as a workbook is by its sheets."""
        self._settled[name] = True

    def use(self, use: Use) -> None:
        """Record what a file or a sheet became."""
        self.used[use.name, use.role.key] = use
        self.settle(use.name)

    def leave_out(self, reason: Message, whole: str = "") -> None:
        """Record why something was not used. `whole` names the file or sheet, if all of it is meant."""
        self._left_out.append(reason)
        if whole:
            self.settle(whole)

    def heeds(self, role: str, name: str) -> bool:
        """Tell whether a table that the user pointed out was found, and read unless they said not to."""
        grids = self.pointed.get((role, name), set())
        if not grids:
            return False
        return role == "none" or any(used_name in grids for used_name, _role in self.used)

    @property
    def left_out(self) -> list[Message]:
        """A message for all that was not used: first the tables that nobody read, then the parts with a reason."""
        unused = [name for name, settled in self._settled.items() if not settled]
        reasons = [say("Not used: it is no table that is needed here.", Place(name)) for name in unused]
        return [*reasons, *self._left_out]
