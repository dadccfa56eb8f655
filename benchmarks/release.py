"""Nothing has become slower: the work that the last release's benchmarks timed, now and in that release.

The two versions run in a Python each, and take turns. A time also depends on where a Python's arrays happen to lie in
memory, by up to a fifth. So five pairs of Pythons are started, and the figure is the median of their ratios.
Words on the command line choose cases by their names.
"""

import os
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from logbook import ROWS, made_up
from release_cases import CASES
from timing import RELEASE, ROOT, finish, released, report

PAIRS = 5
FEWEST_TURNS = 5
SECONDS_A_CASE = 1.5


def started(logbook, version):
    command = [sys.executable, "-P", ROOT / "benchmarks/release_cases.py", logbook]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=os.environ | version)


def seconds(python, case):
    print(case, file=python.stdin, flush=True)
    return float(python.stdout.readline())


def ratio(now, then, case):
    """The best time now, over the best time then."""
    times_now = [seconds(now, case)]
    times_then = [seconds(then, case)]
    until = time.monotonic() + SECONDS_A_CASE
    while len(times_now) < FEWEST_TURNS or time.monotonic() < until:
        times_now.append(seconds(now, case))
        times_then.append(seconds(then, case))
    return min(times_now) / min(times_then)


cases = [case for case in CASES if not sys.argv[1:] or any(word in case for word in sys.argv[1:])]
ratios = defaultdict(list)
with TemporaryDirectory() as folder:
    logbook = Path(folder) / "large.csv"
    made_up(ROWS).to_csv(logbook, index=False)
    for _pair in range(PAIRS):
        with started(logbook, {}) as now, started(logbook, {"PYTHONPATH": str(released())}) as then:
            for case in cases:
                ratios[case].append(ratio(now, then, case))
for case, found in ratios.items():
    report(f"{case}, over {RELEASE} ({min(found):.2f} to {max(found):.2f})", median(found), at_most=1.1)
finish()
