import numpy as np
import pytest

from baraza.engine.compute.pcg import fill_columns, stream_of


@pytest.mark.parametrize("seed", [0, 7, [0, 3], [2**32 - 1, 39]])
def test_the_stream_is_numpys_to_the_last_bit_whatever_the_shapes(seed):
    stream, generator = stream_of(seed), np.random.default_rng(seed)
    for shape in [(66, 256), (1, 1), (0, 16), (5, 0), (1, 37), (37, 1), (1601, 256), (3, 7)]:
        fill_columns(stream, numbers := np.empty(shape))
        assert np.array_equal(numbers.T, generator.random(shape[::-1]))
