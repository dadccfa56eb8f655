"""Ordinary files that are easy to misread. Each value was worked out by hand."""

import shutil
import zipfile

import pytest

from baraza.engine import gear
from baraza.engine.errors import InputError
from baraza.engine.files import Source
from support.models import FIXTURES

CASES = FIXTURES / "awkward" / "gear"
USUAL = [0.4, 0.4, 1 / 3, 0.4]


def bay(case="exports-left-unread", **changed):
    """The case's files, with some replaced or added by the end of their name."""
    texts = {path.stem.removeprefix("Bay-"): path.read_text() for path in (CASES / case / "input").iterdir()}
    texts |= {name.replace("_", " "): text for name, text in changed.items()}
    return [Source(f"Bay-{name}.csv", text.encode()) for name, text in texts.items() if text]


def text_of(name, case="exports-left-unread"):
    return (CASES / case / "input" / f"Bay-{name}.csv").read_text()


@pytest.mark.parametrize(
    ("case", "ee", "note"),
    [
        ("diet-corner-renamed/input", USUAL, ""),
        ("exports-left-unread/input", [0.5, 0.5, 1 / 3, 0.4], ""),
        ("gears-merge-on-brackets/input", USUAL, ""),
        ("model-name-holds-keyword/input", [0.6, 0.4, 1 / 3, 0.4], ""),
        ("model-name-holds-keyword/extra-file/input", USUAL, "TL from the model paper.csv: Not used"),
        ("pedigree-extra-row/input", USUAL, "row 7: Not used: the model has no such group"),
        ("pedigree-read-as-input/input", USUAL, "Bay-Pedigree.csv: Not used"),
        ("producer-becomes-detritus/input", USUAL, ""),
        ("rpath-base-name/input", USUAL, "bay_pedigree.csv: Columns not used: Net; Line"),
        ("workbook-landings-lost/bay.xlsx", USUAL, ""),
        ("zero-for-blank/pool/input", USUAL, "0 was taken as not given"),
        ("zero-for-blank/pq/input", USUAL, "0 was taken as not given"),
        ("zero-for-blank/producer/input", USUAL, ""),
    ],
)
def test_the_bay_balances_as_by_hand(printed, case, ee, note):
    table, notes = printed("gear", "balance", CASES / case)
    assert table["ee"][:4].tolist() == pytest.approx(ee)
    assert table["pb"][3] == pytest.approx(100)
    assert table["biomass"].tolist() == [1, 10, 10, 20, 50]
    assert table["catch"][1] == 4
    assert note in notes
    assert note or "ot used:" not in notes


def test_gears_keep_their_brackets_and_can_be_banned(printed):
    web = gear.read_food_web(CASES / "gears-merge-on-brackets/input")
    assert web.gear_names == ("Gillnet (small mesh)", "Gillnet (large mesh)")
    assert len(printed("gear", "outcomes", CASES / "workbook-landings-lost/bay.xlsx", "--ban", "Net")[0])


def test_an_ewe_file_opens_from_a_zip_or_a_folder_and_its_export_reads_back(printed, baraza, tmp_path):
    zipfile.ZipFile(CASES / "zipped-ewe-file/bay.zip").extractall(tmp_path / "folder")
    twin = CASES / "export-gear-named-as-group/bay.eiixml"
    assert [baraza("gear", "export", twin, tmp_path / name).exit_code for name in ("out", "out.zip")] == [0, 0]
    for path in (CASES / "zipped-ewe-file/bay.zip", *(tmp_path / name for name in ("folder", "out", "out.zip"))):
        assert printed("gear", "balance", path)[0].set_index("group")["ee"]["Shrimp"] == pytest.approx(0.1)
    assert zipfile.is_zipfile(tmp_path / "out.zip")
    assert baraza("gear", "export", twin, tmp_path / "x.csv").exit_code == 2


