"""The headings of logbooks, and what their dates and units mean."""

import re
from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from baraza.engine.files.cells import Cell
from baraza.engine.files.columns import Column
from baraza.engine.files.units import HOURS, KILOGRAMS, Units, spelling
from baraza.engine.names import as_text, fold, unaccented
from baraza.engine.values import Floats

ANY_MONEY = Units({}, free=True)
MONTH_NAMES = "jan|ene feb|fev mar|mac apr|abr may|mai|mei jun jul aug|ago sep|set oct|out|okt nov dec|dez|dic|des"
EXCEL_DAY_0 = date(1899, 12, 30).toordinal()
PER_WEIGHT = re.compile(r"(?i)(?:/|per|por|kwa)[ _]?([a-z]+)\W*$")


class Field(Column):
    """A form's export puts its groups before a field's name, as in “catch/weight_kg” or “catch-weight_kg”."""

    @lru_cache(4096)  # noqa: B019 (the fields live as long as the program)
    def split(self, heading: Cell) -> tuple[str, str]:
        """Return the name and the unit in a heading, by the first reading of it that names this field."""
        text = as_text(heading)
        without_groups = [re.sub(rf"^(\w+{mark})+", "", text[:200]) for mark in "/-:"]
        readings = [Column.split(self, version) for version in (text, *without_groups)]
        if self.units.free:  # a currency may follow
            readings += [(re.split(r"[ _/]\w*$", name)[0], unit) for name, unit in readings]
            if PER_WEIGHT.search(text):
                readings += [(re.split(r"[ _/]", name)[0], unit) for name, unit in readings]
        for name, unit in readings:
            if fold(name) in self._ranks:
                return name, unit
        return readings[0]


def _field(key: str, aliases: str, required: bool = False, **more: Units) -> Field:
    return Field(key, aliases, required, **more)  # type: ignore[arg-type]


GEAR = _field(
    "gear",
    "gear type, gear name, gear used, fishing gear, main gear, fishing method, method, trap type, fleet, arte, "
    "arte de pesca, petrecho, apetrecho, aparelho, aparejo, zana, aina ya zana, mtego",
    True,
)
WEIGHT = _field(
    "weight",
    "catch weight, total weight, total catch, catch, landings, landed weight, wt, kg, kgs, kilos, tonnes, grams, "
    "quantity, peso, peso total, captura, desembarque, uzito, mavuno",
    True,
    units=KILOGRAMS,
)
TRIP = _field(
    "trip",
    "trip id, trip no, trip number, trip code, landing id, survey id, viagem, pescaria, viaje, salida, safari, "
    "no da viagem, numero da viagem, no da pescaria, id da viagem, no de viaje, numero de viaje, no de salida, "
    "namba ya safari, _uuid, instanceID",
)
TRIP_HOURS = _field(
    "hours", "trip hours, fishing hours, hours fished, duration, trip duration, horas, saa, masaa", units=HOURS
)
COLUMNS = (
    GEAR,
    WEIGHT,
    _field(
        "species",
        "species name, scientific name, stock, taxon, species code, fish, fish species, fish group, fish name, catch "
        "name, "
        "especie, pescado, peixe, spishi, samaki, aina ya samaki",
    ),
    _field(
        "local_name",
        "common name, kiswahili name, swahili name, nome comum, nome popular, nombre comun, jina la samaki",
    ),
    _field("date", "landing date, trip date, fishing date, date of landing, data, fecha, tarehe, month, today"),
    TRIP,
    _field(
        "boat",
        "boat name, boat id, vessel, vessel name, fisher, fisher name, fisher id, fisherman, captain, barco, "
        "embarcacao, embarcacion, pescador, nome do pescador, nome do barco, nombre del pescador, mvuvi, jina la "
        "mvuvi, chombo, nahodha",
    ),
    _field(
        "crew",
        "crew size, total crew, n crew, fishers, n fishers, no of fishers, number of fishers, num fishers, rel effort, "
        "tripulacao, tripulantes, pescadores, no de pescadores, numero de pescadores, no de tripulantes, wavuvi, "
        "idadi ya wavuvi",
    ),
    TRIP_HOURS,
    _field(
        "value",
        "catch value, trip value, total value, revenue, total price, valor, valor total, receita, thamani, mapato",
        units=ANY_MONEY,
    ),
    _field("price", "unit price, preco, precio, bei", units=ANY_MONEY),
    _field("site", "landing site"),
    _field("ground", "fishing ground"),
    _field("length", "length cm"),
    _field("count", "nfish, number of fish"),
    _field("latitude", "lat"),
    _field("longitude", "lon"),
)
# How a table of catches names its trip, and how the table of trips does.
LINKS = ((Column("_parent_index"), Column("_index")), (Column("parent_key"), Column("key")), (TRIP, TRIP))


