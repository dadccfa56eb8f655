"""Each kind of model in each layout, however its files are named and grouped, reads back equal or is asked about."""

import random
from dataclasses import replace

import pandas as pd
import pytest

from baraza.engine import gear, lakes, loops
from baraza.engine.errors import InputError
from baraza.engine.files import Source
from baraza.engine.files.exports import to_csv, to_xlsx, zipped
from baraza.engine.files.reading_log import WhichTableError
from baraza.engine.files.sheets import read_sheets
from baraza.engine.files.table import AMBIGUOUS
from baraza.engine.gear.foodweb.formats.interview_tables import answer_table, match_table, read_recall, read_study
from baraza.engine.gear.foodweb.formats.rpath import rpath_tables
from baraza.engine.gear.foodweb.formats.workbook import sheets_of
from baraza.engine.gear.foodweb.interviews import Match, Recollection
from baraza.engine.gear.saving import rpath_files, workbook_bytes
from baraza.engine.lakes.formats.geojson import plan_geojson
from baraza.engine.lakes.formats.lake_tables import distance_matrix, distance_table, lake_table
from baraza.engine.loops.formats.link_lists import link_table
from baraza.engine.loops.formats.sign_matrices import matrix_frame
from baraza.engine.loops.formats.writing import FORMATS, TABLES, losses, written
from support.layouts import NAMES, as_workbook, ewe_tables, random_web, regrouped, rows_of
from support.models import digraph, random_riverscape, same_model

pytestmark = pytest.mark.parametrize("seed", range(20))
ASIDE = [["Who came"], ["Asha"], ["Ali"]]


def answering(read, files, tables=()):
    """Read, and answer the two questions that a layout may leave open."""
    try:
        return read(files)
    except WhichTableError:
        if not tables or files[0].tables:
            raise
        return answering(read, [replace(file, tables=tables) for file in files])
    except InputError as error:
        if any(message.template != AMBIGUOUS.template for message in error.messages) or files[0].decimal:
            raise
        mark = "," if "," in error.messages[0].facts["value"] else "."
        return answering(read, [replace(file, decimal=mark) for file in files], tables)


def with_mark(file):
    """For small tables of three decimals, in which nothing proves the mark."""
    return replace(file, decimal="," if b";" in file.data[:99] and file.suffix == ".csv" else ".")


def random_river(chance):
    river = random_riverscape(chance.randrange(1000), count := chance.randint(2, 6))
    km = [[None if chance.random() < 0.3 and x else round(x, 3) for x in row] for row in river.km]
    named = zip(river.lakes, chance.sample(NAMES, count), strict=True)
    return river.replace(km=km, lakes=[x.replace(name=name, area_ha=round(x.area_ha, 3)) for x, name in named])


def random_drawing(chance):
    size = chance.randint(2, 6)
    signs = [[chance.choice([0, 0, 1, -1, None]) for _ in range(size)] for _ in range(size)]
    drawing = digraph(signs, chance.sample(NAMES, size))
    links = [
        x.replace(uncertain=chance.random() < 0.2, note=chance.choice(["", "", "Asha, 2020"])) for x in drawing.links
    ]
    return drawing.replace(links=links)


def random_answers(chance):
    numbers = ("years", "past_catch", "present_catch", "past_hours", "present_hours")
    return tuple(
        Recollection(fisher=f"F{k}", species=chance.choice(NAMES), **{x: chance.randint(1, 300) / 8 for x in numbers})
        for k in range(chance.randint(1, 6))
    )


def signs(drawing):
    return set(drawing.names), {ends: link.sign for ends, link in drawing.by_ends.items()}


@pytest.mark.parametrize("layout", ["rpath", "workbook", "exports"])
def test_a_food_web_in_any_layout(layout, seed):
    web = random_web(chance := random.Random(seed))
    tables = {
        "rpath": lambda: {
            key: rows_of(x) for key, x in rpath_tables(web, web.column("biomass"), web.column("qb")).items()
        },
        "workbook": lambda: {key: rows_of(x) for key, x in sheets_of(web).items()},
        "exports": lambda: ewe_tables(web),
    }[layout]()
    files, names = regrouped(tables | {"aside": ASIDE}, chance)
    told = [(role, names[role]) for role in ("landings", "discards") if role in names]
    same_model(answering(gear.read_food_web, files, told).replace(name=web.name, caveats=[]), web)
    assert any(names["aside"] in notice.place.file for file in files for notice in file.notices)


def test_a_river_in_any_layout(seed):
    river = random_river(chance := random.Random(seed))
    ways = chance.choice([distance_matrix, distance_table])(river)
    columns = chance.sample(list(lake_table(river)), len(lake_table(river).columns))
    files = regrouped(
        {"lakes": rows_of(lake_table(river)[columns]), "ways": rows_of(ways), "aside": ASIDE}, chance, False
    )[0]
    if len(files) > 1:
        files = [
            regrouped({"one": rows_of(frame)}, chance, False)[0][0] for frame in (lake_table(river)[columns], ways)
        ]
    found = lakes.read_riverscape(*map(with_mark, files))
    assert (found.lakes, found.km) == (river.lakes, river.km)


