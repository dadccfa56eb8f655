"""Rows of units, mixed encodings, zips in zips, and logbooks that lean on what their workbook knows."""

import io

import pandas as pd
import pytest
from click.testing import CliRunner

from baraza.cli import main
from baraza.engine import gear, lakes, loops
from baraza.engine.errors import InputError
from baraza.engine.files import Source
from baraza.engine.files.bundles import members
from baraza.engine.files.exports import zipped
from baraza.engine.files.sheets import read_sheets
from support.models import FIXTURES

CASES = FIXTURES / "awkward" / "tables"


def logbook(case, *options):
    return CliRunner().invoke(main, ["gear", "logbook", str(CASES / case), *options])


def cells_of(text):
    [grid] = read_sheets(Source("table.csv", text.encode()))
    return [row.cells for row in grid.rows]


@pytest.mark.parametrize(
    ("case", "catch"),
    [
        ("hidden-sheet/hidden.xlsx", ["Trap", "Emperor", 0.01]),
        ("merged-cells/merged.xlsx", ["Trap", "Emperor", 0.06]),
        ("mixed-encodings/logbook.csv", ["Linha", "Garoupa", 0.05]),
        ("row-of-units/logbook.csv", ["Trap", "Rabbitfish", 0.002]),
        ("workbook-called-damaged/logbook.xlsx", ["Trap", "Rabbitfish", 0.02]),
    ],
)
def test_a_logbooks_catch(case, catch):
    catches = pd.read_csv(io.StringIO(logbook(case).stdout))
    assert catches[["gear", "stock", "tonnes"]].round(9).to_numpy().tolist() == [catch]


def test_trips_of_several_days():
    gears = pd.read_csv(io.StringIO(logbook("excel-durations/dur.xlsx", "--show", "gears").stdout))
    assert gears["days"].tolist() == [7]


def test_a_trip_whose_number_is_merged_over_its_species_is_one_trip():
    gears = pd.read_csv(io.StringIO(logbook("merged-cells/trips.xlsx", "--show", "gears").stdout))
    assert gears["trips"].tolist() == [2]


def test_counts_under_a_row_of_units():
    assert lakes.read_counts(CASES / "row-of-units" / "counts.csv")["count"].tolist() == [50, 70, 80, 90, 95]


def test_a_row_of_units_is_applied():
    web = gear.from_catch(Source("catch.csv", b"Catches\ngear,stock,catch\nunits,-,[kg]\nTrap,Emperor,500\n"))
    assert web.gears[0].landings == {"Emperor": 0.5}


def test_a_row_of_dashes_and_money_signs_under_the_header_is_no_data():
    assert cells_of("gear,fishers,cost\n,-,$\nTrap,5,900") == [["gear", "fishers", "cost"], ["Trap", "5", "900"]]


def test_a_cell_may_give_its_own_unit():
    web = gear.from_catch(Source("catch.csv", b"gear,stock,catch (kg)\nTrap,Emperor,500\nTrap,Octopus,2 t\n"))
    assert web.gears[0].landings == {"Emperor": 0.5, "Octopus": 2}


def test_a_unit_of_another_quantity_is_refused():
    with pytest.raises(InputError, match="“2 km” is not a number"):
        gear.from_catch(Source("catch.csv", b"gear,stock,tonnes\nTrap,Octopus,2 km\n"))


def test_a_last_row_of_sums_is_no_link():
    links = Source("links.csv", b"cause,effect,sign\nAlgae,Fish,1\nFish,Algae,-1\nFish,Fish,-1\nTotal,,-1\n")
    assert len(loops.read_digraph(links).links) == 3


def test_a_unit_that_the_heading_has_is_not_repeated():
    assert cells_of("gear,weight_kg,value\n,kg,TZS\nTrap,5,900")[0] == ["gear", "weight_kg", "value (TZS)"]


@pytest.mark.parametrize(
    "text",
    [
        "prey,Cod\nFish,\nAlgae,1",
        "Site,Chwaka\nyear,n\n2020,5",
        "lake,2020,\n,adults,kg\nAlto,5,9",
        "gear,weight\nTrap,kg\nNet,5",
        "A,B\n-,-\n+,-",
        "from,A,B\n,S,O\nA,1,0",
    ],
)
def test_other_rows_of_words_are_no_units(text):
    assert len(cells_of(text)) == 3


@pytest.mark.parametrize("start", [b"", b"\xef\xbb\xbf"])
@pytest.mark.parametrize("encodings", [("cp1252", "utf-8"), ("utf-8", "cp1252"), ("utf-8", "cp850")])
def test_rows_in_two_encodings(start, encodings):
    earlier, later = encodings
    data = start + "São João,Conceição\n".encode(earlier) + "Água Funda,Poço do Cão\n".encode(later)
    assert Source("lakes.csv", data).text() == "São João,Conceição\nÁgua Funda,Poço do Cão\n"


def test_an_encoding_that_does_not_fit_names_the_row():
    with pytest.raises(InputError, match="row 2: The file is not text in utf-8"):
        Source("lakes.csv", "lake\nOnça\n".encode("cp1252"), encoding="utf-8").text()


def test_a_zip_of_zips_says_what_to_unpack():
    assert "years.zip: Baraza does not open a packed file" in logbook("zip-of-zips/years.zip").stderr


def test_a_folder_of_zips_says_what_to_unpack():
    with pytest.raises(InputError, match=r"Unpack it first: years\.zip"):
        gear.read_food_web(CASES / "zip-of-zips")


def test_a_zip_beside_tables_is_named_in_a_note():
    source = Source("years.zip", zipped({"2023.csv": b"gear,weight", "2024.zip": zipped({"a.csv": b"gear"})}))
    members(source, [".csv"])
    assert "Unpack it first: 2024.zip" in str(source.notices[-1])


def test_a_zip_in_place_of_a_table_is_not_called_damaged():
    with pytest.raises(InputError, match="This is a zip, where a table is needed"):
        read_sheets(Source("counts.zip", zipped({"counts.csv": b"lake,year,adults"})))
