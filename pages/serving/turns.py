"""Runs of pages go one after another, in the order in which they came.

One interpreter serves a hall. Two runs that share it both end when the later one would, and lose time at each change.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Lock

LONGEST_TURN = 0.04  # seconds, about one move. A longer run goes on beside the next


class _Turn:
    """One place in the line.

    To wait for it is to wait until it has begun, and then until it has ended or is overdue.
    """

    def __init__(self) -> None:
        self.begun = Event()
        self.ended = Event()
        self.due = 0.0

    def wait(self) -> None:
        self.begun.wait()
        self.ended.wait(self.due - time.monotonic())


class Line:
    """A queue in which each waits for the one before, though for no more than `longest` seconds of that one's turn."""

    def __init__(self, longest: float = LONGEST_TURN) -> None:
        self._longest = longest
        self._lock = Lock()
        self._last: _Turn | None = None

    @contextmanager
    def turn(self) -> Iterator[None]:
        """Wait for those who came earlier, then hold the turn for the length of a `with` block."""
        mine = _Turn()
        with self._lock:
            before = self._last
            self._last = mine
        if before:
            before.wait()
        mine.due = time.monotonic() + self._longest
        mine.begun.set()
        try:
            yield
        finally:
            mine.ended.set()

    def give_way(self) -> None:
        """Wait until those who are in line now have had their turns. Long work calls this between its steps."""
        last = self._last
        if last:
            last.wait()


PAGES = Line()
