"""The reader's language: texts and number formats.

It is held in a context variable and never for the whole process, because people on one server read different ones.
"""

import io
import math
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from functools import cache
from gettext import GNUTranslations, NullTranslations
from typing import Literal

from babel import Locale, numbers
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

from baraza.engine.errors import MOST_MESSAGES_SHOWN, MOST_ROWS_SHOWN, BarazaError, Message
from baraza.engine.files import DATA
from baraza.engine.values import Model

LANGUAGES = {"en": "English", "pt": "Português", "es": "Español", "sw": "Kiswahili"}
EXAMPLE_CONTEXT = "example"
NOTHING = "–"

Namer = Callable[[str], str]
_current: ContextVar[str] = ContextVar("language", default="en")


def use(code: str) -> None:
    _current.set(code)


def current() -> str:
    return _current.get()


def best_language(locale: str | None) -> str:
    code = (locale or "").replace("_", "-").split("-")[0].lower()
    return code if code in LANGUAGES else "en"


@cache
def _catalogue(code: str) -> NullTranslations:
    """Compiled at start from the .po file, so that a correction needs only a restart."""
    if code == "en":
        return NullTranslations()
    compiled = io.BytesIO()
    with (DATA / "locale" / f"{code}.po").open("rb") as stream:
        write_mo(compiled, read_po(stream))
    compiled.seek(0)
    return GNUTranslations(compiled)


@cache
def _locale(code: str) -> Locale:
    return Locale.parse(code)


def _(text: str, /, **facts: object) -> str:
    translated = _catalogue(current()).gettext(text)
    return translated.format(**facts) if facts else translated


def ngettext(singular: str, plural: str, count: int, /, **facts: object) -> str:
    return _catalogue(current()).ngettext(singular, plural, count).format(count=number(count), **facts)


def namer(model: Model, formal: bool = False) -> Namer:
    """The names that people use, or the `formal` ones. Only an example's are translated."""
    catalogue, labels = _catalogue(current()), {} if formal else model.labels
    if model.example:
        return lambda name: catalogue.pgettext(EXAMPLE_CONTEXT, labels.get(name, name))
    return lambda name: labels.get(name, name)


def separators() -> str:
    """The decimal mark, then the thousands mark."""
    return _separators(current())


@cache
def _separators(code: str) -> str:
    return numbers.get_decimal_symbol(_locale(code)) + numbers.get_group_symbol(_locale(code))


def number(value: float, decimals: int = 0) -> str:
    if not math.isfinite(value):
        return NOTHING
    return f"{round(value, decimals) + 0:,.{decimals}f}".translate(_marks(current()))


@cache
def _marks(code: str) -> dict[int, str]:
    return {ord("."): _separators(code)[0], ord(","): _separators(code)[1:], ord("-"): "−"}


def rounded(value: float, digits: int = 3) -> str:
    """To significant digits: a model's fourth digit says nothing."""
    if not math.isfinite(value) or value == 0:
        return number(value)
    places = digits - 1 - math.floor(math.log10(abs(value)))
    text = number(round(value, places), min(max(places, 0), 12))
    return text.rstrip("0").rstrip(separators()[0]) if places > 0 else text


def roughly(value: float) -> str:
    """To two digits, and in words from a million up."""
    if not 1e6 <= abs(value) < 1e15:
        return rounded(value, 2)
    return "−" * (value < 0) + _in_words(float(f"{abs(value):.2g}"), current())


@cache
def _in_words(value: float, code: str) -> str:
    return numbers.format_compact_decimal(value, format_type="long", locale=code, fraction_digits=1)


def percent(share: float, decimals: int = 0, signed: bool = False) -> str:
    if not math.isfinite(share):
        return NOTHING
    return ("+" if signed and round(100 * share, decimals) > 0 else "") + number(100 * share, decimals) + "%"


def chance(share: float, runs: int) -> str:
    """A share of runs. Never 0% or 100%: so many runs cannot show that something is impossible or certain."""
    finest = min(max(1 / runs, 0.01), 0.5)
    if share <= finest / 2:
        return "<" + percent(finest)
    return ">" + percent(1 - finest) if share >= 1 - finest / 2 else percent(share)


def named(names: Iterable[str], name: Namer) -> dict[str, str]:
    return {each: name(each) for each in names}


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def from_to(low: str, high: str) -> str:
    """A range, or one figure if its ends read the same."""
    return low if low == high else _("{low} to {high}", low=low, high=high)


def joined(names: list[str], most: int = 4) -> str:
    if len(names) > most:
        return _("{names} and {count} more", names=", ".join(names[: most - 1]), count=len(names) - most + 1)
    return _("{names} and {last}", names=", ".join(names[:-1]), last=names[-1]) if len(names) > 1 else "".join(names)


def worded(message: Message, name: Namer = str) -> str:
    """An engine's message in the reader's language."""
    facts = {
        key: "; ".join(map(name, fact.split("; "))) if isinstance(fact, str) and fact else fact
        for key, fact in message.facts.items()
    }
    template = _catalogue(current()).gettext(message.template) if message.template else ""
    text = Message(template, facts).fill(template, lambda value: rounded(value, 6))
    if not (place := message.place):
        return text
    where = [
        place.file,
        _("rows {rows}", rows=joined([*map(str, (place.row, *place.other_rows))], MOST_ROWS_SHOWN))
        if place.other_rows
        else place.row and _("row {row}", row=place.row),
        place.column and _("column {column}", column=place.column),
    ]
    return ": ".join(filter(None, [", ".join(str(part) for part in where if part), text]))


def explained(error: BarazaError, name: Namer = str) -> list[str]:
    lines = [worded(message, name) for message in error.messages[:MOST_MESSAGES_SHOWN]]
    rest = len(error.messages) - len(lines)
    return [*lines, _("… and {count} more.", count=rest)] if rest else lines


def month_names(width: Literal["abbreviated", "wide"] = "abbreviated") -> dict[int, str]:
    return dict(_locale(current()).months["stand-alone"][width])
