"""A community's own lakes, distances and counts."""

from typing import get_args

import pandas as pd
import streamlit as st

from baraza.engine import lakes
from baraza.engine.errors import BarazaError, InputError
from baraza.engine.files import Source
from baraza.engine.files.documents import first_character
from baraza.engine.files.exports import to_csv, to_xlsx
from baraza.engine.files.sheets import frame_grid, read_sheets
from baraza.engine.lakes import Riverscape, Scenario, editing
from baraza.engine.lakes.formats.counts import Repeated, RepeatedCountsError
from baraza.engine.lakes.formats.geojson import plan_geojson
from baraza.engine.lakes.formats.lake_tables import (
    distance_matrix,
    distance_table,
    distances_of,
    lake_table,
    lakes_of,
    plan_table,
)
from baraza.engine.lakes.studies.fitting import capacities, growth_pairs
from baraza.engine.names import Names
from baraza.figures.lakes import analysis_charts, words
from baraza.language import _, joined, named, rounded, worded
from baraza.pages import cache, tables, uploads, views, widgets
from baraza.pages.work import Work

LakeWork = Work[Riverscape, Scenario]


def steps() -> dict[str, views.Show]:
    return {_("Lakes"): _lakes, _("Distances"): _distances, _("Yearly counts"): _counts, _("Files to take away"): _save}


def _fitted(counts: tables.Sheet) -> tuple[pd.DataFrame, pd.DataFrame]:
    series = counts.frame()
    if not {"lake", "year", "count"} <= set(series):
        raise InputError(tables.DAMAGED)
    return series, lakes.fit(series)


def _kept_counts(work: LakeWork) -> tuple[pd.DataFrame, pd.DataFrame] | None:
    """With their fits."""
    return cache.once(_fitted, counts) if (counts := work.noted("counts", tables.Sheet)) else None


def _lakes(work: LakeWork) -> None:
    riverscape = work.model
    fitted = capacities(counts[1]) if (counts := _kept_counts(work)) else {}

    def preview(found: Riverscape) -> None:
        widgets.show_list(words.caveats(found))
        tables.show(lake_table(found), 7, capacity_source=words.source_names().__getitem__)

    def apply(frame: pd.DataFrame) -> None:
        typed = frame.fillna({"protected": False, "capacity_source": "fishers"})
        work.edit(
            editing.with_lakes(riverscape, editing.credit_fishers(riverscape, lakes_of([frame_grid(typed, "lakes")])))
        )

    uploads.upload(
        _("Open a table or a GeoJSON file of lakes"),
        "lakes",
        lambda files: lakes.read_riverscape(files[0], None, fitted),
        preview,
        work.load,
        {"lakes.xlsx": lambda: to_xlsx({"lakes": lake_table(lakes.jurua())})},
        choices=fitted,
    )
    widgets.note(
        _(
            "Capacity is how many adult fish a lake holds unfished. Type over it to give the fishers' own estimate. "
            "If yearly counts are to give it, open those first."
        )
    )
    tables.edit(work, "lakes", lake_table(riverscape), apply, {"capacity_source": words.source_names()})
    widgets.note(
        _("Each lake's swimmers are shared among all lakes in the table, so adding a far lake lowers every link.")
    )


def _distances(work: LakeWork) -> None:
    riverscape = work.model
    sources = {
        "table": _("The distances come from a table."),
        "river": _("The distances are measured along the river."),
        "straight": _("The distances are straight lines, made longer for the river's bends."),
    }
    st.write(sources[riverscape.distance_source])

    def straighten(sinuosity: float) -> None:
        work.edit(editing.with_straight_lines(riverscape, sinuosity))

    def read(files: list[Source]) -> Riverscape:
        if first_character(files[0]) == "{":
            return lakes.with_river(riverscape, lakes.read_river(files[0]))
        return editing.with_table(riverscape, distances_of(read_sheets(files[0]), riverscape.names))

    def preview(found: Riverscape) -> None:
        widgets.show_list(words.caveats(found))
        tables.show(distance_table(found).head(1000), 3)

    if riverscape.distance_source == "straight":
        label = _("Sinuosity: km along the river for each straight km")
        widgets.number(label, "lakes-sinuosity", riverscape.sinuosity, straighten, step=0.1)
    else:
        widgets.button(_("Use straight lines instead"), "lakes-straight", straighten, riverscape.sinuosity)
    template = {"distances.csv": lambda: to_csv(distance_matrix(riverscape))}
    uploads.upload(
        _("Open a table of km, or the river as GeoJSON"),
        "distances",
        read,
        preview,
        work.edit,
        template,
        choices=riverscape,
    )


