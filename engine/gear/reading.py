"""Open a food web, whatever its format. Files and sheets are known by what is in them."""

from collections.abc import Sequence
from pathlib import Path, PurePath

from baraza.engine import limits
from baraza.engine.errors import InputError, LimitError, Message, Place, listed, say
from baraza.engine.files import FileLike, Source
from baraza.engine.files.bundles import gather, members
from baraza.engine.files.foreign import refuse_foreign
from baraza.engine.files.reading_log import WhichTableError
from baraza.engine.files.sheets import Grid, read_sheets
from baraza.engine.gear.foodweb.formats import basics, roles
from baraza.engine.gear.foodweb.formats.ewe.database import read_ewe
from baraza.engine.gear.foodweb.formats.ewe.exports import read_ewe_exports
from baraza.engine.gear.foodweb.formats.ewe.tables import kind_of
from baraza.engine.gear.foodweb.formats.rpath import is_rpath, read_rpath
from baraza.engine.gear.foodweb.formats.workbook import is_workbook, read_workbook
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.stocks.formats.stock_tables import is_stocks, stock_model

TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods")
SUFFIXES = (*TABLES, ".eiixml", ".ewemdb", ".eweaccdb", ".mdb", ".accdb", ".sqlite", ".ewesqlite")


def read_food_web(files: FileLike | Sequence[FileLike]) -> FoodWeb:
    """From an EwE file, or from Baraza's, Rpath's or EwE's tables: a workbook, a folder, a zip or several files."""
    sources = [member for source in gather(files, SUFFIXES) for member in members(source, SUFFIXES)]
    limits.require_count(sum(bool(source.data) for source in sources), "files")
    whole = [source for source in sources if kind_of(source)]
    if pointed := [source for source in whole if Grid(source, source.name, ()).pointed_as() == roles.MODEL.key]:
        return _from_ewe(pointed)
    grids, unreadable = _grids([x for x in sources if not kind_of(x) and (x.data or len(sources) == 1)], len(sources))
    if not whole and not any(map(_likeness, grids)) and any(map(is_stocks, grids)):
        return stock_model(grids)
    likeness = [_likeness(grid) for grid in grids]
    models = [grid for grid, each in zip(grids, likeness, strict=True) if each and each == max(likeness)]
    pointed_out = [grid for grid in grids if grid.pointed_as() == roles.MODEL.key]
    # In a folder or a zip, tables that make a model come first: the EwE file there is usually where they came from.
    if whole and not pointed_out and not (whole[0].bundled and len(grids) > 1 and max(likeness) == 3):
        return _from_ewe(whole)
    for source in whole:
        source.account.leave_out(
            say("Not used: the tables beside it were read in its place.", source.place), source.name
        )
    if not (model := roles.pick(pointed_out or models, roles.MODEL)):
        raise InputError(*unreadable, _no_model(files, sources))
    name = PurePath(model.source.name).parent.name[: limits.NAME_LENGTH] or model.source.title
    others = roles.belonging(grids, model, models)
    try:
        if is_rpath(model):
            return read_rpath(name, model, others)
        return read_workbook(model, others) if is_workbook(model) else read_ewe_exports(name, model, others)
    except InputError as error:
        error.messages += tuple(unreadable)
        raise


def _likeness(grid: Grid) -> int:
    return 3 if is_rpath(grid) or is_workbook(grid) else basics.likeness(grid)


def _grids(sources: Sequence[Source], count: int) -> tuple[list[Grid], list[Message]]:
    """Among several files, a text that is no table does not stop the others. A damaged table does."""
    grids: list[Grid] = []
    unreadable: list[Message] = []
    for source in sources:
        try:
            grids += read_sheets(source)
        except InputError as error:
            if (
                count == 1
                or isinstance(error, LimitError)
                or (source.suffix in TABLES and source.suffix != ".txt" and source.data.strip())
            ):
                raise
            unreadable += error.messages
            source.account.leave_out(error.messages[0], source.name)
    return grids, unreadable


def _from_ewe(sources: Sequence[Source]) -> FoodWeb:
    if len({source.data for source in sources}) > 1:
        names = [source.name for source in sources]
        question = say("There are several models here: {names}. Say which.", names=listed(names))
        raise WhichTableError(question, {(roles.MODEL.key, name): name for name in names})
    refuse_foreign(sources[0])
    return read_ewe(sources[0])


def _no_model(files: FileLike | Sequence[FileLike], sources: Sequence[Source]) -> Message:
    if not any(source.data for source in sources):
        return say("There is no table here.", Place(str(files)) if isinstance(files, str | Path) else None)
    return say(
        "A food web is an EwE file, or a table of groups with their biomass, PB and QB beside a table of their diets. "
        "There is no such table of groups in: {files}. A logbook or a year's catch has a way in of its own.",
        files=listed(source.name for source in sources),
    )
