"""Poaching and drought, and who gains and loses catch."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from baraza.engine.lakes.outcomes import catch_changes
from baraza.figures.lakes import plan_words, plans, words
from baraza.figures.lakes.form_parts import parts_of
from baraza.language import _, chance
from baraza.pages import fields, tables, widgets
from baraza.pages.lakes.results import LakesSession, outcomes


def show(work: LakesSession) -> None:
    """Show the controls for poaching and drought, each lake's risk of a dip, and its change in catch."""
    left, right = st.columns([2, 3], gap="large")
    with left:
        _controls(work)
    plan, today = outcomes(work)
    with right:
        st.subheader(
            _("Chance of falling below {floor} in some year", floor=parts_of(work.scenario).floor(work.scenario))
        )
        chances = {
            "lake": [_("All lakes together"), *work.model.names],
            "today": [today.dips, *today.lakes["dips"]],
            "plan": [plan.dips, *plan.lakes["dips"]],
        }
        in_words = partial(chance, runs=len(plan.runs))
        tables.show(pd.DataFrame(chances), today=in_words, plan=in_words)
        st.subheader(_("Who gains and who loses catch"))
        if plan.lakes["catch"].equals(today.lakes["catch"]):
            widgets.note(_("Nobody, since this plan is the same as today's."))
            return
        widgets.chart(plans.catch_changes(catch_changes(work.model, plan, today)), "lakes-by-lake")
        if any(lake.reserve for lake in work.model.lakes):
            widgets.chart(plans.catch_changes(catch_changes(work.model, plan, today, "reserve")), "lakes-by-reserve")
            widgets.note(plan_words.about_the_reserves())


def _controls(work: LakesSession) -> None:
    """Show a control for each setting of poaching and drought."""
    stress = work.scenario.stress

    def setter(field: str) -> Any:
        return lambda value: work.change(stress=stress.replace(**{field: value}))

    shares = words.stress_names()
    years = shares.pop("drought_years")
    for field, label in shares.items():
        widgets.percent_slider(label, f"stress-{field}", getattr(stress, field), setter(field))
    fields.number(years, "stress-years", stress.drought_years, setter("drought_years"))
