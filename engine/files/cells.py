"""Single cells as people type them: numbers, yes and no, coordinates."""

import re
from collections.abc import Iterable

from baraza.engine.names import as_text, fold

Cell = str | float

MISSING = {"", "na", "n/a", "n.a.", "nan", "null", "none", "nd", "n.d.", "s/d", "-", "--", "–", "—", "#n/a", "#n/d"}
YES = {"yes", "y", "true", "t", "1", "x", "sim", "s", "si", "ndiyo", "ndio", "verdadeiro", "verdadero", "kweli"}
NO = {"no", "n", "false", "f", "0", "nao", "hapana", "la", "falso"}

_SPACED_THOUSANDS = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_NUMBER = {
    ".": re.compile(r"[+-]?(\d+\.?\d*|\.\d+|[1-9]\d{0,2}(,\d{3})+(\.\d*)?)([eE][+-]?\d+)?", re.ASCII),
    ",": re.compile(r"[+-]?(\d+,?\d*|,\d+|[1-9]\d{0,2}(\.\d{3})+(,\d*)?)([eE][+-]?\d+)?", re.ASCII),
}
_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([NSEWOL])? ?(-)?{_PART} ?"
    rf"(?:[°º˚D: ] ?(?:{_PART} ?(?:['′’´: ] ?(?:{_PART} ?(?:\"|″|”|''|’’|′′)?)?)?)?)? ?([NSEWOL])?"
)
LONGEST_NUMBER = 60


class AmbiguousNumberError(ValueError):
    """Such as 1,234 in a file that never shows which mark is its decimal one."""


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.casefold() in MISSING


def _digits(text: str) -> str:
    return _SPACED_THOUSANDS.sub(
        "", text.replace("−", "-").replace("–", "-").removeprefix("'").removesuffix("%").strip()
    )


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The decimal mark that these cells prove, if they prove just one."""
    proved = set()
    for cell in cells:
        if isinstance(cell, str) and len(cell) < LONGEST_NUMBER and ("," in cell or "." in cell):
            fitting = [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(_digits(cell))]
            if len(fitting) == 1:
                proved.add(fitting[0])
    return proved.pop() if len(proved) == 1 else None


def parse_number(cell: Cell, decimal: str | None) -> float:
    if not isinstance(cell, str):
        return cell
    digits = _digits(cell[: LONGEST_NUMBER + 1])
    if decimal is None and _EITHER_WAY.fullmatch(digits):
        raise AmbiguousNumberError(cell)
    for mark in (decimal or ".", ".", ","):
        if len(cell) <= LONGEST_NUMBER and _NUMBER[mark].fullmatch(digits):
            value = float(digits.replace("," if mark == "." else ".", "").replace(",", "."))
            return value / 100 if cell.endswith("%") else value
    raise ValueError(cell)


def parse_flag(cell: Cell) -> bool:
    word = fold(cell)
    if word not in YES | NO or as_text(cell).startswith("-"):
        raise ValueError(cell)
    return word in YES


def parse_angle(cell: Cell) -> float:
    """Decimal degrees, or degrees, minutes and seconds. O (oeste) is west and L (leste) is east."""
    if not isinstance(cell, str):
        return cell
    if re.fullmatch(r"[+-]?\d[.,]\d+[eE][+-]\d+", cell):
        return float(cell.replace(",", "."))
    match = _ANGLE.fullmatch(cell[:LONGEST_NUMBER].upper().replace("−", "-").replace("–", "-").lstrip("+'"))
    if not match:
        raise ValueError(cell)
    before, minus, *parts, after = match.groups()
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts)
    side = before or after or ""
    if minutes >= 60 or seconds > 60 or (before and after) or (minus and side in ("N", "E", "L")):
        raise ValueError(cell)
    return (-1 if minus or side in ("S", "W", "O") else 1) * (degrees + minutes / 60 + seconds / 3600)
