"""The workbook's sheets of life stages, stored scenarios, shapes and time series.

A part's own fields are the columns of one sheet. Each list in it has another sheet, whose rows name their owner.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from baraza.engine.errors import Message, say
from baraza.engine.files.columns import Column, has_columns
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.table import Table
from baraza.engine.files.table_finding import find_table
from baraza.engine.gear.foodweb.ecosim_inputs import (
    DataSet,
    Effect,
    Effort,
    Link,
    Series,
    Shape,
    Species,
    Stage,
    StoredScenario,
    Terms,
    Weight,
)
from baraza.engine.gear.foodweb.formats import roles
from baraza.engine.gear.model import FoodWeb
from baraza.engine.names import Names
from baraza.engine.values import LARGEST, Value

LABEL = say("Life stages, scenarios and time series")
GROUP_HEADINGS = {"group", "predator", "prey", "leading_biomass", "leading_qb"}  # whose cells name a group
Owner = tuple[str, ...]  # the names of the parts that a row belongs to, the outermost first


@dataclass(frozen=True)
class Sheet:
    """One list of the model, or of one of its parts, as a sheet."""

    name: str
    field: str  # in its owner
    kind: type[Value] | type[float] | type[Message]  # of what a row holds
    marks: str  # the columns that it is known by
    key: str = ""  # the heading of its parts' names
    lists: tuple["Sheet", ...] = ()  # the sheets of the lists in its parts

    @property
    def columns(self) -> dict[str, str]:
        """The field under each heading. A number or a note has none."""
        if not issubclass(self.kind, Value):
            heading = "value" if self.kind is float else self.field
            return {heading: ""}
        list_fields = [inner.field for inner in self.lists]
        own_fields = [field for field in self.kind.model_fields if field not in list_fields]
        return {self.key if field == "name" else field: field for field in own_fields}


SHEETS = (
    Sheet(
        "species",
        field="species",
        kind=Species,
        marks="species growth",
        key="species",
        lists=(Sheet("stages", "stages", Stage, marks="species first_month"),),
    ),
    Sheet(
        "shapes",
        field="shapes",
        kind=Shape,
        marks="shape seasonal",
        key="shape",
        lists=(Sheet("shape values", "values", float, marks="shape point value"),),
    ),
    Sheet(
        "scenarios",
        field="scenarios",
        kind=StoredScenario,
        marks="scenario free_nutrients",
        key="scenario",
        lists=(
            Sheet("terms", "terms", Terms, marks="scenario feeding_adjustment"),
            Sheet("vulnerabilities", "links", Link, marks="scenario vulnerability"),
            Sheet("effects", "effects", Effect, marks="scenario shape kind"),
            Sheet("weights", "weights", Weight, marks="scenario shape weight"),
            Sheet("efforts", "efforts", Effort, marks="scenario shape gear"),
            Sheet("fit notes", "of_the_fit", Message, marks="scenario of_the_fit"),
            Sheet("scenario notes", "not_run", Message, marks="scenario not_run"),
        ),
    ),
    Sheet(
        "data sets",
        field="data_sets",
        kind=DataSet,
        marks="data_set first_year",
        key="data_set",
        lists=(
            Sheet(
                "series",
                field="series",
                kind=Series,
                marks="data_set series target",
                key="series",
                lists=(Sheet("series values", "values", float, marks="data_set series point value"),),
            ),
            Sheet("data notes", "not_run", Message, marks="data_set not_run"),
        ),
    ),
)


def _with_inner_sheets(sheets: Sequence[Sheet]) -> Iterator[Sheet]:
    for sheet in sheets:
        yield sheet
        yield from _with_inner_sheets(sheet.lists)


def _rows(sheet: Sheet, parts: Sequence[Any], owner: dict[str, str]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield the rows of these parts and of their lists, each after its sheet's name. `owner` holds the first cells."""
    for point, part in enumerate(parts, 1):
        if sheet.kind is Message:
            yield sheet.name, owner | {sheet.field: str(part)}
        elif sheet.kind is float:
            yield sheet.name, owner | {"point": point, "value": part}
        else:
            yield sheet.name, owner | {heading: getattr(part, field) for heading, field in sheet.columns.items()}
            for inner in sheet.lists:
                yield from _rows(inner, getattr(part, inner.field), owner | {sheet.key: part.name})


def stored_sheets(web: FoodWeb) -> dict[str, pd.DataFrame]:
    """Return those of the sheets that have rows, by name."""
    rows_by_sheet: dict[str, list[dict[str, Any]]] = {}
    for sheet in SHEETS:
        for name, row in _rows(sheet, getattr(web, sheet.field), owner={}):
            rows_by_sheet.setdefault(name, []).append(row)
    return {name: pd.DataFrame(rows) for name, rows in rows_by_sheet.items()}


