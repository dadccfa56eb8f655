"""From what people said to numbers: each input has a range, and a draw takes one value from each range.

docs/sizes.md gives the source of each range.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from baraza.engine import limits
from baraza.engine.gear.model import FoodWeb, Gear, Group
from baraza.engine.gear.stocks.inputs import Span, Stock
from baraza.engine.values import Floats

DRAWS = 32
MIDDLE = "middle"  # the setting with every input at the middle of its range
DRAWN = tuple(f"draw-{number}" for number in range(1, DRAWS + 1))

M_OVER_K = (0.7, 1.7, 2.5)
MATURE = (0.48, 0.57, 0.78)  # over the full length
STEEPNESS = (0.5, 0.75, 0.95)
FRAILTY = (0.0, 0.5, 1.0)
MEAN_OVER_MATURE: dict[str, Span] = {
    "young": (0.45, 0.7, 0.85),
    "mixed": (0.85, 1.0, 1.1),
    "grown": (1.1, 1.25, 1.4),
    "unknown": (0.45, 0.9, 1.4),
}
SPREAD = (0.12, 0.22, 0.38)  # the CV of the lengths in a catch
SLOWEST_TURNOVER = 0.2  # a year. The logistic's class "slow" is too fast for snappers and groupers
WIDER_TURNOVER: dict[str | float, Span] = {"slow": (SLOWEST_TURNOVER, 0.6, 1.6), "unknown": (SLOWEST_TURNOVER, 1.6, 6)}
RANGE_KM: dict[str, Span] = {
    "stays": (0.05, 0.15, 0.5),
    "roams": (0.5, 1.2, 3),
    "travels": (3, 10, 30),
    "unknown": (0.05, 1.2, 30),
}
UNKNOWN_FULL_CM = (15.0, 40.0, 100.0)
FOUND = (0.5, 0.8, 1.0)  # the share of the small fish that find a gap
ESCAPE_OVER_GAP = (5.5, 6.0, 9.5)
ESCAPE_OVER_MESH = (3.0, 4.0, 5.0)

# How far a number that people give may be off: a factor each way, or for the last two an amount each way.
LONGEST_DOUBT = 1.2
MEASURE_DOUBT = 1.1  # on a length at maturity, and on a measured CV
M_OVER_K_DOUBT = 1.25
RANGE_DOUBT = 2.0
STEEPNESS_DOUBT = 0.1
FRAILTY_DOUBT = 0.25

MATURE_BOUNDS = (0.15, 0.95)
MOST_LEFT = 0.9999  # a stock that is fished at all is a little under its unfished size
LEAST_RANGE_KM = 1e-9
Z_99 = 2.326  # standard deviations from the mean to the 99th percentile


class Inputs(NamedTuple):
    """One value of every input for each stock and draw. Arrays are [stock, draw], but for the last two."""

    depletion: Floats  # today's stock over the unfished
    turnover: Floats  # a year
    m_over_k: Floats
    mature: Floats  # the length at which half of the fish spawn, over the full length
    steepness: Floats
    frailty: Floats
    full_cm: Floats
    range_km: Floats
    found: Floats
    escape_over_gap: Floats
    escape_over_mesh: Floats
    mean_length: Floats  # [stock, gear, draw]: of the catch by number, over the full length
    spread: Floats  # [stock, gear, draw]: the CV of those lengths


STOCK_INPUTS = Inputs._fields[:-2]


def quantile_count(gears: int) -> int:
    """Return how many quantiles a draw of one stock needs: one for each of its inputs, and two for each gear."""
    return len(STOCK_INPUTS) + 2 * gears


@cache
def _sobol_points() -> Floats:
    """The fixed draws, as [quantile, draw]. They are made for the most gears, so that a new gear changes no other's."""
    from scipy.stats import qmc  # slow to import, and only a model with sizes needs it

    return qmc.Sobol(quantile_count(limits.GEARS), seed=0).random(DRAWS).T


def quantiles_of(settings: Sequence[str], stocks: int, gears: int) -> Floats:
    """Return the settings' quantiles, as [stock, quantile, setting].

    All stocks share them, since a village that misjudges one stock is likely to misjudge the others alike.
    """
    count = quantile_count(gears)
    quantiles = np.full((stocks, count, len(settings)), 0.5)
    for column, setting in enumerate(settings):
        if setting != MIDDLE:
            quantiles[:, :, column] = _sobol_points()[:count, DRAWN.index(setting)]
    return quantiles


def draw_inputs(web: FoodWeb, groups: Sequence[Group], quantiles: Floats) -> Inputs:
    """Return the inputs of these stocks at the `quantiles`, which are [stock, quantile, draw]."""
    by_stock = [_stock_inputs(web, group, own) for group, own in zip(groups, quantiles, strict=True)]
    return Inputs._make(np.array(values) for values in zip(*by_stock, strict=True))


