"""The run's length, its settings, and the optional terms of Ecosim."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from baraza.engine.files.sheets import frame_grid
from baraza.engine.gear import FoodWeb, Habitat, Scenario
from baraza.engine.gear.foodweb.dynamics.vulnerability import checked_settings
from baraza.engine.gear.foodweb.formats.yearly import forcing_of
from baraza.engine.gear.scenario import NEAR_YEARS, SETTINGS
from baraza.figures.gear.words import quartile_names, setting_name
from baraza.language import _, named, namer, ngettext
from baraza.pages import fields, tables, widgets
from baraza.pages.tool_session import ToolSession


def years(work: ToolSession[FoodWeb, Scenario]) -> None:
    horizons = {
        year: ngettext("in {count} year", "in {count} years", year) if year else _("in the study's year, in percent")
        for year in (1, 5, NEAR_YEARS, 20, work.scenario.horizon or 0, 0)
    }
    with st.container(horizontal=True):
        chosen = work.scenario.horizon or 0
        widgets.choose(
            _("The answer speaks of"), "gear-horizon", horizons, chosen, lambda x: work.change(horizon=x or None)
        )
        fields.number(_("Years"), "gear-length", work.scenario.years, work.setter("years"))


def show(work: ToolSession[FoodWeb, Scenario]) -> None:
    scenario = work.scenario
    chosen = checked_settings(work.model, scenario.settings)
    settings = named(
        dict.fromkeys([*SETTINGS, *(x.name for x in work.model.scenarios if not x.any_setting), *chosen]), setting_name
    )
    widgets.choose_many(_("Vulnerability settings"), "gear-settings", settings, chosen, work.setter("settings"))
    years(work)
    widgets.choose(
        _("What fishers recall"), "gear-quartile", quartile_names(), scenario.quartile, work.setter("quartile")
    )
    if stored := [x.name for x in work.model.scenarios if x.any_setting or x.name == scenario.terms]:
        terms = {"": _("None: yearly steps, and the feeding time below")} | named(stored, namer(work.model))
        widgets.choose(
            _("Stored scenario"), "gear-terms", terms, scenario.terms or "", lambda x: work.change(terms=x or None)
        )
    if not scenario.terms:
        label = _("Feeding time: how fast hungry animals feed longer, a month (EwE uses 50%)")
        widgets.percent_slider(label, "gear-feeding", scenario.feeding_time, work.setter("feeding_time"))
    st.subheader(_("Plant production, with today as 1"))
    widgets.note(_("One row is one year, from year 2 on. The last row holds to the end."))
    tables.edit(
        work,
        "forcing",
        pd.DataFrame({"production": scenario.forcing}, dtype=float),
        lambda frame: work.change(forcing=forcing_of(frame_grid(frame, "production"))),
    )
    _habitats(work)


def _habitats(work: ToolSession[FoodWeb, Scenario]) -> None:
    web, name, habitats = work.model, namer(work.model), work.scenario.habitats
    groups, gears = named(web.group_names, name), {"": "–"} | named(web.gear_names, name)
    st.subheader(_("Habitats"))
    widgets.note(_("A habitat hides prey from predators. A gear that damages it leaves them more exposed."))
    for index, habitat in enumerate(habitats):

        def setter(field: str, index: int = index) -> Callable[[Any], None]:
            def put(value: Any) -> None:
                changed = habitats[index].replace(**{field: None if value == "" else value})
                work.change(habitats=[*habitats[:index], changed, *habitats[index + 1 :]])

            return put

        with st.container(border=True):
            key = f"habitat-{index}"
            widgets.choose(_("Habitat"), f"{key}-group", groups, habitat.group, setter("group"))
            widgets.choose_many(_("Prey that it hides"), f"{key}-prey", groups, habitat.sheltered, setter("sheltered"))
            widgets.percent_slider(
                _("How much more exposed they are without it"),
                f"{key}-strength",
                habitat.strength,
                setter("strength"),
                300,
            )
            widgets.choose(_("Gear that damages it"), f"{key}-gear", gears, habitat.gear or "", setter("gear"))
            widgets.percent_slider(
                _("That gear's share of the habitat's unexplained losses"),
                f"{key}-damage",
                habitat.damage,
                setter("damage"),
            )
            widgets.button(
                _("Remove"), f"{key}-remove", work.setter("habitats"), habitats[:index] + habitats[index + 1 :]
            )
    plant = next((group for group in web.groups if group.producer_share), web.groups[0])
    widgets.button(
        _("Add a habitat"), "habitat-add", work.setter("habitats"), [*habitats, Habitat(group=plant.name, sheltered=())]
    )
