"""A stock model as tables: a year's catches, what is said of each stock, and each gear's fishers and costs."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import InputError, Message, listed, say
from baraza.engine.files import FileLike, units
from baraza.engine.files.columns import Column, has_columns
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row, read_sheets
from baraza.engine.files.table import Table
from baraza.engine.files.table_finding import find_table
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.gear.model import FoodWeb, Gear, Group, Recall
from baraza.engine.gear.renaming import Renaming
from baraza.engine.gear.retyping import renamed_over
from baraza.engine.gear.stocks.formats import size_tables
from baraza.engine.gear.stocks.formats.answer_cells import read_class, read_class_or_number
from baraza.engine.gear.stocks.formats.french import optional_columns
from baraza.engine.gear.stocks.formats.size_tables import (
    GROUND_COLUMNS,
    SIZE_CATCH_COLUMNS,
    SIZE_GEAR_COLUMNS,
    SIZE_STOCK_COLUMNS,
    CatchSizes,
)
from baraza.engine.gear.stocks.inputs import LEFT, TURNOVER, Landed, Stock
from baraza.engine.gear.stocks.raising import Fleet, catches, fisher_days, fleet_of, raised, stocks_named, with_fleet
from baraza.engine.gear.updating import changes
from baraza.engine.names import Names

VERSION = 2
METHODS = ("logistic", "lengths")
TONNES = units.Units({word: factor / 1000 for word, factor in units.KILOGRAMS.factors.items()})
PER_TONNE = units.Units({word: 1 / factor for word, factor in TONNES.factors.items()}, free=True)
DEPLETIONS = (0.01, 1)
TURNOVERS = (0.01, 100)  # per year


GEAR = Column("gear", "fleet, arte, petrecho, apetrecho, zana, engin, engin de pêche, flottille")
STOCK = Column("stock", "species, group, estoque, especie, poblacion, akiba, samaki, espèce, espèces, groupe, poisson")
PRICE = Column("price", "price per tonne, preco, precio, bei, prix, prix par tonne, prix de la tonne", False, PER_TONNE)
CATCH_COLUMNS = (
    GEAR,
    STOCK,
    Column(
        "tonnes",
        "catch, landings, weight, toneladas, captura, tani, mavuno, captures, capture, prises, débarquements, poids, "
        "tonnes par an ensemble",
        units=TONNES,
    ),
    PRICE,
    Column("kg_price", "price per kg, price kg, prix du kg, prix au kg, prix par kg, prix kg", False, PER_TONNE),
)
RECALL_KEYS = {field: f"recall_{field}" for field in Recall.model_fields}
STOCK_COLUMNS = (
    STOCK,
    Column("left", "combien en reste-t-il, reste", units=units.SHARE),
    *optional_columns("turnover", "picture", *RECALL_KEYS.values()),
)
GEAR_COLUMNS = (
    GEAR,
    Column("fishers", "pescadores, wavuvi, pêcheurs, nombre de pêcheurs"),
    *optional_columns("days", "day_cost", "year_cost", "picture", "receives", "trips"),
)
SEASON_COLUMNS = (GEAR, Column("month", "mois"), Column("share", "part"))
MODEL_COLUMNS = (Column("name", "nom"), Column("currency", "monnaie, devise"), *optional_columns("version", "method"))
LABEL = Column("label", "nom local", required=False)
NOTE_COLUMNS = (Column("caveat"),)
OPTIONAL_SHEETS = {
    "gears": GEAR_COLUMNS,
    "seasons": SEASON_COLUMNS,
    "model": MODEL_COLUMNS,
    "notes": NOTE_COLUMNS,
    "grounds": GROUND_COLUMNS,
}

CATCHES = Role("catches", say("A year's catch"))
STOCKS = Role("stocks", say("Stocks"))
GEARS = Role("gears", say("Gears"))
NOT_A_DEPLETION = say("“{value}” is not nearly-all, most, under-half, little, unknown or a share.")
NOT_A_METHOD = say("“{value}” is neither logistic nor lengths.")
NOT_A_TURNOVER = say("“{value}” is not fast, medium, slow, unknown or a number.")


class _FleetRow(NamedTuple):
    """A gear's fishers, days and costs, and the row that gives them."""

    fleet: Fleet
    row: Row


