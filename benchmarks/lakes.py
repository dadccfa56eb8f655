"""The lake study against a plain NumPy loop, the optimiser against the study, and a river ten times as long."""

from itertools import product

import numpy as np
from timing import fastest, finish, peak_megabytes, report

from baraza.engine import lakes
from baraza.engine.compute.runner import Runner
from baraza.engine.lakes.dynamics.simulator import Simulator
from baraza.engine.lakes.studies.design_runs import EFFORTS
from baraza.engine.lakes.studies.designs import design_masks
from support.models import random_riverscape
from support.plain_lakes import plain_run


def plain_study(river, scenario):
    simulator, replicates = Simulator(river, scenario), scenario.constants.replicates
    start, noise, _ = simulator.weather
    for design, effort in product(lakes.DESIGNS, EFFORTS):
        masks = design_masks(river, design, scenario.constants)
        for run in range(max(len(masks), replicates)):
            k = run % replicates
            plain_run(river.capacity, simulator.shares, masks[run % len(masks)], effort, start[:, k], noise[..., k])


def links_a_lake(river):
    return (river.distances <= 90).sum() / len(river.lakes) - 1


if __name__ == "__main__":
    river, scenario, one_core = random_riverscape(0, 31), lakes.Scenario(), Runner(1)
    study, plain = fastest(
        lambda: lakes.simulate(river, runner=one_core), lambda: plain_study(river, scenario), repeats=2
    )
    report("The whole study on 31 lakes and one core, times faster than a NumPy loop", plain / study, at_least=10)
    study, choosing = fastest(
        lambda: lakes.simulate(river), lambda: lakes.optimise(river, scenario, lakes.Goal(count=13))
    )
    report("The same on all cores", plain / study)
    report("Choosing 13 of 31 lakes, over the whole study", choosing / study, at_most=2)
    long = min(
        (random_riverscape(0, 310, km) for km in np.arange(14, 20, 0.25)),
        key=lambda x: abs(links_a_lake(x) - links_a_lake(river)),
    )
    small, large = fastest(
        lambda: lakes.simulate(river, runner=one_core), lambda: lakes.simulate(long, runner=one_core), repeats=2
    )
    report(
        f"310 lakes over 31, at {links_a_lake(long):.1f} and {links_a_lake(river):.1f} links a lake",
        large / small,
        at_most=15,
    )
    code = "from support.models import *; from baraza.engine import lakes; lakes.simulate(random_riverscape(0, 310))"
    report("The study on 310 lakes, MB of the whole process", peak_megabytes(code), at_most=500)
    finish()
