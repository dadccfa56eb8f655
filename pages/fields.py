"""Fields in which a number is typed.

The browser's own number fields follow the browser's language, and drop the marks that it does not know. These take
text, and read it in the reader's format. A text that could mean two numbers is asked about.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st

from baraza import language
from baraza.figures import kit
from baraza.language import _
from baraza.pages import live


@dataclass(frozen=True)
class Allowed:
    """Which numbers a field or a table's column takes, and how it shows them."""

    whole: bool = False
    optional: bool = False  # it may be left empty
    grouped: bool = True  # false for a year or a seed, which have no thousands
    low: float = -math.inf
    high: float = math.inf

    def write(self, value: float | None) -> str:
        return language.numerals().for_typing(value, self.grouped)


@dataclass(frozen=True)
class Doubt:
    """Why a typed text was not taken, and the numbers that it may mean."""

    question: str
    readings: Sequence[float] = ()

    def html(self, action: kit.Action, where: str = "") -> kit.Html:
        """The number that is chosen is added to the `action`."""
        choices = [kit.button(_unmistakable(reading), [*action, reading]) for reading in self.readings]
        return kit.doubt(f"{where}: {self.question}" if where else self.question, *choices)


def _unmistakable(reading: float) -> str:
    """Return one reading of an ambiguous number, written without the thousands mark that caused the doubt."""
    written = language.numerals().for_typing(reading, grouped=False)
    if reading.is_integer():
        return written
    return _("{number} (between {low} and {high})", number=written, low=math.floor(reading), high=math.ceil(reading))


def understood(text: str, allowed: Allowed) -> float | Doubt | None:
    """The number that a typed text means, None for an empty one, or else what to ask."""
    text = text.strip()
    if not text:
        return None if allowed.optional else Doubt(_("This needs a number."))
    readings = language.numerals().read(text, allowed.whole)
    if not readings:
        example = allowed.write(1250 if allowed.whole else 1250.5)
        return Doubt(_("“{text}” is not a number. Write it like this: {example}", text=text, example=example))
    possible = [reading for reading in readings if reading.is_integer() or not allowed.whole]
    if len(readings) > 1:
        return Doubt(_("“{text}” can be read in two ways. Which number do you mean?", text=text), possible)
    if not possible:
        return Doubt(_("“{text}” is not a whole number.", text=text))
    return within_bounds(possible[0], allowed)


def within_bounds(value: float, allowed: Allowed) -> float | Doubt:
    """The value, as an int if it has to be whole, or else the bound that it breaks."""
    written = allowed.write(value)
    if value < allowed.low:
        return Doubt(_("{value} is too low: the least is {bound}.", value=written, bound=allowed.write(allowed.low)))
    if value > allowed.high:
        return Doubt(_("{value} is too high: the most is {bound}.", value=written, bound=allowed.write(allowed.high)))
    return int(value) if allowed.whole else value


def number(
    label: str,
    key: str,
    value: float | None,
    on_change: Callable[[Any], object],
    *,
    width: int | None = None,
    **options: Any,
) -> None:
    """Show `value`, and call `on_change` with each number that a person types.

    The `options` are those of `Allowed`. Unless `whole` is given, the number is whole if `value` is an int.
    `width` is in pixels. A text that is not understood stays in the field, with the reason, and changes nothing.
    """
    allowed = Allowed(**{"whole": isinstance(value, int), **options})
    slot = f"doubtful-{key}"
    shown = allowed.write(value)

    def settle(text: str, meant: float | Doubt | None) -> None:
        st.session_state.pop(slot, None)
        if isinstance(meant, Doubt):
            st.session_state[slot] = (shown, text, meant)
        else:
            on_change(meant)

    def take(text: str) -> None:
        settle(text, understood(text, allowed))

    def choose(reading: float) -> None:
        settle(allowed.write(reading), within_bounds(reading, allowed))

    shown_then, text, doubt = st.session_state.get(slot, (None, "", None))
    if doubt and shown_then == shown:
        html = kit.number_field(label, ["type"], text) + doubt.html(["mean"])
    else:
        st.session_state.pop(slot, None)
        html = kit.number_field(label, ["type"], shown)
    with st.container(key=key, width=width or "stretch"):
        live.show(key, html, {"type": take, "mean": choose})


def ask_number(label: str, key: str, first: float | None, **options: Any) -> Any:
    """A number that belongs to the view, and to no scenario: `first`, until a person types another."""
    slot = f"typed-{key}"

    def keep(value: float | None) -> None:
        st.session_state[slot] = value

    value = st.session_state.get(slot, first)
    number(label, key, value, keep, **{"whole": isinstance(first, int), "optional": first is None, **options})
    return value
