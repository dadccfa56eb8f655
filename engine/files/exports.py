"""Frames as CSV and XLSX, in which people's text stays text, and files as a zip."""

import io
import math
import re
import zipfile
from collections.abc import Mapping

import pandas as pd
import xlsxwriter

from baraza.engine.errors import Message
from baraza.engine.files.cells import reads_both_ways

FORMULA_START = re.compile(r"'*[=+\-@]")
HARMLESS = re.compile(r"[+-]?[\d.]*")
SHEET_ROWS = 1_048_575


def _as_csv_cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    value = str(value) if isinstance(value, Message) else value
    if isinstance(value, str) and FORMULA_START.match(value) and not HARMLESS.fullmatch(value):
        return "'" + value  # our reader takes it off again
    return value


def _settle_decimals(frame: pd.DataFrame) -> None:
    """Where 1.125 would be all that shows the decimal mark, write 1.1250, which reads only one way."""
    for index, dtype in enumerate(frame.dtypes):
        values = frame.iloc[:, index].dropna() if dtype.kind == "f" else ()
        if len(values) and all(reads_both_ways(repr(float(value))) for value in values):
            frame.isetitem(index, frame.iloc[:, index].map("{:.4f}".format, na_action="ignore"))


def to_csv(frame: pd.DataFrame) -> str:
    safe = frame.copy()
    for index, dtype in enumerate(frame.dtypes):
        if dtype.kind not in "fiu":
            safe.isetitem(index, frame.iloc[:, index].astype(object).map(_as_csv_cell))
    _settle_decimals(safe)
    safe.columns = [_as_csv_cell(str(column)) for column in frame.columns]
    return safe.to_csv(index=False, lineterminator="\n")


def to_xlsx(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    """One sheet a frame, or several where a frame has more rows than a sheet holds."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for name, frame in sheets.items():
            for part, start in enumerate(range(0, max(len(frame), 1), SHEET_ROWS)):
                title = re.sub(r"[\[\]:*?/\\']", " ", name)[:28] + (f" {part + 1}" if part else "")
                sheet = book.add_worksheet(title)
                sheet.freeze_panes(1, 0)
                sheet.set_column(0, max(len(frame.columns) - 1, 0), 18)
                for index, column in enumerate(frame.columns):
                    sheet.write_string(0, index, str(column), bold)
                    for row, value in enumerate(frame.iloc[start : start + SHEET_ROWS, index].tolist(), 1):
                        _write(sheet, row, index, value)
    return output.getvalue()


def _write(sheet: xlsxwriter.worksheet.Worksheet, row: int, column: int, value: object) -> None:
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value)
    elif isinstance(value, float):
        if math.isfinite(value):
            sheet.write_number(row, column, value)
    elif isinstance(value, int) and abs(value) < 2**53:
        sheet.write_number(row, column, value)
    elif value is not None and value is not pd.NA:
        sheet.write_string(row, column, str(value))


def zipped(files: Mapping[str, bytes]) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return output.getvalue()
