import gc
import sys

from streamlit import config

from baraza.pages.serving import tuning
from support.pages import Page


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
    components, page = sys.modules[tuning.COMPONENTS], Page("loops")
    assert classes_left_by_a_run(page) > 0
    for owner, name in ((components, "make_bidi_component_presenter"), (config, "get_options_for_section")):
        monkeypatch.setattr(owner, name, getattr(owner, name))  # so that it is put back
    tuning.spare_streamlit()
    assert classes_left_by_a_run(page.run()) == 0
