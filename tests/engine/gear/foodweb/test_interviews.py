import numpy as np
import pandas as pd
import pytest

from baraza.engine import gear
from baraza.engine.errors import InputError
from baraza.engine.files import DATA, Source
from baraza.engine.gear.foodweb.interviews import Recollection, suggest_matches, weighted_median
from support.models import small_web

POOLED = {
    "Other carnivorous fish": (
        "Anguilliformes Mullidae Serranidae Lethrinus_harak Lethrinus_mahsena Lethrinus_variegatus"
    ),
    "Other herbivorous fish": "Acanthurus_spp Hipposcarus_harid",
}


def study(reference, left_out):
    folder = reference / "gear/interviews"
    answers = gear.read_interviews([folder / f"{name}.csv" for name in ("trips", "catches", "fishers")])
    pooled = []
    for group, species in POOLED.items():
        shares = pd.read_csv(folder / f"{group.lower().replace(' ', '_')}.csv", sep=";", index_col="Latin")
        pooled += [gear.Match(species=x, group=group, share=shares["Group_contribution"][x]) for x in species.split()]
    matches = suggest_matches([answer.species for answer in answers], gear.chwaka(), pooled)
    return gear.knowledge(gear.Interviews(answers=answers, matches=matches, left_out=left_out))


def test_the_studys_interviews_give_its_medians_and_quartiles(reference):
    found = study(reference, ["F22", "F23"])
    ours = found.groups[found.groups["reason"].isna()].set_index("group")[["lower", "median", "upper"]]
    printed = pd.read_csv(DATA / "chwaka/published.csv", index_col="group")[
        ["cpue_q25", "cpue_ratio", "cpue_q75"]
    ].dropna()
    assert sorted(ours.index) == sorted(printed.index)
    assert len(printed) == 11
    np.testing.assert_allclose(ours.loc[printed.index], printed, atol=5.1e-4)
    unpaired = found.left_out.query("fisher == 'F04' and species == 'Kyphosidae'")["reason"]
    assert "The past or the present catch is missing." in map(str, unpaired)


def test_leaving_two_fishers_in_moves_squid(reference):
    assert study(reference, []).groups.set_index("group")["median"]["Squids"] == pytest.approx(1.71, abs=0.005)


def answer(fisher, past, **changes):
    usual = {"years": 20, "species": "Crab", "present_catch": 1, "past_hours": 2, "present_hours": 4}
    return Recollection(fisher=fisher, past_catch=past, **usual | changes)


def test_each_reason_for_leaving_out_is_given():
    sound = [answer(f"F{k}", k) for k in range(1, 6)]
    faulty = {
        "choice": answer("A", 9),
        "under 15": answer("B", 9, years=14),
        "not known": answer("C", 9, years=None),
        "different units": answer("D", 9, past_unit="kg", present_unit="bucket"),
        "hours": answer("E", 9, past_hours=None),
        "zero": answer("F", 9, present_catch=0),
        "no group": answer("G", 9, species="Eel"),
    }
    matches = [gear.Match(species="crab", group="Crab")]
    found = gear.knowledge(gear.Interviews(answers=[*sound, *faulty.values()], matches=matches, left_out=["A"]))
    assert [word in str(reason) for word, reason in zip(faulty, found.left_out["reason"], strict=True)] == [True] * 7
    assert gear.with_recall(small_web(), found).groups[2].recall.model_dump() == {"lower": 4, "median": 6, "upper": 8}


@pytest.mark.parametrize(("fishers", "share", "reason"), [(4, 1, "fewer than 5"), (5, 0.59, "too little")])
def test_a_group_needs_enough_fishers_and_enough_of_its_species(fishers, share, reason):
    answers, match = [answer(f"F{k}", 2) for k in range(fishers)], gear.Match(species="Crab", group="Crab", share=share)
    found = gear.knowledge(gear.Interviews(answers=answers, matches=[match]))
    assert reason in str(found.groups["reason"][0])
    assert gear.with_recall(small_web(), found) == small_web()


def test_the_weighted_median_is_a_midpoint():
    assert weighted_median(np.array([4.0, 1, 2]), np.array([0.3, 0.3, 0.4])) == 1.5


def test_catches_alone_ask_for_the_other_tables():
    with pytest.raises(InputError, match="needs two more"):
        gear.read_interviews([Source("catches.csv", b"id,time,species,catch\nA,past,Crab,2\n")])
