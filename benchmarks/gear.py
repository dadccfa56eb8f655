"""Ecosim against NumPy under LSODA and against pypath-ewe, and what an ensemble adds to its runs.

An ensemble's times are the best of 12, since two shared cores are seldom undisturbed at once. Its runs alone on two
cores show what the machine allows. `--peers` installs pypath-ewe from PyPI, in an environment of its own.
"""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import fastest, finish, peak_megabytes, peer, reference, report, run

from baraza.engine import gear
from baraza.engine.compute.runner import Runner
from baraza.engine.gear.effort import effort_path
from baraza.engine.gear.foodweb.dynamics.vulnerability import checked_settings, vulnerabilities
from baraza.engine.gear.foodweb.dynamics.yearly.running import Dynamics
from baraza.engine.gear.foodweb.formats.rpath import rpath_tables
from baraza.engine.gear.foodweb.studies.pedigree_draws import PedigreeSampler
from baraza.engine.gear.outcomes import outcome_year
from support.plain_ecosim import largest_error, plain_run

DRAWS = 1000
PYPATH = """
import json, time, warnings, numpy as np, pypath
warnings.simplefilter("ignore")
inputs = pypath.read_rpath_params("{folder}/model.csv", "{folder}/diet.csv")
scenario = pypath.rsim_scenario(pypath.rpath(inputs), inputs, range(1, 51))
scenario.fishing.ForcedEffort[:, 1:] = np.repeat({effort}, 12, axis=0)
start = time.perf_counter()
biomass = pypath.rsim_run(scenario).out_Biomass[:, 1:{groups} + 1]
print(json.dumps([time.perf_counter() - start, (biomass[12::12] / biomass[0]).tolist()]))
"""


def one_run(name, web, scenario):
    balanced, effort, scenario = gear.balance(web), effort_path(web, scenario), scenario.replace(settings=["2"])
    matrix = vulnerabilities(balanced, "2").matrix
    exact = plain_run(balanced, matrix, effort, rtol=1e-10)
    ours, plain = fastest(
        lambda: [gear.simulate(web, scenario) for _ in range(50)],
        lambda: plain_run(balanced, matrix, effort, rtol=1e-6),
    )
    report(f"{name}: a 50-year ban, times faster than LSODA", plain / ours * 50, at_least=100)
    report(
        f"{name}: its largest error, %",
        100 * largest_error(gear.simulate(web, scenario).runs["2"].at_year_end, exact),
        at_most=0.1,
    )
    if "--peers" not in sys.argv:  # it takes a minute a run
        return
    with tempfile.TemporaryDirectory() as folder:
        for file, table in rpath_tables(web, balanced.solved.biomass, balanced.solved.qb).items():
            table.to_csv(Path(folder) / file, index=False)
        code = PYPATH.format(folder=folder, effort=effort.tolist(), groups=len(web.groups))
        seconds, ends = json.loads(run(peer("pypath-ewe==0.3.0"), code))
    report(f"{name}: times faster than pypath-ewe", seconds / ours * 50)
    report(f"{name}: pypath-ewe's largest error, %", 100 * largest_error(np.array(ends), exact))


def many_runs(name, web, scenario, opening):
    drawer, effort, settings = PedigreeSampler(gear.balance(web)), effort_path(web, scenario), checked_settings(web, ())
    parts = [drawer.draw(np.random.default_rng(part), DRAWS // 50) for part in range(50)]
    ready = [(Dynamics(x, scenario), [vulnerabilities(x, setting).matrix for setting in settings]) for x in parts]

    def runs_alone(workers):
        return list(Runner(workers).map(lambda x: x[0].in_year(x[1], effort, outcome_year(scenario)), ready))

    alone, alone_on_two, one, two = fastest(
        lambda: runs_alone(1),
        lambda: runs_alone(2),
        lambda: gear.ensemble(web, scenario, DRAWS, runner=Runner(1)).table(),
        lambda: gear.ensemble(web, scenario, DRAWS, runner=Runner(2)).table(),
        repeats=12,  # on shared hardware, both cores are seldom undisturbed at once
    )
    report(f"{name}: an ensemble over its runs alone", one / alone, at_most=2)
    report(f"{name}: an ensemble, times faster on two cores", one / two, at_least=None if web.example else 1.7)
    report(f"{name}: its runs alone on two cores, which is what the machine allows", alone / alone_on_two)
    work = f"gear.ensemble(gear.{opening}, gear.Scenario(banned={scenario.banned}), {6000 // len(settings)}).table()"
    report(
        f"{name}: 6,000 runs, MB of the whole process",
        peak_megabytes(f"from baraza.engine import gear; {work}"),
        at_most=300,
    )


if __name__ == "__main__":
    danajon = str(reference() / "gear/rpath/danajon-bank")
    for name, web, banned, opening in [
        ("Danajon Bank", gear.read_food_web(danajon), "Danish seines", f"read_food_web({danajon!r})"),
        ("Teaching model", gear.chwaka(), "Dragnet", "chwaka()"),
    ]:
        one_run(name, web, gear.Scenario(banned=[banned]))
        many_runs(name, web, gear.Scenario(banned=[banned]), opening)
    finish()
