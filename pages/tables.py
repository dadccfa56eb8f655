"""Tables that people read, edit and download."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from baraza import language
from baraza.engine.errors import BarazaError, Message
from baraza.engine.files.exports import to_xlsx
from baraza.figures.headings import headings
from baraza.language import _
from baraza.pages import widgets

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


def edit(
    key: str,
    frame: pd.DataFrame,
    apply: Callable[[pd.DataFrame], object],
    choices: Mapping[str, Mapping[Any, str]] | None = None,
    locked: Collection[str] = (),
    hidden: Collection[str] = (),
    titles: Mapping[str, str] | None = None,
) -> None:
    """Nothing changes until the button is pressed, and a refusal leaves the edits in place.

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
    # Streamlit keeps edits by position, so other contents need another key.
    contents = f"{key}-{hash(frame.to_csv())}"
    with st.form(f"form-{key}", border=False):
        result = st.data_editor(
            frame.reset_index(drop=True),
            key=contents,
            hide_index=True,
            num_rows="fixed" if locked or hidden else "dynamic",
            disabled=list(locked),
            column_config=config | dict.fromkeys(hidden),
            placeholder="",
        )
        if st.form_submit_button(_("Apply the changes"), key=f"apply-{key}"):
            try:
                apply(result)
            except BarazaError as error:
                widgets.show_error(BarazaError(*(_as_on_screen(message, labels) for message in error.messages)))
            else:
                st.rerun()


def _as_on_screen(message: Message, labels: Mapping[str, str]) -> Message:
    """Its place by the headings that people see."""
    if not (place := message.place):
        return message
    return replace(message, place=replace(place, file="", column=labels.get(place.column or "", place.column)))


def download(name: str, sheets: Callable[[], Mapping[str, pd.DataFrame]], notes: Sequence[str]) -> None:
    """A workbook that carries the answer's caveats with it."""
    extra = {"notes": pd.DataFrame({_("Notes"): notes})} if notes else {}
    widgets.download(_("Download these figures (XLSX)"), f"{name}.xlsx", lambda: to_xlsx({**sheets(), **extra}))
