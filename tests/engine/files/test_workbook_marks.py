"""What a workbook knows beyond its values: errors, hidden sheets, merged cells, percentages and lengths of time."""

import io
import zipfile
from dataclasses import replace
from functools import cache

import pytest
import xlsxwriter

from baraza.engine import gear, lakes
from baraza.engine.errors import InputError
from baraza.engine.files import Source, as_source, units
from baraza.engine.files.cells import parse_duration
from baraza.engine.files.columns import Column
from baraza.engine.files.exports import zipped
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import read_sheets
from baraza.engine.files.table_finding import find_table
from support.models import FIXTURES

CASES = FIXTURES / "awkward" / "tables"
ROLE = Role("any", None)
in_each_format = pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])


def sheet_of(rows, merged=()):
    """A workbook of one sheet. Each merged range takes the value of its first cell."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for top, left, bottom, right in merged:
            sheet.merge_range(top, left, bottom, right, "")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return Source("book.xlsx", output.getvalue())


def with_part_changed(source, part, old, new):
    archive = zipfile.ZipFile(io.BytesIO(source.data))
    parts = {name: archive.read(name) for name in archive.namelist()}
    assert old in parts[part]
    parts[part] = parts[part].replace(old, new)
    return Source(source.name, zipped(parts))


def notes_of(source):
    return "\n".join(map(str, source.notices))


def numbers_in(grids, column):
    table = find_table(grids, [column], ROLE)
    numbers = [table.number(row, column.key) for row in table.rows]
    table.finish()
    return numbers


@cache
def saved_by_libreoffice(suffix):
    """Two trips under a merged gear and crew, beside a hidden sheet with the same headings."""
    return read_sheets(CASES / "libreoffice" / f"marks.{suffix}")


@in_each_format
def test_an_error_is_refused_with_its_place(suffix):
    with pytest.raises(InputError, match=r"row 4, column weight: This formula has no result \(#DIV/0!\)"):
        numbers_in(saved_by_libreoffice(suffix), Column("weight"))


@in_each_format
def test_a_hidden_copy_is_left_out(suffix):
    assert [grid.sheet for grid in saved_by_libreoffice(suffix)] == ["log"]


@in_each_format
def test_a_merged_name_holds_for_each_row(suffix):
    assert [row.at(0) for row in saved_by_libreoffice(suffix)[0].rows] == ["gear", "Trap", "Trap"]


@in_each_format
def test_a_merged_amount_counts_once(suffix):
    assert numbers_in(saved_by_libreoffice(suffix), Column("crew", units=units.FISH)) == [2, None]


@in_each_format
def test_a_merged_rate_holds_for_each_row(suffix):
    assert numbers_in(saved_by_libreoffice(suffix), Column("crew", units=units.PER_YEAR)) == [2, 2]


@in_each_format
def test_a_percentage_is_told_from_a_number_with_the_sign_as_text(suffix):
    in_percent = Column("kept", units=units.Units({"percent": 1}))  # as EwE's costs are
    assert numbers_in(saved_by_libreoffice(suffix), in_percent) == pytest.approx([90, 0.9])


@in_each_format
def test_a_length_of_time_may_pass_a_day(suffix):
    assert numbers_in(saved_by_libreoffice(suffix), Column("hours", units=units.HOURS)) == [50, 5.5]


@pytest.mark.parametrize(
    ("cell", "hours"),
    [("6h30", 6.5), ("120:15", 120.25), ("0:00:36", 0.01), ("1900-01-01 06:00:00", 30), ("6:75", None), (6.5, None)],
)
def test_lengths_of_time(cell, hours):
    assert parse_duration(cell) == hours


def test_an_error_among_the_landings_is_no_zero():
    with pytest.raises(InputError, match=r"\[catches\], row 3, column landings: .*#REF!"):
        gear.read_food_web(CASES / "excel-error-cells" / "web_err.xlsx")


def test_an_error_is_no_name():
    with pytest.raises(InputError, match=r"row 3, column gear: .*#REF!"):
        gear.from_catch(Source("catch.csv", b"gear,stock,tonnes\nTrap,Emperor,1\n#REF!,Emperor,2\n"))


def test_a_value_that_is_not_available_gets_a_note():
    source = sheet_of([["gear", "landings"], ["Trap", "#N/A"]])
    numbers_in(read_sheets(source), Column("landings"))
    assert "row 2, column landings: #N/A was taken as not given" in notes_of(source)


def test_a_formula_that_was_never_worked_out_is_no_empty_cell():
    worked_out = sheet_of([["gear", "landings"], ["Trap", "=2*3"]])
    source = with_part_changed(worked_out, "xl/worksheets/sheet1.xml", b"</f><v>0</v>", b"</f><v></v>")
    with pytest.raises(InputError, match="row 2, column landings: This formula has no result"):
        numbers_in(read_sheets(source), Column("landings"))


def test_a_hidden_sheet_adds_nothing_to_a_logbook():
    source = as_source(CASES / "hidden-sheet" / "hidden.xlsx")
    assert [grid.sheet for grid in read_sheets(source)] == ["log"]
    assert "[before correction]: Not used: the sheet is hidden" in notes_of(source)


def test_a_hidden_sheet_can_be_asked_for():
    source = replace(as_source(CASES / "hidden-sheet" / "hidden.xlsx"), tables=[("", "before correction")])
    assert "before correction" in [grid.sheet for grid in read_sheets(source)]


def test_a_hidden_part_of_a_model_is_read_with_a_note():
    visible = as_source(CASES / "ewe-series" / "web.xlsx")
    source = with_part_changed(visible, "xl/workbook.xml", b'name="diet"', b'name="diet" state="hidden"')
    assert gear.read_food_web(source).groups[0].diet == {"Algae": 1}
    assert "[diet]: This sheet is hidden" in notes_of(source)


def test_a_merged_year_holds_for_each_count():
    rows = [["year", "lake", "adults"], [2020, "Alto", 5], [None, "Preto", 7]]
    counts = lakes.read_counts(sheet_of(rows, merged=[(1, 0, 2, 0)]))
    assert counts.to_numpy().tolist() == [["Alto", 2020, 5], ["Preto", 2020, 7]]


def test_a_merged_catch_is_not_given_to_each_stock():
    rows = [["gear", "stock", "tonnes"], ["Trap", "Emperor", 5], ["Trap", "Octopus"]]
    with pytest.raises(InputError, match="row 3, column tonnes: This figure is merged"):
        gear.from_catch(sheet_of(rows, merged=[(1, 2, 2, 2)]))


def test_a_merged_heading_is_not_repeated():
    rows = [["lake", 2020, None], [None, "adults", "juveniles"], ["Alto", 5, 9]]
    [grid] = read_sheets(sheet_of(rows, merged=[(0, 0, 1, 0), (0, 1, 0, 2)]))
    assert grid.rows[1].cells == ["", "adults", "juveniles"]


def test_a_row_that_is_merged_in_every_column_stays_one_row():
    [grid] = read_sheets(sheet_of([["gear", "stock"], ["Trap", "Emperor"]], merged=[(1, 0, 2, 0), (1, 1, 2, 1)]))
    assert len(grid.rows) == 2


@pytest.mark.parametrize("name", ["pct2.xlsx", "pct3.xlsx"])
def test_an_efficiency_of_ninety_percent(name):
    assert gear.read_food_web(CASES / "percent-headings" / name).groups[0].ee == pytest.approx(0.9)


@pytest.mark.parametrize(
    ("text", "shares"),
    [
        ("left (%)\n40\n1", [0.4, 0.01]),
        ("% left\n40\n1", [0.4, 0.01]),
        ("left_pct\n40%\n5", [0.4, 0.05]),
        ("left (%)\n0.4\n1", [0.4, 1]),
    ],
)
def test_a_heading_in_percent(text, shares):
    grids = read_sheets(Source("stocks.csv", text.encode()))
    assert numbers_in(grids, Column("left", units=units.SHARE)) == pytest.approx(shares)


def test_a_workbook_whose_zip_gives_two_times_of_day():
    [grid] = read_sheets(CASES / "workbook-called-damaged" / "logbook.xlsx")
    assert "Rabbitfish" in grid.rows[1].cells
