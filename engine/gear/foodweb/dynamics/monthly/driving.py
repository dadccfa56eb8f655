"""What drives a run from month to month: stored effort and shapes, and a data set's effort, F, catch and biomass."""

from collections.abc import Sequence

import numpy as np

from baraza.engine.gear.foodweb.dynamics.monthly.arrays import Drivers
from baraza.engine.gear.foodweb.dynamics.monthly.building import timed_shapes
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

CANCELS = {CATCH: FORCED_CATCH, RELATIVE_CATCH: FORCED_CATCH, BIOMASS: FORCED_BIOMASS}


def held(values: Sequence[float] | Floats, count: int) -> Floats:
    """So many of them, with the last one held."""
    return np.asarray(values, float)[np.minimum(np.arange(count), len(values) - 1)]


def driving_series(data: DataSet) -> list[Series]:
    """A series of observed catch or biomass cancels an earlier one that forces it."""
    found: dict[tuple[int, str], Series] = {}
    for series in data.series:
        found.pop((CANCELS.get(series.type, 99), series.target), None)
        if series.type in (EFFORT, FISHING, FORCED_CATCH, FORCED_BIOMASS):
            found[series.type, series.target] = series
    return list(found.values())


def _by_month(data: DataSet, series: Series) -> Floats:
    values = np.array(series.values, float).repeat(1 if data.monthly else MONTHS)
    return np.nan_to_num(np.concatenate([values, np.full(MONTHS * data.years - len(values), np.nan)]), nan=-1.0)


def _stored_effort(web: FoodWeb, stored: StoredScenario, months: int) -> Floats:
    effort = np.ones((months, len(web.gears)))
    for each in stored.efforts:
        values = (*web.shape_named[each.shape].values, *[1.0] * (MONTHS * stored.years))[: MONTHS * stored.years]
        effort[:, web.gear_names.index(each.gear)] = held(values, months)
    return effort


def _eggs(web: FoodWeb, months: int) -> Floats:
    eggs = np.ones((months, len(web.species)))
    for column, species in enumerate(web.species):
        if species.egg_shape:
            shape = web.shape_named[species.egg_shape]
            eggs[:, column] = held(shape.values, months) / ((shape.seasonal and held(shape.values, MONTHS).mean()) or 1)
    return eggs


def drivers_of(web: FoodWeb, stored: StoredScenario, data: DataSet | None, years: int, stored_effort: bool) -> Drivers:
    """Past the data, their last year's effort goes on, and nothing is forced."""
    months, known = MONTHS * years, MONTHS * data.years if data else 0
    effort = (
        _stored_effort(web, stored, max(months, known))
        if stored_effort
        else np.ones((max(months, known), len(web.gears)))
    )
    forced = {kind: np.full((known, len(web.groups)), -1.0) for kind in (FISHING, FORCED_CATCH, FORCED_BIOMASS)}
    for series in driving_series(data) if data else ():
        assert data
        values = _by_month(data, series)
        if series.type == EFFORT:
            own = effort[:known, web.gear_names.index(series.target)]
            own[values >= 0] = values[values >= 0]
        else:
            forced[series.type][:, web.group_names.index(series.target)] = values
    if 0 < known < months:
        effort[known:] = np.tile(effort[known - MONTHS : known], (years - known // MONTHS, 1))
    shapes = [held(web.shape_named[name].values, months) for name in timed_shapes(web, stored)]
    nutrients = held(web.shape_named[stored.nutrient_shape].values if stored.nutrient_shape else [1], months)
    return Drivers(
        effort[:months], np.column_stack([*shapes, np.ones(months)]), nutrients, _eggs(web, months), *forced.values()
    )
