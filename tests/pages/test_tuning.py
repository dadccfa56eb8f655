import gc
import os
import subprocess
import sys

import pytest
from streamlit import config

from baraza.pages.serving import streamlit_internals, tuning
from support.pages import Page

needs_glibc = pytest.mark.skipif(not tuning.GLIBC, reason="only glibc has these heaps")


def classes_left_by_a_run(page):
    gc.collect()
    gc.disable()
    try:
        before = len(dict.__subclasses__())
        page.run()
        return len(dict.__subclasses__()) - before
    finally:
        gc.enable()


def test_a_run_leaves_no_classes_for_the_garbage_collector(host, monkeypatch):
    """It fails when a new Streamlit has moved what is tuned, or no longer needs it."""
    components, page = sys.modules[streamlit_internals.COMPONENTS], Page("loops")
    assert classes_left_by_a_run(page) > 0
    for owner, name in ((components, "make_bidi_component_presenter"), (config, "get_options_for_section")):
        monkeypatch.setattr(owner, name, getattr(owner, name))  # so that it is put back
    streamlit_internals.spare_needless_work()
    assert classes_left_by_a_run(page.run()) == 0


CROWD = """
import ctypes, threading
from baraza.pages.serving import tuning
tuning.share_heaps()
together = threading.Barrier(6)
threads = [threading.Thread(target=lambda: (bytes(5000), together.wait())) for _ in range(6)]
[x.start() for x in threads], [x.join() for x in threads]
ctypes.CDLL(None).malloc_stats()
"""


@needs_glibc
@pytest.mark.parametrize(("chosen", "heaps"), [({}, 2), ({"MALLOC_ARENA_MAX": "4"}, 4)])
def test_threads_share_two_heaps_unless_the_operator_says_otherwise(chosen, heaps):
    usual = {name: value for name, value in os.environ.items() if name != "MALLOC_ARENA_MAX"}
    done = subprocess.run([sys.executable, "-P", "-c", CROWD], env=usual | chosen, capture_output=True, check=True)
    assert done.stderr.count(b"Arena ") == heaps


GAPS = """
import asyncio, psutil
from baraza.pages.serving import tuning
kept = [b"x" * 100_000 for _ in range(1000)][9::10]
before = psutil.Process().memory_info().rss
try:
    asyncio.run(asyncio.wait_for(tuning.return_gaps(0), 0.2))
except TimeoutError:
    print(before - psutil.Process().memory_info().rss)
"""


@needs_glibc
def test_memory_between_what_is_kept_goes_back_to_the_system():
    """Of the 90 MB that are freed, only whole pages can."""
    assert int(subprocess.check_output([sys.executable, "-P", "-c", GAPS])) > 80_000_000