def test_growth_on_more_than_is_assimilated_is_a_caveat(printed):
    notes = printed("gear", "balance", CASES / "negative-respiration/input")[1]
    assert "respiration is negative" in notes
    assert "Snapper -0.4" in notes
    assert not any("respiration" in str(caveat) for caveat in gear.balance(gear.read_food_web(bay())).caveats)


def test_a_hint_never_names_the_opposite_size_class(refused):
    assert "Did you mean “Jacks (< 30 cm)”?" in refused("gear", "balance", CASES / "wrong-name-hint/input")
    files = [Source(x.name, x.data.replace(b"Snapper", b"Jacks > 30")) for x in bay(Landings="")]
    with pytest.raises(InputError, match="has no “Jacks < 30”"):
        gear.read_food_web(
            [*files, Source("Landings.csv", text_of("Landings").replace("Snapper", "Jacks < 30").encode())]
        )


def test_minutes_and_pounds_in_headings_are_converted(printed):
    table, notes = printed("gear", "interviews", "chwaka", CASES / "header-units/interviews.csv")
    assert table["median"][0] == pytest.approx((12 / 4.5) / (13 * 0.45359237 / 4.5))
    assert "“min”" in notes
    assert "“lb”" in notes
    with pytest.raises(InputError, match="cannot convert “tides”"):
        gear.read_interviews(
            [Source("x", (CASES / "header-units/interviews.csv").read_bytes().replace(b"(min)", b"(tides)"))]
        )


def test_prices_costs_and_discard_fate_are_read():
    web = gear.read_food_web(
        bay(
            Price=",Group name,Net (TZS/kg),Line (TZS/kg)\n1,Snapper,,5\n2,Sardine,2,\n",
            Fleets=",Fleet name,Fixed cost (%),Effort related cost (%),Sailing related cost (%)\n"
            "1,Net,10,20,5\n2,Line,0,0,0\n",
            Sheet9=",Fleet name,Detritus,Export,Sum\n1,Net,0.25,0.75,1\n2,Line,1,0,1\n",
        )
    )
    net = web.gears[0]
    assert (dict(net.prices), net.fixed_cost, net.variable_cost, web.currency) == ({"Sardine": 2000}, 800, 2000, "TZS")
    assert (dict(net.fate), dict(net.discards)) == ({"Detritus": 0.25}, {"Snapper": 0.05})


@pytest.mark.parametrize("name", ["Basic input", "Discard mortality rate", "Discards", "Landings", "Other production"])
def test_an_export_reads_the_same_with_its_columns_reversed_and_wide_brackets(name):
    lines = (",".join(reversed(line.split(","))) for line in text_of(name).splitlines())
    web = gear.read_food_web(bay(**{name: "\n".join(lines).replace("(", "（").replace(")", "）")}))
    assert gear.balance(web).table()["ee"][:2].tolist() == pytest.approx([0.5, 0.5])
    assert len(web.gears) == 2


def test_a_unit_is_applied_or_refused():
    assert gear.read_food_web(bay(Landings=text_of("Landings").replace("t/km²/year", "kg/ha/month"))).gears[0].landings[
        "Sardine"
    ] == pytest.approx(4.8)
    with pytest.raises(InputError, match="cannot convert “t/year”"):
        gear.read_food_web(bay(Landings=text_of("Landings").replace("t/km²/year", "t/year")))


def test_two_tables_that_look_alike_are_a_question_that_a_flag_answers(printed, refused, tmp_path):
    for name, new in (("Basic input", "a"), ("Diet composition", "b"), ("Landings", "c"), ("Discards", "d")):
        shutil.copy(CASES / f"exports-left-unread/input/Bay-{name}.csv", tmp_path / f"{new}.csv")
    assert "--table landings=c.csv" in refused("gear", "balance", tmp_path)
    table = printed("gear", "balance", tmp_path, "--table", "landings=c.csv", "--table", "discards=d")[0]
    assert table["ee"][0] == pytest.approx(0.6)
    assert "no file or sheet “e.csv”" in refused(
        "gear", "balance", tmp_path, "--table", "landings=c", "--table", "none=d", "--table", "prices=e.csv"
    )


