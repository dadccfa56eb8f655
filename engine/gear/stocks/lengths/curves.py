"""The classes of length, and the two curves over them. Lengths are shares of the full (asymptotic) length."""

import numpy as np

from baraza.engine.values import Floats

CLASSES = 20
# These three are [class, 1], so that they broadcast over the draws.
LENGTH = ((np.arange(CLASSES) + 0.5) / CLASSES)[:, None]
WEIGHT = LENGTH**3
CLASSES_AHEAD = np.arange(CLASSES - 1.0, -1.0, -1.0)[:, None]  # times K, the rate of growth into the next class


def by_class(values: Floats) -> Floats:
    """Return […, draw] as […, 1, draw], which broadcasts over the classes."""
    return values[..., None, :]


def rise(half: Floats, width: Floats | float, length: Floats = LENGTH) -> Floats:
    """Return a logistic curve over length, as […, class, draw].

    It is 0.5 at the length `half`, which is […, draw], and 0.95 at 1 + `width` times that length.
    """
    log_odds = np.log(19) * (length / by_class(half) - 1) / width
    return 1 / (1 + np.exp(-log_odds))


def dome(peak: Floats, width: Floats, length: Floats = LENGTH) -> Floats:
    """Return a gear's lognormal selectivity, as […, class, draw]. It is 1 at the length `peak`."""
    distance = (np.log(length) - by_class(np.log(peak))) / by_class(width)
    return np.exp(-0.5 * distance**2)
