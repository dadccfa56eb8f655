"""A stock model as tables: a year's catches, what is said of each stock, and each gear's fishers and costs."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import Message, listed, say
from baraza.engine.files import FileLike, units
from baraza.engine.files.cells import Cell, is_missing, is_number
from baraza.engine.files.columns import Column, has_columns
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row, read_sheets
from baraza.engine.files.table import Table, find_table
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.gear.model import FoodWeb, Gear, Group, Recall
from baraza.engine.gear.renaming import Renaming
from baraza.engine.gear.retyping import renamed_over
from baraza.engine.gear.stocks.inputs import LEFT, TURNOVER, Landed, Sampled, Stock
from baraza.engine.gear.stocks.raising import Fleet, catches, fisher_days, fleet_of, raised, stocks_named, with_fleet
from baraza.engine.gear.updating import changes
from baraza.engine.names import Names, fold

VERSION = 1
TONNES = units.Units({word: factor / 1000 for word, factor in units.KILOGRAMS.factors.items()})
A_TONNE = units.Units({word: 1 / factor for word, factor in TONNES.factors.items()}, free=True)
GEAR = Column("gear", "fleet, arte, petrecho, apetrecho, zana")
STOCK = Column("stock", "species, group, estoque, especie, poblacion, akiba, samaki")
OF_CATCHES = (
    GEAR,
    STOCK,
    Column("tonnes", "catch, landings, weight, toneladas, captura, tani, mavuno", units=TONNES),
    Column("price", "price per tonne, preco, precio, bei", False, A_TONNE),
    Column("kg_price", "price per kg, price kg", False, A_TONNE),
)
RECALLED = [f"recall_{field}" for field in Recall.model_fields]
OF_STOCKS = (
    STOCK,
    Column("left", units=units.SHARE),
    *(Column(x, "", False) for x in ("turnover", "picture", *RECALLED)),
)
OF_GEARS = (
    GEAR,
    Column("fishers", "pescadores, wavuvi"),
    *(Column(x, "", False) for x in (*Fleet._fields[1:], "picture", "receives", "trips")),
)
OF_SEASONS = (GEAR, Column("month"), Column("share"))
OF_MODEL = (Column("name"), Column("currency"), Column("version", required=False))
CATCHES, STOCKS, GEARS = (
    Role("catches", say("A year's catch")),
    Role("stocks", say("Stocks")),
    Role("gears", say("Gears")),
)
NOT_LEFT = say("“{value}” is not nearly-all, most, under-half, unknown or a share.")
NOT_A_TURNOVER = say("“{value}” is not fast, medium, slow, unknown or a number.")


def is_stocks(grid: Grid) -> bool:
    return has_columns([grid], OF_STOCKS)


def catch_table(web: FoodWeb) -> pd.DataFrame:
    """gear, stock, tonnes, price: the last for a tonne."""
    rows = [
        (x.name, name, x.landings[name], x.prices.get(name))
        for x in web.gears
        for name in web.group_names
        if name in x.landings
    ]
    return pd.DataFrame(rows, columns=["gear", "stock", "tonnes", "price"]).astype({"tonnes": float, "price": float})


def stock_sheets(web: FoodWeb) -> dict[str, pd.DataFrame]:
    stocks = [
        (
            x.name,
            x.stock.left,
            x.stock.turnover,
            x.picture,
            *(getattr(x.recall, field, None) for field in Recall.model_fields),
        )
        for x in web.groups
        if x.stock
    ]
    gears = [(x.name, *fleet_of(x), x.picture, x.receives, x.trips) for x in web.gears]
    seasons = [(x.name, *each) for x in web.gears for each in enumerate(x.season or (), 1)]
    tables: dict[str, tuple[Sequence[Any], Sequence[Column]]] = {
        "model": ([(web.name, web.currency, VERSION)], OF_MODEL),
        "stocks": (stocks, OF_STOCKS),
        "gears": (gears, OF_GEARS),
        "seasons": (seasons, OF_SEASONS),
    }
    sheets = {name: pd.DataFrame(rows, columns=[x.key for x in columns]) for name, (rows, columns) in tables.items()}
    return sheets | {"catches": catch_table(web), "notes": pd.DataFrame({"caveat": [*map(str, web.caveats)]})}


def _per_tonne(table: Table) -> float:
    """What a price is multiplied by. Its heading may give a unit after the currency."""
    heading = table.place(None, "price").column or ""
    word = units.spelling(OF_CATCHES[3].split(heading)[1].replace("/", " ").rpartition(" ")[2])
    if "price" in table and word not in A_TONNE.factors and "tonne" not in heading:
        table.notice(say("The prices are taken as those of a tonne."), None, "price")
    return A_TONNE.factors.get(word, 1)


def with_catches(web: FoodWeb | None, grids: Sequence[Grid]) -> FoodWeb:
    """In place of the model's. Rows of one gear and stock add up."""
    table, landed = find_table(grids, OF_CATCHES, CATCHES), list[Landed]()
    for column in ("gear", "stock"):
        table.leave_out_totals(column)
    factor = _per_tonne(table)
    for row in table.rows:
        with table.building(row):
            price, kg_price = table.number(row, "price"), table.number(row, "kg_price")
            price = price * factor if price is not None else kg_price and 1000 * kg_price
            gear, stock = table.name(row, "gear"), table.name(row, "stock")
            landed.append(Landed(gear=gear, species=stock, tonnes=table.number(row, "tonnes", True), price=price))
    table.finish()
    limits.require_count(len(names := dict.fromkeys(each.gear for each in landed)), "gears")
    known = {gear.name: gear for gear in web.gears} if web else {}
    gears = [
        (known.get(x) or Gear(name=x)).replace(**catches((each for each in landed if each.gear == x), {}))
        for x in names
    ]
    fields = {"groups": stocks_named((each.species for each in landed), web), "gears": gears}
    return web.replace(**fields, logbook=None) if web else FoodWeb(name=table.grid.source.title, **fields)


