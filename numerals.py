"""How numbers are written and read in one language and region, after the Unicode CLDR.

This is the only code that turns a number into a reader's text, or a reader's text into a number.
"""

import math
import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from babel import Locale
from babel.numbers import get_decimal_symbol, get_group_symbol

NOTHING = "–"
MINUS = "−"
MILLION = 10**6
LARGEST_IN_WORDS = 10**15
LONGEST_TYPED = 40  # characters
DIGITS_IN_A_FIELD = 12
MOST_DECIMALS = 12

# A space or an apostrophe between digits can only mark thousands.
_SPACE_BETWEEN_THOUSANDS = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_SIGN_DIGITS_EXPONENT = re.compile(r"([+-]?)([\d.,]+)([eE][+-]?\d{1,2})?")


@dataclass(frozen=True)
class Numerals:
    """The number format of one locale."""

    locale: Locale
    decimal_mark: str
    thousands_mark: str
    has_lakhs: bool  # as in India, which writes 12,34,567

    def write(self, value: float, decimals: int = 0, grouped: bool = True) -> str:
        """Return the number as text with so many decimals, or a dash if it is not finite. A year is not `grouped`."""
        if not math.isfinite(value):
            return NOTHING
        value = round(value, decimals)
        whole, _point, fraction = f"{abs(value):.{decimals}f}".partition(".")
        text = self._in_thousands(whole) if grouped and len(whole) > 3 else whole
        if fraction:
            text += self.decimal_mark + fraction
        return MINUS + text if value < 0 else text

    def significant(self, value: float, digits: int, grouped: bool = True) -> str:
        """Rounded to so many significant digits, with no zeros after the last decimal."""
        if not math.isfinite(value) or value == 0:
            return self.write(value)
        value = round(float(f"{value:.{digits}g}"), MOST_DECIMALS)
        if value.is_integer():
            return self.write(value, 0, grouped)
        shortest = Decimal(repr(value))
        decimals = -int(shortest.as_tuple().exponent)
        return self.write(value, decimals, grouped)

    def in_words(self, value: float, signed: bool = False) -> str:
        """Return the number to two significant digits, and from a million up with a word, as in "2.3 million".

        If it is `signed`, a gain has a plus before its digits. In Swahili those follow the word.
        """
        value = float(f"{value:.2g}")
        plus = "+" if signed and value > 0 else ""
        if not MILLION <= abs(value) < LARGEST_IN_WORDS:
            return plus + self.significant(value, 2)
        # CLDR has a pattern for each power of ten. That of 10⁸ is "000 million": its zeros count the digits shown.
        # Babel's own formatter also counts the zeros of the negative pattern, which Swahili has after a semicolon.
        power_of_ten = 10 ** math.floor(math.log10(abs(value)))
        patterns = self.locale.compact_decimal_formats["long"]
        usual_pattern = patterns["other"][str(power_of_ten)]
        digits_shown = usual_pattern.pattern.partition(";")[0].count("0")
        shown = value / (power_of_ten // 10 ** (digits_shown - 1))
        plural_form = self.locale.plural_form(Decimal(f"{abs(shown):g}"))
        pattern = patterns.get(plural_form, {}).get(str(power_of_ten), usual_pattern)
        return re.sub("0+", plus + self.significant(shown, 2), pattern.pattern.partition(";")[0])

    def for_typing(self, value: float | None, grouped: bool = True) -> str:
        """Return the number as a field or a table's cell shows it: in full, and empty for no value."""
        if value is None or not math.isfinite(value):
            return ""
        if value == int(value):
            return self.write(value, 0, grouped)
        return self.significant(value, DIGITS_IN_A_FIELD, grouped)

    def read(self, text: str, whole: bool = False) -> list[float]:
        """What a typed text may mean: no number, one, or two that a person must choose between.

        A text that only one format allows is read in that format, so 8,50 is 8.5 for everybody. A text such as 1.250
        fits both. It is read in this locale's way only where the other way is far-fetched:

        - with the thousands mark, if it ends in 0 or has to be a `whole` number, since few write the decimals 1.250;
        - with the decimal mark, if it does not end in 0 and need not be whole.
        """
        text = _plainly(text)
        parts = _SIGN_DIGITS_EXPONENT.fullmatch(text)
        if not parts or len(text) > LONGEST_TYPED:
            return []
        sign, digits, exponent = parts.groups("")
        readings = set()
        for decimal_mark, thousands_mark in (".,", ",."):
            if _is_number(digits, decimal_mark, thousands_mark):
                plain = digits.replace(thousands_mark, "").replace(decimal_mark, ".")
                readings.add(float(sign + plain + exponent))
        if len(readings) < 2:
            return list(readings)
        as_decimals, as_thousands = sorted(readings, key=abs)
        looks_like_thousands = whole or digits.endswith("0")
        if self.thousands_mark in digits and looks_like_thousands:
            return [as_thousands]
        if self.decimal_mark in digits and not looks_like_thousands:
            return [as_decimals]
        return [as_thousands, as_decimals]

    def _in_thousands(self, digits: str) -> str:
        if self.has_lakhs:
            return re.sub(r"(?<=\d)(?=(\d\d)*\d{3}$)", self.thousands_mark, digits)
        return f"{int(digits):,}".replace(",", self.thousands_mark)


@cache
def of_locale(tag: str) -> Numerals:
    """The format of a language, as "pt", or of a language in a region, as "es-PE"."""
    locale = Locale.parse(tag, sep="-")
    has_lakhs = locale.decimal_formats[None].grouping == (3, 2)
    return Numerals(locale, get_decimal_symbol(locale), get_group_symbol(locale), has_lakhs)


def _plainly(text: str) -> str:
    """Return a typed number with ordinary spaces and minus signs, and without the spaces that mark thousands."""
    text = unicodedata.normalize("NFKC", text).strip()
    text = text.replace(MINUS, "-").replace(NOTHING, "-")
    return _SPACE_BETWEEN_THOUSANDS.sub("", text)


def _is_number(digits: str, decimal_mark: str, thousands_mark: str) -> bool:
    """Return whether the digits read as a number with these marks, grouped in thousands or in lakhs."""
    whole, _mark, fraction = digits.partition(decimal_mark)
    if fraction and not fraction.isdigit():
        return False
    if thousands_mark not in whole:
        return bool(whole or fraction)
    mark = re.escape(thousands_mark)
    in_thousands = rf"[1-9]\d{{0,2}}({mark}\d{{3}})+"
    in_lakhs = rf"[1-9]\d?({mark}\d\d)+{mark}\d{{3}}"
    return bool(re.fullmatch(f"{in_thousands}|{in_lakhs}", whole))
