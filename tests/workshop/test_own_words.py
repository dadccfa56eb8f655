"""A rule in people's own words reaches the ballot in every tool, and never borrows the figures of no change."""

import json

import pytest

from baraza import tools
from baraza.engine import gear
from baraza.engine.errors import InputError
from baraza.engine.files import Source
from baraza.figures.meeting import comparison, trade_off
from baraza.workshop.agenda import current_board
from baraza.workshop.host import read_workshop
from baraza.workshop.showing import choices, results
from baraza.workshop.showing.paper import ballots_html
from baraza.workshop.showing.report import lone_report, report_html
from baraza.workshop.showing.sheets import report_sheets
from support import screens
from support.markup import parse
from support.workshops import different_plans, join, led_room, open_host

PATROL = "A patrol <b>every</b> week"
OUTSIDERS = "No outsiders"
NO_FIGURES = "Baraza cannot say what this rule would do."
LEFT_OUT = "The figures leave out the rule that is not modelled."
ALONE, MODELLED, BOTH, NAMED = 1, 2, 3, 4  # the proposals' numbers


def send(facilitator, plans):
    for number, plan in enumerate(plans):
        join(facilitator, f"Person {number}").propose(1, plan, "Unnamed", self_named=True)


def today_in(facilitator):
    return current_board(facilitator.view().workshop).scenario_today


@pytest.fixture(scope="module", params=["gear", "quota", "loops"])
def workshop(request, tmp_path_factory):
    """A meeting that has voted for words alone, and agreed on them."""
    host = open_host(tmp_path_factory.mktemp("room"))
    facilitator = led_room(host, request.param, "try")
    today = today_in(facilitator)
    modelled = different_plans(facilitator, 2)[1]
    send(facilitator, [today.replace(unmodelled_rule=PATROL), modelled, modelled.replace(unmodelled_rule=PATROL)])
    voter = join(facilitator, "Asha")
    voter.propose(1, today.replace(unmodelled_rule=OUTSIDERS), "Our reef")
    voter.vote(facilitator.open_vote(), ALONE)
    facilitator.close_vote()
    facilitator.take(ALONE)
    yield facilitator.view().workshop
    host.store.close()


@pytest.fixture(scope="module")
def columns(workshop):
    board = current_board(workshop)
    return choices.beside_today(workshop, board, board.ideas)


@pytest.fixture(scope="module")
def report(workshop):
    return parse(report_html(workshop))


@pytest.fixture
def facilitator(host):
    return led_room(host, "gear", "try")


def test_words_are_merged_neither_with_today_nor_with_the_rule_that_they_join(columns):
    assert [column.number for column in columns] == [0, ALONE, MODELLED, BOTH, NAMED]


@pytest.mark.parametrize(("other", "ideas"), [("No  outsiders\n", 1), ("No outsiders!", 2), ("no outsiders", 2)])
def test_only_the_same_text_is_the_same_rule(facilitator, other, ideas):
    send(facilitator, [today_in(facilitator).replace(unmodelled_rule=words) for words in (OUTSIDERS, other)])
    assert len(current_board(facilitator.view().workshop).ideas) == ideas


def test_on_the_wall_the_words_stand_in_place_of_all_figures(columns):
    table = parse(comparison.table(columns[:2]))
    cell = table.all("td")[1]
    assert (cell.text, int(cell.attributes["rowspan"])) == (f"{PATROL} {NO_FIGURES}", len(table.all("tr")) - 1)


def test_on_the_wall_words_with_a_modelled_rule_have_a_row(columns):
    last_row = parse(comparison.table([columns[0], columns[BOTH]])).all("tr")[-1]
    assert last_row.text == f"Not modelled – {PATROL}"


def test_words_leave_the_figures_of_a_modelled_rule_as_they_are(columns):
    assert [cell.text for cell in columns[BOTH].brief.cells] == [cell.text for cell in columns[MODELLED].brief.cells]


def test_the_cautions_of_the_model_still_hold_for_all(columns):
    assert comparison.cautions(columns[:2]) == comparison.cautions(columns[:1])


def test_no_proposal_is_said_to_beat_one_with_words(columns):
    assert {ALONE, BOTH, NAMED}.isdisjoint(trade_off.beaten(columns))


def test_the_ballot_marks_them(workshop):
    entries = screens.entries(parse(ballots_html(workshop)))
    assert entries[ALONE].text == f"1 Not modelled: “{PATROL}” Not modelled. {NO_FIGURES}"
    assert LEFT_OUT in entries[BOTH].text


def test_a_typed_name_does_not_hide_the_mark_in_the_result(workshop):
    assert results.names(workshop, workshop.polls[0])[NAMED] == "Not modelled: Our reef"


def test_the_signed_page_records_the_words_with_their_mark(report):
    assert report.first("section.agreed").text == f"What was agreed 1 Not modelled: “{PATROL}”"


def test_the_report_expects_nothing_of_them(report):
    assert report.all("table.expected") == []


def test_the_report_says_that_its_figures_leave_them_out(report):
    assert screens.cards(report)[BOTH].first(".verdict").text.endswith(LEFT_OUT)


def test_the_workbook_has_the_words_and_no_figures_for_them(workshop):
    sheets = report_sheets(workshop)
    assert list(sheets.pop("proposals")["not_modelled"]) == ["", PATROL, "", PATROL, OUTSIDERS]
    assert {number for sheet in sheets.values() for number in sheet.get("proposal", ())} == {0, MODELLED, BOTH}


def test_an_export_keeps_the_words(workshop):
    reopened = read_workshop(Source("export.json", workshop.to_json().encode()))
    assert json.loads(reopened.proposal(ALONE).scenario_json)["unmodelled_rule"] == PATROL


def test_words_alone_do_not_count_as_a_wish_to_keep_every_gear(facilitator):
    today = today_in(facilitator)
    ban = today.replace(banned=["Dragnet"])
    send(facilitator, [ban, ban, today.replace(unmodelled_rule=OUTSIDERS)])
    workshop = facilitator.view().workshop
    assert choices.consensus(workshop, current_board(workshop)).lines == ["2 of 2 would stop Dragnet."]


def test_hidden_words_do_not_reach_a_participant(facilitator):
    send(facilitator, [today_in(facilitator).replace(unmodelled_rule=OUTSIDERS)])
    facilitator.hide(1)
    assert OUTSIDERS not in join(facilitator, "Asha").view().workshop.to_json()


def test_a_report_without_a_meeting_has_no_figures_for_them():
    report = parse(lone_report("What now?", "gear", gear.chwaka(), gear.Scenario(unmodelled_rule=OUTSIDERS)))
    assert screens.cards(report)[1].first(".verdict").text == f"Not modelled. {NO_FIGURES}"


@pytest.mark.parametrize("name", tools.NAMES)
def test_the_pinned_answer_and_why_have_no_figures_for_words_alone(name):
    tool = tools.named(name)
    example = next(iter(tool.examples.values()))()
    _model, today = tool.settled(example, tool.opening(example))
    page = screens.tool_visitor(name, example, today.replace(unmodelled_rule=PATROL), **{f"why-{name}": 1}).look("en")
    assert screens.pinned_lines(page) == [f"Not modelled. {NO_FIGURES}"]
    assert page.all(".measure") == []


def test_too_many_words_are_refused():
    with pytest.raises(InputError, match="too long"):
        gear.Scenario(unmodelled_rule="x" * 161)
