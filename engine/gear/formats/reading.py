"""Open a food web, whatever its format."""

import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePath

from baraza.engine import limits
from baraza.engine.errors import InputError, Place, listed, say
from baraza.engine.files import FileLike, Source, as_source
from baraza.engine.files.sheets import read_sheets
from baraza.engine.files.sources import damaged, open_archive
from baraza.engine.gear.formats.ewe_database import kind_of, read_ewe
from baraza.engine.gear.formats.ewe_exports import is_basic_input, read_ewe_exports
from baraza.engine.gear.formats.rpath import read_rpath
from baraza.engine.gear.formats.workbook import is_workbook, web_of
from baraza.engine.gear.model import FoodWeb

TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods")
MOST_FILES = 60


def read_food_web(files: FileLike | Sequence[FileLike]) -> FoodWeb:
    """From an EwE file or a workbook, or from a folder, a zip or a list of Rpath's or EwE's tables."""
    sources = [member for source in gather(files) for member in _members(source)]
    limits.require_count(len(sources), MOST_FILES)
    if not sources:
        raise InputError(say("There is no table here.", Place(str(files)) if isinstance(files, str | Path) else None))
    if own := next(filter(kind_of, sources), None):
        _notice_unused(sources, [own])
        return read_ewe(own)
    name = PurePath(sources[0].name).parent.name[: limits.NAME_LENGTH] or sources[0].title
    model, diet, pedigree = (_by_word(sources, word) for word in ("model", "diet", "pedigree"))
    if model and diet and model is not diet and not any(map(is_basic_input, read_sheets(model))):
        _notice_unused(sources, [model, diet, pedigree])
        return read_rpath(name, model, diet, pedigree)
    grids = [grid for source in sources for grid in read_sheets(source)]
    if is_workbook(grids):
        return web_of(grids)
    if any(map(is_basic_input, grids)):
        return read_ewe_exports(name, grids)
    raise InputError(
        say(
            "A food web is an EwE file, Baraza's workbook, Rpath's model.csv with diet.csv, or EwE's basic input "
            "with its diet. This is none: {files}.",
            files=listed(source.name for source in sources),
        )
    )


def gather(files: FileLike | Sequence[FileLike]) -> list[Source]:
    if isinstance(files, str | Path) and Path(files).is_dir():
        paths = [
            path
            for path in sorted(Path(files).resolve().iterdir())
            if path.suffix.lower() in TABLES and path.name[0] not in ".~"
        ]
        limits.require_count(len(paths), MOST_FILES, Place(str(files)))
        return [as_source(path) for path in paths]
    return [as_source(file) for file in ([files] if isinstance(files, FileLike) else files)]


def _members(source: Source) -> list[Source]:
    if source.suffix != ".zip":
        return [source]
    archive = open_archive(source)
    names = [
        name for name in archive.namelist() if name.lower().endswith(TABLES) and not PurePath(name).name.startswith(".")
    ]
    limits.require_count(len(names), MOST_FILES, source.place)
    try:
        return [replace(source, name=f"{source.title}/{name}", data=archive.read(name)) for name in names]
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError):
        raise damaged(source) from None


def _by_word(sources: Sequence[Source], word: str) -> Source | None:
    """The file of this name, or else the only one with the word in its name."""
    fitting = [source for source in sources if word in source.title.lower()]
    exact = [source for source in fitting if source.title.lower() == word] or fitting
    return exact[0] if len(exact) == 1 else None


def _notice_unused(sources: Sequence[Source], used: Sequence[Source | None]) -> None:
    for source in sources:
        if not any(source is each for each in used):
            source.notice(say("This file was not used.", source.place))
