import pandas as pd
import pytest

from baraza.engine import limits
from baraza.engine.errors import InputError, LimitError
from baraza.engine.files import Source
from baraza.engine.files.exports import to_xlsx, zipped
from baraza.engine.files.sheets import frame_grid
from baraza.engine.gear.stocks.formats.logbook.reading import read_rows
from baraza.engine.gear.stocks.formats.stock_tables import fleet_table, with_fleet_table
from baraza.engine.gear.stocks.inputs import Decisions, Stock
from baraza.engine.gear.stocks.raising import blank, regrouped, with_logbook

TIMOR = {"Gillnet": 23.236, "Spear": 2.651, "Handline": 1.840, "Seine net": 1.804, "Longline": 0.883}
TIMOR |= {"Beach seine": 0.049, "Manual": 0.036, "Cast net": 0.006}
STATED = {"timor-2019": (TIMOR, 2000, 5e-4), "kenya-traps": ({"Traditional": 0.3253, "Gated": 0.1996}, 226, 5e-5)}


@pytest.mark.parametrize("name", STATED)
def test_a_real_logbook_gives_its_stated_tonnes_and_trips(printed, reference, name):
    (tonnes, trips, within), path = STATED[name], reference / f"gear/logbooks/{name}.csv"
    table, gears = (printed("gear", "logbook", path, "--show", show)[0] for show in ("catches", "gears"))
    assert list(table)[:3] == ["gear", "stock", "tonnes"]
    assert table.groupby("gear")["tonnes"].sum().to_dict() == pytest.approx(tonnes, abs=within)
    assert gears["trips"].sum() == trips
    assert name != "timor-2019" or gears["value"].sum() == pytest.approx(66_380)


def saved_otherwise(frame):
    """The first five columns are the trip's, in both logbooks."""
    trip, date, weight = frame.columns[0], frame.columns[1], frame.filter(regex="(?i)weight").columns[0]
    days, in_kg = pd.to_datetime(frame[date]), frame.assign(**{weight: frame[weight] / 1000})
    in_kg = in_kg.rename(columns={weight: "Weight (kg)"})
    yield (
        "semicolons.csv",
        in_kg.assign(**{date: days.dt.strftime("%d/%m/%Y")}).to_csv(sep=";", decimal=",", index=False).encode("cp1252"),
    )
    yield (
        "us.csv",
        frame.assign(**{date: days.dt.strftime("%m/%d/%y")})
        .to_csv(index=True, lineterminator="\r\n")
        .encode("utf-8-sig"),
    )
    yield "unicode.txt", frame.iloc[:, ::-1].rename(columns=str.upper).to_csv(sep="\t", index=False).encode("utf-16")
    total = pd.DataFrame({trip: ["Total"], weight: [frame[weight].sum()]})
    yield (
        "titled.csv",
        b"Landings\n\n" + pd.concat([frame, total]).to_csv(index=False).encode() + b"\nKept by the office\n",
    )
    yield "book.xlsx", to_xlsx({"read me": pd.DataFrame({"About": ["Landings"]}), "data": frame})
    yield "months.xlsx", to_xlsx({str(month): rows for month, rows in frame.groupby(days.dt.month)})
    own = [x for x in frame if (frame.groupby(trip)[x].nunique(dropna=False) == 1).all()]
    trips, catches = frame[own].drop_duplicates().drop(columns=trip), frame.drop(columns=own)
    keys = frame[trip]
    kobo = trips.add_prefix("group_trip/").assign(_index=keys), catches.add_prefix("catch/").assign(_parent_index=keys)
    yield "kobo.xlsx", to_xlsx(dict(zip(("form", "catch"), kobo, strict=True)))
    keys = "uuid:" + keys.astype(str)
    odk = {
        "form.csv": trips.add_prefix("trip-").assign(KEY=keys),
        "form-catch.csv": catches.assign(PARENT_KEY=keys, KEY=catches.index),
    }
    yield "odk.zip", zipped({name: rows.to_csv(index=False).encode() for name, rows in odk.items()})


def figures(sums):
    found = {(x.gear, x.species, field): getattr(x, field) for x in sums.landed for field in ("tonnes", "price")}
    found |= {(x.gear, field): getattr(x, field) for x in sums.gears for field in ("trips", "days", "crew", "value")}
    return found | {(x.gear, month): share for x in sums.gears for month, share in enumerate(x.season or ())}


@pytest.mark.parametrize("name", STATED)
def test_saved_in_other_ways_it_reads_the_same(reference, name):
    path = reference / f"gear/logbooks/{name}.csv"
    expected = figures(read_rows(path).sums())
    for file, data in saved_otherwise(pd.read_csv(path)):
        assert figures(read_rows(Source(file, data)).sums()) == pytest.approx(expected), file


def rows_of(text, earlier=None, **told):
    return read_rows(Source("log.csv", text.encode(), **told), earlier)


PAPER = """Tarehe,Mvuvi,Zana,Wavuvi,Samaki,Uzito (kg),Thamani
13/01/2024,A,Dema,2,Tafi,6,1200
,,,,Pono,2,300
13/01/2024,B,DEMA,2,tafi,4,800
14/01/2024,A,Dema,2,,0,
14/01/2024,C,Juya,10,Tafi,30,6000
"""


