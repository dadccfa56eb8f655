"""The reader's language: texts and number formats.

It is held in a context variable and never for the whole process, because people on one server read different ones.
"""

import io
import math
import re
from collections.abc import Callable, Iterable, Mapping
from contextvars import ContextVar
from datetime import date
from functools import cache
from gettext import GNUTranslations, NullTranslations
from typing import Literal

from babel import localedata
from babel.dates import format_date
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

from baraza.engine.errors import MOST_MESSAGES_SHOWN, MOST_ROWS_SHOWN, BarazaError, Message, Place
from baraza.engine.files import DATA
from baraza.engine.values import Model
from baraza.numerals import NOTHING as NOTHING
from baraza.numerals import Numerals, of_locale

LANGUAGES = {"en": "English", "pt": "Português", "es": "Español", "fr": "Français", "sw": "Kiswahili"}
EXAMPLE_CONTEXT = "example"
LEFT_TO_RIGHT_MARK = "\u200e"
RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff]")
FORCED_DIRECTION = re.compile("[\u202a-\u202e\u2066-\u2069]")

Namer = Callable[[str], str]
_current: ContextVar[str] = ContextVar("language", default="en")


def use(tag: str) -> None:
    """Read in this language, as "es", or in this language as a region writes it, as "es-PE"."""
    _current.set(tag)


def current() -> str:
    """The reader's language with its region, if it has one. Whatever is kept in words must be kept under this."""
    return _current.get()


def code() -> str:
    """The reader's language without a region: a key of LANGUAGES."""
    return current().partition("-")[0]


def best_language(locale: str | None) -> str:
    """The key of LANGUAGES that fits a browser's locale."""
    asked = (locale or "").replace("_", "-").split("-")[0].lower()
    return asked if asked in LANGUAGES else "en"


def in_region(chosen: str, locale: str | None) -> str:
    """The `chosen` language with the region of the browser's `locale`, if the browser is set to the same language.

    A browser that was left in American English says nothing of how its owner writes numbers in Spanish.
    """
    spoken, *rest = (locale or "").replace("_", "-").split("-")
    region = rest[-1].upper() if rest else ""
    if spoken.lower() == chosen and region.isalnum() and localedata.exists(f"{chosen}_{region}"):
        return f"{chosen}-{region}"
    return chosen


@cache
def _catalogue(name: str) -> NullTranslations:
    """Compiled at start from the .po file, so that a correction needs only a restart."""
    if name == "en":
        return NullTranslations()
    compiled = io.BytesIO()
    with (DATA / "locale" / f"{name}.po").open("rb") as stream:
        write_mo(compiled, read_po(stream))
    compiled.seek(0)
    return GNUTranslations(compiled)


def contained(text: str) -> str:
    """A name that cannot reorder what follows it.

    After a name in a right-to-left script, a browser would put the figures on the name's left. An invisible mark ends
    that direction. Characters that force a direction are dropped.
    """
    if text.isascii():
        return text
    text = FORCED_DIRECTION.sub("", text)
    if RIGHT_TO_LEFT.search(text) and not text.endswith(LEFT_TO_RIGHT_MARK):
        return text + LEFT_TO_RIGHT_MARK
    return text


def _filled(template: str, facts: Mapping[str, object]) -> str:
    written = {}
    for key, fact in facts.items():
        written[key] = rounded(fact, 6) if isinstance(fact, float) else contained(str(fact))
    return template.format(**written)


def _(text: str, /, **facts: object) -> str:
    """The text in the reader's language, with the facts filled into its {placeholders}."""
    translated = _catalogue(code()).gettext(text)
    return _filled(translated, facts) if facts else translated


def ngettext(singular: str, plural: str, count: int, /, **facts: object) -> str:
    """Translate a text in the singular or plural that fits `count`, and fill in {count} and the other facts."""
    translated = _catalogue(code()).ngettext(singular, plural, count)
    return _filled(translated, {"count": number(count), **facts})


