"""Adding, narrowing, renaming and storing a logbook's years."""

import json
from functools import cache

import pandas as pd
import pytest

from baraza.engine import gear, limits
from baraza.engine.errors import InputError, LimitError
from baraza.engine.files import Source
from baraza.engine.files.exports import to_xlsx
from baraza.engine.gear.examples import LOGBOOK, landing, village
from baraza.engine.gear.renaming import Renaming
from baraza.engine.gear.saving import workbook_bytes
from baraza.engine.gear.stocks.formats.logbook.reading import read_rows
from baraza.engine.gear.stocks.formats.stock_tables import stock_sheets
from baraza.engine.gear.stocks.history.adding import added, notes_on_adding, with_sites, with_years
from baraza.engine.gear.stocks.history.overview import overview_of
from baraza.engine.gear.stocks.history.packing import REAL, WHOLE, packed
from baraza.engine.gear.stocks.history.summing import history_of
from baraza.engine.gear.stocks.history.sums import History
from baraza.engine.gear.stocks.history.today import logbook_of_today
from baraza.engine.gear.stocks.history.workbook import history_sheets
from baraza.engine.gear.stocks.raising import blank, logged_day, regrouped, with_logbook
from support.models import FIXTURES
from support.years import landings, large_logbook, model_of, summed


def kg_a_day(web):
    return {sample.gear: logged_day(web.logbook, sample).kg for sample in web.logbook.gears}


FIRST = landings([2020])


@cache
def first_year():
    return summed(FIRST)


ADDINGS = {
    "a new year": (landings([2021], kg=3.0), [FIRST, landings([2021], kg=3.0)]),
    "the same file": (FIRST, [FIRST]),
    "a month again": (landings([2020], [12], 5), [landings([2020], range(1, 12)), landings([2020], [12], 5)]),
    "another site": (landings([2020], site="Cape"), [FIRST, landings([2020], site="Cape")]),
    "other spellings": (landings([2021], site="BAY", gear="trap", species="rabbitfish"), [FIRST, landings([2021])]),
    "no column of sites": (landings([2020, 2021], site=""), [FIRST, landings([2021])]),
    "the year without months": (landings([2020], [0]), [landings([2020], [0])]),
    "no dates": (landings([0], [0]), [landings([0], [0])]),
}


@pytest.mark.parametrize("case", ADDINGS)
def test_a_file_adds_its_months_and_replaces_only_those_of_its_own_sites(case):
    new, together = ADDINGS[case]
    assert added(first_year(), summed(new)) == summed(*together)


def test_people_are_warned_before_a_month_is_replaced_by_fewer_trips():
    notes = notes_on_adding(model_of(first_year()), summed(landings([2020], [12], 1)))
    assert [str(note) for note in notes] == [
        "The file has 1 trips. Of the earlier trips, 33 stay, and 3 are replaced because their month comes again.",
        "Trips will be lost, since the file has fewer than before in these months: 2020-12 Bay (3 → 1).",
        "If this file has other trips of the same months, open it together with the earlier file.",
    ]


def test_a_month_that_grows_does_not_hide_one_that_shrinks():
    notes = notes_on_adding(model_of(first_year()), summed(landings([2020], [11], 1), landings([2020], [12], 9)))
    assert str(notes[1]).endswith("these months: 2020-11 Bay (3 → 1).")


def test_people_are_told_when_one_sites_new_year_takes_another_site_out_of_today():
    web = model_of(summed(FIRST, landings([2020], site="Cape")))
    assert [str(note) for note in notes_on_adding(web, summed(landings([2021])))[1:]] == [
        "Today's catch will leave out these landing sites, until you add their latest months too: Cape."
    ]


def test_the_earlier_years_can_be_removed():
    new = summed(landings([2021]))
    web = with_years(model_of(first_year()), logbook_of_today(new), new, "Other fish", keep_earlier=False)
    assert overview_of(web).years == [2021]


def test_today_is_the_last_twelve_months_though_they_came_in_two_files():
    web = model_of(summed(landings([2019], kg=50.0), FIRST), summed(landings([2021], range(1, 4), kg=6.0)))
    assert kg_a_day(web) == pytest.approx({"Trap": 3})


def test_a_gear_with_few_trips_reaches_back_by_whole_years():
    nets = [landings([year], each=2, gear="Net", kg=kg) for year, kg in ((2018, 90.0), (2019, 1.0), (2020, 5.0))]
    web = model_of(summed(landings([2019], kg=9.0), FIRST, *nets))
    assert kg_a_day(web) == pytest.approx({"Trap": 2, "Net": 3})
    assert overview_of(web).reaching_back == {"Net": 2019}


def test_a_gear_that_stopped_years_ago_keeps_its_years_and_is_no_part_of_today():
    web = model_of(summed(FIRST, landings([2017], gear="Seine")))
    assert web.gear_names == ("Trap",)
    assert overview_of(web).gears["Seine"].years["catch_rate"].to_dict() == {2017: 2}


