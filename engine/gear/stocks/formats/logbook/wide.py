"""Logbooks that give a trip one row, and its species side by side. They are turned into a row for each species."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from baraza.engine import limits
from baraza.engine.errors import listed, say
from baraza.engine.files.cells import is_total
from baraza.engine.gear.stocks.formats.logbook import evidence
from baraza.engine.gear.stocks.formats.logbook.columns import (
    FIELDS,
    MONEY,
    SPECIES,
    TOTAL_WORDS,
    WEIGHT,
    heading_words,
    unit_of_weight,
)
from baraza.engine.gear.stocks.formats.logbook.long_table import Cells, LongTable, Part, end_to_end
from baraza.engine.gear.stocks.formats.logbook.questions import NONE, OR, Answer, QuestionError, told_headings
from baraza.engine.gear.stocks.formats.logbook.roles import Roles, column_headed
from baraza.engine.gear.stocks.formats.logbook.vocabulary import kilograms_in, names_fish, word_set, words_in
from baraza.engine.values import Flags

KEY = "species_columns"  # under which people point them out
THROUGH = ".."  # between the first and the last of a run of headings
WEIGHT_WORDS = word_set(f"{WEIGHT.words} catch captura landed in of de en")
NOT_WEIGHTS = word_set(f"{MONEY} n no num number count pieces length cm mm % cpue nb longueur")
NO = say("No")
MOST_CHOICES = 8  # of the column at which the species start
OF_A_SPECIES = ("species", "local_name", "weight", "value", "price", "length", "count", "unit")


def _could_be_a_species(roles: Roles, index: int) -> bool:
    column = roles.table.columns[index]
    has_other_role = index in roles.at.values() and index != roles.at.get("weight")
    words = set(heading_words(column.heading))
    is_sum = is_total(column.heading) or bool(words & TOTAL_WORDS) or words <= WEIGHT_WORDS | {"g", "t"}
    if has_other_role or is_sum or words & NOT_WEIGHTS:
        return False
    return evidence.holds_amounts(column) or not column.sample


def fish_columns(roles: Roles) -> list[int]:
    """Return the columns of amounts that are headed by the name of a fish, if no column names the species."""
    if roles.has_any("species", "local_name"):
        return []
    headings = roles.table.headings
    return [
        index for index, heading in enumerate(headings) if names_fish(heading) and _could_be_a_species(roles, index)
    ]


def one_species_a_row(roles: Roles) -> LongTable:
    """Return the table with a row for each species of a trip. One that has this form already is returned as it is."""
    slots = _numbered_slots(roles)
    if slots:
        return _from_slots(roles.table, slots)
    indices = _told_columns(roles.table) or _species_columns(roles)
    return _from_species_columns(roles, indices) if indices else roles.table


def _told_columns(table: LongTable) -> list[int]:
    indices: list[int] = []
    for told in told_headings(table, KEY):
        first, _through, last = told.partition(THROUGH)
        ends = [column_headed(table, heading) for heading in (first, last or first)]
        if ends[0] is not None and ends[1] is not None:
            indices += range(ends[0], ends[1] + 1)
    return sorted(set(indices))


def _species_columns(roles: Roles) -> list[int]:
    """Find the columns that each hold one species' weight. Ask, unless both their names and their unit show it."""
    table = roles.table
    if roles.has_any("species", "local_name") or roles.is_declined(KEY):
        return []
    possible = [index for index in range(len(table.columns)) if _could_be_a_species(roles, index)]
    fishes = fish_columns(roles)
    weights = [index for index in possible if WEIGHT.hint(table.headings[index]) is not None]
    if len(weights) > 1 and 2 * len(set(fishes) & set(weights)) >= len(weights):
        return weights
    run = _run_around(roles, possible, fishes)
    parts = _parts_of_total(roles, run)
    if parts and 2 * len(set(fishes) & set(parts)) >= len(parts):
        return parts
    has_plain_weights = "weight" in roles and roles.at["weight"] not in weights
    if parts or (len(weights) > 1 and not has_plain_weights):
        raise _ask(table, [parts or weights])
    has_gaps = [index for index in run if _has_gaps(table.columns[index])]
    if len(run) < 2 or not (fishes or ("weight" not in roles and has_gaps)):
        return []
    likeliest = [index for index in run if index >= min(fishes or has_gaps)]
    choices = [likeliest, *(run[start:] for start in range(min(len(run) - 1, MOST_CHOICES)))]
    question = _ask(table, [choice for choice in choices if len(choice) > 1])
    of_one_column = roles.question_of_weights()
    if not fishes and isinstance(of_one_column, QuestionError):  # one column of weights is then the likelier
        wide_answers = {answer: words for answer, words in question.answers.items() if words is not NO}
        raise QuestionError({**of_one_column.answers, **wide_answers}, *of_one_column.messages)
    raise question


