"""A program of its own: a workbook, database or map on standard input, its tables as JSON on standard output.

On a damaged file these libraries can loop, abort or take all memory, and a process can be stopped and limited.
It imports nothing of Baraza's, so that it starts quickly.
"""

import base64
import io
import json
import sqlite3
import sys
import tempfile
import zipfile
from collections.abc import Iterable
from contextlib import redirect_stdout, suppress
from pathlib import Path, PurePosixPath
from typing import Any

MOST_MEMORY = 700_000_000
TOO_LARGE = 3
SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
TILE, MOST_TILES_ACROSS, LAND = 256, 8, "#e4ebd5"
Tables = dict[str, list[list[Any]]]


def _within(cells: int, limit: int) -> None:
    if cells > limit:
        sys.exit(TOO_LARGE)


def workbook(data: bytes, limit: int, names: list[str]) -> Tables:
    from python_calamine import CalamineError, CalamineWorkbook

    book, sheets, cells = CalamineWorkbook.from_filelike(io.BytesIO(data)), {}, 0
    for name in book.sheet_names:
        try:
            sheet = book.get_sheet_by_name(name)
        except CalamineError as error:
            sys.exit(TOO_LARGE if "limit" in str(error) else 1)
        last_row, last_column = sheet.end or (0, 0)
        _within(cells := cells + (last_row + 1) * (last_column + 1), limit)
        sheets[name] = sheet.to_python(skip_empty_area=False) if sheet.end else []
    return sheets


def _database(data: bytes) -> sqlite3.Connection:
    database = sqlite3.connect(":memory:")
    database.deserialize(data[:18] + b"\1\1" + data[20:])  # a write-ahead log needs a file
    database.execute("PRAGMA trusted_schema = OFF")
    return database


def _among(present: Iterable[str], names: list[str]) -> list[str]:
    """In any case."""
    return [name for name in present if name.lower() in map(str.lower, names)]


def sqlite(data: bytes, limit: int, names: list[str]) -> Tables:
    database, tables = _database(data), {}
    present = {name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}
    for name in _among(present, names):
        cursor = database.execute(f"SELECT * FROM {name}")
        rows = cursor.fetchmany(limit // len(cursor.description) + 1)
        _within(len(rows) * len(cursor.description), limit)
        tables[name] = [[column[0] for column in cursor.description], *map(list, rows)]
    return tables


def access(data: bytes, limit: int, names: list[str]) -> Tables:
    from access_parser import AccessParser

    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "model.mdb").write_bytes(data)
        database = AccessParser(str(path))
    tables: Tables = {}
    for name in _among(database.catalog, names):
        try:
            columns = database.parse_table(name)
        except Exception:  # whoever needs this table will say that it is damaged
            tables[name] = []
            continue
        _within(sum(map(len, columns.values())), limit)
        tables[name] = [list(columns), *map(list, zip(*columns.values(), strict=True))]
    return tables


def _pyogrio() -> Any:
    sys.modules.update(dict.fromkeys(("pandas", "pyarrow", "geopandas")))  # type: ignore[arg-type]  # slow to import
    import pyogrio.raw

    return pyogrio


def drivers(data: bytes, limit: int, names: list[str]) -> Tables:
    """So that the next process can be told to load none but those that are wanted."""
    return {name: [] for name in _pyogrio().list_drivers()}


def _map_files(data: bytes, suffix: str, folder: Path) -> dict[str, Path]:
    """By layer name. Nothing in the file decides where anything is written."""
    if suffix != ".zip":
        (folder / f"map{suffix}").write_bytes(data)
        return {"": folder / f"map{suffix}"}
    archive, stems = zipfile.ZipFile(io.BytesIO(data)), dict[str, int]()
    for member in (PurePosixPath(name) for name in archive.namelist()):
        if member.suffix.lower() in SHAPEFILE_PARTS and not member.name.startswith("."):
            number = stems.setdefault(str(member.with_suffix("")).lower(), len(stems))
            (folder / f"{number}{member.suffix.lower()}").write_bytes(archive.read(str(member)))
    return {stem: path for stem, number in stems.items() if (path := folder / f"{number}.shp").exists()}


