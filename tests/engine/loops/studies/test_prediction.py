import pytest

from baraza.engine import loops
from baraza.engine.errors import NoAnswerError
from baraza.engine.loops import editing
from baraza.engine.loops.dynamics.draws import draw_stable
from baraza.engine.loops.dynamics.responses import observed, respond
from baraza.engine.loops.formats import edited_tables
from baraza.engine.loops.formats.link_lists import link_table
from baraza.engine.loops.formats.sign_matrices import matrix_frame
from baraza.engine.loops.outcomes import evaluate
from baraza.engine.loops.scenario import Scenario
from baraza.engine.loops.studies.prediction import deciding_link, main_paths
from support.models import digraph

CHAIN = digraph([[-1, -1, 0], [1, -1, -1], [0, 1, -1]], ["Plant", "Grazer", "Hunter"])
# A raises C directly, and lowers it through B.
FORK = digraph([[-1, 0, 0], [1, -1, 0], [1, -1, -1]], ["A", "B", "C"])


def test_a_food_chain_gives_the_textbook_cascade():
    assert respond(draw_stable(CHAIN), {"Hunter": 1})["verdict"].tolist() == ["up", "down", "up"]
    assert respond(draw_stable(CHAIN), {"Hunter": -1, "Plant": -1})["verdict"].tolist() == ["down", "unclear", "down"]


def test_two_opposed_paths_are_unclear_until_something_is_seen():
    draws = draw_stable(FORK, 4000)
    assert respond(draws, {"A": 1})["share_up"][2] == pytest.approx(0.5, abs=0.03)
    assert respond(draws, {"C": 1})["verdict"].tolist() == ["same", "same", "up"]
    assert {(path.names, path.sign) for path in main_paths(draws, {"A": 1}, "C")} == {
        (("A", "C"), 1),
        (("A", "B", "C"), -1),
    }
    decider = deciding_link(draws, {"A": 1}, "C")
    assert (decider.way * (decider.when_strong - decider.when_weak) > 0) == (
        (decider.link.cause, decider.link.effect) in [("A", "C"), ("B", "B")]
    )
    assert deciding_link(draws, {"A": 1}, "B") is None
    seen = observed(draws, [loops.Observation(pushed="A", push=-1, response="C", change=-1)])
    assert respond(seen, {"A": 1})["share_up"][2] == 1
    with pytest.raises(NoAnswerError, match="agree with what people saw"):
        respond(observed(draws, [loops.Observation(pushed="A", push=1, response="B", change=-1)]), {"A": 1})


@pytest.mark.parametrize(
    ("matrix", "words"),
    [
        ([[0, -1], [1, 0]], "nothing holds these back: v0; v1"),
        ([[-1, -1, -1], [1, 0, 0], [1, 0, 0]], "singular at any strengths"),
        ([[-1, 1], [1, 0]], "None of the tries settled down"),
    ],
)
def test_a_model_that_is_never_stable_says_why(matrix, words):
    found = loops.predict(digraph(matrix))
    assert words in str(found.draws.refusal)
    assert found.table["share_up"].isna().all()


def test_the_guilty_loop_and_its_remedy_are_found():
    found = loops.diagnose(digraph([[-1, 1, 0], [1, 0, 0], [1, 0, -1]]))
    assert (set(found.loops["names"][0]), found.loops["sign"][0]) == ({"v0", "v1"}, 1)
    best = found.changes.iloc[0]
    assert ({best["cause"], best["effect"]}, best["sign"]) == ({"v0", "v1"}, -1)
    assert best["share_stable"] > 0.99


def test_the_drawing_the_matrix_and_the_list_are_one_model():
    noted = CHAIN.replace(links=[link.replace(note="Asha", uncertain=True) for link in CHAIN.links])
    assert edited_tables.with_link_table(noted, link_table(noted)) == noted
    matrix = matrix_frame(noted)
    matrix.loc[0, "Grazer"], matrix.loc[0, "Hunter"] = "1", "?"
    edited = edited_tables.with_matrix(noted, matrix)
    assert edited.by_ends["Grazer", "Plant"].note == "Asha"
    assert [(old and old.sign, new.sign) for old, new in editing.differences(noted, edited)] == [(-1, 1), (None, None)]
    assert edited_tables.with_measures(loops.choapa(), edited_tables.measure_table(loops.choapa())) == loops.choapa()


def test_chance_is_not_reported_as_a_change():
    model = loops.choapa()
    ruled = evaluate(model, Scenario(measures=["FR"]))
    assert ruled.idle_measures
    assert (ruled.draws.responses == ruled.today.responses).all()
    beside = model.replace(variables=[*model.variables, loops.Variable(name="Apart")]).fix({"Apart": -1})
    assert evaluate(model, Scenario(drawing=beside)).settles_as_today
    watered = evaluate(model, Scenario(measures=["WaM"]))
    assert not watered.settles_as_today
    assert not watered.idle_measures
