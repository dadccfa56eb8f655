"""A bounded queue for long work: one job a person, taking turns, with progress, a time limit and cancel."""

import os
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from typing import Any

from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import LimitError, Message, say

NICENESS = 15
TURN_SECONDS = 0.5
CANCELLED = say("This work was stopped.")
REPLACED = say("This was stopped, since you started other long work.")
ABANDONED = say("This was stopped, since the page was closed or lost its line.")


class CancelledError(Exception):
    """Ends a job that was stopped. It is no `BarazaError`, which a search would take for one failed try."""


class Job:
    """One person's piece of long work, waiting or running."""

    future: Future[Any]

    def __init__(self, owner: str, is_there: Callable[[], bool]) -> None:
        self.owner = owner
        self.is_there = is_there  # whether the owner's page is still open
        self.progress = 0.0  # from 0 to 1
        self.worked = 0.0  # seconds, in its own turns
        self.seen = time.monotonic()  # when the owner was last there
        self.stopped: Message | None = None  # why

    def cancel(self, why: Message = CANCELLED) -> None:
        """A waiting job leaves the queue, and a running one stops at its next report."""
        self.stopped = self.stopped or why
        self.future.cancel()

    def result(self) -> Any:
        """What the work returned. It raises what the work raised, or a `LimitError` that says why it was stopped."""
        if self.stopped and (self.future.cancelled() or isinstance(self.future.exception(), CancelledError)):
            raise LimitError(self.stopped)
        return self.future.result()


def _yield_to_pages() -> None:
    """Lower this thread's priority, so that people's pages stay quick."""
    if sys.platform == "linux":  # elsewhere a priority is the whole process's
        os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), max(NICENESS, os.nice(0)))


class Queue:
    """Up to `at_once` jobs take short turns, so a quick one never waits for a slow one to end.

    A job may work for `minutes`, not counting others' turns. Its owner may be away for `patience` seconds.
    The `runner`'s own checkpoint comes before each of the queue's.
    """

    def __init__(
        self, at_once: int = 4, longest: int = 12, runner: Runner = ALL_CORES, minutes: float = 15, patience: float = 10
    ) -> None:
        self._pool = ThreadPoolExecutor(at_once, "job", _yield_to_pages)
        self._longest = longest  # the most jobs, running or waiting
        self._runner = runner
        self._minutes = minutes
        self._patience = patience
        self._jobs: list[Job] = []
        self._turns = deque[Job]()  # the running jobs; the first has the turn
        self._since = 0.0  # when that turn began
        self._changed = threading.Condition()

    def submit(self, work: Callable[[Runner], Any], owner: str, is_there: Callable[[], bool] = lambda: True) -> Job:
        """Queue the work, in place of the owner's earlier job."""
        with self._changed:
            for earlier in self._jobs:
                if earlier.owner == owner and not earlier.future.done():
                    earlier.cancel(REPLACED)
            self._jobs = [job for job in self._jobs if not job.future.done() and not job.stopped]
            if len(self._jobs) >= self._longest:
                raise LimitError(say("Many people are waiting for long work. Try again in a minute."))
            job = Job(owner, is_there)
            job.future = self._pool.submit(self._run, job, work)
            self._jobs.append(job)
            return job

    def _run(self, job: Job, work: Callable[[Runner], Any]) -> Any:
        """Do a job's work and return its result. At each checkpoint the job waits until it is its turn again."""

        def checkpoint() -> None:
            self._runner.checkpoint()
            self._await_turn(job)

        def progress(share: float) -> None:
            job.progress = share
            checkpoint()

        with self._changed:
            self._pass_turn(0)
            self._turns.append(job)
        try:
            self._await_turn(job)
            return work(replace(self._runner, progress=progress, checkpoint=checkpoint))
        finally:
            with self._changed:
                self._pass_turn(0)
                self._turns.remove(job)

    def _pass_turn(self, steps: int) -> None:
        """Charge the time so far to the job that has the turn, and move the turn on by so many jobs, or by none."""
        now = time.monotonic()
        if self._turns:
            self._turns[0].worked += now - self._since
        self._since = now
        self._turns.rotate(-steps)
        self._changed.notify_all()

    def _await_turn(self, job: Job) -> None:
        """Wait until the job has the turn, and raise `CancelledError` if it was stopped.

        Whoever waits ends a turn that is over, so a job that seldom reports holds up nobody.
        """
        with self._changed:
            while True:
                if time.monotonic() - self._since > TURN_SECONDS:
                    self._pass_turn(1)
                    self._stop_the_overdue()
                if job.stopped or job not in self._turns:
                    raise CancelledError
                if self._turns[0] is job:
                    return
                self._changed.wait(TURN_SECONDS / 5)

    def _stop_the_overdue(self) -> None:
        """Cancel each job whose owner has been away for too long, or that has worked past the time limit."""
        for job in self._jobs:
            if job.future.done():
                continue
            if job.is_there():
                job.seen = time.monotonic()
            if time.monotonic() - job.seen > self._patience:
                job.cancel(ABANDONED)
            elif self._minutes and job.worked > 60 * self._minutes:
                job.cancel(
                    say(
                        "This was stopped after {minutes} minutes. Ask for less, or use the command line.",
                        minutes=self._minutes,
                    )
                )

    def ahead_of(self, job: Job) -> int:
        """How many unfinished jobs stand before this one. None do, once it takes turns."""
        jobs = self._jobs
        if job not in jobs or job.future.running():
            return 0
        earlier = jobs[: jobs.index(job)]
        return sum(1 for other in earlier if not other.future.done())

    def cancel_all(self) -> None:
        for job in self._jobs:
            job.cancel()
