"""People's names: how they are tidied, compared and found."""

import unicodedata
from collections.abc import Iterable


def as_text(cell: str | float) -> str:
    """Return a cell as text. A number keeps up to 15 digits, as in a spreadsheet."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def fold(text: str | float) -> str:
    """The form in which headers and names are compared: no case, accents, spaces or punctuation."""
    letters = unicodedata.normalize("NFKD", as_text(text)).casefold()
    return "".join(letter for letter in letters if letter.isalnum())


def tidy(text: object) -> str:
    """Return the text on one line, with single spaces."""
    return " ".join(str(text).split())


def unaccented(text: str) -> str:
    """The form in which two spellings of one name are equal. Unlike `fold`, it keeps “Cod 1-2” apart from “Cod 12”."""
    letters = unicodedata.normalize("NFKD", text).casefold()
    return "".join(letter for letter in letters if not "\u0300" <= letter <= "\u036f")


def recurring_key(name: str) -> str:
    """Return a key that is equal for the spellings that the rows of one table may give to one name."""
    return unaccented(name).rstrip(" .,;")


def _size_marks(name: str) -> set[str]:
    return set(name).intersection("<>≤≥+")


def spelling_key(name: str) -> str:
    """Return a key that is equal for names that differ only in case, accents, spacing and punctuation."""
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
        """Return the known name that a cell means, or None if none fits or several do."""
        text = as_text(cell)
        if text not in self._found:
            folded = fold(text)
            alike = self._folded.get(folded, []) if folded else []
            marks = _size_marks(text)
            # R drops the marks from headings, but “> 30 cm” is never “< 30 cm”.
            fitting = [name for name in alike if not marks or _size_marks(name) == marks]
            self._found[text] = fitting[0] if len(fitting) == 1 else None
        return self._found[text]