def from_catch(
    catches: FileLike,
    stocks: FileLike | None = None,
    gears: FileLike | None = None,
    *,
    method: str = "logistic",
    grounds: FileLike | None = None,
) -> FoodWeb:
    """Build a stock model from a year's catch, for a fishery that has no food web.

    Each file is a path or a `Source`, as CSV, XLSX, XLS or ODS.

    Parameters
    ----------
    catches
        A table of ``gear``, ``stock`` and ``tonnes`` landed in a year, and optionally the ``price`` of a tonne.
        Rows of one gear and stock add up.
    stocks
        A table of ``stock`` and ``left``, and optionally ``turnover``. ``left`` is the depletion: today's biomass as
        a share of the unfished biomass, from 0.01 to 1, or nearly-all, most, under-half, little or unknown.
        ``turnover`` is the intrinsic growth rate r per year, or fast, medium, slow or unknown. A stock without a row
        is unknown.
    gears
        A table of ``gear`` and ``fishers``, and optionally one fisher's fishing ``days`` in a year, ``day_cost`` and
        ``year_cost``.
    method
        "logistic", or "lengths" for a model with sizes, which reads more columns. ``catches`` may add ``sizes``
        (young, mixed or grown), or ``mean_length`` in cm and ``length_cv``. ``stocks`` may add ``longest_cm``,
        ``mature_cm``, ``m_over_k``, ``steepness``, ``frailty`` and ``moves`` (stays, roams, travels or km). ``gears``
        may add ``type`` (trap, seine, gillnet or other), ``mesh_cm`` and ``sizes``.
    grounds
        For a model with sizes: a table of ``ground``, ``gear``, the ``share`` of that gear's trips, and ``width_km``.

    Returns
    -------
    FoodWeb
        A stock model, with one group for each stock.

    Raises
    ------
    InputError
        If a table lacks a column or has faults. It lists each fault with its file, row and column.
    """
    if method not in METHODS:
        raise InputError(say("“{value}” is neither logistic nor lengths.", value=method))
    if grounds and method != "lengths":
        raise InputError(say("Only a model with sizes has grounds. Make it with the method “lengths”."))
    model = with_catches(None, read_sheets(catches), has_sizes=method == "lengths")
    if stocks:
        model = with_answers(model, read_sheets(stocks))
    if gears:
        model = with_gears(model, read_sheets(gears))
    if grounds:
        model = size_tables.with_ground_table(model, read_sheets(grounds))
    return model


def is_stock_table(grid: Grid) -> bool:
    """Tell whether a sheet is a table of stocks, which marks a saved stock model."""
    return has_columns([grid], STOCK_COLUMNS)


def stock_model(grids: Sequence[Grid]) -> FoodWeb:
    """Read a saved stock model. Each table is known by its columns."""
    sheets = _optional_sheets(grids)
    about = _about(sheets)
    # From version 2, a logistic model's sheets have the columns of sizes too.
    model = with_catches(None, grids, has_sizes="has_sizes" in about)
    model = with_answers(model, grids)
    if "gears" in sheets:
        model = with_gears(model, [sheets["gears"]])
    if "seasons" in sheets:
        model = _with_seasons(model, sheets["seasons"])
    if "grounds" in sheets:
        model = size_tables.with_ground_table(model, [sheets["grounds"]])
    return model.replace(**about)


def _optional_sheets(grids: Sequence[Grid]) -> dict[str, Grid]:
    """Find the `OPTIONAL_SHEETS`. One with only a header is passed over without a word."""
    sheets = {}
    for grid in grids:
        for name, columns in OPTIONAL_SHEETS.items():
            if has_columns([grid], columns):
                sheets[name] = grid
    for name, grid in list(sheets.items()):
        if len(grid.rows) < 2:
            del sheets[name]
            grid.source.account.settle(grid.name)
    return sheets


