"""Group the species into stocks, and say of each how much is left and how soon it grows."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from baraza.engine.errors import InputError, Place, say
from baraza.engine.gear import FoodWeb, Gear, Group, Scenario
from baraza.engine.gear.renaming import Renaming
from baraza.engine.gear.retyping import renamed_over
from baraza.engine.gear.stocks.history.overview import overview_of
from baraza.engine.gear.stocks.history.trend import Trend
from baraza.engine.gear.stocks.inputs import Logbook
from baraza.engine.gear.stocks.raising import regrouped
from baraza.figures import kit
from baraza.figures.gear import simple, trend, words
from baraza.figures.pictures import gear_pictures, living_pictures
from baraza.language import _, namer
from baraza.pages import live, tables, widgets
from baraza.pages.gear import interviews, renaming
from baraza.pages.gear.stocks import sizes
from baraza.pages.table_rows import names_in
from baraza.pages.tool_session import ToolSession

GearSession = ToolSession[FoodWeb, Scenario]


def _grouping(work: GearSession, logbook: Logbook) -> None:
    """Show the table in which people give each of the logbook's species its stock."""

    def apply(frame: pd.DataFrame) -> None:
        assert work.model.logbook
        names = names_in(frame, "stock")
        if "" in names:
            raise InputError(say("A value is needed here.", Place("stocks", names.index("") + 1, "stock")))
        stock_of = dict(zip(frame["species"], names, strict=True))
        before = [work.model.logbook.stock_of.get(species, species) for species in stock_of]
        stocks = renaming.typed_over(work, before, names, is_gear=False)
        new = Renaming(groups=stocks.new)
        renaming.rename(work, new, regrouped(renamed_over(work.model, new), stock_of))
        for name, other in stocks.absorbed.items():
            st.session_state["news"] = _(
                "“{name}” is now part of “{other}”. What was said of it is no longer used.", name=name, other=other
            )

    widgets.note(_("Type the name that people use for each species. Those with the same name make one stock."))
    rows = []
    for species, tonnes in logbook.by_species().items():
        rows.append((species, round(1000 * tonnes, 1), logbook.stock_of.get(species, species)))
    tables.edit(
        work, "grouping", pd.DataFrame(rows, columns=["species", "kg", "stock"]), apply, locked=["species", "kg"]
    )


def _question(group: Group, field: str, label: str, answers: dict[str, str]) -> kit.Html:
    """Return the list of answers for one field of a stock. A number from a file is offered as an answer too."""
    answer = getattr(group.stock, field)
    if answer not in answers:
        answers = answers | {str(answer): words.answer_name(answer, words.left_names())}
    return kit.select(label, ["say", group.name, field], answers, str(answer))


def _stock_row(group: Group, name: str, course: Trend) -> kit.Html:
    """Ask for a stock's picture, its depletion and its turnover, beside the `course` of its catch rate."""
    picture = simple.picture(group)
    depletions = words.left_names()
    if not group.recall:
        del depletions["interviews"]
    if course.has_halved:
        del depletions["nearly-all"]
    html = kit.select(_("Picture") + f": {name}", ["picture", "groups", group.name], living_pictures(), picture)
    html += _question(group, "left", _("How much is left?") + f" {name}", depletions)
    html += _question(group, "turnover", _("How soon does it grow?") + f" {name}", words.turnover_names())
    return kit.named_row(picture, name, html + trend.beside_the_question(course))


def _gear_row(gear: Gear, name: str) -> kit.Html:
    picture = simple.picture(gear)
    choice = kit.select(_("Picture") + f": {name}", ["picture", "gears", gear.name], gear_pictures(), picture)
    return kit.named_row(picture, name, choice)


def _handlers(work: GearSession) -> live.Handlers:
    """Return the functions that record an answer on a stock, and the choice of a picture."""

    def change_one(collection: str, name: str, changed: Callable[[Any], Any]) -> None:
        """Change the part of this name among the model's "groups" or "gears"."""
        parts = [changed(part) if part.name == name else part for part in getattr(work.model, collection)]
        work.edit(work.model.replace(**{collection: parts}))

    def set_answer(stock: str, field: str, answer: str) -> None:
        if answer in words.left_names() | words.turnover_names():
            change_one("groups", stock, lambda group: group.replace(stock=group.stock.replace(**{field: answer})))

    def set_picture(collection: str, name: str, picture: str) -> None:
        change_one(collection, name, lambda part: part.replace(picture=picture))

    return {"say": set_answer, "picture": set_picture}


def _gear_pictures(work: GearSession) -> None:
    name = namer(work.model)
    rows = "".join(_gear_row(gear, name(gear.name)) for gear in work.model.gears)
    live.show("gears", f'<div class="rows">{rows}</div>', _handlers(work))


def show(work: GearSession) -> None:
    """Show the step of Set up that names the stocks, and asks for each one's depletion and turnover."""
    web = work.model
    name = namer(web)
    if web.logbook:
        _grouping(work, web.logbook)
    st.subheader(_("How much is left, and how soon does it grow?"))
    widgets.note(
        _(
            "Ask the fishers, stock by stock: how much is left of what there was before anybody fished hard? “We do "
            "not know” is an answer, and widens the result."
        )
    )
    overview = overview_of(web)
    courses = overview.stock_trends if overview else {}
    rows = "".join(_stock_row(group, name(group.name), courses.get(group.name, Trend())) for group in web.groups)
    live.show("stocks", f'<div class="rows">{rows}</div>', _handlers(work))
    sizes.warn_of_contradictions(work)
    widgets.fold(_("Rename a stock"), "stock-renaming", {"": partial(renaming.form, is_gear=False)}, work)
    widgets.fold(_("Or take what is left from interviews"), "stock-interviews", {"": interviews.show}, work)
    widgets.fold(_("The gears' pictures"), "gear-pictures", {"": _gear_pictures}, work)
