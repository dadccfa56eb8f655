"""A bounded queue for long work, with progress and cancel."""

import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from typing import Any

from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import LimitError, say

NICENESS = 15


class CancelledError(Exception):
    pass


class Job:
    future: Future[Any]

    def __init__(self) -> None:
        self.progress = 0.0
        self._cancelled = False

    def cancel(self) -> None:
        """A waiting job leaves the queue, and a running one stops at its next report."""
        self._cancelled = True
        self.future.cancel()

    def report(self, share: float) -> None:
        if self._cancelled:
            raise CancelledError
        self.progress = share


def _yield_to_pages() -> None:
    if sys.platform == "linux":  # elsewhere a priority is the whole process's
        os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), max(NICENESS, os.nice(0)))


class Queue:
    def __init__(self, at_once: int = 1, longest: int = 12, runner: Runner = ALL_CORES) -> None:
        self._pool = ThreadPoolExecutor(at_once, "job", _yield_to_pages)
        self._longest, self._runner = longest, runner
        self._jobs: list[Job] = []
        self._lock = threading.Lock()

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Job:
        """Calls `function(*arguments, runner=…)`."""
        with self._lock:
            self._jobs = [job for job in self._jobs if not job.future.done()]
            if len(self._jobs) >= self._longest:
                raise LimitError(say("Many people are waiting for long work. Try again in a minute."))
            job = Job()
            job.future = self._pool.submit(function, *arguments, runner=replace(self._runner, progress=job.report))
            self._jobs.append(job)
            return job

    def ahead_of(self, job: Job) -> int:
        jobs = self._jobs
        return sum(not other.future.done() for other in jobs[: jobs.index(job)]) if job in jobs else 0

    def cancel_all(self) -> None:
        for job in self._jobs:
            job.cancel()
