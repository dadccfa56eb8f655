"""A file that is opened over a drawing replaces only what it holds."""

import pytest

from baraza.engine.files import Source
from baraza.engine.loops import Link, Measure, Observation, Variable, choapa
from baraza.engine.loops.formats.reopening import laid_over, open_drawing
from baraza.engine.loops.formats.writing import FORMATS, written
from baraza.engine.loops.scenario import Scenario
from baraza.figures.loops.changes import changes
from support.sentences import said_in_sentences

NETS = Link(cause="Nets", effect="Fish", sign=-1, uncertain=True, note="Asha")
OURS = said_in_sentences("Nets - Fish").replace(
    variables=[Variable(name="Nets", label="Gill nets", x=0, y=0), Variable(name="Fish", x=200, y=0, hidden=True)],
    links=[NETS],
    measures=[Measure(name="Ban", fixes={"Nets": -1})],
)


def opened_over(present, text, name="links.csv"):
    return laid_over(open_drawing(Source(name, text.encode())), present)


@pytest.mark.parametrize("kind", FORMATS)
def test_its_own_file_changes_nothing_in_any_format(kind):
    zone = choapa().replace(example=False)
    found = opened_over(zone, written(zone, kind).decode(), FORMATS[kind][0])
    assert set(changes(zone, Scenario(pushes={"Waf": -1}, measures=["FR"]), found)) <= {"The layout changes"}


def test_a_bare_list_of_links_keeps_every_detail():
    assert opened_over(OURS, "cause,effect,sign\nNets,Fish,-1").replace(name=OURS.name) == OURS


def test_empty_cells_of_a_column_that_the_file_has_are_taken():
    found = opened_over(OURS, "cause,effect,sign,uncertain,note\nNets,Fish,-1,,")
    assert found.links == (Link(cause="Nets", effect="Fish", sign=-1),)


def test_a_note_does_not_pass_to_the_opposite_sign():
    assert opened_over(OURS, "cause,effect,sign\nNets,Fish,1").links == (Link(cause="Nets", effect="Fish", sign=1),)


def test_barazas_own_file_holds_everything():
    bare = said_in_sentences("Nets - Fish")
    assert opened_over(OURS, bare.to_json(), "drawing.json") == bare


def test_the_preview_lists_what_would_be_lost():
    seen = Observation(pushed="Nets", push=1, response="Fish", change=-1)
    scenario = Scenario(pushes={"Nets": 1}, goal={"Fish": "more"}, observations=[seen])
    assert changes(OURS, scenario, opened_over(OURS, "cause,effect,sign\nRain,Fish,1"))[:5] == [
        "Parts that are removed: Gill nets",
        "No longer pushed: Gill nets",
        "1 observation is removed",
        "Measure removed: Ban",
        "Removed: More Gill nets means less Fish (May not be there)",
    ]
