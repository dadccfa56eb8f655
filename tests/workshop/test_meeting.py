"""Stages, seats, the shortlist and the vote."""

import shutil

import pytest

from baraza import language, tools
from baraza.engine import gear, lakes
from baraza.engine.errors import InputError, LimitError, NoAnswerError
from baraza.engine.files import Source, as_source
from baraza.workshop import agenda, agreements, guards, store
from baraza.workshop.facilitator import Facilitator
from baraza.workshop.guards import NotAllowedError, WaitingError
from baraza.workshop.host import read_workshop
from baraza.workshop.records import STAGES, Poll, Tally
from baraza.workshop.showing import choices, notifications, report, results
from support.models import FIXTURES
from support.workshops import (
    GEAR,
    GROUPS,
    LAKES,
    different_plans,
    fill,
    hold_meeting,
    join,
    led_room,
    open_host,
    voting_room,
)


def board_of(seat):
    return agenda.current_board(seat.view().workshop)


def shown(seat):
    board = board_of(seat)
    return choices.beside_today(seat.view().workshop, board, board.ideas)


def test_a_room_offers_only_the_tools_that_the_facilitator_picked(host, facilitator):
    asha = join(facilitator, "Asha")
    facilitator.set_tools(["gear"])
    assert [name for name in tools.NAMES if asha.view().workshop.offers(name)] == ["gear"]
    for refused in (lambda: facilitator.set_topic("lakes", "guard"), lambda: facilitator.set_tools([])):
        with pytest.raises(InputError):
            refused()
    assert agenda.topics(led_room(host, "lakes").view().workshop) == [("lakes", "guard"), ("lakes", "quota")]


def test_a_vote_needs_a_proposal(host):
    with pytest.raises(NoAnswerError, match="no proposals"):
        led_room(host, "lakes").open_vote()


def test_proposals_that_do_the_same_merge_and_each_reader_gets_their_name(host):
    facilitator = led_room(host, "gear")
    today, people = board_of(facilitator).scenario_today, [join(facilitator, name) for name in "ABCDE"]
    plans = [
        {"banned": ["Dragnet", "Fence"]},
        {"banned": ["Fence", "Dragnet"], "efforts": {"Trap": 1}},
        {"banned": ["Fence", "Dragnet"], "pace": 1},
        {"efforts": {"Trap": 1}, "pace": 2},
    ]
    for person, plan in zip(people, plans, strict=False):
        person.propose(1, today.replace(**plan), "In the sender's language", self_named=True)
    assert [(x.number, x.name, x.byline) for x in shown(people[4])] == [
        (0, "Keep things as today", "sent by D"),
        (1, "Stop Dragnet and Fence", "sent by 2"),
        (3, "Stop Fence and Dragnet, at once", "sent by C"),
    ]
    language.use("sw")
    assert shown(people[4])[1].name.startswith("Acha ")


def test_a_merged_proposal_keeps_its_number_and_its_votes_when_its_first_sender_is_removed(host):
    facilitator = led_room(host, "lakes")
    rude, polite, [plan] = join(facilitator, "R"), join(facilitator, "P"), different_plans(facilitator, 1)
    rude.propose(1, plan, "Rude")
    polite.propose(1, plan, "Polite")
    polite.vote(facilitator.open_vote(), 1)
    for _ in range(2):
        facilitator.hide(1, sender=1)
    facilitator.remove_person(1)
    facilitator.close_vote()
    workshop = polite.view().workshop
    assert results.vote_rows(workshop.polls[0], results.names(workshop, workshop.polls[0]))[1] == ["1. Polite", 1]
    assert "Rude" not in workshop.to_json()
    assert polite.propose(1, plan, "Polite") == 1


def test_the_shortlist_starts_with_the_four_that_most_sent_and_holds_six(host):
    facilitator = led_room(host, "lakes")
    people = fill(facilitator, 8)
    people[0].propose(1, different_plans(facilitator, 8)[6], "Me too")
    assert [idea.number for idea in board_of(people[0]).shortlist] == [1, 2, 3, 7]
    for number, wanted in ((1, False), (5, True), (6, True), (8, True), (8, True)):
        facilitator.shortlist(number, wanted)
    with pytest.raises(LimitError, match="6 at most"):
        facilitator.shortlist(4)
    facilitator.open_vote()
    assert facilitator.view().workshop.open_poll.choices == (0, 2, 3, 5, 6, 7, 8)


