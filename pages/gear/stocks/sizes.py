"""The step of Set up that asks about sizes, and the biology that only an analyst gives."""

from functools import partial

import streamlit as st

from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.stocks.lengths import ranges
from baraza.engine.gear.stocks.lengths.answers import with_gear_answer, with_size_class, with_stock_answer
from baraza.engine.gear.stocks.lengths.inputs import CENTIMETRES
from baraza.figures.gear import size_questions, words
from baraza.figures.gear.size_rules import lost_rules
from baraza.language import _, from_to, joined, named, namer, rounded
from baraza.pages import fields, live, widgets
from baraza.pages.gear import assumptions, size_rules
from baraza.pages.tool_session import ToolSession

GearSession = ToolSession[FoodWeb, Scenario]
BOUNDS = {
    "m_over_k": (0.1, 10),
    "steepness": (0.25, 1),
    "frailty": (0, 2),
    "longest_cm": CENTIMETRES,
    "mature_cm": CENTIMETRES,
}


def _edit_gear(work: GearSession, edited: FoodWeb) -> None:
    """Take a gear's new type or mesh, and say so if that removes a rule from the plan."""
    before = work.scenario
    work.edit(edited)
    lost = lost_rules(edited, before, work.scenario)
    if lost:
        said = _("This rule no longer fits the gear, and was removed: {rule}. Undo brings it back.", rule=joined(lost))
        st.toast(widgets.plain(said), duration="long")


def _handlers(work: GearSession) -> live.Handlers:
    """Return the function that records each answer on sizes, by the action's name."""

    def set_sizes(gear: str, size_class: str) -> None:
        work.edit(with_gear_answer(work.model, gear, sizes=size_class))

    def set_sizes_of_stock(gear: str, stock: str, size_class: str) -> None:
        work.edit(with_size_class(work.model, gear, stock, size_class))

    def set_type(gear: str, gear_type: str) -> None:
        _edit_gear(work, with_gear_answer(work.model, gear, type=gear_type or None))

    def set_mesh(gear: str, mesh_cm: str) -> None:
        _edit_gear(work, with_gear_answer(work.model, gear, mesh_cm=mesh_cm or None))

    def set_length(stock: str, field: str, length_cm: str) -> None:
        work.edit(with_stock_answer(work.model, stock, **{field: length_cm or None}))

    return {
        "takes": set_sizes,
        "takes-of": set_sizes_of_stock,
        "type": set_type,
        "mesh": set_mesh,
        "length": set_length,
        "unit": size_rules.choose_unit,
    }


def warn_of_contradictions(work: GearSession) -> None:
    """Say which answers do not fit together. It stands under the questions, so that none of them moves."""
    live.show("contradictions", size_questions.contradictions_html(work.model))


def show(work: GearSession) -> None:
    """Ask which sizes each gear takes, and how long the fish grow."""
    unit = size_rules.chosen_unit(work.model)
    gears = size_questions.gears_html(work.model, unit)
    stocks = size_questions.stocks_html(work.model, unit)
    html = f'{size_rules.unit_choice(work.model)}<div class="two sizes"><div>{gears}</div><div>{stocks}</div></div>'
    live.show("sizes", html, _handlers(work))
    warn_of_contradictions(work)


def _usual_ranges() -> list[str]:
    """Return a sentence each on M/K, steepness and frailty, with the range that is used if none is given."""

    def usual(span: tuple[float, float, float]) -> str:
        return from_to(rounded(span[0]), rounded(span[2]))

    return [
        _("M/K is natural mortality over the rate of growth. If empty: {range}.", range=usual(ranges.M_OVER_K)),
        _(
            "Steepness is the share of the unfished recruits that a fifth of the spawners give. If empty: {range}.",
            range=usual(ranges.STEEPNESS),
        ),
        _(
            "Frailty is how much faster small fish die. At 0 all sizes die alike. If empty: {range}.",
            range=usual(ranges.FRAILTY),
        ),
    ]


def settings(work: GearSession) -> None:
    """Show the run's length, and one stock's biology as numbers."""
    web = work.model
    assumptions.years(work)
    st.subheader(_("A stock's biology"))
    name = widgets.choose(_("Which fish?"), "biology-of", named(web.group_names, namer(web)), None, width=280)
    index = web.group_names.index(name)

    def set_number(field: str, value: float | None) -> None:
        work.edit(with_stock_answer(work.model, name, **{field: value}))

    with st.container(horizontal=True):
        for field, label in words.biology_names().items():
            low, high = BOUNDS[field]
            value = getattr(web.groups[index].stock, field)
            key = f"biology-{index}-{field}"
            change = partial(set_number, field)
            fields.number(label, key, value, change, whole=False, optional=True, low=low, high=high, width=200)
    widgets.show_list([_("A number that you give becomes the middle of a narrower range."), *_usual_ranges()])
    warn_of_contradictions(work)
