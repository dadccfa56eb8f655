import threading

import pytest

from baraza.engine.compute.jobs import CancelledError, Queue
from baraza.engine.errors import LimitError


def test_the_queue_is_bounded_reports_progress_and_cancels():
    started, tick = threading.Event(), threading.Event()

    def endless(runner):
        while True:
            runner.report(0.5)
            started.set()
            tick.wait(0.01)

    queue = Queue(longest=2)
    first, second = queue.submit(endless), queue.submit(lambda value, runner: value, 7)
    assert started.wait(10) and (first.progress, queue.ahead_of(second)) == (0.5, 1)
    with pytest.raises(LimitError):
        queue.submit(endless)
    first.cancel()
    assert isinstance(first.future.exception(10), CancelledError) and second.future.result(10) == 7
