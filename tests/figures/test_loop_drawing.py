"""The drawing's geometry, measured on the SVG itself, point by point."""

import re
from functools import partial
from itertools import combinations, pairwise
from xml.etree import ElementTree

import numpy as np
import pytest

from baraza.engine.loops import Digraph, Link, Variable, read_digraph
from baraza.engine.loops.examples import EXAMPLES
from baraza.figures.loops.drawing import drawing_svg, label_lines
from baraza.figures.loops.words import Mark

HEAD_RADIUS = 5.85  # of the circle that ends a link which lowers
MARK = Mark(tone="up", badge="▲10/10", words="rises in 10 of 10 tries", briefly="", pushed=False)


def random_links(names, seed):
    random = np.random.default_rng(seed)
    pairs = {tuple(random.choice(names, 2, replace=False).tolist()) for _ in range(2 * len(names))}
    links = [Link(cause=cause, effect=effect, sign=int(random.choice([-1, 1]))) for cause, effect in sorted(pairs)]
    return links + [Link(cause=name, effect=name, sign=None) for name in names]


def laid_out_by_baraza(count, seed):
    names = [f"Part {number}" for number in range(count)]
    return Digraph(name="Random", variables=[Variable(name=name) for name in names], links=random_links(names, seed))


def made_from_sentences(count, seed):
    """The editor puts each new part on a spiral around the others, before it knows the part's links."""
    places = [np.zeros(2)]
    steps = np.arange(2000)[:, None]
    spiral = np.sqrt(steps) * np.hstack([30 * np.cos(2.4 * steps), 24 * np.sin(2.4 * steps)])
    while len(places) < count:
        candidates = (np.mean(places, axis=0) + spiral).round()
        has_room = np.linalg.norm(candidates[:, None] - places, axis=2).min(axis=1) > 165
        places.append(candidates[has_room.argmax()])
    model = laid_out_by_baraza(count, seed)
    placed = [part.replace(x=x, y=y) for part, (x, y) in zip(model.variables, places, strict=True)]
    return model.replace(variables=placed)


def in_a_row():
    variables = [Variable(name=name, x=170 * place, y=0) for place, name in enumerate("ABCD")]
    links = [Link(cause=cause, effect=effect, sign=1) for cause, effect in combinations("ABCD", 2)]
    return Digraph(name="A row", variables=variables, links=links)


MAPS = {**EXAMPLES, "row": in_a_row}
for size in (4, 7, 10, 14, 20):
    MAPS[f"random-{size}"] = partial(laid_out_by_baraza, size, seed=size)
    MAPS[f"sentences-{size}"] = partial(made_from_sentences, size, seed=size)


def numbers(text):
    return np.array(re.findall(r"-?[\d.]+", text), dtype=float)


class Picture:
    """The shapes of a drawing in which every part has a badge."""

    def __init__(self, model):
        svg = ElementTree.fromstring(drawing_svg(model, dict.fromkeys(model.names, MARK)))
        self.frame = numbers(svg.get("viewBox"))
        self.lines = [numbers(path.get("d")).reshape(-1, 2) for path in svg.find("*[@class='lines']")]
        parts = svg.find("*[@class='parts']")
        self.centres = np.array([numbers(part.get("transform")) for part in parts])
        self.badges = self.centres + [numbers(part.find("{*}g").get("transform")) for part in parts]
        self.key = [text.text for text in svg.find("*[@class='key']").findall(".//{*}text")]

    def points_of_lines(self):
        return np.vstack([np.linspace(*piece, 60) for line in self.lines for piece in pairwise(line)])

    def heads(self):
        directions = np.array([line[-1] - line[-2] for line in self.lines])
        tips = np.array([line[-1] for line in self.lines])
        return tips - 5.2 * directions / np.linalg.norm(directions, axis=1, keepdims=True)

    def points_of_heads(self):
        turns = np.linspace(0, 2 * np.pi, 24)
        return (self.heads()[:, None] + HEAD_RADIUS * np.column_stack([np.cos(turns), np.sin(turns)])).reshape(-1, 2)

    def count_covered(self, points):
        """How many of the points are in a part or under a badge."""
        in_part = np.linalg.norm((points[:, None] - self.centres) / (58, 29), axis=2) < 0.99
        under_badge = (np.abs(points[:, None] - self.badges) < (29.5, 9.5)).all(axis=2)
        return int(in_part.sum() + under_badge.sum())

    def nearest_heads(self):
        return min(np.linalg.norm(one - other) for one, other in combinations(self.heads(), 2))


@pytest.fixture(scope="module", params=MAPS)
def picture(request):
    return Picture(MAPS[request.param]())


def test_no_link_runs_through_a_part_or_under_a_badge(picture):
    assert picture.count_covered(picture.points_of_lines()) == 0


def test_no_part_or_badge_covers_a_head(picture):
    assert picture.count_covered(picture.points_of_heads()) == 0


def test_no_head_covers_another(picture):
    assert picture.nearest_heads() >= 2 * HEAD_RADIUS


def test_no_link_leaves_the_paper(picture):
    on_paper = (picture.points_of_lines() - picture.frame[:2]) / picture.frame[2:]
    assert np.abs(on_paper - 0.5).max() < 0.5


def test_no_link_of_georges_bank_runs_through_a_part(reference):
    for path in (reference / "loops/files").glob("G*"):
        picture = Picture(read_digraph(path, "cause"))
        assert picture.count_covered(picture.points_of_lines()) == 0, path.name


@pytest.mark.parametrize("apart", [0, 1, 40, 900_000])
def test_parts_on_top_of_each_other_or_far_apart_keep_their_links(apart):
    model = in_a_row()
    moved = [part.replace(x=apart * (place % 2), y=0) for place, part in enumerate(model.variables)]
    assert len(Picture(model.replace(variables=moved)).lines) == len(model.links)


def test_the_key_explains_dashes_the_grey_loop_and_the_badge():
    links = [Link(cause="A", effect="B", sign=-1, uncertain=True), Link(cause="A", effect="A", sign=None)]
    key = Picture(in_a_row().replace(links=links)).key
    assert key == ["Lowers", "Effect on itself unknown", "May not be there", "▲10/10", "rises in 10 of 10 tries"]


@pytest.mark.parametrize(
    ("label", "lines"),
    [
        ("Macroinvertebrates", ["Macroinvertebrates"]),
        ("Benthic macroinvertebrates", ["Benthic", "macroinvertebrates"]),
        ("Commercial_Groundfish", ["Commercial_", "Groundfish"]),
        ("CommercialGroundfishFishery", ["Commercial", "Groundfish", "Fishery"]),
        ("MidAtlanticGroundfish", ["MidAtlantic", "Groundfish"]),
        ("CaféÉlevageCôtier", ["CaféÉlevage", "Côtier"]),
        ("ForageFish", ["ForageFish"]),
        ("x" * 30, ["x" * 23 + "…"]),
    ],
)
def test_a_name_breaks_only_between_words(label, lines):
    assert label_lines(label) == lines
