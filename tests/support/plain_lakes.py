"""The lake model in NumPy, with the runs as an array axis, to test and time the compiled one against."""

import numpy as np


def plain_runs(capacity, shares, protected, effort, start, noise, growth_rate=1.04):
    """`protected` and `start` are [run, lake], and `noise` is [year, run, lake]. Gives mean abundance and catch."""
    leaving, taken = np.where(protected, 1 - 0.77, 1), np.where(protected, min(effort, 0.3), effort)
    moving, surviving, crowding = shares - np.diag(shares.sum(axis=1)), 1 - taken, growth_rate / capacity
    fish, flooded = np.array(start), 0
    for year, luck in enumerate(noise):
        fish *= np.exp(growth_rate + luck - crowding * fish)
        fish += (fish * leaving) @ moving
        if year >= len(noise) - 10:
            flooded = flooded + fish
        if year >= 10:
            fish *= surviving
    return flooded * surviving / 10, flooded * taken / 10
