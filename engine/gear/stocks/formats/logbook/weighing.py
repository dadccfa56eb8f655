"""Read a column of weights as kg, whether its unit stands in the heading, in another column or in each cell."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from baraza.engine.errors import InputError, Message, say
from baraza.engine.files.cells import Cell, parse_number
from baraza.engine.files.table import AMBIGUOUS, NOT_A_NUMBER
from baraza.engine.files.units import KILOGRAMS
from baraza.engine.gear.stocks.formats.logbook import evidence
from baraza.engine.gear.stocks.formats.logbook.columns import unit_of_weight
from baraza.engine.gear.stocks.formats.logbook.long_table import AMBIGUOUS_CELL, LongTable
from baraza.engine.gear.stocks.formats.logbook.questions import Answer, QuestionError, which_column
from baraza.engine.gear.stocks.formats.logbook.roles import QUESTIONS, Roles
from baraza.engine.gear.stocks.formats.logbook.vocabulary import NO_CATCH, kilograms_in
from baraza.engine.names import as_text, fold
from baraza.engine.values import LARGEST, Flags, Floats

SKIP = {Answer("skip_unreadable", True): say("Go on without these rows")}


class Weights(NamedTuple):
    """A weight for each row of a table."""

    kg: Floats  # NaN where there is none. A weight with no unit is taken as kg
    has_own_unit: Flags  # whether the row gives its unit itself
    is_unreadable: Flags


def skip_or_ask(table: LongTable, faults: Sequence[Message], skips: bool) -> None:
    """List the rows with these faults as left out, if people said that they may be. Otherwise ask."""
    if faults and not skips:
        raise QuestionError(SKIP, *faults)
    for fault in faults:
        table.source.account.leave_out(replace(say("This row cannot be read, and is left out."), place=fault.place))


def _number_in(cell: Cell, mark: str | None) -> float | None:
    """Read the number in “8 kg”, and a word for no catch as 0. Any other cell gives None."""
    if not isinstance(cell, str):
        return None
    if cell[:1].isalpha() and fold(cell) in NO_CATCH:
        return 0.0
    unit = _unit_in(cell)
    return parse_number(cell.rstrip(".").removesuffix(unit).strip(), mark) if unit else None


def _unit_in(cell: Cell) -> str:
    with_unit = evidence.WITH_UNIT.fullmatch(cell) if isinstance(cell, str) else None
    return with_unit[2] if with_unit and kilograms_in(with_unit[2]) else ""


def rough_weights(table: LongTable, index: int) -> Floats:
    """Read another column of weights as kg, only to compare it. A faulty cell is missing."""
    values = table.numbers_in(index, _number_in)
    factor = KILOGRAMS.factors[unit_of_weight(table.headings[index]) or "kg"]
    return np.where((values >= 0) & (values <= LARGEST), values * factor, np.nan)


def read_weights(roles: Roles, skips: bool) -> Weights:
    """Read the weights of the catch. `skips` says whether those that cannot be read may be left out."""
    table = roles.table
    index = roles.at["weight"]
    values = table.numbers_in(index, _number_in)
    if (values == AMBIGUOUS_CELL).any():
        raise InputError(*table.quoting(AMBIGUOUS, values == AMBIGUOUS_CELL, index))
    heading_unit = unit_of_weight(table.headings[index])
    factors = _units_in_cells(roles)
    lacks_unit = np.zeros(len(table), bool)
    if _uses_column_of_units(roles, heading_unit):
        units = roles.column("unit")
        factors = np.where(np.isnan(factors), units.by_row(lambda cell: kilograms_in(as_text(cell)), float), factors)
        lacks_unit = np.isnan(factors) & (values > 0)
        if heading_unit:
            lacks_unit &= ~units.is_empty()

    faults = table.quoting(NOT_A_NUMBER, values > LARGEST, index)
    faults += table.quoting(say("{value} is too low: the least is {bound}.", bound=0), values < 0, index)
    if lacks_unit.any():
        faults += table.quoting(say("“{value}” is no unit of weight that Baraza knows."), lacks_unit, roles.at["unit"])
    skip_or_ask(table, faults, skips)
    is_unreadable = (values > LARGEST) | (values < 0) | lacks_unit
    kg = values * np.nan_to_num(factors, nan=KILOGRAMS.factors[heading_unit or "kg"])
    return Weights(np.where(is_unreadable, np.nan, kg), ~np.isnan(factors), is_unreadable)


def _units_in_cells(roles: Roles) -> Floats:
    """Return the kg in the unit that each weight is written with, or NaN."""
    column = roles.column("weight")
    factors = np.full(len(column.distinct), np.nan)
    for code in np.flatnonzero(column.matching(r"\pL")).tolist():
        factors[code] = kilograms_in(_unit_in(column.distinct[code].strip())) or np.nan
    return factors[column.codes]


def _uses_column_of_units(roles: Roles, heading_unit: str | None) -> bool:
    """Tell whether a column gives the weights' units. Ask if it contradicts their heading."""
    if "unit" not in roles or not roles.column("unit").sample:
        return False
    if not heading_unit or "unit" in roles.told:
        return True
    expected = KILOGRAMS.factors[heading_unit]
    contradicts = roles.column("unit").by_row(lambda cell: kilograms_in(as_text(cell)) not in (None, expected), bool)
    if contradicts.any() and not roles.is_declined("unit"):
        raise which_column(roles.table, "unit", QUESTIONS["unit"], [roles.at["unit"]])
    del roles.at["unit"]
    return False
