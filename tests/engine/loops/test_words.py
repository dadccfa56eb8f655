"""Every screen of Loops rests on the same run, and says nothing that the run contradicts."""

from contextvars import copy_context

import pytest

from baraza import language
from baraza.engine import loops
from baraza.engine.loops.dynamics.responses import Response, in_ten
from baraza.engine.loops.examples import reef
from baraza.engine.loops.outcomes import evaluate, to_draw
from baraza.engine.loops.scenario import Scenario
from baraza.engine.loops.studies.fuzzy import against_loops
from baraza.engine.loops.studies.prediction import every_push
from baraza.figures.loops import words
from baraza.figures.meeting import comparison
from baraza.pages import views, widgets
from baraza.pages.tool_session import ToolSession
from baraza.tools.loops import TOOL
from support.pages import Page
from support.sentences import said_in_sentences

# No part holds itself back, so as drawn it can never settle down.
BARE_CHAIN = said_in_sentences("Rain + Fish", "Fish - Weed", self_effects=False)


def answer_to(model, **choices):
    scenario = Scenario(**choices)
    return words.answer(words.labels_of(model), scenario.pushes, evaluate(model, scenario))


@pytest.fixture(params=["chain", "Georges Bank"])
def unsettled(request):
    if request.param == "chain":
        return BARE_CHAIN
    folder = request.getfixturevalue("reference") / "loops/files"
    return loops.read_digraph(folder / "GBmerged_noterminalloops_remove2habPPlinks.mmp")


def test_every_push_has_the_pinned_answers_shares_and_verdicts(unsettled):
    pushed = unsettled.names[0]
    scenario = Scenario(pushes={pushed: 1})
    table = every_push(*to_draw(unsettled, scenario)).table
    rows = table[table["press"] == pushed][list(Response._fields)]
    assert [Response(*row) for row in rows.itertuples(index=False)] == evaluate(unsettled, scenario).responses


def test_every_push_has_the_pinned_answers_assumption_and_no_refusal(unsettled):
    notes = every_push(*to_draw(unsettled, Scenario())).notes
    [assumption] = evaluate(unsettled, Scenario()).draws.assumptions
    assert assumption in notes
    assert "never settle" not in str(notes)


def test_the_adjoint_of_a_bare_chain_is_that_of_the_assumed_one():
    """With self-effects of −1, a push passes down a chain as the product of its signs."""
    table = every_push(*to_draw(BARE_CHAIN, Scenario())).table
    rain = table[table["press"] == "Rain"]
    assert rain["adjoint"].tolist() == [1, 1, -1]
    assert rain["verdict"].tolist() == ["up", "up", "down"]


def test_no_analysis_says_that_an_answered_map_never_settles(monkeypatch):
    said = []
    monkeypatch.setattr(widgets, "show_list", said.extend)
    monkeypatch.setattr(widgets, "note", said.append)
    page = Page("loops", **{"work-loops": ToolSession(TOOL, BARE_CHAIN, Scenario(pushes={"Rain": 1}))})
    assuming = set()
    for title in page.each_part(views.ANALYSE):
        text = " ".join(said)
        assert [words for words in ("never settle", "not stable", "singular") if words in text] == []
        if "hold themselves back" in text and "assumes" in text:
            assuming.add(title)
        said.clear()
    assert assuming == {
        "Every push",
        "What would steady it?",
        "Compare drawings",
        "Compare plans",
        "Loops and feedback",
        "Fuzzy cognitive map",
        "The study's table",
    }


def test_a_drawing_that_never_settles_names_the_part_that_raises_itself():
    signs = {("Credit", "Credit"): 1, ("Credit", "Debt"): 1, ("Debt", "Credit"): 1, ("Debt", "Debt"): -1}
    links = [loops.Link(cause=cause, effect=effect, sign=sign) for (cause, effect), sign in signs.items()]
    parts = [loops.Variable(name="Credit"), loops.Variable(name="Debt")]
    drawing = loops.Digraph(name="Debts", variables=parts, links=links)
    draws = evaluate(drawing, Scenario()).draws
    assert str(draws.refusal) == "None of the tries settled down, so there is no prediction."
    assert words.way_out(draws, words.labels_of(drawing)).startswith("These parts raise themselves: Credit.")