def _has_gaps(column: Cells) -> bool:
    return bool(column.is_empty().any()) or column.share(lambda cell: evidence.text_of(cell) == "0") > 0


def _run_around(roles: Roles, possible: Sequence[int], fishes: Sequence[int]) -> list[int]:
    """Return the neighbouring columns that could be species: those with most names of fish, or else the most."""
    runs: list[list[int]] = [[]]
    for index in possible:
        if runs[-1] and runs[-1][-1] != index - 1:
            runs.append([])
        runs[-1].append(index)
    return max(runs, key=lambda run: (len(set(run) & set(fishes)), len(run)))


def _parts_of_total(roles: Roles, run: Sequence[int]) -> list[int]:
    """Return the end of a run of columns that adds up to the column of weights, if there is one."""
    if "weight" not in roles or roles.at["weight"] in run or len(run) < 2:
        return []
    total = roles.table.numbers_in(roles.at["weight"])
    sums = np.zeros(len(total))
    for count, index in enumerate(reversed(run), 1):
        sums += np.nan_to_num(roles.table.numbers_in(index), posinf=0, neginf=0)
        agrees = np.isclose(sums, total, rtol=0.02)[total > 0]
        if count > 1 and agrees.size and agrees.mean() > evidence.NEARLY_ALL:
            return list(run[-count:])
    return []


def _ask(table: LongTable, choices: Sequence[Sequence[int]]) -> QuestionError:
    """Return the question whether each species has a column of its own, with these sets of columns as answers."""
    earlier = told_headings(table, KEY)
    answers = {}
    for indices in choices:
        headings = [table.headings[index] for index in indices]
        is_a_run = indices[-1] - indices[0] == len(indices) - 1
        told = [headings[0] + THROUGH + headings[-1]] if is_a_run else headings
        answers[Answer("columns", OR.join([*earlier, *told]), KEY)] = say(
            "A column for each species: {names}", names=listed(headings)
        )
    answers[Answer("columns", OR.join([*earlier, NONE]), KEY)] = NO
    return QuestionError(answers, say("Does each species have a column of its own, with its weight?", table.place()))


def _species_in(heading: str) -> str:
    """Return a heading without its groups and its words for a weight: “Snapper weight (kg)” gives “Snapper”."""
    kept = []
    for word in re.split(r"[\s_()\[\]]+", heading.rpartition("/")[2]):
        plain = "".join(words_in(word))
        if word and plain not in WEIGHT_WORDS and not kilograms_in(plain):
            kept.append(word)
    return " ".join(kept) or heading


def _constant(text: str, heading: str, row_count: int) -> Cells:
    return Cells(np.zeros(row_count, np.int32), [text], heading)


