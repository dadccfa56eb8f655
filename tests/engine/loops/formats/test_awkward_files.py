"""Ordinary maps that are easy to misread."""

import zipfile

import pytest

from baraza.engine import loops
from baraza.engine.errors import InputError
from baraza.engine.files import Source
from support.models import FIXTURES

CASES = FIXTURES / "awkward" / "loops"


def signs(table):
    return [f"{x.cause}>{x.effect} {x.sign}{'~' * x.uncertain}" for x in table.itertuples() if x.sign != "0"]


QPRESS = ["Rain>Fish 1", "Nets>Fish -1", "Fish>Birds 1~", "Birds>Nets ?"]
KINDS = ["Birds>Fish -1", "Fish>Birds 1", "Rain>Fish 1", "Nets>Fish -1", "Fish>Fish -1"]
TWO = ["Rain>Fish 1", "Nets>Fish -1"]


@pytest.mark.parametrize(
    ("case", "flags", "links", "note"),
    [
        ("sign-words/qpress_edges.csv", "", QPRESS, "Pair"),
        ("sign-words/qpress_edges.csv", "--column sign=Type", QPRESS, "Pair"),
        ("sign-words/kinds.csv", "", KINDS, ""),
        ("sign-words/kumu.csv", "", [*TWO, "Fish>Birds 1"], ""),
        ("sign-words/kumu.csv", "--column sign=strength", [*TWO, "Fish>Birds 1"], ""),
        ("sign-words/kumu.csv", "--column sign=Label", [*TWO, "Fish>Birds ?"], "of unknown sign"),
        ("repeated-link-row/links.csv", "", TWO, "is there twice, and counts once"),
        ("unknown-headers-read-as-matrix/links.csv", "--column cause=Sender --column effect=Receiver", TWO, ""),
    ],
)
def test_each_list_gives_its_links(printed, case, flags, links, note):
    table, notes = printed("loops", "links", CASES / case, *flags.split())
    assert signs(table) == links
    assert note in notes


def test_unknown_headings_are_a_question(refused):
    assert "--column cause=HEADER" in refused("loops", "links", CASES / "unknown-headers-read-as-matrix/links.csv")


def test_dropped_weights_are_announced(printed):
    assert printed("loops", "links", CASES / "weights-dropped-unannounced/weights.csv")[0]["strength"].max() == 1


@pytest.mark.parametrize(("name", "links", "note"), [("blank", 1, "has no name"), ("twins", 2, "now “Fish (2)”")])
def test_blank_and_twin_names_open_with_a_note(printed, name, links, note):
    model = loops.read_digraph(path := CASES / f"mmp-blank-or-twin-name/{name}.mmp")
    assert (len(model.names), len(model.links)) == (3, links)
    assert note in printed("loops", "links", path)[1]


@pytest.mark.parametrize(("suffix", "name"), [("mdl", "Vensim"), ("loopy", "LOOPY"), ("graphml", "GraphML")])
def test_a_known_format_is_refused_by_name_whatever_the_file_is_called(suffix, name):
    with pytest.raises(InputError, match=f"{name} file.*cause, effect and sign"):
        loops.read_digraph(Source("map", (CASES / f"other-formats-misnamed/pond.{suffix}").read_bytes()))


def test_several_sheets_are_a_choice_and_the_others_are_named(printed, refused):
    command = ["loops", "links", CASES / "other-sheets-dropped/three-fishers.xlsx", "--rows", "cause"]
    assert "Fisher A; Fisher B; Fisher C" in refused(*command)
    for sheet, count in (("A", 3), ("B", 3), ("C", 2)):
        table, notes = printed(*command, "--sheet", f"Fisher {sheet}")
        assert len(signs(table)) == count
        assert notes.count("was read in its place") == 2


def test_an_export_agrees_with_its_suffix(baraza, printed, refused, tmp_path):
    command = ["loops", "export", CASES / "export-xlsx-is-text/links.csv"]
    assert baraza(*command, tmp_path / "matrix.xlsx", "--format", "matrix").exit_code == 0
    assert zipfile.is_zipfile(tmp_path / "matrix.xlsx")
    assert signs(printed("loops", "links", tmp_path / "matrix.xlsx")[0]) == TWO
    assert "can be written as: .txt" in refused(*command, tmp_path / "x.xlsx", "--format", "qpress")


@pytest.mark.parametrize(
    "text",
    [
        ",Rain,Fish,Remarks\nRain,0,1,said by all\nFish,0,-1,said by some",
        "Who,,Rain,Fish\nAsha,Rain,,S\nAli,Fish,,O",
        ",Rain,Fish,Total\nRain,0,1,1\nFish,0,-1,-1\nTotal,0,0,0",
        '"Rain" , "Fish"\nRain,NA,weak positive\nFish,NA,--',
        "From,To,Effect,Strength\nRain,Fish,+,2\nFish,Fish,-,3",
        "From,To,Weight,+/-\nRain,Fish,2,+\nFish,Fish,3,-",
        "from,to,polarity,weight\nRain,Fish,same,0.5\nfísh,Fish,opposite,0.2",
    ],
)
def test_what_people_mean_is_taken_with_a_note(text):
    model = loops.read_digraph(source := Source("map.csv", text.encode()), "cause")
    assert [(x.cause, x.effect, x.sign) for x in model.links] == [("Rain", "Fish", 1), ("Fish", "Fish", -1)]
    assert source.notices or [x.weight for x in model.links] == [2, 3]


def test_links_or_columns_that_disagree_are_never_merged():
    with pytest.raises(InputError, match="Row 2 gives the link from “A” to “B” differently"):
        loops.read_digraph(Source("x.csv", b"from,to,sign\nA,B,+\nA,B,-"))
    with pytest.raises(InputError, match="Several columns could be sign: type; weight"):
        loops.read_digraph(Source("x.csv", b"from,to,type,weight\nA,B,P,-1\nB,A,N,1"))


def test_a_part_may_be_called_total_catch_and_may_lack_a_row():
    text = b",Fish,Total catch,Income\nFish,-1,1,1\nTotal catch,-1,0,1"
    model = loops.read_digraph(source := Source("x.csv", text), "cause")
    assert len(model.links) == 5
    assert "only a row or only a column" in str(source.notices[0])
