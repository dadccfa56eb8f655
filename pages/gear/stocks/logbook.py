"""Open a logbook and decide about what looks odd in it, or type in a year's catch."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from baraza.engine.files.sheets import frame_grid, read_sheets
from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.examples import LOGBOOK
from baraza.engine.gear.renaming import Renaming
from baraza.engine.gear.stocks.formats.logbook.columns import COLUMNS
from baraza.engine.gear.stocks.formats.logbook.reading import read_rows
from baraza.engine.gear.stocks.formats.logbook.sums import Rows
from baraza.engine.gear.stocks.formats.stock_tables import catch_table, with_catches, with_typed_catches
from baraza.engine.gear.stocks.inputs import UNNAMED, Decisions
from baraza.engine.gear.stocks.raising import blank, with_logbook
from baraza.engine.gear.updating import with_catch_file
from baraza.figures import kit
from baraza.figures.gear.today import sums_html
from baraza.figures.headings import headings
from baraza.language import _, ngettext, number, rounded
from baraza.pages import live, tables, uploads, views, widgets
from baraza.pages.gear import previews, renaming
from baraza.pages.table_rows import earlier, names_in
from baraza.pages.tool_session import ToolSession

GearSession = ToolSession[FoodWeb, Scenario]
MOST_GEARS_SHOWN = 40
NAMING = ("gear", "stock")
TEMPLATE = "gear,stock,tonnes,price per kg\nSeine,Rabbitfish,12,260\nSeine,Sardine,9,110\nTrap,Rabbitfish,30,280\n"


def _own(work: GearSession) -> FoodWeb | None:
    return work.model if work.model.is_stocks and not work.model.example else None


def _take(work: GearSession, web: FoodWeb) -> None:
    work.edit(web) if _own(work) else work.load(web)


def _decided(rows: Rows) -> Decisions:
    """What was said in this sitting carries over when a column is pointed out and the file is read again."""
    said = st.session_state.get("logbook-decisions") or rows.decisions
    return said.replace(columns=rows.decisions.columns, decimal=rows.decisions.decimal)


def _decide(rows: Rows, **fields: Any) -> None:
    st.session_state["logbook-decisions"] = _decided(rows).replace(**fields)


def _spellings(rows: Rows, decisions: Decisions) -> None:
    st.subheader(_("Is each of these a gear of its own?"))
    gear_of, counts = rows.gear_of(decisions), rows.frame["gear"].value_counts()
    names = list(dict.fromkeys(rows.spellings.values()))

    def merge(spellings: list[str], gear: str) -> None:
        gears = {
            x: gear if y and y in spellings and gear not in spellings else y for x, y in _decided(rows).gears.items()
        }
        _decide(rows, gears=gears | dict.fromkeys(spellings, gear))

    with st.container(key="cards-spellings"):
        for k, name in enumerate(names[:MOST_GEARS_SHOWN]):
            spellings = [x for x, common in rows.spellings.items() if common == name]
            label = (
                " / ".join(spellings[:4]) + ": " + ngettext("{count} row", "{count} rows", int(counts[spellings].sum()))
            )
            label += ". " + _("Is it {name}?", name=rows.lookalikes[name]) if name in rows.lookalikes else ""
            others = {x: _("The same as {name}", name=x) for x in gear_of.values() if x and x != name}
            choices = {name: _("A gear of its own"), **others, "": _("Leave these rows out")}
            widgets.choose(label, f"spelling-{k}", choices, gear_of[name], partial(merge, spellings))


def _extremes(rows: Rows, decisions: Decisions) -> None:
    def count(key: str, counted: bool) -> None:
        _decide(rows, counted={**_decided(rows).counted, key: counted})

    if rows.extremes:
        st.subheader(_("These rows look extreme. Untick any that is a slip."))
    for odd in rows.extremes:
        row, factor = rows.frame.loc[odd.at], rows.factor(decisions) if odd.column == "weight" else 1
        label = _(
            "Row {row}, {gear}. {column}: {value}, where {usual} is usual.",
            row=row["row"] or "–",
            gear=row["gear"],
            column="kg" if odd.column == "weight" else headings()[odd.column],
            value=rounded(factor * row[odd.column]),
            usual=rounded(factor * odd.usual, 2),
        )
        widgets.control(
            st.checkbox,
            label,
            f"extreme-{odd.key}-{odd.at}",
            decisions.counted.get(odd.key, odd.counted),
            partial(count, odd.key),
        )
    if copies := int(rows.frame["copy"].sum()):
        label = _(
            "Count the {count} rows that repeat another exactly. Equal fish do; a row entered twice should not count.",
            count=number(copies),
        )
        widgets.control(
            st.checkbox, label, "logbook-repeats", decisions.repeats_count, lambda x: _decide(rows, repeats_count=x)
        )
    if rows.span_days > 400 or decisions.latest_only:
        label = _("Use only the last twelve months")
        widgets.control(
            st.checkbox, label, "logbook-latest", decisions.latest_only, lambda x: _decide(rows, latest_only=x)
        )


def _preview(rows: Rows) -> None:
    decisions = _decided(rows)
    units = {"kg": _("kilograms"), "g": _("grams"), "lb": _("pounds"), "t": _("tonnes")}
    chosen = decisions.unit or rows.unit
    widgets.choose(
        _("The weights are in"),
        "logbook-unit",
        units,
        chosen,
        lambda x: _decide(rows, unit=None if x == rows.unit else x),
        width=280,
    )
    _spellings(rows, decisions)
    _extremes(rows, decisions)
    live.show("sums", kit.card(_("The sums that will be kept"), sums_html(rows.sums(decisions))))


def show(work: GearSession) -> None:
    own = _own(work)
    decided = own.logbook.decisions if own and own.logbook else None

    def opened(rows: Rows) -> FoodWeb:
        sums = rows.sums(_decided(rows))
        if set(sums.by_species()) == {UNNAMED}:
            sums = sums.replace(local_names={UNNAMED: _("All fish")})
        return with_logbook(own or blank(_("Our fishery"), UNNAMED), sums, _("Other fish"))

    def preview(rows: Rows) -> None:
        _preview(rows)
        previews.show_changes(work, opened(rows))

    def accept(rows: Rows) -> None:
        _take(work, opened(rows))
        views.turn_to(work, views.SETUP, 1)

    widgets.note(
        _(
            "Open it as it was kept: CSV, a workbook, or an export from KoboToolbox or ODK. Only sums and your "
            "decisions are kept, and no row, name or telephone number."
        )
    )
    optional, template = [x.key for x in COLUMNS if not x.required], {"logbook.csv": LOGBOOK.read_bytes}
    read = partial(read_rows, earlier=decided)
    uploads.upload(_("Open a logbook"), "logbook", read, preview, accept, template, True, decided, optional=optional)
    if "read-logbook" not in st.session_state:
        st.session_state.pop("logbook-decisions", None)
        if own and own.logbook:
            again = _(
                "To change a decision, or to add a year, open the whole logbook again. Your decisions are applied."
            )
            live.show("sums", kit.card(_("The sums in use"), sums_html(own.logbook), kit.paragraphs([again])))


def _apply_typed(work: GearSession, frame: pd.DataFrame) -> None:
    cells = frame.drop(columns=[earlier(column) for column in NAMING]).dropna(how="all")
    if cells.empty:
        return
    grid = frame_grid(cells, "catches")
    fresh = with_catches(blank(_("Our fishery"), UNNAMED), [grid])  # refuses before any name is followed
    if not _own(work):
        work.load(fresh)
        return
    rows = frame.loc[cells.index]
    gears = renaming.typed_over(work, names_in(rows, earlier("gear")), names_in(rows, "gear"), is_gear=True)
    stocks = renaming.typed_over(work, names_in(rows, earlier("stock")), names_in(rows, "stock"), is_gear=False)
    gears.require_nothing_lost()
    stocks.require_nothing_lost()
    new = Renaming(gears.new, stocks.new)
    renaming.rename(work, new, with_typed_catches(work.model, grid, new))


def typed(work: GearSession) -> None:
    own = _own(work)

    def opened(found: FoodWeb) -> FoodWeb:
        return with_catch_file(own, found, uploads.keeps_others("catches")) if own else found

    def preview(found: FoodWeb) -> None:
        tables.show(shown(found))
        if own:
            uploads.offer_to_remove("catches", _("Remove the rows that the file does not have"))
        previews.show_changes(work, opened(found))

    def shown(web: FoodWeb) -> pd.DataFrame:
        table = catch_table(web).astype({"gear": "str", "stock": "str"})
        return table.assign(kg_price=table.pop("price") / 1000)

    widgets.note(
        _("One row is what all of a gear's fishers land of one stock in a whole year. Prices may be left empty.")
    )
    if own and own.logbook:
        widgets.note(_("These come from the logbook. If you change them, its sums are no longer used."))
    table = shown(own) if own else shown(blank(UNNAMED, UNNAMED)).reindex(range(5))
    tables.edit(work, "year-catch", table, partial(_apply_typed, work), naming=NAMING)
    uploads.upload(
        _("Or open a table of it"),
        "catches",
        lambda files: with_catches(None, read_sheets(files[0])),
        preview,
        lambda found: _take(work, opened(found)),
        {"catches.csv": lambda: TEMPLATE},
    )
