"""Maps as people draw them: large, mostly positive, and with strengths."""

from itertools import pairwise, permutations

import numpy as np
import pandas as pd
import pytest

from baraza.engine import loops
from baraza.engine.errors import NoAnswerError
from baraza.engine.files import Source
from baraza.engine.loops.dynamics.cycles import feedback_loops
from baraza.engine.loops.dynamics.draws import draw_anyway, draw_stable
from baraza.engine.loops.dynamics.responses import respond
from baraza.engine.loops.dynamics.sampler import Sampler
from baraza.engine.loops.examples import reef
from baraza.engine.loops.formats.writing import FORMATS, losses, written
from baraza.engine.loops.studies.levers import levers
from support.models import FIXTURES, digraph, drawn_by_people, food_chains, random_signs

CASES = FIXTURES / "awkward/loops"


def test_a_positive_map_gets_its_answer_and_says_what_it_assumed(printed):
    village = CASES / "no-prediction-for-positive-map/village.csv"
    table, notes = printed("loops", "predict", village, "--self-limit", "--push", "Trust=1", "--draws", 1000)
    assert table["share_up"].tolist() == [1] * 12
    assert "holds itself back more firmly" in notes
    assert "Trust → Meetings → Trust" in notes
    anyway = draw_anyway(loops.read_digraph(village), 200)
    assert set(respond(anyway, {"Trust": 1})["verdict"]) == {"up"}
    assert "these hold themselves back" in str(anyway.assumptions[0])


@pytest.mark.parametrize("size", [10, 20, 30, 45, 60])
def test_seeded_maps_that_are_mostly_positive_all_predict(size):
    for seed in range(3):
        found = draw_stable(drawn_by_people(seed, size), 200)
        assert not found.refusal
        assert bool(found.firmness) == bool(found.assumptions)
        assert np.linalg.eigvals(Sampler(found.digraph).matrices(found.strengths[:20])).real.max() < 0


@pytest.mark.parametrize("model", [food_chains(43), food_chains(64), drawn_by_people(0, 50), drawn_by_people(0, 70)])
def test_large_draws_are_judged_and_inverted_as_lapack_does(model):
    verdicts = []
    for firmness in (0, 0.7, 1.2):
        sampler = Sampler(model, firmness)
        matrices = sampler.matrices(drawn := sampler.strengths(np.random.default_rng(0), 60))
        verdicts += (stable := sampler.stable(drawn)).tolist()
        np.testing.assert_array_equal(stable, np.linalg.eigvals(matrices).real.max(axis=1) < 0)
        sampler.respond(drawn, found := np.empty(matrices.shape, np.float32))
        np.testing.assert_allclose(found, -np.linalg.inv(matrices), rtol=1e-4, atol=1e-7)
    assert any(verdicts)
    assert ("v0", "v0") in model.by_ends


def test_past_64_parts_there_are_shares_and_no_adjoint_and_past_200_a_refusal(printed, refused, tmp_path):
    found = loops.predict(food_chains(66), 20).table
    assert found["adjoint"].isna().all()
    assert found.query("press == response")["share_up"].min() > 0.8
    (path := tmp_path / "chain.csv").write_text(
        "cause,effect,sign\n" + "".join(f"a{k},a{k + 1},1\n" for k in range(200))
    )
    assert "201 parts, and the limit is 200" in refused("loops", "predict", path)


def test_weights_count_only_when_asked_for(printed):
    command = ["loops", "predict", CASES / "weights-dropped-unannounced/weights.csv", "--push", "Rain=1"]
    (plain, notes), (weighed, _) = printed(*command), printed(*command, "--strengths")
    assert [x.set_index("response").loc["Fish", "verdict"] for x in (plain, weighed)] == ["unclear", "up"]
    assert "Only the sign" in notes


@pytest.mark.parametrize("kind", FORMATS)
def test_strengths_come_back_from_every_format_that_does_not_say_it_loses_them(kind):
    strengths = ["weak", "middling", "strong", 0.125, 1.0, None, 3.0]
    links = [link.replace(strength=strengths[k % 7]) for k, link in enumerate(reef().links)]
    model = reef().replace(links=[links[0].replace(sign=None), *links[1:]])
    again = loops.read_digraph(Source(FORMATS[kind][0], written(model, kind)))
    kept = {ends: x.strength for ends, x in again.by_ends.items()} == {
        ends: x.strength for ends, x in model.by_ends.items()
    }
    assert kept != any("strengths" in str(loss) for loss in losses(model, kind))
    assert kept == (kind != "qpress")


@pytest.mark.parametrize(
    ("cells", "strengths"),
    [
        (["1", "-1", "1"], [None] * 3),
        (["1", "-0,5", "0,125"], [1, 0.5, 0.125]),
        (["+", "--", "+++"], ["weak", "middling", "strong"]),
        (["strong positive", "weak -", "+"], ["strong", "weak", None]),
    ],
)
def test_a_strength_is_read_from_the_sign(cells, strengths):
    text = "cause;effect;sign\n" + "".join(f"A;B{k};{cell}\n" for k, cell in enumerate(cells))
    assert [link.strength for link in loops.read_digraph(Source("map.csv", text.encode())).links] == strengths


