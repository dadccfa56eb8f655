"""What a full hall needs changed in Streamlit, the C library and the interpreter."""

import asyncio
import ctypes
import os
import platform
import sys
from functools import cache

from streamlit import config

COMPONENTS = "streamlit.components.v2.bidi_component.main"
GLIBC = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None
M_ARENA_MAX = -8  # of its malloc.h


def spare_streamlit() -> None:
    # Each run would search all of Streamlit's options six times for the theme, which never changes.
    config.get_options_for_section = cache(config.get_options_for_section)
    # Each look at a component's state would define a class, so that pages could write to it. Only the garbage
    # collector frees a class, and its full rounds stop a whole hall. Pages just read states, and use no triggers.
    if components := sys.modules.get(COMPONENTS):
        vars(components)["make_bidi_component_presenter"] = lambda *arguments, **options: None


def share_heaps() -> None:
    """Each run has a new thread. glibc would spread them over eight heaps a core, and each would keep its own gaps."""
    if GLIBC and "MALLOC_ARENA_MAX" not in os.environ:
        GLIBC.mallopt(M_ARENA_MAX, 2)


async def return_gaps(seconds: float = 10) -> None:
    """Results that leave the cache free memory in the middle of a heap, which glibc keeps until it is asked."""
    while GLIBC:
        await asyncio.sleep(seconds)
        await asyncio.to_thread(GLIBC.malloc_trim, 0)


def switch_sooner() -> None:
    """A page that returns from a kernel waits one switch interval for the interpreter: by default 5 ms."""
    sys.setswitchinterval(0.001)