def test_a_paper_logbook_names_a_trip_once_and_counts_an_empty_one():
    sums = rows_of(PAPER).sums()
    assert [(x.gear, x.trips, x.crew, x.value) for x in sums.gears] == [("Juya", 1, 10, 6000), ("Dema", 3, 2, 2300)]
    assert [(x.species, x.tonnes, x.price) for x in sums.landed[1:]] == [
        ("Tafi", 0.01, 200_000),
        ("Pono", 0.002, 150_000),
    ]


def test_a_gears_year_is_its_catch_a_fisher_day_times_its_fishers_and_their_days():
    web = with_logbook(blank("Ours", "?"), rows_of(PAPER).sums(), "Other")
    table = fleet_table(web).assign(fishers=[50, 20], days=[100, 200], day_cost=[0, 40], crew=[10, 4])
    web = with_fleet_table(web, frame_grid(table, "gears"))
    assert [dict(x.landings) for x in web.gears] == [{"Tafi": 15}, pytest.approx({"Tafi": 10 / 3, "Pono": 2 / 3})]
    assert web.gears[1].variable_cost == 160_000
    assert fleet_table(web).equals(table.astype(dict.fromkeys(table.columns[1:], float)))


def slipped():
    rows = [f"{k},{'Gill net' if k % 7 else 'Gilnet'},Tafi,{4 + k % 3}" for k in range(30)]
    return "\n".join(
        ["n,kind,species,amount", *rows, "30,Gill net,Tafi,5000", "31,Gill net,Tafi,60", "31,Gill net,Tafi,60"]
    )


def test_decisions_are_applied_when_the_logbook_is_opened_again_with_another_year():
    rows = rows_of(slipped(), columns={"gear": "kind", "weight": "amount", "trip": "n"})
    (slip,) = rows.extremes
    assert rows.lookalikes == {"Gilnet": "Gill net"}
    assert not slip.counted
    assert rows.frame["row"][slip.at] == 32
    assert sum(rows.sums().by_species().values()) == pytest.approx(0.27)
    said = rows.decisions.replace(gears={"Gilnet": "Gill net"}, unit="lb", counted={slip.key: True})
    web = regrouped(with_logbook(blank("Ours", "?"), rows.sums(said), "Other"), {"Tafi": "Rabbitfish"})
    web = web.replace(groups=[web.groups[0].replace(stock=Stock(left="most"))])
    again = rows_of(slipped() + "\n32,GILNET,Tafi,10\n33,Gill net,Pono,10", web.logbook.decisions)
    web = with_logbook(web, again.sums(), "Other")
    assert [(x.name, x.stock.left) for x in web.groups] == [("Rabbitfish", "most"), ("Other", "unknown")]
    assert [dict(x.landings) for x in web.gears] == [
        pytest.approx({"Rabbitfish": 5.28 * 0.45359237, "Other": 0.0045359237})
    ]


def test_a_row_entered_twice_counts_once_if_people_say_so():
    rows = rows_of("trip,gear,kg\n1,Net,5\n1,Net,5\n2,Net,5\n")
    assert [rows.sums(Decisions(repeats_count=x)).landed[0].tonnes for x in (True, False)] == [0.015, 0.01]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("gear,kg\nNet,5\nNet,many\nNet,few\n", "rows 3, 4, column kg: “many” is not a number"),
        ("gear,kg\nNet,5\n\nNet,-2\n", "row 4, column kg: -2 is too low"),
        ("gear,kg\nNet,1.250\n", "decimal mark"),
        ("gear,kg\nNet,1\nNet,1,5\n", "row 3: This row has more cells"),
        ("gear,kg\n" + "Net,1\n" * 99 + "Net,1,5,6,7\n", "row 101: This row has more cells"),
        ('gear,kg\nNet,1\n"Net,2\nNet,3\nNet,4\n', "row 3: This row cannot be split"),
        ("gear,colour\nNet,red\n", "No column was found for: weight"),
        ("gear,kg\nNet,0\n", "No row has a catch"),
    ],
)
def test_a_fault_is_named_with_its_place(text, fault):
    with pytest.raises(InputError, match=fault):
        rows_of(text).sums()


def test_a_logbook_over_the_limit_is_refused_unread(monkeypatch):
    monkeypatch.delattr("pyarrow.csv.read_csv")
    with pytest.raises(LimitError, match="500001 rows"):
        rows_of("gear,kg\n" + "Net,1\n" * (limits.LOGBOOK_ROWS + 1))


def test_a_price_that_rises_with_the_weight_is_the_whole_catchs():
    sums = rows_of("Zana,Uzito (kg),Bei (Ksh)\nDema,60,12000\nDema,5,1100\nDema,20,3900\n").sums()
    assert sums.landed[0].price == pytest.approx(200_000)


def test_a_year_that_is_in_two_files_counts_once():
    first = "Nº da viagem;Data;Arte;Peso (kg);Nº de pescadores\n1;13/01/2024;Rede;5;3\n"
    files = [Source("a.csv", first.encode()), Source("b.csv", (first + "2;13/01/2025;Rede;7;3\n").encode())]
    sums = read_rows(files).sums()
    assert (sums.landed[0].tonnes, sums.gears[0].trips, sums.gears[0].crew) == (0.012, 2, 3)
