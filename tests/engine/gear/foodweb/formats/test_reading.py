import io
import zipfile

import pandas as pd
import pytest

from baraza.engine import gear
from baraza.engine.errors import InputError, LimitError
from baraza.engine.files import Source
from baraza.engine.files.exports import to_xlsx, zipped
from baraza.engine.gear.foodweb.formats.ewe.database import USED
from baraza.engine.gear.foodweb.formats.ewe.tables import xml_tables
from baraza.engine.gear.foodweb.formats.workbook import sheets_of
from baraza.engine.gear.saving import rpath_files, workbook_bytes
from support.files import as_sqlite
from support.models import FIXTURES, same_model, small_web

LAGOON = Source("lagoon.eiixml", (FIXTURES / "lagoon.eiixml").read_bytes())


@pytest.mark.parametrize(
    "files",
    [
        LAGOON,
        Source("lagoon.sqlite", as_sqlite(xml_tables(LAGOON, USED))),
        FIXTURES / "lagoon-exports",
        FIXTURES / "lagoon-rpath",
    ],
    ids=["eiixml", "sqlite", "exports", "rpath"],
)
def test_each_format_gives_the_lagoon_as_balanced_by_hand(files):
    table = gear.balance(gear.read_food_web(files)).table()
    assert table["group"].tolist() == ["Mullet, grey", "Shrimp", "Algae", "Detritus"]
    assert table["biomass"].tolist() == pytest.approx([2, 6 / 3.2, 20, 50])
    assert table["ee"].tolist() == pytest.approx([0.3, 0.8, 0.06, 37.5 / (1.4 + 1.5 + 188 + 4 + 7.5 + 0.1)])


def test_prices_costs_pedigree_and_categories_come_along():
    web = gear.read_food_web(LAGOON)
    assert (web.gears[0].fixed_cost, web.gears[0].variable_cost, web.currency) == (1000, 5000, "TZS")
    assert (web.groups[0].pedigree.pb, web.groups[1].category) == (0.3, "invertebrate")


def test_names_that_look_like_formulas_or_markup_survive_both_exports():
    text = small_web().to_json().replace("Snapper", "=1+1").replace("Crab", "<b>[x](y)</b>").replace("Seine", "@net")
    web = gear.FoodWeb.from_json(text)
    same_model(gear.read_food_web(Source("web.xlsx", workbook_bytes(web))), web)
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(workbook_bytes(web))).read("xl/worksheets/sheet2.xml")
    assert b"\n'=1+1," in rpath_files(web)["model.csv"]
    pd.testing.assert_frame_equal(
        *(gear.balance(x).table() for x in (gear.read_food_web(Source("a.zip", zipped(rpath_files(web)))), web))
    )


def test_all_faults_come_at_once_with_their_places():
    model, diet = ((FIXTURES / "lagoon-rpath" / name).read_text() for name in ("model.csv", "diet.csv"))
    model, diet = (
        model.replace("Algae,1,20", "Algae,1,-20"),
        diet.replace("Detritus,,1", "Detritus,,0.6").replace("Shrimp,0.3", "Shrinp,0.3"),
    )
    with pytest.raises(InputError) as refused:
        gear.read_food_web([Source("model.csv", model.encode()), Source("diet.csv", diet.encode())])
    for words in (
        "model.csv, row 4, column Biomass: -20 is too low",
        "diet.csv, row 3, column Group: The model has no “Shrinp”",
        "column Shrimp: The diet of “Shrimp” sums to 0.6",
    ):
        assert words in str(refused.value)


def test_a_version_1_workbook_opens_and_a_newer_one_is_refused_by_name():
    same_model(gear.read_food_web(FIXTURES / "v1/food-web.xlsx"), small_web())
    sheets = sheets_of(small_web())
    with pytest.raises(LimitError, match="format version 3, from a newer Baraza"):
        gear.read_food_web(Source("web.xlsx", to_xlsx(sheets | {"model": sheets["model"].assign(version=3)})))


def test_rpath_columns_in_another_order_are_not_misread():
    model = (FIXTURES / "lagoon-rpath/model.csv").read_bytes().replace(b"PB,QB", b"QB,PB")
    with pytest.raises(InputError, match="column QB: By its position this column is “PB”"):
        gear.read_food_web([Source("model.csv", model), FIXTURES / "lagoon-rpath/diet.csv"])