def test_of_two_models_in_a_folder_the_chosen_one_gets_only_its_own_tables(printed, refused, tmp_path):
    for year, names in (
        ("1990", ["Basic input", "Diet composition"]),
        ("2020", ["Basic input", "Diet composition", "Landings"]),
    ):
        for name in names:
            (tmp_path / f"Bay {year}-{name}.csv").write_text(
                text_of(name).replace("1,Snapper,1,1,", f"1,Snapper,1,0.{year},")
            )
    assert "Several tables could be" in refused("gear", "balance", tmp_path)
    table, notes = printed("gear", "balance", tmp_path, "--table", "model=Bay 1990-Basic input.csv")
    assert (table["biomass"][0], table["catch"].sum()) == (0.199, 0)
    assert "Bay 2020-Landings.csv: Not used" in notes


def test_every_file_column_and_row_is_used_or_named():
    landings = text_of("Landings").replace("year)\n", "year),Remarks\n").replace("4,0\n", "4,0,a guess\n")
    files = [*bay(Landings=landings + ",Sum,4,0.2\n"), Source("photo.txt", b"\0\1\0\0\0")]
    gear.read_food_web(files)
    assert {use.role.key for file in files for use in file.account.used.values()} == {
        *("model", "diet", "landings", "discards", "discard-mortality", "other-production")
    }
    left_out = sorted(str(message.place) for file in files for message in file.account.left_out)
    assert left_out == ["Bay-Landings.csv, column Remarks", "Bay-Landings.csv, row 7", "photo.txt"]


OWN_GROUPS = (
    "group,detritus,biomass,pb,qb,unassimilated\nSnapper,no,1,0.5,4,0.2\nSardine,no,10,2,10,0.2\n"
    "Zooplankton,no,10,30,100,0.2\nAlgae,no,20,100,,\nDetritus,yes,50,,,\n"
)


@pytest.mark.parametrize("groups", [text_of("Basic input"), OWN_GROUPS], ids=["EwE's groups", "Baraza's groups"])
@pytest.mark.parametrize(
    "landings",
    [
        "Group,Net,Line,Every one of them\nSnapper,0,0.2,0.2\nSardine,4,0,4",
        "Landings (kg/km2/year),Net,Line\nSnapper,0,200\nSardine,4000,0",
        "Landed in kg/ha wet weight\nGroup,Net,Line\nSnapper,0,2\nSardine,40,0",
        "gear,group,landings\nNet,Sardine,4\nLine,Snapper,0.2\nTotal,,4.2",
    ],
)
def test_landings_as_people_lay_them_out(groups, landings):
    web = gear.read_food_web(bay("diet-corner-renamed", Basic_input=groups, Landings=landings))
    assert gear.balance(web).table()["ee"][:2].tolist() == pytest.approx([0.4, 0.4])
    assert web.gear_names == (
        "Net",
        "Line",
    )


def test_years_are_not_added_up_as_gears():
    with pytest.raises(InputError, match="This heading is a year"):
        gear.read_food_web(bay("diet-corner-renamed", Landings="Group,2019,2020\nSnapper,0.1,0.2\nSardine,4,3"))


@pytest.mark.parametrize(
    ("headings", "cells", "ratio"),
    [
        ("past_catch (1990),present_catch (this year)", "12,3", 4),
        ("past_catch,present_catch,past_unit,present_unit", "12,3000,kilos,g", 4),
        ("past_catch (baskets),present_catch (kg)", "12,3", None),
    ],
)
def test_only_a_unit_beside_a_catch_counts_as_one(headings, cells, ratio):
    text = f"fisher,years,species,past_hours,present_hours,{headings}\nA,20,Octopus,04:30:00,4.5,{cells}"
    answers, match = gear.read_interviews([Source("x", text.encode())]), gear.Match(species="Octopus", group="O")
    found = gear.knowledge(gear.Interviews(answers=answers, matches=[match])).groups["median"].dropna().tolist()
    assert found == pytest.approx([ratio] if ratio else [])
