"""Frames as CSV and XLSX, in which people's text stays text, and files as a zip."""

import io
import re
import zipfile
from collections.abc import Callable, Mapping

import pandas as pd

from baraza.engine.errors import Message
from baraza.engine.files import xlsx_writing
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


def to_xlsx(sheets: Mapping[str, pd.DataFrame], progress: Callable[[float], None] | None = None) -> bytes:
    """One sheet a frame, or several where a frame has more rows than a sheet holds. `progress` gets 0 to 1."""
    titled = []
    for name, frame in sheets.items():
        title = re.sub(r"[\[\]:*?/\\']", " ", name)[:28]
        titled.append((title, frame.iloc[:SHEET_ROWS]))
        for part, start in enumerate(range(SHEET_ROWS, len(frame), SHEET_ROWS), 2):
            titled.append((f"{title} {part}", frame.iloc[start : start + SHEET_ROWS]))
    return xlsx_writing.workbook(titled, progress)


def zipped(files: Mapping[str, bytes]) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return output.getvalue()
