"""What a room decided is neither lost nor overturned, and its record says what was done."""

import pytest

from baraza.engine.errors import InputError
from baraza.engine.files import Source
from baraza.workshop import agenda, hiding
from baraza.workshop.facilitator import Facilitator
from baraza.workshop.guards import NotAllowedError
from baraza.workshop.host import read_workshop
from baraza.workshop.records import STAGES, Tally
from baraza.workshop.showing import choices, history, report, results
from baraza.workshop.showing.sheets import report_sheets
from support.markup import parse
from support.workshops import different_plans, fill, join, led_room, voting_room


def record(seat):
    return seat.view().workshop


def report_of(seat):
    return parse(report.report_html(record(seat)))


def agreed_in_report(seat):
    return report_of(seat).first(".first").first(".agreed").text


def agreed_on_wall(seat):
    outcome = parse(results.outcome_html(record(seat), choices.in_brief))
    return " ".join(section.text for section in outcome.all(".agreed"))


def cast(people, *marks, poll=1):
    for person, own in zip(people, marks, strict=False):
        person.vote(poll, own)


def hands(*votes, voters=0):
    return Tally(counting="hands", voters=voters, votes=votes)


def mend(facilitator):
    edition = record(facilitator).current("lakes")
    facilitator.set_model("lakes", edition.model.replace(name="Mended"), edition.baseline)


@pytest.fixture
def agreed(host):
    """Five people have voted for number 2, and agreed on it."""
    facilitator, people = voting_room(host, 5)
    cast(people, 2, 2, 2, 2, 2)
    facilitator.close_vote()
    facilitator.take(2)
    facilitator.record_agreement("We guard it.")
    return facilitator, people


# Stages, and voting again


@pytest.mark.parametrize("state", ["no vote", "open", "counted"])
def test_looking_at_any_stage_changes_only_the_stage(host, state):
    facilitator = led_room(host, "lakes")
    people = fill(facilitator, 2)
    if state != "no vote":
        people[0].vote(facilitator.open_vote(), 1)
        facilitator.shortlist(2, False)
    if state == "counted":
        facilitator.close_vote()
    before = record(facilitator)
    for stage in (*STAGES, *reversed(STAGES)):
        facilitator.set_stage(stage)
        assert record(facilitator) == before.replace(about=before.about.replace(stage=stage))


def test_a_tap_after_going_back_to_a_counted_vote_is_refused(agreed):
    facilitator, people = agreed
    facilitator.set_stage("vote")
    with pytest.raises(NotAllowedError, match="closed"):
        people[0].vote(facilitator.open_vote(), 0)


def test_the_report_holds_both_votes_and_says_which_the_agreement_followed(agreed):
    facilitator, people = agreed
    facilitator.vote_again(after=1)
    people[0].vote(2, 0)
    facilitator.close_vote()
    page = report_of(facilitator)
    assert [table.all("td")[1].text for table in page.all("table.votes")] == ["5", "1"]
    assert "Vote 1 was on the same question. People who voted: 5. Most votes: number 2." in page.first(".first").text
    assert page.first(".agreed").text.endswith("This was agreed before vote 2.")


def test_an_agreement_that_a_second_vote_overturns_stays_in_the_history(agreed):
    facilitator, people = agreed
    facilitator.vote_again(after=1)
    people[0].vote(2, 0)
    facilitator.close_vote()
    facilitator.take(0)
    assert [line.text for line in report_of(facilitator).first(".history").all("li")] == [
        "Vote 1 was closed. People who voted: 5.",
        "The meeting took number 2.",
        "The words of the agreement were recorded.",
        "The facilitator called a new vote after vote 1.",
        "Vote 2 was closed. People who voted: 1.",
        "An earlier agreement was replaced. It was: number 2, “We guard it.”",
        "The meeting took today.",
    ]


def test_a_choice_that_is_taken_twice_and_then_taken_back_is_in_the_history_once(agreed):
    facilitator, _people = agreed
    before = len(record(facilitator).about.history)
    facilitator.take(2)
    facilitator.take(None)
    assert history.whole(record(facilitator))[before:] == ["The meeting's choice was taken back."]


def test_a_click_meant_for_an_earlier_vote_does_nothing(agreed):
    facilitator, people = agreed
    facilitator.vote_again(after=1)
    people[0].vote(2, 0)
    facilitator.close_vote(1)
    facilitator.discard_vote(1)
    assert record(facilitator).open_poll.voters == 1
    facilitator.close_vote(2)
    facilitator.vote_again(after=1)
    assert not record(facilitator).open_poll


def test_a_changed_shortlist_restarts_the_vote_only_when_that_is_asked_for(host):
    facilitator, people = voting_room(host)
    cast(people, 1, 2)
    facilitator.shortlist(3, False)
    facilitator.open_vote()
    assert record(facilitator).open_poll.voters == 2
    facilitator.restart_vote()
    assert record(facilitator).open_poll.choices == (0, 1, 2)
    assert history.whole(record(facilitator)) == ["The vote was started again. Votes that were not counted: 2."]


