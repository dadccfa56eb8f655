"""Work that Streamlit would repeat on every move, and that no page here needs."""

import sys
from functools import cache

from streamlit import config

COMPONENTS = "streamlit.components.v2.bidi_component.main"


def spare_streamlit() -> None:
    # Each run would search all of Streamlit's options six times for the theme, which never changes.
    config.get_options_for_section = cache(config.get_options_for_section)
    # Each look at a component's state would define a class, so that pages could write to it. Only the garbage
    # collector frees a class, and its full rounds stop a whole hall. Pages just read states, and use no triggers.
    if components := sys.modules.get(COMPONENTS):
        vars(components)["make_bidi_component_presenter"] = lambda *arguments, **options: None
