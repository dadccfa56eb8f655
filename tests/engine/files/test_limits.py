"""A limit counts what it says it counts."""

import json

import pytest

from baraza.engine import limits, loops
from baraza.engine.errors import LimitError
from baraza.engine.files import Source
from baraza.engine.files.documents import read_json, read_xml
from baraza.engine.files.sheets import read_sheets


def test_marks_inside_texts_are_no_items_or_cells(monkeypatch):
    monkeypatch.setattr(limits, "ITEMS", 6)
    monkeypatch.setattr(limits, "CELLS", 6)
    assert read_json(Source("x", json.dumps(['",[{' * 50] * 5).encode())) == ['",[{' * 50] * 5
    assert len(read_xml(Source("x", b"<a>" + b"<b>x=1 y=2 z=3</b>" * 5 + b"</a>"))) == 5
    assert len(read_sheets(Source("x", b'"a,b,c,d,e",f\n' * 3))[0].rows) == 3
    for read, data in (
        (read_json, b"[1,2,3,4,5,6,7]"),
        (read_xml, b"<a>" + b"<b/>" * 6 + b"</a>"),
        (read_sheets, b"a,b\n" * 4),
    ):
        with pytest.raises(LimitError, match="limit of 6"):
            read(Source("x", data))


def test_a_limit_names_what_there_is_too_much_of():
    links = "cause,effect,sign\n" + "".join(f"a{k},b{k},1\n" for k in range(limits.VARIABLES))
    with pytest.raises(LimitError, match=f"There are {2 * limits.VARIABLES} parts"):
        loops.read_digraph(Source("x.csv", links.encode()))
    assert len(loops.read_digraph(Source("x.csv", b"cause,effect,sign\n" + b"a,b,1\n" * 5000)).links) == 1
