"""A digraph as a list of links, in and out."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import say
from baraza.engine.files.cells import is_blank, is_missing, is_number
from baraza.engine.files.columns import Column, has_columns, missing_columns, which_column
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.table import Table, find_table
from baraza.engine.loops.formats.signs import Sign, is_sign, parse_strength, read_sign, strength_among
from baraza.engine.loops.model import Digraph, Link, Strength, Variable
from baraza.engine.names import as_text, fold

LINKS = Role("links", say("Links"))
CAUSE = Column("cause", "from, source, de, causa, origem, origen, chanzo, kisababishi")
EFFECT = Column("effect", "to, target, para, efeito, efecto, destino, athari")
SIGN = Column("sign", "sinal, signo, alama, ishara")
# These may hold the sign, or something else.
PERHAPS_SIGN = Column(
    "polarity",
    "type, label, strength, weight, value, values, influence, effect, direction, score, relationship, interaction, "
    "peso, tipo",
)
STRENGTH = Column("strength", "weight, influence, peso, forca, fuerza, nguvu")
OTHERS = (
    Column("uncertain", "incerto, incierto, haina uhakika", required=False),
    Column("note", "notes, nota, maelezo", required=False),
)
QPRESS = (CAUSE, EFFECT, Column("group"), Column("type"), Column("pair"))
NOT_A_SIGN = say("“{value}” is not a sign: use 1, -1, 0 or ?.")
NOT_A_STRENGTH = say("“{value}” is not weak, middling, strong or a weight.")


def sign_at(table: Table, row: Row, column: str | int) -> Sign:
    try:
        return read_sign(table.cell(row, column))
    except ValueError:
        table.fault(replace(NOT_A_SIGN, facts={"word": (text := table.text(row, column)), "value": text}), row, column)
        return Sign(0)


def _effect_column(grid: Grid) -> Column:
    """Beside From and To, a column “Effect” holds the sign."""
    other = replace(EFFECT, aliases="to, target, para, destino", by_key=False)
    return (
        other
        if has_columns([grid], [replace(CAUSE, aliases="from, source, de, origem, origen", by_key=False), other])
        else EFFECT
    )


def _sign_column(table: Table) -> int:
    """Without a heading such as “sign”: the fullest of the columns that hold signs, unless they disagree."""
    found = {}
    for index, heading in enumerate(table.header.cells):
        given = {row.number: cell for row in table.rows if not is_blank(cell := row.at(index))}
        signs = {number: read_sign(cell).value for number, cell in given.items() if is_sign(cell)}
        # Under any other heading, numbers may be anything, and S and N may be yes and no.
        marks = {fold(cell) for cell in given.values() if not is_number(cell)} - {"s", "n"}
        telltale = (
            len(signs) == len(given)
            and -1 in signs.values()
            and (marks or set(given.values()) <= {1, -1, "1", "-1", "+1"})
        )
        if (
            index not in table.positions.values()
            and 2 * len(signs) > len(given)
            and (telltale or PERHAPS_SIGN.rank(heading) is not None)
        ):
            found[index] = signs
    if not found:
        raise missing_columns(table.grid, table.header, ["sign"])
    # Strengths that are all positive say nothing against a column of signs.
    telling = {index: signs for index, signs in found.items() if -1 in signs.values()} or found
    best = max(telling, key=lambda index: len(found[index]))
    if any(found[best].get(number, sign) != sign for signs in telling.values() for number, sign in signs.items()):
        raise which_column(table.grid, table.header, "sign", list(telling))
    return best


def _strengths(table: Table) -> Callable[[Row], Strength | None]:
    """From a column of their own, or else from the signs."""
    free = [(STRENGTH.rank(x), k) for k, x in enumerate(table.header.cells) if k not in table.positions.values()]
    own = min(((rank, k) for rank, k in free if rank is not None), default=(0, None))[1]
    in_sign = strength_among(row.at(table.positions["sign"]) for row in table.rows)

    def strength(row: Row) -> Strength | None:
        if own is None or is_missing(cell := table.cell(row, own)) or cell in ("0", 0):
            return in_sign(table.cell(row, "sign"))
        with suppress(ValueError):
            return parse_strength(cell)
        if not is_sign(cell):
            (table.fault if table.grid.typed else table.notice)(
                replace(NOT_A_STRENGTH, facts={"value": cell}), row, own
            )
        return in_sign(cell) or in_sign(table.cell(row, "sign"))

    return strength


def read_links(grid: Grid) -> Digraph:
    """A row with sign 0 is no link, and only names its variables."""
    group = [QPRESS[2]] if has_columns([grid], QPRESS) else []  # QPress's links outside group 0 are uncertain
    table = find_table([grid], [CAUSE, _effect_column(grid), replace(SIGN, required=False), *OTHERS, *group], LINKS)
    if "sign" not in table:
        table.positions["sign"] = _sign_column(table)
    strength_of = _strengths(table)
    table.leave_out(
        lambda row: not table.cell(row, "effect") and not table.cell(row, "sign"), say("Taken as a note, and not used.")
    )
    names: dict[str, None] = {}
    links: dict[tuple[str, str], tuple[Link, int]] = {}
    for row in table.rows:
        cause, effect = (table.name(row, column) for column in ("cause", "effect"))
        names |= {cause: None, effect: None}
        if blank := is_blank(table.cell(row, "sign")) and not grid.typed:
            table.notice(say("A link with no sign was taken as one of unknown sign."), row, "sign")
        sign = Sign(None) if blank else sign_at(table, row, "sign")
        rest = {
            "uncertain": table.flag(row, "uncertain") or bool(table.number(row, "group")),
            "note": table.text(row, "note"),
            "strength": strength_of(row),
        }
        for ends, value in (((cause, effect), sign.value), ((effect, cause), sign.back if cause != effect else 0)):
            with table.building(row):
                if value != 0:
                    _add(table, row, links, Link(cause=ends[0], effect=ends[1], sign=value, **rest))
    limits.require_count(len(names), "variables", table.place())
    table.finish()
    variables = [Variable(name=name) for name in names]
    return Digraph(name=grid.source.title, variables=variables, links=[link for link, _row in links.values()])


def _add(table: Table, row: Row, links: dict[tuple[str, str], tuple[Link, int]], link: Link) -> None:
    first, number = links.setdefault(ends := (link.cause, link.effect), (link, row.number))
    if (first.sign, first.uncertain) != (link.sign, link.uncertain):
        table.fault(
            say(
                "Row {other} gives the link from “{cause}” to “{effect}” differently.",
                other=number,
                cause=link.cause,
                effect=link.effect,
            ),
            row,
        )
    elif first is not link:
        table.notice(
            say(
                "The link from “{cause}” to “{effect}” is there twice, and counts once.",
                cause=link.cause,
                effect=link.effect,
            ),
            row,
        )
        notes = "; ".join(dict.fromkeys(filter(None, (first.note, link.note))))
        links[ends] = first.replace(note=notes[: limits.NOTE_LENGTH]), number


def link_table(digraph: Digraph, strengths: bool = False) -> pd.DataFrame:
    """A variable without any link gets a row with sign 0, so that it is not lost."""
    linked = {name for link in digraph.links for name in (link.cause, link.effect)}
    rows = [(x.cause, x.effect, "?" if x.sign is None else str(x.sign), x.uncertain, x.note) for x in digraph.links]
    rows += [(name, name, "0", False, "") for name in digraph.names if name not in linked]
    table = pd.DataFrame(rows, columns=["cause", "effect", "sign", "uncertain", "note"])
    if strengths or digraph.has_strengths:
        table["strength"] = pd.Series([as_text(link.strength or "") for link in digraph.links], dtype=object)
    return table.fillna({"strength": ""})
