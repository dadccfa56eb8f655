"""The random numbers of the runs: where each starts, its growth in each year, and its droughts.

They depend on the seed and the assumptions alone, so that all plans are compared on the same numbers.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from baraza.engine.errors import LimitError, say
from baraza.engine.lakes.dynamics.calibration import Today
from baraza.engine.lakes.dynamics.initial_state import draw_today
from baraza.engine.lakes.dynamics.ricker import Draws
from baraza.engine.lakes.dynamics.stock import mirrored_normal
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Constants, Outlook, Scenario, Stress
from baraza.engine.values import Floats

MOST_RANDOM_NUMBERS = 10_000_000
WEATHER_STREAM = 5  # keeps these random numbers apart from others of the same seed


def _require_few(years: int, lakes: int, runs: int) -> None:
    if years * lakes * runs > MOST_RANDOM_NUMBERS:
        raise LimitError(say("Lakes × years × replicates may be at most {limit}.", limit=MOST_RANDOM_NUMBERS))


def wet_years(generator: np.random.Generator, stress: Stress, first: int, years: int, runs: int) -> Floats:
    """Draw droughts, as [year, run] with 1 for an ordinary year and 0 for a dry one. None begins before `first`."""
    wet = np.ones((years, runs))
    if not stress.drought_chance:
        return wet
    dry_years_left = np.zeros(runs)
    for year in range(first, years):
        drought_begins = (generator.random(runs) < stress.drought_chance) & (dry_years_left <= 0)
        dry_years_left = np.where(drought_begins, stress.drought_years, dry_years_left)
        wet[year] = dry_years_left <= 0
        dry_years_left -= 1
    return wet


@lru_cache(maxsize=2)
def long_run_draws(capacities: tuple[float, ...], constants: Constants, stress: Stress) -> Draws:
    """Draw the study's runs. Each lake starts anywhere between the smallest and the largest carrying capacity."""
    capacity = np.array(capacities)[:, None]
    lakes = len(capacities)
    years = constants.years
    runs = constants.replicates
    _require_few(years, lakes, runs)
    start_generator, growth_generator, drought_generator = np.random.default_rng(constants.seed).spawn(3)
    start = start_generator.uniform(capacity.min(), capacity.max(), (lakes, runs))
    process_noise = growth_generator.normal(0, constants.sigma, (years, lakes, runs))
    return Draws(
        np.minimum(start, constants.highest_start * capacity),
        capacity.repeat(runs, axis=1),
        np.full(runs, constants.growth_rate),
        constants.growth_rate + process_noise,
        wet_years(drought_generator, stress, constants.unfished_years, years, runs),
    )


def initial_state(riverscape: Riverscape, scenario: Scenario, outlook: Outlook) -> Today:
    """Return today's fish, growth rate, carrying capacities and fishing in each run of a projection."""
    _require_few(outlook.years_ahead, len(riverscape.lakes), outlook.runs)
    return draw_today(riverscape, scenario.constants, outlook, scenario.effort_today, scenario.quota_today)


class _Weather(NamedTuple):
    shared_deviates: Floats  # [year, 1, run]: standard normal, and the same in all lakes
    lake_noise: Floats  # [year, lake, run]: each lake's own noise in growth
    wet: Floats  # [year, run]


@lru_cache(maxsize=4)
def _weather(lakes: int, constants: Constants, outlook: Outlook, stress: Stress) -> _Weather:
    """Return the seeded random years of all runs: noise that the lakes share, each lake's own, and the droughts."""
    generator = np.random.default_rng([constants.seed, WEATHER_STREAM])
    shared_generator, lake_generator, drought_generator = generator.spawn(3)
    years = outlook.years_ahead
    return _Weather(
        shared_deviates=mirrored_normal(shared_generator, years, 1, outlook.runs),
        lake_noise=constants.sigma * mirrored_normal(lake_generator, years, lakes, outlook.runs),
        wet=wet_years(drought_generator, stress, 0, years, outlook.runs),
    )


def projection_draws(today: Today, constants: Constants, outlook: Outlook, stress: Stress) -> Draws:
    """Draw a projection's runs. Each starts from the fish that survive this year's fishing."""
    weather = _weather(len(today.capacity), constants, outlook, stress)
    process_noise = today.year_sigma * weather.shared_deviates + weather.lake_noise
    return Draws(today.survivors, today.capacity, today.growth_rate, today.growth_rate + process_noise, weather.wet)
