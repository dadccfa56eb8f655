"""From what a community has to a model that gives its counts."""

from collections.abc import Callable
from functools import partial
from pathlib import PurePath
from typing import Any

import pandas as pd
import streamlit as st

from baraza.engine import lakes
from baraza.engine.files import Source
from baraza.engine.files.exports import to_xlsx
from baraza.engine.files.sheets import frame_grid
from baraza.engine.lakes import Outlook, Riverscape, Scenario, editing
from baraza.engine.lakes.examples import EXAMPLES, community
from baraza.engine.lakes.formats.lake_tables import lake_table, lakes_of
from baraza.engine.lakes.formats.maps import as_one
from baraza.engine.lakes.studies import own_lakes
from baraza.engine.names import tidy
from baraza.figures import kit
from baraza.figures.answer import caveats_html
from baraza.figures.lakes import quota, words
from baraza.figures.lakes.counted import beside_html
from baraza.language import _, namer, worded
from baraza.pages import fields, live, session, tables, uploads, views, widgets
from baraza.pages.lakes import counts_setup, map_setup
from baraza.pages.work import Work

LakeWork = Work[Riverscape, Scenario]
GPS_FILES = (".gpx", ".kml", ".kmz")  # a device names these, so their names are not the place's
COLUMNS = [
    "lake",
    "protected",
    "use",
    "river_km",
    "area_ha",
    "capacity",
    "capacity_source",
    "latitude",
    "longitude",
    "reserve",
    "cost",
]


def steps(model: Riverscape) -> dict[str, views.Show]:
    return {
        _("Lakes"): _lakes,
        _("Map"): map_setup.show,
        _("Yearly counts"): counts_setup.show,
        _("Sales and rules"): _sales,
        _("Counted and modelled"): _check,
    }


def _start(work: LakeWork, found: Riverscape) -> None:
    """Other lakes for the same community, whose counts and sales stay."""
    if not work.model.example:
        found = editing.with_counts(found, work.model.counts).replace(sales=work.model.sales)
    work.load(found)


def _type_names(work: LakeWork) -> None:
    def start() -> None:
        _start(work, editing.from_names(_("Our lakes"), map(tidy, st.session_state["lake-names"].splitlines())))

    with st.form("lake-names-form", border=False):
        st.text_area(widgets.plain(_("Or type their names, one on each line")), key="lake-names", max_chars=20_000)
        st.form_submit_button(_("Start with these lakes"), on_click=live.guarded(start))


def _upload(work: LakeWork) -> None:
    def read(files: list[Source]) -> Riverscape:
        found = lakes.read_riverscape(as_one(files), needs=(), own_river=True)
        if PurePath(files[0].name).suffix.lower() in GPS_FILES:
            return found.replace(name=_("Our lakes") if work.model.example else work.model.name)
        return found

    def preview(found: Riverscape) -> None:
        widgets.show_list(words.caveats(found))
        table = lake_table(found, whole=True)[COLUMNS].dropna(axis=1, how="all")
        names = {"capacity_source": words.source_names().__getitem__, "use": words.use_names().__getitem__}
        tables.show(table, 7, **names)

    uploads.upload(
        _("Open a table of lakes, or a map: KML, KMZ, GPX, GeoJSON, GeoPackage or a shapefile"),
        "lakes",
        read,
        preview,
        partial(_start, work),
        {"lakes.xlsx": lambda: to_xlsx({"lakes": lake_table(community(), whole=True)[COLUMNS]})},
        several=True,
        optional=[column for column in COLUMNS if column != "capacity_source"],
    )


def _table(work: LakeWork) -> None:
    riverscape = work.model

    def apply(frame: pd.DataFrame) -> None:
        typed = frame.fillna({"protected": False, "capacity_source": "fishers"})
        found = lakes_of([frame_grid(typed, "lakes")], needs=())
        work.edit(editing.with_lakes(riverscape, editing.as_typed(riverscape, found)))

    widgets.note(
        _(
            "Only a name is needed. Tick the lakes that are guarded today. Capacity is how many adults a lake could "
            "hold unfished: give it only where the fishers can say, since counts will tell the rest."
        )
    )
    choices = {"capacity_source": words.source_names(), "use": words.use_names()}
    tables.edit(work, "lakes", lake_table(riverscape, whole=True)[COLUMNS], apply, choices)


