"""The lake model as one would first write it, to test and time the compiled one against."""

import numpy as np


def plain_run(capacity, shares, protected, effort, start, noise):
    moving = shares * np.where(protected, 1 - 0.77, 1)[:, None]
    leaving, taken = moving.sum(axis=1), np.where(protected, min(effort, 0.3), effort)
    fish, history = start, []
    for year, luck in enumerate(noise):
        grown = fish * np.exp(1.04 * (1 - fish / capacity) + luck)
        flooded = grown - grown * leaving + grown @ moving
        catch = taken * flooded * (year >= 10)
        fish = flooded - catch
        history.append((fish, catch))
    return np.mean(history[-10:], axis=0)
