import ast
import re
import runpy
from datetime import date
from pathlib import Path

import pytest
from babel.messages.pofile import read_po

from baraza import language
from baraza.engine.errors import Place, say

ROOT = Path(__file__).parent.parent
TEMPLATE = runpy.run_path(str(ROOT / "scripts/update_catalogues.py"))["template"]()
OTHERS = [code for code in language.LANGUAGES if code != "en"]


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def placeholders(text):
    return sorted(re.findall(r"\{[^{}]*\}|[{}]", text))


@pytest.mark.parametrize("code", OTHERS)
def test_every_text_is_translated_with_its_placeholders(code):
    with (ROOT / f"data/locale/{code}.po").open("rb") as stream:
        catalogue = read_po(stream)
    faults = []
    for wanted in list(TEMPLATE)[1:]:
        found = catalogue.get(forms(wanted.id)[0], wanted.context)
        if not found or found.fuzzy or not all(forms(found.string)):
            faults.append(f"missing: {wanted.id}")
        elif any(placeholders(text) != placeholders(forms(wanted.id)[0]) for text in forms(found.string)):
            faults.append(f"other placeholders: {wanted.id}")
    assert faults == []


def test_the_extraction_misses_no_text():
    """It cannot see into an f-string, for one."""
    known = {forms(message.id)[0] for message in TEMPLATE}
    for path in (
        path for name in ("pages", "workshop", "tools", "figures", "engine") for path in (ROOT / name).rglob("*.py")
    ):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("_", "say", "ngettext"):
                assert getattr(node.args[0], "value", None) in known, f"{path}:{node.lineno}"


@pytest.mark.parametrize(
    ("locale", "text"),
    [
        ("en-GB", "1,234.5"),
        ("pt-BR", "1.234,5"),
        ("es", "1.234,5"),
        ("sw_TZ", "1,234.5"),
        ("fr-SN", "1\u202f234,5"),
        ("de", "1,234.5"),
    ],
)
def test_numbers_follow_the_language(locale, text):
    language.use(language.best_language(locale))
    assert language.number(1234.5, 1) == text


@pytest.mark.parametrize(
    ("share", "runs", "text"),
    [(0, 100, "<1%"), (0.005, 200, "<1%"), (0, 10, "<10%"), (0.1, 10, "10%"), (0.99, 100, "99%"), (1, 20, ">95%")],
)
def test_a_chance_is_never_finer_than_its_runs(share, runs, text):
    language.use("en")
    assert language.chance(share, runs) == text


@pytest.mark.parametrize(("day", "text"), [(1, "1er février 2027"), (2, "2 février 2027")])
def test_french_writes_the_first_of_a_month_as_an_ordinal(day, text):
    language.use("fr")
    assert language.long_date(date(2027, 2, day)) == text


def test_an_error_is_translated_with_its_place_and_numbers():
    language.use("pt")
    text = language.worded(say("{value} is too low: the least is {bound}.", Place("a.csv", 3), value=-1.5, bound=0.0))
    assert text.startswith("a.csv, linha 3: ")
    assert "−1,5" in text
    assert "too low" not in text
