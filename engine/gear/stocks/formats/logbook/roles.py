"""Which column of a table holds what. Headings are hints, cells are evidence, and what stays open is asked."""

from collections.abc import Callable

import numpy as np

from baraza.engine.errors import InputError, say
from baraza.engine.files.cells import Cell
from baraza.engine.files.columns import missing_columns
from baraza.engine.files.sheets import Row
from baraza.engine.files.units import split_unit
from baraza.engine.gear.stocks.formats.logbook import dates, evidence
from baraza.engine.gear.stocks.formats.logbook.columns import (
    A_WORD,
    COLUMNS,
    FIELDS,
    ROW_NUMBERS,
    TOTAL_WORDS,
    WEIGHT,
    Field,
    heading_words,
    names_people,
    unit_of_weight,
)
from baraza.engine.gear.stocks.formats.logbook.long_table import Cells, LongTable
from baraza.engine.gear.stocks.formats.logbook.questions import NONE, told_headings, which_column
from baraza.engine.gear.stocks.formats.logbook.vocabulary import ASIDES, names_fish
from baraza.engine.names import fold

QUESTIONS = {
    "weight": say("Which column holds the weight of the catch?"),
    "gear": say("Which column names the gear?"),
    "species": say("Which column names the species?"),
    "date": say("Which column holds the date of the trip?"),
    "year": say("Which column holds the year?"),
    "month": say("Which column holds the month?"),
    "day": say("Which column holds the day of the month?"),
    "trip": say("Which column tells one trip from another?"),
    "crew": say("Which column says how many people went on the trip?"),
    "value": say("Which column holds what the catch was sold for?"),
    "price": say("Which column holds the price?"),
    "unit": say("Which column gives the unit of each weight?"),
}
# What a column's cells can prove without the help of its heading.
PROOFS: dict[str, Callable[[Cells], bool]] = {
    "date": evidence.holds_written_dates,
    "unit": evidence.holds_units,
    "gear": evidence.holds_gears,
    "species": evidence.holds_fishes,
}
PLACES = ("site", "ground")
MOST_CREW = 60
DAYS_APART = 14


def column_headed(table: LongTable, heading: str) -> int | None:
    """Find a column by its heading: as it is spelled, in any case, or without its unit."""
    for spell in (str, fold, lambda text: fold(split_unit(text)[0])):
        spelled = [spell(each) for each in table.headings]
        if spell(heading) and spell(heading) in spelled:
            return spelled.index(spell(heading))
    return None


def is_aside(column: Cells) -> bool:
    """Tell whether a heading shows that Baraza has no use for the column, such as remarks or a form's own fields."""
    heading = column.heading
    return fold(heading) in ROW_NUMBERS or heading.startswith("_") or not ASIDES.isdisjoint(heading_words(heading))


