import pytest

from baraza.engine import limits, loops
from baraza.engine.errors import LimitError
from baraza.engine.files import Source
from baraza.engine.loops.dynamics.draws import draw_stable
from baraza.engine.loops.merging import Merged
from baraza.engine.loops.studies.prediction import deciding_link
from baraza.figures.loops.together import findings
from support.models import FIXTURES


def drawn(*links):
    return loops.read_digraph(Source("map.csv", "\n".join(["cause,effect,sign", *links]).encode()))


def test_a_workbook_of_three_fishers_is_one_map(printed, tmp_path):
    book = FIXTURES / "awkward/loops/other-sheets-dropped/three-fishers.xlsx"
    table, notes = printed("loops", "merge", book, "--rows", "cause", "--save", tmp_path / "ours.json")
    assert list(table)[:7] == ["cause", "effect", "sign", "uncertain", "maps", "positive", "negative"]
    rows = table.set_index(["cause", "effect"]).iloc[:, :5]
    assert len(rows) == 6
    assert "Maps: 3. Parts: 5." in notes
    assert rows["uncertain"].sum() == 4
    assert rows.loc["Nets", "Fish"].tolist() == ["-1", False, 2, 0, 2]
    assert rows.loc["Seals", "Fish"].tolist() == ["?", False, 2, 1, 1]
    assert printed("loops", "predict", tmp_path / "ours.json", "--draws", 200)[0]["share_up"].notna().all()


def test_names_merge_by_case_and_accents_and_twins_only_when_people_say_so():
    maps = [drawn("Camarão,Renda,1"), drawn("camarao,RENDA,1"), drawn("Camarões,Renda,1", "Peixe > 30,Peixe < 30,-1")]
    merged = loops.merge(maps)
    assert [len(x.drawn) for x in merged.tallies] == [2, 1, 1]
    assert merged.twins == [("Camarões", "Camarão")]
    confirmed, refused = (loops.merge(maps, {"Camarões": other}) for other in ("camarão", "Camarões"))
    assert (confirmed.tallies[0].cause, len(confirmed.tallies[0].drawn), confirmed.twins) == ("Camarão", 3, [])
    assert refused.twins == []
    assert len(refused.parts) == 5
    assert len(loops.merge(maps, {"Camarões": "Camarão", "Camarão": "Camarões"}).parts) == 4


def test_what_most_drew_what_one_group_drew_and_the_conflicts_are_told_apart():
    maps = [drawn("Nets,Fish,-1", "Rain,Fish,1"), drawn("Nets,Fish,-1", "Rain,Fish,-1"), drawn("Price,Nets,1")]
    assert list(findings(Merged(maps, groups=["Fishers", "Agency", "Traders"])).values()) == [
        ["2 of 3: More Nets means less Fish"],
        ["Does more Rain mean more Fish (1 says so), or less (1)?"],
        ["Traders: More Price means more Nets"],
    ]


def test_32_maps_with_too_many_parts_keep_those_that_several_name():
    merged = loops.merge([drawn(*(f"Own {k} {j},Shared {(k + j) % 40},1" for j in range(10))) for k in range(32)])
    assert len(merged.table()) == 320
    assert merged.least_that_fits == 2
    assert 30 < len(merged.model(2).names) <= 40 < limits.VARIABLES
    with pytest.raises(LimitError, match="360 parts"):
        merged.model()


def weighed(*links):
    return loops.read_digraph(Source("map.csv", "\n".join(["cause,effect,weight", *links]).encode()))


def test_saying_which_way_round_one_matrix_is_does_not_turn_another_that_says_so_itself():
    files = [
        Source("a.csv", b",Nets,Fish\nNets,0,-1\nFish,0,0"),
        Source("b.csv", b"effect\\cause,Nets,Fish\nNets,0,0\nFish,-1,0"),
    ]
    assert [(x.cause, x.effect, len(x.drawn)) for x in loops.merge(loops.read_maps(files, "cause")).tallies] == [
        ("Nets", "Fish", 2)
    ]


def test_a_map_scored_out_of_ten_does_not_outvote_three_and_copies_are_named():
    three, one = weighed("Traps,Crabs,-0.9", "Mud,Crabs,-0.2"), weighed("Traps,Crabs,-2", "Mud,Crabs,-10")
    merged = loops.merge([three, three, three, one.replace(name="Carla")])
    assert merged.table()["weight"].tolist() == pytest.approx([-0.725, -0.4])
    assert [note.facts["names"] for note in merged.notes] == ["Carla", "map"]


def test_a_merged_link_keeps_its_count_and_its_doubt_shows_in_every_method(printed, tmp_path):
    maps = [
        weighed("Traps,Crabs,-0.5"),
        drawn("Traps,Crabs,-1"),
        drawn("Traps,Crabs,1", "Crabs,Traps,1", "Patrols,Poaching,-1"),
    ]
    merged = loops.merge(maps)
    assert [x.note for x in merged.model().links[:2]] == ["+1 −2/3", "1/3"]
    assert loops.cycles(merged.model())["uncertain"].all()
    assert loops.merge([merged.model()] * 2).model().links[0].note == "2/2"
    assert merged.table()["weight"].fillna(0).tolist() == [-0.5, 0, 0]
    assert merged.model().links[0].weight == 0.5
    (path := tmp_path / "ours.json").write_text(merged.model().to_json())
    notes = printed("loops", "fcm", path, "--hold", "Traps=1")[1]
    assert "left out here: Traps → Crabs" in notes
    assert "in full here: Crabs → Traps" in notes
    assert "same way" not in notes
    decider = deciding_link(draw_stable(merged.model()), {"Patrols": 1}, "Poaching")
    assert (decider.link.cause, decider.way, decider.when_weak, decider.when_strong) == ("Patrols", -1, 0, 1)
