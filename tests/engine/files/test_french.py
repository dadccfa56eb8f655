"""Tables with French headings, as a French Excel saves them, and under the headings that Baraza itself shows."""

import pytest

from baraza import language
from baraza.engine import gear, lakes, loops
from baraza.engine.files import Source
from baraza.engine.files.cells import is_total, parse_flag
from baraza.engine.files.decoding import decode
from baraza.engine.gear.foodweb.formats.interview_tables import PAIRS
from baraza.engine.gear.foodweb.formats.time_series.plain_tables import PLAIN
from baraza.engine.gear.foodweb.formats.yearly import HISTORY_COLUMNS
from baraza.engine.gear.stocks.formats import size_tables, stock_tables
from baraza.engine.gear.stocks.formats.logbook import dates
from baraza.engine.gear.stocks.formats.logbook.columns import COLUMNS
from baraza.engine.gear.stocks.formats.logbook.reading import read_rows
from baraza.engine.gear.stocks.formats.logbook.vocabulary import names_fish, names_gear
from baraza.engine.lakes.formats import count_layouts, distance_sheets, lake_tables
from baraza.engine.loops.formats import link_lists
from baraza.figures.headings import headings

MONTHS = "janvier février mars avril mai juin juillet août septembre octobre novembre décembre"
TABLES = {
    # The screen's “Comptage” is a lake's, and “Genre” in a logbook is more often a fisher's gender.
    "logbook": [column for column in COLUMNS if column.key not in ("count", "genus")],
    "catches": (*stock_tables.CATCH_COLUMNS, *size_tables.SIZE_CATCH_COLUMNS),
    "stocks": (*stock_tables.STOCK_COLUMNS, *size_tables.SIZE_STOCK_COLUMNS, stock_tables.LABEL),
    "gears": (*stock_tables.GEAR_COLUMNS, *size_tables.SIZE_GEAR_COLUMNS),
    "grounds": size_tables.GROUND_COLUMNS,
    "interviews": PAIRS,
    "series": PLAIN,
    "history": HISTORY_COLUMNS,
    "lakes": lake_tables.LAKE_COLUMNS,
    "visits": count_layouts.VISITS,
    "distances": distance_sheets.PAIR_COLUMNS,
    "links": (link_lists.CAUSE, link_lists.EFFECT, link_lists.SIGN, link_lists.STRENGTH, *link_lists.OTHERS),
}


def from_excel(*rows, name="fiche.csv"):
    """Windows writes its own code page, and a no-break space between thousands."""
    return Source(name, "\r\n".join(rows).replace("~", "\xa0").encode("cp1252"))


@pytest.mark.parametrize("table", TABLES)
def test_a_column_is_known_by_the_heading_that_a_french_screen_gives_it(table):
    language.use("fr")
    shown = headings()
    columns = [column for column in TABLES[table] if column.key in shown]
    assert [shown[column.key] for column in columns if column.rank(shown[column.key]) is None] == []


def test_a_logbook():
    rows = read_rows(
        from_excel(
            "N° de sortie;Date;Site de débarquement;Engin de pêche;Nombre de pêcheurs;Espèce;Poids (en kg);Prix au kg",
            "1;mardi 3 juin 2025;Mbour;Senne tournante;12;Yaboy;1~250,5;200",
            "1;mardi 3 juin 2025;Mbour;Senne tournante;12;Capitaine;4,5;2~000",
            "2;14 août 2025;Joal;Épervier;1;;néant;",
            ";Sous-total;;;;;1~255;",
        )
    )
    trips, catches, _lengths = rows.records(rows.as_it_is())
    assert trips[["month", "site", "gear", "fisher_days"]].to_numpy().tolist() == [
        [6, "Mbour", "Senne tournante", 12],
        [8, "Joal", "Épervier", 1],
    ]
    assert sorted(catches[["kg", "value"]].to_numpy().tolist()) == [[4.5, 9000], [1250.5, 250_100]]


