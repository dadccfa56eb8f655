"""QPress's text: `A -> B` is +, `A -* B` is −, `<>` is an unknown sign, and two dashes are uncertain."""

import re

from baraza.engine import limits
from baraza.engine.errors import InputError, NoAnswerError, Place, listed, say
from baraza.engine.files import Source
from baraza.engine.files.reading_log import Findings
from baraza.engine.files.sheets import require_cells
from baraza.engine.loops.formats.assembly import assemble
from baraza.engine.loops.model import Digraph, Link, Variable
from baraza.engine.names import tidy

ARROW = r"(<>|<|\*)?(-{1,20})(<>|>|\*)?"
SIGNS = {">": 1, "<": 1, "*": -1, "<>": None}
HEADS, TAILS = {1: ">", -1: "*", None: "<>"}, {1: "<", -1: "*", None: "<>"}
LONGEST_LINE = 3 * limits.NAME_LENGTH


def _arrow(line: str) -> re.Match[str] | None:
    """A hyphen without a head belongs to a name, unless it stands alone in a line with no other arrow."""
    found = list(re.finditer(ARROW, line)) if len(line) < LONGEST_LINE else []
    spaced = [m for m in found if line[m.start() - 1 : m.start()] == line[m.end() : m.end() + 1] == " "]
    choices = [m for m in spaced if m[1] or m[3]] or [m for m in found if m[1] or m[3]] or spaced
    return choices[0] if len(choices) == 1 and choices[0].start() and choices[0].end() < len(line) else None


def _lines(source: Source) -> list[tuple[int, str]]:
    require_cells(source.data.count(b"\n"), source)
    lines = enumerate(map(tidy, source.text().splitlines()), 1)
    return [(number, line) for number, line in lines if line and not line.startswith("#")]


def is_qpress(source: Source) -> bool:
    lines = [line for line in source.text()[:20_000].splitlines() if line.strip() and not line.startswith("#")]
    arrows = [_arrow(tidy(line)) for line in lines]
    return bool(arrows) and (all(arrows) or sum(bool(m and (m[1] or m[3])) for m in arrows) > len(arrows) / 2)


def read_qpress(source: Source) -> Digraph:
    names: dict[str, None] = {}
    links, faults = [], Findings()
    for number, line in _lines(source):
        if not (arrow := _arrow(line)):
            faults.append(say("This is not a link such as “A -> B” or “A -* B”.", Place(source.name, number)))
            continue
        left, right = line[: arrow.start()].strip(), line[arrow.end() :].strip()
        names |= {left: None, right: None}
        for mark, cause, effect in ((arrow[3], left, right), (arrow[1], right, left)):
            if mark:
                links.append(Link(cause=cause, effect=effect, sign=SIGNS[mark], uncertain=len(arrow[2]) > 1))
    if found := list(faults):
        raise InputError(*found)
    return assemble(source, [Variable(name=name) for name in names], links)


def qpress_text(digraph: Digraph) -> str:
    """Both ways share a line where they can, so that QPress keeps or drops an uncertain pair together."""
    lines, written = [], set()
    for (cause, effect), link in digraph.by_ends.items():
        back = digraph.by_ends.get((effect, cause)) if cause != effect else None
        if (cause, effect) not in written:
            tail = TAILS[back.sign] if back and back.uncertain == link.uncertain else ""
            written.add((effect, cause) if tail else (cause, effect))
            lines.append((cause, f"{tail}{'--' if link.uncertain else '-'}{HEADS[link.sign]}", effect))
    linked = {name for ends in digraph.by_ends for name in ends}
    lines += [(name, "-", name) for name in digraph.names if name not in linked]
    if unfit := [line[0] + " / " + line[2] for line in lines if line[0].startswith("#") or not _arrow(" ".join(line))]:
        raise NoAnswerError(say("QPress's text cannot hold these names: {names}.", names=listed(unfit)))
    return "".join(" ".join(line) + "\n" for line in lines)
