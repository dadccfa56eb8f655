import re

import numpy as np
import pandas as pd
import pytest

from baraza.engine import lakes
from baraza.engine.lakes.studies.findings import findings, worse_than_chance
from baraza.figures.lakes import words
from support.source import ROOT


def found(riverscape, **constants):
    scenario = lakes.Scenario(constants=lakes.Constants(**constants))
    return {str(each.topic).partition(",")[0]: each for each in findings(riverscape, scenario)}


def test_the_worst_design_comes_from_the_capacities_and_the_comparison_follows_the_example():
    river, topic = lakes.jurua(), "The design with fewest healthy lakes"
    worst = found(river)[topic]
    assert (str(worst.ours), worst.agrees, dict(worst.note.facts)) == (
        "most-connected",
        False,
        {"own": 17, "random": 51},
    )
    assert len(worse_than_chance(river, lakes.Constants())) == 1
    # The largest lakes are now the best connected.
    order = [river.names.index(name) for name in worse_than_chance(river, lakes.Constants())[0]]
    order += [k for k in range(16) if k not in order]
    sizes = dict(zip(order, sorted(river.capacity, reverse=True), strict=True))
    turned = river.replace(lakes=[lake.replace(capacity=sizes[k]) for k, lake in enumerate(river.lakes)])
    assert str(found(turned)[topic].ours) != "most-connected"
    assert [found(river, reach_km=km)["Pairs of lakes that are linked"].agrees for km in (90, 30)] == [True, False]


def test_occupancy_parts_only_once_under_one_fish_is_empty():
    def spread(limit):
        study = lakes.simulate(lakes.jurua(), lakes.Scenario(constants=lakes.Constants(empty_at=limit)), efforts=[0.8])
        return np.ptp(study.persistence["occupied"])

    assert spread(0) == 0
    assert spread(1) > 0.4
    assert str(found(lakes.jurua())["Fishing at which lakes begin to empty"].ours) == "70% to 90%"


def test_every_constant_has_a_row_in_the_manual_a_field_on_the_page_and_a_flag(baraza):
    manual, flags = (ROOT / "docs/lakes.md").read_text("utf-8"), baraza("lakes", "simulate", "--help").output
    labels = {*words.constant_names(), *words.outlook_names(), *words.stress_names(), "dispersal"}
    constants = {*lakes.Constants.model_fields, *lakes.Outlook.model_fields, *lakes.Stress.model_fields}
    constants.remove("given_noise")  # it only records which of two constants were given
    for name in constants:
        flag = "--" + name.replace("_", "-")
        assert name in labels
        assert flag in flags
        assert f"`{flag}`" in manual
    known = "".join(baraza("lakes", command, "--help").output for command in ("statistics", "quota", "simulate"))
    assert [flag for flag in re.findall(r"`(--[a-z-]+)`", manual) if flag not in known] == []


@pytest.mark.parametrize(("name", "value"), [("nearest_km", 60), ("highest_start", 0.01)])
def test_our_own_constants_reach_the_runs(name, value):
    def fish(**given):
        constants = lakes.Constants(years=3, unfished_years=0, averaged_years=1, **given)
        return lakes.evaluate(lakes.jurua(), lakes.Scenario(constants=constants)).lakes["abundance"]

    assert (fish(**{name: value}) / fish() - 1).abs().max() > 0.05


def test_fewer_years_can_be_allowed_and_the_rates_spread_is_given(printed, tmp_path):
    def series(rate):
        counts = [20.0]
        for _ in range(4):
            counts.append(counts[-1] * np.exp(rate * (1 - counts[-1] / 5000)))
        return counts

    rows = [(f"L{rate}", 2020 + k, round(100 * x)) for rate in (0.8, 1.0, 1.2) for k, x in enumerate(series(rate))]
    pd.DataFrame(rows, columns=["lake", "year", "count"]).to_csv(path := tmp_path / "counts.csv", index=False)
    assert printed("lakes", "fit", path)[0]["r"].isna().all()
    assert "variance of 0.04 and a standard deviation of 0.2" in printed("lakes", "fit", path, "--years-in-a-row", 5)[1]
