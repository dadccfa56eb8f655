"""A community's counts, from a field sheet or typed in."""

from functools import partial
from typing import get_args

import pandas as pd
import streamlit as st

from baraza.engine.errors import BarazaError, InputError
from baraza.engine.files import Source
from baraza.engine.files.exports import to_csv
from baraza.engine.files.sheets import read_sheets
from baraza.engine.lakes import Count, Lake, Riverscape, editing
from baraza.engine.lakes.examples import community
from baraza.engine.lakes.formats.count_entries import MEASURES
from baraza.engine.lakes.formats.count_names import lookalike_lakes
from baraza.engine.lakes.formats.counts import (
    FieldSheet,
    Repeated,
    RepeatedCountsError,
    count_table,
    counts_of,
    field_sheet_of,
    typed_counts,
)
from baraza.engine.lakes.renaming import Renaming
from baraza.engine.lakes.studies.own_lakes import as_community
from baraza.engine.lakes.updating import changes
from baraza.figures.lakes import words
from baraza.language import _, joined, named, worded
from baraza.pages import tables, uploads, widgets
from baraza.pages.lakes.renaming import KEPT_BESIDE
from baraza.pages.lakes.results import LakesSession
from baraza.pages.page_state import kept
from baraza.pages.spellings import Spellings

COMBINE = ""  # in place of a column's name, in an answer on repeated counts


class _LakeSpellings(Spellings):
    """What people have said about the lakes' names in the field sheet that is open."""


def counts_beside(work: LakesSession) -> tuple[Count, ...]:
    """Return the counts that an older place keeps as a note, and not as part of its model."""
    sheet = work.noted(KEPT_BESIDE, tables.Sheet)
    if not sheet:
        return ()
    if not {"lake", "year", "count"} <= set(sheet.columns):
        raise InputError(tables.DAMAGED)
    return counts_of(sheet.frame()[["lake", "year", "count"]].rename(columns={"count": "adults"}))


def _use(work: LakesSession, riverscape: Riverscape) -> None:
    """Take the edited lakes. A model that gets its first counts starts from them."""
    was_counted = work.model.is_counted
    work.edit(riverscape)
    if riverscape.is_counted and not was_counted:
        work.set(as_community(work.scenario, riverscape))


def _merged(work: LakesSession, sheet: FieldSheet) -> Riverscape:
    """Return the lakes with this sheet's counts. An example's counts give way to people's own."""
    model = work.model
    if model.example and not editing.matched((count.lake for count in sheet.counts), model.names):
        return sheet.alone(_("Our lakes"))
    return sheet.added_to(model) if model.example else sheet.opened_over(model)


def _read(joined: dict[str, str], files: list[Source], *answers: tuple[str, str]) -> FieldSheet:
    """Read the sheet. Each answer is a column and the value to keep, or says how repeated counts are combined.

    `joined` gives the lake that each of some spellings means.
    """
    where = dict(answers)
    answer = where.pop(COMBINE, None)
    repeated = next((how for how in get_args(Repeated) if how == answer), None)
    return field_sheet_of(read_sheets(files[0]), repeated, where, joined)


def _ask_about_repeats(error: BarazaError) -> uploads.Question | None:
    if not isinstance(error, RepeatedCountsError):
        return None
    options = {
        (COMBINE, "sum"): _("Add them"),
        (COMBINE, "mean"): _("Take their mean"),
        (COMBINE, "max"): _("Take the highest"),
    }
    for column, values in error.choices.items():
        options |= {(column, value): _("Keep only {column} = {value}", column=column, value=value) for value in values}
    return _("Some lakes have several counts in a year. What should count?"), options