def namer(model: Model, formal: bool = False) -> Namer:
    """The names that people use, or the `formal` ones. Only an example's are translated."""
    catalogue = _catalogue(code())
    labels = {} if formal else model.labels
    if model.example:
        return lambda name: contained(catalogue.pgettext(EXAMPLE_CONTEXT, labels.get(name, name)))
    return lambda name: contained(labels.get(name, name))


def numerals() -> Numerals:
    """The reader's number format."""
    return of_locale(current())


def separators() -> str:
    """The decimal mark, then the thousands mark."""
    return numerals().decimal_mark + numerals().thousands_mark


def number(value: float, decimals: int = 0) -> str:
    return numerals().write(value, decimals)


def rounded(value: float, digits: int = 3) -> str:
    """A number to so many significant digits: a model's fourth digit says nothing."""
    return numerals().significant(value, digits)


def roughly(value: float, signed: bool = False) -> str:
    """A number to two digits, and in words from a million up."""
    return numerals().in_words(value, signed)


def percent(share: float, decimals: int = 0, signed: bool = False) -> str:
    """A share of 1 as a percentage. If it is `signed`, a rise has a plus."""
    if not math.isfinite(share):
        return NOTHING
    sign = "+" if signed and round(100 * share, decimals) > 0 else ""
    return f"{sign}{number(100 * share, decimals)}%"


def chance(share: float, runs: int) -> str:
    """A share of runs. Never 0% or 100%: so many runs cannot show that something is impossible or certain."""
    finest = min(max(1 / runs, 0.01), 0.5)
    if share <= finest / 2:
        return "<" + percent(finest)
    if share >= 1 - finest / 2:
        return ">" + percent(1 - finest)
    return percent(share)


def named(names: Iterable[str], name: Namer) -> dict[str, str]:
    return {each: name(each) for each in names}


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def from_to(low: str, high: str) -> str:
    """A range, or one figure if its ends read the same."""
    return low if low == high else _("{low} to {high}", low=low, high=high)


def joined(names: list[str], most: int = 4) -> str:
    """Names as a phrase, such as "A, B and C". Beyond the `most`, it says how many more there are."""
    names = [contained(name) for name in names]
    if len(names) > most:
        return _("{names} and {count} more", names=", ".join(names[: most - 1]), count=len(names) - most + 1)
    if len(names) > 1:
        return _("{names} and {last}", names=", ".join(names[:-1]), last=names[-1])
    return "".join(names)


def worded(message: Message, name: Namer = str) -> str:
    """An engine's message in the reader's language."""
    facts = dict(message.facts)
    for key, fact in message.facts.items():
        if isinstance(fact, str) and fact:
            facts[key] = "; ".join(contained(name(each)) for each in fact.split("; "))
    template = _catalogue(code()).gettext(message.template) if message.template else ""
    text = Message(template, facts).fill(template, lambda value: rounded(value, 6))
    where = _worded_place(message.place) if message.place else ""
    return ": ".join(part for part in (where, text) if part)


def _worded_place(place: Place) -> str:
    """The file, the rows and the column, as far as they are known."""
    parts = [contained(place.file)]
    if place.other_rows:
        rows = [str(row) for row in (place.row, *place.other_rows)]
        parts.append(_("rows {rows}", rows=joined(rows, MOST_ROWS_SHOWN)))
    elif place.row:
        parts.append(_("row {row}", row=place.row))
    if place.column:
        parts.append(_("column {column}", column=place.column))
    return ", ".join(part for part in parts if part)


def explained(error: BarazaError, name: Namer = str) -> list[str]:
    """An error's first messages in the reader's language, and a line that counts the rest."""
    lines = [worded(message, name) for message in error.messages[:MOST_MESSAGES_SHOWN]]
    rest = len(error.messages) - len(lines)
    return [*lines, _("… and {count} more.", count=rest)] if rest else lines


def month_names(width: Literal["abbreviated", "wide"] = "abbreviated") -> dict[int, str]:
    return dict(numerals().locale.months["stand-alone"][width])


def long_date(day: date) -> str:
    pattern = "'1er' MMMM y" if code() == "fr" and day.day == 1 else "long"
    return format_date(day, pattern, numerals().locale)
