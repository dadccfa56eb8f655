"""Writes a workbook of any size in little memory.

XlsxWriter makes the workbook with its headers, and the rows are streamed into that. XlsxWriter itself would hold every
cell in memory or in a temporary file, and the figures of a full room have five million cells.
"""

import io
import math
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from xml.sax.saxutils import escape

import pandas as pd
import xlsxwriter
from xlsxwriter.utility import xl_col_to_name, xl_range

CELLS_AT_ONCE = 20_000
LONGEST_TEXT = 32_767  # that a cell holds
EXACT_INTEGERS = 2**53  # a spreadsheet would round a larger one, so that is written as text
COLUMN_WIDTH = 18  # letters
END_OF_ROWS = b"</sheetData>"
# What XML cannot hold is written as _xHHHH_, and so is an underscore that would be taken for the start of such a code
# (ECMA-376, ST_Xstring).
NEEDS_A_CODE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")

Sheet = tuple[str, pd.DataFrame]  # its title and its rows


def _with_headers(sheets: Sequence[Sheet]) -> zipfile.ZipFile:
    """A whole workbook in which each sheet has only its header, bold and frozen."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for title, frame in sheets:
            sheet = book.add_worksheet(title)
            sheet.freeze_panes(1, 0)
            sheet.set_column(0, max(len(frame.columns) - 1, 0), COLUMN_WIDTH)
            for index, column in enumerate(frame.columns):
                sheet.write_string(0, index, str(column), bold)
    return zipfile.ZipFile(output)


def _code_of(found: re.Match[str]) -> str:
    """The code of a letter that XML cannot hold, such as _x000B_."""
    return f"_x{ord(found[0]):04X}_"


def _text(text: str) -> str:
    """The XML of a cell of text, after its address."""
    coded = NEEDS_A_CODE.sub(_code_of, text[:LONGEST_TEXT])
    return f' t="inlineStr"><is><t xml:space="preserve">{escape(coded)}</t></is></c>'


def _cell_end(value: object, texts: dict[str, str]) -> str:
    """A cell's XML after its address, or nothing for an empty cell. Text is never a formula or a link.

    `texts` keeps the XML of the texts that were met, since a long table repeats them.
    """
    if isinstance(value, float):
        return f"><v>{value:.16G}</v></c>" if math.isfinite(value) else ""
    if isinstance(value, bool):
        return f' t="b"><v>{int(value)}</v></c>'
    if isinstance(value, int) and abs(value) < EXACT_INTEGERS:
        return f"><v>{value:d}</v></c>"
    if value is None or value is pd.NA:
        return ""
    text = str(value)
    if text not in texts:
        texts[text] = _text(text)
    return texts[text]


def _rows_xml(rows: pd.DataFrame, first_number: int) -> bytes:
    """The XML of these rows, the first of which has this number in the sheet."""
    letters = [xl_col_to_name(index) for index in range(len(rows.columns))]
    columns = [column.tolist() for _, column in rows.items()]
    texts: dict[str, str] = {}
    xml = []
    for number, values in enumerate(zip(*columns, strict=True), first_number):
        xml.append(f'<row r="{number}">')
        for letter, value in zip(letters, values, strict=True):
            end = _cell_end(value, texts)
            if end:
                xml.append(f'<c r="{letter}{number}"{end}')
        xml.append("</row>")
    return "".join(xml).encode()


def _sheet_xml(header_only: bytes, frame: pd.DataFrame) -> Iterator[tuple[bytes, int]]:
    """Yield a sheet's XML in pieces, each with the number of cells that it covers.

    `header_only` is the XML of the same sheet without its rows.
    """
    head, end_of_rows, foot = header_only.partition(END_OF_ROWS)
    extent = xl_range(0, 0, len(frame), len(frame.columns) - 1)
    yield re.sub(rb'<dimension ref="[^"]*"', f'<dimension ref="{extent}"'.encode(), head), 0
    rows_at_once = max(CELLS_AT_ONCE // len(frame.columns), 1)
    for start in range(0, len(frame), rows_at_once):
        rows = frame.iloc[start : start + rows_at_once]
        yield _rows_xml(rows, first_number=start + 2), rows.size  # the header is row 1
    yield end_of_rows + foot, 0


def workbook(sheets: Sequence[Sheet], progress: Callable[[float], None] | None = None) -> bytes:
    """Write these sheets as an XLSX file.

    `progress` gets the share of the cells that is written, and may raise to cancel.
    """
    frames = {}  # those with rows, by the name of their part in the zip
    for number, (_title, frame) in enumerate(sheets, 1):
        if frame.size:
            frames[f"xl/worksheets/sheet{number}.xml"] = frame
    all_cells = sum(frame.size for frame in frames.values())
    written = 0
    output = io.BytesIO()
    with _with_headers(sheets) as headers, zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=4) as book:
        for name in headers.namelist():
            with book.open(name, "w") as file:
                if name not in frames:
                    file.write(headers.read(name))
                    continue
                for xml, cells in _sheet_xml(headers.read(name), frames[name]):
                    file.write(xml)
                    written += cells
                    if progress:
                        progress(written / all_cells)
    return output.getvalue()
