from itertools import combinations

import numpy as np
import pytest

from baraza.engine import loops
from baraza.engine.loops.examples import ZONES
from baraza.engine.loops.layout import ROOM, positions, unplaced
from support.models import digraph, drawn_by_people


def crossings(model, places):
    """After a small shake, so that a link which runs through a part does not hide what it crosses."""
    at = dict(zip(model.names, places + np.random.default_rng(0).normal(0, 1e-4, np.shape(places)), strict=True))
    lines = {tuple(sorted(ends)) for ends in model.by_ends if ends[0] != ends[1]}

    def apart(a, b, c, d):
        return np.prod([np.linalg.det([at[b] - at[a], at[x] - at[a]]) for x in (c, d)]) < 0

    return sum(len({*x, *y}) == 4 and apart(*x, *y) and apart(*y, *x) for x, y in combinations(lines, 2))


def overlaps(model):
    return [(a, b) for a, b in combinations(positions(model).values(), 2) if (np.abs(np.subtract(a, b)) < ROOM).all()]


@pytest.mark.parametrize("zone", ZONES)
def test_the_choapas_links_cross_at_most_half_as_often_as_on_a_ring(zone):
    model = loops.choapa(zone)
    turns = np.linspace(0, 2 * np.pi, len(model.names), endpoint=False)
    ring, ours = (crossings(model, x) for x in (np.c_[np.cos(turns), np.sin(turns)], [*positions(model).values()]))
    assert ours <= ring / 2
    assert not overlaps(model)


def test_no_part_lies_on_another(reference):
    for path in (reference / "loops/files").glob("G*"):
        model = loops.read_digraph(path, "cause")
        assert not overlaps(model), path.name
        assert not overlaps(unplaced(model)), path.name
    assert not overlaps(drawn_by_people(0, 200))


def test_causes_stand_to_the_left_of_their_effects():
    chain = digraph(np.eye(8, k=-1))
    across = [positions(chain)[name][0] for name in chain.names]
    assert np.diff(across).min() > -15
    assert across[-1] - across[0] > 250