def _about(sheets: Mapping[str, Grid]) -> dict[str, Any]:
    """Read the model's name, currency, method and caveats, as far as it has sheets for them."""
    fields: dict[str, Any] = {}
    if "model" in sheets:
        grid = sheets["model"]
        table = find_table([grid], MODEL_COLUMNS, Role("about", say("The model's name, area and currency")))
        if table.rows:
            row = table.rows[0]
            limits.require_version(table.number(row, "version") or VERSION, VERSION, grid.source.place)
            fields["name"] = table.text(row, "name", required=True)
            fields["currency"] = table.text(row, "currency")
            if "method" in table:
                fields["has_sizes"] = read_class(table, row, "method", METHODS, NOT_A_METHOD) == "lengths"
        table.finish()
    if "notes" in sheets:
        table = find_table([sheets["notes"]], NOTE_COLUMNS, Role("notes", say("Notes")))
        fields["caveats"] = [Message(table.text(row, "caveat")) for row in table.rows]
        table.finish()
    return fields


def with_catches(web: FoodWeb | None, grids: Sequence[Grid], has_sizes: bool = False) -> FoodWeb:
    """Return the model with a table's catches in place of its own, or a new model if there is none.

    Rows of one gear and stock add up. `has_sizes` makes a new model one with sizes, and only such a model reads them.
    """
    has_sizes = web.has_sizes if web else has_sizes
    table = find_table(grids, (*CATCH_COLUMNS, *SIZE_CATCH_COLUMNS) if has_sizes else CATCH_COLUMNS, CATCHES)
    sizes = CatchSizes(table)
    landings = _read_landings(table, sizes)
    gear_names = dict.fromkeys(landing.gear for landing in landings)
    stock_names = dict.fromkeys(landing.species for landing in landings)
    limits.require_count(len(gear_names), "gears")
    known_gears = {gear.name: gear for gear in web.gears} if web else {}
    gears = []
    for name in gear_names:
        gear = known_gears.get(name) or Gear(name=name)
        own_landings = [landing for landing in landings if landing.gear == name]
        discards = {stock: tonnes for stock, tonnes in gear.discards.items() if stock in stock_names}
        gears.append(sizes.added_to(gear.replace(**catches(own_landings, {}), discards=discards)))
    groups = stocks_named(stock_names, web)
    if web:
        return web.replace(groups=groups, gears=gears, logbook=None)
    return FoodWeb(name=table.grid.source.title, groups=groups, gears=gears, has_sizes=has_sizes)


def _read_landings(table: Table, sizes: CatchSizes) -> list[Landed]:
    """Return each row's gear, stock, tonnes and price a tonne. What it says of sizes goes into `sizes`."""
    table.leave_out_totals("gear")
    table.leave_out_totals("stock")
    to_price_per_tonne = _price_factor(table)
    landings = []
    for row in table.rows:
        with table.building(row):
            price = table.number(row, "price")
            kg_price = table.number(row, "kg_price")
            if price is not None:
                price *= to_price_per_tonne
            elif kg_price is not None:
                price = 1000 * kg_price
            gear = table.name(row, "gear")
            stock = table.name(row, "stock")
            tonnes = table.number(row, "tonnes", required=True)
            landings.append(Landed(gear=gear, species=stock, tonnes=tonnes, price=price))
            sizes.read(row, gear, stock)
    table.finish()
    return landings


def _price_factor(table: Table) -> float:
    """Return what turns the table's prices into those of a tonne. A heading may give a unit after the currency."""
    heading = table.place(None, "price").column or ""
    _, bracket = PRICE.split(heading)
    last_word = bracket.replace("/", " ").rpartition(" ")[2]
    unit = units.spelling(last_word)
    if "price" in table and unit not in PER_TONNE.factors and "tonne" not in heading:
        table.notice(say("The prices are taken as those of a tonne."), None, "price")
    return PER_TONNE.factors.get(unit, 1)


def with_typed_catches(web: FoodWeb, grid: Grid, renaming: Renaming) -> FoodWeb:
    """Return the model with the catches that were typed on the page.

    If only names have changed, the model keeps its order and its logbook.
    """
    renamed = renamed_over(web, renaming)
    typed = with_catches(renamed, [grid])
    nothing_merged = len(renamed.gears) == len(web.gears) and len(renamed.groups) == len(web.groups)
    if nothing_merged and not changes(renamed.replace(logbook=None), typed):
        return renamed
    return typed