def test_a_mistyped_year_does_not_become_today():
    web = model_of(summed(FIRST, landings([2019], kg=9.0), landings([2052], [1], 1, gear="Net")))
    assert kg_a_day(web) == pytest.approx({"Trap": 2, "Net": 2})


def test_a_single_year_gives_the_model_that_its_plain_sums_give():
    rows = read_rows(LOGBOOK)
    web = with_years(blank("Ours", "?"), rows.sums(), history_of(*rows.records()), "Other fish")
    assert web.replace(history=None) == with_logbook(blank("Ours", "?"), rows.sums(), "Other fish")


def test_today_from_the_history_agrees_with_the_sums_of_the_rows():
    rows = read_rows(LOGBOOK)
    rebuilt = logbook_of_today(history_of(*rows.records()))
    for part in ("gears", "landed"):
        ours, plain = (pd.DataFrame(sums.model_dump()[part]) for sums in (rebuilt, rows.sums()))
        pd.testing.assert_frame_equal(ours, plain, atol=2e-6)


def test_trips_without_a_value_are_left_out_of_a_trips_value():
    today = logbook_of_today(summed(landings([2020], value=100.0), landings([2020], kg=1.0)))
    assert today.gears[0].value_of_a_trip() == 100


@cache
def two_sites():
    return model_of(summed(landings([2019, 2020]), landings([2019, 2020], site="Cape", kg=6.0)))


def test_narrowing_to_a_site_gives_that_sites_today():
    assert kg_a_day(with_sites(two_sites(), ["Cape"], "")) == pytest.approx({"Trap": 6})


def test_narrowing_loses_no_sums():
    web = two_sites()
    assert with_sites(with_sites(web, ["Cape"], ""), [], "") == web


def test_the_chosen_sites_hold_when_a_year_is_added():
    new = summed(landings([2021]), landings([2021], site="Cape", kg=8.0))
    web = with_years(with_sites(two_sites(), ["Cape"], ""), logbook_of_today(new), new, "")
    assert kg_a_day(web) == pytest.approx({"Trap": 8})


def test_new_names_reach_the_earlier_years():
    web = Renaming({"Trap": "Dema"}, {"Rabbitfish": "Tafi"}).web(two_sites())
    assert web.history.table("catches")[["gear", "stock"]].drop_duplicates().to_numpy().tolist() == [["Dema", "Tafi"]]


def test_a_renamed_gear_takes_the_next_year_of_its_old_name(tmp_path):
    web = Renaming({"Trap": "Dema"}).web(model_of(summed(landings([2020], site=""))))
    (tmp_path / "next.csv").write_text("trip,date,gear,crew,species,kg\n1,2021-01-05,Trap,1,Rabbitfish,2\n")
    rows = read_rows(tmp_path / "next.csv", web.logbook.decisions)
    assert with_years(web, rows.sums(), history_of(*rows.records()), "").history.names["gear"] == ("Dema",)


def test_regrouping_reaches_the_earlier_years():
    web = model_of(summed(FIRST, landings([2019, 2020], species="Emperor")))
    assert list(overview_of(regrouped(web, {"Rabbitfish": "Reef", "Emperor": "Reef"})).shares.index) == ["Reef"]


def test_a_model_without_a_history_is_stored_as_before():
    assert "history" not in json.loads(landing().to_json())


def test_the_stored_sample_opens():
    history = History.from_json((FIXTURES / "v4/history.json").read_bytes())
    assert history.table("effort").groupby("site", observed=True)["kg"].sum().to_dict() == {"Bay": 144, "Cape": 432}


def test_the_workbook_keeps_the_history():
    history = village().history.replace(stock_of={"Emperor": "=Changu  wa   mwamba é"}, chosen_sites=["Creek"])
    book = workbook_bytes(landing().replace(history=history))
    assert gear.read_food_web(Source("ours.xlsx", book)).history == history


def test_a_workbook_whose_sums_were_edited_says_what_to_do():
    sheets = stock_sheets(landing()) | {"years": history_sheets(village().history)["years"].iloc[1:]}
    with pytest.raises(InputError, match="Delete this sheet"):
        gear.read_food_web(Source("ours.xlsx", to_xlsx(sheets)))


@pytest.mark.parametrize(
    ("column", "text"),
    [
        ("kg", "not packed"),
        ("kg", packed([1.0] * 13, REAL)),
        ("kg", packed([-1.0] * 12, REAL)),
        ("month", packed([13] * 12, WHOLE)),
        ("gear", packed([1] * 12, WHOLE)),
    ],
)
def test_damaged_sums_are_refused(column, text):
    stored = json.loads(first_year().to_json())
    stored["tables"]["effort"]["columns"][column] = text
    with pytest.raises(InputError, match="damaged"):
        History.from_json(json.dumps(stored))


def test_too_many_sums_are_refused_with_the_limit(monkeypatch):
    monkeypatch.setitem(limits.TOO_MANY, "sums", (100, limits.TOO_MANY["sums"][1]))
    with pytest.raises(LimitError, match="the limit is 100"):
        history_of(*large_logbook(100))
