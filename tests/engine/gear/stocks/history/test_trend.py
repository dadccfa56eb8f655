"""Catch rates, their verdicts, sizes and seasons."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm, theilslopes

from baraza.engine.gear.examples import VILLAGE, village
from baraza.engine.gear.stocks.formats.logbook.reading import read_rows
from baraza.engine.gear.stocks.history import grounds, seasons, sizes
from baraza.engine.gear.stocks.history.overview import gear_courses, overview_of
from baraza.engine.gear.stocks.history.summing import history_of
from baraza.engine.gear.stocks.history.trend import Comparison, Direction, mann_kendall_p
from baraza.engine.gear.stocks.inputs import Stock
from support.years import landings, model_of, steady_gears, summed

YEARS = range(2015, 2022)


def trap(*frames):
    return gear_courses(summed(*frames), {})["Trap"]


def with_rates(rates, **columns):
    return pd.concat([landings([2015 + index], kg=rate, **columns) for index, rate in enumerate(rates)])


@pytest.fixture
def kenya(reference):
    return reference / "gear/logbooks/kenya-years"


def test_kenyas_catch_rates_and_ranges_agree_with_resampling(printed, kenya):
    ours, _notes = printed("gear", "trend", kenya / "trips.csv", kenya / "fish.csv", "--by", "site")
    theirs = pd.read_csv(kenya / "answers/trend.csv")
    assert list(ours)[:7] == ["year", "gear", "trips", "catch_rate", "low", "high", "site"]
    ours = ours.set_index(["site", "year"]).loc[list(zip(theirs["site"], theirs["year"], strict=True))].reset_index()
    assert ours["trips"].tolist() == theirs["trips"].tolist()
    np.testing.assert_allclose(ours["catch_rate"], theirs["catch_rate"].where(theirs["trips"] >= 10), rtol=0.001)
    enough = theirs["trips"] >= 30
    np.testing.assert_allclose(ours.loc[enough, ["low", "high"]], theirs.loc[enough, ["low", "high"]], rtol=0.05)


def test_kenyas_sizes_agree_with_its_answers(printed, kenya):
    answers = kenya / "answers/sizes.csv"
    ours, _notes = printed("gear", "sizes", kenya / "trips.csv", kenya / "fish.csv", "--stocks", answers)
    measures = ["fish", "mean_length", "length_cv", "immature"]
    theirs = pd.read_csv(answers, index_col="stock")[measures]
    assert list(ours)[:6] == ["gear", "stock", *measures]
    np.testing.assert_allclose(ours.set_index("stock").loc[theirs.index, measures], theirs, rtol=0.001)


@pytest.mark.parametrize(("command", "cause"), [("trend", "needs dates"), ("sizes", "50 measured fish")])
def test_a_logbook_that_cannot_answer_is_refused_with_the_cause(refused, tmp_path, command, cause):
    (tmp_path / "book.csv").write_text("trip,gear,species,kg\n1,Trap,Emperor,2\n2,Trap,Emperor,3\n")
    assert cause in refused("gear", command, tmp_path / "book.csv")


def test_empty_trips_count_and_trips_that_were_not_weighed_do_not():
    course = trap(landings([2020], kg=6.0, fisher_days=2.0), landings([2020], kg=0.0), landings([2020], weighed=False))
    assert course.years.loc[2020, ["trips", "catch_rate"]].tolist() == [72, 2]


@pytest.mark.parametrize(
    ("rates", "direction"),
    [
        ([2, 2.2, 2.4, 2.6, 2.8], Direction.RISING),
        ([2.8, 2.6, 2.4, 2.2, 2], Direction.FALLING),
        ([2, 2.05, 2.1, 2.15, 2.2], Direction.USUAL),
        ([2, 4, 1, 5, 3], Direction.USUAL),
        ([8, 4, 2, 1], Direction.TOO_FEW_YEARS),
        ([4, 3, 2, 1, 0], Direction.FALLING),
    ],
)
def test_a_verdict_needs_five_years_a_steady_course_and_a_fifth_of_change(rates, direction):
    assert trap(with_rates(rates)).trend.direction is direction


def test_the_change_is_that_of_scipys_theil_sen_slope():
    rates = [3, 2.5, 2.9, 2, 2.2, 1.4, 1.7]
    slope = theilslopes(np.log(rates), YEARS).slope
    assert trap(with_rates(rates)).trend.change == pytest.approx(np.expm1(6 * slope))


def test_with_all_pairs_the_test_is_the_textbooks():
    pairs = [Comparison(earlier, later, 1.0) for earlier, later in combinations(range(7), 2)]
    assert mann_kendall_p(pairs) == pytest.approx(2 * norm.sf((21 - 1) / np.sqrt(7 * 6 * 19 / 18)))


@pytest.mark.parametrize("site_joins", [False, True])
def test_at_most_one_steady_gear_in_ten_is_called_rising_or_falling(site_joins):
    courses = gear_courses(steady_gears(100, 8, site_joins, seed=0), {})
    directions = [course.trend.direction for course in courses.values()]
    assert directions.count(Direction.USUAL) >= 90


SAMPLING = {
    "a new site": [landings(YEARS), landings(YEARS[3:], site="Cape", kg=9.0)],
    "more trips at the good site": [
        landings(YEARS),
        *(landings([year], each=year - 2014, site="Cape", kg=9.0) for year in YEARS),
    ],
    "the good months are added": [landings(YEARS, range(1, 7)), landings(YEARS[3:], range(7, 13), kg=9.0)],
    "the crew begins to be counted": [
        landings(YEARS[:3], boat_days=1.0, has_crew=False),
        landings(YEARS[3:], boat_days=1.0, has_crew=True, fisher_days=4.0),
    ],
}


@pytest.mark.parametrize("case", SAMPLING)
def test_a_change_of_sampling_is_no_change_of_the_catch_rate(case):
    assert trap(*SAMPLING[case]).trend.levels == pytest.approx(dict.fromkeys(YEARS, 1))


def test_the_line_that_is_drawn_is_level_when_a_site_joins():
    assert trap(*SAMPLING["a new site"]).years["comparable"].tolist() == pytest.approx([5.5] * 7)


def test_years_at_another_site_are_not_compared():
    course = trap(landings(YEARS[:4]), landings(YEARS[4:], site="Cape", kg=9.0))
    assert list(course.trend.levels) == [2019, 2020, 2021]


def test_a_stock_can_halve_while_its_gear_does_not():
    falling = with_rates([4, 3.4, 2.9, 2.4, 2, 1.7, 1.4])
    rising = falling.assign(species="Emperor", kg=6 - falling["kg"])
    trends = overview_of(model_of(summed(falling, rising))).stock_trends
    assert {stock: trend.has_halved for stock, trend in trends.items()} == {"Rabbitfish": True, "Emperor": False}


def test_each_stocks_share_of_each_year():
    shares = overview_of(model_of(summed(landings([2020, 2021]), landings([2021], species="Emperor", kg=6.0)))).shares
    assert shares.to_dict("index") == {"Rabbitfish": {2020: 1, 2021: 0.25}, "Emperor": {2020: 0, 2021: 0.75}}


def one_fish_of_each_length(**columns):
    return summed(landings([2020], [1], 100, cm=np.arange(1.0, 101), **columns))


@pytest.mark.parametrize(
    ("stock", "shares"),
    [(Stock(mature_cm=30), [0.29] * 3), (Stock(), [0.47, 0.56, 0.77]), (Stock(longest_cm=51), [0.24, 0.29, 0.39])],
)
def test_the_share_of_young_fish_is_a_range_unless_maturity_is_given(stock, shares):
    table = sizes.size_table(one_fish_of_each_length(), {"Rabbitfish": stock}, ["stock"])
    assert table.loc[0, ["immature_low", "immature", "immature_high"]].tolist() == pytest.approx(shares)


def test_a_mixture_of_species_has_no_length_at_maturity():
    mixture = one_fish_of_each_length(species=list("abcd") * 25).replace(stock_of=dict.fromkeys("abcd", "Other"))
    assert sizes.size_table(mixture, {}, ["stock"])["immature"].isna().tolist() == [True]


def test_a_poor_year_that_was_logged_in_some_months_is_no_season():
    history = summed(landings([2020], each=10), landings([2021], range(1, 4), each=10, kg=0.5))
    assert seasons.catch_seasons(history)["against_year"].tolist() == pytest.approx([1] * 12)


def test_a_good_month_shows_against_its_year():
    history = summed(landings([2020], range(1, 12), each=10), landings([2020], [12], each=10, kg=26.0))
    assert seasons.catch_seasons(history)["against_year"].tolist() == pytest.approx([0.5] * 11 + [6.5])


def test_a_month_of_more_logging_is_no_busier():
    history = summed(landings([2020], range(1, 7), each=3), landings([2020], range(7, 13), each=9))
    assert seasons.trip_seasons(history)["Trap"] == pytest.approx([1 / 12] * 12, abs=1e-6)


def test_a_position_is_kept_only_as_its_cell():
    history = summed(landings([2020], latitude=-4.12345, longitude=39.65432))
    assert grounds.trips_by_cell(history).iloc[0, 1:].tolist() == pytest.approx([-4.125, 39.655, 36])


def test_the_villages_files_open_as_a_logbook_with_the_same_sums():
    rows = read_rows([VILLAGE / "trips.csv", VILLAGE / "catches.csv"])
    assert history_of(*rows.records()).tables == village().history.tables
