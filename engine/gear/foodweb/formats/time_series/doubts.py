"""What a user should check in the time series that were read."""

from collections.abc import Iterator
from itertools import pairwise

from baraza.engine.errors import Message, listed, say
from baraza.engine.gear.foodweb.ecosim_inputs import (
    BIOMASS,
    CATCH,
    EFFORT,
    FORCED_BIOMASS,
    FORCED_CATCH,
    MONTHS,
    SCORED,
    DataSet,
    Series,
)
from baraza.engine.gear.model import FoodWeb

FAR_OFF = 10  # a series that starts this many times off the model is probably in another unit
LONGEST_GAP = 20  # years without a value, beyond which a year may be mistyped


def first_value(series: Series) -> float | None:
    """Return the first value that is neither a gap nor 0."""
    return next((value for value in series.values if value), None)


def doubts_about(web: FoodWeb, data: DataSet) -> Iterator[Message]:
    """Yield what the user should check: the first year, long gaps, units and zeros."""
    yield say("{year} is taken as the year of the model's balance.", year=data.first_year)
    other_starts = {other.first_year for other in web.data_sets if other.first_year > 1} - {data.first_year}
    if other_starts:
        yield say("The model's own data sets start in: {years}.", years=listed(sorted(other_starts)))
    for before, after in pairwise(_years_with_values(data)):
        if after - before > LONGEST_GAP:
            yield say("There is nothing between {first} and {last}. Is a year mistyped?", first=before, last=after)
    for series in data.series:
        first = first_value(series)
        expected = _value_in_balance(web, series)
        if first and expected and not 1 / FAR_OFF < first / expected < FAR_OFF:
            yield say(
                "“{name}” starts at {value}, and the model at {own}. Check its unit.",
                name=series.name,
                value=first,
                own=expected,
            )
    with_zeros = [series.name for series in data.series if series.type in SCORED and 0 in series.values]
    if with_zeros:
        yield say("A 0 cannot be scored, and counts as a gap in: {names}.", names=listed(with_zeros))


def _years_with_values(data: DataSet) -> list[int]:
    points_a_year = MONTHS if data.monthly else 1
    years: set[int] = set()
    for series in data.series:
        years.update(data.first_year + point // points_a_year for point, value in enumerate(series.values) if value)
    return sorted(years)


def _value_in_balance(web: FoodWeb, series: Series) -> float | None:
    """Return the model's own effort, catch or biomass for a series of these. Any other series gives None."""
    target = series.target
    if series.type == EFFORT:
        return 1
    if series.type in (CATCH, FORCED_CATCH):
        return sum(gear.landings.get(target, 0) + gear.discards.get(target, 0) for gear in web.gears)
    if series.type in (BIOMASS, FORCED_BIOMASS):
        return next((group.biomass for group in web.groups if group.name == target), None)
    return None
