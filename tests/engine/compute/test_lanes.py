import numba
import numpy as np

from baraza.engine.compute.lanes import LANES, everywhere, inverse_above, load, signed_root, store


@numba.njit
def worked_out(given, found):
    a, b = load(given, (1, 0)), load(given, (0, 1))
    store(found, (0,), a + b)
    store(found, (1,), a - b)
    store(found, (2,), a / b)
    store(found, (3,), signed_root(a * a, b))
    store(found, (4,), inverse_above(a, everywhere(0.5)))
    a *= everywhere(3.0)
    store(found, (5,), a)


def test_each_lane_is_worked_out_as_numpy_would():
    given, found = np.random.default_rng(0).normal(size=(2, 3, LANES)), np.empty((6, LANES))
    a, b = given[1, 0], given[0, 1]
    worked_out(given, found)
    np.testing.assert_allclose(found, [a + b, a - b, a / b, np.copysign(a, b), (a > 0.5) / a, 3 * a], rtol=1e-15)
