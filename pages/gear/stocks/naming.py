"""Group the species into stocks, and say of each how much is left and how soon it grows."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from baraza.engine.errors import InputError, Place, say
from baraza.engine.gear import FoodWeb, Group, Scenario
from baraza.engine.gear.renaming import Renaming
from baraza.engine.gear.retyping import renamed_over
from baraza.engine.gear.stocks.inputs import Logbook
from baraza.engine.gear.stocks.raising import regrouped
from baraza.figures import kit
from baraza.figures.gear import simple, words
from baraza.figures.pictures import gear_pictures, living_pictures
from baraza.language import _, namer
from baraza.pages import live, tables, widgets
from baraza.pages.gear import interviews, renaming
from baraza.pages.table_rows import names_in
from baraza.pages.tool_session import ToolSession

GearSession = ToolSession[FoodWeb, Scenario]


def _grouping(work: GearSession, logbook: Logbook) -> None:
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
    rows = [(x, round(1000 * tonnes, 1), logbook.stock_of.get(x, x)) for x, tonnes in logbook.by_species().items()]
    tables.edit(
        work, "grouping", pd.DataFrame(rows, columns=["species", "kg", "stock"]), apply, locked=["species", "kg"]
    )


def _stock(group: Group, name: str) -> kit.Html:
    assert group.stock
    html = kit.select(
        _("Picture") + f": {name}", ["picture", "groups", group.name], living_pictures(), simple.picture(group)
    )
    left = {key: text for key, text in words.left_names().items() if key != "interviews" or group.recall}
    for field, question, names in (
        ("left", _("How much is left?"), left),
        ("turnover", _("How soon does it grow?"), words.turnover_names()),
    ):
        answer = getattr(group.stock, field)
        names = names | ({} if answer in names else {str(answer): words.answer_name(answer, words.left_names())})
        html += kit.select(f"{question} {name}", ["say", group.name, field], names, str(answer))
    return kit.named_row(simple.picture(group), name, html)


def show(work: GearSession) -> None:
    web, name = work.model, namer(work.model)

    def change(kind: str, named: str, new: Any) -> None:
        work.edit(work.model.replace(**{kind: [new(x) if x.name == named else x for x in getattr(work.model, kind)]}))

    def said(stock: str, field: str, answer: str) -> None:
        if answer in words.left_names() | words.turnover_names():
            change("groups", stock, lambda x: x.replace(stock=x.stock.replace(**{field: answer})))

    handlers: live.Handlers = {
        "say": said,
        "picture": lambda kind, part, key: change(kind, part, lambda x: x.replace(picture=key)),
    }
    if web.logbook:
        _grouping(work, web.logbook)
    st.subheader(_("How much is left, and how soon does it grow?"))
    widgets.note(
        _(
            "Ask the fishers, stock by stock: how much is left of what there was before anybody fished hard? “We do "
            "not know” is an answer, and widens the result."
        )
    )
    live.show("stocks", f'<div class="rows">{"".join(_stock(x, name(x.name)) for x in web.groups)}</div>', handlers)
    widgets.fold(_("Rename a stock"), "stock-renaming", {"": partial(renaming.form, is_gear=False)}, work)
    widgets.fold(_("Or take what is left from interviews"), "stock-interviews", {"": interviews.show}, work)
    rows = (
        kit.named_row(
            simple.picture(gear),
            name(gear.name),
            kit.select(
                _("Picture") + f": {name(gear.name)}",
                ["picture", "gears", gear.name],
                gear_pictures(),
                simple.picture(gear),
            ),
        )
        for gear in web.gears
    )
    html = f'<div class="rows">{"".join(rows)}</div>'
    widgets.fold(
        _("The gears' pictures"), "gear-pictures", {"": lambda _work: live.show("gears", html, handlers)}, work
    )
