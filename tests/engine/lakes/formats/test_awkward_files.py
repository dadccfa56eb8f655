"""Ordinary lake and count tables that are easy to misread."""

import pytest

from baraza.engine import lakes
from baraza.engine.errors import InputError
from baraza.engine.files import Source
from baraza.engine.files.columns import MissingColumnsError
from support.models import FIXTURES

CASES = FIXTURES / "awkward" / "lakes"
LAKES = "lake,lat,lon,capacity,protected\nA,-5.1,-67.1,100,no\nB,-5.2,-67.2,200,yes\n"


def counts(text, **told):
    source = Source("counts.csv", text if isinstance(text, bytes) else text.encode(), **told)
    return lakes.read_counts(source).dropna().to_numpy().tolist(), "\n".join(map(str, source.notices))


@pytest.mark.parametrize(
    ("case", "flags", "names", "rate", "capacity"),
    [
        ("counts-like-years", [], ["Grande", "Meio", "Curto"], 0.817, 2271),
        ("lake-column-ignored", ["--column", "lake=Ambiente"], ["Grande", "Meio"], 0.9, 100.6),
        ("lake-column-ignored", ["--column", "lake=Setor"], ["Norte", "Sul"], 0.9, 100.6),
        ("row-number-as-count", [], ["Grande"], 0.9, 100.6),
    ],
)
def test_the_right_columns_are_fitted(printed, case, flags, names, rate, capacity):
    table = printed("lakes", "fit", CASES / case / "counts.csv", *flags)[0]
    assert table["lake"].tolist() == names
    assert table.loc[0, ["r", "capacity"]].tolist() == pytest.approx([rate, capacity], 1e-3)


def test_a_total_is_no_lake_and_an_accent_makes_no_second_one(printed):
    table, notes = printed("lakes", "fit", CASES / "counts-extra-lakes/total.csv")
    assert table["lake"].tolist() == ["Onça", "Preto"]
    assert "row 4: Not used: it sums up" in notes
    table, notes = printed("lakes", "fit", CASES / "counts-extra-lakes/accents.csv")
    assert table["lake"].tolist() == ["São João"]
    assert "“Sao Joao” was taken as “São João”" in notes


def test_a_point_that_may_mark_thousands_is_a_question(refused):
    path = CASES / "thousands-point/counts.csv"
    assert "rows 6, 7, 8, column count: In “1.050” the mark may be" in (message := refused("lakes", "fit", path))
    assert "--decimal" in message
    assert counts(path.read_bytes(), decimal=",")[0][4][2] == 1050
    with pytest.raises(InputError, match="the mark may be"):
        lakes.read_riverscape(Source("lakes", LAKES.replace("200", "1.200").encode()))


def test_an_accent_after_the_first_megabyte_decides_the_code_page():
    rows = "".join(f"Lago {k % 900},{1900 + k // 900},{50 + k % 7}\n" for k in range(72000))
    names = lakes.read_counts(Source("x", f"lake,year,count\n{rows}Poço,2020,5\n".encode("cp1252")))["lake"].unique()
    assert (len(names), names[-1]) == (901, "Poço")


def test_each_wrong_name_is_one_fault():
    table = "lake,lat,lon,k,protected\n" + "".join(f"Lago {k},-5,-67.{k:02},100,no\n" for k in range(60))
    pairs = "source,target,km\n" + "".join(f"Lake {i},Lake {j},9\n" for i in range(60) for j in range(60) if i != j)
    with pytest.raises(InputError) as refusal:
        lakes.read_riverscape(Source("lakes", table.encode()), Source("pairs", pairs.encode()))
    assert sum("The model has no" in message.template for message in refusal.value.messages) == 60


