"""Tables that people read, edit and download."""

import secrets
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from baraza import language
from baraza.engine.errors import BarazaError, InputError, Message, say
from baraza.engine.files.exports import to_xlsx
from baraza.engine.values import Value
from baraza.figures.headings import headings
from baraza.language import _
from baraza.pages import live, widgets
from baraza.pages.work import UNFINISHED, Work
from baraza.workshop.places import CHANGED_ELSEWHERE, ChangedElsewhereError

DAMAGED = say("A table that was kept with this place is damaged.")
MOST_STYLED_CELLS = 20_000
LETTER_WIDTH, WIDEST_COLUMN = 7, 200  # pixels


def show(frame: pd.DataFrame, digits: int = 4, **names: Callable[[Any], str]) -> None:
    """`names` turn a column's values into words. Numbers are in the reader's format and still sort as numbers."""
    shown = frame.reset_index(drop=True).assign(
        **{
            column: [name(value) if value is not None else "" for value in frame[column]]
            for column, name in names.items()
        }
    )
    formats = dict.fromkeys(shown.select_dtypes("floating"), lambda value: language.rounded(value, digits))
    formats |= dict.fromkeys(shown.select_dtypes("integer"), language.number)
    styled = shown.style.format(formats, na_rep=language.NOTHING) if shown.size < MOST_STYLED_CELLS else shown
    labels = {column: label for column, label in headings().items() if column in shown}
    st.dataframe(styled, hide_index=True, placeholder=language.NOTHING, column_config=labels)


class Sheet(Value):
    """A table as a note in somebody's work."""

    columns: tuple[str, ...]
    rows: tuple[tuple[bool | int | float | str | None, ...], ...]

    @classmethod
    def of(cls, frame: pd.DataFrame) -> "Sheet":
        cells = frame.replace([np.inf, -np.inf], np.nan).astype(object)
        return cls(columns=list(frame.columns), rows=cells.where(cells.notna(), None).to_numpy().tolist())

    def frame(self) -> pd.DataFrame:
        if any(len(row) != len(self.columns) for row in self.rows):
            raise InputError(DAMAGED)
        return pd.DataFrame(list(self.rows), columns=list(self.columns))


@dataclass
class _Grid:
    """Streamlit keeps edits by position, so the table that it began with stays until something else changes it."""

    start: pd.DataFrame
    apply: Callable[[pd.DataFrame], object]
    shows: object  # the work's table, and the note if it was refused; None just after the grid has changed them
    tried: pd.DataFrame | None
    error: BarazaError | None = None
    edits: str = ""  # as Streamlit had them in the last run
    key: str = field(default_factory=lambda: f"grid-{secrets.token_hex(4)}")


def _grid(work: Work[Any, Any], key: str, frame: pd.DataFrame, apply: Callable[[pd.DataFrame], object]) -> _Grid:
    refused = work.noted(UNFINISHED + key, Sheet)
    grid, shows = st.session_state.get(f"editing-{key}"), (frame.to_csv(), refused)
    if not grid or grid.key not in st.session_state or grid.shows not in (None, shows):
        if grid and grid.key in st.session_state and repr(st.session_state[grid.key]) != grid.edits:
            live.refuse(ChangedElsewhereError(CHANGED_ELSEWHERE))
            widgets.show_refusal()
        grid = _Grid(frame, apply, shows, frame)
        if refused and set(refused.columns) <= set(frame.columns):  # a later release may have added some
            typed = refused.frame().reindex(columns=frame.columns)
            grid.start, grid.tried = typed.astype(frame.dtypes.to_dict(), errors="ignore"), None
        elif refused:
            work.note(UNFINISHED + key, None)
        st.session_state[f"editing-{key}"] = grid
    grid.shows = shows
    return grid


def edit(
    work: Work[Any, Any],
    key: str,
    frame: pd.DataFrame,
    apply: Callable[[pd.DataFrame], object],
    choices: Mapping[str, Mapping[Any, str]] | None = None,
    locked: Collection[str] = (),
    hidden: Collection[str] = (),
    titles: Mapping[str, str] | None = None,
) -> None:
    """Each change is applied as it is made. A table that is refused is kept as typed, until it is mended.

    Locking or hiding a column fixes the rows. `titles` head the columns that are named after parts of the model.
    """
    labels, choices = headings() | dict(titles or {}), choices or {}
    config: dict[str, Any] = {column: labels[column] for column in frame if column in labels}
    for column, names in choices.items():
        # Streamlit would size the column by its values, and not by the words shown for them.
        longest = max(map(len, [labels.get(column, ""), *names.values()]))
        config[column] = st.column_config.SelectboxColumn(
            labels.get(column),
            width=min(LETTER_WIDTH * (longest + 5), WIDEST_COLUMN),
            options=list(names),
            format_func=names.__getitem__,
        )
    grid = _grid(work, key, frame.reset_index(drop=True), apply)
    with st.container(key=f"table-{key}"):
        typed = st.data_editor(
            grid.start,
            key=grid.key,
            hide_index=True,
            num_rows="fixed" if locked or hidden else "dynamic",
            disabled=list(locked),
            column_config=config | dict.fromkeys(hidden),
            placeholder="",
        )
        grid.edits = repr(st.session_state[grid.key])
        if grid.tried is None or typed.to_csv(index=False) != grid.tried.to_csv(index=False):
            _try(work, key, grid, typed)
            st.rerun()
        if grid.error:
            widgets.show_error(BarazaError(*(_as_on_screen(message, labels) for message in grid.error.messages)))
            widgets.button(_("Back to the table that is in use"), f"discard-{key}", work.note, UNFINISHED + key, None)


def _try(work: Work[Any, Any], key: str, grid: _Grid, typed: pd.DataFrame) -> None:
    try:
        grid.apply(typed)
        grid.error = None
    except BarazaError as error:
        grid.error = error.with_traceback(None)
    work.note(UNFINISHED + key, Sheet.of(typed) if grid.error else None)
    grid.tried, grid.shows = typed, None


def _as_on_screen(message: Message, labels: Mapping[str, str]) -> Message:
    """Its place by the headings that people see."""
    if not (place := message.place):
        return message
    return replace(message, place=replace(place, file="", column=labels.get(place.column or "", place.column)))


def download(name: str, sheets: Callable[[], Mapping[str, pd.DataFrame]], notes: Sequence[str]) -> None:
    """A workbook that carries the answer's caveats with it."""
    extra = {"notes": pd.DataFrame({_("Notes"): notes})} if notes else {}
    widgets.download(_("Download these figures (XLSX)"), f"{name}.xlsx", lambda: to_xlsx({**sheets(), **extra}))
