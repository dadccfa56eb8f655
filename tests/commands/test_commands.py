import io

import pandas as pd
import pytest

from baraza.engine.gear import Scenario, chwaka, fair_transition

COLUMNS = {
    "lakes simulate jurua --design current --effort 0.3": "design effort lake protected abundance catch",
    "lakes optimise jurua --effort 0.6 --count 2 --lock-in Onça": "design effort lake protected abundance catch",
    "lakes distances jurua --sinuosity 2": "source target km",
    "gear balance chwaka": "group trophic_level biomass pb qb ee",
    "gear simulate chwaka --ban Dragnet --reallocate --years 3": "setting year group biomass catch",
    "gear vulnerabilities chwaka": "setting predator prey vulnerability",
    "gear ensemble chwaka --ban Dragnet --draws 2": "setting draw kind name ratio",
    "gear outcomes chwaka --ban Dragnet --reallocate --share 0.5 --to Trap --pace 2": "setting kind name change ratio",
    "gear outcomes chwaka --ban Dragnet --show verdicts": "kind name verdict",
    "gear outcomes chwaka --ban Dragnet --show clusters --feeding-time 0.5 --forcing 0.9": "settings distance",
    "gear transition chwaka --ban Dragnet --to Trap --vulnerability 2": "working best within_limits",
    "gear hindcast chwaka --scores": "setting rise inside",
    "loops predict choapa-potamon --draws 200 --observe Waf=-1:Ad=-1": (
        "press response adjoint terms weight share_up share_down"
    ),
    "loops predict choapa-potamon --draws 200 --push Waf=-1 --push Hu=1": "response share_up share_down verdict",
    "loops stability choapa-potamon": "level net_feedback absolute_feedback weighted_feedback hurwitz_net",
    "loops stability choapa-rhithron --show loops": "names sign share",
    "loops links choapa-potamon": "cause effect sign uncertain",
    "loops states choapa-rhithron": "states pass_rh1 stable mean_fs sd_fs mean_fn sd_fn",
}
REFUSALS = {
    "gear balance nowhere.csv": "nowhere.csv: There is no such file or example",
    "gear simulate chwaka --ban Dragnets": "Did you mean “Dragnet”?",
    "gear simulate chwaka --effort Trap=much": "“much” is not a number",
    "gear simulate chwaka --reallocate": "needs a gear to --ban",
    "gear ensemble chwaka --draws 0": "must be at least 1",
    "lakes simulate jurua --effort 2": "must be at most 1",
    "lakes simulate jurua --out result.txt": ".csv or .xlsx",
    "loops states choapa-potamon --fix Nobody=1": "The model has no “Nobody”",
}


def frame(result):
    assert result.exit_code == 0, result.stderr
    return pd.read_csv(io.StringIO(result.stdout))


@pytest.mark.parametrize("command", COLUMNS)
def test_the_leading_columns_are_fixed(baraza, command):
    columns = COLUMNS[command].split()
    assert frame(baraza(*command.split())).columns[: len(columns)].tolist() == columns


@pytest.mark.parametrize("command", REFUSALS)
def test_a_refusal_is_one_message_and_status_2(baraza, command):
    result = baraza(*command.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert REFUSALS[command] in result.stderr


def test_danajon_bank_prints_its_fifty_years(baraza, reference):
    found = frame(baraza("gear", "simulate", reference / "gear/rpath/danajon-bank", "--ban", "Danish seines"))
    assert found["year"].unique().tolist() == list(range(1, 51))


def test_an_example_says_that_it_is_one_also_in_a_workbook(baraza, tmp_path):
    result = baraza("gear", "balance", "chwaka", "--out", tmp_path / "out.xlsx")
    assert "teaching model" in result.stderr
    assert "teaching model" in pd.read_excel(tmp_path / "out.xlsx", "notes", engine="calamine")["note"][0]


def test_a_transition_says_how_far_a_stock_falls_where_its_limits_fail(baraza):
    plan = fair_transition(chwaka(), Scenario(banned=["Dragnet"])).best
    assert plan.worst_stock_of_all < -0.2
    result = baraza("gear", "transition", "chwaka", "--ban", "Dragnet")
    assert f"In the worst assumption, a stock falls by {-plan.worst_stock_of_all:.0%}." in result.stderr


def test_a_list_of_links_reads_back(baraza, tmp_path):
    baraza("loops", "links", "choapa-river-mouth", "--out", tmp_path / "links.csv")
    assert frame(baraza("loops", "states", tmp_path / "links.csv", "--fix", "Hu=-1"))["pass_rh1"][0] == 164


def test_interviews_drive_b0(baraza, tmp_path):
    rows = "".join(f"F{k},20,Octopus,9,1,5,5\n" for k in range(5))
    (tmp_path / "said.csv").write_text(
        "fisher,years,species,past_catch,present_catch,past_hours,present_hours\n" + rows
    )
    baraza("gear", "interviews", "chwaka", tmp_path / "said.csv", "--out", tmp_path / "recall.csv")
    found = frame(
        baraza("gear", "vulnerabilities", "chwaka", "--vulnerability", "b0", "--recall", tmp_path / "recall.csv")
    )
    assert found.query("predator == 'Octopus'")["vulnerability"].iloc[0] == pytest.approx(8, 0.01)
