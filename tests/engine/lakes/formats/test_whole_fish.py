"""A count of fish is a whole number, unless it is the mean of a recount."""

import pytest

from baraza.engine import lakes
from baraza.engine.errors import InputError
from baraza.engine.files import Source
from baraza.engine.files.exports import to_xlsx
from baraza.engine.lakes.formats.counts import count_table, typed_counts

RECOUNTED = "lake,date,adults\nA,2025-09-01,12\nA,2025-09-20,13\nB,2025-09-01,40\n"


def sheet(text):
    return lakes.read_field_sheet(Source("counts.csv", text.encode()))


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("lake,year,adults\nA,2025,1.25\n", "adults"),
        ("lake,year,adults,juveniles\nA,2025,9,1.25\n", "juveniles"),
        ("lake,year,adults,catch\nA,2025,9,1.25\n", "catch"),
        ("lake,2024,2025\nA,9,1.25\n", "2025"),
        ("year,A,B\n2025,9,1.25\n", "B"),
    ],
)
def test_part_of_a_fish_in_a_file_is_pointed_out_with_its_place(text, column):
    source = Source("counts.csv", text.encode())
    lakes.read_field_sheet(source)
    notes = "\n".join(map(str, source.account.assumed))
    assert f"row 2, column {column}: This is not a whole number of fish." in notes


def test_a_file_of_means_still_opens():
    assert sheet("lake,year,adults\nA,2025,12.5\n").counts[0].adults == 12.5


def test_a_recount_is_still_averaged():
    assert sheet(RECOUNTED).counts[0].adults == 12.5


def test_an_average_opens_again_from_barazas_own_workbook():
    counts = sheet(RECOUNTED).counts
    assert lakes.read_field_sheet(Source("lake-plan.xlsx", to_xlsx({"counts": count_table(counts)}))).counts == counts


def test_an_average_stays_while_another_count_is_typed():
    counts = sheet(RECOUNTED).counts
    typed = count_table(counts).replace({40.0: 41.0})
    assert [count.adults for count in typed_counts(typed, counts)] == [12.5, 41]


def test_part_of_a_fish_cannot_be_typed():
    counts = sheet(RECOUNTED).counts
    with pytest.raises(InputError, match="is not a whole number of fish"):
        typed_counts(count_table(counts).replace({40.0: 1.25}), counts)
