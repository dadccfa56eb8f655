"""A full room: 30 people across the three tools, with the wall open. `--soak MINUTES` watches the memory instead."""

import argparse
import asyncio
import os
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
from timing import ROOT, finish, report

from baraza import tools
from baraza.engine import gear, lakes, loops
from baraza.pages.gear import analyse as analyse_gear
from baraza.workshop.chair import Chair
from baraza.workshop.host import new_workshop
from support.browser import Server
from support.clients import Client
from support.workshops import GROUPS, join, open_host

PEOPLE, PAUSE, MOVES_A_PROPOSAL = 30, 5, 24
TOOLS = ("lakes", "gear", "loops")


async def participate(client, until, waits):
    await asyncio.sleep(client.chance.uniform(0, PAUSE))
    while time.monotonic() < until:
        waits.append(waited := await client.move())
        if client.chance.random() < 1 / MOVES_A_PROPOSAL:
            await client.propose()
        await asyncio.sleep(max(client.chance.uniform(0.6, 1.4) * PAUSE - waited, 0))


async def show_wall(wall, until):
    while time.monotonic() < until:
        await wall.watch(2)


async def analyse(analyst, until):
    """Keeps one large ensemble after another running."""
    await analyst.do("parts", "part", list(analyse_gear.parts(gear.chwaka())).index("Uncertain inputs"))
    await analyst.set("gear-draws", double_value=5000)
    for seed in range(1, 1000):
        await analyst.set("gear-seed", double_value=seed)
        await analyst.set("start-ensemble", trigger_value=True)
        if not analyst.widget("cancel-job"):
            sys.exit("The ensemble did not start.")
        analyst.widgets.pop(analyst.widget("gear-ensemble-0"), None)
        while not analyst.widget("gear-ensemble-0"):
            if time.monotonic() > until:
                return
            await analyst.watch(0.5)


async def full_room(people, wall, seconds, analyst=None):
    until, waits = time.monotonic() + seconds, []
    others = [show_wall(wall, until), *([analyse(analyst, until)] if analyst else [])]
    await asyncio.gather(*(participate(person, until, waits) for person in people), *others)
    return waits


async def alone(people, minimal):
    """Waits in each tool and on the minimal page, taking turns."""
    return [[*[await person.move() for person in people[:3]], await minimal.slide("value", 0, 100)] for _ in range(8)]


def minimal_server(folder):
    command = [sys.executable, "-m", "streamlit", "run", str(ROOT / "benchmarks/minimal_page.py")]
    same = {
        "SERVER_ADDRESS": "127.0.0.1",
        "RUNNER_POST_SCRIPT_GC": "false",
        "SERVER_FILE_WATCHER_TYPE": "none",
        "BROWSER_GATHER_USAGE_STATS": "false",
        "LOGGER_HIDE_WELCOME_MESSAGE": "true",
    }
    return Server(folder, command, **{f"STREAMLIT_{name}": value for name, value in same.items()})


async def waiting_times(people, wall, analyst, folder):
    """The lone user and the full room take turns, since a machine's speed drifts."""
    lone_waits, room_waits = [], []
    with minimal_server(folder) as server:
        minimal = await Client(server, "").connect()
        await alone(people, minimal)  # warms the minimal page
        for _ in range(6):
            room_waits += await full_room(people, wall, 15)
            lone_waits += await alone(people, minimal)
    lone, (*medians, least) = np.median(np.array(lone_waits)[:, :3]), np.median(lone_waits, axis=0)
    report("A lone user's median wait, ms", 1000 * lone)
    for tool, median in zip(TOOLS, medians, strict=True):
        what = f"A lone move in {tool}, over the minimal page's {1000 * least:.1f} ms"
        report(what, median / least, at_most=3)
    crowded = np.quantile(room_waits, 0.95)
    report(
        f"30 people: the 95th percentile of {1000 * crowded:.0f} ms, over the lone median", crowded / lone, at_most=4
    )
    busy = np.quantile(await full_room(people, wall, 60, analyst), 0.95)
    report(f"The same while an ensemble runs: {1000 * busy:.0f} ms", busy / lone, at_most=8)


async def soak(server, people, wall, minutes):
    sizes = []
    for minute in range(minutes):
        await full_room(people, wall, 56)
        sizes.append(psutil.Process(server.process.pid).memory_info().rss / 1e6)
        print(f"minute {minute + 1}: {sizes[-1]:.0f} MB", flush=True)
        leaving = people[minute % PEOPLE]  # a phone that reloads leaves a session behind
        await leaving.socket.close()
        people[minute % PEOPLE] = await Client(server, leaving.page, leaving.key).connect()
        people[minute % PEOPLE].errors = leaving.errors
    report("Most memory, MB", max(sizes), at_most=1500)
    # Means, since one reading differs from the next by up to 5%.
    *_, before, last = map(np.mean, np.array_split(sizes, min(4, minutes)))
    report("The last quarter's mean over the one before, % more", 100 * (last / before - 1), at_most=3)


async def main(folder, minutes):
    models = {"lakes": lakes.jurua(), "gear": gear.chwaka(), "loops": loops.choapa()}
    opened = {name: (model, tools.named(name).opening(model)) for name, model in models.items()}
    facilitator = Chair(
        host := open_host(folder / "data"), host.open(new_workshop("What now?", GROUPS, "Facilitator", opened))
    )
    keys = [join(facilitator, f"Person {number}").key for number in range(PEOPLE)]
    with Server(folder) as server:
        people = [await Client(server, TOOLS[number % 3], key).connect() for number, key in enumerate(keys)]
        wall, analyst = (
            await Client(server, "wall", facilitator.key).connect(),
            await Client(server, "gear-analyse").connect(),
        )
        if minutes:
            await soak(server, people, wall, minutes)
        else:
            await waiting_times(people, wall, analyst, folder)
    errors = [error for client in (*people, wall, analyst) for error in client.errors]
    print(*errors[:3], sep="\n", end="")
    report(
        f"Errors, with {len(facilitator.view().workshop.proposals)} proposals sent",
        len(errors) + server.log.read_text().count("Traceback"),
        at_most=0,
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--soak", type=int, metavar="MINUTES")
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])  # the server and the clients share two cores
    with tempfile.TemporaryDirectory() as scratch:
        asyncio.run(main(Path(scratch), parser.parse_args().soak))
    finish()
