"""Today's catch by length, and which of it would go free under a gap, a mesh or a minimum size."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from baraza.engine.errors import NoAnswerError, require_known, say
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.needs import NEEDS_SIZES, RuleNeedsError, require_runnable
from baraza.engine.gear.results.verdicts import Span
from baraza.engine.gear.scenario import Scenario
from baraza.engine.gear.stocks.history.sizes import FEWEST_FISH, length_histogram
from baraza.engine.gear.stocks.lengths.curves import LENGTH, by_class, dome
from baraza.engine.gear.stocks.lengths.projection import Stocks, stocks_under
from baraza.engine.gear.stocks.lengths.ranges import DRAWN, ESCAPE_OVER_GAP, ESCAPE_OVER_MESH, MIDDLE, Inputs
from baraza.engine.gear.stocks.lengths.size_rules import under_rules
from baraza.engine.values import Floats

TAIL = 0.005  # the share of the measured fish at each end that gets no bar, so that one slip cannot stretch the picture


class CatchByLength(NamedTuple):
    """One stock in today's catch. The first three have an entry for each bar, and the bars are equally wide.

    Attributes
    ----------
    lengths_cm
        The middle of each bar.
    shares
        Its share of the fish, by number.
    free
        The share of its fish that would no longer be landed, with every input at its middle.
    cut_cm
        The length under which most fish could go free. A gillnet's mesh has none.
    mature_cm
        The length at which half of the fish spawn.
    share_free, weight_free
        The share of today's catch that would no longer be landed, by number and by weight, across the draws.
    measured
        How many fish were measured for the bars. With None, the bars are the model's.
    """

    lengths_cm: Floats
    shares: Floats
    free: Floats
    cut_cm: float | None
    mature_cm: float
    share_free: Span
    weight_free: Span
    measured: float | None


class _Bars(NamedTuple):
    lengths_cm: Floats  # [bar, draw]
    shares: Floats  # the same, by number
    free: Floats  # the same


def main_stock(web: FoodWeb, gear: str) -> str:
    """Return the stock of which a gear lands most. One whose lengths were measured goes first."""
    require_known([gear], web.gear_names)
    own = web.gears[web.gear_names.index(gear)]
    landed = [stock for stock in web.group_names if own.landings.get(stock)]
    measured = [stock for stock in landed if stock in own.lengths]
    return max(measured or landed or web.group_names, key=lambda stock: own.landings.get(stock, 0.0))


def going_free(web: FoodWeb, scenario: Scenario, stock: str, gear: str | None = None) -> CatchByLength:
    """Return what one gear, or all together, take of a stock today, and what the scenario's rules on size let go."""
    if not web.kind.knows_sizes:
        raise RuleNeedsError(NEEDS_SIZES)
    require_runnable(web, scenario)
    require_known([stock], web.group_names)
    require_known([gear] if gear else [], web.gear_names)
    if not web.gears:
        raise NoAnswerError(say("A model with sizes needs the catch of at least one gear."))
    at_middle = stocks_under(web, (MIDDLE,))
    middle = _bars(at_middle, scenario, stock, gear)
    drawn = _bars(stocks_under(web, DRAWN), scenario, stock, gear)
    weights = drawn.shares * drawn.lengths_cm**3
    measured = _measured(web, stock, gear)
    index = web.group_names.index(stock)
    return CatchByLength(
        lengths_cm=middle.lengths_cm[:, 0],
        shares=middle.shares[:, 0],
        free=middle.free[:, 0],
        cut_cm=_cut_cm(web, scenario, stock, gear),
        mature_cm=float(at_middle.inputs.mature[index, 0] * at_middle.inputs.full_cm[index, 0]),
        share_free=Span.of((drawn.shares * drawn.free).sum(axis=0)),
        weight_free=Span.of((weights * drawn.free).sum(axis=0) / weights.sum(axis=0)),
        measured=measured.fish if measured else None,
    )


class _Histogram(NamedTuple):
    lengths_cm: Floats
    shares: Floats
    fish: float


@lru_cache(maxsize=64)
def _measured(web: FoodWeb, stock: str, gear: str | None) -> _Histogram | None:
    """Return the logbook's fish by whole centimetre, if it measured enough of them."""
    counts = length_histogram(web.history, stock, gear) if web.history else {}
    fish = sum(counts.values())
    if fish < FEWEST_FISH:
        return None
    ends = np.quantile(list(counts), [TAIL, 1 - TAIL], weights=list(counts.values()), method="inverted_cdf")
    whole_cm = np.arange(int(ends[0]), int(ends[1]) + 1)
    shown = np.array([counts.get(cm, 0.0) for cm in whole_cm.tolist()])
    return _Histogram(whole_cm + 0.5, shown / shown.sum(), fish)


def _bars(stocks: Stocks, scenario: Scenario, stock: str, gear: str | None) -> _Bars:
    """Return today's catch of a stock by length, and the share of each length that the rules would let go.

    The catch is that of one gear, or of all if `gear` is None. Measured lengths are used where there are any.
    """
    web = stocks.web
    index = web.group_names.index(stock)
    own = slice(index, index + 1)
    inputs = Inputs._make(values[own] for values in stocks.inputs)
    measured = _measured(web, stock, gear)
    length = measured.lengths_cm[:, None] / inputs.full_cm if measured else LENGTH

    peak = stocks.today.peak[own]
    width = stocks.today.width[own]
    catchability = stocks.today.catchability[own]
    if gear:
        catchability = np.zeros_like(catchability)
        catchability[:, web.gear_names.index(gear)] = 1
    fishing = by_class(catchability) * dome(peak, width, length)
    today = stocks.today._replace(peak=peak, width=width, catchability=catchability, fishing=fishing)
    before = fishing[0].sum(axis=0)
    after = under_rules(web, [stock], inputs, today, scenario, length).landing[0].sum(axis=0)
    free = np.maximum(1 - np.divide(after, before, out=np.ones_like(before), where=before > 0), 0)

    numbers = measured.shares[:, None] if measured else before * stocks.today.numbers[index]
    return _Bars(length * inputs.full_cm, numbers / numbers.sum(axis=0), free)


def _cut_cm(web: FoodWeb, scenario: Scenario, stock: str, gear: str | None) -> float | None:
    cuts = [scenario.minimums[stock]] if stock in scenario.minimums else []
    if gear and gear in scenario.gaps:
        cuts.append(ESCAPE_OVER_GAP[1] * scenario.gaps[gear])
    if gear and gear in scenario.meshes and web.gears[web.gear_names.index(gear)].type == "seine":
        cuts.append(ESCAPE_OVER_MESH[1] * scenario.meshes[gear])
    return max(cuts, default=None)