def _counts(work: LakeWork) -> None:
    sample = pd.DataFrame(
        {"lake": work.model.names[0], "year": range(2015, 2023), "count": [12, 25, 51, 83, 96, 104, 95, 101]}
    )
    uploads.upload(
        _("Open yearly counts: a row for each lake and year, or a column for each year"),
        "counts",
        _read_counts,
        lambda found: tables.show(found[1], 3, note=worded),
        lambda found: work.note("counts", tables.Sheet.of(found[0])),
        {"counts.csv": lambda: to_csv(sample)},
        ask=_ask_about_repeats,
    )
    if counts := _kept_counts(work):
        _fits(work, *counts)


def _read_counts(files: list[Source], *answers: tuple[str, str]) -> tuple[pd.DataFrame, pd.DataFrame]:
    where = dict(answers)
    repeated = where.pop("", None)
    found = lakes.read_counts(files[0], next((how for how in get_args(Repeated) if how == repeated), None), where)
    return found, lakes.fit(found)


def _ask_about_repeats(error: BarazaError) -> uploads.Question | None:
    if not isinstance(error, RepeatedCountsError):
        return None
    options = {("", "sum"): _("Add them"), ("", "mean"): _("Take their mean"), ("", "max"): _("Take the highest")}
    for column, values in error.choices.items():
        options |= {(column, value): _("Keep only {column} = {value}", column=column, value=value) for value in values}
    return _("Some lakes have several counts in a year. What should count?"), options


def _fits(work: LakeWork, series: pd.DataFrame, fits: pd.DataFrame) -> None:
    tables.show(fits, 3, note=worded)
    if strangers := [name for name in fits["lake"] if not Names(work.model.names).find(name)]:
        st.warning(widgets.plain(_("Counted, but not in the table of lakes: {names}.", names=joined(strangers, 12))))
    lake = widgets.choose(_("Lake"), "counts-lake", named(fits["lake"], str), None)
    row = fits.set_index("lake").loc[lake]
    widgets.chart(
        analysis_charts.regression(growth_pairs(series[series["lake"] == lake]), row["r"], row["capacity"]),
        "counts-fit",
    )
    widgets.note(
        worded(row["note"])
        if row["note"]
        else _("The line starts at the growth rate r, and crosses zero at the capacity.")
    )
    widgets.note(_("Errors in counting make growth look faster, and counts from fished years give too low a capacity."))
    if not fits["r"].count():
        return
    informed, rate = editing.with_capacities(work.model, capacities(fits)), round(float(fits["r"].mean()), 3)
    with st.container(horizontal=True):
        widgets.button(_("Use these capacities"), "counts-use", work.edit, informed, disabled=informed == work.model)
        widgets.button(
            _("Use the mean growth rate, {rate}", rate=rounded(rate)),
            "counts-rate",
            lambda: work.change(constants=work.scenario.constants.replace(growth_rate=rate)),
        )
    widgets.note(_("Lakes are matched by name. A fishers' estimate stays as it is."))


def _save(work: LakeWork) -> None:
    riverscape, notes = work.model, words.caveats(work.model, work.scenario)
    plan = plan_table(riverscape, cache.outcome(work.tool, riverscape, work.scenario).lakes)
    widgets.note(_("The plan on the map, with its results. Either file opens again as a table of lakes."))
    with st.container(horizontal=True):
        tables.download("lake-plan", lambda: {"lakes": plan, "distances": distance_matrix(riverscape)}, notes)
        widgets.download(
            _("Download the map (GeoJSON)"), "lake-plan.geojson", lambda: plan_geojson(riverscape, plan, notes)
        )
