import math

import numpy as np
import pytest

from baraza.engine.compute.runner import Runner
from baraza.engine.errors import InputError, UnknownNameError
from baraza.engine.lakes import DESIGNS, Constants, Scenario, evaluate, jurua, simulate
from baraza.engine.lakes.dynamics.dispersal import dispersal
from baraza.engine.lakes.dynamics.ricker import flood, split_exponential, two_to_the
from baraza.engine.lakes.dynamics.simulator import Simulator, links_of
from baraza.engine.lakes.studies.designs import design_masks
from support.models import random_riverscape, riverscape
from support.plain_lakes import plain_runs

CALM = Constants(sigma=0, replicates=3)


@pytest.mark.parametrize(("effort", "adults"), [(0, 2115), (0.3, 1374), (0.6, 1237), (1, 1091)])
def test_the_jurua_gives_the_check_values(effort, adults):
    assert round(evaluate(jurua(), Scenario(effort=effort, constants=CALM)).lakes["abundance"].sum()) == adults


def test_the_jurua_gives_the_check_catch():
    assert round(evaluate(jurua(), Scenario(effort=0.3, constants=CALM)).lakes["catch"].sum()) == 589


@pytest.mark.parametrize("effort", [0, 0.2, 0.4])
def test_an_isolated_lake_meets_the_closed_form(effort):
    found = evaluate(riverscape([500], [[0]]), Scenario(effort=effort, constants=CALM)).lakes["abundance"][0]
    assert found == pytest.approx(500 * (1 + math.log(1 - effort) / 1.04))


def test_a_start_far_above_a_small_lake_leaves_no_trace():
    apart = riverscape([2, 1e6], [[0, None], [None, 0]])
    found = evaluate(apart, Scenario(effort=0, constants=CALM)).lakes["abundance"]
    np.testing.assert_allclose(found, [2, 1e6])


@pytest.mark.parametrize("seed", range(5))
def test_the_flood_conserves_fish(seed):
    generator = np.random.default_rng(seed)
    fish = generator.uniform(0, 1000, (12, 4))
    moved = fish.copy()
    flood(moved, fish, links_of(dispersal(generator.uniform(0.5, 200, (12, 12)), 90)))
    np.testing.assert_allclose(moved.sum(axis=0), fish.sum(axis=0))
    assert (moved >= 0).all()
    assert not np.allclose(moved, fish)


@pytest.mark.parametrize("seed", range(3))
def test_the_kernel_agrees_with_a_plain_loop(seed):
    river = random_riverscape(seed, 9)
    simulator, protected = Simulator(river, Scenario()), river.mask(river.protected_today)
    runs, draws = simulator.replicated(protected, 0.5), simulator.draws
    noise = (draws.growth - draws.growth_rate).transpose(0, 2, 1)
    plain = plain_runs(river.capacity, simulator.shares, protected, 0.5, draws.start.T, noise)
    np.testing.assert_allclose([runs.abundance, runs.catch], plain, rtol=1e-9)


def test_the_kernels_exponential_is_as_exact_as_numpys():
    powers = np.random.default_rng(0).uniform(-1, 1, 2000) ** 3 * 30
    found = [whole * two_to_the(fraction) for whole, fraction in map(split_exponential, powers)]
    np.testing.assert_allclose(found, np.exp(powers), rtol=2e-14)
    assert 0 <= split_exponential(-1e9)[0] < 1e-300


def test_a_seed_repeats_its_result_on_any_number_of_cores():
    def study(seed, workers):
        scenario = Scenario(constants=Constants(seed=seed, random_designs=50))
        return simulate(jurua(), scenario, runner=Runner(workers)).lakes

    assert study(1, 1).equals(study(1, 3))
    assert not study(1, 1).equals(study(2, 1))


def test_rows_are_scaled_before_far_links_are_cut():
    near, far = 1 / math.log(10), 1 / math.log(200)
    shares = dispersal(np.array([[0, 10, 200], [10, 0, 0.5], [200, 0.5, 0]]), 90)
    np.testing.assert_allclose(shares[:2], [[0, near / (near + far), 0], [near / (near + 1), 0, 1 / (near + 1)]])


def test_each_design_follows_its_rule():
    km = np.abs(np.subtract.outer(*[[0, 50, 60, 70, 300]] * 2)).tolist()
    river = riverscape([5, 9, 9, 9, 1], km, protected=(0, 4), area_ha=[1, 2, 3, 4, 5])
    chosen = {name: np.flatnonzero(design_masks(river, name, CALM)[0]).tolist() for name in DESIGNS[:-1]}
    strength = np.argsort(dispersal(river.distances, 90).sum(axis=1))
    assert chosen == {
        "current": [0, 4],
        "most-connected": sorted(strength[-2:]),
        "least-connected": [0, 4],
        "area": [3, 4],
        "capacity": [1, 2],
        "geography": [0, 4],
    }
    assert set(design_masks(river, "random", CALM).sum(axis=1)) == {2}


def test_at_full_effort_only_protected_lakes_hold_fish():
    study = simulate(jurua(), designs=["current"], efforts=[1])
    assert ((study.lakes["abundance"] > 0) == study.lakes["protected"]).all()
    assert study.persistence["occupied"][0] == len(jurua().protected_today) / 16


def test_bad_choices_are_named():
    with pytest.raises(UnknownNameError, match="Nowhere"):
        evaluate(jurua(), Scenario(protected=["Nowhere"]))
    with pytest.raises(InputError, match=r"effort is 1\.5, but must be at most 1"):
        Scenario(effort=1.5)
