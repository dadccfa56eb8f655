"""A logbook's measured fish, copied into the inputs of a model with sizes."""

from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.stocks.history.sizes import FEWEST_FISH, gear_sizes, longest_lengths
from baraza.engine.gear.stocks.lengths.inputs import CENTIMETRES, LARGEST_CV, Measured

DECIMALS = 4


def with_measured(web: FoodWeb) -> FoodWeb:
    """Return a model with sizes with its logbook's lengths: each gear's mean and spread, and each stock's longest.

    A figure needs `FEWEST_FISH`. A model whose logbook measured no fish keeps the lengths that it has.
    """
    if not (web.kind.knows_sizes and web.history):
        return web
    sizes = gear_sizes(web.history)
    if sizes.empty:
        return web
    is_usable = (sizes["fish"] >= FEWEST_FISH) & sizes["mean_length"].between(*CENTIMETRES)
    lengths: dict[str, dict[str, Measured]] = {}
    for gear, stock, fish, mean, cv in sizes[is_usable].itertuples(index=False):
        measured = Measured(mean_cm=round(mean, DECIMALS), cv=round(min(cv, LARGEST_CV), DECIMALS), fish=fish)
        lengths.setdefault(gear, {})[stock] = measured
    shortest, longest = CENTIMETRES
    logged = {stock: cm for stock, cm in longest_lengths(web.history).items() if shortest <= cm <= longest}
    groups = []
    for group in web.groups:
        assert group.stock
        groups.append(group.replace(stock=group.stock.replace(logged_longest_cm=logged.get(group.name))))
    return web.replace(groups=groups, gears=[gear.replace(lengths=lengths.get(gear.name, {})) for gear in web.gears])
