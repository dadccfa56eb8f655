"""A digraph as a list of links, in and out."""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from itertools import chain, product
from typing import NamedTuple

import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import say
from baraza.engine.files.cells import Cell, is_blank, is_missing, is_number
from baraza.engine.files.columns import Column, has_columns, missing_columns, which_column
from baraza.engine.files.documents import too_many_cells
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.table import Table
from baraza.engine.files.table_finding import find_table
from baraza.engine.loops.formats.signs import Sign, is_sign, parse_strength, read_sign, strength_among
from baraza.engine.loops.model import Digraph, Link, Strength, Variable
from baraza.engine.names import as_text, fold

LINKS = Role("links", say("Links"))
CAUSE = Column("cause", "from, source, de, causa, origem, origen, chanzo, kisababishi, origine")
EFFECT = Column("effect", "to, target, para, efeito, efecto, destino, athari, effet, vers, cible")
SIGN = Column("sign", "sinal, signo, alama, ishara, signe")
# These may hold the sign, or something else.
PERHAPS_SIGN = Column(
    "polarity",
    "type, label, strength, weight, value, values, influence, effect, direction, score, relationship, interaction, "
    "peso, tipo, polarité, force, poids, valeur, sens, relation",
)
STRENGTH = Column("strength", "weight, influence, peso, forca, fuerza, nguvu, force, poids, intensité")
OTHERS = (
    Column("uncertain", "incerto, incierto, haina uhakika, incertain, peut ne pas exister", required=False),
    Column("note", "notes, nota, maelezo, remarque, commentaire", required=False),
)
GROUP = Column("group")  # QPress's links outside group 0 are uncertain
QPRESS = (CAUSE, EFFECT, GROUP, Column("type"), Column("pair"))
DIRECTIONS = {"directed", "undirected", "mutual"}  # as Kumu and Gephi write them
OWN_HEADINGS = ["cause", "effect", "sign", "uncertain", "note"]
NOT_A_SIGN = say("“{value}” is not a sign: use 1, -1, 0 or ?.")
NOT_A_STRENGTH = say("“{value}” is not weak, middling, strong or a weight.")


class _LinkInRow(NamedTuple):
    link: Link
    row_number: int  # where it was first given
    is_interaction: bool = False  # from a word that names both ways, such as “predator-prey”


def sign_at(table: Table, row: Row, column: str | int) -> Sign:
    """Return a cell's sign. If it has none, that is a fault of the table, and counts as no link."""
    try:
        return read_sign(table.cell(row, column))
    except ValueError:
        text = table.text(row, column)
        table.fault(replace(NOT_A_SIGN, facts={"word": text, "value": text}), row, column)
        return Sign(0)


def _effect_column(grid: Grid) -> Column:
    """Return the column to look for as a link's effect.

    Beside From and To, a column “Effect” holds the sign, and so is not the link's effect.
    """
    from_column = replace(CAUSE, aliases="from, source, de, origem, origen, origine", by_key=False)
    to_column = replace(EFFECT, aliases="to, target, para, destino", by_key=False)
    return to_column if has_columns([grid], [from_column, to_column]) else EFFECT


def _are_plainly_signs(cells: Collection[Cell]) -> bool:
    """Whether a column holds signs whatever its heading. Numbers may be anything, and S and N may be yes and no."""
    if not all(map(is_sign, cells)) or all(read_sign(cell).value != -1 for cell in cells):
        return False
    words = {fold(cell) for cell in cells if not is_number(cell)} - {"s", "n"}
    return bool(words) or set(cells) <= {1, -1, "1", "-1", "+1"}


def _possible_sign_columns(table: Table) -> dict[int, dict[int, int | None]]:
    """The signs by row number, for each unused column that may hold them."""
    columns = {}
    for index, heading in enumerate(table.header.cells):
        if index in table.positions.values():
            continue
        given = {row.number: row.at(index) for row in table.rows if not is_blank(row.at(index))}
        signs = {number: read_sign(cell).value for number, cell in given.items() if is_sign(cell)}
        is_mostly_signs = len(signs) > len(given) / 2
        if is_mostly_signs and (PERHAPS_SIGN.rank(heading) is not None or _are_plainly_signs(given.values())):
            columns[index] = signs
    return columns


