"""Say what was renamed, since a slip of the hand in a table can look like a rename."""

import streamlit as st

from baraza.engine.renaming import NewNames
from baraza.language import _

MOST_SAID = 3


def announce(new: NewNames) -> None:
    """Queue a notice with the old and the new name of what was renamed."""
    said = [_("“{old}” is now “{new}”.", old=old, new=name) for old, name in new.items()]
    if said:
        st.session_state["news"] = " ".join(said[:MOST_SAID])
