"""A full hall: 60 people across the three tools, with the wall open. `--soak MINUTES` watches the memory instead.

The 60 clients and the server share the machine. The wall and the facilitator's page are open. Each client changes a
control about every five seconds, and proposes about every two and a half minutes. They use the Juruá, Chwaka and the
Choapa, each as its page opens it. The lone user, the hall and the hall with a fit of Georgia Strait take turns, six
times, so that a drift in the machine's speed reaches all. The clients speak Streamlit's protocol on loopback, so a
phone's own drawing and the Wi-Fi are not counted.

Moves queue for one interpreter. Sixty people make twelve moves a second, so they fill a machine on which a lone move
takes 60 ms. A virtual machine can be that slow when its host withholds time, so the share that was withheld is printed.

A sixth of the moves are new drawings. Each needs 1,000 stable draws, and only one try in 25 on the Choapa is stable, or
in some drawings one in 500. That search takes both cores, so a second process does not help. Its random numbers are
NumPy's, so that a stored seed gives the same answer. A generator of our own would gain only about 7%.

On Linux the server hands the gaps in its heap back to the system every ten seconds.
"""

import argparse
import asyncio
import os
import sys
import tempfile
import time
from itertools import count
from pathlib import Path

import numpy as np
import psutil
from timing import ROOT, finish, reference, report

from baraza import tools
from baraza.engine import gear, lakes, loops
from baraza.workshop.facilitator import Facilitator
from baraza.workshop.host import new_workshop
from baraza.workshop.place_file import Desk, PlaceFile
from baraza.workshop.places import Owner
from baraza.workshop.records import STAGES
from support.browser import Server
from support.clients import Client
from support.workshops import GROUPS, fill, join, led_room, move_on_to, open_host

PEOPLE, IDLE, PAUSE, MOVES_A_PROPOSAL = 60, 100, 5, 30
TOOLS = ("lakes", "gear", "loops")


async def participate(client, until, waits):
    await asyncio.sleep(client.chance.uniform(0, PAUSE))
    while time.monotonic() < until:
        waits.append(waited := await client.move())
        if client.chance.random() < 1 / MOVES_A_PROPOSAL:
            await client.propose()
        await asyncio.sleep(max(client.chance.uniform(0.6, 1.4) * PAUSE - waited, 0))


async def analyst_of(server, host):
    """With Georgia Strait in their place, and its fit before them."""
    web = gear.read_food_web(reference() / "gear/ecosim/georgia-strait/model.eiixml")
    scenario = gear.Scenario(settings=["no environment"], series="georgiascaleNEW")
    desk = Desk(tool="gear", parts={"model": web.to_json(), "scenario": scenario.to_json()})
    Owner(host, "analyst").create(PlaceFile(name="Georgia Strait", desks=[desk]))
    analyst = await Client(server, "gear-analyse", owner="analyst").connect()
    await analyst.do("parts", "part", "fit")
    return analyst


async def keep_fitting(analyst, until):
    """One stepwise search after another."""
    for turn in count():
        await analyst.do("gear-most", "type", str(12 - turn % 2))
        await analyst.set("start-fit", trigger_value=True)
        if not analyst.fragment:  # the progress bar, which reruns by itself
            sys.exit("The fit did not start.")
        while analyst.fragment and time.monotonic() < until:
            await analyst.watch(0.5)
        if time.monotonic() >= until:
            await analyst.set("cancel-job", trigger_value=True)
            return


async def full_room(people, seconds, analyst=None):
    until, waits = time.monotonic() + seconds, []
    others = [keep_fitting(analyst, until)] if analyst else []
    await asyncio.gather(*(participate(person, until, waits) for person in people), *others)
    return waits


async def alone(people, minimal):
    """Waits in each tool and on the minimal page, taking turns."""
    return [[*[await person.move() for person in people[:3]], await minimal.slide("value", 0, 100)] for _ in range(8)]


def sent():
    return psutil.net_io_counters(pernic=True)["lo"].bytes_sent


def minimal_server(folder):
    command = [sys.executable, "-m", "streamlit", "run", str(ROOT / "benchmarks/minimal_page.py")]
    same = {
        "SERVER_ADDRESS": "127.0.0.1",
        "RUNNER_POST_SCRIPT_GC": "false",
        "SERVER_ENABLE_WEBSOCKET_COMPRESSION": "true",
        "SERVER_FILE_WATCHER_TYPE": "none",
        "BROWSER_GATHER_USAGE_STATS": "false",
        "LOGGER_HIDE_WELCOME_MESSAGE": "true",
    }
    (folder := folder / "minimal").mkdir()
    return Server(folder, command, **{f"STREAMLIT_{name}": value for name, value in same.items()})


