"""What Baraza uses or changes of Streamlit's private parts. Check each of these after an upgrade of Streamlit."""

import sys
from functools import cache
from importlib.resources import files

from streamlit import config, net_util, runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

COMPONENTS = "streamlit.components.v2.bidi_component.main"


def session_id() -> str:
    """Return the id of the browser tab whose page is running, or nothing outside a run."""
    context = get_script_run_ctx()
    return context.session_id if context else ""


def is_connected(tab: str) -> bool:
    """Say whether the tab with this session id is still there. Without a server, as in a test, it always is."""
    return not runtime.exists() or runtime.get_instance().is_active_session(tab)


def first_html() -> str:
    """Return the page that Streamlit would send to a browser first."""
    return (files("streamlit") / "static" / "index.html").read_text("utf-8")


def stay_offline() -> None:
    """Keep Streamlit from asking the internet for this machine's address when a request has another origin."""
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]


def spare_needless_work() -> None:
    """Take two costs out of each run of a page, which a full hall would feel."""
    # Each run would search all of Streamlit's options six times for the theme, which never changes.
    config.get_options_for_section = cache(config.get_options_for_section)
    # Each look at a component's state would define a class, so that pages could write to it. Only the garbage
    # collector frees a class, and its full rounds stop a whole hall. Pages just read states, and use no triggers.
    components = sys.modules.get(COMPONENTS)
    if components:
        vars(components)["make_bidi_component_presenter"] = lambda *arguments, **options: None