def shapes(data: bytes, limit: int, names: list[str]) -> Tables:
    """Each layer's header is its projection and its fields. A row is a shape in WGS 84, as WKB, and its values.

    With a box, there are no fields, and only the shapes that meet it. If none does, all are kept.
    """
    import numpy as np
    import pyproj
    import shapely

    (suffix, *box), pyogrio, layers = names, _pyogrio(), dict[str, Any]()
    for name, path in _map_files(data, suffix, Path(tempfile.mkdtemp())).items():
        for layer, kind in pyogrio.list_layers(path):
            if kind is None or (suffix == ".gpx" and layer.endswith("_points")):
                continue
            options: dict[str, Any] = {"columns": [] if box else None, "force_2d": True, "datetime_as_string": True}
            meta, _, packed, values = pyogrio.raw.read(path, layer=layer, **options)
            found, system = shapely.from_wkb(packed, on_invalid="fix"), meta["crs"] and pyproj.CRS(meta["crs"])
            if stated := bool(system and (system.is_geographic or system.is_projected)):
                to_degrees = pyproj.Transformer.from_crs(system, "OGC:CRS84", always_xy=True).transform
                found = shapely.transform(found, to_degrees, interleaved=False)
            title = name or ("" if layer == "map" else layer)
            layers[title + " " * sum(x.strip() == title for x in layers)] = [stated, *meta["fields"]], found, values
    kept = {name: np.ones(len(found), bool) for name, (_, found, _) in layers.items()}
    if box:
        around = shapely.box(*map(float, box))
        near = {name: shapely.intersects(around, shapely.envelope(found)) for name, (_, found, _) in layers.items()}
        kept = near if any(flags.any() for flags in near.values()) else kept
    _within(sum(kept[name].sum() * len(header) for name, (header, *_) in layers.items()), limit)
    return {
        name: [
            header,
            *map(list, zip(*(x[kept[name]].tolist() for x in (shapely.to_wkb(found, True), *values)), strict=True)),
        ]
        for name, (header, found, values) in layers.items()
    }


def tiles(data: bytes, limit: int, names: list[str]) -> Tables:
    """The sharpest picture that a raster MBTiles file has of a box, whose sides are shares of the world's."""
    from PIL import Image

    database, (left, top, right, bottom) = _database(data), map(float, names)
    about = dict(database.execute("SELECT name, value FROM metadata"))
    if about.get("format") == "pbf":
        return {"vectors": []}
    inside = "FROM tiles WHERE zoom_level = ? AND tile_column BETWEEN ? AND ? AND tile_row BETWEEN ? AND ?"
    for zoom in range(20, -1, -1):
        side = 2**zoom  # rows count from the south
        box = (zoom, int(left * side), int(right * side), int((1 - bottom) * side), int((1 - top) * side))
        ends = "SELECT min(tile_column), max(tile_column), min(tile_row), max(tile_row)"
        west, east, south, north = database.execute(f"{ends} {inside}", box).fetchone()
        if west is not None and max(east - west, north - south) < MOST_TILES_ACROSS:
            break
    else:
        return {"outside" if west is None else "too fine": []}
    picture = Image.new("RGB", (TILE * (east - west + 1), TILE * (north - south + 1)), LAND)
    for column, row, packed in database.execute(f"SELECT tile_column, tile_row, tile_data {inside}", box):
        tile = Image.open(io.BytesIO(packed), formats=["PNG", "JPEG", "WEBP"]).convert("RGBA").resize((TILE, TILE))
        picture.paste(tile, (TILE * (column - west), TILE * (north - row)), tile)
    picture.save(output := io.BytesIO(), "JPEG", quality=75)
    edges = [west / side, 1 - (north + 1) / side, (east + 1) / side, 1 - south / side]
    return {"picture": [[*edges, base64.b64encode(output.getvalue()).decode(), about.get("attribution") or ""]]}


def _write(tables: Tables) -> None:
    """A row at a time, which spares a copy of the whole."""
    encode, write = json.JSONEncoder(default=str, separators=(",", ":")).encode, sys.stdout.write
    write("{")
    for position, (name, rows) in enumerate(tables.items()):
        write("," * bool(position) + encode(name) + ":[")
        for number, row in enumerate(rows):
            write("," * bool(number) + encode(row))
        write("]")
    write("}")


def main(kind: str, limit: str, *names: str) -> None:
    with suppress(ImportError, ValueError, OSError):  # Windows and macOS have no such limit
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    read = {
        "workbook": workbook,
        "sqlite": sqlite,
        "access": access,
        "drivers": drivers,
        "shapes": shapes,
        "tiles": tiles,
    }[kind]
    try:
        with redirect_stdout(sys.stderr):
            tables = read(sys.stdin.buffer.read(), int(limit), list(names))
        _write(tables)
    except MemoryError:
        sys.exit(TOO_LARGE)


if __name__ == "__main__":
    main(*sys.argv[1:])
