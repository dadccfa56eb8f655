"""Small models of our own, and seeded random ones."""

import re
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from baraza.engine.errors import Message, Place
from baraza.engine.gear import FoodWeb, Gear, Group, read_food_web
from baraza.engine.lakes import Lake, Riverscape
from baraza.engine.loops import Digraph, Link, Variable

FIXTURES = Path(__file__).parent.parent / "fixtures"


def riverscape(capacities, km, protected=(), **columns):
    lakes = [
        Lake(
            name=f"L{k}",
            latitude=-5 - k / 100,
            longitude=-67,
            capacity=capacity,
            protected=k in protected,
            **{field: values[k] for field, values in columns.items()},
        )
        for k, capacity in enumerate(capacities)
    ]
    return Riverscape(name="Test river", lakes=lakes, km=km)


def random_riverscape(seed, count, spacing_km=15.0):
    """Lakes along one river, a third of them protected."""
    generator = np.random.default_rng(seed)
    along = np.sort(generator.uniform(0, spacing_km * count, count))
    return riverscape(
        generator.lognormal(4.5, 1, count).round() + 5,
        (np.abs(along[:, None] - along) + 2 * (1 - np.eye(count))).tolist(),
        generator.choice(count, count // 3, replace=False),
        area_ha=generator.uniform(10, 400, count),
        cost=generator.integers(1, 10, count).astype(float),
    )


def small_web():
    """A bay with imports, discards, two pools of which one feeds the other, and a diet that sums to 0.9996."""
    dead, eats = {"fate": {"Detritus": 1}}, {"fate": {"Detritus": 1}, "unassimilated": 0.2}
    hunter = {"diet": {"Sardine": 0.5, "Crab": 0.3, "Snapper": 0.02}, "imported_diet": 0.18}
    groups = [
        Group(name="Snapper", biomass=1, pb=0.8, qb=4, category="fish", **hunter, **eats),
        Group(name="Sardine", biomass=4, pb=1.8, qb=9, category="fish", diet={"Plankton": 0.9996}, **eats),
        Group(name="Crab", ee=0.7, pb=2, qb=8, category="invertebrate", diet={"Detritus": 0.99, "Offal": 0.01}, **eats),
        Group(name="Plankton", biomass=10, pb=30, qb=100, category="other", diet={"Algae": 1}, **eats),
        Group(name="Algae", producer_share=1, biomass=15, pb=120, category="other", **dead),
        Group(name="Offal", detritus=True, biomass=0.1, **dead),
        Group(name="Detritus", detritus=True, biomass=50),
    ]
    prices = {"Snapper": 4000, "Sardine": 1000, "Crab": 3000}

    def gear(name, fishers, landings, **more):
        priced = {group: prices[group] for group in landings}
        return Gear(name=name, fishers=fishers, trips=200 * fishers, landings=landings, prices=priced, **more)

    gears = [
        gear("Seine", 100, {"Snapper": 0.15, "Sardine": 1.5}, discards={"Sardine": 0.4}, fate={"Offal": 1}),
        gear("Line", 40, {"Snapper": 0.2}, fixed_cost=500, variable_cost=1500),
        gear("Trap", 60, {"Snapper": 0.05, "Crab": 0.8}, variable_cost=4000),
    ]
    return FoodWeb(name="Small bay", groups=groups, gears=gears, area_km2=10, currency="KES")


@cache
def creek():
    """With life stages, two stored scenarios and a data set."""
    return read_food_web(FIXTURES / "creek.eiixml")


def digraph(matrix, names=None):
    """From a matrix whose rows are effects; None is an unknown sign."""
    names = names or [f"v{k}" for k in range(len(matrix))]
    links = [
        Link(cause=names[cause], effect=names[effect], sign=None if sign is None else int(sign))
        for effect, row in enumerate(matrix)
        for cause, sign in enumerate(row)
        if sign != 0
    ]
    return Digraph(name="Test", variables=[Variable(name=name) for name in names], links=links)


def random_signs(seed, size, density=0.5):
    generator = np.random.default_rng(seed)
    return generator.choice([-1, 1], (size, size)) * (generator.random((size, size)) < density)


def reference_digraph(answer):
    """From a file of the peers' answers."""
    model = digraph(answer["matrix"], answer["variables"])
    doubtful = {tuple(re.split(r" -[>*] ", line)) for line in answer["uncertain_links"]}
    assert doubtful <= model.by_ends.keys()
    return model.replace(links=[link.replace(uncertain=ends in doubtful) for ends, link in model.by_ends.items()])


def same_model(one, other, tolerance=1e-14):
    """To the digits that a spreadsheet keeps, with notes compared as text."""

    def compare(a, b):
        if isinstance(a, dict) and "template" in a:
            assert len({str(Message(**x | {"place": x["place"] and Place(**x["place"])})) for x in (a, b)}) == 1
        elif isinstance(a, dict | tuple):
            assert len(a) == len(b)
            for key in a if isinstance(a, dict) else range(len(a)):
                compare(a[key], b[key])
        else:
            assert a == (pytest.approx(b, rel=tolerance) if isinstance(b, float) else b)

    compare(*(x.model_dump() | {"example": None} for x in (one, other)))


def drawn_by_people(seed, size):
    """About three links a part, nine in ten of them positive."""
    generator = np.random.default_rng([seed, size])
    signs = np.where(generator.random((size, size)) < 0.9, 1, -1) * (generator.random((size, size)) < 3 / size)
    np.fill_diagonal(signs, -1)
    return digraph(signs)


def food_chains(size):
    """Each part eats one before it, and every fourth two. Nearly all of its draws are stable."""
    generator, signs = np.random.default_rng(0), -np.eye(size, dtype=int)
    for eater in range(1, size):
        for food in generator.choice(eater, min(eater, 1 + (eater % 4 == 0)), replace=False):
            signs[eater, food], signs[food, eater] = 1, -1
    return digraph(signs)
