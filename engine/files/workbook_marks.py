"""What a workbook knows of its cells beyond their values: errors, percentages and merged cells.

Calamine, which reads the values, gives an error as an empty cell and 90% as 0.9. This runs inside unpack.py's process,
and so imports nothing of Baraza's. Rows and columns count from 0.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

Position = tuple[int, int]  # a row and a column

BUILT_IN_PERCENT_FORMATS = ("9", "10")  # 0% and 0.00% (ECMA-376, numFmt)
LITERAL_TEXT = re.compile(r'"[^"]*"|[\\_*].')  # in a number format. A % in it does not scale the number
ERROR_CELL = re.compile(rb"""t=["']e["']""")
ERROR_TEXT = re.compile(rb"v>(#[^<]*)<")
# The end of a formula that has no result, as programs write it that cannot work one out.
BARE_FORMULA = re.compile(rb"f>\s*(?:<(?:\w+:)?v\s*/>|<(?:\w+:)?v></(?:\w+:)?v>)?\s*</(?:\w+:)?c>")
CELL_START = re.compile(rb"<(?:\w+:)?c\s[^<>]*>")
CELL_END = re.compile(rb"</(?:\w+:)?c>")
ADDRESS = re.compile(rb"""\sr=["']([A-Z]+)(\d+)["']""")
TEXT_RESULT = re.compile(rb"""\st=["'](?:str|s|inlineStr)["']""")
NO_RESULT = "#FORMULA?"
ODS_SIGNS = (b'"error"', b'"percentage"', b"number-rows-spanned")


class Marks(NamedTuple):
    """What one sheet knows."""

    errors: dict[Position, str]  # what each shows, such as #REF!
    percentages: list[Position]  # the numbers that are shown as percentages
    merged: list[tuple[Position, Position]]  # the first and last cell of each range, where calamine does not know them


def marks_of(data: bytes, limit: int) -> dict[str, Marks]:
    """Read the marks of an XLSX, ODS or XLS file, by the name of the sheet. `limit` is the most cells of a sheet."""
    if not data.startswith(b"PK"):
        return _xls_marks(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "content.xml" in archive.namelist():
        return _ods_marks(archive.read("content.xml"), limit)
    return _xlsx_marks(archive)


def _is_percent_format(code: str) -> bool:
    return "%" in LITERAL_TEXT.sub("", code)


def _local_name(name: str) -> str:
    """An XML name without its namespace."""
    return name.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {_local_name(name): value for name, value in element.attrib.items()}


def _part(archive: zipfile.ZipFile, path: str) -> bytes:
    """A part of an XLSX file, whatever its case and slashes. One that is not there is empty."""
    for name in archive.namelist():
        if name.replace("\\", "/").lower() == path.lower():
            return archive.read(name)
    return b""


def _elements(archive: zipfile.ZipFile, path: str, pattern: str) -> list[dict[str, str]]:
    """The attributes of each element of a part that fits an XPath pattern."""
    from defusedxml import ElementTree

    xml = _part(archive, path)
    if not xml:
        return []
    return [_attributes(element) for element in ElementTree.fromstring(xml).iterfind(pattern)]


def _xlsx_marks(archive: zipfile.ZipFile) -> dict[str, Marks]:
    relations = _elements(archive, "xl/_rels/workbook.xml.rels", "{*}Relationship")
    paths = {relation["Id"]: posixpath.join("/xl", relation["Target"]).lstrip("/") for relation in relations}
    percent_styles = _percent_styles(archive)
    marks = {}
    for sheet in _elements(archive, "xl/workbook.xml", "{*}sheets/{*}sheet"):
        xml = _part(archive, paths.get(sheet.get("id", ""), ""))
        marks[sheet["name"]] = Marks(_xlsx_errors(xml), _xlsx_styled(xml, percent_styles), [])
    return marks


def _percent_styles(archive: zipfile.ZipFile) -> list[int]:
    """The numbers of the cell styles that show a percentage."""
    codes = dict.fromkeys(BUILT_IN_PERCENT_FORMATS, "0%")
    for own_format in _elements(archive, "xl/styles.xml", "{*}numFmts/{*}numFmt"):
        codes[own_format.get("numFmtId", "")] = own_format.get("formatCode", "")
    percent_formats = {number for number, code in codes.items() if _is_percent_format(code)}
    styles = _elements(archive, "xl/styles.xml", "{*}cellXfs/{*}xf")
    return [number for number, style in enumerate(styles) if style.get("numFmtId") in percent_formats]


def _cells_with(xml: bytes, sign: re.Pattern[bytes]) -> Iterator[tuple[Position, bytes]]:
    """Yield the position and the XML of each cell that holds the sign, unless the cell is empty.

    Searching for a sign takes a small part of the time that parsing a long sheet would.
    """
    for found in sign.finditer(xml):
        start = _start_of_cell(xml, found.start())
        if not start or start[0].endswith(b"/>"):
            continue
        address = ADDRESS.search(start[0])
        end = CELL_END.search(xml, start.end())
        if address and end and found.start() < end.start():
            yield _position(address[1], address[2]), xml[start.start() : end.end()]


def _start_of_cell(xml: bytes, inside: int) -> re.Match[bytes] | None:
    """Find a cell's opening tag from a place in that tag, or in the formula that follows it."""
    tag_start = inside
    for _tag in range(3):
        tag_start = xml.rfind(b"<", 0, max(tag_start, 0))
        start = CELL_START.match(xml, tag_start)
        if start:
            return start
    return None


def _position(letters: bytes, number: bytes) -> Position:
    """The position of an address such as AB12."""
    column = 0
    for letter in letters:
        column = 26 * column + letter - ord("A") + 1
    return int(number) - 1, column - 1


def _xlsx_errors(xml: bytes) -> dict[Position, str]:
    """Find the errors. A formula that was never worked out is one too."""
    errors = {}
    for position, cell in _cells_with(xml, BARE_FORMULA):
        if not TEXT_RESULT.search(cell):  # an empty text is a result
            errors[position] = NO_RESULT
    for position, cell in _cells_with(xml, ERROR_CELL):
        shown = ERROR_TEXT.search(cell)
        if shown:
            errors[position] = shown[1].decode(errors="replace")
    return errors


def _xlsx_styled(xml: bytes, styles: list[int]) -> list[Position]:
    """Find the cells that have one of these styles."""
    if not styles:
        return []
    numbers = "|".join(map(str, styles))
    sign = re.compile(rf""" s=["'](?:{numbers})["']""".encode())
    return [position for position, _cell in _cells_with(xml, sign)]


def _ods_marks(xml: bytes, limit: int) -> dict[str, Marks]:
    """Return the errors, percentages and merged cells of each sheet by its name, from the XML of an ODS file."""
    from defusedxml import ElementTree

    if not any(sign in xml for sign in ODS_SIGNS):
        return {}
    sheets = {}
    marks = Marks({}, [], [])
    row = 0
    for _event, element in ElementTree.iterparse(io.BytesIO(xml)):
        kind = _local_name(element.tag)
        if kind == "table-row":
            height = int(_attributes(element).get("number-rows-repeated", 1))
            _mark_ods_rows(element, range(row, row + height), marks, limit)
            row += height
            element.clear()
        elif kind == "table":
            sheets[_attributes(element).get("name", "")] = marks
            marks = Marks({}, [], [])
            row = 0
    return sheets


def _mark_ods_rows(element: Element, rows: range, marks: Marks, limit: int) -> None:
    """Add the marks of a row's cells. ODS writes a run of like rows or cells once, with their number."""
    column = 0
    for cell in element:
        attributes = _attributes(cell)  # LibreOffice's own value-type, which knows errors, comes last and so holds
        width = int(attributes.get("number-columns-repeated", 1))
        columns = range(column, column + width)
        column += width
        if len(rows) * width > limit:
            continue
        rows_spanned = int(attributes.get("number-rows-spanned", 1))
        if rows_spanned > 1:
            marks.merged.append(((rows[0], columns[0]), (rows[0] + rows_spanned - 1, columns[0])))
        if attributes.get("value-type") == "percentage":
            marks.percentages.extend(product(rows, columns))
        elif attributes.get("value-type") == "error":
            marks.errors.update(dict.fromkeys(product(rows, columns), cell.findtext("{*}p") or "#VALUE!"))


def _xls_marks(data: bytes) -> dict[str, Marks]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, ignore_workbook_corruption=True
    )
    percent_formats = {key for key, known in book.format_map.items() if _is_percent_format(known.format_str or "")}
    percent_styles = {style.xf_index for style in book.xf_list if style.format_key in percent_formats}
    return {sheet.name: _xls_sheet_marks(sheet, percent_styles) for sheet in book.sheets()}


def _xls_sheet_marks(sheet: Any, percent_styles: set[int]) -> Marks:
    import xlrd

    marks = Marks({}, [], [])
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind == xlrd.XL_CELL_ERROR:
                marks.errors[row, column] = xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#VALUE!")
            elif kind == xlrd.XL_CELL_NUMBER and sheet.cell_xf_index(row, column) in percent_styles:
                marks.percentages.append((row, column))
    return marks
