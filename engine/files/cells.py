"""Single cells as people type them: numbers, yes and no, coordinates."""

import re
from collections.abc import Iterable

from baraza.engine.names import as_text, fold

Cell = str | float

MISSING = {
    "",
    "na",
    "n/a",
    "n.a.",
    "nan",
    "null",
    "none",
    "nd",
    "n.d.",
    "n/d",
    "s/d",
    "-",
    "--",
    "–",
    "—",
    "#n/a",
    "#n/d",
}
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
TOTALS = re.compile(
    "(grand|sub|1)?(total|totals|totais|totales|sum|soma|suma|jumla)(geral|general|kuu|catch|landings|discards)?"
    "|(all|todos|todas)(os|as|los|las)?(gears|fleets|lakes|sites|groups|artes|petrechos|frotas|flotas|lagos)?"
    "|(zana|maziwa)?(zote|yote)|mean|average|media|promedio|wastani"
)
_DATED = re.compile(r"(?<![\d.,])(?:1[89]|2[01])\d\d(?![\d,])|(?<=\d\.\d\d\.)\d{4}|(?<=\d\.\d\.)\d{4}")


class AmbiguousNumberError(ValueError):
    """Such as 1,234 in a file that never shows which mark is its decimal one."""


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.casefold() in MISSING


def is_blank(cell: Cell) -> bool:
    """Unlike a dash or a NaN, which may be signs."""
    return cell in ("", "NA", "#N/A")


def is_total(cell: Cell) -> bool:
    """Whether this names a sum of the other rows or columns."""
    return isinstance(cell, str) and bool(TOTALS.fullmatch(fold(cell.partition(" (")[0])))


def is_number(cell: Cell) -> bool:
    try:
        parse_number(cell, ".")
    except ValueError:
        return False
    return True


def rough_number(cell: Cell, decimal: str | None) -> float:
    """For a first look at a table: what is no number counts as 0."""
    try:
        return parse_number(cell, decimal or ".") if cell else 0.0
    except ValueError:
        return 0.0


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


def reads_both_ways(text: str) -> bool:
    return bool(_EITHER_WAY.fullmatch(text))


def parse_year(cell: Cell) -> int:
    """A year, a date's year, or the first year of a season such as 2015/16."""
    text = as_text(cell)[:LONGEST_NUMBER]
    if not is_number(cell):
        years = [int(year) for year in _DATED.findall(text)]
        if not years or years[-1] - years[0] not in (0, 1):
            raise ValueError(cell)
        return years[0]
    value = parse_number(cell, "," if re.fullmatch(r"\d\.\d{3}", text) else ".")
    if not 0 <= value <= 9999 or value != int(value):
        raise ValueError(cell)
    return int(value)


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
