"""Answers about a stock that cannot all be true."""

from functools import lru_cache

from baraza.engine.errors import Message, listed, say
from baraza.engine.gear.model import FoodWeb, Group
from baraza.engine.gear.stocks.lengths.curves import dome
from baraza.engine.gear.stocks.lengths.projection import stocks_under
from baraza.engine.gear.stocks.lengths.ranges import MATURE_BOUNDS, MIDDLE, longest_cm, size_class
from baraza.engine.gear.stocks.lengths.today import mean_and_spread

MISS = 0.1  # the share by which the model's mean length may miss the one that was given
LEAST_CATCH = 0.05  # a gear with a smaller share of a stock's catch hardly bears on the answer


@lru_cache(maxsize=16)
def contradictions(web: FoodWeb) -> tuple[Message, ...]:
    """Return a warning for each stock whose answers do not fit together, with every input at its middle."""
    if not (web.kind.knows_sizes and web.gears):
        return ()
    stocks = stocks_under(web, (MIDDLE,))
    today = stocks.today
    modelled, _spread = mean_and_spread(dome(today.peak, today.width) * today.numbers[:, None])
    misses = modelled[..., 0] / stocks.inputs.mean_length[..., 0] - 1
    warnings = []
    for index, group in enumerate(web.groups):
        too_large = []
        too_small = []
        for gear, share, miss in zip(web.gears, stocks.catch_shares[index], misses[index], strict=True):
            was_said = group.name in gear.lengths or size_class(gear, group.name) != "unknown"
            if was_said and stocks.is_fished[index] and share >= LEAST_CATCH:
                if miss < -MISS:
                    too_large.append(gear.name)
                elif miss > MISS:
                    too_small.append(gear.name)
        warnings += _of_maturity(web, group) + _of_sizes(group, too_large, too_small)
    return tuple(warnings)


def _of_maturity(web: FoodWeb, group: Group) -> list[Message]:
    """Return a warning if a stock's length at maturity does not fit its longest fish."""
    stock = group.stock
    longest = longest_cm(web, group)
    if not (stock and stock.mature_cm and longest):
        return []
    if MATURE_BOUNDS[0] <= stock.mature_cm / longest <= MATURE_BOUNDS[1]:
        return []
    warning = say(
        "“{stock}” is said to spawn from {mature} cm and to reach {longest} cm. These do not fit together: check both.",
        stock=group.name,
        mature=round(stock.mature_cm, 1),
        longest=round(longest, 1),
    )
    return [warning]


def _of_sizes(group: Group, too_large: list[str], too_small: list[str]) -> list[Message]:
    """Return warnings that name the gears whose fish are too large, or too small, for what is said of the stock."""
    warnings = []
    if too_large:
        warnings.append(
            say(
                "The answers on “{stock}” do not fit together. Too few large fish would be left for the sizes that "
                "these gears take: {gears}. Check how much is left, and the longest fish.",
                stock=group.name,
                gears=listed(too_large),
            )
        )
    if too_small:
        warnings.append(
            say(
                "The answers on “{stock}” do not fit together. These gears take very small fish for a stock that "
                "grows so long: {gears}. Check their sizes, and the longest fish.",
                stock=group.name,
                gears=listed(too_small),
            )
        )
    return warnings