@pytest.mark.parametrize("case", ["lakes", "quota", "gear", "loops"])
def test_barazas_own_plan_is_marked_and_is_nobodys_voice(host, case):
    facilitator = led_room(host, case)
    fill(facilitator, 1)
    board = board_of(facilitator)
    model, tool, asked = board.edition.model, tools.named(board.topic.tool), different_plans(facilitator, 1)
    if case == "loops":
        asked = [asked[0].replace(goal={"Rabbitfish": "more"})]
    best = tool.advise(model, board.scenario_today, asked).scenario
    assert [facilitator.add_best(1, best, "Best", "") for _ in range(2)] == [2, 2]
    assert shown(facilitator)[2].byline == "Baraza's plan"
    assert len(board_of(facilitator).shortlist) == 1
    assert choices.consensus(facilitator.view().workshop, board_of(facilitator)) is None
    if case == "lakes":
        same_count = asked[0].replace(effort=best.effort)
        fish = [tool.evaluate(model, each).runs["abundance"].mean() for each in (best, same_count)]
        assert len(best.protected) == len(same_count.protected)
        assert fish[0] >= fish[1]


def test_a_proposal_sent_during_the_vote_is_known_to_be_late_and_can_be_added(host):
    facilitator = led_room(host, "lakes")
    people, (first, _second, late, later) = fill(facilitator, 2), different_plans(facilitator, 4)
    people[0].vote(facilitator.open_vote(), 1)
    for plan in (first, late, later):
        people[1].propose(1, plan, "Late")
    assert [idea.number for idea in agenda.too_late(people[1].view().workshop)] == [4, 5]
    facilitator.restart_vote(late=4)
    view = people[0].view()
    assert (view.workshop.open_poll.choices, view.workshop.open_poll.restarted, view.my_marks) == (
        (0, 1, 2, 4),
        True,
        None,
    )
    assert [idea.number for idea in agenda.too_late(view.workshop)] == [5]


def test_proposals_can_be_run_again_on_a_mended_model(host):
    facilitator = led_room(host, "gear")
    person, board = fill(facilitator, 1)[0], board_of(facilitator)
    person.propose(1, gear.Scenario(banned=["Fence"]), "No fences")
    facilitator.set_model(
        "gear", board.edition.model.replace(gears=board.edition.model.gears[:-1]), board.edition.baseline
    )
    assert board_of(person).ideas == ()
    assert [facilitator.bring_over(1) for _ in range(2)] == [1, 1]
    assert [(x.number, x.name, x.byline) for x in shown(person)[1:]] == [(1, "Stop Dragnet", "sent by Person 0")]
    person.vote(facilitator.open_vote(), 1)
    facilitator.close_vote()
    facilitator.set_model("gear", board.edition.model, board.edition.baseline)
    assert [facilitator.bring_over(2) for _ in range(2)] == [0, 0]
    assert [x.number for x in shown(person)] == [0, 3]
    assert person.view().workshop.proposal(1).edition == 2


def test_a_browser_has_one_seat_and_leaving_withdraws_its_ballot(host):
    facilitator = led_room(host, "lakes")
    fill(facilitator, 1)
    poll = facilitator.open_vote()
    tabs = [join(facilitator, name, browser="phone") for name in ("Asha", "Second tab")]
    for tab in tabs:
        tab.vote(poll, 1)
    assert facilitator.view().workshop.open_poll.voters == 1
    tabs[0].leave("phone")
    assert (facilitator.view().workshop.open_poll.voters, len(facilitator.present())) == (0, 1)
    with pytest.raises(NotAllowedError):
        tabs[1].vote(poll, 1)
    join(facilitator, "Somebody new", browser="phone").vote(poll, 0)
    facilitator.close_vote()
    assert facilitator.view().workshop.polls[0].overall == (1, 0)
    assert [person.nickname for person in facilitator.present()] == ["Person 0", "Somebody new"]


