"""A link's sign as people write it: a number, a symbol, a letter, a word, or the kind of an interaction."""

import re
from functools import lru_cache
from typing import NamedTuple

from baraza.engine.files.cells import Cell, parse_number
from baraza.engine.names import fold, unaccented


class Sign(NamedTuple):
    value: int | None  # −1, 1, 0 for no link, or None for unknown
    back: int = 0  # of the link the other way, where one word names both
    weighed: bool = False  # it also says how strong the link is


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
STRENGTHS = re.compile(
    r"\b(very|weak|weakly|slight|low|small|medium|moderate|moderately|strong|strongly|high|large|muito|muy|fraco|fraca"
    r"|debil|medio|media|forte|fuerte|dhaifu|sana|[hml](?=[+-]))\b"
)


@lru_cache(maxsize=512)
def read_sign(cell: Cell) -> Sign:
    try:
        value = parse_number(cell, ".")  # either decimal mark gives the same sign
        return Sign((value > 0) - (value < 0), weighed=abs(value) not in (0, 1))
    except ValueError:
        text, weighed = STRENGTHS.subn(
            "", unaccented(str(cell)[:100]).replace("−", "-").replace("–", "-").replace("_", " ")
        )
    marks = text.strip(" ()'")
    if marks and (one := set(marks)) in ({"+"}, {"-"}):
        return Sign(1 if one == {"+"} else -1, weighed=bool(weighed) or len(marks) > 1)
    if marks in ("?", "+/-", "±"):
        return Sign(None)
    if fold(text) not in WORDS:
        raise ValueError(cell)
    return WORDS[fold(text)]._replace(weighed=bool(weighed))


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
