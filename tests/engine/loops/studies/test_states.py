from itertools import product

import numpy as np
import pytest

from baraza.engine.loops import choapa, states
from baraza.engine.loops.dynamics import polynomials
from baraza.engine.loops.dynamics.polynomials import characteristic, fits_64_bits
from baraza.engine.loops.studies.state_space import measure_states
from support.models import digraph, random_signs

RIVER_MOUTH = {
    (): (59049, 218, -45.09, 50.55, -7.79, 6.56),
    ("FR",): (19683, 164, -47.35, 53.14, -9.01, 7.08),
    ("WaM",): (19683, 2, -43.27, 51.53, -4.50, 4.95),
    ("Res",): (19683, 79, -50.26, 57.26, -9.65, 7.76),
    ("FR", "WaM"): (6561, 2, -43.27, 51.53, -4.50, 4.95),
    ("FR", "Res"): (6561, 57, -53.43, 60.78, -11.51, 8.34),
    ("WaM", "Res"): (6561, 1, -50.18, 59.74, -8, np.nan),
    ("FR", "WaM", "Res"): (2187, 1, -50.18, 59.74, -8, np.nan),
}


def test_the_river_mouth_gives_all_eight_rows():
    found = measure_states(choapa())
    assert list(found) == list(RIVER_MOUTH)
    for measures, expected in RIVER_MOUTH.items():
        row = [found[measures].summary[key] for key in ("states", "pass_rh1", "mean_fs", "sd_fs", "mean_fn", "sd_fn")]
        np.testing.assert_allclose(row, expected, atol=0.005, rtol=0)


@pytest.mark.parametrize(("zone", "passing"), [("river-mouth", 218), ("potamon", 162), ("rhithron", 53)])
def test_no_state_that_passes_the_studys_criterion_is_fully_stable(zone, passing):
    found = states(choapa(zone))
    assert (found.passing, found.stable) == (passing, 0)


@pytest.mark.parametrize("seed", range(40))
def test_small_random_models_agree_with_brute_force(seed):
    size = 1 + seed % 6
    signs, unknown = random_signs(seed, size), [k for k in range(size) if (seed + k) % 5]
    matrix, passing, stable = signs.tolist(), set(), 0
    for k in unknown:
        matrix[k][k] = None
    for state in product((-1, 0, 1), repeat=len(unknown)):
        signs[unknown, unknown] = state
        if (np.poly(signs).real.round() > 0).all():
            passing.add(tuple(signs.diagonal()))
            stable += np.linalg.eigvals(signs).real.max() < -1e-6
    found = states(digraph(matrix))
    assert (set(map(tuple, found.self_effects)), found.stable) == (passing, stable)


def test_coefficients_beyond_64_bits_stay_exact():
    hadamard = np.array([[1]])
    for _ in range(5):
        hadamard = np.kron(hadamard, [[1, 1], [1, -1]])
    assert not fits_64_bits(hadamard)
    assert characteristic(hadamard)[-1] == 32**16


def test_states_on_pythons_integers_equal_those_on_64_bits(monkeypatch):
    model = choapa("rhithron")
    compiled = states(model)
    monkeypatch.setattr(polynomials, "fits_64_bits", lambda signs: False)
    slow = states(model)
    assert np.array_equal(slow.self_effects, compiled.self_effects)
    assert np.array_equal(slow.feedback, compiled.feedback)


def test_too_many_states_are_sampled_with_an_interval_that_holds_the_truth():
    # Unlinked variables pass only if every self-effect is negative.
    matrix = np.diag([None] * 13).tolist()
    found = states(digraph(matrix))
    assert found.sampled
    assert "drawn at random" in str(found.notes[0])
    assert found.summary["share_low"] <= 3**-13 <= found.summary["share_high"]
