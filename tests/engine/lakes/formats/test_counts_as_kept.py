"""Field sheets with day numbers, codes, changing plots, very old years and slips in the names."""

from datetime import date

import pytest

from baraza.engine import lakes
from baraza.engine.errors import InputError
from baraza.engine.files import Source
from baraza.engine.files.columns import MissingColumnsError
from baraza.engine.files.sheets import read_sheets
from baraza.engine.lakes.formats.count_names import lookalike_lakes
from baraza.engine.lakes.formats.counts import field_sheet_of
from baraza.engine.lakes.studies.count_checks import too_old
from support.models import FIXTURES

CASES = FIXTURES / "awkward" / "lakes"
RISING = {2018: 50, 2019: 70, 2020: 80, 2021: 90, 2022: 95}


def case(name, **told):
    return Source("counts.csv", (CASES / name / "counts.csv").read_bytes(), **told)


def sheet(*rows):
    return Source("counts.csv", "\n".join(rows).encode())


def adults(source, **options):
    return {count.year: count.adults for count in lakes.read_field_sheet(source, **options).counts}


def notes(source):
    return "\n".join(map(str, source.notices))


def test_a_spreadsheets_day_numbers_are_dates():
    source = case("count-dates-as-serials")
    assert adults(source) == RISING
    assert "43357 is 2018-09-14" in notes(source)


def test_day_numbers_fall_on_the_right_side_of_the_new_year():
    last_day = (date(2019, 12, 31) - date(1899, 12, 30)).days
    assert adults(sheet("ano,Alto", f"{last_day}.9,5", f"{last_day + 1},7")) == {2019: 5, 2020: 7}


@pytest.mark.parametrize("days", [("44087", "44088"), ("20200913", "20200914")])
def test_dates_as_numbers_tell_that_two_days_are_one_visit(days):
    assert adults(sheet("lake,date,plot,adults", f"A,{days[0]},1,10", f"A,{days[1]},2,20")) == {2020: 30}


def test_a_year_with_a_digit_too_many_is_no_date():
    with pytest.raises(InputError, match="“42019” is not a year"):
        adults(sheet("lake,year,adults", "A,2018,5", "A,42019,7"))


def test_one_lakes_measures_are_a_question():
    with pytest.raises(MissingColumnsError, match="lake"):
        adults(case("measures-taken-as-lakes"))


def test_the_column_of_the_lake_answers_that_question():
    assert adults(case("measures-taken-as-lakes", columns={"lake": "Location"})) == RISING


@pytest.mark.parametrize(
    "rows",
    [
        ("Station,Year,Redds,Tags", "Alto,2018,5,1", "Alto,2019,7,3"),
        ("Year,Spawners adult,Spawners young", "2018,5,1", "2019,7,3"),
        ("Wapi,Mwaka,X1,X2", "Ziwa Kuu,2018,5,1", "Ziwa Dogo,2019,7,3"),
    ],
)
def test_other_measures_are_not_taken_as_lakes(rows):
    with pytest.raises(MissingColumnsError):
        adults(sheet(*rows))


@pytest.mark.parametrize(
    "rows",
    [
        ("Year,Alto,Baixo,Reserve", "2018,5,1,Uacari", "2019,7,3,Uacari"),
        ("Year,Alto,Baixo,Water", "2018,5,1,low", "2019,7,3,high"),
        ("Year,Lago Pirarucu,Lago Bodeco,Team", "2018,5,1,Blue", "2019,7,3,Blue"),
    ],
)
def test_lakes_across_may_have_a_column_of_words_beside_them(rows):
    assert lakes.read_counts(sheet(*rows))["count"].tolist() == [5, 1, 7, 3]


def test_a_code_for_a_missing_catch_is_not_given():
    source = case("missing-code-refuses-counts")
    counts = lakes.read_field_sheet(source).counts
    assert [(count.adults, count.catch) for count in counts] == [(count, None) for count in RISING.values()]
    assert "column catch: -99 was taken as not given" in notes(source)


@pytest.mark.parametrize("cells", ["-999,7,", "-9.0,7,-9999", "-1,7,-1"])
def test_a_code_for_a_missing_count_is_not_given(cells):
    assert adults(sheet("lake,2018,2019,2020", f"A,{cells}")) == {2018: None, 2019: 7, 2020: None}


