"""Whatever happens to a file, reading it gives a model or a named error."""

import gzip
import io
import os
import subprocess
import sys
import zipfile

import pytest
import xlsxwriter

from baraza.engine import gear, lakes, loops
from baraza.engine.errors import BarazaError
from baraza.engine.files import Source
from baraza.engine.files.exports import zipped
from baraza.engine.gear.examples import LOGBOOK
from baraza.engine.gear.foodweb.formats.ewe.database import USED
from baraza.engine.gear.foodweb.formats.ewe.tables import xml_tables
from baraza.engine.gear.saving import rpath_files
from baraza.engine.gear.stocks.formats.logbook.reading import read_rows
from baraza.engine.lakes.formats.geojson import plan_geojson
from baraza.engine.lakes.formats.lake_tables import lake_table
from baraza.engine.lakes.location_checks import caveats
from baraza.engine.loops.formats.writing import FORMATS
from support.files import as_sqlite, damage
from support.models import FIXTURES, creek, small_web

RIVER = lakes.read_riverscape(FIXTURES / "lakes.csv")
MADE = {
    "lakes.geojson": plan_geojson(RIVER, lake_table(RIVER), []).encode(),
    "links.csv": FORMATS["links"][1](loops.choapa()).encode(),
    "logbook.csv": b"\n".join(LOGBOOK.read_bytes().split(b"\n")[:25]),
    "rpath.zip": zipped(rpath_files(small_web())),
    "lagoon.sqlite": as_sqlite(xml_tables(Source("x", (FIXTURES / "lagoon.eiixml").read_bytes()), USED)),
}


def web(source):
    path = FIXTURES / source.name
    beside = [other for other in path.parent.glob("*.csv") if other != path] if "lagoon-" in source.name else []
    return gear.balance(gear.read_food_web([source, *beside])).caveats


def calibrated(source):
    found = gear.read_food_web(source)
    series = next((data.name for data in found.data_sets), None)
    return gear.evaluate(found, gear.Scenario(settings=[*found.scenario_named][:1], series=series, years=3)).caveats


def series(source):
    data = gear.read_time_series(creek(), source)
    return gear.score(gear.with_data_set(creek(), data), data.name)


READERS = {
    "creek.eiixml v2/creek.xlsx": calibrated,
    "creek-ewe-series.csv creek-series.csv": series,
    "lakes.csv lakes.geojson": lambda source: caveats(lakes.read_riverscape(source)),
    "distances.csv": lambda source: lakes.read_riverscape(FIXTURES / "lakes.csv", source),
    "river.geojson awkward/lakes/map-formats/river.kml awkward/lakes/map-formats/river.gpx": lambda source: caveats(
        lakes.with_river(RIVER, lakes.read_river(source))
    ),
    "awkward/lakes/field-sheets/by-visit.csv awkward/lakes/field-sheets/by-class.csv": lambda source: lakes.quota_table(
        lakes.read_field_sheet(source).alone("Ours"), shares=[0.2]
    ),
    "logbook.csv": lambda source: read_rows(source).sums(),
    "v2/stocks.xlsx": lambda source: gear.simulate(gear.read_food_web(source)),
    "counts.csv": lambda source: lakes.fit(lakes.read_counts(source)),
    "interviews.csv": lambda source: gear.read_interviews([source]),
    "pond.dia pond.txt pond-builder.json pond-xml.mmp pond-json.mmp": loops.read_digraph,
    "pond-matrix.csv links.csv v1/drawing.json": loops.read_digraph,
    "lagoon.eiixml lagoon.sqlite rpath.zip v1/food-web.xlsx lagoon-rpath/model.csv lagoon-rpath/diet.csv": web,
}
CASES = {name: read for names, read in READERS.items() for name in names.split()}
CASES |= {f"lagoon-exports/{path.name}": web for path in (FIXTURES / "lagoon-exports").iterdir()}
OWN_PROCESS = ("xlsx", "sqlite", "geojson", "kml", "gpx")


@pytest.mark.parametrize("name", sorted(CASES))
@pytest.mark.long
def test_a_damaged_file_is_a_model_or_a_named_error(name):
    data, refused = MADE.get(name) or (FIXTURES / name).read_bytes(), 0
    CASES[name](Source(name, data))
    for seed in range(12 if name.endswith(OWN_PROCESS) else 100):
        try:
            CASES[name](Source(name, damage(data, seed)))
        except BarazaError as error:
            assert str(error)
            refused += 1
    assert refused


def far_cell():
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "lake")
        sheet.write(1_048_575, 16_383, 1)
    return output.getvalue()


def packed_zeros():
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", bytes(120_000_000))
    return output.getvalue()


TOO_LARGE = {
    "far.xlsx": ("lakes distances", far_cell),
    "packed.xlsx": ("gear balance", packed_zeros),
    "packed.dia": ("loops links", lambda: gzip.compress(bytes(120_000_000), 1)),
    "huge.csv": ("lakes fit", lambda: b"a,b\n" * 13_000_000),
    "cells.csv": ("lakes fit", lambda: b"1,2\n" * 5_000_000),
    "items.json": ("loops links", lambda: b'{"nodes":[' + b"{}," * 10_000_000 + b"{}]}"),
    "tags.eiixml": ("gear balance", lambda: b"<a>" + b"<b/>" * 10_000_000 + b"</a>"),
    "many.txt": ("loops links", lambda: "".join(f"a{k} -> b{k}\n" for k in range(101)).encode()),
    "many.csv": ("lakes distances", lambda: b"lake,lat,lon,k,protected\n" + b"a,1,1,1,no\n" * 100_000),
}


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limit on memory")
@pytest.mark.parametrize("name", TOO_LARGE)
@pytest.mark.long
def test_a_file_past_the_limits_is_refused_within_a_gigabyte(name, tmp_path):
    command, make = TOO_LARGE[name]
    (tmp_path / name).write_bytes(make())
    capped = (
        "import resource; resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9)); from baraza.cli import main; main()"
    )
    one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # each thread reserves address space
    done = subprocess.run(
        [sys.executable, "-c", capped, *command.split(), name],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        env=one_thread,
    )
    assert done.returncode == 2, done.stderr
    assert "limit" in done.stderr, done.stderr
