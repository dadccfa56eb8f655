"""The model with sizes: a move against NumPy and against a move on Chwaka, many stocks, and a tap on a ground.

Times are the processor's, so that other work on the machine does not count.
"""

import time
from functools import partial
from itertools import count

import numpy as np
from timing import fastest, finish, report

from baraza.engine import gear
from baraza.engine.gear.runs import fishing_of
from baraza.engine.gear.stocks.lengths.projection import project, stocks_under
from baraza.engine.gear.stocks.lengths.ranges import DRAWN
from support.plain_sizes import by_numpy, fishery

cpu_times = partial(fastest, repeats=15, clock=time.process_time)
PLAN = gear.Scenario(banned=["Gear 2"], gaps={"Gear 0": 3}, years=11, horizon=10)


def move(web, scenario):
    """Return a function that evaluates a slightly different plan on each call, so that no cache answers."""
    moves = count(1)
    last_gear = web.gear_names[-1]
    return lambda: gear.evaluate(web, scenario.replace(efforts={last_gear: 1 + next(moves) / 1000})).verdicts()


def against_numpy(web):
    stocks = stocks_under(web, DRAWN)
    fishing = fishing_of(web, PLAN)
    ours, plain = cpu_times(lambda: project(stocks, fishing), lambda: by_numpy(stocks, fishing))
    report("7 stocks, 8 gears, 32 draws: a move, times faster than NumPy", plain / ours, at_least=8)
    difference = np.abs(project(stocks, fishing).landed - by_numpy(stocks, fishing)).max()
    report("its largest difference from NumPy", difference, at_most=1e-9)


def of_the_engine(web):
    settled = stocks_under.cache_info().misses
    for_good = PLAN.replace(closure=gear.Closure(grounds=["North"]))
    for_months = PLAN.replace(closure=gear.Closure(grounds=["North"], months=[6, 7, 8]))
    plain, reserve, periodic = cpu_times(move(web, PLAN), move(web, for_good), move(web, for_months))
    report("a ground closed for good, over a move without one", reserve / plain, at_most=1.5)
    report("a ground closed for three months, over a move without one", periodic / plain, at_most=1.5)
    report("times that today was settled again in those moves", stocks_under.cache_info().misses - settled, at_most=0)
    few, many = cpu_times(move(web, PLAN), move(fishery(70, 8), PLAN))
    report("ten times the stocks, over a move", many / few, at_most=12)


if __name__ == "__main__":
    made_up = fishery(7, 8)
    against_numpy(made_up)
    of_the_engine(made_up)
    finish()
