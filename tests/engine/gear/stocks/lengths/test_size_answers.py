"""The model with sizes against other programs' answers, and against the sea."""

import numpy as np
import pytest

from baraza.engine import gear
from baraza.engine.gear.stocks.lengths.kind import SIZES_RECORD
from baraza.engine.gear.stocks.lengths.ranges import DRAWN, MIDDLE
from support import size_validation
from support.size_validation import CLOSURES, against_marlin
from support.stock_validation import validation


@pytest.fixture(scope="module")
def misses(reference):
    return against_marlin(reference, size_validation.with_true_inputs, (MIDDLE,))


@pytest.mark.parametrize(("quantile", "most"), [(0.5, 0.005), (0.9, 0.03)])
def test_the_whole_catch_is_marlins_under_the_rules_without_a_closure(misses, quantile, most):
    assert misses[~misses["rule"].isin(CLOSURES)]["catch"].quantile(quantile) <= most


@pytest.mark.parametrize("rule", CLOSURES)
@pytest.mark.parametrize(("measure", "most"), [("catch", 0.02), ("inside", 0.04)])
def test_a_closure_gives_marlins_catch_and_stock_inside(misses, rule, measure, most):
    assert misses[misses["rule"] == rule][measure].quantile(0.9) <= most


def test_from_classes_alone_the_range_holds_marlins_catch(reference):
    assert against_marlin(reference, size_validation.from_classes, DRAWN)["held"].mean() >= 0.85


def test_the_spawning_potential_is_that_of_lbspr(reference):
    assert size_validation.spr_misses(reference).quantile(0.9) <= 0.03


def test_kenyas_gated_traps_gained_more_length_than_the_model_says(reference):
    rises = size_validation.gated_traps(reference)[["seen", "modelled"]].mean()
    assert rises.to_numpy() == pytest.approx([2.4, 0.6], abs=0.05)


def test_the_sea_gave_more_than_the_model_after_a_closure():
    opening_day, _a_month_later = size_validation.velondriake(closed_months=7)
    after_nine_years, _years_to_recover = size_validation.kenyan_park("under-half")
    assert [np.median(opening_day), np.median(after_nine_years)] == pytest.approx([1.7, 1.8], abs=0.05)


@pytest.fixture(scope="module")
def against_food_webs(reference):
    return validation(reference, gear.with_sizes, years=(1, 5, 10)).loc["catch per effort"]


def test_the_verdicts_mostly_agree_with_published_food_webs(against_food_webs):
    assert against_food_webs["agree"].min() >= 0.85


@pytest.mark.parametrize(
    ("column", "quoted"), [("in_range", SIZES_RECORD.range_held), ("changes_found", SIZES_RECORD.change_found)]
)
def test_the_screen_quotes_the_record_against_food_webs(against_food_webs, column, quoted):
    assert against_food_webs[column].to_dict() == pytest.approx(quoted, abs=0.006)
