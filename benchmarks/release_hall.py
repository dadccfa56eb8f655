"""The hall of `room.py`, now and in the last release: the wait within which 19 moves in 20 are answered.

Each version runs its own server and its own 60 clients. They take turns, and rest while the other hall is at work.
"""

import asyncio
import importlib
import json
import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import baraza

# Each version brings its own benchmarks, which know how to fill its hall.
sys.path.insert(0, str(Path(baraza.__file__).resolve().parent / "benchmarks"))
room = importlib.import_module("room")
timing = importlib.import_module("timing")
TURNS = 10
SECONDS_A_TURN = 15


async def turns_on_request(_server, people, _minutes):
    """For each line of input, let the people move for one turn, and print their waits."""
    while await asyncio.to_thread(sys.stdin.readline):
        print(json.dumps(await room.full_room(people, SECONDS_A_TURN)), flush=True)


def hold_hall():
    room.soak = turns_on_request  # the soak's hall is the one with nothing else going on
    with TemporaryDirectory() as folder:
        asyncio.run(room.main(Path(folder), 1))
    timing.finish()


def started(version):
    command = [sys.executable, "-P", __file__, "--hall"]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=os.environ | version)


def waits_of_a_turn(hall):
    print(file=hall.stdin, flush=True)
    return json.loads(hall.stdout.readline())


def compare():
    waits_now = []
    waits_then = []
    with started({}) as now, started({"PYTHONPATH": str(timing.released())}) as then:
        waits_of_a_turn(now)  # a turn each to warm up
        waits_of_a_turn(then)
        for _turn in range(TURNS):
            waits_now += waits_of_a_turn(now)
            waits_then += waits_of_a_turn(then)
        for hall in (now, then):
            last_words, _ = hall.communicate()
            if hall.returncode:
                sys.exit(last_words)
    for name, share, at_most in (("median", 0.5, None), ("95th percentile", 0.95, 1.25)):
        ms_now = 1000 * np.quantile(waits_now, share)
        ms_then = 1000 * np.quantile(waits_then, share)
        what = f"The hall's {name} of {ms_now:.0f} ms, over {ms_then:.0f} ms at {timing.RELEASE}"
        timing.report(what, ms_now / ms_then, at_most=at_most)
    timing.finish()


if __name__ == "__main__":
    hold_hall() if "--hall" in sys.argv else compare()
