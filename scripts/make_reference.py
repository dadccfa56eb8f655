"""Write docs/reference.md from the docstrings of the public names."""

import inspect
import re
from collections.abc import Iterator
from functools import cached_property
from importlib import import_module
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PUBLIC_MODULES = [f"baraza.engine.{name}" for name in ("lakes", "gear", "loops", "files", "errors")]
INTRODUCTION = """# Python reference

These are all the names that a program may rely on. [Command line and Python](scripting.md) shows them in use.
`help()` gives the same texts. This page is made from the docstrings by `scripts/make_reference.py`, so edit those.
"""
LISTED_SECTIONS = ("Parameters", "Attributes", "Raises")


def public_names() -> Iterator[tuple[str, object]]:
    """Each public function and class, under a name such as `lakes.evaluate`."""
    for path in PUBLIC_MODULES:
        module = import_module(path)
        for name in module.__all__:
            if callable(getattr(module, name)):
                yield f"{path.rpartition('.')[2]}.{name}", getattr(module, name)


def call_of(name: str, function: object) -> str:
    """Its arguments, with the defaults that are plain values. The docstring says what each one is."""
    arguments = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.name == "self":
            continue
        if parameter.kind is parameter.KEYWORD_ONLY and not any(each.startswith("*") for each in arguments):
            arguments.append("*")
        stars = {parameter.VAR_POSITIONAL: "*", parameter.VAR_KEYWORD: "**"}.get(parameter.kind, "")
        default = ""
        if isinstance(parameter.default, bool | int | float | str | None) or parameter.default == ():
            default = f"={parameter.default!r}"
        elif parameter.default is not parameter.empty:
            default = "=…"
        arguments.append(stars + parameter.name + default)
    return f"{name}({', '.join(arguments)})"


def as_list(body: str) -> str:
    """A section of terms, each with an indented meaning, as a Markdown list."""
    items = []
    for entry in re.split(r"\n(?=\S)", body.strip()):
        term, _newline, meaning = entry.partition("\n")
        items.append(f"- `{term.strip()}`: {' '.join(meaning.split())}".rstrip(": "))
    return "\n".join(items)


def as_markdown(docstring: str) -> str:
    """A docstring in NumPy's style."""
    opening, *sections = re.split(r"(?m)^(\w[\w ]*)\n-{3,}\n", docstring)
    blocks = [opening.strip()]
    for title, body in zip(sections[::2], sections[1::2], strict=True):
        is_list = title in LISTED_SECTIONS or (title == "Returns" and re.match(r"\S.*\n +\S", body))
        if is_list:
            blocks.append(f"**{title}**\n\n{as_list(body)}")
        elif title == "Examples":
            blocks.append(f"**{title}**\n\n```pycon\n{body.strip()}\n```")
        else:
            blocks.append(f"**{title}**\n\n{body.strip()}")
    return "\n\n".join(blocks)


def members_of(kind: type) -> Iterator[str]:
    """A line for each method and property that the class defines itself."""
    for name, member in vars(kind).items():
        is_property = isinstance(member, property | cached_property)
        is_method = inspect.isfunction(member) or isinstance(member, classmethod | staticmethod)
        if name.startswith("_") or not (is_property or is_method) or not member.__doc__:
            continue
        label = name if is_property else call_of(name, getattr(kind, name))
        summary = " ".join(inspect.cleandoc(member.__doc__).partition("\n\n")[0].split())
        yield f"- `{label}`: {summary}"


def reference() -> str:
    blocks = [INTRODUCTION.strip()]
    for path in PUBLIC_MODULES:
        module = import_module(path)
        blocks += [f"## `{path}`", as_markdown(inspect.getdoc(module))]
        for name in module.__all__:
            value = getattr(module, name)
            if not callable(value):
                blocks += [f"### `{name}`", f"A constant: `{value!r}`."]
                continue
            title = name if inspect.isclass(value) else call_of(name, value)
            blocks += [f"### `{title}`", as_markdown(inspect.getdoc(value))]
            members = list(members_of(value)) if inspect.isclass(value) else []
            if members:
                blocks += ["**Methods and properties**", "\n".join(members)]
    return "\n\n".join(blocks) + "\n"


if __name__ == "__main__":
    (ROOT / "docs" / "reference.md").write_text(reference(), "utf-8")