def _lakes(work: LakeWork) -> None:
    if not work.model.example:
        name = work.model.name
        widgets.control(
            st.text_input,
            _("Name"),
            "lakes-name",
            name,
            lambda x: work.edit(work.model.replace(name=tidy(x))),
            width=400,
        )
        _table(work)
    _upload(work)
    if work.model.example:
        if not session.lacks_password():
            _type_names(work)
        st.subheader(_("Or look at an example"))
    examples = {key: example() for key, example in EXAMPLES.items()}
    each = (kit.button(namer(x)(x.name), ["example", key], pressed=x == work.model) for key, x in examples.items())
    live.show("examples", kit.buttons(*each, kind="quiet"), {"example": lambda key: work.visit(examples[key])})
    if work.model.example:
        _table(work)


def _sales(work: LakeWork) -> None:
    sales, rules = work.model.sales, work.scenario.rules

    def sell(field: str) -> Callable[[Any], None]:
        return lambda value: work.edit(work.model.replace(sales=work.model.sales.replace(**{field: value})))

    def rule(field: str) -> Callable[[Any], None]:
        return lambda value: work.change(rules=work.scenario.rules.replace(**{field: value}))

    widgets.note(_("This is for next year's quota. Leave empty what you do not know."))
    labels = {
        "kg_a_fish": _("Weight of a fish (kg)"),
        "price_a_kg": _("Price of a kg"),
        "guarding_cost": _("Cost of guarding, a year"),
        "counting_cost": _("Cost of counting, a year"),
        "cost_a_fish": _("Cost of catching one fish"),
    }
    with st.container(horizontal=True):
        widgets.control(
            st.text_input, _("Currency"), "sales-currency", sales.currency, sell("currency"), max_chars=20, width=260
        )
        for field, label in labels.items():
            fields.number(
                label, f"sales-{field}", getattr(sales, field), sell(field), optional=field != "kg_a_fish", width=260
            )
        fields.number(
            _("Households"),
            "sales-households",
            sales.households,
            sell("households"),
            whole=True,
            optional=True,
            width=260,
        )
    widgets.percent_slider(_("Legal ceiling"), "rules-ceiling", rules.ceiling, rule("ceiling"), step=1)
    widgets.choose(
        _("The ceiling applies to"), "rules-basis", quota.basis_names(), rules.basis, rule("basis"), width=640
    )
    label = _("The risk that the group accepts, of the adults falling below half")
    widgets.percent_slider(label, "rules-risk", rules.accepted_risk, rule("accepted_risk"), step=10)
    if work.scenario.outlook:
        _counting_error(work, work.scenario.outlook)


def _counting_error(work: LakeWork, outlook: Outlook) -> None:
    def fix(error: float | None) -> None:
        changed = work.scenario.replace(outlook=outlook.with_noise("counting_error", error))
        work.set(own_lakes.anchored(changed, work.model))

    def know(is_known: bool) -> None:
        fix(outlook.counting_error if is_known else None)

    def slide(error: float) -> None:
        fix(max(error, 0.01))

    is_known = outlook.fixed("counting_error") is not None
    answers = {False: _("Judge it from the counts"), True: _("We know it")}
    widgets.choose(_("How far a count is usually off"), "rules-error-known", answers, is_known, know, width=640)
    if is_known:
        widgets.percent_slider(_("How far a count is usually off"), "rules-error", outlook.counting_error, slide)


def _check(work: LakeWork) -> None:
    riverscape, scenario = work.model, work.scenario.today().for_plan()
    if not riverscape.is_counted:
        st.info(_("There are no counts to set beside the model yet. Add them in step 3."))
        return
    if not scenario.outlook:
        widgets.button(
            _("Start the model from the counts"),
            "check-start",
            lambda: work.set(own_lakes.as_community(work.scenario, riverscape)),
            type="primary",
        )
        return
    beside, mismatch = own_lakes.beside_counts(riverscape, scenario), own_lakes.mismatch(riverscape, scenario)
    if mismatch:
        advice = _("Check whether they are guarded, their capacities, and their counts and catches.")
        st.warning(widgets.plain(f"{worded(mismatch)} {advice}"))
    widgets.note(_("The model goes on with today's fishing. Compare its fifth year with the last count."))
    notes = words.caveats(riverscape, scenario)
    surprises = [worded(note) for note in own_lakes.notes_beside_counts(riverscape, scenario)]
    unsaid = notes[1:] if mismatch else notes
    live.show("beside", beside_html(beside) + caveats_html([*surprises, *unsaid]))
    tables.download("counted-and-modelled", lambda: {"lakes": beside}, [*notes, *surprises])
