"""`help()` on a public name is enough to use it, and docs/reference.md says the same."""

import dataclasses
import inspect
import re
import runpy
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SCRIPT = runpy.run_path(str(ROOT / "scripts/make_reference.py"))
PUBLIC = dict(SCRIPT["public_names"]())


def arguments_of(value):
    if hasattr(value, "model_fields"):
        return list(value.model_fields)
    if dataclasses.is_dataclass(value):
        return [field.name for field in dataclasses.fields(value)]
    if inspect.isclass(value) and issubclass(value, Exception):
        return []
    return list(inspect.signature(value).parameters)


def test_the_reference_is_current():
    written = (ROOT / "docs/reference.md").read_text("utf-8")
    assert written == SCRIPT["reference"](), "Run scripts/make_reference.py"


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_explains_each_of_its_arguments(name):
    docstring = PUBLIC[name].__doc__
    assert docstring
    explained = re.findall(r"\w+", docstring)
    assert [argument for argument in arguments_of(PUBLIC[name]) if argument not in explained] == []


def test_the_docstring_rules_cover_every_file_that_defines_a_public_name():
    ignored = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["ruff"]["lint"]["per-file-ignores"]
    [pattern] = [pattern for pattern, rules in ignored.items() if rules == ["D"]]
    covered = {f"baraza.engine.{name.replace('/', '.')}" for name in re.findall(r"[{,]([\w/]+)", pattern)}
    assert {value.__module__ for value in PUBLIC.values()} - covered == set()