def test_after_an_import_six_people_take_their_old_seats_once_the_facilitator_confirms(host, tmp_path):
    exported, elsewhere = hold_meeting(host)[0].export(), open_host(tmp_path / "server")
    facilitator = Facilitator(elsewhere, elsewhere.open(read_workshop(Source("w.json", exported.encode()))))
    code = facilitator.view().code
    assert [person.nickname for person in elsewhere.knock(code).vacant] == [f"P{k}" for k in range(6)]
    people = [Facilitator(elsewhere, elsewhere.join(code, "", "", browser=f"b{k}", seat=k + 1)) for k in range(5)]
    people.append(join(facilitator, "p5", "Agency", "b5"))
    pretender = join(facilitator, "P0", "Agency", "other")
    with pytest.raises(WaitingError, match=str(facilitator.claims()[0].number)):
        people[0].view()
    for claim in facilitator.claims():
        facilitator.answer_claim(claim.ticket, True)
    with pytest.raises(NotAllowedError):
        pretender.view()
    assert [(x.view().me.number, x.view().me.group) for x in people] == [(k + 1, "Fishers") for k in range(6)]
    assert len(facilitator.present()) == 6
    assert report.attendance(facilitator.view().workshop) == "People: 6 (Fishers: 6)."


def test_a_freed_seat_does_not_show_its_ballot_to_whoever_takes_it(host):
    facilitator = led_room(host, "lakes")
    fill(facilitator, 1)[0].vote(facilitator.open_vote(), 1)
    facilitator.free_seat(1)
    taker = join(facilitator, "Person 0", browser="another")
    facilitator.answer_claim(facilitator.claims()[0].ticket, True)
    assert (taker.view().me.number, taker.view().my_marks) == (1, None)


def test_a_meeting_without_phones_votes_by_hands_and_paper_and_the_record_says_so(host):
    facilitator = led_room(host, "quota")
    for plan in different_plans(facilitator, 2):
        facilitator.propose(1, plan, "Asked aloud", self_named=True)
    facilitator.seek_consent(True)
    facilitator.open_vote()
    with pytest.raises(InputError, match="only 9 people"):
        facilitator.enter_tally(Tally(counting="hands", voters=9, votes=[1, 12, 3]))
    for counting, voters, votes in (("hands", 9, [1, 1, 1]), ("hands", 20, [4, 12, 15]), ("paper", 5, [0, 5, 2])):
        facilitator.enter_tally(Tally(counting=counting, voters=voters, votes=votes))
    facilitator.close_vote()
    workshop = facilitator.view().workshop
    assert (workshop.polls[0].overall, agreements.taken(workshop, board_of(facilitator))) == ((4, 17, 17), None)
    said = (
        "People who voted: 25. Each marked all that they could live with. By a show of hands: 20. On paper ballots: 5."
    )
    assert said + " A tie: 1 and 2." in report.report_html(workshop)
    facilitator.take(2)
    assert '✓ Agreed</em><b><span class="badge">2<' in (html := report.report_html(facilitator.view().workshop))
    assert html.count('<span class="won">✓') == 1


def test_a_phone_is_woken_by_each_stage_and_by_no_other_persons_move_also_from_another_process(host):
    facilitator = led_room(host, "lakes", "try")
    asha, other = fill(facilitator, 2)
    lookout, second_process = notifications.Lookout(lambda: second_process), open_host(host.store.path.parent)

    def woken(screen, action):
        watchers = [(guards.hashed(asha.key), screen), (guards.hashed(facilitator.key), "wall")]
        before = lookout.cues(watchers)
        action()
        return [a != b for a, b in zip(before, lookout.cues(watchers), strict=True)]

    assert woken("tool", lambda: other.propose(1, different_plans(facilitator, 3)[2], "More")) == [False, True]
    assert woken("tool", lambda: join(facilitator, "Late", GROUPS[1])) == [False, True]
    for stage in (*STAGES[:2], *STAGES[3:5]):
        assert woken("room", lambda stage=stage: facilitator.set_stage(stage)) == [True, True]
    assert woken("room", facilitator.open_vote) == [True, True]
    assert woken("room", lambda: other.vote(1, 1)) == [False, True]
    facilitator.remove_person(1)
    assert lookout.cues([(guards.hashed(asha.key), "room")]) == [notifications.OUT]


def test_a_stored_workshop_opens_without_stages_and_with_its_vote(tmp_path):
    shutil.copy(FIXTURES / "v1/workshops.sqlite", tmp_path / store.FILE_NAME)
    workshop = Facilitator(open_host(tmp_path), "sample-key").view().workshop
    assert workshop.about.stage is None
    assert all(map(workshop.offers, tools.NAMES))
    assert results.vote_rows(workshop.polls[0], results.names(workshop, workshop.polls[0]))[1][:2] == [
        "1. Fish less",
        4,
    ]
    assert all(proposal.title in report.report_html(workshop) for proposal in workshop.proposals if not proposal.hidden)


