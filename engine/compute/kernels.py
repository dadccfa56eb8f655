"""How hot loops are compiled."""

import hashlib
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])
# Python never calls an inner kernel, and its wrappers would double the time to compile.
INNER = {"_nrt": False, "forceinline": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}


@cache
def _cache_folder() -> str:
    """Named after all kernels' source: numba itself misses a change in a kernel that another file's kernel calls."""
    sources = (path.read_bytes() for path in sorted(Path(__file__).parents[1].rglob("*.py")))
    digest = hashlib.sha256(b"".join(text for text in sources if b"kernel\n" in text.replace(b"\r", b""))).hexdigest()
    return str(Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("baraza", appauthor=False)) / digest[:12])


def _compiled(function: Function, **options: Any) -> Function:
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, _cache_folder()
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, error_model="numpy", **options)(function))
    finally:
        config.CACHE_DIR = usual


def kernel(function: Function) -> Function:
    """Compile without the interpreter lock: numba's own `parallel=True` aborts when several pages call it."""
    return _compiled(function)


def vector_kernel(function: Function) -> Function:
    """As `kernel`, but sums may be reordered to use vector instructions. NaN and infinity keep their meaning."""
    return _compiled(function, fastmath={"reassoc", "contract", "nsz", "arcp"})


def fused_kernel(function: Function) -> Function:
    """As `kernel`, but a product and a sum may be one instruction. The order of sums stays as it is written."""
    return _compiled(function, fastmath={"contract"})


def inner_kernel(function: Function) -> Function:
    """For what other kernels call and what allocates nothing. Inlined, it neither passes nor counts its many arrays."""
    return _compiled(function, **INNER, fastmath={"contract"})


def inner_vector_kernel(function: Function) -> Function:
    """As `inner_kernel`, with sums reordered to use vector instructions."""
    return _compiled(function, **INNER, fastmath={"reassoc", "contract", "nsz"})
