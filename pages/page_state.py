"""What a page remembers between two runs of the script, as a typed value."""

from typing import TypeVar

import streamlit as st

State = TypeVar("State")


def kept(kind: type[State], name: str = "") -> State:
    """Return this browser tab's one instance of `kind`, a dataclass whose fields all have defaults.

    A `name` tells several instances apart, such as one for each tool.
    """
    key = f"{kind.__module__}.{kind.__qualname__}:{name}"
    if key not in st.session_state:
        st.session_state[key] = kind()
    return st.session_state[key]
