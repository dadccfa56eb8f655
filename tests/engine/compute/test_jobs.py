import itertools
import threading
import time

import pytest

from baraza.engine.compute import jobs
from baraza.engine.compute.jobs import Queue
from baraza.engine.compute.runner import Runner, checkpoint
from baraza.engine.errors import LimitError


@pytest.fixture
def queue(monkeypatch):
    monkeypatch.setattr(jobs, "TURN_SECONDS", 0.02)
    made = []

    def make(**options):
        made.append(Queue(**options))
        return made[-1]

    yield make
    for each in made:
        each.cancel_all()


class Endless:
    def __init__(self, name="", steps=None):
        self.name, self.steps, self.started = name, [] if steps is None else steps, threading.Event()

    def __call__(self, runner):
        while True:
            runner.report(0.5)
            self.steps.append(self.name)
            self.started.set()
            time.sleep(0.002)


def stopped(job, why):
    if not job.future.cancelled():
        job.future.exception(20)
    with pytest.raises(LimitError, match=why):
        job.result()


def test_the_queue_is_bounded_reports_progress_and_cancels(queue):
    line, endless = queue(at_once=1, longest=2), Endless()
    first, second = line.submit(endless, "Asha"), line.submit(lambda runner: 7, "Juma")
    assert endless.started.wait(20)
    assert (first.progress, line.ahead_of(second)) == (0.5, 1)
    with pytest.raises(LimitError, match="Many people"):
        line.submit(endless, "Rui")
    first.cancel()
    stopped(first, "was stopped")
    assert second.future.result(20) == 7


def test_a_person_has_one_job(queue):
    line = queue(longest=1)
    first, second = line.submit(Endless(), "Asha"), line.submit(lambda runner: 7, "Asha")
    stopped(first, "you started other long work")
    assert second.future.result(20) == 7


def test_jobs_take_turns_and_a_quick_one_does_not_wait_for_endless_ones(queue):
    line, steps = queue(), []
    for name in "AB":
        line.submit(Endless(name, steps), name)

    def after_six_turns(runner):
        while len(list(itertools.groupby(steps[:]))) < 6:
            runner.report(0)
        return 7

    assert line.submit(after_six_turns, "C").future.result(20) == 7


def test_the_pieces_of_a_job_wait_for_its_turn_and_stop_with_it(queue):
    line, done = queue(), []
    job = line.submit(lambda runner: list(runner.map(lambda k: done.append(time.sleep(0.005)), range(10**4))), "A")
    while not done:
        time.sleep(0.005)
    job.cancel()
    count = len(done)
    stopped(job, "was stopped")
    assert len(done) <= count + 64


def test_an_abandoned_job_stops_whether_it_runs_or_waits(queue):
    line, there, endless = queue(at_once=1, patience=0.05), threading.Event(), Endless()
    there.set()
    running, waiting = line.submit(endless, "Asha", there.is_set), line.submit(Endless(), "Juma", there.is_set)
    following = line.submit(lambda runner: 7, "Rui")
    assert endless.started.wait(20)
    assert not running.stopped
    there.clear()
    assert following.future.result(20) == 7
    for job in (running, waiting):
        stopped(job, "page was closed")


def test_a_job_has_a_time_limit(queue):
    stopped(queue(minutes=0.002).submit(Endless(), "Asha"), "stopped after 0.002 minutes")


def test_a_job_gives_way_and_stops_in_the_middle_of_a_long_piece(queue):
    gave_way, inside = [], threading.Event()

    def endless(piece):
        while True:
            before = len(gave_way)
            checkpoint()
            if len(gave_way) > before:
                inside.set()
            time.sleep(0.002)

    line = queue(runner=Runner(2, checkpoint=lambda: gave_way.append(True)))
    job = line.submit(lambda runner: list(runner.map(endless, [1, 2])), "Asha")
    assert inside.wait(20)
    job.cancel()
    stopped(job, "was stopped")
