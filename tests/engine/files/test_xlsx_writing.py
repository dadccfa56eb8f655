"""Workbooks are read back by Calamine, which shares no code with the writer."""

import io
import math
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from baraza.engine.files import exports, xlsx_writing
from baraza.engine.files.exports import to_xlsx


def read_back(sheets):
    book = CalamineWorkbook.from_filelike(io.BytesIO(to_xlsx(sheets)))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


@pytest.mark.parametrize(
    "value", [" a ", "x\x01y\r\nz", "_x0041_", '<b>&"', "=1+1", "é😀\uffff", "<r>a</r>", True, -7, 1e-300, 0.1]
)
def test_a_value_comes_back_as_it_was(value):
    assert read_back({"a": pd.DataFrame({"x": [value]})}) == {"a": [["x"], [value]]}


@pytest.mark.parametrize("value", [None, pd.NA, math.nan, math.inf])
def test_what_is_no_value_leaves_its_cell_empty(value):
    assert read_back({"a": pd.DataFrame({"x": [value], "y": [1]})})["a"][1] == ["", 1]


def test_a_whole_number_that_a_cell_would_round_is_text():
    assert read_back({"a": pd.DataFrame({"seed": [2**60 + 1]})})["a"][1] == ["1152921504606846977"]


def test_sheets_without_rows_or_columns_stay():
    assert read_back({"bare": pd.DataFrame(), "head": pd.DataFrame(columns=["x"])}) == {"bare": [], "head": [["x"]]}


def test_rows_keep_their_order_across_pieces_and_sheets(monkeypatch):
    monkeypatch.setattr(exports, "SHEET_ROWS", 5)
    monkeypatch.setattr(xlsx_writing, "CELLS_AT_ONCE", 2)
    sheets = read_back({"a": pd.DataFrame({"x": range(7)})})
    assert sheets == {"a": [["x"], [0], [1], [2], [3], [4]], "a 2": [["x"], [5], [6]]}


def test_progress_is_the_share_of_the_cells(monkeypatch):
    monkeypatch.setattr(xlsx_writing, "CELLS_AT_ONCE", 2)
    shares = []
    to_xlsx({"a": pd.DataFrame({"x": range(6)}), "b": pd.DataFrame({"x": range(2)})}, shares.append)
    assert list(dict.fromkeys(shares)) == [0, 0.25, 0.5, 0.75, 1]


def test_writing_holds_only_a_piece_of_a_sheet(monkeypatch):
    monkeypatch.setattr(xlsx_writing, "CELLS_AT_ONCE", 500)
    frame = pd.DataFrame(np.ones((5000, 10)))
    tracemalloc.start()
    to_xlsx({"a": frame})
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30 * frame.size  # bytes; a cell's XML alone is about as long
