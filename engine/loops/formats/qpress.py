"""QPress's text: `A -> B` is +, `A -* B` is −, `<>` is an unknown sign, and two dashes are uncertain."""

import re
from itertools import chain

from baraza.engine import limits
from baraza.engine.errors import InputError, NoAnswerError, Place, listed, say
from baraza.engine.files import Source
from baraza.engine.files.reading_log import Findings
from baraza.engine.files.sheets import require_cells
from baraza.engine.loops.formats.assembly import assemble
from baraza.engine.loops.model import Digraph, Link, Variable
from baraza.engine.names import tidy

ARROW = r"(?P<tail><>|<|\*)?(?P<dashes>-{1,20})(?P<head><>|>|\*)?"
SIGNS = {">": 1, "<": 1, "*": -1, "<>": None}
HEADS = {1: ">", -1: "*", None: "<>"}
TAILS = {1: "<", -1: "*", None: "<>"}
LONGEST_LINE = 3 * limits.NAME_LENGTH


def _has_head(arrow: re.Match[str]) -> bool:
    return bool(arrow["tail"] or arrow["head"])


def _stands_alone(arrow: re.Match[str]) -> bool:
    line = arrow.string
    return line[: arrow.start()].endswith(" ") and line[arrow.end() :].startswith(" ")


def _arrow(line: str) -> re.Match[str] | None:
    """Return the line's one arrow between two names, or None.

    A hyphen without a head belongs to a name, unless it stands alone in a line with no other arrow.
    """
    if len(line) >= LONGEST_LINE:
        return None
    matches = list(re.finditer(ARROW, line))
    with_head = [match for match in matches if _has_head(match)]
    alone = [match for match in matches if _stands_alone(match)]
    alone_with_head = [match for match in alone if _has_head(match)]
    candidates = alone_with_head or with_head or alone
    if len(candidates) != 1:
        return None
    arrow = candidates[0]
    return arrow if arrow.start() > 0 and arrow.end() < len(line) else None


def _lines(source: Source) -> list[tuple[int, str]]:
    require_cells(source.data.count(b"\n"), source)
    lines = enumerate(map(tidy, source.text().splitlines()), 1)
    return [(number, line) for number, line in lines if line and not line.startswith("#")]


def is_qpress(source: Source) -> bool:
    """Whether every line at the file's start has an arrow, or over half have one with a head."""
    lines = [line for line in source.text()[:20_000].splitlines() if line.strip() and not line.startswith("#")]
    arrows = [_arrow(tidy(line)) for line in lines]
    with_head = sum(_has_head(arrow) for arrow in arrows if arrow)
    return bool(arrows) and (all(arrows) or with_head > len(arrows) / 2)


def read_qpress(source: Source) -> Digraph:
    """Return the digraph in a file with one arrow on each line. An arrow with a mark at both ends is two links."""
    names: dict[str, None] = {}  # in the order of their first mention
    links = []
    faults = Findings()
    for number, line in _lines(source):
        arrow = _arrow(line)
        if not arrow:
            faults.append(say("This is not a link such as “A -> B” or “A -* B”.", Place(source.name, number)))
            continue
        left = line[: arrow.start()].strip()
        right = line[arrow.end() :].strip()
        names |= {left: None, right: None}
        uncertain = len(arrow["dashes"]) > 1
        if arrow["head"]:
            links.append(Link(cause=left, effect=right, sign=SIGNS[arrow["head"]], uncertain=uncertain))
        if arrow["tail"]:
            links.append(Link(cause=right, effect=left, sign=SIGNS[arrow["tail"]], uncertain=uncertain))
    messages = list(faults)
    if messages:
        raise InputError(*messages)
    return assemble(source, [Variable(name=name) for name in names], links)


def qpress_text(digraph: Digraph) -> str:
    """Return the model as QPress's text.

    Both ways share a line where they can, so that QPress keeps or drops an uncertain pair together.
    """
    lines = []  # the left name, the arrow and the right name
    written_as_tail = set()
    for (cause, effect), link in digraph.by_ends.items():
        if (cause, effect) in written_as_tail:
            continue
        back = digraph.by_ends.get((effect, cause))
        tail = ""
        if cause != effect and back and back.uncertain == link.uncertain:
            tail = TAILS[back.sign]
            written_as_tail.add((effect, cause))
        dashes = "--" if link.uncertain else "-"
        lines.append((cause, tail + dashes + HEADS[link.sign], effect))
    linked = set(chain.from_iterable(digraph.by_ends))
    lines += [(name, "-", name) for name in digraph.names if name not in linked]
    unreadable = []
    for left, arrow, right in lines:
        if left.startswith("#") or not _arrow(f"{left} {arrow} {right}"):
            unreadable.append(f"{left} / {right}")
    if unreadable:
        raise NoAnswerError(say("QPress's text cannot hold these names: {names}.", names=listed(unreadable)))
    return "".join(" ".join(line) + "\n" for line in lines)
