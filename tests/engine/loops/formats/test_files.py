import gzip
import json

import pytest

from baraza.engine import loops
from baraza.engine.errors import InputError
from baraza.engine.files import Source
from baraza.engine.loops.formats.writing import FORMATS
from support.models import FIXTURES, digraph, reference_digraph

COUNTS = {
    "Lake-a": (8, 23),
    "Antarctic-a": (9, 26),
    "GeorgesBank_DiaReDo": (31, 119),
    "TNCEarthLab": (29, 105),
    "fishery-manager": (9, 17),
    "mesocosm": (8, 23),
    "builder_snowshoe": (3, 7),
    "fish_wetland": (5, 12),
    "GBmerged": (32, 97),
}


def links(model, certainty=True):
    return set(model.names), {(x.cause, x.effect, x.sign, x.uncertain and certainty) for x in model.links}


def reads_back(model):
    for kind, (name, write) in FORMATS.items():
        again = loops.read_digraph(Source(name, write(model).encode()))
        assert links(again, kind != "matrix") == links(model, kind != "matrix"), kind
        assert kind != "baraza" or again == model


def test_every_real_file_opens_with_its_counts_and_reads_back(reference):
    files = list((reference / "loops/files").iterdir())
    assert len(files) == 10
    for path in files:
        model = loops.read_digraph(path, "cause")
        assert (len(model.names), len(model.links)) == next(
            n for start, n in COUNTS.items() if path.name.startswith(start)
        )
        reads_back(model)


def test_the_lake_drawing_is_the_peers_matrix(reference):
    model = loops.read_digraph(reference / "loops/files/Lake-a.dia")
    answer = json.loads((reference / "loops/answers/lake_mesocosm_a.json").read_text())
    assert links(model) == links(reference_digraph(answer))


@pytest.mark.parametrize("name", ["pond.dia", "pond.txt", "pond-builder.json", "pond-xml.mmp", "pond-json.mmp"])
def test_each_format_gives_the_same_pond(name):
    data = (FIXTURES / name).read_bytes()
    expected = {
        ("Algae", "Water-flea", 1, False),
        ("Water-flea", "Algae", -1, False),
        ("Fish", "Water-flea", -1, ".mmp" not in name),
    }
    for packed in (data, gzip.compress(data)):
        assert links(loops.read_digraph(Source(name, packed))) == ({"Algae", "Water-flea", "Fish"}, expected)


def test_odd_names_unknown_signs_and_lone_variables_read_back():
    names = ["=SUM(A1)", "<b>x</b>", "[a](b)", "Alone"]
    reads_back(digraph([[None, 1, 0, 0], [-1, 0, None, 0], [0, 0, 1, 0], [0] * 4], names))
    reads_back(loops.choapa())


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("pond-builder.json", '"circle"', '"bar"', "neither an arrow nor a circle"),
        ("pond.dia", 'val="8"', 'val="17"', "neither an arrow nor a circle"),
        ("pond.dia", 'to="O2"', 'to="O9"', "not joined"),
        ("pond.dia", "<dia:diagram ", '<!DOCTYPE d [<!ENTITY e "x">]><dia:diagram ', "entities"),
        ("pond.txt", "\n", "\nAlgae -* Water-flea\n", "two links"),
        ("pond.txt", "\n", "\nAlgae and Fish\n", "row 2: This is not a link"),
    ],
)
def test_a_fault_is_named(name, old, new, words):
    with pytest.raises(InputError, match=words):
        loops.read_digraph(Source(name, (FIXTURES / name).read_text().replace(old, new, 1).encode()))


def test_an_unmarked_matrix_asks_which_way_round_it_is():
    source = Source("m.csv", b",A,B\nA,0,1\nB,0,0\n")
    with pytest.raises(InputError, match="If “A” acts on “B”, its rows are causes"):
        loops.read_digraph(source)
    assert [loops.read_digraph(source, rows).links[0].cause for rows in ("cause", "effect")] == ["A", "B"]
