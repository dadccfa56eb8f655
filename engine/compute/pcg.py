"""The numbers of NumPy's default generator, PCG64, in vector instructions.

NumPy makes each from the one before. But any number of the generator's steps is again one product and one sum, so
many places in the same stream can be worked on side by side. Integers of 128 bits are pairs here, the high half first.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from baraza.engine.compute.kernels import inner_kernel, kernel
from baraza.engine.values import Floats

Word = np.uint64
Wide = tuple[Word, Word]
Stream = NDArray[Word]  # the state, and what each step adds
MULTIPLIER = (Word(0x2360ED051FC65DA4), Word(0x4385DF649FCCF645))
ZERO, ONE = (Word(0), Word(0)), (Word(0), Word(1))
HALF, LOW_HALF = Word(32), Word(2**32 - 1)
BITS_OF_ONE, BITS_OF_LEAST = np.array([1, 2.0**-53]).view(Word)


def stream_of(seed: int | Sequence[int]) -> Stream:
    state = np.random.PCG64(seed).state["state"]
    return np.array([*divmod(state["state"], 2**64), *divmod(state["inc"], 2**64)], Word)


@inner_kernel
def _step(state: Wide, factor: Wide, term: Wide) -> Wide:
    """state × factor + term. Vector instructions multiply only 32 bits by 32."""
    a, b, c, d = state[1] & LOW_HALF, state[1] >> HALF, factor[1] & LOW_HALF, factor[1] >> HALF
    lowest = a * c + (term[1] & LOW_HALF)
    partly = b * c + (lowest >> HALF) + (term[1] >> HALF)
    middle = a * d + (partly & LOW_HALF)
    high = state[0] * factor[1] + state[1] * factor[0] + term[0] + b * d + (partly >> HALF) + (middle >> HALF)
    return high, (middle << HALF) | (lowest & LOW_HALF)


@inner_kernel
def _uniform(state: Wide) -> float:
    """The top 53 bits over 2⁵³, put into floats by hand: AVX2 cannot convert them."""
    mixed, turn = state[0] ^ state[1], state[0] >> Word(58)
    bits = (mixed >> turn) | (mixed << ((Word(64) - turn) & Word(63)))
    last = BITS_OF_LEAST if bits & Word(1 << 11) else Word(0)
    return float(Word(bits >> Word(12) | BITS_OF_ONE).view(np.float64) - 1 + Word(last).view(np.float64))


@kernel
def fill_columns(stream: Stream, numbers: Floats) -> None:
    """With the stream's next numbers from 0 to 1, one column after another."""
    state, increment = (stream[0], stream[1]), (stream[2], stream[3])
    factor, term = ONE, ZERO  # from a column to the next
    for _ in range(len(numbers)):
        factor, term = _step(factor, MULTIPLIER, ZERO), _step(term, MULTIPLIER, increment)
    highs, lows = np.empty(numbers.shape[1], Word), np.empty(numbers.shape[1], Word)
    for column in range(len(highs)):
        highs[column], lows[column] = state
        state = _step(state, factor, term)
    stream[0], stream[1] = state
    for row in range(len(numbers)):
        for column in range(len(highs)):
            state = _step((highs[column], lows[column]), MULTIPLIER, increment)
            highs[column], lows[column] = state
            numbers[row, column] = _uniform(state)
