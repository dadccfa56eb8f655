"""A diet table: prey down the side, predators across."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from baraza.engine.errors import InputError, say
from baraza.engine.files.cells import is_missing, rough_number
from baraza.engine.files.columns import Column
from baraza.engine.files.matrices import heading, known_headings, matrix_table, value_columns
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.table import Table
from baraza.engine.files.units import is_unit, split_unit
from baraza.engine.gear.foodweb.formats import roles
from baraza.engine.gear.model import DIET_LIMIT, diet_faults
from baraza.engine.names import Names

IMPORT_ROW = Column("import", "imports, imported, importação, importado, importación, kutoka nje")


def require_width(table: Table, found: int, needed: int) -> None:
    if found != needed:
        raise InputError(
            say(
                "There are {found} columns, where these groups and gears need {needed}.",
                table.place(table.header),
                found=found,
                needed=needed,
            )
        )


def drop_valueless(table: Table, first: int, columns: Sequence[int], names: Names) -> None:
    """Such as the rows that head life stages, or are left over from a group that was removed."""

    def is_stray(row: Row) -> bool:
        cells = (row.at(index) for index in columns)
        return not names.find(row.at(first)) and all(is_missing(cell) or cell in (0, "0") for cell in cells)

    table.leave_out(is_stray, say("Not used: it names no group of the model, and holds no values."))


def _whole(sums: Iterable[float], whole: float = 1) -> float:
    """The share of these sums, zeros apart, that come to about the whole."""
    given = [total for total in sums if total]
    return sum(abs(total / whole - 1) <= DIET_LIMIT for total in given) / max(len(given), 1)


@dataclass(frozen=True)
class DietLayout:
    """A table that may have the groups down its side, at a first look."""

    grid: Grid
    corner: str
    headings: list[str]
    rows: list[str]
    values: list[list[float]]
    named: float  # the share of its rows that name a group

    @property
    def like_diets(self) -> float:
        sums = [sum(column) for column in zip(*self.values, strict=True)]
        return max(_whole(sums), _whole(sums, 100))


def shape_of(grid: Grid, groups: Names) -> DietLayout:
    table, first = matrix_table(grid.on_trial(), roles.NOTHING, groups)
    table.leave_out_totals(first, groups)
    columns, rows = value_columns(table, first, groups), [table.text(row, first) for row in table.rows]
    values = [[rough_number(row.at(index), grid.decimal) for index in columns] for row in table.rows[:400]]
    named = sum(bool(groups.find(name)) for name in rows) / max(sum(map(bool, rows)), 1)
    return DietLayout(grid, heading(table, first), [heading(table, index) for index in columns], rows, values, named)


def find_diet(shapes: Sequence[DietLayout], groups: Names, model: Grid) -> Grid:
    """Of the tables with groups down the side, the one whose columns sum to 1. EwE has many others of that shape."""

    def score(shape: DietLayout) -> int:
        if (pointed := shape.grid.pointed_as()) or any(
            is_unit(split_unit(x)[1]) for x in shape.headings if not groups.find(x)
        ):
            return 100 * (pointed == roles.DIET.key)
        across = sum(bool(groups.find(x)) or x.isdigit() for x in shape.headings) > len(shape.headings) / 2
        hinted = bool(roles.hints(shape.grid, model).intersection(roles.HINTS[roles.DIET].split()))
        sums = shape.like_diets > 0.5
        return (4 * sums + 2 * across + hinted) * (shape.named > 0.3 or (sums and (across or hinted)))

    scores = [score(shape) for shape in shapes]
    best = [shape.grid for shape, each in zip(shapes, scores, strict=True) if each and each == max(scores)]
    if not (diet := roles.pick(best, roles.DIET, model)):
        raise InputError(
            say(
                "This table of groups needs their diets beside it: a table with prey down the side and predators "
                "across, in a file or a sheet of its own.",
                model.source.place,
            )
        )
    return diet


class Diets:
    """`living` is the order of the columns where their headings do not tell, and `numbers` are EwE's for the groups."""

    def __init__(
        self, grid: Grid, prey: Names, living: Sequence[str], numbers: Mapping[str, str] | None = None
    ) -> None:
        self.table, first = matrix_table(grid, roles.DIET, prey)
        table, columns = self.table, value_columns(self.table, first, prey)
        self._columns = {name: index for index, name in self._predators(columns, prey, living, numbers or {}).items()}
        labelled = [row for row in table.rows if IMPORT_ROW.rank(row.at(first)) is not None]
        imports = (
            labelled[-1] if len(labelled) > any(IMPORT_ROW.rank(name) is not None for name in prey.known) else None
        )
        every_row, table.rows = table.rows, [row for row in table.rows if row is not imports]
        drop_valueless(table, first, columns, prey)
        rows: dict[str | None, Row] = dict(table.known_rows(first, prey).items())
        rows |= {None: imports} if imports else {}
        self.shares = {
            predator: {eaten: share for eaten, row in rows.items() if (share := table.number(row, index))}
            for predator, index in self._columns.items()
        }
        table.rows = [row for row in every_row if row is imports] + table.rows
        if _whole((sum(diet.values()) for diet in self.shares.values()), 100) > 0.5:
            table.notice(say("The diets sum to 100, and were taken as percentages."))
            self.shares = {name: {x: share / 100 for x, share in diet.items()} for name, diet in self.shares.items()}

    def _predators(
        self, columns: list[int], prey: Names, living: Sequence[str], numbers: Mapping[str, str]
    ) -> dict[int, str]:
        table = self.table
        found = {index: prey.find(heading(table, index)) for index in columns}
        if numbers and not all(found.values()) and all(heading(table, index).isdigit() for index in columns):
            filled = [k for k in columns if heading(table, k) in numbers or any(row.at(k) for row in table.rows)]
            table.header = Row(
                table.header.number,
                [numbers.get(heading(table, k), x) if k in columns else x for k, x in enumerate(table.header.cells)],
            )
            return known_headings(table, filled, prey)
        named = sum(map(bool, found.values()))
        if named == len(columns) or (len(columns) != len(living) and 2 * named > len(columns)):
            return known_headings(table, columns, prey)
        require_width(table, len(columns) + 1, len(living) + 1)
        table.notice(say("The headings are not all names of groups, so the columns were taken in the groups' order."))
        for index, expected in zip(columns, living, strict=True):
            if found[index] not in (None, expected):
                table.fault(say("By its position this column is “{name}”.", name=expected), table.header, index)
        return dict(zip(columns, living, strict=True))

    def fields(self, eats: Mapping[str, bool]) -> dict[str, dict[str, Any]]:
        """Each living group's `diet` and `imported_diet`. `eats` says of each whether it needs one."""
        table, totals = self.table, {name: sum(diet.values()) for name, diet in self.shares.items()}
        by_prey = (sum(diet.get(name, 0) for diet in self.shares.values()) for name in eats)
        if _whole(totals.values()) < 0.5 and _whole(by_prey) == 1 and len(totals) > 2:
            table.fault(say("The rows sum to 1, and the columns do not. Put prey down the side, and predators across."))
        for name in (name for name, total in totals.items() if total and name not in eats):
            table.fault(
                say("“{name}” is detritus, and cannot have a diet.", name=name), table.header, self._columns[name]
            )
        found = {}
        for name, needs in eats.items():
            diet = dict(self.shares.get(name, {}))
            found[name] = {"imported_diet": diet.pop(None, 0.0), "diet": diet}
            for fault in diet_faults(name, totals.get(name, 0)) if needs else ():
                table.fault(fault, table.header, self._columns.get(name))
        return found
