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


def unaccented(text: str) -> str:
    """The form in which two spellings of one name are equal. Unlike `fold`, it keeps “Cod 1-2” apart from “Cod 12”."""
    letters = unicodedata.normalize("NFKD", text).casefold()
    return "".join(letter for letter in letters if not "\u0300" <= letter <= "\u036f")


def recurring_key(name: str) -> str:
    """Equal for the spellings that the rows of one table may give to one name."""
    return unaccented(name).rstrip(" .,;")


def _size_marks(name: str) -> set[str]:
    return set(name).intersection("<>≤≥+")


def spelling_key(name: str) -> str:
    """Equal for names that differ only in case, accents, spacing and punctuation."""
    return (fold(name) or name) + "".join(sorted(_size_marks(name)))


class Names:
    """Finds a name whatever its case, accents and spacing, as long as just one fits."""

    def __init__(self, known: Iterable[str]) -> None:
        self.known = dict.fromkeys(known)
        self._found: dict[str, str | None] = {name: name for name in self.known}
        self._folded: dict[str, list[str]] = {}
        for name in self.known:
            self._folded.setdefault(fold(name), []).append(name)

    def find(self, cell: str | float) -> str | None:
        if (text := as_text(cell)) not in self._found:
            marks, alike = _size_marks(text), self._folded.get(fold(text), []) if fold(text) else []
            # R drops the marks from headings, but “> 30 cm” is never “< 30 cm”.
            fitting = [name for name in alike if not marks or _size_marks(name) == marks]
            self._found[text] = fitting[0] if len(fitting) == 1 else None
        return self._found[text]