def with_typed_catches(web: FoodWeb, grid: Grid, renaming: Renaming) -> FoodWeb:
    """From the table on the page. If only names have changed, the model keeps its order and its logbook."""
    renamed = renamed_over(web, renaming)
    typed = with_catches(renamed, [grid])
    is_whole = (len(renamed.gears), len(renamed.groups)) == (len(web.gears), len(web.groups))
    return renamed if is_whole and not changes(renamed.replace(logbook=None), typed) else typed


def _answer(table: Table, row: Row, column: str, classes: Sequence[str], wrong: Message, high: float) -> Any:
    def word(cell: Cell) -> str:
        if fold(cell) in ("", "dontknow", "donotknow", "wedonotknow"):
            return "unknown"
        return classes[[*map(fold, classes)].index(fold(cell))]

    cell = table.cell(row, column)
    if not is_missing(cell) and (is_number(cell) or is_number(str(cell).replace(",", "."))):
        return table.number(row, column, low=0.01, high=high) or "unknown"
    return table.parse(row, column, word, wrong) or "unknown"


def with_answers(web: FoodWeb, grids: Sequence[Grid]) -> FoodWeb:
    """A stock that the table leaves out stays unknown."""
    table, said, names = find_table(grids, OF_STOCKS, STOCKS), dict[str, Group](), Names(web.group_names)
    for name, row in table.known_rows("stock", names).items():
        with table.building(row):
            left = _answer(table, row, "left", [*LEFT, "interviews"], NOT_LEFT, 1)
            stock = Stock(left=left, turnover=_answer(table, row, "turnover", [*TURNOVER], NOT_A_TURNOVER, 100))
            recalled = {field: table.number(row, key) for field, key in zip(Recall.model_fields, RECALLED, strict=True)}
            recall = Recall(**recalled) if any(recalled.values()) else None
            said[name] = Group(name=name, stock=stock, picture=table.text(row, "picture") or None, recall=recall)
    table.finish()
    if silent := [name for name in web.group_names if name not in said]:
        table.notice(say("Nothing is said of these, so they are unknown: {groups}.", groups=listed(silent)))
    return web.replace(groups=[*said.values(), *(group for group in web.groups if group.name in silent)])


def fleets_in(table: Table, web: FoodWeb) -> dict[str, tuple[Fleet, Row]]:
    def fleet(row: Row) -> Fleet:
        people = table.number(row, "fishers"), table.number(row, "days", high=366) or None
        return Fleet(*people, table.number(row, "day_cost") or 0.0, table.number(row, "year_cost") or 0.0)

    return {name: (fleet(row), row) for name, row in table.known_rows("gear", Names(web.gear_names)).items()}


