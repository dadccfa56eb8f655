"""The study's designs, its statistics and its findings."""

import numpy as np
import pandas as pd
import streamlit as st

from baraza.engine import lakes
from baraza.engine.lakes import Riverscape, Scenario, Stress
from baraza.engine.lakes.studies.design_runs import EFFORTS
from baraza.engine.lakes.studies.findings import counting_whole_fish, findings
from baraza.engine.lakes.studies.mixed_model import MixedModel, study_model
from baraza.figures.lakes import analysis_charts, plan_words, words
from baraza.language import _, namer, percent, rounded, worded
from baraza.pages import findings as beside
from baraza.pages import jobs, tables, widgets
from baraza.pages.lakes import maps
from baraza.pages.tool_session import ToolSession

LakesSession = ToolSession[Riverscape, Scenario]
QUICK_STUDY = 20_000_000  # lakes × years × runs: about a third of a second
MEAN_EFFORT, LEAST_P = 0.5, 0.001


def _any_plan(scenario: Scenario) -> Scenario:
    """The study sets the lakes and the effort itself, and keeps its long run on one r and one K."""
    return counting_whole_fish(Scenario(quota=scenario.quota, constants=scenario.constants, stress=scenario.stress))


def _is_quick(model: Riverscape, scenario: Scenario) -> bool:
    constants = scenario.constants
    runs = len(EFFORTS) * (len(lakes.DESIGNS) * constants.replicates + constants.random_designs)
    return runs * len(model.lakes) * constants.years <= QUICK_STUDY


def designs(work: LakesSession) -> None:
    model, scenario = maps.fitted_model(work), _any_plan(work.scenario)
    if not (
        result := jobs.run(
            _("Run the study"),
            "study",
            lakes.simulate,
            model,
            scenario,
            quick=_is_quick(model, scenario),
            in_pieces=True,
        )
    ):
        return
    effort, runs = round(work.scenario.effort, 1), result.lakes
    widgets.note(_("Each design is a rule for choosing as many lakes as are guarded today."))
    long_runs = _("These are the study's long runs, on one growth rate and one capacity for each lake.")
    widgets.note(long_runs)
    st.subheader(_("Fish by design, with {effort} taken in open lakes", effort=percent(effort)))
    widgets.chart(analysis_charts.abundance_boxplots(runs[np.isclose(runs["effort"], effort)]), "lakes-boxplots")
    st.subheader(_("At every effort (Fig. 3)"))
    widgets.note(
        _("Each box holds the lakes of one design. Right of the dashed line, open lakes give more than the quota.")
    )
    for status, name in words.status_names().items():
        title, own = f"{name}: " + _("Adult fish in a lake, plus one"), runs[runs["protected"] == status]
        chart = analysis_charts.boxplots_by_effort(own, title, scenario.quota, runs["abundance"].max())
        widgets.chart(chart, f"lakes-efforts-{status}")
    st.subheader(_("Lakes that last (Fig. 4)"))
    for column, measure in zip(st.columns(2), ("occupied", "healthy"), strict=True):
        with column:
            widgets.chart(analysis_charts.persistence_curve(result.persistence, measure), f"lakes-{measure}")
    empty = _(
        "A lake counts as empty at {limit} fish, since the model's fish never reach zero.",
        limit=rounded(scenario.constants.empty_at),
    )
    widgets.note(empty)
    notes = [long_runs, plan_words.long_run_columns(scenario), empty, *words.caveats(work.model, work.scenario)]
    tables.download("lakes-study", lambda: vars(result), notes)


def _sheets(model: MixedModel, effort: float) -> dict[str, pd.DataFrame]:
    return {
        "tests": model.tests(),
        "means": pd.concat([model.means(x).assign(effort=x) for x in EFFORTS], ignore_index=True),
        "protection": model.protection_effect(EFFORTS),
        "protection contrasts": model.protection_contrasts(MEAN_EFFORT),
        "effort contrasts": model.effort_contrasts(EFFORTS),
        "contrasts": model.contrasts(effort),
        "ranking": model.ranking,
        "coefficients": model.coefficients(),
    }


def _p_value(p: float) -> str:
    return rounded(p, 2) if p >= LEAST_P else f"<{rounded(LEAST_P)}"


def statistics(work: LakesSession) -> None:
    method = _(
        "A mixed model of log10(fish + 1) on design, guarding and fishing, with a level for each lake. These "
        "are simulated data: look at the size of effects, not at p-values."
    )
    widgets.note(method)
    arguments = maps.fitted_model(work), _any_plan(work.scenario)
    if not (model := jobs.run(_("Fit the mixed model"), "statistics", study_model, *arguments, in_pieces=True)):
        return
    effort, design, status = work.scenario.effort, words.design_names().__getitem__, words.status_names().__getitem__
    sheets = _sheets(model, effort)
    st.subheader(_("The model's means at every effort (Fig. 2)"))
    means, span = sheets["means"], sheets["means"]["estimate"].agg(["min", "max"]).to_numpy() + np.array([-0.1, 0.1])
    for column, (guarded, name) in zip(st.columns(2), words.status_names().items(), strict=True):
        with column:
            title, own = f"{name}: " + _("log10(fish + 1)"), means[means["protected"] == guarded]
            widgets.chart(analysis_charts.by_effort(own, "estimate", title, range=span), f"lakes-means-{guarded}")
    st.subheader(_("What guarding adds (Fig. S2)"))
    widgets.chart(
        analysis_charts.by_effort(sheets["protection"], "estimate", _("Guarded minus open (1 is tenfold)")),
        "lakes-effect",
    )
    widgets.show_list([worded(note) for note in model.notes])
    st.subheader(_("Fish by design, with {effort} taken in open lakes", effort=percent(effort)))
    widgets.chart(analysis_charts.marginal_means(model.means(effort)), "lakes-means")
    for title, sheet, names in (
        (_("Tests by term (Table 2)"), "tests", {}),
        (_("Open minus guarded, at the mean effort (Tukey; Table S4)"), "protection contrasts", {"design": design}),
        (_("Differences between efforts (Tukey; Table S5)"), "effort contrasts", {"design": design}),
        (
            _("Differences between designs (Tukey)"),
            "contrasts",
            {"design": design, "other": design, "protected": status},
        ),
        (_("Coefficients (Table S3)"), "coefficients", {}),
    ):
        st.subheader(title)
        tables.show(sheets[sheet], 3, **names, **({"p": _p_value} if "p" in sheets[sheet] else {}))
    st.subheader(_("Models by AIC: lower fits better"))
    tables.show(model.ranking, 6)
    scale = _("The estimates are log10(fish + 1). The chart of fish by design turns them back into fish.")
    notes = [method, scale, *map(worded, model.notes), *words.caveats(work.model, work.scenario)]
    tables.download("lakes-statistics", lambda: sheets, notes)


def beside_baraza(work: LakesSession) -> None:
    own = work.model
    is_open = own.name == lakes.jurua().name and 0 < len(own.protected_today) < len(own.lakes) and not own.is_counted
    model, scenario = (work.model, _any_plan(work.scenario)) if is_open else (lakes.jurua(), Scenario())
    if found := jobs.run(
        _("Run the study"), "findings", findings, model, scenario, quick=_is_quick(model, scenario), in_pieces=True
    ):
        names = words.design_names()
        as_it_comes = (model, scenario.replace(stress=Stress())) == (lakes.jurua(), _any_plan(Scenario()))
        basis: beside.Basis = "other" if not is_open else "example" if as_it_comes else "changed"
        beside.show(found, lambda x: names.get(x, x), namer(model)(model.name), basis, words.caveats(model))
