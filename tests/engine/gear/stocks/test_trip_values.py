"""A trip's value is the mean of the trips that have one."""

import pytest

from baraza.engine.files import Source
from baraza.engine.gear.stocks.formats.logbook.reading import read_rows
from baraza.engine.gear.stocks.inputs import Logbook
from baraza.engine.gear.stocks.raising import blank, logged_day, with_logbook
from baraza.figures.gear.today import beside_the_logbook, sums_html

VALUES = """trip,gear,crew,species,weight (kg),value
1,Seine,2,Sardine,10,100
2,Seine,2,Sardine,20,200
3,Seine,2,Sardine,3,
4,Seine,2,Sardine,5,
5,Line,1,Emperor,4,80
"""
PRICES = """trip,gear,species,weight (kg),price per kg
1,Seine,Sardine,10,10
2,Seine,,0,
3,Seine,Sardine,5,10
3,Seine,Emperor,7,
"""


def sums_of(text):
    return read_rows(Source("log.csv", text.encode())).sums()


def test_trips_without_a_value_do_not_count_as_worth_nothing():
    assert [sample.value_of_a_trip() for sample in sums_of(VALUES).gears] == [150, 80]


def test_a_fishers_day_in_the_logbook_is_valued_by_the_same_mean():
    sums = sums_of(VALUES)
    assert logged_day(sums, sums.gears[0]).sold_for == 75


def test_with_prices_an_empty_trip_is_worth_nothing_and_a_partly_priced_one_is_left_out():
    assert sums_of(PRICES).gears[0].value_of_a_trip() == 50


def test_the_sums_and_the_last_step_say_which_trips_lack_a_value():
    sums = sums_of(VALUES)
    note = "Seine: 2 of 4 trips lack a value. They landed 4 kg a trip, against 9.5 kg for all trips."
    assert note in sums_html(sums)
    assert note in beside_the_logbook(with_logbook(blank("Bay", "Fish"), sums, "Other fish"))


def test_a_logbook_whose_trips_all_have_a_value_is_stored_as_before():
    line = sums_of(VALUES).gears[1]
    assert list(line.model_dump()) == ["gear", "trips", "days", "crew", "value", "season"]


def test_the_trips_without_a_value_are_stored_with_the_sums():
    stored = sums_of(VALUES).model_dump_json()
    assert Logbook.model_validate_json(stored).gears[0].value_of_a_trip() == 150


def test_a_seine_trip_in_timor_is_worth_120(printed, reference):
    table, _notes = printed("gear", "logbook", reference / "gear/logbooks/timor-2019.csv", "--show", "gears")
    seine = table.set_index("gear").loc["Seine net"]
    assert seine["value_of_a_trip"] == pytest.approx(120.1875)
    assert seine["trips_without_value"] == 39