def test_the_wall_has_room_for_the_assumption(unsettled):
    scenario = Scenario(pushes={unsettled.names[0]: 1})
    brief = TOOL.brief(unsettled, scenario, evaluate)
    footing = comparison.footing([comparison.Choice(1, "", "", "", brief, scenario)], 120)
    assert words.assumption_in_short() in footing
    assert brief.cells[1].text == "0% as drawn"


def test_the_reasons_name_the_assumption_before_anything_is_pushed():
    assert answer_to(BARE_CHAIN).caveats == [
        "The drawing alone gives no answer. This one assumes that these hold themselves back: Rain; Fish; Weed."
    ]


@pytest.mark.parametrize(("share", "count"), [(0, 0), (0.01, 1), (0.74, 7), (0.79, 7), (0.8, 8), (0.99, 9), (1, 10)])
def test_eight_of_ten_is_said_only_of_a_clear_answer(share, count):
    assert in_ten(share) == count


@pytest.mark.parametrize(
    ("share", "text"), [(0, "0%"), (0.0002, "<0.1%"), (0.048, "4.8%"), (0.5, "50%"), (0.998, ">99%"), (1, "100%")]
)
def test_none_or_all_are_said_to_settle_only_if_it_is_so(share, text):
    assert words.settling_share(share) == text


def test_beside_a_pushed_part_that_falls_it_is_nothing_else_that_falls():
    model = said_in_sentences("Nets - Fish")
    lines = words.lines(words.labels_of(model), evaluate(model, Scenario(pushes={"Nets": -1})))
    assert [line.strong for line in lines] == ["Fish", "Nothing else clearly falls"]


def test_a_part_that_moves_in_a_few_tries_is_not_said_never_to_change():
    """Six doubtful links in a row are all there in one try of seven."""
    chain = said_in_sentences(*(f"P{step} + P{step + 1}" for step in range(6)))
    chain = chain.replace(links=[link.replace(uncertain=link.cause != link.effect) for link in chain.links])
    last = evaluate(chain, Scenario(pushes={"P0": 1})).responses[-1]
    assert last.share_up == pytest.approx(1 / 7, abs=0.03)
    assert words.marks([last], {})["P6"]["words"] == "stays the same in 9 of 10 tries"


def test_a_push_that_a_predator_eats_up_is_said_not_to_move_its_own_part():
    model = said_in_sentences("Prey - Prey", "Prey + Hunter", "Hunter - Prey", self_effects=False)
    assert answer_to(model, pushes={"Prey": 1}).sentence == (
        "Suppose more Prey, for good. Rising: Hunter. The push does not move these themselves: Prey."
    )


def test_an_idle_measure_that_lets_a_part_feed_itself_is_not_said_to_hold_it_back():
    model = said_in_sentences("Prey + Prey", "Prey + Hunter", "Hunter - Prey", "Hunter - Hunter")
    model = model.replace(measures=[loops.Measure(name="Feed", fixes={"Prey": 1})])
    assert answer_to(model, pushes={"Prey": 1}, measures=["Feed"]).caveats[-1] == (
        "These measures do not change the prediction: it assumes already what they would bring about."
    )


def test_the_two_methods_are_not_said_to_agree_where_only_one_finds_a_change():
    """The fuzzy change is σ(1) − σ(0.5) = 0.109 in P1, and shrinks by about 0.225 a step: under 0.0001 from P6 on."""
    chain = said_in_sentences(*(f"P{step} + P{step + 1}" for step in range(7)))
    notes = against_loops(loops.fcm(chain, {"P0": 1}), {"P0": 1}, evaluate(chain, Scenario()).draws)
    assert [str(note) for note in notes] == ["Only one of the two methods finds a change in: P6; P7."]


def test_changes_that_leave_every_try_unsettled_are_no_remedy():
    assert not loops.diagnose(BARE_CHAIN).has_remedy
    assert loops.diagnose(BARE_CHAIN.fix({"Rain": -1, "Fish": -1})).has_remedy


def test_barazas_own_push_says_how_often_it_reaches_the_goal():
    advice = TOOL.advise(reef(), Scenario(), [Scenario(goal={"Earnings": "more"}, pushable=["Sharks"])])
    assert str(advice.reason).endswith("in 10 of 10 tries.")


@pytest.mark.parametrize(
    ("value", "text"), [(-12_920, "−12.920"), (1292 * 10**400, "1,292e+403")], ids=["small", "huge"]
)
def test_an_exact_count_is_written_in_the_readers_format(value, text):
    reader = copy_context()
    reader.run(language.use, "pt")
    assert reader.run(words.exact_count, value) == text
