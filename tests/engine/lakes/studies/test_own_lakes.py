"""A handful of lakes with a few counts."""

import numpy as np
import pytest

from baraza.engine import lakes
from baraza.engine.errors import NoAnswerError
from baraza.engine.lakes import Constants, Count, Goal, Lake, Scenario
from baraza.engine.lakes.dynamics.dispersal import balanced_dispersal
from baraza.engine.lakes.dynamics.simulator import Simulator
from baraza.engine.lakes.editing import new_riverscape
from baraza.engine.lakes.studies.own_lakes import beside_counts, caveats, mismatch
from support.models import riverscape

CALM = Constants(sigma=0, replicates=3, dispersal="balanced")


def counted(levels, guarded, share, years=3, **known):
    """Steady counts. `known` has more fields, with a value for each lake."""
    made = [
        Lake(name=f"L{k}", protected=bool(on), **{field: values[k] for field, values in known.items()})
        for k, on in enumerate(guarded)
    ]
    counts = [
        Count(lake=lake.name, year=2020 + year, adults=level, catch=share * level if lake.protected else None)
        for lake, level in zip(made, levels, strict=True)
        for year in range(years)
    ]
    river = lakes.with_counts(new_riverscape("Ours", made), counts)
    return river, lakes.as_community(Scenario(), river)


@pytest.mark.parametrize("seed", range(8))
def test_unfished_lakes_of_any_size_stay_at_their_capacities(seed):
    generator = np.random.default_rng(seed)
    capacity, along = 10 ** generator.uniform(0, 5, 2 + seed), generator.uniform(0, 150, 2 + seed)
    river = riverscape(capacity.tolist(), np.abs(along[:, None] - along).tolist())
    np.testing.assert_allclose(lakes.evaluate(river, Scenario(effort=0, constants=CALM)).lakes["abundance"], capacity)


def test_a_far_lake_changes_nothing():
    along, capacity = np.array([0, 5, 30, 500.0]), np.array([1000, 20, 300, 9000.0])
    km = np.abs(along[:, None] - along)
    near, whole = (riverscape(capacity[:k].tolist(), km[:k, :k].tolist(), protected=(0,)) for k in (3, 4))
    with_far, without = (lakes.evaluate(each, Scenario(effort=0.4, constants=CALM)).lakes for each in (whole, near))
    np.testing.assert_allclose(with_far["abundance"][:3], without["abundance"], rtol=1e-6)
    assert balanced_dispersal(km, capacity, 90, 0.3).sum(axis=1).max() == pytest.approx(0.3)


@pytest.mark.parametrize("seed", range(12))
def test_steady_counts_stay_within_a_tenth_or_the_answer_says_so(seed):
    generator = np.random.default_rng(seed)
    guarded = np.arange(6) < 1 + seed % 5
    levels = np.round(np.where(guarded, generator.uniform(60, 400, 6), generator.uniform(15, 60, 6)))
    known = {"river_km": generator.uniform(0, 60, 6)} | ({"area_ha": generator.uniform(30, 200, 6)} if seed % 2 else {})
    river, scenario = counted(levels, guarded, [0, 0.15, 0.25][seed % 3], [1, 3, 6, 10][seed % 4], **known)
    fifth = np.median(Simulator(river, scenario).replicated(guarded, scenario.effort, True).path[0, 4], axis=1)
    strayed, beside = np.abs(fifth / levels - 1) > 0.1, beside_counts(river, scenario)
    assert beside["off"].tolist() == strayed.tolist()
    assert bool(mismatch(river, scenario)) == strayed.any()
    # Only where more fish swim in than were counted, so that not even taking them all would do.
    assert (beside["taken"][strayed] > 0.9).all()
    assert (fifth > levels)[strayed].all()


def test_a_capacity_that_cannot_hold_the_count_is_said_first():
    known = {"capacity": [None, 30], "capacity_source": ["table", "fishers"]}
    river, scenario = counted([200, 300], [True, True], 0.2, **known)
    assert beside_counts(river, scenario)["off"].tolist()[1]
    assert "cannot keep these lakes near their counts" in str(caveats(river, scenario)[0])


def test_the_range_holds_the_doubt_about_growth_and_capacity():
    river, scenario = counted([300, 200, 100, 30, 20, 10], np.arange(6) < 3, 0.2)
    calm = scenario.replace(
        constants=scenario.constants.replace(sigma=0), outlook=lakes.Outlook(year_sigma=0, counting_error=0.25)
    )
    low, high = np.quantile(lakes.evaluate(river, calm).runs["abundance"], [0.1, 0.9])
    assert low < 660 / 1.15
    assert high > 660 * 1.15
    assert any("cannot tell how fast the fish grow (r), nor" in str(each) for each in caveats(river, scenario))


def test_guarding_a_lake_costs_catch_at_first_and_the_best_lake_is_the_roomiest():
    river, scenario = counted([200, 30, 30], [True, False, False], 0.1, area_ha=[50, 40, 200])
    today, plan = (lakes.evaluate(river, each).years for each in (scenario, scenario.toggle(river, "L2")))
    gained = np.median(plan - today, axis=-1)
    assert gained[1, 0] < 0 < gained[1, -1]
    assert gained[0, -1] > 0
    assert set(lakes.optimise(river, scenario, Goal(count=2, locked_in=["L0"])).plans[0].lakes) == {"L0", "L2"}


def test_names_alone_are_told_what_is_missing():
    river = new_riverscape("Ours", [Lake(name="A"), Lake(name="B", capacity=5)])
    with pytest.raises(NoAnswerError, match=r"Give yearly counts, or a capacity for: A\."):
        lakes.evaluate(river, lakes.as_community(Scenario(), river))


def test_a_lake_that_is_never_fished_stays_so():
    river, _ = counted([200, 200], [True, True], 0.3)
    river = river.replace(counts=[x.replace(catch=0) if x.lake == "L1" else x for x in river.counts])
    scenario = lakes.as_community(Scenario(), river)
    assert beside_counts(river, scenario)["taken"].tolist() == pytest.approx([0.3, 0])
    assert lakes.evaluate(river, scenario).lakes["catch"].tolist() == pytest.approx([60, 0], rel=0.1)
