"""The step of Set up that lists the fishing grounds, shares out the trips, and asks how far each stock moves."""

from dataclasses import dataclass
from html import escape

import streamlit as st

from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.grounds import editing, trips
from baraza.engine.gear.stocks.lengths.inputs import Ground
from baraza.engine.names import tidy
from baraza.figures import kit
from baraza.figures.gear.grounds import setup
from baraza.language import _, namer
from baraza.pages import fields, live, views, widgets
from baraza.pages.gear.grounds import drawing, sources
from baraza.pages.page_state import kept
from baraza.pages.tool_session import ToolSession

GearSession = ToolSession[FoodWeb, Scenario]


@dataclass
class StepState:
    """What this browser tab has chosen to look at."""

    way: str = ""  # by which grounds are added
    gear: str = ""  # whose stones are on show
    ground: str = ""  # that is being changed


def _add_grounds(work: GearSession) -> None:
    """Show the ways to add grounds, and the one that is chosen: the logbook, drawing, a map file, or names."""
    state = kept(StepState)
    ways: dict[str, tuple[str, views.Show]] = {
        "logbook": (_("From the logbook"), sources.logbook),
        "draw": (_("Draw them"), drawing.show),
        "file": (_("A map file"), sources.map_file),
        "names": (_("Only names"), sources.names),
    }
    if not sources.has_logbook(work.model):
        del ways["logbook"]
    if state.way not in ways:
        is_drawing = editing.shapes_of(work.model) or drawing.DRAFT in work.notes
        state.way = "draw" if is_drawing else next(iter(ways))

    def choose(way: str) -> None:
        state.way = way

    buttons = [
        kit.button(title, ["grounds-way", way], pressed=way == state.way) for way, (title, _show) in ways.items()
    ]
    live.show("grounds-ways", kit.buttons(*buttons, kind="quiet"), {"grounds-way": choose})
    _title, show_way = ways[state.way]
    with widgets.explaining():
        show_way(work)
    if state.way in ("draw", "file"):
        widgets.fold(_("The coast"), "grounds-coast", {"": sources.coast}, work)


def _change_one(work: GearSession, ground: Ground) -> None:
    """Show the fields that rename, measure, join or remove one ground."""
    web = work.model
    name = namer(web)
    state = kept(StepState)

    def become(edited: FoodWeb, new_name: str) -> None:
        work.set(editing.following(work.scenario, {ground.name: new_name}))
        work.edit(edited)
        state.ground = new_name

    def rename(typed: str) -> None:
        become(editing.renamed(work.model, ground.name, tidy(typed)), tidy(typed))

    def join(other: str) -> None:
        if other:
            become(editing.joined(work.model, ground.name, other), other)

    def set_width(km: float | None) -> None:
        work.edit(editing.changed(work.model, editing.ground_named(work.model, ground.name).replace(width_km=km)))

    field = setup.text_field(_("The ground's name"), ["rename-ground"], name(ground.name))
    live.show("ground-name", field, {"rename-ground": rename})
    label = _("Its width in km, the shorter way across")
    fields.number(label, "ground-width", ground.width_km, set_width, whole=False, optional=True, low=0.001, high=10_000)
    label = _("Join it to…")
    others = {"": label} | {other: name(other) for other in web.ground_names if other != ground.name}
    controls = kit.select(label, ["join-ground"], others, "") if len(others) > 1 else ""
    controls += kit.button(_("Remove"), ["remove-ground", ground.name], kind="quiet")
    handlers: live.Handlers = {
        "join-ground": join,
        "remove-ground": lambda removed: work.edit(editing.removed(work.model, removed)),
    }
    live.show("ground-changes", kit.buttons(controls), handlers)


def _list(work: GearSession) -> None:
    """Show the list of grounds, and the controls of the one that is chosen."""
    web = work.model
    state = kept(StepState)

    def choose(ground: str) -> None:
        state.ground = ground

    live.show("grounds-list", setup.grounds_list(web, state.ground), {"ground": choose})
    if state.ground in web.ground_names:
        with st.container(key="card-ground"):
            _change_one(work, editing.ground_named(web, state.ground))


def _stones(work: GearSession) -> None:
    """Ask where each gear fishes, with stones that stand for its trips."""
    web = work.model
    state = kept(StepState)
    if state.gear not in web.gear_names:
        state.gear = web.gear_names[0]

    def choose(gear: str) -> None:
        state.gear = gear

    handlers: live.Handlers = {
        "stones-of": choose,
        "stones": lambda gear, ground, count: work.edit(trips.with_stones(work.model, gear, ground, int(count))),
        "use-stones": lambda gear: work.edit(trips.in_stones(work.model, gear)),
    }
    heading = f"<h2>{escape(_('Where does each gear fish?'))}</h2>"
    live.show("stones", heading + setup.stones_html(web, state.gear), handlers)


def _movement(work: GearSession) -> None:
    def set_answer(stock: str, answer: str) -> None:
        if answer in setup.movement_names():
            work.edit(editing.with_movement(work.model, stock, answer))

    live.show("movement", setup.movement_html(work.model), {"moves": set_answer})


def show(work: GearSession) -> None:
    """Show the step. The trips and the stocks are asked about once there is a ground."""
    widgets.note(_("Skip this step unless you want to try closing a fishing ground."))
    left, right = st.columns(2, gap="large")
    with left:
        _add_grounds(work)
    if not work.model.grounds:
        return
    with right:
        _list(work)
    left, right = st.columns(2, gap="large")
    if work.model.gears:
        with left:
            _stones(work)
    with right:
        _movement(work)
