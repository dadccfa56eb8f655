"""Folders and zips, as the files that they hold."""

import zipfile
import zlib
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path, PurePath

from baraza.engine import limits
from baraza.engine.errors import InputError, Message, Place, listed, say
from baraza.engine.files.sheets import WORKBOOK_PARTS, ZIP_START
from baraza.engine.files.sources import FileLike, Source, as_source, damaged, open_archive, require_size

DEPTHS = ("*", "*/*", "*/*/*")  # an unpacked zip often adds a folder or two
PACKED = (".zip", ".7z", ".rar", ".gz", ".tgz", ".tar")
UNPACK_FIRST = say("Baraza does not open a packed file inside a zip or a folder. Unpack it first: {names}.")


def _is_hidden(name: str) -> bool:
    return any(part.startswith((".", "~", "__MACOSX")) for part in PurePath(name).parts)


def _unpack_first(names: Sequence[str], place: Place) -> Message:
    return replace(UNPACK_FIRST, facts={"names": listed(names)}, place=place)


def gather(files: FileLike | Sequence[FileLike], suffixes: Collection[str]) -> list[Source]:
    """Return the files themselves, or those of a folder. There, one with another suffix is given without its data."""
    if isinstance(files, str | Path) and Path(files).is_dir():
        return _in_folder(Path(files).resolve(), suffixes, Place(str(files)))
    if isinstance(files, FileLike):
        return [as_source(files)]
    return [as_source(file) for file in files]


def _in_folder(folder: Path, suffixes: Collection[str], place: Place) -> list[Source]:
    """The files at the first depth that holds one with a wanted suffix."""
    for depth in DEPTHS:
        paths = [path for path in sorted(folder.glob(depth)) if path.is_file()]
        paths = [path for path in paths if not _is_hidden(str(path.relative_to(folder)))]
        wanted = [path for path in paths if path.suffix.lower() in suffixes]
        if wanted:
            break
    else:
        packed = [path.name for path in sorted(folder.iterdir()) if path.suffix.lower() in PACKED]
        if packed:
            raise InputError(_unpack_first(packed, place))
    limits.require_count(len(wanted), "files", place)
    require_size(sum(path.stat().st_size for path in wanted), limits.UNPACKED_BYTES, place)
    return [replace(as_source(path), bundled=True) if path in wanted else Source(str(path), b"") for path in paths]


def members(source: Source, suffixes: Collection[str]) -> list[Source]:
    """Return the files in a zip that have one of these suffixes, or else the file itself.

    Each is entered in the log of the reading. Raise `InputError` if the zip holds only other packed files.
    """
    source.account.open(source.name)
    if not source.data.startswith(ZIP_START):
        return [source]
    archive = open_archive(source)
    if WORKBOOK_PARTS.intersection(archive.namelist()):
        return [source]
    source.account.settle(source.name)
    names = {
        name: f"{source.title}/{name}" for name in archive.namelist() if not (name.endswith("/") or _is_hidden(name))
    }
    for name in names.values():
        source.account.open(name)
    wanted = [name for name in names if PurePath(name).suffix.lower() in suffixes]
    limits.require_count(len(wanted), "files", source.place)
    packed = [name for name in names if name not in wanted and PurePath(name).suffix.lower() in PACKED]
    if packed and not wanted:
        raise InputError(_unpack_first(packed, source.place))
    for name in packed:
        source.account.leave_out(_unpack_first([name], source.place), names[name])
    try:
        return [replace(source, name=names[name], data=archive.read(name), bundled=True) for name in wanted]
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError):
        raise damaged(source) from None
