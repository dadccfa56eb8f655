"""On the facilitator's page: an open vote, with what is counted by hand."""

from functools import partial

import streamlit as st

from baraza.engine.errors import InputError, say
from baraza.figures import kit
from baraza.language import _
from baraza.pages import cache, fields, live, widgets
from baraza.pages.workshop import common, confirming, shortlisting
from baraza.workshop import agenda, tallies
from baraza.workshop.agenda import Board
from baraza.workshop.facilitator import Facilitator
from baraza.workshop.participant import View
from baraza.workshop.records import Counting, Poll, Workshop
from baraza.workshop.showing import results

MOST_HANDS = 100_000


def numbered_names(workshop: Workshop, poll: Poll) -> dict[int, str]:
    return {
        choice: results.numbered(choice, name) for choice, name in results.names(workshop, poll, cache.brief).items()
    }


def _notices(workshop: Workshop, board: Board, poll: Poll) -> kit.Html:
    """Return notices on an open vote: choices that were taken off, a changed shortlist, and late proposals."""
    html = "".join(map(kit.notice, common.taken_off(workshop, poll)))
    if agenda.ballot_is_outdated(workshop, poll):
        html += kit.notice(
            _("You have changed the shortlist or the kind of vote. This vote goes on as it began."),
            confirming.button(_("Start the vote again"), ["restart", poll.number, None]),
        )
    for choice in common.columns(workshop, board, agenda.too_late(workshop))[1:]:
        name = results.numbered(choice.number, choice.name)
        html += kit.notice(
            _("{name} came after the vote began, and is not on the ballot.", name=name),
            confirming.button(_("Add it, and start the vote again"), ["restart", poll.number, choice.number]),
        )
    return html


def show(chair: Facilitator, view: View, board: Board) -> None:
    """Show the open vote: the turnout, the buttons to close or drop it, and the forms for people without a phone."""
    workshop = view.workshop
    poll = workshop.open_poll
    if not poll:
        return
    html = common.heading(common.turnout(view, chair.present())) + kit.note(results.vote_question(poll.consent))
    steady = confirming.steady(poll.number)
    buttons = [shortlisting.printed_ballots(view)]
    if not workshop.about.stage:
        buttons.insert(
            0, confirming.button(_("Close the vote, and count"), ["close", poll.number], f"primary {steady}")
        )
    buttons.append(confirming.button(_("Drop this vote"), ["discard", poll.number], f"quiet {steady}"))
    html += _notices(workshop, board, poll) + kit.buttons(*buttons, kind="after")
    live.show("ballot-box", html, confirming.handlers())

    names = {choice: name for choice, name in numbered_names(workshop, poll).items() if not workshop.is_hidden(choice)}
    parts = {
        _("A show of hands"): partial(_tally, "hands", poll, names),
        _("Paper ballots"): partial(_tally, "paper", poll, names),
    }
    people = common.without_a_phone(workshop)
    if people:
        parts[_("One person")] = partial(_for_somebody, poll, names, people)
    widgets.fold(_("Votes of people without a phone"), "vote-by-hand", parts, chair)


def _tally(counting: Counting, poll: Poll, names: dict[int, str], chair: Facilitator) -> None:
    """Show the fields for a count of hands or paper. Each number is stored as it is typed."""
    tally = tallies.of_kind(poll, counting)
    key = f"{counting}-{poll.number}"
    widgets.note(
        _("Count only those who have not voted in another way. The record marks these votes as counted by hand.")
    )
    for choice, name in names.items():
        entered = tally.votes[poll.choices.index(choice)]
        enter = partial(chair.count_votes, poll.number, counting, choice)
        fields.number(name, f"tally-{choice}-{key}", entered, enter, low=0, high=MOST_HANDS)
    if poll.consent:
        label = _("How many people took part in this count")
        enter = partial(chair.count_voters, poll.number, counting)
        fields.number(label, f"tally-voters-{key}", tally.voters, enter, low=0, high=MOST_HANDS)


def _for_somebody(poll: Poll, names: dict[int, str], people: dict[int, str], chair: Facilitator) -> None:
    """Show the form in which the facilitator enters the vote of one person who has no phone."""
    # The form empties itself, so that the next person does not see the last one's vote.
    with st.form("paper-vote", clear_on_submit=True, border=False):
        label = _("Vote of somebody without a phone")
        hint = _("Choose")
        person = st.selectbox(label, people, None, people.__getitem__, "paper-person", placeholder=hint)
        if poll.consent:
            marks = []
            for choice, name in names.items():
                if st.checkbox(widgets.plain(name), key=f"paper-mark-{choice}"):
                    marks.append(choice)
        else:
            one = st.selectbox(_("Choice"), names, None, names.__getitem__, "paper-choice", placeholder=hint)
            marks = [] if one is None else [one]
        if st.form_submit_button(_("Enter the vote")):
            if person is None or not (marks or poll.consent):
                raise InputError(say("Choose the person and their choice."))
            chair.vote(poll.number, marks, person)
            st.toast(_("It is recorded."))
