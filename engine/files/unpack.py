"""A program of its own: a workbook, database or map on standard input, its tables as JSON on standard output.

On a damaged file these libraries can loop, abort or take all memory, and a process can be stopped and limited.
It imports nothing of Baraza's, so that it starts quickly.
"""

import base64
import io
import json
import re
import runpy
import sqlite3
import sys
import tempfile
import zipfile
from collections.abc import Iterable
from contextlib import redirect_stdout, suppress
from datetime import timedelta
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

MOST_MEMORY = 700_000_000
TOO_LARGE = 3  # exit codes
LOCKED = 4
ISO_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")  # as ODS writes one
SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
TILE = 256  # pixels
MOST_TILES_ACROSS = 8
LAND = "#e4ebd5"
Tables = dict[str, list[list[Any]]]


def _within(cells: int, limit: int) -> None:
    """End the process if there are more cells than the limit."""
    if cells > limit:
        sys.exit(TOO_LARGE)


def _repacked(data: bytes) -> bytes:
    """The same parts in a new zip. Calamine refuses a whole zip whose index and headers differ in a detail."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, archive.read(name))
    return output.getvalue()


def workbook(data: bytes, limit: int, names: list[str]) -> Tables:
    """Every sheet of an XLSX, XLS or ODS file.

    Before a sheet's rows comes one that says whether it is hidden, which cells are merged over several rows (the first
    row, the last row and the column), which are percentages (the row and the column), and whether errors and
    percentages could be looked for. There, rows count from 1.
    """
    from python_calamine import CalamineError, PasswordError

    try:
        return _sheets(data, limit)
    except PasswordError:
        sys.exit(LOCKED)
    except CalamineError as error:
        if "limit" in str(error):
            sys.exit(TOO_LARGE)
    return _sheets(_repacked(data), limit)


def _marks(data: bytes, limit: int) -> dict[str, Any] | None:
    """What `marks_of` in workbook_marks.py finds, or None if it fails on a workbook whose values can be read."""
    # It is loaded by its path, since an import would load the rest of Baraza too.
    marks_of = runpy.run_path(str(Path(__file__).with_name("workbook_marks.py")))["marks_of"]
    try:
        return dict(marks_of(data, limit))
    except Exception:  # the reader is told that the cells were not checked
        return None


def _sheets(data: bytes, limit: int) -> Tables:
    """Read the sheets as `workbook` gives them. Raise `CalamineError` if the file cannot be read as it is."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    marks = _marks(data, limit)
    sheets: Tables = {}
    cells = 0
    for about in book.sheets_metadata:
        sheet = book.get_sheet_by_name(about.name)
        errors, percentages, merged = (marks or {}).get(about.name, ({}, [], []))
        last_row, last_column = sheet.end or (0, 0)
        for row, column in errors:
            last_row = max(last_row, row)
            last_column = max(last_column, column)
        cells += (last_row + 1) * (last_column + 1)
        _within(cells, limit)
        rows = sheet.to_python(skip_empty_area=False) if sheet.end else []
        _show_errors(rows, errors)
        if data[30:38] == b"mimetype":  # of ODS
            _read_iso_durations(rows)
        is_hidden = about.visible != SheetVisibleEnum.Visible
        ranges = sheet.merged_cell_ranges or merged
        merged_down = [(top + 1, bottom + 1, left) for (top, left), (bottom, _right) in ranges if bottom > top]
        percent_cells = [(row + 1, column) for row, column in percentages]
        sheets[about.name] = [[is_hidden, merged_down, percent_cells, marks is not None], *rows]
    return sheets


def _show_errors(rows: list[list[Any]], errors: dict[tuple[int, int], str]) -> None:
    """Put the text of each error into its cell, which may lie beyond the last value."""
    for (row, column), shown in errors.items():
        while len(rows) <= row:
            rows.append([])
        while len(rows[row]) <= column:
            rows[row].append("")
        rows[row][column] = shown


def _read_iso_durations(rows: list[list[Any]]) -> None:
    """Replace each text such as PT50H00M00S by its length of time."""
    for row in rows:
        for column, cell in enumerate(row):
            duration = ISO_DURATION.fullmatch(cell) if isinstance(cell, str) else None
            if duration:
                hours, minutes, seconds = map(float, duration.groups())
                row[column] = timedelta(hours=hours, minutes=minutes, seconds=seconds)