@pytest.mark.parametrize("layout", ["long", "years across", "lakes across"])
def test_counts_in_any_layout(layout, seed):
    chance = random.Random(seed)
    names, years = chance.sample(NAMES[:-2], chance.randint(2, 4)), range(2010, 2010 + chance.randint(3, 8))
    long = pd.DataFrame(
        [(x, year, chance.randint(1700, 2300)) for x in names for year in years], columns=["lake", "year", "count"]
    )
    down, across = ("lake", "year") if layout == "years across" else ("year", "lake")
    frame = long if layout == "long" else long.pivot(index=down, columns=across, values="count").reset_index()
    book = as_workbook(dict(chance.sample([("notes", rows_of(frame)), ("counts", ASIDE)], 2)))
    file = Source("x", book) if seed % 4 == 0 else regrouped({"one": rows_of(frame)}, chance, False)[0][0]
    assert sorted(lakes.read_counts(file).to_numpy().tolist()) == sorted(long.to_numpy().tolist())


def test_a_drawing_in_any_layout(seed):
    drawing = random_drawing(chance := random.Random(seed))
    matrix = matrix_frame(drawing)
    shuffled = matrix.iloc[:, [0, *chance.sample(range(1, len(matrix) + 1), len(matrix))]]
    for frame in (link_table(drawing).iloc[::-1, ::-1], shuffled, shuffled.rename(columns={matrix.columns[0]: ""})):
        for file in (
            regrouped({"one": rows_of(frame)}, chance, False)[0][0],
            Source("x", as_workbook({"links": ASIDE, "b": rows_of(frame)})),
        )[: 1 + (seed % 4 == 0)]:
            assert signs(loops.read_digraph(file, "effect")) == signs(drawing)


def test_interviews_in_any_layout(seed):
    answers = random_answers(chance := random.Random(seed))
    parts = {key: rows_of(answer_table(part)) for key, part in (("a", answers[:2]), ("b", answers[2:])) if part}
    both = [(x, when) for x in answers for when in ("past", "present")]
    three = {
        "catches": [
            ["fisher", "time", "species", "catch"],
            *([x.fisher, t, x.species, getattr(x, f"{t}_catch")] for x, t in both),
        ],
        "trips": [["fisher", "time", "hours"], *([x.fisher, t, getattr(x, f"{t}_hours")] for x, t in both)],
        "fishers": [["fisher", "years"], *([x.fisher, x.years] for x in answers)],
    }
    for tables in (parts, three):
        files = [*map(with_mark, regrouped(tables, chance, False)[0])]
        assert set(gear.read_interviews(files)) == set(answers)


def test_every_export_of_a_food_web_reads_back(seed):
    web = random_web(random.Random(seed))
    web = web.replace(groups=[group.replace(biomass=group.biomass or 1.125) for group in web.groups])
    same_model(gear.read_food_web(Source("x", workbook_bytes(web))), web)
    same_model(gear.read_food_web(Source("x", zipped(rpath_files(web)))).replace(name=web.name), web)


@pytest.mark.long
def test_every_export_of_a_river_reads_back(seed):
    river = random_river(random.Random(seed))
    table = Source("x", to_csv(lake_table(river)).encode())
    for found in (
        *(
            lakes.read_riverscape(table, Source("x", to_csv(x(river)).encode()))
            for x in (distance_matrix, distance_table)
        ),
        lakes.read_riverscape(Source("x", to_xlsx({"lakes": lake_table(river), "distances": distance_matrix(river)}))),
    ):
        assert (found.lakes, found.km) == (river.lakes, river.km)
    mapped = lakes.read_riverscape(Source("x", plan_geojson(river, lake_table(river), []).encode()))
    assert mapped.lakes == river.lakes
    assert mapped.distance_source == "straight"


def test_every_export_of_a_drawing_reads_back_or_names_what_it_loses(seed):
    drawing = random_drawing(random.Random(seed))
    for kind, workbook in [*((kind, False) for kind in FORMATS), *((kind, True) for kind in TABLES if seed % 4 == 0)]:
        again = loops.read_digraph(Source("x", written(drawing, kind, workbook)))
        assert signs(again) == signs(drawing)
        for field, words in (("note", "notes"), ("uncertain", "may not be there")):
            kept = all(getattr(again.by_ends[ends], field) == getattr(x, field) for ends, x in drawing.by_ends.items())
            assert kept != any(words in str(loss) for loss in losses(drawing, kind)), kind


def test_saved_interviews_and_recall_read_back(seed):
    answers, web = random_answers(chance := random.Random(seed)), random_web(chance)
    matches = (Match(species=answers[0].species, group=web.group_names[0]),)
    saved = to_xlsx({"answers": answer_table(answers), "matches": match_table(answers, matches)})
    assert read_study([Source("x", saved)], web) == (answers, matches)
    assert gear.read_interviews([Source("x", to_csv(answer_table(answers)).encode())]) == answers
    found = gear.knowledge(gear.Interviews(answers=answers, matches=matches, least_years=0, least_fishers=1))
    assert read_recall(web, read_sheets(Source("x", to_csv(found.groups).encode()))) == gear.with_recall(web, found)
