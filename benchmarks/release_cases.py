"""The work that the last release's benchmarks timed, for whichever Baraza this Python imports. `release.py` runs it.

It reads the name of one case from each line of its input, does that work once, and prints the seconds.
"""

import ctypes
import importlib
import json
import sys
import time
from functools import cache
from pathlib import Path

import numpy as np

import baraza
from baraza.engine import gear, lakes, loops
from baraza.engine.compute.runner import Runner

# Each version brings its own benchmarks, which know where its private functions are.
sys.path.insert(0, str(Path(baraza.__file__).resolve().parent / "benchmarks"))
of_ecosim, of_lakes, of_logbook, of_loops, timing = map(
    importlib.import_module, ["ecosim", "lakes", "logbook", "loops", "timing"]
)
GEAR = timing.reference() / "gear"
GLIBC = ctypes.CDLL("libc.so.6")
ONE_CORE = Runner(1)


def danajon():
    return gear.read_food_web(GEAR / "rpath/danajon-bank")


def bans(web, banned):
    scenario = gear.Scenario(banned=[banned], settings=["2"])
    return lambda: [gear.simulate(web, scenario) for _ in range(50)]


def ensemble(web, banned):
    return lambda: gear.ensemble(web, gear.Scenario(banned=[banned]), 200, runner=ONE_CORE).table()


def fit():
    web = gear.read_food_web(of_ecosim.GEORGIA)
    return lambda: gear.fit(web, of_ecosim.SERIES, of_ecosim.SCENARIO, 3, test=False)


def logbook():
    return lambda: of_logbook.read_rows(Path(sys.argv[1])).sums()


def lake_study():
    river = of_lakes.random_riverscape(0, 31)
    return lambda: lakes.simulate(river, runner=ONE_CORE)


def choosing_lakes():
    river = of_lakes.random_riverscape(0, 31)
    return lambda: lakes.optimise(river, lakes.Scenario(), lakes.Goal(count=13))


def stable_draws():
    island = json.loads((timing.reference() / "loops/answers/macquarie_island.json").read_text())["matrix"]
    return lambda: of_loops.shares(island)


def weighted_predictions():
    signs = of_loops.random_signs(0, 12, 0.8)
    np.fill_diagonal(signs, -1)
    return lambda: of_loops.weighted_predictions(of_loops.digraph(signs))


def states():
    mouth = loops.choapa()
    return lambda: loops.states(mouth)


# Each of these prepares its case, and returns the work to time.
CASES = {
    "Bans on Danajon Bank": lambda: bans(danajon(), "Danish seines"),
    "Bans on Chwaka": lambda: bans(gear.chwaka(), "Dragnet"),
    "An ensemble of Danajon Bank": lambda: ensemble(danajon(), "Danish seines"),
    "An ensemble of Chwaka": lambda: ensemble(gear.chwaka(), "Dragnet"),
    "The Baltic model": lambda: of_ecosim.ban(GEAR / "ecosim/baltic/model.eiixml", "Active Demersal", 10),
    "Tampa Bay": lambda: of_ecosim.ban(GEAR / "ewe/Tampa_Bay.EwEmdb", "Gillnet / Trawl", 5),
    "Georgia Strait's fit": fit,
    "A logbook of 200,000 rows": logbook,
    "Chwaka's slider": lambda: of_logbook.slider(gear.chwaka()),
    "A stock model's slider": lambda: of_logbook.slider(of_logbook.landing()),
    "The lake study": lake_study,
    "Choosing 13 of 31 lakes": choosing_lakes,
    "A quota's fit and table": lambda: of_lakes.fresh_quota,
    "Stable draws of Macquarie Island": stable_draws,
    "Weighted predictions": weighted_predictions,
    "The Choapa's states": states,
}


@cache
def warmed_up(name):
    work = CASES[name]()
    work()
    return work


if __name__ == "__main__":
    for line in sys.stdin:
        work = warmed_up(line.strip())
        GLIBC.malloc_trim(0)  # as the server does. Or chance decides which version finds memory left over
        start = time.perf_counter()
        work()
        print(time.perf_counter() - start, flush=True)