def with_gears(web: FoodWeb, grids: Sequence[Grid]) -> FoodWeb:
    table, gears = find_table(grids, OF_GEARS, GEARS), {gear.name: gear for gear in web.gears}
    for name, (fleet, row) in fleets_in(table, web).items():
        with table.building(row):
            own = {"picture": table.text(row, "picture") or None, "receives": table.flag(row, "receives") is not False}
            gears[name] = with_fleet(gears[name].replace(**own), fleet, table.number(row, "trips"))
    table.finish()
    return web.replace(gears=gears.values())


def _with_seasons(web: FoodWeb, grid: Grid) -> FoodWeb:
    table, seasons, names = (
        find_table([grid], OF_SEASONS, GEARS),
        dict[str | None, list[float]](),
        Names(web.gear_names),
    )
    for row in table.rows:
        month, share = table.number(row, "month", True, 1, MONTHS), table.number(row, "share", True, high=1)
        seasons.setdefault(table.known(row, "gear", names), [0] * MONTHS)[int(month or 1) - 1] = share or 0
    table.finish()
    return web.replace(gears=[gear.replace(season=seasons.get(gear.name)) for gear in web.gears])


def _about(sheets: Mapping[str, Grid]) -> dict[str, Any]:
    about: dict[str, Any] = {}
    if grid := sheets.get("model"):
        table = find_table([grid], OF_MODEL, Role("about", say("The model's name, area and currency")))
        for row in table.rows[:1]:
            limits.require_version(table.number(row, "version") or VERSION, VERSION, grid.source.place)
            about = {"name": table.text(row, "name", required=True), "currency": table.text(row, "currency")}
        table.finish()
    if grid := sheets.get("notes"):
        table = find_table([grid], [Column("caveat")], Role("notes", say("Notes")))
        about["caveats"] = [Message(table.text(row, "caveat")) for row in table.rows]
        table.finish()
    return about


def stock_model(grids: Sequence[Grid]) -> FoodWeb:
    """Each table is known by its columns."""
    kinds = {"gears": OF_GEARS, "seasons": OF_SEASONS, "model": OF_MODEL, "notes": [Column("caveat")]}
    sheets = {name: grid for grid in grids for name, columns in kinds.items() if has_columns([grid], columns)}
    for name in [name for name, grid in sheets.items() if len(grid.rows) < 2]:
        grid = sheets.pop(name)
        grid.source.account.settle(grid.name)
    web = with_answers(with_catches(None, grids), grids)
    web = with_gears(web, [sheets["gears"]]) if "gears" in sheets else web
    web = _with_seasons(web, sheets["seasons"]) if "seasons" in sheets else web
    return web.replace(**_about(sheets))


def from_catch(catches: FileLike, stocks: FileLike | None = None, gears: FileLike | None = None) -> FoodWeb:
    """A stock model from tables of a year's catch, of what is left of each stock, and of each gear's fishers."""
    web = with_catches(None, read_sheets(catches))
    web = with_answers(web, read_sheets(stocks)) if stocks else web
    return with_gears(web, read_sheets(gears)) if gears else web


def fleet_table(web: FoodWeb) -> pd.DataFrame:
    """With a logbook, also the people on one of its trips."""
    frame = pd.DataFrame(map(fleet_of, web.gears), columns=list(Fleet._fields), dtype=float)
    frame.insert(0, "gear", web.gear_names)
    if web.logbook:
        frame.insert(3, "crew", pd.Series([each.crew for each in web.logbook.gears], dtype=float).round(2))
    return frame


def with_fleet_table(web: FoodWeb, grid: Grid) -> FoodWeb:
    table, gears = find_table([grid], [*OF_GEARS, Column("crew", required=False)], GEARS), []
    found, shown = fleets_in(table, web), fleet_table(web)
    for gear, sample in zip(web.gears, web.logbook.gears if web.logbook else web.gears, strict=True):
        with table.building(found[gear.name][1]):
            gears.append(
                with_fleet(gear, found[gear.name][0], fisher_days(sample) if isinstance(sample, Sampled) else None)
            )
    crews = [table.number(found[name][1], "crew") or None for name in web.gear_names]
    table.finish()
    if not (logbook := web.logbook):
        return web.replace(gears=gears)
    samples = [
        x if crew == was else x.replace(crew=crew)
        for x, crew, was in zip(logbook.gears, crews, shown["crew"], strict=True)
    ]
    return raised(logbook.replace(gears=samples), web, {name: fleet for name, (fleet, _) in found.items()})
