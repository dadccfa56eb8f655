"""The run's length, its settings, and the optional terms of Ecosim."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from baraza.engine.files.sheets import frame_grid
from baraza.engine.gear import FoodWeb, Habitat, Scenario
from baraza.engine.gear.foodweb.formats.yearly import forcing_of
from baraza.engine.gear.scenario import NEAR_YEARS, SETTINGS
from baraza.figures.gear.words import quartile_names, setting_name
from baraza.language import _, named, namer, ngettext
from baraza.pages import fields, tables, widgets
from baraza.pages.tool_session import ToolSession


def years(work: ToolSession[FoodWeb, Scenario]) -> None:
    """Ask which year the answer speaks of, and how long the run is."""
    chosen = work.scenario.horizon or 0  # 0 stands for the long run
    horizons = {}
    for year in (1, 5, NEAR_YEARS, 20, chosen):
        if year:
            horizons[year] = ngettext("in {count} year", "in {count} years", year)
    horizons[0] = _("in the long run, in percent")

    def set_horizon(year: int) -> None:
        work.change(horizon=year or None)

    with st.container(horizontal=True):
        widgets.choose(_("The answer speaks of"), "gear-horizon", horizons, chosen, set_horizon)
        fields.number(_("Years"), "gear-length", work.scenario.years, work.setter("years"))


def _vulnerability_settings(work: ToolSession[FoodWeb, Scenario]) -> None:
    chosen = work.model.kind.settings(work.scenario.settings)
    stored = [scenario.name for scenario in work.model.scenarios if not scenario.any_setting]
    offered = named(dict.fromkeys([*SETTINGS, *stored, *chosen]), setting_name)
    widgets.choose_many(_("Vulnerability settings"), "gear-settings", offered, chosen, work.setter("settings"))


def _stored_terms(work: ToolSession[FoodWeb, Scenario]) -> None:
    """Ask on which stored scenario's other terms the settings run, if the model has any."""
    chosen = work.scenario.terms
    stored = [scenario.name for scenario in work.model.scenarios if scenario.any_setting or scenario.name == chosen]
    if not stored:
        return
    offered = {"": _("None: yearly steps, and the feeding time below")} | named(stored, namer(work.model))
    widgets.choose(
        _("Stored scenario"), "gear-terms", offered, chosen or "", lambda name: work.change(terms=name or None)
    )


def _plant_production(work: ToolSession[FoodWeb, Scenario]) -> None:
    def apply(frame: pd.DataFrame) -> None:
        work.change(forcing=forcing_of(frame_grid(frame, "production")))

    st.subheader(_("Plant production, with today as 1"))
    widgets.note(_("One row is one year, from year 2 on. The last row holds to the end."))
    tables.edit(work, "forcing", pd.DataFrame({"production": work.scenario.forcing}, dtype=float), apply)


def show(work: ToolSession[FoodWeb, Scenario]) -> None:
    """Show all of a food web's assumptions, to be changed."""
    scenario = work.scenario
    _vulnerability_settings(work)
    years(work)
    widgets.choose(
        _("What fishers recall"), "gear-quartile", quartile_names(), scenario.quartile, work.setter("quartile")
    )
    _stored_terms(work)
    if not scenario.terms:
        label = _("Feeding time: how fast hungry animals feed longer, a month (EwE uses 50%)")
        widgets.percent_slider(label, "gear-feeding", scenario.feeding_time, work.setter("feeding_time"))
    _plant_production(work)
    _habitats(work)


def _habitat(work: ToolSession[FoodWeb, Scenario], index: int) -> None:
    """Show the controls of one of the scenario's habitats."""
    name = namer(work.model)
    groups = named(work.model.group_names, name)
    gears = {"": "–"} | named(work.model.gear_names, name)
    habitat = work.scenario.habitats[index]
    before = work.scenario.habitats[:index]
    after = work.scenario.habitats[index + 1 :]

    def change(field: str, value: Any) -> None:
        changed = habitat.replace(**{field: None if value == "" else value})
        work.change(habitats=[*before, changed, *after])

    key = f"habitat-{index}"
    widgets.choose(_("Habitat"), f"{key}-group", groups, habitat.group, partial(change, "group"))
    widgets.choose_many(_("Prey that it hides"), f"{key}-prey", groups, habitat.sheltered, partial(change, "sheltered"))
    label = _("How much more exposed they are without it")
    widgets.percent_slider(label, f"{key}-strength", habitat.strength, partial(change, "strength"), 300)
    widgets.choose(_("Gear that damages it"), f"{key}-gear", gears, habitat.gear or "", partial(change, "gear"))
    label = _("That gear's share of the habitat's unexplained losses")
    widgets.percent_slider(label, f"{key}-damage", habitat.damage, partial(change, "damage"))
    widgets.button(_("Remove"), f"{key}-remove", work.setter("habitats"), before + after)


def _habitats(work: ToolSession[FoodWeb, Scenario]) -> None:
    """Show the controls of each habitat, and a button that adds one."""
    habitats = work.scenario.habitats
    st.subheader(_("Habitats"))
    widgets.note(_("A habitat hides prey from predators. A gear that damages it leaves them more exposed."))
    for index in range(len(habitats)):
        with st.container(border=True):
            _habitat(work, index)
    groups = work.model.groups
    first_plant = next((group for group in groups if group.producer_share), groups[0])
    new = Habitat(group=first_plant.name, sheltered=())
    widgets.button(_("Add a habitat"), "habitat-add", work.setter("habitats"), [*habitats, new])