def _upload(work: LakesSession) -> None:
    """Offer to open a field sheet, show its counts and what they would change, and add them once people agree."""
    spellings = kept(_LakeSpellings)
    joined_names = dict(spellings.joined)

    def preview(sheet: FieldSheet) -> None:
        own_lakes = () if work.model.example else work.model.names
        counted = [(count.lake, count.year) for count in sheet.counts]
        spellings.ask("lake-spellings", lookalike_lakes(counted, own_lakes))
        counted_lakes = [count.lake for count in sheet.counts]
        notes = editing.match_notes(counted_lakes, _merged(work, sheet).names)
        widgets.show_list([worded(note) for note in notes])
        tables.show(count_table(sheet.counts).astype({"year": str}), 7)
        if not work.model.example:
            uploads.show_changes(changes(work.model, _merged(work, sheet)), {"use": words.use_names()})

    def accept(sheet: FieldSheet) -> None:
        spellings.forget()
        merged = _merged(work, sheet)
        if work.model.example and not merged.example:
            work.load(merged)
        else:
            _use(work, merged)

    uploads.upload(
        _("Open a field sheet: by visit or by year, with juveniles, adults and catches as you have them"),
        "counts",
        partial(_read, joined_names),
        preview,
        accept,
        {"counts.csv": lambda: to_csv(count_table(community().counts))},
        choices=joined_names,
        ask=_ask_about_repeats,
        optional=["juveniles", "catch", "quota", "plot"],
    )
    spellings.offer_to_forget("lake-spellings-again")


def _unknown_lakes(work: LakesSession, names: list[str]) -> None:
    """Ask what to do with lakes that were counted, but are not in the table of lakes."""
    model = work.model

    def add() -> None:
        _use(work, editing.with_lakes(model, [*model.lakes, *(Lake(name=name) for name in names)]))

    def same(lake: str) -> None:
        _use(work, Renaming({names[0]: lake}).riverscape(work.model))

    st.warning(widgets.plain(_("Counted, but not in the table of lakes: {names}.", names=joined(names, 12))))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        widgets.button(_("Add them as lakes"), "counts-add", add)
        choices = {"": _("Choose")} | named(model.names, str)
        widgets.choose(_("Or “{name}” is another name for", name=names[0]), "counts-same", choices, "", same, width=320)


def _add_year(work: LakesSession, year: int) -> None:
    empty_rows = [Count(lake=lake, year=year) for lake in work.model.names]
    _use(work, work.model.replace(counts=[*work.model.counts, *empty_rows]))


def _years_to_offer(riverscape: Riverscape) -> tuple[int, int]:
    """Return the years just before and after the counts. Without counts, last year and this one."""
    years = [count.year for count in riverscape.counts]
    if years:
        return min(years) - 1, max(years) + 1
    this_year = pd.Timestamp.now().year
    return this_year - 1, this_year


def _offer_counts_beside(work: LakesSession) -> None:
    counts = counts_beside(work)
    if counts:
        tables.show(count_table(counts).astype({"year": str}), 7)
        counted = editing.with_counts(work.model, counts)
        widgets.button(_("Start the model from the counts"), "counts-kept", _use, work, counted, type="primary")


def _table(work: LakesSession, unknown_lakes: list[str]) -> None:
    model = work.model

    def apply(frame: pd.DataFrame) -> None:
        _use(work, model.replace(counts=typed_counts(frame, model.counts)))

    choices = {"lake": named([*model.names, *unknown_lakes], str)}
    tables.edit(work, "counts", count_table(model.counts), apply, choices, whole=list(MEASURES.values()))


def show(work: LakesSession) -> None:
    """Show the step “Yearly counts”: the upload, the lakes that match none, and the table to type in."""
    model = work.model
    widgets.note(
        _(
            "One year is enough to start, and three to fit. Count before the fishing, and give the catch that followed "
            "in the same row. An empty cell is not a zero."
        )
    )
    _upload(work)
    if not model.counts:
        _offer_counts_beside(work)
    unknown_lakes = editing.strangers(model)
    if unknown_lakes:
        _unknown_lakes(work, unknown_lakes)
    with st.container(horizontal=True):
        for year in _years_to_offer(model):
            widgets.button(_("Type in {year}", year=year), f"counts-year-{year}", _add_year, work, year)
    if model.counts:
        _table(work, unknown_lakes)
