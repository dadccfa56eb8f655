"""People's names: how they are tidied, compared and found."""

import unicodedata
from collections.abc import Iterable


def as_text(cell: str | float) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def fold(text: str | float) -> str:
    """The form in which headers and names are compared: no case, accents, spaces or punctuation."""
    letters = unicodedata.normalize("NFKD", as_text(text)).casefold()
    return "".join(letter for letter in letters if letter.isalnum())


def tidy(text: object) -> str:
    """On one line, with single spaces."""
    return " ".join(str(text).split())


class Names:
    """Finds a name whatever its case, accents and spacing, as long as just one fits."""

    def __init__(self, known: Iterable[str]) -> None:
        self.known = dict.fromkeys(known)
        self._folded: dict[str, str | None] = {}
        for name in self.known:
            self._folded[fold(name)] = None if fold(name) in self._folded else name

    def find(self, cell: str | float) -> str | None:
        text = as_text(cell)
        return text if text in self.known else self._folded.get(fold(text)) if fold(text) else None
