import socket
import subprocess
import sys
from pathlib import Path

import distributed
import pytest

from baraza.engine import gear
from baraza.engine.compute.runner import Runner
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
    assert there.exit_code == 0 and there.stdout == baraza(*command).stdout


def test_the_stepwise_search_is_the_same_on_a_cluster(cluster, baraza):
    command = ["gear", "fit", FIXTURES / "creek.eiixml", "--series", "Surveys", "--stepwise"]
    there = baraza(*command, "--scheduler", cluster[0])
    assert there.exit_code == 0 and there.stdout == baraza(*command).stdout


def test_an_ensemble_is_the_same_to_the_last_digit_also_when_a_worker_is_killed(cluster):
    address, workers = cluster
    arguments = (gear.chwaka(), gear.Scenario(banned=["Dragnet"]), 600, 3)
    here = gear.ensemble(*arguments)

    def kill_midway(share):
        if share > 0.2:
            workers[0].kill()

    for progress in (None, kill_midway):
        there = gear.ensemble(*arguments, Runner(progress=progress, scheduler=address))
        assert there.table().equals(here.table()) and there.notes == here.notes
    assert workers[0].poll() is not None


def test_an_unreachable_scheduler_is_a_clear_error(baraza, monkeypatch):
    monkeypatch.setattr("baraza.engine.compute.cluster.PATIENCE_SECONDS", 1)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        result = baraza("gear", "ensemble", "chwaka", "--draws", 2, "--scheduler", f"127.0.0.1:{deaf.getsockname()[1]}")
    assert result.exit_code == 2 and "No Dask scheduler answers" in result.stderr