def with_answers(web: FoodWeb, grids: Sequence[Grid]) -> FoodWeb:
    """Return the model with each stock's depletion and turnover from a table. One that it leaves out stays unknown."""
    table = find_table(grids, (*STOCK_COLUMNS, LABEL, *SIZE_STOCK_COLUMNS) if web.has_sizes else STOCK_COLUMNS, STOCKS)
    described: dict[str, Group] = {}
    for name, row in table.known_rows("stock", Names(web.group_names)).items():
        with table.building(row):
            depletion = read_class_or_number(table, row, "left", [*LEFT, "interviews"], NOT_A_DEPLETION, DEPLETIONS)
            turnover = read_class_or_number(table, row, "turnover", list(TURNOVER), NOT_A_TURNOVER, TURNOVERS)
            stock = Stock(left=depletion, turnover=turnover, **size_tables.stock_sizes(table, row))
            quartiles = {field: table.number(row, key) for field, key in RECALL_KEYS.items()}
            recall = Recall(**quartiles) if any(quartiles.values()) else None
            picture = table.text(row, "picture") or None
            label = table.text(row, "label") or None
            described[name] = Group(name=name, stock=stock, picture=picture, recall=recall, label=label)
    table.finish()
    others = [group for group in web.groups if group.name not in described]
    if others:
        names = listed([group.name for group in others])
        table.notice(say("Nothing is said of these, so they are unknown: {groups}.", groups=names))
    return web.replace(groups=[*described.values(), *others])


def with_gears(web: FoodWeb, grids: Sequence[Grid]) -> FoodWeb:
    """Return the model with each gear's fishers, days and costs from a table."""
    table = find_table(grids, (*GEAR_COLUMNS, *SIZE_GEAR_COLUMNS) if web.has_sizes else GEAR_COLUMNS, GEARS)
    gears = {gear.name: gear for gear in web.gears}
    for name, (fleet, row) in _read_fleets(table, web).items():
        with table.building(row):
            picture = table.text(row, "picture") or None
            receives = table.flag(row, "receives") is not False
            gear = gears[name].replace(picture=picture, receives=receives)
            if web.has_sizes:
                gear = size_tables.with_gear_sizes(gear, table, row)
            gears[name] = with_fleet(gear, fleet, table.number(row, "trips"))
    table.finish()
    return web.replace(gears=gears.values())


def _read_fleets(table: Table, web: FoodWeb) -> dict[str, _FleetRow]:
    """Return each gear's fishers, fishing days and costs, with the row that gives them."""
    fleets = {}
    for name, row in table.known_rows("gear", Names(web.gear_names)).items():
        fleet = Fleet(
            fishers=table.number(row, "fishers"),
            days=table.number(row, "days", high=366) or None,
            day_cost=table.number(row, "day_cost") or 0.0,
            year_cost=table.number(row, "year_cost") or 0.0,
        )
        fleets[name] = _FleetRow(fleet, row)
    return fleets


def _with_seasons(web: FoodWeb, grid: Grid) -> FoodWeb:
    """Return the model with each month's share of each gear's trips from a table."""
    table = find_table([grid], SEASON_COLUMNS, GEARS)
    gear_names = Names(web.gear_names)
    seasons: dict[str | None, list[float]] = {}
    for row in table.rows:
        month = table.number(row, "month", required=True, low=1, high=MONTHS) or 1
        share = table.number(row, "share", required=True, high=1) or 0
        gear_name = table.known(row, "gear", gear_names)
        season = seasons.setdefault(gear_name, [0] * MONTHS)
        season[int(month) - 1] = share
    table.finish()
    return web.replace(gears=[gear.replace(season=seasons.get(gear.name)) for gear in web.gears])


