"""Tables as people save them give what the clean file gives, or a message with the cause."""

import pandas as pd
import pytest

from baraza.engine import lakes
from baraza.engine.errors import InputError
from baraza.engine.files import Source
from baraza.engine.files.exports import to_xlsx
from baraza.engine.lakes.formats.geojson import plan_geojson
from baraza.engine.lakes.formats.lake_tables import distance_matrix, lake_table
from support.models import FIXTURES

CLEAN = (FIXTURES / "lakes.csv").read_text()
BODY = CLEAN.split("\n", 1)[1]
EXPECTED = lakes.read_riverscape(FIXTURES / "lakes.csv")
BRAZILIAN = CLEAN.replace(",", ";").replace(".", ",")
VARIANTS = {
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp850", "mac_roman")
    },
    "pasted from a chat": f"```csv\n{CLEAN}```\n",
    "a row of sums": CLEAN + "Total,-15.6,-201.9,2005,,195,\n",
    "tabs": CLEAN.replace(",", "\t"),
    "old line ends": CLEAN.replace("\n", "\r"),
    "decimal commas": BRAZILIAN,
    "thousands": BRAZILIAN.replace("1250", "1.250"),
    "quoted thousands": CLEAN.replace("1250", '"1,250"'),
    "declared separator": "sep=;\n" + BRAZILIAN,
    "title, blanks and a footnote": "Lakes of 2013\n\n" + CLEAN.replace("\n", " \n\n") + "Counted in August\n",
    "upper case": CLEAN.replace(BODY, "").upper() + BODY,
    "portuguese": "Lago,Latitude,Longitude,Capacidade,Protegido,Área (ha),Reserva\n"
    + BODY.replace("yes", "Sim").replace(",no", ",não"),
    "spanish": "Laguna,Latitud,Longitud,Capacidad,Protegida,Superficie,Reserva\n" + BODY.replace("yes", "sí"),
    "swahili": "Ziwa,Latitudo,Longitudo,Uwezo,Linalindwa,Eneo,Hifadhi\n"
    + BODY.replace("yes", "ndiyo").replace(",no", ",hapana"),
    "minutes and seconds": CLEAN.replace("-5.125", "5°07′30″S").replace("-67.25", "67°15'O"),
    "exponent": CLEAN.replace("-5.125", "-5.125E+00"),
    "other order": pd.read_csv(FIXTURES / "lakes.csv").iloc[:, ::-1].to_csv(index=False),
    "xlsx": to_xlsx({"notes": pd.DataFrame({"note": ["first sheet"]}), "data": lake_table(EXPECTED)}),
    "geojson": plan_geojson(EXPECTED, lake_table(EXPECTED), []),
    **{suffix: (FIXTURES / f"lakes.{suffix}").read_bytes() for suffix in ("ods", "xls")},
}


def read(content, **told):
    return lakes.read_riverscape(Source("lakes", content if isinstance(content, bytes) else content.encode(), **told))


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_variant_gives_the_clean_result(variant):
    assert read(VARIANTS[variant]).lakes == EXPECTED.lakes
    assert EXPECTED.lakes[1].area_ha is None


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (
            "lake;lat;lon;k;protected\nA;-5;-67;1.250;no",
            "row 2, column k: In “1.250” the mark may be a decimal or a thousands",
        ),
        (CLEAN.replace("Onça", "são joão"), "row 3, column lake: “são joão” is also in row 2"),
        (CLEAN.replace("430", ""), "row 4, column capacity: A value is needed"),
        (CLEAN.replace("85.5,no,", "85,5,no,7"), "more cells than the header"),
        (CLEAN.encode().replace(b"Preto", b"Pr\xeato \xc3\xa9"), "row 4: The file is UTF-8 text, but"),
        (CLEAN.replace("yes", "perhaps"), "neither yes nor no"),
        (CLEAN.replace("-5.125,-67.25", "120.5,-5.1"), "latitude and longitude swapped"),
        (CLEAN.replace("capacity", "room"), "No column was found for: capacity"),
    ],
)
def test_a_refusal_names_place_and_cause(content, words):
    with pytest.raises(InputError, match=words):
        read(content)


def test_the_user_can_settle_a_mark_and_point_out_a_column():
    assert (
        read("lake;lat;lon;room;protected\nA;-5;-67;1.250;no", decimal=",", columns={"capacity": "room"}).capacity[0]
        == 1250
    )


def test_a_saved_plan_opens_with_its_distances():
    saved = to_xlsx({"lakes": lake_table(lakes.jurua()), "distances": distance_matrix(lakes.jurua())})
    assert (read(saved).lakes, read(saved).km) == (lakes.jurua().lakes, lakes.jurua().km)


@pytest.mark.parametrize("form", ["names last", "two headers", "row numbers"])
def test_a_matrix_is_found_in_any_form(form):
    table = pd.read_csv(FIXTURES / "distances.csv")
    text = {
        "names last": table.iloc[:, ::-1].to_csv(index=False),
        "two headers": "From,To,,\n" + table.to_csv(index=False),
        "row numbers": table.set_axis([1, 2, 3]).to_csv(),
    }[form]
    found, clean = (
        lakes.read_riverscape(FIXTURES / "lakes.csv", x)
        for x in (Source("d", text.encode()), FIXTURES / "distances.csv")
    )
    assert found.km == clean.km
