"""A data set from EwE's table of time series, or from a plain one of year, group and value."""

from dataclasses import replace

from baraza.engine import limits
from baraza.engine.files import FileLike
from baraza.engine.files.sheets import one_of, read_sheets
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS, DataSet
from baraza.engine.gear.foodweb.formats.time_series.doubts import doubts_about
from baraza.engine.gear.foodweb.formats.time_series.drafts import ROLE
from baraza.engine.gear.foodweb.formats.time_series.ewe_table import labelled_rows, read_ewe_table
from baraza.engine.gear.foodweb.formats.time_series.plain_tables import read_plain_table
from baraza.engine.gear.model import FoodWeb


def read_time_series(web: FoodWeb, file: FileLike, first_year: int | None = None) -> DataSet:
    """Read observed time series, to drive a food web or to fit it to.

    Parameters
    ----------
    web
        The food web whose groups and gears the series name.
    file
        A path or a `Source`, with one of three tables. The first is EwE's: a column for each series, under rows of
        names, weights, pool codes and types. The second has ``year``, ``group`` and ``value``, and optionally ``type``,
        ``series``, ``weight`` and ``month``. The third has a column of years, and an index of biomass for each group.
        Biomass is in t/km², catch in t/km² a year, F and Z per year, and effort is a multiple of the balance's.
    first_year
        The calendar year of the model's balance, if the series start later. By default it is their first year.

    Returns
    -------
    DataSet
        The series, named after the file. Those of a type that Baraza does not run are listed in its `not_run`.
        Add it to the model with `with_data_set`.

    Raises
    ------
    InputError
        If no series can be used, or the table has faults. It lists each fault with its row and column.
    LimitError
        If the series span more years than Baraza accepts, or `first_year` is after their start.
    """
    grids = read_sheets(file)
    source = grids[0].source
    ewe_tables = [grid for grid in grids if {"type", "target"} <= labelled_rows(grid).keys()]
    data = read_ewe_table(web, one_of(ewe_tables, ROLE)) if ewe_tables else read_plain_table(web, grids)
    if first_year:
        data = _starting_in(data, first_year)
    for doubt in doubts_about(web, data):
        source.notice(replace(doubt, place=source.place))
    return data


def with_data_set(web: FoodWeb, data: DataSet) -> FoodWeb:
    """Return a copy of a food web that holds a data set of time series.

    Parameters
    ----------
    web
        The food web. It is not changed.
    data
        The data set, as from `read_time_series`. It replaces one of the same name.

    Returns
    -------
    FoodWeb
        The food web, with this data set as its last.
    """
    others = [other for other in web.data_sets if other.name != data.name]
    return web.replace(data_sets=[*others, data])


def _starting_in(data: DataSet, year: int) -> DataSet:
    """Return the data set with gaps from an earlier year up to its own start."""
    limits.require_between(year, data.last_year - limits.YEARS + 1, data.first_year, "first_year")
    points_a_year = MONTHS if data.monthly else 1
    gap = [None] * (data.first_year - year) * points_a_year
    padded = [series.replace(values=[*gap, *series.values]) for series in data.series]
    return data.replace(first_year=year, series=padded)