def with_fleet_table(web: FoodWeb, grid: Grid) -> FoodWeb:
    """Return the model with the edits that were made to its `fleet_table`. A logbook is raised to a year again."""
    table = find_table([grid], [*GEAR_COLUMNS, *optional_columns("crew")], GEARS)
    typed = _read_fleets(table, web)
    logbook = web.logbook
    logged_days = [fisher_days(sample) for sample in logbook.gears] if logbook else [None] * len(web.gears)
    gears = []
    for gear, logged in zip(web.gears, logged_days, strict=True):
        with table.building(typed[gear.name].row):
            gears.append(with_fleet(gear, typed[gear.name].fleet, logged))
    typed_crews = [table.number(typed[name].row, "crew") or None for name in web.gear_names]
    table.finish()
    if not logbook:
        return web.replace(gears=gears)

    shown_crews = fleet_table(web)["crew"]  # rounded, so one that was not edited keeps its digits
    samples = []
    for sample, typed_crew, shown_crew in zip(logbook.gears, typed_crews, shown_crews, strict=True):
        samples.append(sample if typed_crew == shown_crew else sample.replace(crew=typed_crew))
    fleets = {name: fleet_row.fleet for name, fleet_row in typed.items()}
    return raised(logbook.replace(gears=samples), web, fleets)


def fleet_table(web: FoodWeb) -> pd.DataFrame:
    """Tabulate each gear's fishers, days and costs. With a logbook, add the people on one of its trips."""
    frame = pd.DataFrame([fleet_of(gear) for gear in web.gears], columns=list(Fleet._fields), dtype=float)
    frame.insert(0, "gear", web.gear_names)
    if web.logbook:
        crews = pd.Series([sample.crew for sample in web.logbook.gears], dtype=float)
        frame.insert(3, "crew", crews.round(2))
    return frame


def catch_table(web: FoodWeb) -> pd.DataFrame:
    """Tabulate a year's landings as gear, stock, tonnes and the price of a tonne."""
    rows = []
    for gear in web.gears:
        for stock in web.group_names:
            if stock in gear.landings:
                rows.append((gear.name, stock, gear.landings[stock], gear.prices.get(stock)))
    return pd.DataFrame(rows, columns=["gear", "stock", "tonnes", "price"]).astype({"tonnes": float, "price": float})


def stock_sheets(web: FoodWeb) -> dict[str, pd.DataFrame]:
    """Return the sheets of a stock model's workbook, by name."""
    stocks = []
    for group in web.groups:
        if group.stock:
            quartiles = [getattr(group.recall, field, None) for field in RECALL_KEYS]
            sizes = [getattr(group.stock, column.key) for column in SIZE_STOCK_COLUMNS]
            answers = (group.stock.left, group.stock.turnover)
            stocks.append((group.name, *answers, group.picture, *quartiles, group.label, *sizes))
    gears = []
    seasons = []
    for gear in web.gears:
        gears.append(
            (gear.name, *fleet_of(gear), gear.picture, gear.receives, gear.trips, gear.type, gear.mesh_cm, gear.sizes)
        )
        for month, share in enumerate(gear.season or (), 1):
            seasons.append((gear.name, month, share))
    return {
        "model": _sheet([(web.name, web.currency, VERSION, "lengths" if web.has_sizes else "logistic")], MODEL_COLUMNS),
        "stocks": _sheet(stocks, (*STOCK_COLUMNS, LABEL, *SIZE_STOCK_COLUMNS)),
        "gears": _sheet(gears, (*GEAR_COLUMNS, *SIZE_GEAR_COLUMNS)),
        "seasons": _sheet(seasons, SEASON_COLUMNS),
        "catches": _catch_sheet(web),
        "grounds": size_tables.ground_table(web),
        "notes": pd.DataFrame({"caveat": [str(caveat) for caveat in web.caveats]}),
    }


def _catch_sheet(web: FoodWeb) -> pd.DataFrame:
    rows = []
    for gear in web.gears:
        for stock in web.group_names:
            sizes = size_tables.catch_size_cells(gear, stock)
            if stock in gear.landings or any(sizes):
                rows.append((gear.name, stock, gear.landings.get(stock, 0.0), gear.prices.get(stock), *sizes))
    return pd.DataFrame(rows, columns=["gear", "stock", "tonnes", "price", *(each.key for each in SIZE_CATCH_COLUMNS)])


def _sheet(rows: Sequence[Any], columns: Iterable[Column]) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=[column.key for column in columns])
