"""A merged map counts only what people said."""

import pytest

from baraza import language
from baraza.engine import loops
from baraza.engine.files import Source
from baraza.engine.loops.counts import SignCount, split_note
from baraza.engine.loops.editing import with_link
from baraza.engine.loops.merging import Merged
from baraza.engine.loops.outcomes import evaluate
from baraza.engine.loops.scenario import Scenario
from baraza.figures.loops.counts import count_words
from baraza.figures.loops.summary import link_sentences
from baraza.figures.loops.together import findings
from support.models import FIXTURES

ONE_KNOWS = sorted((FIXTURES / "awkward/loops/unknown-sign-counted").glob("map-*.csv"))
RAIN, NETS, ICE = ("Rain", "Fish"), ("Nets", "Fish"), ("Ice", "Income")


def drawn(*links):
    return loops.read_digraph(Source("map.csv", "\n".join(["cause,effect,sign", *links]).encode()))


def told(digraph, ends):
    link = digraph.by_ends[ends]
    return link.sign, link.uncertain, link.note


@pytest.fixture
def one_knows():
    return loops.merge([loops.read_digraph(path) for path in ONE_KNOWS])


@pytest.fixture
def adopted():
    """All drew Nets, one drew Ice, and they disagree on Rain."""
    maps = [
        drawn("Nets,Fish,-1", "Rain,Fish,1", "Ice,Income,1"),
        drawn("Nets,Fish,-1", "Rain,Fish,-1"),
        drawn("Nets,Fish,-1", "Rain,Fish,-1"),
    ]
    return loops.merge(maps).model()


def merged_again(start, *changed):
    """Those of three people who changed nothing still hold the start."""
    return Merged([*changed, start, start, start][:3], start=start)


def test_the_command_counts_those_who_do_not_know_apart(printed):
    table, notes = printed("loops", "merge", *ONE_KNOWS)
    row = table.set_index(["cause", "effect"]).loc[RAIN]
    assert row[["uncertain", "maps", "positive", "negative", "unknown"]].tolist() == [True, 5, 1, 0, 4]
    assert "Rain → Fish: 1 of 5 say more, and 4 do not know." in notes


def test_the_page_does_not_list_one_persons_sign_under_what_most_drew(one_knows):
    found = findings(one_knows)
    assert found["What most drew"] == ["5 of 5: More Nets means less Fish"]
    assert found["Where some do not know the sign"] == [
        "Does more Rain mean more Fish, or less? 1 of 5 say more, and 4 do not know."
    ]


def test_one_persons_sign_gives_no_clear_answer(one_knows):
    assert told(one_knows.model(), RAIN) == (1, True, "+1 ?4/5")
    assert evaluate(one_knows.model(), Scenario(pushes={"Rain": 1})).directions.unclear == ("Fish",)


@pytest.mark.parametrize(
    ("signs", "expected"),
    [
        ("1 1 1 ? ?", (1, False, "+3 ?2/5")),
        ("-1 -1 ? ? ?", (-1, True, "−2 ?3/5")),
        ("1 -1 ? ? ?", (None, False, "+1 −1 ?3/5")),
        ("? ? ? ? ?", (None, False, "5/5")),
    ],
)
def test_a_sign_is_certain_only_if_half_gave_it(signs, expected):
    assert told(loops.merge([drawn(f"Rain,Fish,{sign}") for sign in signs.split()]).model(), RAIN) == expected


def test_links_that_nobody_touched_keep_their_counts(adopted):
    again = merged_again(adopted, with_link(adopted, "Fish", "Income", 1)).model()
    assert {ends: again.by_ends[ends] for ends in adopted.by_ends} == adopted.by_ends
    assert told(again, ICE) == (1, True, "1/3")
    assert told(again, ("Fish", "Income")) == (1, True, "1/3")


def test_one_person_does_not_settle_a_disputed_sign(adopted):
    merged = merged_again(adopted, with_link(adopted, *RAIN, 1))
    assert told(merged.model(), RAIN) == (None, False, "+1/3; +1 −2/3")
    assert findings(merged) == {
        "Where the signs conflict": [
            "Does more Rain mean more Fish, or less? 1 of 3 say more. Before: 1 of 3 say more, and 2 say less."
        ]
    }


def test_most_of_the_room_settles_a_disputed_sign(adopted):
    lowers = with_link(adopted, *RAIN, -1)
    merged = merged_again(adopted, lowers, lowers)
    assert told(merged.model(), RAIN) == (-1, False, "−2/3; +1 −2/3")
    assert findings(merged) == {}


