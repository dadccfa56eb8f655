"""What a full hall needs changed in the C library and the interpreter."""

import asyncio
import ctypes
import os
import platform
import sys

GLIBC = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None
M_ARENA_MAX = -8  # of its malloc.h


def share_heaps() -> None:
    """Let all threads share two heaps.

    Each run has a new thread. glibc would spread them over eight heaps a core, and each would keep its own gaps.
    """
    if GLIBC and "MALLOC_ARENA_MAX" not in os.environ:
        GLIBC.mallopt(M_ARENA_MAX, 2)


async def return_gaps(seconds: float = 10) -> None:
    """Give freed memory back to the system, every so many seconds.

    Results that leave the cache free memory in the middle of a heap, which glibc keeps until it is asked.
    """
    while GLIBC:
        await asyncio.sleep(seconds)
        await asyncio.to_thread(GLIBC.malloc_trim, 0)


def switch_sooner() -> None:
    """Let threads take turns more often.

    A page that returns from a kernel waits one switch interval for the interpreter: by default 5 ms.
    """
    sys.setswitchinterval(0.001)
