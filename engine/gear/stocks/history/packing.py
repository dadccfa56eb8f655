"""A column of numbers as a short text: its little-endian bytes, compressed with zlib and written in Base64."""

import base64
import zlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from baraza.engine.errors import InputError, say

WHOLE = "<i4"
REAL = "<f8"
DAMAGED = say("The sums of the logbook's years are damaged.")


def packed(numbers: ArrayLike, dtype: str) -> str:
    """Return the numbers as text."""
    compressed = zlib.compress(np.asarray(numbers, dtype).tobytes(), level=3)
    return base64.b64encode(compressed).decode()


def unpacked(text: str, dtype: str, count: int) -> NDArray[Any]:
    """Return the `count` numbers that `packed` wrote. No more than that is ever unpacked."""
    size = count * np.dtype(dtype).itemsize
    try:
        data = zlib.decompressobj().decompress(base64.b64decode(text), size + 1)
    except (ValueError, zlib.error):
        raise InputError(DAMAGED) from None
    if len(data) != size:
        raise InputError(DAMAGED)
    return np.frombuffer(data, dtype)
