"""Bring data/locale/*.po up to date with the texts in the source and the names in the examples."""

import ast
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from baraza.engine import gear, lakes
from baraza.engine.gear.examples import landing, village
from baraza.engine.lakes.examples import community
from baraza.engine.loops.examples import EXAMPLES, blank
from baraza.language import EXAMPLE_CONTEXT, LANGUAGES

ROOT = Path(__file__).resolve().parent.parent
TEXT_ARGUMENTS = {"_": 1, "say": 1, "ngettext": 2}
HEADER = "# Model-translated. Corrections are welcome: docs/architecture.md says how."


def village_places() -> list[str]:
    history = village().history
    assert history
    return [*history.sites, *history.names["ground"], "Village"]


def example_names() -> list[str]:
    web, digraphs = gear.chwaka(), [example() for example in (*EXAMPLES.values(), blank)]
    labels = [part.label or part.name for digraph in digraphs for part in (*digraph.variables, *digraph.measures)]
    return [
        lakes.jurua().name,
        community().name,
        web.name,
        *web.scenario_named,
        landing().name,
        village().name,
        *village_places(),
        *(name for x in (web, landing(), village()) for name in (*x.group_names, *x.gear_names, *x.labels.values())),
        *(x.name for x in digraphs),
        *labels,
    ]


def texts_in(path: Path) -> list[str | tuple[str, ...]]:
    """From the syntax tree, since Babel's own search misses calls inside f-strings."""
    calls = [node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.Call)]
    found = []
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        given = call.args[: TEXT_ARGUMENTS.get(ast.unparse(call.func).rpartition(".")[2], 0)]
        if given and all(isinstance(each, ast.Constant) for each in given):
            found.append(tuple(each.value for each in given) if len(given) > 1 else given[0].value)
    return found


def template() -> Catalog:
    """The command line speaks English, so its own texts are left out."""
    catalogue = Catalog()
    folders = [sorted((ROOT / name).rglob("*.py")) for name in ("pages", "workshop", "tools", "figures", "engine")]
    for path in [ROOT / "language.py", *(path for folder in folders for path in folder)]:
        for text in texts_in(path):
            catalogue.add(text, locations=[(path.relative_to(ROOT).as_posix(), None)])
    for name in example_names():
        catalogue.add(name, context=EXAMPLE_CONTEXT)
    for message in catalogue:
        message.flags.clear()  # a % in our texts is a percent sign
    return catalogue


def main() -> None:
    for code in LANGUAGES.keys() - {"en"}:
        path = ROOT / "data" / "locale" / f"{code}.po"
        unsigned = dict.fromkeys(("msgid_bugs_address", "last_translator", "language_team"), "none")
        catalogue = Catalog(code, project="Baraza", version="1", fuzzy=False, **unsigned)
        if path.exists():
            with path.open("rb") as stream:
                catalogue = read_po(stream)
        catalogue.update(template(), no_fuzzy_matching=True, update_creation_date=False)
        catalogue.header_comment = HEADER
        for message in catalogue:
            message.flags.clear()
        with path.open("wb") as stream:
            write_po(stream, catalogue, width=120, ignore_obsolete=True)


if __name__ == "__main__":
    main()