def _sign_column(table: Table) -> int:
    """Return the index of the column of signs, in a table that has no heading such as “sign”.

    It is the fullest of the columns that hold signs. If they disagree, an error asks which is meant.
    """
    possible = _possible_sign_columns(table)
    if not possible:
        raise missing_columns(table.grid, table.header, ["sign"])
    # Strengths that are all positive say nothing against a column of signs.
    candidates = {index: signs for index, signs in possible.items() if -1 in signs.values()} or possible
    fullest = max(candidates, key=lambda index: len(candidates[index]))
    for signs in candidates.values():
        if any(candidates[fullest].get(number, sign) != sign for number, sign in signs.items()):
            raise which_column(table.grid, table.header, "sign", list(candidates))
    return fullest


def _strength_column(table: Table) -> int | None:
    """The unused column whose heading fits best, if any fits."""
    ranks = {}
    for index, heading in enumerate(table.header.cells):
        rank = STRENGTH.rank(heading)
        if rank is not None and index not in table.positions.values():
            ranks[index] = rank
    return min(ranks, key=ranks.__getitem__, default=None)


def _strength_reader(table: Table) -> Callable[[Row], Strength | None]:
    """Return a function that gives a row's strength: from a column of its own, or else from the sign."""
    column = _strength_column(table)
    strength_in_sign = strength_among(row.at(table.positions["sign"]) for row in table.rows)

    def strength(row: Row) -> Strength | None:
        if column is None:
            return strength_in_sign(table.cell(row, "sign"))
        cell = table.cell(row, column)
        if is_missing(cell) or cell in ("0", 0):
            return strength_in_sign(table.cell(row, "sign"))
        with suppress(ValueError):
            return parse_strength(cell)
        if not is_sign(cell):
            report = table.fault if table.grid.typed else table.notice
            report(replace(NOT_A_STRENGTH, facts={"value": cell}), row, column)
        return strength_in_sign(cell) or strength_in_sign(table.cell(row, "sign"))

    return strength


def _sign_in_row(table: Table, row: Row) -> Sign:
    if is_blank(table.cell(row, "sign")) and not table.grid.typed:
        table.notice(say("A link with no sign was taken as one of unknown sign."), row, "sign")
        return Sign(None)
    return sign_at(table, row, "sign")


def _direction_column(table: Table) -> int | None:
    """Return the unused column that says of each link whether it goes one way or both, if there is one."""
    for index in range(len(table.header.cells)):
        words = {fold(row.at(index)) for row in table.rows} - {""}
        if words and words <= DIRECTIONS and index not in table.positions.values():
            return index
    return None


def _is_mutual(table: Table, row: Row, direction_column: int | None) -> bool:
    """Say whether a row's link also goes the other way, with the same sign."""
    if direction_column is None:
        return False
    direction = fold(table.cell(row, direction_column))
    if direction == "undirected":
        table.notice(say("A link with no direction was taken as going from the first name to the second."), row)
    return direction == "mutual"


def _names_in(cell: Cell) -> list[Cell]:
    """Return the names that bars set apart in a cell, as in “Fish|Turtles”."""
    names: list[Cell] = [name.strip() for name in as_text(cell).split("|") if name.strip()]
    return names if len(names) > 1 else [cell]


def _spread_over_names(table: Table) -> None:
    """Give a row that names several causes or effects, as Kumu allows, a copy for each pair of them.

    In a list that Baraza wrote, or that is typed on the page, a bar is part of a name.
    """
    if table.grid.typed or list(table.header.cells[: len(OWN_HEADINGS)]) == OWN_HEADINGS:
        return
    cause_column = table.positions["cause"]
    effect_column = table.positions["effect"]
    rows: list[Row] = []
    for row in table.rows:
        causes = _names_in(row.at(cause_column))
        effects = _names_in(row.at(effect_column))
        pairs = len(causes) * len(effects)
        if pairs == 1:
            rows.append(row)
            continue
        if (len(rows) + pairs) * len(table.header.cells) > limits.CELLS:
            raise too_many_cells(table.grid.source)
        table.notice(say("Names with “|” between them were taken as several parts, each with this link."), row)
        for cause, effect in product(causes, effects):
            cells = [row.at(index) for index in range(max(len(row.cells), len(table.header.cells)))]
            cells[cause_column] = cause
            cells[effect_column] = effect
            rows.append(Row(row.number, cells))
    table.rows[:] = rows