@pytest.mark.parametrize(
    "text",
    [
        "lake,year,count\nA,2001-08-12,1\nA,13/09/2002,4\nA,Aug 2003,9",
        "lake;date;count\nA;2001/02;1\nA;2002-2003;4\nA;1.9.2003;9",
        "lake,2001-08-12,2002-08-01,2003-09-30,Total,Remarks\nA,1,4,9,14,dry\nTotal,1,4,9,14,",
        "Lago,Ano,,\n,2001,2002,2003\nA,1,4,9\nTodos os lagos,1,4,9",
        "lake,year,count (elfu)\nA,2001,0.001\nA,2002,0.004\nA,2003,0.009\nA,2004,n/d",
        ",A,Total\n2001,1,1\n2002,4,4\n2003,9,9",
        "N,lake,year,Fish seen\n1,A,2001,1\n2,A,2002,4\n3,A,2003,9",
        "lake,year,count\nA,2001,1\nA,2002,4\nA,2002,4\nA,2003,9\nSource: the association",
        "lake,year,count (thousands)\nA,2001,0.001\nA,2002,0.004\nA,2003,0.009",
    ],
)
def test_what_people_mean_is_taken_with_a_note(text):
    found, notes = counts(text, columns={"count": "Fish seen"} if "seen" in text else {})
    assert found == [["A", 2001, 1], ["A", 2002, 4], ["A", 2003, pytest.approx(9)]]
    assert notes


@pytest.mark.parametrize(
    "text",
    [
        "N°,lake,year,Fish seen\n1,A,2001,1\n2,A,2002,4\n3,A,2003,9",
        "Sector,Pool,2001,2002,2003\nNorth,A,1,4,9\nSouth,B,2,5,8",
        "Year,Pool,Redds\n2001,A,1\n2001,B,2\n2002,A,4",
        "lake,year,count (wet),count (dry)\nA,2001,1,2",
    ],
)
def test_two_readings_of_the_columns_are_a_question(text):
    with pytest.raises(MissingColumnsError):
        counts(text)


def test_a_column_that_was_pointed_out_and_is_not_there_is_refused(refused):
    assert "No column is headed “Lagoa”" in refused("lakes", "fit", FIXTURES / "counts.csv", "--column", "lake=Lagoa")


def test_sides_and_units_in_headings_are_applied_or_refused():
    south = lakes.read_riverscape(FIXTURES / "awkward/gear/header-units/lakes.csv").lakes[0]
    assert (south.latitude, south.longitude) == (-5.25, -67.5)
    table = Source("x", LAKES.replace("protected", "protected,area_km2").replace("no\n", "no,1.5\n").encode())
    for ways in (b"from,to,distance (m)\nA,B,2500\nB,A,2500", b"km (m),A,B\nA,0,2500\nB,2500,0"):
        river = lakes.read_riverscape(table, Source("ways", ways))
        assert (river.lakes[0].area_ha, river.km[0][1]) == (150, 2.5)
    with pytest.raises(InputError, match="cannot convert “hours by canoe”"):
        lakes.read_riverscape(table, Source("ways", b"from,to,distance (hours by canoe)\nA,B,2"))
    with pytest.raises(InputError, match="contradicts the side"):
        lakes.read_riverscape(Source("x", LAKES.replace("lat", "lat (S)").replace("-5.1", "5.1 N").encode()))


@pytest.mark.parametrize(
    "text", ["id,cost,status\n1,10,0\n", "species\tpu\tamount\n1\t1\t3\n", "BLM 1\nINPUTDIR input\n"]
)
def test_marxan_is_refused_by_name(text):
    with pytest.raises(InputError, match=r"Marxan file.*Export a table"):
        lakes.read_riverscape(Source("pu.dat", text.encode()))


def test_a_corner_a_title_and_a_column_of_sides_are_heeded():
    table = Source("x", b"lake,Latitude (graus S),lon,E/W,k,protected\nA,0.5,1,W,9,no\nB,0.6,1,E,9,no")
    river = lakes.read_riverscape(table, Source("ways", b"Distances in metres\nto \\ from,A,B\nA,0,12000\nB,10000,0"))
    assert river.km == ((0, 10), (12, 0))
    assert [(x.latitude, x.longitude) for x in river.lakes] == [
        (-0.5, -1),
        (-0.6, 1),
    ]


def test_species_are_not_mixed_in_one_series():
    with pytest.raises(InputError, match="several species"):
        counts("lake,year,species,count\nA,2001,pirarucu,5\nA,2002,tambaqui,90")