def test_a_sign_that_one_person_contradicts_is_put_to_the_room(adopted):
    merged = merged_again(adopted, with_link(adopted, *NETS, 1))
    assert told(merged.model(), NETS) == (None, False, "+1/3; −3/3")
    assert (
        "Does more Nets mean more Fish, or less? 1 of 3 say more. Before: 3 of 3 say less."
        in findings(merged)["Where the signs conflict"]
    )


@pytest.mark.parametrize(("removers", "uncertain"), [(1, False), (2, True)])
def test_a_link_that_most_remove_becomes_doubtful(adopted, removers, uncertain):
    without = [with_link(adopted, *NETS, 0)] * removers
    assert told(merged_again(adopted, *without).model(), NETS) == (-1, uncertain, "3/3")


def test_a_link_that_all_remove_is_gone(adopted):
    without = [with_link(adopted, *NETS, 0)] * 3
    assert NETS not in merged_again(adopted, *without).model().by_ends


def test_a_strength_or_a_remark_on_an_inherited_link_is_no_vote_for_it(adopted):
    link = adopted.by_ends[ICE]
    others = [each for each in adopted.links if each != link]
    changed = adopted.replace(links=[*others, link.replace(strength="weak", note="1/3; Asha saw it")])
    assert merged_again(adopted, changed).model().by_ends[ICE] == link.replace(strength="weak", note="1/3; Asha saw it")


def test_a_published_link_gets_no_count_from_those_who_left_it_alone():
    zone = loops.choapa()
    dammed = zone.replace(variables=[*zone.variables, loops.Variable(name="Dam")])
    again = merged_again(zone, dammed).model()
    assert {ends: again.by_ends[ends] for ends in zone.by_ends} == zone.by_ends


@pytest.mark.parametrize(
    ("sign", "note", "counts", "remark"),
    [
        (-1, "4/12", [SignCount(0, 4, 0, 12)], ""),
        (None, "+1 −11/12; Asha", [SignCount(1, 11, 0, 12)], "Asha"),
        (1, "+2/3; +1 ?4/5", [SignCount(2, 0, 0, 3), SignCount(1, 0, 4, 5)], ""),
        (1, "Seen on 3/4", [], "Seen on 3/4"),
    ],
)
def test_a_stored_note_gives_its_counts_back(sign, note, counts, remark):
    assert split_note(loops.Link(cause="A", effect="B", sign=sign, note=note)) == (counts, remark)


@pytest.mark.parametrize(
    ("code", "count", "said"),
    [
        ("en", SignCount(1, 0, 4, 5), "1 of 5 say more, and 4 do not know"),
        ("en", SignCount(3, 1, 1, 5), "3 of 5 say more, 1 says less, and 1 does not know"),
        ("en", SignCount(0, 0, 2, 5), "2 of 5 do not know"),
        ("es", SignCount(1, 2, 1, 5), "1 de 5 dice más, 2 dicen menos y 1 no sabe"),
        ("pt", SignCount(2, 1, 0, 5), "2 de 5 dizem mais e 1 diz menos"),
        ("sw", SignCount(0, 1, 1, 5), "1 kati ya 5 anasema hupunguza, na 1 hajui"),
    ],
)
def test_one_person_is_counted_in_the_singular(code, count, said):
    language.use(code)
    try:
        assert count_words(count) == said
    finally:
        language.use("en")


def test_a_link_that_half_drew_is_certain_and_is_not_said_to_be_drawn_by_few():
    merged = loops.merge([drawn("Nets,Fish,-1", "Rain,Fish,1")] * 2 + [drawn("Nets,Fish,-1")] * 2)
    assert told(merged.model(), RAIN) == (1, False, "2/4")
    assert findings(merged) == {
        "What most drew": ["4 of 4: More Nets means less Fish"],
        "What half drew": ["2 of 4: More Rain means more Fish"],
    }


@pytest.mark.parametrize(
    ("signs", "said"),
    [("1 1 -1 ?", "2 of 4 say more, 1 says less, and 1 does not know"), ("? ? ? ?", "4 of 4 do not know")],
)
def test_a_report_tells_a_conflict_from_a_sign_that_nobody_knew(signs, said):
    merged = loops.merge([drawn(f"Rain,Fish,{sign}") for sign in signs.split()]).model()
    assert link_sentences(merged) == [f"More Rain means more or less Fish: {said}"]
