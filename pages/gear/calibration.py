"""A calibrated model: its stored scenarios and data sets, how well they agree, and new fits."""

import numpy as np
import pandas as pd
import streamlit as st

from baraza.engine import gear
from baraza.engine.files.exports import to_csv
from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.foodweb.dynamics.vulnerability import checked_settings
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS, DataSet
from baraza.engine.gear.foodweb.studies.fit_search import FIT, MOST_PARAMETERS, Fits, course_of
from baraza.engine.gear.outcomes import target_groups
from baraza.engine.gear.scenario import on_stored
from baraza.figures.gear import analysis_charts, words
from baraza.language import _, named, namer, rounded, worded
from baraza.pages import cache, fields, jobs, tables, uploads, widgets
from baraza.pages.gear import previews
from baraza.pages.tool_session import ToolSession

GearSession = ToolSession[FoodWeb, Scenario]
MOST_CHARTS = 12


def _stored(work: GearSession) -> str:
    """The stored scenario in use, if any. For a fit, that is one which has the same terms."""
    return next(
        (setting for setting in work.scenario.settings if setting in work.model.scenario_named),
        work.scenario.terms or "",
    )


def _choose(work: GearSession) -> None:
    web, fits = work.model, [name for name in work.model.scenario_named if name.startswith(FIT)]
    scenarios = {"": _("None: the study's six settings")} | named(web.scenario_named.keys() - fits, str)
    scenarios = dict(sorted(scenarios.items())) | dict.fromkeys(fits[:1], _("Baraza's fits"))
    data_sets = {"": _("None: start from the balance")} | named((data.name for data in web.data_sets), str)

    def use(name: str) -> None:
        work.set(on_stored(web, work.scenario, *(fits if name in fits else [name] if name else [])))

    with st.container(horizontal=True):
        chosen = fits[0] if _stored(work) in fits else _stored(work)
        widgets.choose(_("Stored scenario"), "gear-stored", scenarios, chosen, use, width=380)
        series = work.scenario.series or ""
        widgets.choose(
            _("Data set"), "gear-data", data_sets, series, lambda x: work.change(series=x or None), width=380
        )
    if work.scenario.series:
        year = web.data_set(work.scenario.series).last_year
        widgets.note(_("Today is {year}, the last year of the data. Choices start from there.", year=year))


def _series_table(data: DataSet) -> pd.DataFrame:
    rows = [(x.name, words.series_types()[x.type], x.target, x.weight, sum(map(bool, x.values))) for x in data.series]
    return pd.DataFrame(rows, columns=["series", "type", "name", "weight", "points"])


def step(work: GearSession) -> None:
    web = work.model

    def preview(data: DataSet) -> None:
        widgets.note(
            _(
                "From {first} to {last}.",
                first=data.first_year,
                last=data.last_year,
            )
        )
        tables.show(_series_table(data))
        previews.show_changes(work, gear.with_data_set(web, data))

    def accept(data: DataSet) -> None:
        work.edit(gear.with_data_set(work.model, data))
        work.change(series=data.name)

    def template() -> str:
        rows = [(2020 + k, name, 1.0, "relative biomass") for name in target_groups(web)[:2] for k in range(3)]
        return to_csv(pd.DataFrame(rows, columns=["year", "group", "value", "type"]))

    widgets.note(_("This step can be skipped. A file does not say which data set belongs to which scenario."))
    _choose(work)
    asked = _("The year of the balance, if the series start later")
    first_year = fields.ask_number(
        asked, "gear-first-year", None, whole=True, grouped=False, low=1, high=9999, width=380
    )
    label = _("Open time series: EwE's table, or one of year, group and value")
    uploads.upload(
        label,
        "series",
        lambda files: gear.read_time_series(web, files[0], first_year),
        preview,
        accept,
        {"series.csv": template},
        choices=(web, first_year),
    )
    _charts(work)


def _charts(work: GearSession) -> None:
    if not (series := work.scenario.series):
        return
    web, data = work.model, work.model.data_set(series)
    courses = {x: cache.once(course_of, web, series, x) for x in checked_settings(web, work.scenario.settings)}
    scores = {setting: scorer.table(course.history) for setting, (scorer, course) in courses.items()}
    curves = {setting: scorer.curves(course.history) for setting, (scorer, course) in courses.items()}
    scorer = next(iter(courses.values()))[0]
    st.subheader(_("Each series against the model"))
    widgets.show_list(
        [
            _("{setting}: sum of squares {ss}", setting=words.setting_name(x), ss=rounded(table["ss"].sum(), 5))
            for x, table in scores.items()
        ]
    )
    shown = range(len(scorer.series))
    if len(shown) > MOST_CHARTS:
        pages = {k: f"{k + 1}–{min(k + MOST_CHARTS, len(shown))}" for k in shown[::MOST_CHARTS]}
        first = widgets.choose(_("Series"), "gear-series-page", pages, None, width=200)
        shown = shown[first : first + MOST_CHARTS]
    for k in shown:
        each, own = scorer.series[k], scorer.of == k
        if k % 3 == 0:
            columns = st.columns(3)
        observed = data.first_year + scorer.point[own] / (MONTHS if data.monthly else 1), scorer.observed[own]
        with columns[k % 3]:
            title = f"{each.name} ({words.series_types()[each.type]})"
            widgets.chart(
                analysis_charts.series_fit(title, observed, {x: found[k] for x, found in curves.items()}),
                f"gear-fit-{k}",
            )
    everything = pd.concat(scores, names=["setting", None]).reset_index(level=0)
    tables.download("scores", lambda: {"scores": everything}, [worded(note) for note in data.not_run])


def _found(work: GearSession, found: Fits) -> None:
    def use() -> None:
        web, names = found.as_settings()
        work.edit(web)
        work.change(settings=names)

    notes = [worded(note, namer(work.model)) for note in found.notes]
    widgets.show_list(notes)
    tables.show(found.table().replace([np.inf], np.nan))
    widgets.button(_("Use the best fits as the settings"), "gear-use-fits", use, type="primary")
    tables.download("fits", lambda: {"fits": found.table()}, notes)


def show(work: GearSession) -> None:
    _choose(work)
    if not (series := work.scenario.series):
        widgets.note(_("Choose a data set, or open one under Set up."))
        return
    st.subheader(_("Fit again"))
    widgets.note(_("This starts from v = 2, and tries every mix of predators and knots of a production anomaly."))
    most = fields.ask_number(_("Most parameters"), "gear-most", 3, low=1, high=MOST_PARAMETERS, width=200)
    if found := jobs.run(
        _("Fit"), "fit", gear.stepwise, work.model, series, _stored(work) or None, most, in_pieces=True
    ):
        _found(work, found)
    _charts(work)