def unit_of_weight(heading: Cell) -> str | None:
    """Return kg, g, lb or t, if a heading names one of them in any spelling."""
    name, unit = WEIGHT.split(heading)
    last_word = re.split(r"[ _.]", name)[-1]
    kilograms = KILOGRAMS.factors.get(spelling(unit or last_word))
    for symbol in ("kg", "g", "lb", "t"):
        if KILOGRAMS.factors[symbol] == kilograms:
            return symbol
    return None


def hours_in_unit(heading: Cell) -> float:
    """Return how many hours the unit in the heading of trips' lengths is. With no unit, they are hours."""
    _, unit = TRIP_HOURS.split(heading)
    last_word = re.split("[ _]", as_text(heading))[-1]
    factors = {**HOURS.factors, "days": 24, "dias": 24, "siku": 24}
    return factors.get(spelling(unit or last_word), 1)


def kilograms_priced(heading: Cell) -> float | None:
    """Return how many kg a price is for, if its heading says so."""
    text = as_text(heading)
    unit = PER_WEIGHT.search(text) or re.search(r"[ _(]([a-z]+)\W*$", text.lower())
    return KILOGRAMS.factors.get(unit[1].lower()) if unit else None


def clock(cell: Cell) -> float | None:
    """Return the hours in a length such as “6:30” or “6h30”. Any other cell gives None."""
    time = re.fullmatch(r"(?P<hours>\d{1,3})[:h](?P<minutes>[0-5]\d)(:00)?", as_text(cell))
    return int(time["hours"]) + int(time["minutes"]) / 60 if time else None


class _WrittenDate(NamedTuple):
    """A date as it was written, which may be no real one."""

    year: int
    month: int
    day: int
    may_be_swapped: bool = False  # whether the month and the day could be the other way round

    def day_number(self, month_first: bool) -> float:
        """Return the days since the year 1, or NaN."""
        try:
            if self.may_be_swapped and month_first:
                return date(self.year, month=self.day, day=self.month).toordinal()
            return date(self.year, self.month, self.day).toordinal()
        except ValueError:
            return np.nan


def _parse_date(cell: Cell) -> _WrittenDate | None:
    """Read 2024-03-09, 20240309, 9/3/24, Excel's number for a day, or “9 March 2024”."""
    text = unaccented(as_text(cell))[:40]
    year_first = re.match(r"(\d{4})[-/.](\d\d?)(?:[-/.](\d\d?))?(?!\d)", text)
    year_first = year_first or re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text)
    if year_first:
        year, month, day = year_first.groups()
        return _WrittenDate(int(year), int(month), int(day or 1))
    year_last = re.match(r"(\d\d?)[-/. ](\d\d?)[-/. ](\d{4}|\d\d)(?!\d)", text)
    if year_last:
        day, month, year = year_last.groups()
        century = 2000 if len(year) == 2 else 0
        return _WrittenDate(century + int(year), int(month), int(day), may_be_swapped=True)
    if re.fullmatch(r"[2-6]\d{4}(\.\d+)?", text):
        excel_day = date.fromordinal(EXCEL_DAY_0 + int(float(text)))
        return _WrittenDate(excel_day.year, excel_day.month, excel_day.day)
    return _parse_date_in_words(text)


def _parse_date_in_words(text: str) -> _WrittenDate | None:
    numbers = [int(digits) for digits in re.findall(r"\d+", text)[:2]]
    if not numbers:
        return None
    year = numbers[-1]
    if year < 100:
        year += 2000
    day = numbers[0] if len(numbers) > 1 else 1
    for month, names in enumerate(MONTH_NAMES.split(), 1):
        if re.search(rf"(?<![a-z])({names})", text):
            return _WrittenDate(year, month, day)
    return None


def days_of(cells: Sequence[Cell]) -> tuple[Floats, bool]:
    """Return each date as days since the year 1, or NaN, and whether the order of day and month is a guess.

    The day comes first, unless more of the dates show that the month does.
    """
    dates = [_parse_date(cell) for cell in cells]
    swappable = [written for written in dates if written and written.may_be_swapped]
    for_month_first = sum(written.month > 12 for written in swappable)
    for_day_first = sum(written.day > 12 for written in swappable)
    month_first = for_month_first > for_day_first
    is_guess = bool(swappable) and for_month_first == for_day_first == 0
    days = [written.day_number(month_first) if written else np.nan for written in dates]
    return np.array(days), is_guess
