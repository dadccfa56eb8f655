"""Plain tables of time series, with a row for each value or a column for each group."""

from collections.abc import Sequence
from typing import get_args

from baraza.engine.errors import say
from baraza.engine.files import Source
from baraza.engine.files.cells import is_missing
from baraza.engine.files.columns import Column, find_header, has_columns
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.table import Table
from baraza.engine.files.table_finding import find_table
from baraza.engine.files.units import DENSITY, a_year
from baraza.engine.gear.foodweb.ecosim_inputs import EFFORT, MONTHS, RELATIVE_BIOMASS, DataSet, Series, SeriesType
from baraza.engine.gear.foodweb.formats.ewe.tables import NOT_GIVEN
from baraza.engine.gear.foodweb.formats.time_series.doubts import FAR_OFF, first_value
from baraza.engine.gear.foodweb.formats.time_series.drafts import ROLE, Draft, finished_data_set, month_of, not_run_note
from baraza.engine.gear.foodweb.formats.time_series.series_types import NOT_A_TYPE, TYPES, parse_type
from baraza.engine.gear.model import FoodWeb
from baraza.engine.names import Names, as_text, fold

AS_INDEX = say("No column gives the type, so the values are taken as an index of biomass.")
YEAR = Column("year", "ano, año, mwaka, année, an")
VALUE = Column(
    "value",
    "valor, thamani, index, biomass, cpue, catch, effort, valeur, indice, biomasse, captures",
    units=a_year(DENSITY),
)
PLAIN = (
    YEAR,
    Column("group", "grupo, kundi, target, gear, fleet, stock, species, groupe, engin, espèce"),
    VALUE,
    Column("type", "tipo, aina, kind", required=False),
    Column("series", "serie, name", required=False),
    Column("weight", "peso, poids", required=False),
    Column("month", "mes, mwezi, mois", required=False),
)


def _value_of(table: Table, row: Row, column: str | int) -> float | None:
    if as_text(table.cell(row, column)) == str(NOT_GIVEN):
        return None
    return table.number(row, column)


def read_plain_table(web: FoodWeb, grids: Sequence[Grid]) -> DataSet:
    """Read a table that is not EwE's, with a column for each group or with a row for each value."""
    data = None
    if len(grids) == 1 and not has_columns(grids, PLAIN):
        data = _read_wide_table(web, grids[0])
    if data is None:
        data = _read_long_table(web, grids)
    source = grids[0].source
    series = [_relative_effort(source, series) if series.type == EFFORT else series for series in data.series]
    return data.replace(series=series)


def _read_long_table(web: FoodWeb, grids: Sequence[Grid]) -> DataSet:
    """Read rows of year, group and value. Without a type, the heading of the values may give it."""
    table = find_table(grids, PLAIN, ROLE)
    groups = Names(web.group_names)
    gears = Names(web.gear_names)
    table.leave_out_totals("year")
    table.drop_repeats()
    value_heading, _ = VALUE.split(table.header.at(table.positions["value"]))
    usual_type = TYPES.get(fold(value_heading), RELATIVE_BIOMASS)
    if "type" not in table and usual_type == RELATIVE_BIOMASS:
        table.notice(AS_INDEX)

    drafts: dict[tuple[object, ...], Draft] = {}
    not_run = {}
    for row in table.rows:
        has_type = not is_missing(table.cell(row, "type"))
        series_type = table.parse(row, "type", parse_type, NOT_A_TYPE) if has_type else usual_type
        own_name = table.text(row, "series")
        name = own_name or table.text(row, "group")
        if series_type not in get_args(SeriesType):
            not_run[name, series_type] = not_run_note(name, series_type, table.place())
            continue
        target = table.known(row, "group", gears if series_type == EFFORT else groups)
        draft = drafts.setdefault((own_name, target, series_type), Draft(name, series_type, target))
        _add_point(table, row, draft)
    return finished_data_set(table, list(drafts.values()), list(not_run.values()))


def _add_point(table: Table, row: Row, draft: Draft) -> None:
    """Add a row's value and weight to its series. They must agree with those of earlier rows."""
    month = month_of(table, row, "year")
    month_of_year = table.number(row, "month", required="month" in table, low=1, high=MONTHS) or 1
    month += int(month_of_year) - 1
    weight = table.number(row, "weight")
    if draft.weight is None:
        draft.weight = weight
    elif weight is not None and weight != draft.weight:
        table.fault(say("An earlier row gives another value for this."), row, "weight")
    value = _value_of(table, row, "value")
    if draft.points.setdefault(month, value) != value and draft.target:
        table.fault(say("An earlier row gives another value for this."), row, "value")


def _read_wide_table(web: FoodWeb, grid: Grid) -> DataSet | None:
    """Read a column of years, and an index of biomass for each group. Return None for any other table."""
    header = find_header(grid, [YEAR])
    groups = Names(web.group_names)
    group_columns = {}
    for index, heading in enumerate(header.row.cells):
        group = groups.find(heading)
        if group:
            group_columns[index] = group
    if not group_columns or not header.positions:
        return None
    table = Table(grid, header.row, ROLE, header.positions)
    table.notice(AS_INDEX)
    table.leave_out_totals("year")
    table.names("year")  # no year may come twice
    months = [month_of(table, row, "year") for row in table.rows]
    drafts = []
    for index, group in group_columns.items():
        points = {month: _value_of(table, row, index) for month, row in zip(months, table.rows, strict=True)}
        drafts.append(Draft(group, RELATIVE_BIOMASS, group, points))
    return finished_data_set(table, drafts, [])


def _relative_effort(source: Source, series: Series) -> Series:
    """Return effort as a multiple of the balance's, with no gaps after its first value."""
    values: list[float | None] = []
    for value in series.values:
        values.append(values[-1] if values and value is None else value)
    if values != list(series.values):
        source.notice(say("Where “{name}” has no value, its last one holds.", source.place, name=series.name))
    first = first_value(series) or 1
    if not 1 / FAR_OFF < first < FAR_OFF:
        source.notice(
            say("“{name}” is divided by its first value, {value}.", source.place, name=series.name, value=first)
        )
        values = [None if value is None else value / first for value in values]
    return series.replace(values=values)
