"""A community's counts, from a field sheet or typed in."""

from typing import get_args

import pandas as pd
import streamlit as st

from baraza.engine import lakes
from baraza.engine.errors import BarazaError, InputError
from baraza.engine.files import Source
from baraza.engine.files.exports import to_csv
from baraza.engine.lakes import Count, Lake, Riverscape, Scenario, editing
from baraza.engine.lakes.examples import community
from baraza.engine.lakes.formats.counts import (
    MEASURES,
    FieldSheet,
    Repeated,
    RepeatedCountsError,
    count_table,
    counts_of,
    typed_counts,
)
from baraza.engine.lakes.renaming import Renaming
from baraza.engine.lakes.studies.own_lakes import as_community
from baraza.engine.lakes.updating import changes
from baraza.figures.lakes import words
from baraza.language import _, joined, named, worded
from baraza.pages import tables, uploads, widgets
from baraza.pages.lakes.renaming import KEPT_BESIDE
from baraza.pages.tool_session import ToolSession

LakesSession = ToolSession[Riverscape, Scenario]


def counts_beside(work: LakesSession) -> tuple[Count, ...]:
    if not (sheet := work.noted(KEPT_BESIDE, tables.Sheet)):
        return ()
    if not {"lake", "year", "count"} <= set(sheet.columns):
        raise InputError(tables.DAMAGED)
    return counts_of(sheet.frame()[["lake", "year", "count"]].rename(columns={"count": "adults"}))


def _use(work: LakesSession, riverscape: Riverscape) -> None:
    """A model with counts starts from them."""
    was_counted = work.model.is_counted
    work.edit(riverscape)
    if riverscape.is_counted and not was_counted:
        work.set(as_community(work.scenario, riverscape))


def _merged(work: LakesSession, sheet: FieldSheet) -> Riverscape:
    """An example's counts give way to people's own."""
    model = work.model
    if model.example and not editing.matched((count.lake for count in sheet.counts), model.names):
        return sheet.alone(_("Our lakes"))
    return sheet.added_to(model) if model.example else sheet.opened_over(model)


def _read(files: list[Source], *answers: tuple[str, str]) -> FieldSheet:
    where = dict(answers)
    repeated = where.pop("", None)
    return lakes.read_field_sheet(files[0], next((how for how in get_args(Repeated) if how == repeated), None), where)


def _ask_about_repeats(error: BarazaError) -> uploads.Question | None:
    if not isinstance(error, RepeatedCountsError):
        return None
    options = {("", "sum"): _("Add them"), ("", "mean"): _("Take their mean"), ("", "max"): _("Take the highest")}
    for column, values in error.choices.items():
        options |= {(column, value): _("Keep only {column} = {value}", column=column, value=value) for value in values}
    return _("Some lakes have several counts in a year. What should count?"), options


def _upload(work: LakesSession) -> None:
    def preview(sheet: FieldSheet) -> None:
        widgets.show_list(
            [worded(note) for note in editing.match_notes((x.lake for x in sheet.counts), _merged(work, sheet).names)]
        )
        tables.show(count_table(sheet.counts).astype({"year": str}), 7)
        if not work.model.example:
            uploads.show_changes(changes(work.model, _merged(work, sheet)), {"use": words.use_names()})

    def accept(sheet: FieldSheet) -> None:
        merged = _merged(work, sheet)
        work.load(merged) if work.model.example and not merged.example else _use(work, merged)

    uploads.upload(
        _("Open a field sheet: by visit or by year, with juveniles, adults and catches as you have them"),
        "counts",
        _read,
        preview,
        accept,
        {"counts.csv": lambda: to_csv(count_table(community().counts))},
        ask=_ask_about_repeats,
        optional=["juveniles", "catch", "quota", "plot"],
    )


def _strangers(work: LakesSession, names: list[str]) -> None:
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
    _use(work, work.model.replace(counts=[*work.model.counts, *(Count(lake=x, year=year) for x in work.model.names)]))


def show(work: LakesSession) -> None:
    model = work.model
    widgets.note(
        _(
            "One year is enough to start, and three to fit. Count before the fishing, and give the catch that followed "
            "in the same row. An empty cell is not a zero."
        )
    )
    _upload(work)
    if not model.counts and (kept := counts_beside(work)):
        tables.show(count_table(kept).astype({"year": str}), 7)
        widgets.button(
            _("Start the model from the counts"),
            "counts-kept",
            _use,
            work,
            editing.with_counts(model, kept),
            type="primary",
        )
    if names := editing.strangers(model):
        _strangers(work, names)
    years = [count.year for count in model.counts]
    with st.container(horizontal=True):
        for year in (
            (min(years) - 1, max(years) + 1) if years else (pd.Timestamp.now().year - 1, pd.Timestamp.now().year)
        ):
            widgets.button(_("Type in {year}", year=year), f"counts-year-{year}", _add_year, work, year)
    if model.counts:
        lakes_named = {"lake": named([*model.names, *names], str)}
        tables.edit(
            work,
            "counts",
            count_table(model.counts),
            lambda x: _use(work, model.replace(counts=typed_counts(x, model.counts))),
            lakes_named,
            whole=list(MEASURES.values()),
        )
