"""The one list of tools.

The tool `x` is declared in `tools/x.py`. Its page is `pages/x/page.py`, and its commands are `commands/x.py`.
Nothing is imported until it is asked for, since each tool takes a second.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from baraza.tools.declaration import Tool

NAMES = ("lakes", "gear", "loops")


def named(name: str) -> "Tool[Any, Any]":
    return import_module(f"{__name__}.{name}").TOOL


def every() -> "list[Tool[Any, Any]]":
    return [named(name) for name in NAMES]


def titles() -> dict[str, str]:
    """Return each tool's title in the reader's language, by its name."""
    return {tool.name: tool.words().title for tool in every()}
