"""The headings of logbooks, and what their dates and units mean."""

import re
from collections.abc import Sequence
from datetime import date
from functools import lru_cache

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
        text = as_text(heading)
        texts = [text, *(re.sub(rf"^(\w+{mark})+", "", text[:200]) for mark in "/-:")]
        found = [Column.split(self, each) for each in texts]
        if self.units.free:  # a currency may follow
            found += [(re.split(r"[ _/]\w*$", name)[0], unit) for name, unit in found]
            found += [(re.split(r"[ _/]", name)[0], unit) for name, unit in found if PER_WEIGHT.search(text)]
        return next((each for each in found if fold(each[0]) in self._ranks), found[0])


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
    _field("hours", "trip hours, fishing hours, hours fished, duration, trip duration, horas, saa, masaa", units=HOURS),
    _field(
        "value",
        "catch value, trip value, total value, revenue, total price, valor, valor total, receita, thamani, mapato",
        units=ANY_MONEY,
    ),
    _field("price", "unit price, preco, precio, bei", units=ANY_MONEY),
)
# How a table of catches names its trip, and how the table of trips does.
LINKS = ((Column("_parent_index"), Column("_index")), (Column("parent_key"), Column("key")), (TRIP, TRIP))


def unit_of_weight(heading: Cell) -> str | None:
    name, unit = WEIGHT.split(heading)
    word = spelling(unit or re.split(r"[ _.]", name)[-1])
    factor = KILOGRAMS.factors.get(word)
    return next((each for each in ("kg", "g", "lb", "t") if KILOGRAMS.factors[each] == factor), None)


def kilograms_priced(heading: Cell) -> float | None:
    """How many a price is for, if its heading says so."""
    per = PER_WEIGHT.search(as_text(heading)) or re.search(r"[ _(]([a-z]+)\W*$", as_text(heading).lower())
    return KILOGRAMS.factors.get(per[1].lower()) if per else None


def clock(cell: Cell) -> float | None:
    found = re.fullmatch(r"(\d{1,3})[:h]([0-5]\d)(:00)?", as_text(cell))
    return int(found[1]) + int(found[2]) / 60 if found else None


def _parts(cell: Cell) -> tuple[int, int, int, bool] | None:
    """Year, month and day, and whether the last two could be the other way round."""
    text = unaccented(as_text(cell))[:40]
    if found := re.match(r"(\d{4})[-/.](\d\d?)(?:[-/.](\d\d?))?(?!\d)", text) or re.fullmatch(
        r"(\d{4})(\d\d)(\d\d)", text
    ):
        return int(found[1]), int(found[2]), int(found[3] or 1), False
    if found := re.match(r"(\d\d?)[-/. ](\d\d?)[-/. ](\d{4}|\d\d)(?!\d)", text):
        return int(found[3]) + 2000 * (len(found[3]) == 2), int(found[2]), int(found[1]), True
    if re.fullmatch(r"[2-6]\d{4}(\.\d+)?", text):
        day = date.fromordinal(EXCEL_DAY_0 + int(float(text)))
        return day.year, day.month, day.day, False
    month = next((k for k, names in enumerate(MONTH_NAMES.split(), 1) if re.search(rf"(?<![a-z])({names})", text)), 0)
    if month and (numbers := [int(x) for x in re.findall(r"\d+", text)[:2]]):
        return numbers[-1] + 2000 * (numbers[-1] < 100), month, numbers[0] if len(numbers) > 1 else 1, False
    return None


def days_of(cells: Sequence[Cell]) -> tuple[Floats, bool]:
    """Days since the year 1, or NaN. Also whether nothing shows that the day comes before the month."""
    parts = [_parts(cell) for cell in cells]
    open_ones = [each for each in parts if each and each[3]]
    month_first = sum(each[1] > 12 for each in open_ones) > sum(each[2] > 12 for each in open_ones)

    def day(year: int, month: int, day: int, either: bool) -> float:
        try:
            return date(year, *((day, month) if either and month_first else (month, day))).toordinal()
        except ValueError:
            return np.nan

    is_guess = bool(open_ones) and all(max(each[1:3]) <= 12 for each in open_ones)
    return np.array([day(*each) if each else np.nan for each in parts]), is_guess