def read_links(grid: Grid) -> Digraph:
    """Read a sheet with a row for each link. A row with sign 0 is no link, and only names its variables."""
    group = [GROUP] if has_columns([grid], QPRESS) else []
    table = find_table([grid], [CAUSE, _effect_column(grid), replace(SIGN, required=False), *OTHERS, *group], LINKS)
    if "sign" not in table:
        table.positions["sign"] = _sign_column(table)
    strength_of = _strength_reader(table)
    table.leave_out(
        lambda row: not table.cell(row, "effect") and not table.cell(row, "sign"), say("Taken as a note, and not used.")
    )
    direction_column = _direction_column(table)
    _spread_over_names(table)
    names: dict[str, None] = {}  # in the order of their first mention
    links: dict[tuple[str, str], _LinkInRow] = {}
    for row in table.rows:
        cause = table.name(row, "cause")
        effect = table.name(row, "effect")
        names |= {cause: None, effect: None}
        sign = _sign_in_row(table, row)
        details = {
            "uncertain": table.flag(row, "uncertain") or bool(table.number(row, "group")),
            "note": table.text(row, "note"),
            "strength": strength_of(row),
        }
        is_interaction = sign.back != 0
        is_mutual = not is_interaction and _is_mutual(table, row, direction_column)
        sign_back = sign.value if is_mutual else sign.back
        if sign.value != 0:
            with table.building(row):
                _add(table, row, links, Link(cause=cause, effect=effect, sign=sign.value, **details), is_interaction)
        if sign_back != 0 and cause != effect:
            with table.building(row):
                _add(table, row, links, Link(cause=effect, effect=cause, sign=sign_back, **details), is_interaction)
    limits.require_count(len(names), "variables", table.place())
    table.finish()
    variables = [Variable(name=name) for name in names]
    return Digraph(name=grid.source.title, variables=variables, links=[given.link for given in links.values()])


def _add(table: Table, row: Row, links: dict[tuple[str, str], _LinkInRow], link: Link, is_interaction: bool) -> None:
    """Add a link. One that is given again counts once, with both notes, and must not contradict the first.

    Two interactions can both be true, as when each of two species eats the other's young. Where they pull opposite
    ways, the link's sign is unknown.
    """
    ends = (link.cause, link.effect)
    if ends not in links:
        links[ends] = _LinkInRow(link, row.number, is_interaction)
        return
    earlier = links[ends]
    first = earlier.link
    named = {"cause": link.cause, "effect": link.effect}
    if (first.sign, first.uncertain) == (link.sign, link.uncertain):
        table.notice(say("The link from “{cause}” to “{effect}” is there twice, and counts once.", **named), row)
    elif is_interaction and earlier.is_interaction and first.sign != link.sign:
        table.notice(say("“{cause}” both raises and lowers “{effect}”, so the link's sign is unknown.", **named), row)
        first = first.replace(sign=None, strength=None, uncertain=first.uncertain and link.uncertain)
    else:
        fault = say(
            "Row {other} gives the link from “{cause}” to “{effect}” differently.", other=earlier.row_number, **named
        )
        table.fault(fault, row)
        return
    notes = "; ".join(dict.fromkeys(filter(None, (first.note, link.note))))
    links[ends] = earlier._replace(link=first.replace(note=notes[: limits.NOTE_LENGTH]))


def link_table(digraph: Digraph, strengths: bool = False) -> pd.DataFrame:
    """Return a row for each link. A variable without any link gets a row with sign 0, so that it is not lost."""
    linked = set(chain.from_iterable(digraph.by_ends))
    rows = [(link.cause, link.effect, str(link.sign or "?"), link.uncertain, link.note) for link in digraph.links]
    rows += [(name, name, "0", False, "") for name in digraph.names if name not in linked]
    table = pd.DataFrame(rows, columns=OWN_HEADINGS)
    if strengths or digraph.has_strengths:
        table["strength"] = pd.Series([as_text(link.strength or "") for link in digraph.links], dtype=object)
    return table.fillna({"strength": ""})
