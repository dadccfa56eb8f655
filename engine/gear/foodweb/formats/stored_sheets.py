"""The workbook's sheets of life stages, stored scenarios, shapes and time series.

A part's own fields are the columns of one sheet. Each list in it has another sheet, whose rows name their owner.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from baraza.engine.errors import Message, say
from baraza.engine.files.columns import Column, has_columns
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.table import Table, find_table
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
NAMES = {"group", "predator", "prey", "leading_biomass", "leading_qb"}  # of groups
Owner = tuple[str, ...]


@dataclass(frozen=True)
class Sheet:
    name: str
    field: str  # in its owner
    kind: type[Value] | type[float] | type[Message]
    marks: str  # the columns that it is known by
    key: str = ""  # the heading of its parts' names
    lists: tuple["Sheet", ...] = ()

    @property
    def columns(self) -> dict[str, str]:
        """Each heading's field."""
        if not issubclass(self.kind, Value):
            return {"value" if self.kind is float else self.field: ""}
        own = (field for field in self.kind.model_fields if field not in (each.field for each in self.lists))
        return {self.key if field == "name" else field: field for field in own}


SHEETS = (
    Sheet(
        "species",
        "species",
        Species,
        "species growth",
        "species",
        (Sheet("stages", "stages", Stage, "species first_month"),),
    ),
    Sheet(
        "shapes",
        "shapes",
        Shape,
        "shape seasonal",
        "shape",
        (Sheet("shape values", "values", float, "shape point value"),),
    ),
    Sheet(
        "scenarios",
        "scenarios",
        StoredScenario,
        "scenario free_nutrients",
        "scenario",
        (
            Sheet("terms", "terms", Terms, "scenario feeding_adjustment"),
            Sheet("vulnerabilities", "links", Link, "scenario vulnerability"),
            Sheet("effects", "effects", Effect, "scenario shape kind"),
            Sheet("weights", "weights", Weight, "scenario shape weight"),
            Sheet("efforts", "efforts", Effort, "scenario shape gear"),
            Sheet("fit notes", "of_the_fit", Message, "scenario of_the_fit"),
            Sheet("scenario notes", "not_run", Message, "scenario not_run"),
        ),
    ),
    Sheet(
        "data sets",
        "data_sets",
        DataSet,
        "data_set first_year",
        "data_set",
        (
            Sheet(
                "series",
                "series",
                Series,
                "data_set series target",
                "series",
                (Sheet("series values", "values", float, "data_set series point value"),),
            ),
            Sheet("data notes", "not_run", Message, "data_set not_run"),
        ),
    ),
)


def _every(sheets: Sequence[Sheet] = SHEETS) -> Iterator[Sheet]:
    for sheet in sheets:
        yield sheet
        yield from _every(sheet.lists)


def _rows(sheet: Sheet, parts: Sequence[Any], owner: dict[str, str]) -> Iterator[tuple[str, dict[str, Any]]]:
    for point, part in enumerate(parts, 1):
        if isinstance(part, Value):
            yield sheet.name, owner | {heading: getattr(part, field) for heading, field in sheet.columns.items()}
            for inner in sheet.lists:
                yield from _rows(inner, getattr(part, inner.field), owner | {sheet.key: vars(part)["name"]})
        else:
            yield (
                sheet.name,
                owner | ({sheet.field: str(part)} if sheet.kind is Message else {"point": point, "value": part}),
            )


def stored_sheets(web: FoodWeb) -> dict[str, pd.DataFrame]:
    """Only those that have rows."""
    rows: dict[str, list[dict[str, Any]]] = {}
    for name, row in (each for sheet in SHEETS for each in _rows(sheet, getattr(web, sheet.field), {})):
        rows.setdefault(name, []).append(row)
    return {name: pd.DataFrame(each) for name, each in rows.items()}


def stored_sheet_of(grid: Grid) -> str | None:
    return next((x.name for x in _every() if has_columns([grid], [*map(Column, x.marks.split())])), None)


class _Reader:
    def __init__(self, web: FoodWeb, grids: Sequence[Grid]) -> None:
        self.names = {"gear": Names(web.gear_names), "target": Names([*web.group_names, *web.gear_names])}
        self.names |= dict.fromkeys(NAMES, Names(web.group_names))
        self.grids, self.tables = [(stored_sheet_of(grid), grid) for grid in grids], list[Table]()
        self._out_of_step = False

    def _cell(self, table: Table, row: Row, heading: str, annotation: object) -> object:
        if not table.text(row, heading):
            return None
        if heading in self.names:
            return table.known(row, heading, self.names[heading])
        if annotation is bool:
            return table.flag(row, heading)
        if "str" in str(annotation) or heading == "kind":
            return table.text(row, heading)
        number = table.number(row, heading, low=-LARGEST)
        return int(number) if heading == "type" and number is not None and number.is_integer() else number

    def _part(self, sheet: Sheet, table: Table, row: Row, lists: dict[str, list[Any]], position: int) -> object:
        if not issubclass(sheet.kind, Value):
            if sheet.kind is Message:
                return Message(table.text(row, sheet.field))
            if table.number(row, "point", required=True) not in (None, position) and not self._out_of_step:
                table.fault(say("The points must count up from 1, without a gap."), row, "point")
                self._out_of_step = True
            return table.number(row, "value")
        fields = sheet.kind.model_fields
        cells = {
            field: self._cell(table, row, heading, fields[field].annotation) for heading, field in sheet.columns.items()
        }
        with table.building(row):
            return sheet.kind(**{field: cell for field, cell in cells.items() if cell is not None}, **lists)
        return None

    def parts(self, sheet: Sheet, keys: Owner = ()) -> tuple[dict[Owner, list[Any]], Table | None]:
        """By their owners' names, which stand in the columns `keys`."""
        inner = {each.field: self.parts(each, (*keys, sheet.key)) for each in sheet.lists}
        role, found, table = Role(sheet.name.replace(" ", "-"), LABEL), dict[Owner, list[Any]](), None
        grid, named = roles.pick([grid for name, grid in self.grids if name == sheet.name], role), set[Owner]()
        if grid and len(grid.rows) > 1:
            headings = dict.fromkeys([*keys, *sheet.marks.split(), *sheet.columns])
            table = find_table([grid], [Column(x, required=x in sheet.marks.split()) for x in headings], role)
            self.tables.append(table)
            for row in table.rows:
                own = found.setdefault(owner := tuple(table.text(row, key, required=True) for key in keys), [])
                named.add(name := (*owner, table.text(row, sheet.key)))
                own.append(
                    self._part(
                        sheet, table, row, {x: parts.get(name, []) for x, (parts, _) in inner.items()}, len(own) + 1
                    )
                )
        for parts, theirs in inner.values():
            for stray in parts.keys() - named if theirs else ():
                assert theirs
                theirs.fault(say("“{name}” is not in the sheet “{sheet}”.", name=stray[-1], sheet=sheet.name))
        return found, table


def with_stored_sheets(web: FoodWeb, grids: Sequence[Grid]) -> FoodWeb:
    reader = _Reader(web, grids)
    fields = {sheet.field: reader.parts(sheet)[0].get((), []) for sheet in SHEETS}
    if reader.tables:
        reader.tables[0].finish(*reader.tables[1:])
    return web.replace(**fields)