def stored_sheet_of(grid: Grid) -> str | None:
    """Return the name of the sheet whose columns this table has, if any."""
    for sheet in _with_inner_sheets(SHEETS):
        if has_columns([grid], [Column(heading) for heading in sheet.marks.split()]):
            return sheet.name
    return None


def with_stored_sheets(web: FoodWeb, grids: Sequence[Grid]) -> FoodWeb:
    """Return the food web with the life stages, shapes, scenarios and data sets of these sheets."""
    reader = _Reader(web, grids)
    fields = {sheet.field: reader.read(sheet).of(()) for sheet in SHEETS}
    if reader.tables:
        reader.tables[0].finish(*reader.tables[1:])
    return web.replace(**fields)


class _Parts(NamedTuple):
    """What was read from one sheet, and its table if the workbook has one."""

    by_owner: dict[Owner, list[Any]]
    table: Table | None

    def of(self, owner: Owner) -> list[Any]:
        return self.by_owner.get(owner, [])


class _Reader:
    """Reads a sheet after the sheets of its lists, and keeps the `tables` that are still to be finished."""

    def __init__(self, web: FoodWeb, grids: Sequence[Grid]) -> None:
        self.names = dict.fromkeys(GROUP_HEADINGS, Names(web.group_names))  # that may stand under each heading
        self.names["gear"] = Names(web.gear_names)
        self.names["target"] = Names([*web.group_names, *web.gear_names])
        self.grids = [(stored_sheet_of(grid), grid) for grid in grids]
        self.tables: list[Table] = []
        self._out_of_step = False  # one gap puts all later points out, and is told once

    def read(self, sheet: Sheet, owner_headings: Sequence[str] = ()) -> _Parts:
        """Read a sheet's parts, by the names of their owners, which stand under these headings."""
        inner_parts = {inner.field: self.read(inner, (*owner_headings, sheet.key)) for inner in sheet.lists}
        table = self._open(sheet, owner_headings)
        by_owner: dict[Owner, list[Any]] = {}
        named: set[Owner] = set()
        if table is not None:
            for row in table.rows:
                owner = tuple(table.text(row, heading, required=True) for heading in owner_headings)
                full_name = (*owner, table.text(row, sheet.key))
                named.add(full_name)
                lists = {field: parts.of(full_name) for field, parts in inner_parts.items()}
                siblings = by_owner.setdefault(owner, [])
                siblings.append(self._part(sheet, table, row, lists, position=len(siblings) + 1))
        for parts in inner_parts.values():
            if parts.table is not None:
                for stray in parts.by_owner.keys() - named:
                    parts.table.fault(say("“{name}” is not in the sheet “{sheet}”.", name=stray[-1], sheet=sheet.name))
        return _Parts(by_owner, table)

    def _open(self, sheet: Sheet, owner_headings: Sequence[str]) -> Table | None:
        """Return a sheet of the workbook as a table, or None if it is missing or has no rows."""
        role = Role(sheet.name.replace(" ", "-"), LABEL)
        grid = roles.pick([grid for name, grid in self.grids if name == sheet.name], role)
        if not grid or len(grid.rows) < 2:
            return None
        marks = sheet.marks.split()
        headings = dict.fromkeys([*owner_headings, *marks, *sheet.columns])
        table = find_table([grid], [Column(heading, required=heading in marks) for heading in headings], role)
        self.tables.append(table)
        return table

    def _part(self, sheet: Sheet, table: Table, row: Row, lists: dict[str, list[Any]], position: int) -> object:
        """Read a row as a note, a number, or a part with these `lists` in it. A faulty one gives None."""
        if sheet.kind is Message:
            return Message(table.text(row, sheet.field))
        if not issubclass(sheet.kind, Value):
            return self._point(table, row, position)
        fields = {}
        for heading, field in sheet.columns.items():
            value = self._cell(table, row, heading, sheet.kind.model_fields[field].annotation)
            if value is not None:
                fields[field] = value
        with table.building(row):
            return sheet.kind(**fields, **lists)
        return None

    def _point(self, table: Table, row: Row, position: int) -> float | None:
        if table.number(row, "point", required=True) not in (None, position) and not self._out_of_step:
            table.fault(say("The points must count up from 1, without a gap."), row, "point")
            self._out_of_step = True
        return table.number(row, "value")

    def _cell(self, table: Table, row: Row, heading: str, annotation: object) -> object:
        """Read a cell as the type that its field is annotated with. An empty one gives None."""
        if not table.text(row, heading):
            return None
        if heading in self.names:
            return table.known(row, heading, self.names[heading])
        if annotation is bool:
            return table.flag(row, heading)
        if "str" in str(annotation) or heading == "kind":
            return table.text(row, heading)
        number = table.number(row, heading, low=-LARGEST)
        if heading == "type" and number is not None and number.is_integer():
            return int(number)
        return number
