import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from baraza.pages.serving.turns import Line


def joined(line, pool, work):
    """Once it stands in line."""
    before = line._last

    def run():
        with line.turn():
            work()

    future = pool.submit(run)
    while line._last is before:
        time.sleep(0.001)
    return future


def test_runs_go_one_at_a_time_in_the_order_in_which_they_came():
    line, steps = Line(longest=20), []

    def work(number):
        steps.append(number)
        time.sleep(0.002)
        steps.append(number)

    with ThreadPoolExecutor(8) as pool, line.turn():
        for number in range(8):
            joined(line, pool, lambda number=number: work(number))
        assert not steps
    assert steps == sorted([*range(8)] * 2)


def test_a_long_run_holds_up_neither_the_next_nor_long_work():
    line = Line(longest=0.01)
    with ThreadPoolExecutor(2) as pool, line.turn():
        assert pool.submit(line.give_way).result(20) is None
        assert joined(line, pool, lambda: None).result(20) is None


def test_a_run_that_fails_ends_its_turn():
    line = Line(longest=600)
    with pytest.raises(KeyError), line.turn():
        raise KeyError
    waiting = threading.Thread(target=line.give_way, daemon=True)
    waiting.start()
    waiting.join(20)
    assert not waiting.is_alive()


def test_long_work_waits_for_the_pages_in_line():
    line, steps = Line(longest=20), []
    with ThreadPoolExecutor(2) as pool, line.turn():
        joined(line, pool, lambda: steps.append("page"))
        pool.submit(lambda: (line.give_way(), steps.append("job")))
        time.sleep(0.02)
    assert steps == ["page", "job"]