def _from_species_columns(roles: Roles, indices: Sequence[int]) -> LongTable:
    """Return a row for each species caught, from a table in which these columns are each one species' weight."""
    table = roles.table
    headings = [table.headings[index] for index in indices]
    table.remark(say("Each of these columns is taken as the weight of one species: {names}.", names=listed(headings)))
    units = [unit_of_weight(heading) for heading in headings]
    total_unit = unit_of_weight(roles.column("weight").heading) if "weight" in roles else None
    usual_unit = next(filter(None, units), total_unit)
    has_one_unit = len(set(filter(None, units))) <= 1
    slots = []
    for index, unit in zip(indices, units, strict=True):
        weight_heading = f"weight ({usual_unit})" if usual_unit and has_one_unit else "weight"
        slot = [
            replace(table.columns[index], heading=weight_heading),
            _constant(_species_in(table.headings[index]), "species", len(table)),
        ]
        if not has_one_unit:
            slot.append(_constant(unit or "", "unit", len(table)))
        slots.append(slot)
    is_caught = [np.nan_to_num(table.numbers_in(index)) != 0 for index in indices]
    return _stacked(table, slots, is_caught, set(indices))


def _numbered_slots(roles: Roles) -> list[list[int]]:
    """Find columns such as “species 1, kg 1, species 2, kg 2”. Return the columns of each species, the weight first."""
    by_stem: dict[tuple[str, ...], list[int]] = {}
    for index, heading in enumerate(roles.table.headings):
        by_stem.setdefault(words_in(heading), []).append(index)

    def repeated(key: str) -> list[list[int]]:
        found = []
        for indices in by_stem.values():
            first = roles.table.columns[indices[0]]
            heading = re.sub(r"\d+", "", first.heading)
            if len(indices) > 1 and FIELDS[key].hint(heading) is not None and evidence.can_be(key, first):
                found.append(indices)
        return found

    species = repeated(SPECIES.key) or repeated("local_name")
    weights = repeated(WEIGHT.key)
    if "weight" in roles.told:  # then the headings may be no help
        runs = [indices for indices in by_stem.values() if len(indices) > 1]
        weights = [indices for indices in runs if roles.at["weight"] in indices]
        species = species or [indices for indices in runs if evidence.holds_names(roles.table.columns[indices[0]])]
    weights = [indices for indices in weights if species and len(indices) == len(species[0])]
    if len(weights) != 1:
        return []
    others = [indices for key in OF_A_SPECIES for indices in repeated(key) if len(indices) == len(weights[0])]
    kinds = dict.fromkeys(map(tuple, [weights[0], species[0], *others]))
    return [list(slot) for slot in zip(*kinds, strict=True)]


def _without_number(heading: str, table: LongTable) -> str:
    """Return “kg” for “kg 1”, unless people pointed the column out by that heading."""
    return heading if heading in table.source.columns.values() else re.sub(r"[ _.]?\d+", "", heading)


def _from_slots(table: LongTable, slots: Sequence[Sequence[int]]) -> LongTable:
    """Return a row for each catch, from a table that repeats a group of columns, a slot, for each catch."""
    columns = []
    is_caught = []
    for slot in slots:
        own = [table.columns[index] for index in slot]
        columns.append([replace(column, heading=_without_number(column.heading, table)) for column in own])
        has_weight = np.nan_to_num(table.numbers_in(slot[0])) != 0
        is_caught.append(has_weight | own[1].is_given)
    return _stacked(table, columns, is_caught, {index for slot in slots for index in slot})


def _stacked(
    table: LongTable, slots: Sequence[Sequence[Cells]], is_caught: Sequence[Flags], used: set[int]
) -> LongTable:
    """Give each row of the table a row for each of its slots with a catch, or one empty row if none has any."""
    caught = np.column_stack([*is_caught, ~np.any(is_caught, axis=0)])
    limits.require_count(int(caught.sum()), "logbook rows", table.place())
    rows, slot_of_row = np.nonzero(caught)
    cells = np.where(slot_of_row < len(slots), slot_of_row * len(table) + rows, -1)
    parts = [Part(part.head, part.numbers[rows]) for part in table.parts]
    columns = [column.taken(rows) for index, column in enumerate(table.columns) if index not in used]
    for same_kind in zip(*slots, strict=True):
        columns.append(replace(end_to_end(same_kind).taken(cells), part=len(parts)))
    return LongTable([*parts, Part(table.head, np.where(cells >= 0, parts[-1].numbers, 0))], columns)