def test_a_measure_shows_in_the_share_of_states(printed):
    command = ["loops", "states", CASES / "measures-look-useless/pond.json"]
    assert [printed(*command, *more)[0]["share"].item() for more in ([], ["--fix", "Fishers=-1"])] == pytest.approx(
        [3 / 9, 2 / 3]
    )


@pytest.mark.parametrize("seed", range(12))
def test_the_loops_are_those_of_brute_force_shortest_first(seed):
    signs = random_signs(seed, 6)
    every = [x for length in range(2, 7) for x in permutations(range(6), length) if x[0] == min(x)]
    products = [(x, int(np.prod([signs[b, a] for a, b in pairwise([*x, x[0]])]))) for x in every]
    expected = [(tuple(f"v{k}" for k in x), sign) for x, sign in products if sign]
    assert feedback_loops(digraph(signs)) == (expected, True)
    assert [len(x.names) for x in feedback_loops(digraph(signs), 5)[0]] == [len(x) for x, _ in expected[:5]]


def test_the_list_of_loops_is_bounded_on_a_dense_map(printed, tmp_path):
    (path := tmp_path / "dense.json").write_text(digraph(np.ones((25, 25))).to_json())
    table, notes = printed("loops", "cycles", path)
    assert table["length"].value_counts().to_dict() == {2: 300, 3: 200}
    assert "more loops" in notes


def test_the_reef_surprises_clearly_and_its_best_lever_is_the_shark():
    draws = draw_stable(reef())
    assert respond(draws, {"Sharks": -1})["verdict"].tolist() == ["down", "up", "down", "down", "up", "down"]
    ranked = levers(draws, {"Earnings": "more", "Coral": "no-less"}, ["Sharks", "Seaweed"])
    assert ranked.iloc[0].tolist() == ["Sharks", 1, 1, ("Rabbitfish",), ("Groupers", "Seaweed")]
    assert ranked["share"].tolist()[1:] == [0, 0, 0]


@pytest.fixture
def peers(reference):
    return reference / "loops/fcm"


def test_scenarios_agree_with_three_other_programs(peers, printed):
    held, model = pd.read_csv(peers / "scenarios.csv").set_index("scenario"), loops.read_digraph(peers / "map.csv")
    theirs = pd.concat(
        {
            "mental": pd.read_csv(peers / "mental_modeler.csv").assign(rule="k", slope=1),
            "pyfcm": pd.read_csv(peers / "pyfcm.csv").rename(columns={"lambda": "slope"}),
            "fcmapper": pd.read_csv(peers / "fcmapper.csv").assign(rule="mk", squash="sig", slope=1),
        },
        names=["program", None],
    )
    rules, runs = (
        {"k": "kosko", "mk": "memory", "r": "rescaled"},
        theirs.groupby(["program", "rule", "squash", "slope", "scenario"]),
    )
    assert len(runs) == 32
    for (_, rule, squash, slope, scenario), expected in runs:
        hold = dict(held.loc[[scenario]].to_numpy())
        ours = loops.fcm(model, hold, rules[rule], "sigmoid" if squash.startswith("sig") else "tanh", slope)
        np.testing.assert_allclose(ours.iloc[:, 1:], expected[["baseline", "value", "change"]], atol=1e-4)
    table, notes = printed("loops", "fcm", peers / "map.csv", "--hold", "Patrols=1")
    assert table["change"][1] == pytest.approx(-0.0680764, abs=1e-4)
    assert "Loop analysis" in notes


def test_a_fuzzy_map_that_swings_says_so():
    with pytest.raises(NoAnswerError, match="does not converge"):
        loops.fcm(digraph([[0, -1], [1, 0]]), {}, squash="tanh", slope=5)


def test_centrality_and_merged_weights_agree_with_theirs(peers, printed):
    ours = printed("loops", "centrality", peers / "map.csv")[0].set_index("variable")
    theirs = pd.read_csv(peers / "fcmapper_centrality.csv").set_index("Concept")
    np.testing.assert_allclose(ours.loc[theirs.index].iloc[:, :3], theirs.iloc[:, :3], atol=1e-4)
    merged = printed("loops", "merge", *(peers / f"map{x}.csv" for x in ("", "_b", "_c")))[0].set_index(
        ["cause", "effect"]
    )
    for method, rows in pd.read_csv(peers / "pyfcm_merged.csv").groupby("method"):
        weights = merged[{"AMI": "mean", "AMX": "weight", "MED": "median"}[method]]
        assert weights[weights != 0].to_dict() == pytest.approx(
            rows.set_index(["cause", "effect"])["weight"].to_dict(), abs=1e-4
        )