class Roles:
    """The position of each column that a table was found to have, by its key in `COLUMNS`."""

    def __init__(self, table: LongTable, is_alone: bool = False) -> None:
        """Find what people pointed out, then what the headings hint at, then what the cells prove. Nothing is asked.

        If the table `is_alone` in its logbook, an answer of “none” overrules even a heading that Baraza knows well.
        Otherwise that answer may be meant for another table.
        """
        self.table = table
        self.is_alone = is_alone
        self.at: dict[str, int] = {}
        self.told: set[str] = set()
        self.rivals: dict[str, list[int]] = {}  # columns with other cells that fit just as well
        self.also_used: set[int] = set()
        self._take_told()
        for field in COLUMNS:
            self._take_hinted(field, worst_rank=A_WORD - 1)
        for field in COLUMNS:
            self._take_hinted(field, worst_rank=2 * A_WORD)
        self._tell_longitude_from_length()
        for key, proves in PROOFS.items():
            self._take_proved(key, proves)

    def __contains__(self, key: str) -> bool:
        return key in self.at

    def has_any(self, *keys: str) -> bool:
        return any(key in self.at for key in keys)

    def column(self, key: str) -> Cells:
        return self.table.columns[self.at[key]]

    def is_declined(self, key: str) -> bool:
        """Tell whether people said that no column holds this."""
        return self.table.source.columns.get(key) == "" or NONE in told_headings(self.table, key)

    def unused(self) -> list[int]:
        """Return the columns that hold something, and have no role."""
        taken = self.also_used.union(self.at.values())
        return [index for index, column in enumerate(self.table.columns) if index not in taken and column.sample]

    def unknown(self, test: Callable[[Cells], bool]) -> list[int]:
        """Return the unused columns whose heading says nothing, and whose cells pass a test."""
        found = []
        for index in self.unused():
            column = self.table.columns[index]
            is_known = is_aside(column) or names_people(column.heading) or self._repeats_a_role(column)
            if not is_known and test(column):
                found.append(index)
        return found

    def _repeats_a_role(self, column: Cells) -> bool:
        return any(FIELDS[key].hint(column.heading) is not None for key in self.at)

    def _take_told(self) -> None:
        for field in COLUMNS:
            for heading in told_headings(self.table, field.key):
                index = column_headed(self.table, heading)
                if index is not None and field.key not in self.at:
                    self.at[field.key] = index
                    self.told.add(field.key)

    def _is_open(self, key: str) -> bool:
        is_ruled_out = self.table.source.columns.get(key) == "" or (self.is_alone and self.is_declined(key))
        return key not in self.at and not is_ruled_out

    def _take_hinted(self, field: Field, worst_rank: int) -> None:
        """Give a field the free column whose heading fits best, down to `worst_rank`. Ties are kept as rivals."""
        if not self._is_open(field.key) or (worst_rank >= A_WORD and self.is_declined(field.key)):
            return
        fitting: dict[int, tuple[int, ...]] = {}
        for index, column in enumerate(self.table.columns):
            rank = field.hint(column.heading)
            if rank is None or rank > worst_rank or index in self.at.values() or not self._allows(field.key, column):
                continue
            lacks_unit = field.key == "weight" and not unit_of_weight(column.heading)
            is_code = field.key in ("gear", "species") and rank >= A_WORD and not evidence.holds_names(column)
            # Of a joined table, the catches' own column comes before that of their trips.
            depth = column.part if field.key in ("weight", "species", "value", "price", "length", "count") else 0
            is_a_part = field.key == "value" and TOTAL_WORDS.isdisjoint(heading_words(column.heading))
            fitting[index] = (not column.sample, -depth, is_code, rank, lacks_unit, is_a_part)
        if not fitting:
            return
        best, *others = sorted(fitting, key=lambda index: fitting[index])
        self.at[field.key] = best
        ties = [index for index in others if fitting[index] == fitting[best] and self._differ(index, best)]
        if ties:
            self.rivals[field.key] = ties

    def _allows(self, key: str, column: Cells) -> bool:
        if key in PLACES and names_people(column.heading):
            return False
        if key in ("value", "price", "count") and names_fish(column.heading):  # it holds for one species only
            return False
        if key == "species" and fold(column.heading) in ("fish", "samaki") and evidence.holds_amounts(column):
            return False
        return evidence.can_be(key, column)

    def _differ(self, index: int, other: int) -> bool:
        first, second = self.table.columns[index], self.table.columns[other]
        return not np.array_equal(first.by_row(evidence.text_of), second.by_row(evidence.text_of))

    def _tell_longitude_from_length(self) -> None:
        """Take a column “longitud” as the longitude if there is a latitude. In Spanish it also means length."""
        if "latitude" not in self or "longitude" in self:
            return
        index = column_headed(self.table, "longitud")
        if index is not None and "length" not in self.told:
            self.at = {key: at for key, at in self.at.items() if at != index} | {"longitude": index}
            self._take_hinted(FIELDS["length"], 2 * A_WORD)

    def _take_proved(self, key: str, proves: Callable[[Cells], bool]) -> None:
        """Give a field that is still open the one unknown column whose cells pass `proves`, if there is just one."""
        has_other_date = key == "date" and "year" in self
        if not self._is_open(key) or has_other_date or (key == "species" and "local_name" in self):
            return
        proved = self.unknown(proves)
        if key == "unit" and "weight" in self and unit_of_weight(self.column("weight").heading):
            return
        if len(proved) == 1 and not self.is_declined(key):
            self.at[key] = proved[0]

    def ask(self, key: str, candidates: list[int]) -> None:
        """Ask which of these columns holds something, unless that is known or there are none."""
        if candidates and key not in self and not self.is_declined(key):
            raise which_column(self.table, key, QUESTIONS[key], candidates)

    def question_of_weights(self) -> InputError:
        """Return the question which column holds the weights, or a refusal if none could."""
        candidates = [index for index in self.unused() if evidence.holds_amounts(self.table.columns[index])]
        if not candidates:
            return missing_columns(self.table.head, Row(0, self.table.headings), ["weight"])
        return which_column(self.table, "weight", QUESTIONS["weight"], candidates, {})

    def settle(self, has_one_gear: bool) -> None:
        """Ask about all that was not found although a column could be it, and about columns that fit equally."""
        self._ask_between_rivals()
        self._refuse_people_as_places()
        names = self.unknown(_holds_names_of_things)
        if not has_one_gear:
            self.ask("gear", names)
        if "local_name" not in self:
            self.ask("species", names)
        self._ask_for_dates()
        found = [key for key in ("gear", "date", "year") if key in self]
        is_hinted = [FIELDS[key].hint(self.column(key).heading) is not None for key in found]
        has_strange_weight = WEIGHT.hint(self.column("weight").heading) is None
        if not any(is_hinted) and len(found) + int(has_strange_weight) > 1:  # the headings are no help
            self.ask("crew", self.unknown(lambda column: evidence.holds_whole_numbers(column, 1, MOST_CREW)))

    def _ask_between_rivals(self) -> None:
        """Ask which column is meant where several fit one field equally well."""
        for key, rivals in self.rivals.items():
            indices = [self.at[key], *rivals]
            headings = [self.table.headings[index] for index in indices]
            if len(set(headings)) < len(headings):
                raise InputError(say("Two columns have this heading.", self.table.place(None, self.at[key])))
            if key == "date" and self._are_days_apart(indices):
                self.table.remark(say("Several columns hold dates of the same trips. This one is used."), self.at[key])
            elif self.is_declined(key):
                del self.at[key]
            elif key in QUESTIONS and key != "weight":  # weights are compared by their sums, once the trips are known
                raise which_column(self.table, key, QUESTIONS[key], indices)

    def _are_days_apart(self, indices: list[int]) -> bool:
        """Tell whether columns of dates are as close as a trip's start and end, so that any of them will do."""
        days = []
        for index in indices:
            column = self.table.columns[index]
            distinct_days, _is_guess = dates.days_of(column.by_distinct(lambda cell: cell).tolist())
            days.append(distinct_days[column.codes])
        gaps = np.fmax.reduce(days) - np.fmin.reduce(days)
        return bool(np.mean(gaps > DAYS_APART) < 1 - evidence.NEARLY_ALL)

    def _refuse_people_as_places(self) -> None:
        """Keep people's names out of the sums, which hold the names of landing sites and grounds."""
        people: set[Cell] = set()
        for index, column in enumerate(self.table.columns):
            if (names_people(column.heading) and evidence.holds_names(column)) or (
                index == self.at.get("boat") and evidence.holds_names(column)
            ):
                people.update(column.sample)
        for key in PLACES:
            if key in self and self.column(key).share(people.__contains__) > evidence.MOST:
                self.table.remark(say("This seems to name people, so it is not kept as a place."), self.at.pop(key))

    def _ask_for_dates(self) -> None:
        if "date" in self:
            return
        if "year" not in self:
            unused_dates = [index for index in self.unused() if evidence.holds_written_dates(self.table.columns[index])]
            self.ask("date", unused_dates or self.unknown(_holds_day_numbers))
            self.ask("year", self.unknown(lambda column: evidence.holds_whole_numbers(column, 1950, 2100)))
        if "year" in self:
            self.ask("month", self.unknown(evidence.holds_months))
        if "year" in self and "month" in self.told:
            self.ask("day", self.unknown(lambda column: evidence.holds_whole_numbers(column, 1, 31)))


def _holds_names_of_things(column: Cells) -> bool:
    return evidence.holds_names(column) and "id" not in heading_words(column.heading)


def _holds_day_numbers(column: Cells) -> bool:
    return column.share(dates.is_date) > evidence.NEARLY_ALL
