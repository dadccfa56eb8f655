"""Logbooks whose plain reading gives a wrong figure: a catch told twice, tonnes with no unit, short years."""

import shutil

import pytest

from baraza.engine.files import Source
from baraza.engine.gear.examples import VILLAGE
from baraza.engine.gear.stocks.formats.logbook.questions import QuestionError
from baraza.engine.gear.stocks.formats.logbook.reading import read_rows

DAYS = range(1, 13)  # a day's catch in kg is its number, so they add up to 78


def source(text, name="log.csv"):
    return Source(name, text.encode())


def table(name, headings, row, days=DAYS):
    return source(headings + "\n" + "".join(row.format(day=day) + "\n" for day in days), name)


def dated(name, species, month=3, days=DAYS):
    return table(name, "date,gear,species,kg", f"2024-{month}-{{day}},Line,{species},{{day}}", days)


def kg_by_species(*files):
    return {name: round(1000 * tonnes, 6) for name, tonnes in read_rows(files).sums().by_species().items()}


def notes(*files):
    read_rows(files)
    return " ".join(str(notice) for file in files for notice in file.notices)


def test_a_catch_that_is_told_in_codes_and_in_names_counts_once_by_its_names():
    assert kg_by_species(dated("codes.csv", "17"), dated("names.csv", "Tafi")) == {"Tafi": 78}


def test_a_table_without_dates_that_is_opened_twice_counts_once():
    files = [table(name, "gear,species,kg", "Line,Tafi,{day}") for name in ("log.csv", "log (1).csv")]
    assert kg_by_species(*files) == {"Tafi": 78}


def test_the_same_weights_on_other_dates_are_other_trips():
    assert kg_by_species(dated("march.csv", "Tafi"), dated("april.csv", "Tafi", month=4)) == {"Tafi": 156}


def test_a_likely_copy_in_another_order_gets_a_note():
    files = dated("codes.csv", "17"), dated("names.csv", "Tafi", days=DAYS[::-1])
    assert "12 rows have the date and weight of one in an earlier table" in notes(*files)


@pytest.mark.parametrize("row", ["Purse seine,Sardine,12", "Cerco industrial,Sardina,140"])
def test_the_unit_is_asked_where_kg_would_be_too_little_for_the_gear(row):
    with pytest.raises(QuestionError, match="In which unit"):
        read_rows(source(f"gear,species,catch\n{row}\n"))


def test_a_purse_seines_usual_catch_is_taken_as_kg():
    assert kg_by_species(source("gear,species,catch\nPurse seine,Sardine,300\n")) == {"Sardine": 300}


@pytest.mark.parametrize(
    ("headings", "row"),
    [("date", "14/3/{day:02}"), ("date", "14 March {day:02}"), ("year,month,day", "{day:02},3,14")],
)
def test_years_of_two_digits_cross_the_century(headings, row):
    log = table("log.csv", f"{headings},gear,species,kg", f"{row},Line,Tafi,5", days=(98, 99, 0, 1))
    assert sorted(read_rows(log).records().trips["year"]) == [1998, 1999, 2000, 2001]


@pytest.mark.parametrize(
    "headings", ["Dias no mar,Pessoas a bordo", "Días en el mar,Personas embarcadas", "No. of days at sea,No. anglers"]
)
def test_days_at_sea_and_people_on_board_give_the_fisher_days(headings):
    trips = read_rows(source(f"gear,species,kg,{headings}\nLine,Tafi,90,3,4\n")).records().trips
    assert trips["fisher_days"].tolist() == [12]


def test_catch_rates_are_not_taken_as_columns_of_species():
    assert kg_by_species(source("gear,Snapper CPUE,Octopus CPUE,kg\nLine,2,1,9\n")) == {"?": 9}


def test_sellers_are_not_offered_as_species():
    assert kg_by_species(source("gear,kg,Seller\nLine,5,Zubeda\nLine,7,Omari\n")) == {"?": 12}


def test_a_trip_whose_rows_name_two_sites_is_pointed_out():
    trips = "".join(f"{trip},2024-03-14,Bay,Line,Tafi,{trip}\n" for trip in range(1, 61))
    log = source(f"trip,date,site,gear,species,kg\n{trips}60,2024-03-14,Cape,Line,Pono,2\n")
    assert "row 62, column trip: An earlier row has this trip's number and date" in notes(log)


def test_a_row_with_a_column_for_each_species_is_counted_as_one_row():
    log = source("gear,Snapper (kg),Octopus (kg)\nSpear,8,2\nSpear,12,1\n")
    read_rows(log)
    assert [use.rows for use in log.account.used.values()] == [2]


def test_a_gear_that_is_an_error_gets_a_note():
    assert "row 3, column gear: This cell holds an error" in notes(
        source("gear,species,kg\nNet,Tafi,5\n#REF!,Tafi,7\n")
    )


def test_a_map_in_the_logbooks_folder_is_passed_over(tmp_path):
    (tmp_path / "log.csv").write_text("gear,species,kg\nNet,Tafi,5\n")
    shutil.copy(VILLAGE / "map.json", tmp_path)
    assert read_rows(tmp_path).sums().by_species() == {"Tafi": 0.005}
