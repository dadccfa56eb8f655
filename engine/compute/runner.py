"""Spread independent pieces of work over threads or a cluster, with the same results on any number of them."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import TypeVar

from baraza.engine.compute import cluster

Piece = TypeVar("Piece")
Result = TypeVar("Result")


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True)
class Runner:
    """Where long work runs, and who hears of its progress. `progress` gets 0 to 1, and may raise to cancel."""

    workers: int | None = None
    progress: Callable[[float], None] | None = None
    scheduler: str | None = None  # the address of a Dask cluster, to use in place of threads

    def report(self, share: float) -> None:
        if self.progress:
            self.progress(min(share, 1.0))

    def part(self, start: float, end: float) -> "Runner":
        """A runner for the stage of the work that lies between these two shares of the whole."""
        return replace(self, progress=lambda share: self.report(start + share * (end - start)))

    def local(self) -> "Runner":
        """For pieces too small to be worth sending anywhere."""
        return replace(self, scheduler=None)

    def map(self, function: Callable[[Piece], Result], pieces: Sequence[Piece]) -> Iterator[Result]:
        """Yield the results in the order of the pieces."""
        for done, result in enumerate(self._results(function, pieces), 1):
            self.report(done / len(pieces))
            yield result

    def _results(self, function: Callable[[Piece], Result], pieces: Sequence[Piece]) -> Iterator[Result]:
        if self.scheduler:
            yield from cluster.results(self.scheduler, function, pieces)
            return
        workers = min(self.workers or available_cores(), len(pieces))
        if workers <= 1:
            yield from map(function, pieces)
            return
        with ThreadPoolExecutor(workers) as pool:
            yield from pool.map(function, pieces)


ALL_CORES = Runner()
