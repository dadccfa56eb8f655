"""Monthly runs against today's yearly one, and what a fit and the stepwise search cost."""

import time

from timing import fastest, finish, peak_megabytes, reference, report

from baraza.engine import gear
from baraza.engine.compute.runner import Runner
from baraza.engine.gear.foodweb.studies.fitting import Problem

GEAR = reference() / "gear"
GEORGIA, SERIES, SCENARIO = GEAR / "ecosim/georgia-strait/model.eiixml", "georgiascaleNEW", "no environment"


def ban(path, banned, times):
    web = gear.read_food_web(path)
    scenario = gear.Scenario(banned=[banned], settings=list(web.scenario_named) or ["2"])
    return lambda: [gear.simulate(web, scenario) for _ in range(times)]


if __name__ == "__main__":
    danajon, baltic, tampa = fastest(
        ban(GEAR / "rpath/danajon-bank", "Danish seines", 50),
        ban(GEAR / "ecosim/baltic/model.eiixml", "Active Demersal", 10),
        ban(GEAR / "ewe/Tampa_Bay.EwEmdb", "Gillnet / Trawl", 5),
        repeats=15,
    )
    report("50 years of the Baltic model, in Danajon Bank bans", 5 * baltic / danajon, at_most=8)
    report("50 years of Tampa Bay, in Danajon Bank bans", 10 * tampa / danajon, at_most=25)
    web = gear.read_food_web(GEORGIA)
    problem = Problem(web, web.scenario_named[SCENARIO], SERIES)
    runs, fit, tested = fastest(
        lambda: [problem.run({}) for _ in range(20)],
        lambda: gear.fit(web, SERIES, SCENARIO, 3, test=False),
        lambda: gear.fit(web, SERIES, SCENARIO, 3),
    )
    report("Georgia Strait's fit of three predators, in its own runs", 20 * fit / runs, at_most=150)
    report("The same with its test on the last fifth of the years", 20 * tested / runs)
    one, two = fastest(*(lambda k=k: gear.stepwise(web, SERIES, SCENARIO, 5, Runner(k)) for k in (1, 2)), repeats=2)
    report("Its stepwise search up to five parameters, times faster on two cores", one / two, at_least=1.5)
    code, start = f"gear.stepwise(gear.read_food_web({str(GEORGIA)!r}), {SERIES!r}, {SCENARIO!r})", time.perf_counter()
    report(
        "Its whole stepwise search, MB of the whole process",
        peak_megabytes(f"from baraza.engine import gear; {code}"),
        at_most=500,
    )
    report("The same, in thousands of its runs", 20 * (time.perf_counter() - start) / runs / 1000)
    finish()
