import socket
import subprocess
import sys
import time
from pathlib import Path

import distributed
import pytest

from baraza import tools
from baraza.engine import gear, lakes, loops
from baraza.engine.compute.jobs import CancelledError, Queue
from baraza.engine.compute.runner import Runner
from baraza.engine.errors import NoAnswerError
from baraza.engine.lakes.examples import community, opening
from baraza.engine.lakes.studies.best_plans import advise
from baraza.engine.loops.dynamics.draws import draw_anyway
from baraza.engine.loops.studies.state_space import measure_states
from support.browser import free_port
from support.models import FIXTURES

pytestmark = pytest.mark.server


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """A scheduler and two workers on loopback, started as the manual says."""
    port, dask, folder = free_port(), Path(sys.executable).with_name("dask"), tmp_path_factory.mktemp("dask")
    address = f"tcp://127.0.0.1:{port}"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    commands = [["scheduler", "--port", str(port)], *2 * [["worker", address, "--nthreads", "1", "--no-nanny"]]]
    processes = [subprocess.Popen([dask, *each, *local], cwd=folder, stderr=subprocess.DEVNULL) for each in commands]
    try:
        with distributed.Client(address, timeout=60, set_as_default=False) as client:
            client.wait_for_workers(2, 60)
        yield address, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_the_lake_study_is_the_same_on_a_cluster(cluster, baraza):
    command = ["lakes", "simulate", "jurua", "--effort", "0.4", "--effort", "1"]
    there = baraza(*command, "--scheduler", cluster[0])
    assert there.exit_code == 0
    assert there.stdout == baraza(*command).stdout


def test_the_stepwise_search_is_the_same_on_a_cluster(cluster, baraza):
    command = ["gear", "fit", FIXTURES / "creek.eiixml", "--series", "Surveys", "--stepwise"]
    there = baraza(*command, "--scheduler", cluster[0])
    assert there.exit_code == 0
    assert there.stdout == baraza(*command).stdout


@pytest.mark.parametrize(
    "command",
    [
        ["lakes", "optimise", "community", "--method", "filter", "--effort", "0.4", "--count", "3"],
        ["gear", "transition", "landing", "--ban", "Gillnet"],
        ["gear", "fit", FIXTURES / "creek.eiixml", "--series", "Surveys", "--predators", "1"],
        ["loops", "predict", "choapa-potamon", "--draws", "500"],
    ],
    ids=lambda command: command[1],
)
def test_work_that_goes_to_one_worker_is_the_same_there(cluster, baraza, command):
    there = baraza(*command, "--scheduler", cluster[0])
    assert there.exit_code == 0
    assert there.output == baraza(*command).output


def test_the_pages_other_jobs_are_the_same_on_a_worker_and_refusals_come_back(cluster):
    runner, zone, today = Runner(scheduler=cluster[0]), loops.choapa().structure, opening(community())
    for function, arguments, part in (
        (tools.named("lakes").advise, (community(), today, []), lambda found: found),
        (advise, (community(), today, lakes.Goal(count=2)), lambda found: [(x.lakes, x.value) for x in found[2]]),
        (draw_anyway, (zone, 200, 1), lambda found: found.responses.tolist()),
        (loops.diagnose, (zone, 1), repr),
        (loops.stability, (zone,), repr),
        (measure_states, (zone, 1), repr),
    ):
        assert part(runner.whole(function, *arguments)) == part(function(*arguments))
    with pytest.raises(NoAnswerError, match="nobody has proposed a stop"):
        runner.whole(tools.named("gear").advise, gear.chwaka(), gear.Scenario(), [])


def test_a_job_on_a_worker_reports_its_progress_and_stops_there_when_it_is_cancelled(cluster):
    def endless(runner):
        while True:
            runner.report(0.5)
            time.sleep(0.01)

    job = Queue(runner=Runner(scheduler=cluster[0])).submit(lambda runner: runner.whole(endless), "Asha")
    while job.progress != 0.5:
        assert not job.future.done()
        time.sleep(0.05)
    job.cancel()
    assert isinstance(job.future.exception(30), CancelledError)
    with distributed.Client(cluster[0], set_as_default=False) as client:
        assert client.gather([client.submit(abs, -1, workers=[x], pure=False) for x in client.nthreads()]) == [1, 1]


def test_an_ensemble_is_the_same_to_the_last_digit_also_when_a_worker_is_killed(cluster):
    address, workers = cluster
    arguments = (gear.chwaka(), gear.Scenario(banned=["Dragnet"]), 600, 3)
    here = gear.ensemble(*arguments)

    def kill_midway(share):
        if share > 0.2:
            workers[0].kill()

    for progress in (None, kill_midway):
        there = gear.ensemble(*arguments, Runner(progress=progress, scheduler=address))
        assert there.table().equals(here.table())
        assert there.notes == here.notes
    assert workers[0].poll() is not None


def test_an_unreachable_scheduler_is_a_clear_error(baraza, monkeypatch):
    monkeypatch.setattr("baraza.engine.compute.cluster.PATIENCE_SECONDS", 1)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        result = baraza("gear", "ensemble", "chwaka", "--draws", 2, "--scheduler", f"127.0.0.1:{deaf.getsockname()[1]}")
    assert result.exit_code == 2
    assert "No Dask scheduler answers" in result.stderr
