import pandas as pd
import pytest

from baraza.engine import lakes
from baraza.engine.files import Source
from baraza.engine.files.exports import to_xlsx

TWO_YEARS = {("A", 2020): (30, 10, 2), ("A", 2021): (40, 0, None), ("B", 2020): (None, 7, None), ("B", 2021): (9, 8, 1)}


def read(text, name="counts.csv"):
    sheet = lakes.read_field_sheet(Source(name, text.encode() if isinstance(text, str) else text))
    return {(x.lake, x.year): (x.juveniles, x.adults, x.catch) for x in sheet.counts}


@pytest.mark.parametrize(
    "text",
    [
        "Lago;Ano;Bodecos;Adultos;Captura\nA;2020;30;10;2\nA;2021;40;0;\nB;2020;;7;\nB;2021;9;8;1",
        "lake,juveniles 2020,adults 2020,catch 2020,juveniles 2021,adults 2021,catch "
        "2021\nA,30,10,2,40,0,\nB,,7,,9,8,1",
        ";2020;;;2021;;\nLago;Bodecos;Adultos;Captura;Bodecos;Adultos;Captura\nA;30;10;2;40;0;\nB;;7;;9;8;1",
    ],
    ids=["long", "wide", "two header rows"],
)
def test_each_layout_gives_the_same_counts_and_a_blank_is_not_zero(text):
    assert read(text) == TWO_YEARS


def test_a_sheet_for_each_year():
    def sheet(year):
        rows = [(lake, *values) for (lake, when), values in TWO_YEARS.items() if when == year]
        return pd.DataFrame(rows, columns=["Lago", "Bodecos", "Adultos", "Captura"])

    assert read(to_xlsx({"Contagem 2020": sheet(2020), "2021": sheet(2021)}), "counts.xlsx") == TWO_YEARS


def test_the_plots_of_a_visit_add_up_and_a_recount_is_averaged():
    rows = ["10/09/2020,A,1,5,10", "10/09/2020,A,2,5,20", "25/09/2020,A,1,7,14", "25/09/2020,A,2,7,26"]
    assert read("\n".join(["date,lake,plot,juveniles,adults", *rows])) == {("A", 2020): (12, 35, None)}


def test_a_visit_that_takes_two_days_is_one_visit():
    rows = ["10/09/2020,A,1,10", "11/09/2020,A,2,20"]
    assert read("\n".join(["date,lake,plot,adults", *rows])) == {("A", 2020): (None, 30, None)}


def test_a_recount_on_the_same_day_is_averaged_and_two_equal_hauls_add_up():
    rows = ["10/09/2020;A;300;;", "10/09/2020;A;280;;recontagem", "20/11/2020;A;;30;", "27/11/2020;A;;30;"]
    assert read("\n".join(["data;lago;adultos;captura;obs", *rows])) == {("A", 2020): (None, 290, 60)}


def test_a_seasons_catches_may_come_alone():
    assert read("lago;ano;pescados\nA;2025;80") == {("A", 2025): (None, None, 80)}