# Hiding


def test_hiding_a_choice_withdraws_its_ballots_and_tells_their_owners(host):
    facilitator, people = voting_room(host, 4)
    cast(people, 2, 2, 2, 1)
    facilitator.hide(2)
    assert record(facilitator).open_poll.voters == 1
    assert [person.view().my_ballot_is_withdrawn for person in people] == [True, True, True, False]


def test_a_hidden_choice_does_not_win_and_the_signed_page_says_why(host):
    facilitator, people = voting_room(host, 4)
    cast(people, 2, 2, 2, 1)
    facilitator.count_votes(1, "hands", 2, 6)
    facilitator.hide(2)
    facilitator.close_vote()
    assert record(facilitator).polls[0].overall == (0, 1, 0, 0, 0)
    said = "Number 2 was hidden during vote 1. Votes for it that were withdrawn: 9."
    assert said in report_of(facilitator).first(".first").text


def test_hiding_a_choice_keeps_a_ballots_other_marks(host):
    facilitator, people = voting_room(host, consent=True)
    cast(people, (1, 2), (2,), ())
    facilitator.hide(2)
    facilitator.hide(2, hidden=False)
    assert [person.view().my_marks for person in people] == [(1,), None, ()]


def test_the_warning_before_hiding_does_not_tell_which_choice_has_ballots(host):
    facilitator, people = voting_room(host)
    cast(people, 2)
    workshop = record(facilitator)
    assert [hiding.at_stake(workshop, proposal) for proposal in workshop.proposals] == ["open", "open", "open"]


def test_ballots_that_an_earlier_release_kept_for_a_hidden_choice_are_not_counted(host):
    facilitator, people = voting_room(host)
    cast(people, 2, 2, 1)
    with host.entered(facilitator.key, write=True) as (room, workshop, _):
        room.put(workshop.proposal(2).replace(hidden=True))
    facilitator.close_vote()
    assert record(facilitator).polls[0].overall == (0, 1, 0, 0)


def test_what_was_agreed_cannot_be_hidden(agreed):
    with pytest.raises(NotAllowedError, match="Change the agreement"):
        agreed[0].hide(2)


def test_what_was_agreed_stays_when_its_sender_is_removed(agreed):
    facilitator, _people = agreed
    before = agreed_on_wall(facilitator)
    facilitator.remove_person(2)
    assert agreed_on_wall(facilitator) == before


@pytest.fixture
def shown_again(host):
    """Number 1 got a vote, was hidden after the count, and was then shown again, by a double click."""
    facilitator, people = voting_room(host)
    cast(people, 1, 2, 2)
    facilitator.close_vote()
    for hidden in (True, False, False):
        facilitator.hide(1, hidden)
    return record(facilitator)


def test_showing_a_proposal_again_is_in_the_history(shown_again):
    said = ["Number 1 was hidden after vote 1 was counted.", "Number 1 was shown again."]
    assert history.whole(shown_again)[1:] == said


def test_the_result_does_not_call_a_proposal_hidden_once_it_shows_again(shown_again):
    assert history.beside_the_result(shown_again, shown_again.polls[0]) == []


# Hands


def closed_with_hands(host, phones):
    """Each phone chose 1, and 9 hands were entered for today."""
    facilitator, people = voting_room(host, phones)
    cast(people, *[1] * phones)
    facilitator.count_votes(1, "hands", 0, 9)
    facilitator.close_vote()
    return facilitator, record(facilitator).polls[0]


def test_hands_count_as_they_are_entered(host):
    _facilitator, poll = closed_with_hands(host, 3)
    assert (poll.voters, poll.overall) == (12, (9, 3, 0, 0))


def test_a_miscount_is_corrected_and_the_signed_page_says_so(host):
    facilitator, poll = closed_with_hands(host, 5)
    facilitator.correct_count(poll, hands(9, 0, 0, 0, 0), hands(3, 0, 2, 0, 0))
    assert record(facilitator).polls[0].overall == (3, 5, 2, 0, 0)
    said = "was corrected after closing. Most votes before that: today. The totals were: today: 9; number 1: 5;"
    assert said in report_of(facilitator).first(".first").text


def test_a_correction_does_not_give_away_a_few_phones(host):
    facilitator, poll = closed_with_hands(host, 2)
    facilitator.correct_count(poll, hands(9, 0, 0), hands(0, 0, 9))
    workshop = record(facilitator)
    assert workshop.polls[0].overall == (0, 2, 9)
    assert workshop.polls[0].tallies[0].votes == ()
    assert workshop.about.history[-1].votes == ()


def test_a_secret_correction_says_how_many_people_it_added_or_took_away(host):
    facilitator, poll = closed_with_hands(host, 2)
    facilitator.correct_count(poll, hands(9, 0, 0), hands(4, 0, 0))
    assert history.whole(record(facilitator))[-1].endswith(
        "The earlier totals are left out, to keep a few people's votes secret. "
        "People who voted: 11 before the correction, and 6 after it."
    )