def test_a_years_catch_with_its_stocks():
    catches = from_excel("Engin;Espèce;Captures (kg)", "Nasse;Poulpe;12~500,5", "Ligne;Thiof;800", "Totaux;;13~300,5")
    stocks = from_excel("Espèce;Reste;Croissance", "Poulpe;la plupart;rapide", "Thiof;faible;lente", name="stocks.csv")
    english = [
        Source("catches.csv", b"gear,stock,tonnes\nNasse,Poulpe,12.5005\nLigne,Thiof,0.8"),
        Source("stocks.csv", b"stock,left,turnover\nPoulpe,most,fast\nThiof,little,slow"),
    ]
    french, expected = gear.read_food_web([catches, stocks]), gear.read_food_web(english)
    assert [group.stock for group in french.groups] == [group.stock for group in expected.groups]
    assert [each.landings for each in french.gears] == [pytest.approx(each.landings) for each in expected.gears]


def test_lakes():
    table = from_excel(
        "Nom du lac;Latitude (sud);Longitude (est);Protégé;Capacité",
        "Itasy;19,07;46,78;oui;1~200",
        "Kinkony;16,15;45,83;non;300",
    )
    found = [(lake.name, lake.latitude, lake.protected, lake.capacity) for lake in lakes.read_riverscape(table).lakes]
    assert found == [("Itasy", -19.07, True, 1200), ("Kinkony", -16.15, False, 300)]


def test_counts():
    counts = lakes.read_field_sheet(from_excel("Lac;Année;Jeunes;Nombre d'adultes;Prises", "Itasy;2024;1~030;210;12"))
    assert [(count.year, count.juveniles, count.adults, count.catch) for count in counts.counts] == [
        (2024, 1030, 210, 12)
    ]


def test_links():
    links = from_excel("De;Vers;Signe;Force", "Filets;Poissons;diminue;forte", "Poissons;Filets;positif;faible")
    found = [(link.cause, link.sign, link.strength) for link in loops.read_digraph(links).links]
    assert found == [("Filets", -1, "strong"), ("Poissons", 1, "weak")]


def test_a_matrix_says_in_french_which_way_round_it_is():
    matrix = from_excel("effet\\cause;Filets;Poissons", "Filets;0;0", "Poissons;-1;0")
    assert [(link.cause, link.effect) for link in loops.read_digraph(matrix).links] == [("Filets", "Poissons")]


def test_a_food_web():
    basics = from_excel("Groupe;Biomasse (t/km²);P/B (/an);Q/B (/an)", "Mulet;2,5;1;8", "Algues;40;10;", "Détritus;5;;")
    diets = from_excel("Proie \\ prédateur;Mulet", "Algues;0,75", "Détritus;0,25", "Somme;1", name="régimes.csv")
    mullet = gear.read_food_web([basics, diets]).groups[0]
    assert (mullet.biomass, mullet.qb, dict(mullet.diet)) == (2.5, 8, {"Algues": 0.75, "Détritus": 0.25})


def test_months():
    assert [dates.month_number(name) for name in MONTHS.split()] == list(range(1, 13))


def test_yes_and_no():
    assert [parse_flag(word) for word in ("Oui", "NON", "VRAI", "FAUX")] == [True, False, True, False]


@pytest.mark.parametrize("cell", ["Totaux", "Total général", "Sous-total", "Somme", "Moyenne", "Tous les engins"])
def test_totals(cell):
    assert is_total(cell)


def test_names_of_gears_and_fish():
    assert all(map(names_gear, ["Filet maillant", "Épervier", "Palangrotte", "Senne de plage"]))
    assert all(map(names_fish, ["Thiof", "Sardinelles", "Poulpe", "Mérou", "Crevettes"]))


@pytest.mark.parametrize("text", ["Coût;Août", "Nœuds;Cœur", "«\xa0Où\xa0»"])
def test_letters_that_only_french_has(text):
    assert decode(text.encode("cp1252"), None, "fiche.csv").text == text
