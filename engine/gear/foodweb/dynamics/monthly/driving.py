"""What drives a run from month to month: stored effort and shapes, and a data set's effort, F, catch and biomass."""

from collections.abc import Sequence

import numpy as np

from baraza.engine.gear.foodweb.dynamics.monthly.arrays import Drivers
from baraza.engine.gear.foodweb.dynamics.monthly.effects import forcing_shapes
from baraza.engine.gear.foodweb.ecosim_inputs import (
    BIOMASS,
    CATCH,
    EFFORT,
    FISHING,
    FORCED_BIOMASS,
    FORCED_CATCH,
    MONTHS,
    RELATIVE_CATCH,
    DataSet,
    Series,
    StoredScenario,
)
from baraza.engine.gear.model import FoodWeb
from baraza.engine.values import Floats

FORCING_TYPES = (FISHING, FORCED_CATCH, FORCED_BIOMASS)
CANCELS = {CATCH: FORCED_CATCH, RELATIVE_CATCH: FORCED_CATCH, BIOMASS: FORCED_BIOMASS}
NOT_GIVEN = -1.0


def hold_last(values: Sequence[float] | Floats, count: int) -> Floats:
    """Return the first `count` values, repeating the last one if there are too few."""
    return np.asarray(values, float)[np.minimum(np.arange(count), len(values) - 1)]


def driving_series(data: DataSet) -> list[Series]:
    """Return the series that drive a run. One of observed catch or biomass cancels an earlier one that forces it."""
    driving: dict[tuple[int, str], Series] = {}
    for series in data.series:
        if series.type in CANCELS:
            driving.pop((CANCELS[series.type], series.target), None)
        if series.type == EFFORT or series.type in FORCING_TYPES:
            driving[series.type, series.target] = series
    return list(driving.values())


def _by_month(data: DataSet, series: Series) -> Floats:
    """Return a value for each month of the data set, with `NOT_GIVEN` in the gaps."""
    values = np.array(series.values, float).repeat(1 if data.monthly else MONTHS)
    padding = np.full(MONTHS * data.years - len(values), np.nan)
    return np.nan_to_num(np.concatenate([values, padding]), nan=NOT_GIVEN)


def _stored_effort(web: FoodWeb, stored: StoredScenario, months: int) -> Floats:
    """Return effort as [month, gear]. A short shape goes on at 1 to the scenario's end, and then the last one holds."""
    effort = np.ones((months, len(web.gears)))
    stored_months = MONTHS * stored.years
    for row in stored.efforts:
        padded = web.shape_named[row.shape].values + (1.0,) * stored_months
        effort[:, web.gear_names.index(row.gear)] = hold_last(padded[:stored_months], months)
    return effort


def _egg_shapes(web: FoodWeb, months: int) -> Floats:
    """Return the multipliers on recruits, as [month, species]. A seasonal one is divided by its first year's mean."""
    eggs = np.ones((months, len(web.species)))
    for column, species in enumerate(web.species):
        if not species.egg_shape:
            continue
        shape = web.shape_named[species.egg_shape]
        eggs[:, column] = hold_last(shape.values, months)
        first_year_mean = hold_last(shape.values, MONTHS).mean()
        if shape.seasonal and first_year_mean:
            eggs[:, column] /= first_year_mean
    return eggs


def drivers_of(web: FoodWeb, stored: StoredScenario, data: DataSet | None, years: int, stored_effort: bool) -> Drivers:
    """Return the drivers of a run of so many years. Past the data their last year's effort goes on, and none is forced.

    Where the data give no effort, it is the stored scenario's if `stored_effort` is set, and else 1.
    """
    months = MONTHS * years
    data_months = MONTHS * data.years if data else 0
    longest = max(months, data_months)
    effort = _stored_effort(web, stored, longest) if stored_effort else np.ones((longest, len(web.gears)))
    forced = {kind: np.full((data_months, len(web.groups)), NOT_GIVEN) for kind in FORCING_TYPES}
    if data:
        for series in driving_series(data):
            values = _by_month(data, series)
            if series.type == EFFORT:
                given = np.flatnonzero(values >= 0)
                effort[given, web.gear_names.index(series.target)] = values[given]
            else:
                forced[series.type][:, web.group_names.index(series.target)] = values
        if data.years < years:
            last_year = effort[data_months - MONTHS : data_months]
            effort[data_months:] = np.tile(last_year, (years - data.years, 1))
    shapes = [hold_last(web.shape_named[name].values, months) for name in forcing_shapes(web, stored)]
    nutrients = web.shape_named[stored.nutrient_shape].values if stored.nutrient_shape else (1.0,)
    return Drivers(
        effort=effort[:months],
        shapes=np.column_stack([*shapes, np.ones(months)]),
        nutrients=hold_last(nutrients, months),
        eggs=_egg_shapes(web, months),
        forced_fishing=forced[FISHING],
        forced_catch=forced[FORCED_CATCH],
        forced_biomass=forced[FORCED_BIOMASS],
    )
