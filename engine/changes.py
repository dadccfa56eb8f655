"""How a model would change, so that people can see it before they agree to a file."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from baraza.engine.errors import Message

Facts = Mapping[str, Mapping[str, object]]  # for each part of a model, its values by their columns


class Change(NamedTuple):
    """One value of one part. None stands for an empty cell."""

    part: str
    column: str
    before: object
    after: object


@dataclass
class Changes:
    """All that differs between two versions of a model: the parts added and removed, and the changed values."""

    added: list[str] = field(default_factory=list)
    removed: list[str] = field(default_factory=list)
    values: list[Change] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)  # what is not one value, such as all the distances

    def __bool__(self) -> bool:
        return bool(self.added or self.removed or self.values or self.notes)

    def compare(self, before: Facts, after: Facts) -> None:
        """Record the parts that were added or removed, and the changed values of those that stay."""
        self.added += [part for part in after if part not in before]
        self.removed += [part for part in before if part not in after]
        for part in before:
            if part in after:
                self.compare_values(part, before[part], after[part])

    def compare_values(self, part: str, before: Mapping[str, object], after: Mapping[str, object]) -> None:
        """Record each column in which one part's value has changed."""
        for column in dict.fromkeys([*before, *after]):
            old = before.get(column)
            new = after.get(column)
            if not _is_same(old, new):
                self.values.append(Change(part, column, old, new))


def _is_same(old: object, new: object) -> bool:
    """Return whether two values are equal, apart from rounding.

    Spreadsheets keep 15 digits, so a number may come back from one with another last digit.
    """
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=1e-12)
    return old == new


def facts_of(value: object, columns: Iterable[str]) -> dict[str, object]:
    """Return the attributes of `value` that `columns` names, as a dictionary."""
    return {column: getattr(value, column) for column in columns}
