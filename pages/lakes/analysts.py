"""The lakes, for analysts."""

import numpy as np
import streamlit as st

from baraza.engine.lakes import Riverscape, Scenario
from baraza.figures.lakes import study, words
from baraza.language import _, percent, worded
from baraza.pages import cache, tables, widgets
from baraza.pages.work import Work


def show(work: Work[Riverscape, Scenario]) -> None:
    parts = {
        _("The study's designs"): _study,
        _("Sources"): lambda work: widgets.show_list([worded(x) for x in work.model.provenance]),
    }
    widgets.fold(_("For analysts"), "lakes-analysts", parts, work)


def _study(work: Work[Riverscape, Scenario]) -> None:
    result = cache.lake_study(work.model, Scenario(quota=work.scenario.quota, constants=work.scenario.constants))
    effort = round(work.scenario.effort, 1)
    st.subheader(_("Fish by design, with {effort} taken in open lakes", effort=percent(effort)))
    widgets.chart(study.abundance_boxplots(result.lakes[np.isclose(result.lakes["effort"], effort)]), "lakes-boxplots")
    for column, measure in zip(st.columns(2), ("occupied", "healthy"), strict=True):
        with column:
            widgets.chart(study.persistence_curve(result.persistence, measure), f"lakes-{measure}")
    tables.download("lakes-study", lambda: vars(result), words.caveats(work.model))
