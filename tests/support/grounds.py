"""Small fisheries with grounds."""

import numpy as np
import shapely

from baraza.engine.gear import FoodWeb, Gear, Group
from baraza.engine.gear.stocks.inputs import Stock
from baraza.engine.gear.stocks.lengths.inputs import Ground
from baraza.engine.geo.outlines import rings_of

SIDE = 0.01  # degrees


def square(column, row=0, size=1):
    """Of about 1.1 km a side, off Kenya."""
    west, south = 39.6 + column * SIDE, -4.3 + row * SIDE
    return shapely.box(west, south, west + size * SIDE, south + size * SIDE)


def fishery(grounds=()):
    stocks = [
        Group(name="Octopus", stock=Stock(left="under-half", turnover="fast", moves="stays")),
        Group(name="Emperor", stock=Stock(left="under-half", turnover="slow", moves="roams")),
    ]
    gears = [
        Gear(name="Spear", landings={"Octopus": 20, "Emperor": 2}, fishers=30),
        Gear(name="Trap", landings={"Octopus": 1, "Emperor": 30}, fishers=50),
    ]
    return FoodWeb(name="A reef", groups=stocks, gears=gears, has_sizes=True, grounds=grounds)


def with_random_grounds(count, seed=0, mapped=False):
    """If `mapped`, they lie in rows of four."""
    generator = np.random.default_rng(seed)
    shares = generator.dirichlet(np.ones(count), size=2)
    widths = generator.uniform(0.3, 4, count)
    grounds = []
    for index in range(count):
        ground = Ground(
            name=f"G{index}", width_km=widths[index], shares={"Spear": shares[0, index], "Trap": shares[1, index]}
        )
        if mapped:
            ground = ground.replace(width_km=1.1, outline=rings_of(square(index % 4, index // 4)))
        grounds.append(ground)
    return fishery(grounds)
