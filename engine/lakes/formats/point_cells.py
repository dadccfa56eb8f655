"""Both coordinates of a lake in one cell, as QGIS, a survey form or a web map writes them."""

import re
from dataclasses import replace
from typing import NamedTuple

import shapely

from baraza.engine.errors import Place, say
from baraza.engine.files.cells import Cell, is_missing, is_number, parse_angle
from baraza.engine.files.columns import Header, pointed_at, which_column
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.names import as_text, fold

WELL_KNOWN_TEXT = re.compile(r"(?:SRID=4326;)?((?:MULTI)?(?:POINT|POLYGON)\b.*)", re.IGNORECASE)
DECIMAL_DEGREES = re.compile(r"[+−-]?\d{1,3}[.,]\d+°?")
SIDES_AFTER = re.compile(r"(\d[^A-Z]*[NSEWOL])[ ,;/]*(\d[^A-Z]*[NSEWOL])")  # 5°06'S 67°06'W
SIDES_BEFORE = re.compile(r"([NSEWOL][^A-Z]+?)[ ,;/]*([NSEWOL][^A-Z]+)")  # S5 06.0 W67 06.0
LONGITUDE_FIRST = re.compile(r"(lon|lng).*lat|xyz?$")  # in a heading
LONGEST_PAIR = 100  # characters
SAMPLE = 60  # rows that tell what a column holds


class Point(NamedTuple):
    """A place, in degrees. `order_is_assumed` says that only custom tells which number is the latitude."""

    latitude: float
    longitude: float
    order_is_assumed: bool = False


def _from_well_known_text(text: str) -> Point | None:
    """Read “POINT (longitude latitude)”, or the middle of a “POLYGON”."""
    match = WELL_KNOWN_TEXT.fullmatch(text)
    shape = shapely.from_wkt(match[1], on_invalid="ignore") if match else None
    if shape is None or shape.is_empty:
        return None
    return Point(latitude=shape.centroid.y, longitude=shape.centroid.x)


def _from_hemispheres(text: str) -> Point | None:
    """Read two angles whose letters, such as S and W, tell which is which."""
    match = SIDES_AFTER.fullmatch(text.upper()) or SIDES_BEFORE.fullmatch(text.upper())
    if not match:
        return None
    latitudes = [angle for angle in match.groups() if re.search("[NS]", angle)]
    longitudes = [angle for angle in match.groups() if angle not in latitudes]
    if len(latitudes) != 1:
        return None
    try:
        return Point(parse_angle(latitudes[0]), parse_angle(longitudes[0]))
    except ValueError:
        return None


def _from_numbers(text: str, heading: Cell) -> Point | None:
    """Read two decimal numbers, which a height and an error may follow.

    The latitude comes first, unless the heading says otherwise or the cell is KML's “longitude,latitude,height”.
    """
    text = text.removeprefix("geo:").strip("()[] ")
    separator = r"[ ,;/]+" if "." in text else r",? [ ;/]*|[;/] ?"  # without a point, a comma is the decimal mark
    numbers = re.split(separator, text)
    if not 2 <= len(numbers) <= 4 or not all(map(is_number, numbers[2:])):
        return None
    if not all(DECIMAL_DEGREES.fullmatch(number) for number in numbers[:2]):
        return None
    first = parse_angle(numbers[0])
    second = parse_angle(numbers[1])
    is_from_kml = len(numbers) == 3 and " " not in text and "lat" not in fold(heading)
    if is_from_kml or LONGITUDE_FIRST.search(fold(heading)):
        return Point(latitude=second, longitude=first, order_is_assumed=True)
    return Point(latitude=first, longitude=second, order_is_assumed=True)


def point_in(cell: Cell, heading: Cell = "") -> Point | None:
    """Return the place that one cell under this heading gives, or None if it gives none."""
    if not isinstance(cell, str) or is_number(cell):
        return None
    if len(cell) > LONGEST_PAIR or WELL_KNOWN_TEXT.match(cell):
        return _from_well_known_text(cell)
    return _from_hemispheres(cell) or _from_numbers(cell, heading)


def _columns_of_points(header: Header) -> dict[int, tuple[Cell, Point]]:
    """Return the columns in which most of the filled cells are places, each with its first such cell and its place."""
    body = [row for row in header.grid.rows if row.number > header.row.number]
    columns = {}
    for index, heading in enumerate(header.row.cells):
        filled = [row.at(index) for row in body if not is_missing(row.at(index))][:SAMPLE]
        places = []
        for cell in filled:
            point = point_in(cell, heading)
            if point:
                places.append((cell, point))
        if places and 2 * len(places) >= len(filled):
            columns[index] = places[0]
    return columns


def _split(grid: Grid, header: Row, index: int, headings: list[Cell]) -> Grid:
    """Put two columns in the place of one. A cell that is no place goes into both, where it is reported."""
    rows = [row for row in grid.rows if row.number < header.number]
    for row in grid.rows[len(rows) :]:
        if len(row.cells) <= index:
            rows.append(row)
            continue
        point = point_in(row.at(index), header.at(index))
        if row.cells == header.cells:
            pair = headings
        elif point:
            pair = [point.latitude, point.longitude]
        else:
            pair = [row.at(index), row.at(index)]
        rows.append(Row(row.number, [*row.cells[:index], *pair, *row.cells[index + 1 :]]))
    return replace(grid, rows=rows)


def with_points_split(header: Header) -> Grid:
    """Return the header's sheet with columns of latitude and longitude, if it has both in one column.

    Of several such columns, people are asked which is the latitude.
    """
    grid = header.grid
    if "latitude" in header.positions and "longitude" in header.positions:
        return grid
    columns = _columns_of_points(header)
    if not columns:
        return grid
    pointed = pointed_at(grid, header.row, "latitude")
    if pointed in columns:
        index = pointed
        latitude_heading = header.row.at(index)
    elif len(columns) == 1:
        (index,) = columns
        latitude_heading = "latitude"
    else:
        raise which_column(grid, header.row, "latitude", list(columns))
    cell, point = columns[index]
    if point.order_is_assumed:
        note = say(
            "This column holds both coordinates. “{value}” was taken as latitude {latitude} and longitude {longitude}.",
            Place(grid.name, None, as_text(header.row.at(index))),
            value=cell,
            latitude=point.latitude,
            longitude=point.longitude,
        )
        grid.source.notice(note)
    return _split(grid, header.row, index, [latitude_heading, "longitude"])