def test_a_stray_minus_is_no_code():
    with pytest.raises(InputError, match="-70 is too low"):
        adults(sheet("lake,year,adults", "A,2018,-99", "A,2019,-70"))


def test_counts_too_old_for_the_fit_are_announced(printed):
    path = CASES / "old-counts-dropped-unannounced/counts.csv"
    _, said = printed("lakes", "fit", path, "--method", "filter")
    assert "10 of the 70 counts are not used. The highest of those was 1000" in said


def test_sixty_years_are_all_used():
    assert too_old(lakes.Count(lake="A", year=year, adults=5) for year in range(1965, 2025)) == []


def test_added_plots_are_not_growth():
    source = case("plots-added-look-like-growth")
    assert adults(source) == dict.fromkeys(range(2018, 2023), 90)
    assert "In 2018; 2019, Lago Um lacks some plots" in notes(source)


def test_a_missing_plot_changes_as_the_counted_one_did():
    rows = ["A,2018,north,10", "A,2019,north,20", "A,2019,south,60", "A,2020,north,40", "A,2020,south,120"]
    assert adults(sheet("lake,year,plot,adults", *rows)) == {2018: 40, 2019: 80, 2020: 160}


def test_a_year_that_saw_little_of_the_lake_has_no_count():
    rows = ["A,2018,1,5", "A,2019,1,5", "A,2019,2,95"]
    assert adults(sheet("lake,year,plot,adults", *rows)) == {2018: None, 2019: 100}


@pytest.mark.parametrize("last_plots", [["1"], ["1", "3"], ["east", "west"], [""]])
def test_plots_that_cannot_be_compared_stay_as_counted_with_a_warning(last_plots):
    rows = ["A,2018,1,30", "A,2018,2,30", *(f"A,2019,{plot},30" for plot in last_plots)]
    source = sheet("lake,year,plot,adults", *rows)
    assert adults(source) == {2018: 60, 2019: 30 * len(last_plots)}
    assert "The plots differ between years in: A." in notes(source)


def test_plots_are_added_as_they_stand_if_people_say_so():
    counts = adults(case("plots-added-look-like-growth"), repeated="sum")
    assert list(counts.values()) == [30, 30, 90, 90, 90]


def test_a_recount_of_one_plot_is_no_count_of_the_lake():
    rows = ["A,2020-09-01,1,30", "A,2020-09-01,2,50", "A,2020-09-20,1,40"]
    assert adults(sheet("lake,date,plot,adults", *rows)) == {2020: 35 + 50}


SLIP = ("lake,year,plot,adults", "Redondo,2018,1,5", "Redondo,2018,2,6", "Redondo,2019,1,7", "Redndo,2019,2,8")


def test_a_slip_in_a_name_is_pointed_out():
    source = sheet(*SLIP)
    lakes.read_counts(source)
    assert "“Redndo” may be “Redondo”, and is kept apart" in notes(source)


def test_the_plots_of_joined_spellings_add_up():
    counts = field_sheet_of(read_sheets(sheet(*SLIP)), joined={"Redndo": "Redondo"}).counts
    assert [(count.lake, count.adults) for count in counts] == [("Redondo", 11), ("Redondo", 15)]


@pytest.mark.parametrize(
    ("counted", "table", "offered"),
    [
        ([("Lago Preto", 1), ("Preto", 2), ("Preto", 3)], [], {"Lago Preto": "Preto"}),
        ([("Redndo", 1)], ["Lago Redondo"], {"Redndo": "Lago Redondo"}),
        ([("Redndo", 1), ("Redondo", 2)], ["Lago Redondo"], {"Redndo": "Redondo"}),
        ([("Lago Alto", 1), ("Lago Anta", 2)], [], {}),
        ([("Comprido 1", 1), ("Comprido 2", 2)], [], {}),
        ([("Maria", 1), ("Marial", 1), ("Maria", 2), ("Marial", 2)], [], {}),
        ([("Maria", 1), ("Marial", 2)], ["Maria", "Marial"], {}),
    ],
)
def test_only_likely_slips_are_offered(counted, table, offered):
    assert lookalike_lakes(counted, table) == offered