def _database(data: bytes) -> sqlite3.Connection:
    """Open an SQLite database in memory, without running what its schema holds."""
    database = sqlite3.connect(":memory:")
    database.deserialize(data[:18] + b"\1\1" + data[20:])  # a write-ahead log needs a file
    database.execute("PRAGMA trusted_schema = OFF")
    return database


def _among(present: Iterable[str], names: list[str]) -> list[str]:
    """The present names that are among the wanted `names`, in upper or lower case."""
    return [name for name in present if name.lower() in map(str.lower, names)]


def sqlite(data: bytes, limit: int, names: list[str]) -> Tables:
    """The named tables of an SQLite database, each with its header."""
    database = _database(data)
    tables = {}
    present = {name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}
    for name in _among(present, names):
        cursor = database.execute(f"SELECT * FROM {name}")
        rows = cursor.fetchmany(limit // len(cursor.description) + 1)
        _within(len(rows) * len(cursor.description), limit)
        tables[name] = [[column[0] for column in cursor.description], *map(list, rows)]
    return tables


def access(data: bytes, limit: int, names: list[str]) -> Tables:
    """The named tables of a Microsoft Access database, each with its header."""
    from access_parser import AccessParser

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "model.mdb"
        path.write_bytes(data)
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
    """The names of GDAL's drivers, so that the next process can be told to load none but those that are wanted."""
    return {name: [] for name in _pyogrio().list_drivers()}


def _map_files(data: bytes, suffix: str, folder: Path) -> dict[str, Path]:
    """Write the map into the folder, and give its files by layer name. Nothing in it decides where they go."""
    if suffix != ".zip":
        (folder / f"map{suffix}").write_bytes(data)
        return {"": folder / f"map{suffix}"}
    archive = zipfile.ZipFile(io.BytesIO(data))
    numbers: dict[str, int] = {}  # of each shapefile, whose parts share a stem
    for member in map(PurePosixPath, archive.namelist()):
        if member.suffix.lower() in SHAPEFILE_PARTS and not member.name.startswith("."):
            stem = str(member.with_suffix("")).lower()
            number = numbers.setdefault(stem, len(numbers))
            (folder / f"{number}{member.suffix.lower()}").write_bytes(archive.read(str(member)))
    paths = {stem: folder / f"{number}.shp" for stem, number in numbers.items()}
    return {stem: path for stem, path in paths.items() if path.exists()}


class _Layer(NamedTuple):
    header: list[Any]  # whether it states a projection, then the names of its fields
    shapes: Any  # an array, in WGS 84 if it states a projection
    fields: Any  # an array of values for each field


def _read_layer(pyogrio: Any, path: Path, layer: str, with_fields: bool) -> _Layer:
    """Read one layer of a map, with its shapes turned into longitude and latitude if it states a projection."""
    import pyproj
    import shapely

    columns: list[str] | None = None if with_fields else []
    meta, _, packed, fields = pyogrio.raw.read(
        path, layer=layer, columns=columns, force_2d=True, datetime_as_string=True
    )
    geometries = shapely.from_wkb(packed, on_invalid="fix")
    system = meta["crs"] and pyproj.CRS(meta["crs"])
    states_projection = bool(system and (system.is_geographic or system.is_projected))
    if states_projection:
        to_degrees = pyproj.Transformer.from_crs(system, "OGC:CRS84", always_xy=True).transform
        geometries = shapely.transform(geometries, to_degrees, interleaved=False)
    return _Layer([states_projection, *meta["fields"]], geometries, fields)


def shapes(data: bytes, limit: int, names: list[str]) -> Tables:
    """Return a table for each layer of a map file. `names` holds the file's suffix, and then any box.

    Each layer's header is its projection and its fields. A row is a shape in WGS 84, as WKB, and its values.

    With a box, there are no fields, and only the shapes that meet it. If none does, all are kept.
    """
    import numpy as np
    import shapely

    suffix, *box = names
    pyogrio = _pyogrio()
    layers: dict[str, _Layer] = {}
    for name, path in _map_files(data, suffix, Path(tempfile.mkdtemp())).items():
        for layer_name, kind in pyogrio.list_layers(path):
            if kind is None or (suffix == ".gpx" and layer_name.endswith("_points")):
                continue
            title = name or ("" if layer_name == "map" else layer_name)
            namesakes = sum(1 for other in layers if other.strip() == title)  # trailing spaces tell them apart
            layers[title + " " * namesakes] = _read_layer(pyogrio, path, layer_name, with_fields=not box)

    kept = {name: np.ones(len(layer.shapes), bool) for name, layer in layers.items()}
    if box:
        around = shapely.box(*map(float, box))
        near = {name: shapely.intersects(around, shapely.envelope(layer.shapes)) for name, layer in layers.items()}
        if any(flags.any() for flags in near.values()):
            kept = near
    _within(sum(kept[name].sum() * len(layer.header) for name, layer in layers.items()), limit)

    tables: Tables = {}
    for name, layer in layers.items():
        columns = [shapely.to_wkb(layer.shapes, True), *layer.fields]
        columns = [column[kept[name]].tolist() for column in columns]
        tables[name] = [layer.header, *map(list, zip(*columns, strict=True))]
    return tables


def tiles(data: bytes, limit: int, names: list[str]) -> Tables:
    """The sharpest picture that a raster MBTiles file has of a box, whose sides are shares of the world's.

    After the box, `names` has the x and y of some places. A zoom level that shows more of them beats a sharper one.
    """
    from PIL import Image

    database = _database(data)
    left, top, right, bottom, *places = map(float, names)
    about = dict(database.execute("SELECT name, value FROM metadata"))
    if about.get("format") == "pbf":
        return {"vectors": []}
    inside = "FROM tiles WHERE zoom_level = ? AND tile_column BETWEEN ? AND ? AND tile_row BETWEEN ? AND ?"
    levels = []
    for zoom in range(20, -1, -1):
        side = 2**zoom  # rows count from the south
        box = (zoom, int(left * side), int(right * side), int((1 - bottom) * side), int((1 - top) * side))
        ends = "SELECT min(tile_column), max(tile_column), min(tile_row), max(tile_row)"
        west, east, south, north = database.execute(f"{ends} {inside}", box).fetchone()
        if west is not None and max(east - west, north - south) < MOST_TILES_ACROSS:
            held = set(database.execute(f"SELECT tile_column, tile_row {inside}", box))
            wanted = [(int(x * side), int((1 - y) * side)) for x, y in zip(places[::2], places[1::2], strict=True)]
            places_shown = sum(tile in held for tile in wanted)
            levels.append((places_shown, side, box, west, east, south, north))
    if not levels:
        return {"outside" if west is None else "too fine": []}
    _, side, box, west, east, south, north = max(levels)
    picture = Image.new("RGB", (TILE * (east - west + 1), TILE * (north - south + 1)), LAND)
    for column, row, packed in database.execute(f"SELECT tile_column, tile_row, tile_data {inside}", box):
        tile = Image.open(io.BytesIO(packed), formats=["PNG", "JPEG", "WEBP"]).convert("RGBA").resize((TILE, TILE))
        picture.paste(tile, (TILE * (column - west), TILE * (north - row)), tile)
    output = io.BytesIO()
    picture.save(output, "JPEG", quality=75)
    edges = [west / side, 1 - (north + 1) / side, (east + 1) / side, 1 - south / side]
    return {"picture": [[*edges, base64.b64encode(output.getvalue()).decode(), about.get("attribution") or ""]]}


def _as_text(value: object) -> str:
    """The text of a value that JSON has no form for. A length of time is as a spreadsheet shows it: 50:00:00."""
    if isinstance(value, timedelta) and value >= timedelta():
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        hours, minutes = divmod(minutes, 60)
        return f"{hours}:{minutes:02}:{seconds:02}"
    return str(value)


def _write(tables: Tables) -> None:
    """Write the tables as JSON, a row at a time, which spares a copy of the whole."""
    encode = json.JSONEncoder(default=_as_text, separators=(",", ":")).encode
    write = sys.stdout.write
    write("{")
    for position, (name, rows) in enumerate(tables.items()):
        if position:
            write(",")
        write(encode(name) + ":[")
        for number, row in enumerate(rows):
            write("," + encode(row) if number else encode(row))
        write("]")
    write("}")


def main(kind: str, limit: str, *names: str) -> None:
    """Read standard input with the function that `kind` names, within the limits of cells and memory."""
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
