"""A digest of everything that goes into a kernel's machine code.

numba bakes constants and other kernels into the code that it caches, and notices only changes to the kernel's own file.
Naming the cache after this digest makes it follow all of them, and lets it survive a change to a comment.
"""

import hashlib
import inspect
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

PLAIN_VALUES = (bool, int, float, complex, str, bytes, np.generic, type(None))


def fingerprint(kernel: Any) -> str:
    """Return a digest of a kernel's instructions and constants, and of those of each kernel that it calls."""
    described = "\n".join(_describe(kernel, names=[], seen=set()))
    return hashlib.sha256(described.encode()).hexdigest()[:16]


def _describe_function(function: Any, seen: set[object]) -> Iterator[str]:
    """Yield lines that describe a function's code, defaults and globals. One that was `seen` is only named."""
    yield f"{function.__module__}.{function.__qualname__}"
    if function in seen:
        return
    seen.add(function)
    names: list[str] = []
    for code in _with_nested(function.__code__):
        names += code.co_names
        yield f"{code.co_code.hex()} {code.co_names}"
        for constant in code.co_consts:
            if not isinstance(constant, CodeType) and (constant is None or constant is not function.__doc__):
                yield from _describe(constant, names, seen)
    yield from _describe(function.__defaults__, names, seen)
    for name in names:
        if name in function.__globals__:
            yield from _describe(function.__globals__[name], names, seen)


def _with_nested(code: CodeType) -> Iterator[CodeType]:
    """Yield a function's code, and then the code of its comprehensions and inner functions."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _with_nested(constant)


def _describe(value: Any, names: list[str], seen: set[object]) -> Iterator[str]:
    """Yield lines that describe one value that a kernel reads.

    `names` are all that the kernel spells out, such as YEARS in `limits.YEARS`.
    """
    if isinstance(value, PLAIN_VALUES):
        yield repr(value)
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype} {value.shape} {value.tobytes().hex()}"
    elif isinstance(value, tuple | frozenset):
        yield f"{type(value).__name__} of {len(value)}"
        items = value if isinstance(value, tuple) else sorted(value, key=repr)
        for item in items:
            yield from _describe(item, names, seen)
    elif isinstance(value, ModuleType):
        yield value.__name__
        for name in names:
            member = vars(value).get(name)
            if member is not None and not isinstance(member, ModuleType):
                yield from _describe(member, names, seen)
    elif hasattr(value, "py_func"):  # a kernel
        yield from _describe_options(value.targetoptions)
        yield from _describe_function(value.py_func, seen)
    elif hasattr(value, "_defn"):  # an intrinsic, whose instructions may come from anywhere in its module
        yield inspect.getsource(inspect.getmodule(value._defn) or value._defn)
    elif isinstance(value, type | FunctionType):
        yield f"{value.__module__}.{value.__qualname__} {getattr(value, '_fields', '')}"
    else:
        yield type(value).__qualname__


def _describe_options(options: dict[str, Any]) -> Iterator[str]:
    for name, option in sorted(options.items()):
        yield f"{name}={sorted(option) if isinstance(option, set) else option}"