async def waiting_times(people, analyst, folder):
    """The lone user, the full room and the room with a fit take turns, since a machine's speed drifts."""
    lone_waits, room_waits, fitting_waits, traffic = [], [], [], 0
    with minimal_server(folder) as server:
        minimal = await Client(server, "").connect()
        await alone(people, minimal)  # warms the minimal page
        psutil.cpu_times_percent()
        for _ in range(6):
            before = sent()
            room_waits += await full_room(people, 15)
            lone_waits += await alone(people, minimal)
            traffic += sent() - before
            fitting_waits += await full_room(people, 15, analyst)
            await asyncio.sleep(1)  # the fit has stopped
    report("Withheld by a virtual machine's host, % of the cores' time", psutil.cpu_times_percent().steal)
    report("All that a move sends both ways, kB", traffic / (len(room_waits) + np.size(lone_waits)) / 1000)
    lone, (*medians, least) = np.median(np.array(lone_waits)[:, :3]), np.median(lone_waits, axis=0)
    report("A lone user's median wait, ms", 1000 * lone)
    for tool, median in zip(TOOLS, medians, strict=True):
        what = f"A lone move in {tool}, over the minimal page's {1000 * least:.1f} ms"
        report(what, median / least)
    report("A lone user's 95th percentile, over that median", np.quantile(np.array(lone_waits)[:, :3], 0.95) / lone)
    crowded = np.quantile(room_waits, 0.95)
    report(f"{PEOPLE} people: the 95th percentile of {1000 * crowded:.0f} ms, over the lone median", crowded / lone)
    busy = np.quantile(fitting_waits, 0.95)
    report(f"The same while a fit runs: {1000 * busy:.0f} ms", busy / lone, at_most=6)


async def following(server, host):
    """For each tool, a room in which everybody has sent another proposal goes through the stages."""
    clients = []
    for tool in TOOLS:
        facilitator = led_room(host, tool)
        phones = [await Client(server, "room", x.key).connect() for x in fill(facilitator, PEOPLE)]
        screens = [await Client(server, page, facilitator.key).connect() for page in ("wall", "room")]
        seconds = {}
        for stage in STAGES[1:]:
            await asyncio.sleep(2)
            for phone in phones:
                phone.drawn.clear()
            start = time.perf_counter()
            move_on_to(facilitator, stage)
            await asyncio.gather(*(phone.drawn.wait() for phone in phones))
            seconds[stage] = time.perf_counter() - start
        slowest = max(seconds, key=seconds.get)
        report(
            f"Seconds until all {PEOPLE} phones show a new stage in {tool}: the slowest, {slowest}",
            seconds[slowest],
            at_most=2,
        )
        await asyncio.sleep(2)
        await asyncio.gather(*(client.close() for client in phones + screens))
        clients += phones + screens
    return clients


async def idle(server, host):
    facilitator, process = led_room(host, "gear", "today"), psutil.Process(server.process.pid)
    phones = [await Client(server, "room", join(facilitator, f"Idle {k}").key).connect() for k in range(IDLE)]
    await asyncio.sleep(3)
    process.cpu_percent()
    await asyncio.sleep(40)
    report(f"{IDLE} idle phones, % of a core", process.cpu_percent(), at_most=5)
    await asyncio.gather(*(phone.close() for phone in phones))
    return phones


async def soak(server, people, minutes):
    sizes = []
    for minute in range(minutes):
        await full_room(people, 56)
        sizes.append(psutil.Process(server.process.pid).memory_info().rss / 1e6)
        print(f"minute {minute + 1}: {sizes[-1]:.0f} MB", flush=True)
        leaving = people[minute % PEOPLE]  # a phone that reloads leaves a session behind
        await leaving.close()
        people[minute % PEOPLE] = await Client(server, leaving.page, leaving.key).connect()
        people[minute % PEOPLE].errors = leaving.errors
    report("Most memory, MB", max(sizes), at_most=1000)
    # Means, since one reading differs from the next by up to 5%.
    *_, before, last = map(np.mean, np.array_split(sizes, min(4, minutes)))
    report("The last quarter's mean over the one before, % more", 100 * (last / before - 1), at_most=3)


async def main(folder, minutes):
    models = {"lakes": lakes.jurua(), "gear": gear.chwaka(), "loops": loops.choapa()}
    opened = {name: (model, tools.named(name).opening(model)) for name, model in models.items()}
    host = open_host(folder / "data")
    facilitator = Facilitator(
        host, host.open(new_workshop("What now?", GROUPS, "Ana", opened, stage="try", topic=("gear", "")))
    )
    keys = [join(facilitator, f"Person {number}").key for number in range(PEOPLE)]
    with Server(folder) as server:
        others = [] if minutes else [*await idle(server, host), *await following(server, host)]
        people = [await Client(server, TOOLS[number % 3], key).connect() for number, key in enumerate(keys)]
        others += [await Client(server, page, facilitator.key).connect() for page in ("wall", "room")]
        if minutes:
            await soak(server, people, minutes)
        else:
            others.append(await analyst_of(server, host))
            await waiting_times(people, others[-1], folder)
        await asyncio.sleep(2)
        await asyncio.gather(*(client.close() for client in people + others))
    errors = [error for client in people + others for error in client.errors]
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