def test_a_correction_that_leaves_few_hands_makes_them_secret(host):
    facilitator, people = voting_room(host, 1)
    cast(people + [join(facilitator, name) for name in "ABCD"], 1, 1, 1, 1, 1)
    facilitator.count_votes(1, "hands", 0, 9)
    facilitator.close_vote()
    poll = record(facilitator).polls[0]
    assert len(poll.by_group) == 1
    facilitator.correct_count(poll, hands(9, 0), hands(1, 0))
    poll = record(facilitator).polls[0]
    assert (poll.overall, poll.by_group, poll.tallies[0].votes) == ((1, 5), (), ())


@pytest.mark.parametrize("wrong", [(10, 0, 0), (0, 3, 0), (9, 2, 0)])
def test_a_correction_cannot_take_away_more_than_was_entered(host, wrong):
    facilitator, poll = closed_with_hands(host, 2)
    with pytest.raises(InputError, match="more than was entered"):
        facilitator.correct_count(poll, hands(*wrong), hands(0, 0, 0))


def closed_with_a_secret_tally(host, consent=False):
    """Three phones chose 2. Two hands were entered for 1, and six for 2."""
    facilitator, people = voting_room(host, 3, consent)
    cast(people, 2, 2, 2)
    facilitator.count_votes(1, "hands", 1, 2)
    facilitator.count_votes(1, "hands", 2, 6)
    facilitator.close_vote()
    return facilitator, record(facilitator).polls[0]


def test_a_secret_tally_is_corrected_only_if_all_of_its_hands_are_named(host):
    facilitator, poll = closed_with_a_secret_tally(host)
    with pytest.raises(InputError, match="less than was entered"):
        facilitator.correct_count(poll, hands(0, 0, 7, 0), hands(0, 0, 0, 0))


def test_a_correction_cannot_leave_more_marks_than_the_other_voters_had(host):
    facilitator, poll = closed_with_a_secret_tally(host, consent=True)
    entered = Tally(counting="hands", voters=6, votes=[0, 2, 5, 0])
    with pytest.raises(InputError, match="less than was entered"):
        facilitator.correct_count(poll, entered, entered.replace(votes=[0, 2, 0, 0]))


def test_a_secret_tally_that_is_named_rightly_leaves_the_phones_votes(host):
    facilitator, poll = closed_with_a_secret_tally(host)
    facilitator.correct_count(poll, hands(0, 2, 6, 0), hands(0, 2, 0, 0))
    assert record(facilitator).polls[0].overall == (0, 2, 3, 0)


# What was agreed


@pytest.mark.parametrize("shown", [agreed_in_report, agreed_on_wall])
def test_a_votes_winner_is_not_called_agreed(host, shown):
    facilitator, people = voting_room(host)
    cast(people, 1, 1)
    facilitator.close_vote()
    assert shown(facilitator) == "What was agreed Nothing was agreed yet."


@pytest.mark.parametrize("shown", [agreed_in_report, agreed_on_wall])
def test_a_tie_that_is_settled_for_today_says_so(host, shown):
    facilitator, people = voting_room(host)
    cast(people, 0, 1)
    facilitator.close_vote()
    facilitator.take(0)
    assert shown(facilitator) == "What was agreed = Keep things as today"


def agreed_in_workbook(seat):
    return " ".join(report_sheets(record(seat))["notes"].iloc[:, 0])


@pytest.mark.parametrize("shown", [agreed_in_report, agreed_on_wall, agreed_in_workbook])
@pytest.mark.parametrize("is_mended", [False, True])
def test_each_topic_has_its_own_agreement_whatever_happens_to_the_model(agreed, shown, is_mended):
    facilitator, people = agreed
    facilitator.set_topic("lakes", "quota")
    quota = people[0].propose(1, different_plans(facilitator, 1)[0], "A third")
    people[0].vote(facilitator.open_vote(), quota)
    facilitator.close_vote()
    facilitator.take(quota)
    facilitator.record_agreement("We ask for it.")
    if is_mended:
        mend(facilitator)
        facilitator.bring_over(1)
    said = shown(facilitator)
    assert [words for words in ("We guard it.", "A third", "We ask for it.") if words not in said] == []


def test_a_proposal_keeps_the_number_that_was_voted_on_when_an_equal_one_is_brought_over(host):
    facilitator = led_room(host, "lakes")
    [person] = fill(facilitator, 1)
    mend(facilitator)
    again = person.propose(2, different_plans(facilitator, 1)[0], "Again")
    person.vote(facilitator.open_vote(), again)
    facilitator.close_vote()
    facilitator.bring_over(1)
    assert [idea.number for idea in agenda.current_board(record(facilitator)).ideas] == [again]


def test_people_can_take_their_seats_in_a_workshop_that_was_exported_with_its_door_closed(host, agreed):
    facilitator, _people = agreed
    facilitator.set_door(False)
    imported = Facilitator(host, host.open(read_workshop(Source("w.json", facilitator.export().encode()))))
    assert len(host.knock(imported.view().code).vacant) == 5
