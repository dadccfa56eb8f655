"""A link's sign as people write it: a number, a symbol, a letter, a word, or the kind of an interaction."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from baraza.engine.files.cells import Cell, is_number, parse_number
from baraza.engine.loops.model import Strength
from baraza.engine.names import fold, unaccented


class Sign(NamedTuple):
    value: int | None  # −1, 1, 0 for no link, or None for unknown
    back: int = 0  # of the link the other way, where one word names both
    strength: Strength | None = None  # where it also says how strong the link is


def _words(*rows: tuple[Sign, str]) -> dict[str, Sign]:
    return {word: sign for sign, words in rows for word in words.split()}


WORDS = _words(
    (
        Sign(1),
        "p s pos positive plus same increase increases raises up positivo positiva aumenta mesmo mismo chanya huongeza",
    ),
    (Sign(-1), "n o neg negative minus opposite decrease decreases lowers reduces down limiting selflimiting"),
    (Sign(-1), "negativo negativa diminui disminuye reduz oposto opuesto hasi hupunguza"),
    (Sign(None), "u nan unknown unclear desconhecido desconocido haijulikani"),
    (Sign(0), "z zero none neutral nolink nenhum ninguno hakuna"),
    (Sign(-1, 1), "predatorprey predation eats predacao depredacion predadorpresa depredadorpresa"),
    (Sign(1, -1), "preypredator eatenby"),
    (Sign(-1, -1), "competition competicao competencia ushindani"),
    (Sign(1, 1), "mutualism mutualismo"),
)
STRENGTHS: dict[Strength, str] = {
    "weak": r"weak|weakly|slight|low|small|fraco|fraca|debil|dhaifu|l(?=[+-])",
    "middling": r"middling|medium|moderate|moderately|medio|media|wastani|m(?=[+-])",
    "strong": r"strong|strongly|high|large|forte|fuerte|sana|h(?=[+-])",
}
STRENGTH_WORDS = re.compile(rf"\b(very|muito|muy|{'|'.join(STRENGTHS.values())})\b")


def parse_strength(cell: Cell) -> Strength:
    """A word, or a number's size. Either decimal mark will do, since no weight is in the thousands."""
    if found := next(
        (key for key, words in STRENGTHS.items() if re.search(rf"\b({words})\b", unaccented(str(cell)[:100]))), None
    ):
        return found
    if not 0 < (size := abs(parse_number(cell, "," if "," in str(cell) else "."))) <= 1e6:
        raise ValueError(cell)
    return size


@lru_cache(maxsize=512)
def read_sign(cell: Cell) -> Sign:
    """1 and −1 are bare signs."""
    if is_number(cell):
        value = parse_number(cell, "," if "," in str(cell) else ".")
        return Sign((value > 0) - (value < 0), strength=None if abs(value) in (0, 1) else min(abs(value), 1e6))
    whole = unaccented(str(cell)[:100]).replace("−", "-").replace("–", "-").replace("_", " ")
    text, strength = STRENGTH_WORDS.sub("", whole), None
    with suppress(ValueError):
        strength = parse_strength(whole)
    marks = text.strip(" ()'")
    if marks and (one := set(marks)) in ({"+"}, {"-"}):
        return Sign(1 if one == {"+"} else -1, strength=strength or ("strong" if len(marks) > 1 else None))
    if marks in ("?", "+/-", "±"):
        return Sign(None, strength=strength)
    if fold(text) not in WORDS:
        raise ValueError(cell)
    return WORDS[fold(text)]._replace(strength=strength)


def strength_among(cells: Iterable[Cell]) -> Callable[[Cell], Strength | None]:
    """What a cell means beside the others: among weights 1 is one too, and beside “++” a lone “+” is weaker."""
    signs = [cell for cell in set(cells) if is_sign(cell)]
    weighted = any(is_number(cell) and read_sign(cell).strength for cell in signs)
    most = max((len(cell) for cell in signs if isinstance(cell, str) and not cell.strip("+-−–")), default=0)

    def strength(cell: Cell) -> Strength | None:
        if most > 1 and isinstance(cell, str) and not cell.strip("+-−–"):
            return "strong" if len(cell) == most else "weak" if len(cell) < most - 1 else "middling"
        return (read_sign(cell).strength or (1.0 if weighted and is_number(cell) else None)) if is_sign(cell) else None

    return strength


def parse_sign(cell: Cell) -> int | None:
    """Of one link."""
    if (sign := read_sign(cell)).back:
        raise ValueError(cell)
    return sign.value


def is_sign(cell: Cell) -> bool:
    try:
        read_sign(cell)
    except ValueError:
        return False
    return True