def test_a_stored_meeting_opens_whole_from_its_export_and_from_its_database(tmp_path):
    sample = FIXTURES / "v3/workshop.json"
    workshop = read_workshop(as_source(sample))
    assert (workshop.about.stage, workshop.polls[0].consent, workshop.about.actions[0].who) == ("agree", True, "Asha")
    shutil.copy(FIXTURES / "v3/meeting.sqlite", tmp_path / store.FILE_NAME)
    facilitator = Facilitator(open_host(tmp_path), "sample-key")
    assert facilitator.view().workshop == workshop
    assert [claim.person.number for claim in facilitator.claims()] == [2]
    assert join(facilitator, "Anybody", browser="sample-browser").view().me.nickname == "Asha"


def test_hiding_a_choice_neither_restarts_the_vote_nor_freezes_a_ballot_and_the_model_stays(host):
    facilitator, people = voting_room(host, consent=True)
    people[0].vote(1, (1, 2))
    facilitator.remove_person(2)
    facilitator.set_stage("today")
    with pytest.raises(NotAllowedError, match="Close the open vote"):
        facilitator.set_model("lakes", board_of(facilitator).edition.model, board_of(facilitator).edition.baseline)
    facilitator.set_stage("vote")
    people[0].vote(1, (*people[0].view().my_marks, 3))
    assert people[0].view().my_marks == (1, 3)


def test_a_quota_vote_keeps_its_question_on_phones_when_all_its_proposals_are_hidden(host):
    facilitator = led_room(host, "quota", "try")
    asha, _ = fill(facilitator, 2)
    facilitator.open_vote()
    for number in (1, 2):
        facilitator.hide(number)
    workshop = asha.view().workshop
    assert agenda.current_board(workshop).topic == ("lakes", "quota")
    assert workshop.scenario(workshop.proposal(1)) == board_of(facilitator).scenario_today


@pytest.mark.parametrize("case", ["lakes", "quota", "gear", "loops"])
def test_a_plan_is_under_the_rooms_assumptions_until_one_of_them_changes(host, case):
    facilitator = led_room(host, case)
    edition = board_of(facilitator).edition
    tool, today = tools.named(edition.tool), edition.baseline
    other = {"constants": lakes.Constants(seed=9)} if edition.tool == "lakes" else {"seed": 9}
    for plan in different_plans(facilitator, 4):
        assert tool.is_under(today, plan)
        assert tool.under(today, plan) == plan
        assert not tool.is_under(today, plan.replace(**({"settings": ["2"]} if case == "gear" else other)))


def test_an_older_open_vote_on_many_proposals_goes_on_in_stages(host):
    facilitator = led_room(host, "lakes", None)
    people = fill(facilitator, 9)
    with host.entered(facilitator.key, write=True) as (room, *_):
        room.add(Poll(number=1, tool="lakes", choices=range(10)))
    people[0].vote(1, 9)
    for stage in ("vote", "compare", "vote", "agree"):
        facilitator.set_stage(stage)
    facilitator.close_vote()
    workshop = facilitator.view().workshop
    assert workshop.polls[0].overall[9] == 1
    assert choices.compared(workshop, workshop.polls[0])[-1].number == 9


def test_without_stages_the_result_stays_in_sight_whatever_is_sent_meanwhile(facilitator):
    asha = join(facilitator, "Asha")
    asha.propose(LAKES, lakes.Scenario(effort=0.3), "Less")
    asha.vote(facilitator.open_vote(), 1)
    asha.propose(GEAR, gear.Scenario(banned=["Fence"]), "Another matter")
    facilitator.close_vote()
    assert agenda.last_poll(asha.view().workshop, board_of(asha)).winners == [1]


def test_proposals_that_are_brought_over_wake_the_phones_and_leave_the_new_shortlist_alone(host):
    facilitator = led_room(host, "lakes", "compare")
    people, board = fill(facilitator, 4), board_of(facilitator)
    facilitator.shortlist(1)
    facilitator.add_best(1, different_plans(facilitator, 9)[8], "Best", "On the old model")
    facilitator.set_model("lakes", board.edition.model, board.edition.baseline)
    facilitator.shortlist(people[0].propose(2, different_plans(facilitator, 8)[7], "New"))
    before = notifications.cue(people[0].view().workshop, 0, "room")
    facilitator.bring_over(1)
    assert notifications.cue(people[0].view().workshop, 0, "room") != before
    assert [[x.number for x in each] for each in (board_of(facilitator).ideas, board_of(facilitator).shortlist)] == [
        [1, 2, 3, 4, 6],
        [6],
    ]
