"""A drawing changed through one of its tables, with its layout and notes kept."""

from collections.abc import Sequence

import pandas as pd

from baraza.engine.errors import Message, say
from baraza.engine.files.columns import Column
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Row, frame_grid
from baraza.engine.files.table import Table
from baraza.engine.files.table_finding import find_table
from baraza.engine.loops.formats.link_lists import NOT_A_SIGN, read_links
from baraza.engine.loops.formats.sign_matrices import read_matrix
from baraza.engine.loops.formats.signs import parse_sign
from baraza.engine.loops.model import Digraph, Measure
from baraza.engine.loops.scenario import Observation
from baraza.engine.names import Names


def with_link_table(digraph: Digraph, frame: pd.DataFrame) -> Digraph:
    return digraph.replace(links=read_links(frame_grid(frame, "links")).links if len(frame) else ())


def with_matrix(digraph: Digraph, frame: pd.DataFrame) -> Digraph:
    """Return the digraph with the links of an edited community matrix, in which the row is the effect."""
    typed = read_matrix(frame_grid(frame, "matrix"), "effect").by_ends
    links = [
        digraph.by_ends.get(ends, typed[ends]).replace(sign=typed[ends].sign, strength=typed[ends].strength)
        for ends in {**digraph.by_ends, **typed}  # in their old order, on which the draws depend
        if ends in typed
    ]
    return digraph.replace(links=links)


def measure_table(digraph: Digraph) -> pd.DataFrame:
    rows = []
    for measure in digraph.measures:
        rows += [(measure.name, name, str(sign)) for name, sign in measure.fixes.items()]
    return pd.DataFrame(rows, columns=["measure", "variable", "sign"], dtype=object)


def _table(frame: pd.DataFrame, name: str) -> Table:
    return find_table([frame_grid(frame, name)], [Column(column) for column in frame], Role(name, Message(name)))


def _sign(table: Table, row: Row, column: str) -> int | None:
    return table.parse(row, column, parse_sign, NOT_A_SIGN, required=True)


def with_measures(digraph: Digraph, frame: pd.DataFrame) -> Digraph:
    """Return the digraph with the measures of an edited table, which has a row for each part that a measure fixes."""
    table = _table(frame, "measures")
    names = Names(digraph.names)
    fixes: dict[str, dict[str | None, int | None]] = {}
    for row in table.rows:
        sign = _sign(table, row, "sign")
        its_fixes = fixes.setdefault(table.text(row, "measure", required=True), {})
        if its_fixes.setdefault(table.known(row, "variable", names), sign) != sign:
            table.fault(say("An earlier row gives another value for this."), row)
    if table.rows:
        table.finish()
    labels = {measure.name: measure.label for measure in digraph.measures}
    return digraph.replace(
        measures=[Measure(name=name, label=labels.get(name, ""), fixes=its_fixes) for name, its_fixes in fixes.items()]
    )


def observation_table(observations: Sequence[Observation]) -> pd.DataFrame:
    rows = [(seen.pushed, str(seen.push), seen.response, str(seen.change)) for seen in observations]
    return pd.DataFrame(rows, columns=list(Observation.model_fields), dtype=object)


def observations_of(digraph: Digraph, frame: pd.DataFrame) -> list[Observation]:
    """Return the observations in an edited table: which part was pushed which way, and how another responded."""
    table = _table(frame, "observations")
    names = Names(digraph.names)
    observations = []
    for row in table.rows:
        with table.building(row):
            ends = {column: table.known(row, column, names) for column in ("pushed", "response")}
            observations.append(Observation(**ends, push=_sign(table, row, "push"), change=_sign(table, row, "change")))
    if table.rows:
        table.finish()
    return observations