def longest_cm(web: FoodWeb, group: Group) -> float | None:
    """Return the longest fish that people named, or else the 99th percentile of the measured ones, if there are any."""
    stock = group.stock or Stock()
    if stock.longest_cm or stock.logged_longest_cm:
        return stock.longest_cm or stock.logged_longest_cm
    measured = [gear.lengths[group.name] for gear in web.gears if group.name in gear.lengths]
    return max((each.mean_cm * (1 + Z_99 * (each.cv or SPREAD[1])) for each in measured), default=None)


def has_known_length(web: FoodWeb, group: Group) -> bool:
    """Return whether anything ties the stock's classes to centimetres."""
    return bool(longest_cm(web, group) or (group.stock and group.stock.mature_cm))


def _stock_inputs(web: FoodWeb, group: Group, quantiles: Floats) -> Inputs:
    """Return one stock's inputs in each draw, each taken at a quantile of its range.

    `quantiles` is by [input, draw]: first the `STOCK_INPUTS`, then each gear's mean length and spread.
    """
    stock = group.stock or Stock()
    at = dict(zip(STOCK_INPUTS, quantiles, strict=False))
    full_cm, mature = _full_and_mature(web, group, at["full_cm"], at["mature"])
    by_gear = quantiles[len(STOCK_INPUTS) :].reshape(len(web.gears), 2, -1)
    mean_lengths = []
    spreads = []
    for gear, (at_mean, at_spread) in zip(web.gears, by_gear, strict=True):
        measured = gear.lengths.get(group.name)
        if measured:
            mean_lengths.append(measured.mean_cm / full_cm)
        else:
            mean_lengths.append(mature * _linear(MEAN_OVER_MATURE[size_class(gear, group.name)], at_mean))
        spreads.append(_linear(_around(measured.cv if measured else None, MEASURE_DOUBT) or SPREAD, at_spread))
    depletion = _linear(stock.left_span(group.recall.quartiles if group.recall else None), at["depletion"])
    return Inputs(
        depletion=np.minimum(depletion, MOST_LEFT),
        turnover=_logarithmic(WIDER_TURNOVER.get(stock.turnover) or stock.turnover_span(), at["turnover"]),
        m_over_k=_linear(_around(stock.m_over_k, M_OVER_K_DOUBT) or M_OVER_K, at["m_over_k"]),
        mature=mature,
        steepness=_linear(_beside(stock.steepness, STEEPNESS_DOUBT, 0.25, 1) or STEEPNESS, at["steepness"]),
        frailty=_linear(_beside(stock.frailty, FRAILTY_DOUBT, 0, 2) or FRAILTY, at["frailty"]),
        full_cm=full_cm,
        range_km=_logarithmic(_range_span(stock), at["range_km"]),
        found=_linear(FOUND, at["found"]),
        escape_over_gap=_linear(ESCAPE_OVER_GAP, at["escape_over_gap"]),
        escape_over_mesh=_linear(ESCAPE_OVER_MESH, at["escape_over_mesh"]),
        mean_length=np.array(mean_lengths),
        spread=np.array(spreads),
    )


def size_class(gear: Gear, stock: str) -> str:
    """Return what people said of the sizes that a gear takes of a stock."""
    return gear.sizes_by_stock.get(stock, gear.sizes)


def _full_and_mature(web: FoodWeb, group: Group, at_full: Floats, at_mature: Floats) -> tuple[Floats, Floats]:
    """Return the full length in cm, and the length at maturity as a share of it."""
    longest = _around(longest_cm(web, group), LONGEST_DOUBT)
    mature_cm = _around(group.stock.mature_cm if group.stock else None, MEASURE_DOUBT)
    usual_mature = _linear(MATURE, at_mature)
    if longest and mature_cm:
        full_cm = _logarithmic(longest, at_full)
        return full_cm, np.clip(_logarithmic(mature_cm, at_mature) / full_cm, *MATURE_BOUNDS)
    if mature_cm:
        return _logarithmic(mature_cm, at_full) / usual_mature, usual_mature
    return _logarithmic(longest or UNKNOWN_FULL_CM, at_full), usual_mature


def _range_span(stock: Stock) -> Span:
    if isinstance(stock.moves, str):
        return RANGE_KM[stock.moves]
    km = max(stock.moves, LEAST_RANGE_KM)
    return km / RANGE_DOUBT, km, km * RANGE_DOUBT


def _around(middle: float | None, factor: float) -> Span | None:
    return None if middle is None else (middle / factor, middle, middle * factor)


def _beside(middle: float | None, amount: float, least: float, most: float) -> Span | None:
    return None if middle is None else (max(middle - amount, least), middle, min(middle + amount, most))


def _linear(span: Span, quantile: Floats) -> Floats:
    """Return the value that is low at a quantile of 0, the middle at 0.5 and high at 1, and linear between them."""
    return np.interp(quantile, (0, 0.5, 1), span)


def _logarithmic(span: Span, quantile: Floats) -> Floats:
    return np.exp(np.interp(quantile, (0, 0.5, 1), np.log(span)))
