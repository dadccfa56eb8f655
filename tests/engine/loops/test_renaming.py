"""A rename changes only a name."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from baraza.engine import loops
from baraza.engine.errors import InputError
from baraza.engine.loops import Digraph, Link, Measure, Observation, Variable
from baraza.engine.loops.editing import differences, with_link
from baraza.engine.loops.examples import reef
from baraza.engine.loops.formats.edited_tables import measure_table, with_measures
from baraza.engine.loops.layout import positions
from baraza.engine.loops.merging import Merged
from baraza.engine.loops.outcomes import evaluate
from baraza.engine.loops.renaming import rename_parts
from baraza.engine.loops.scenario import Scenario, redrawn
from baraza.engine.loops.studies.levers import levers
from baraza.engine.loops.unsent import with_unsent
from baraza.figures.loops.summary import consensus
from baraza.figures.summary import Voices
from baraza.tools.loops import TOOL
from support.models import FIXTURES
from support.sentences import said_in_sentences

NAMES = ["Algae", "Boats", "Crabs", "Nets", "Rain"]
NEW_NAMES = ["0", "Aa", "Camarón", "Zz", "سمك", "<b>", *NAMES]  # before, among and after the old ones


@st.composite
def maps_with_questions(draw):
    """Every part holds itself back, so that most maps have an answer."""
    names = draw(st.permutations(NAMES))
    parts = st.sampled_from(names)
    pairs = [(cause, effect) for cause in names for effect in names if cause != effect]
    links = [Link(cause=name, effect=name, sign=draw(st.sampled_from([-1, None]))) for name in names]
    for cause, effect in draw(st.lists(st.sampled_from(pairs), min_size=3, max_size=9, unique=True)):
        sign = draw(st.sampled_from([1, -1, None]))
        strength = draw(st.sampled_from([None, "weak", "strong"]))
        links.append(Link(cause=cause, effect=effect, sign=sign, strength=strength, uncertain=draw(st.booleans())))
    measure = Measure(name="Rule", fixes=draw(st.dictionaries(parts, st.just(-1), min_size=2)))
    model = Digraph(name="Ours", variables=[Variable(name=name) for name in names], links=links, measures=[measure])
    scenario = Scenario(
        measures=["Rule"],
        pushes=draw(st.dictionaries(parts, st.sampled_from([1, -1]), min_size=1, max_size=2)),
        goal={names[0]: "more"},
        pushable=names[1:4],
        observations=[Observation(pushed=names[1], push=1, response=names[1], change=1)],
        draws=120,
    )
    return model, scenario


def by_position(model, scenario):
    """The answer, with each part as its position in the drawing."""
    drawn = scenario.drawn(model)
    position = drawn.names.index
    outcome = evaluate(model, scenario)
    answer = {
        "draws": outcome.draws.responses.tolist(),
        "settling": outcome.draws.share_stable,
        "directions": [[position(name) for name in names] for names in outcome.directions],
        "observed": [(position(seen.pushed), position(seen.response)) for seen in scenario.observations],
        "layout": list(positions(drawn).values()),
        "states": loops.states(scenario.managed(model)).shares.select_dtypes(np.number).fillna(-1).values.tolist(),
    }
    if not outcome.draws.refusal:
        ranked = levers(outcome.draws, scenario.goal, scenario.pushable)
        answer["shares"] = [(row.share_up, row.share_down) for row in outcome.responses]
        answer["levers"] = [(position(row.press), row.push, row.share) for row in ranked.itertuples()]
    return answer


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(maps_with_questions(), st.lists(st.permutations(NEW_NAMES), min_size=1, max_size=2))
def test_random_renames_leave_the_answer_as_it_was(asked, rounds):
    model, scenario = asked
    renamed = scenario
    for new_names in rounds:
        drawn = renamed.drawn(model)
        drawing = rename_parts(drawn, dict(zip(drawn.names, new_names, strict=False)))
        renamed = Scenario.from_json(redrawn(renamed, drawing, model).to_json())
    assert renamed.drawing.names == tuple(rounds[-1][: len(NAMES)])
    assert by_position(model, renamed) == by_position(model, scenario)


def test_renaming_back_gives_the_very_same_drawing():
    assert rename_parts(rename_parts(reef(), {"Sharks": "Papa"}), {"Papa": "Sharks"}) == reef()


def test_a_name_that_another_part_has_is_refused():
    with pytest.raises(InputError, match="Coral"):
        rename_parts(reef(), {"Sharks": "Coral"})


def test_a_new_part_with_the_old_name_does_not_take_the_push():
    renamed = rename_parts(reef(), {"Sharks": "Papa"})
    drawing = renamed.replace(variables=[Variable(name="Sharks"), *renamed.variables])
    assert redrawn(Scenario(pushes={"Sharks": -1}), drawing, reef()).pushes == {"Papa": -1}


def test_a_phones_push_follows_a_part_that_the_room_renamed():
    assert TOOL.adapt_scenario(Scenario(pushes={"Sharks": -1}), rename_parts(reef(), {"Sharks": "Papa"})).pushes == {
        "Papa": -1
    }


def test_a_stored_drawing_still_knows_its_renamed_part():
    stored = loops.read_digraph(FIXTURES / "renamed-part.json")
    assert stored == rename_parts(said_in_sentences("Nets - Fish"), {"Fish": "Samaki"})


def test_a_measure_that_is_renamed_row_by_row_stays_in_force():
    model = reef().replace(measures=[Measure(name="Ban", fixes={"Sharks": 1, "Coral": 0})])
    scenario = Scenario(measures=["Ban"])
    for row in range(2):
        drawn = scenario.drawn(model)
        table = measure_table(drawn)
        table.loc[row, "measure"] = "Closure"
        scenario = redrawn(scenario, with_measures(drawn, table), model)
    assert scenario.measures == ("Closure",)


def test_a_removed_measure_does_not_put_its_twin_in_force():
    twins = [Measure(name=name, fixes={"Sharks": 1}) for name in ("Ban", "Closure")]
    model = reef().replace(measures=twins)
    table = pd.DataFrame({"measure": ["Closure"], "variable": ["Sharks"], "sign": ["1"]})
    assert redrawn(Scenario(measures=["Ban"]), with_measures(model, table), model).measures == ()


@pytest.fixture
def rooms_map():
    return loops.merge([said_in_sentences("Nets - Fish", "Rain + Fish")] * 3).model()


def test_a_rename_is_no_difference_between_links(rooms_map):
    assert differences(rooms_map, rename_parts(rooms_map, {"Fish": "Samaki"})) == []


def test_one_person_who_renames_a_part_has_drawn_nothing(rooms_map):
    maps = [rename_parts(rooms_map, {"Fish": "Samaki"}), rooms_map, rooms_map]
    assert Merged(maps, start=rooms_map).model() == rooms_map


def test_the_room_takes_a_name_that_most_gave(rooms_map):
    renamed = rename_parts(rooms_map, {"Fish": "Samaki"})
    assert Merged([rooms_map, renamed, renamed], start=rooms_map).model() == renamed


def test_a_link_to_a_renamed_part_counts_with_the_others(rooms_map):
    drew = with_link(rooms_map, "Fish", "Nets", 1)
    merged = Merged([drew, rename_parts(drew, {"Fish": "Samaki"}), rooms_map], start=rooms_map)
    assert merged.model().by_ends["Fish", "Nets"].note == "2/3"


def test_the_wall_names_a_rename_and_counts_its_push_with_the_others(rooms_map):
    pushed = Scenario(pushes={"Fish": 1})
    renamed = redrawn(pushed, rename_parts(rooms_map, {"Fish": "Samaki"}), rooms_map)
    assert list(consensus(rooms_map, [pushed, renamed], Voices(["", ""], {})).lines) == [
        "2 of 2: More Fish",
        "1 of 2: “Fish” is now called “Samaki”",
    ]


def test_a_persons_stake_is_found_in_a_proposal_that_renames_it():
    renamed = redrawn(Scenario(pushes={"Sharks": -1}), rename_parts(reef(), {"Coral": "Matumbawe"}), reef())
    assert "Coral" in TOOL.brief(reef(), renamed, evaluate).featured


BLANK = TOOL.examples["blank"]()
SENT = Scenario(drawing=said_in_sentences("nets - fish", "Rain - fish"))


def sentences_of(drawing):
    return {(link.cause, link.effect): (link.sign, link.note) for link in drawing.links if link.cause != link.effect}


def test_an_unsent_sentence_goes_on_to_the_merged_map_and_a_sent_one_is_left_to_the_room(rooms_map):
    own = Scenario(drawing=said_in_sentences("nets - fish", "Rain - fish", "Ice + fish"), pushes={"nets": 1})
    moved = with_unsent(BLANK, SENT, own, rooms_map)
    assert sentences_of(moved.drawing) == sentences_of(rooms_map) | {("Ice", "Fish"): (1, "")}
    assert moved.pushes == {"Nets": 1}


def test_somebody_who_sent_everything_gets_the_merged_map_as_it_is(rooms_map):
    assert with_unsent(BLANK, SENT, SENT, rooms_map) == Scenario()


def test_an_unsent_removal_is_kept(rooms_map):
    own = Scenario(drawing=with_link(SENT.drawing, "Rain", "fish", 0))
    assert list(sentences_of(with_unsent(BLANK, SENT, own, rooms_map).drawing)) == [("Nets", "Fish")]


def test_an_unsent_rename_is_kept(rooms_map):
    own = Scenario(drawing=rename_parts(SENT.drawing, {"fish": "Samaki"}))
    assert with_unsent(BLANK, SENT, own, rooms_map).drawing == rename_parts(rooms_map, {"Fish": "Samaki"})


def test_an_unsent_remark_stands_after_the_rooms_count(rooms_map):
    links = [link.replace(note="Asha") if link.cause == "nets" and link.sign else link for link in SENT.drawing.links]
    own = Scenario(drawing=SENT.drawing.replace(links=links))
    assert with_unsent(BLANK, SENT, own, rooms_map).drawing.by_ends["Nets", "Fish"].note == "3/3; Asha"
