"""On the facilitator's page: an open vote, with what is counted by hand."""

from functools import partial

import streamlit as st

from baraza.engine.errors import InputError, say
from baraza.figures import kit
from baraza.language import _
from baraza.pages import cache, fields, live, widgets
from baraza.pages.workshop import common, shortlisting
from baraza.workshop import agenda
from baraza.workshop.agenda import Board
from baraza.workshop.chair import Chair
from baraza.workshop.records import Counting, Poll, Tally
from baraza.workshop.seat import View
from baraza.workshop.showing import results

MOST_HANDS = 100_000


def show(chair: Chair, view: View, board: Board) -> None:
    if not (poll := view.workshop.open_poll):
        return
    html = common.heading(common.turnout(view, chair.present())) + kit.note(results.vote_question(poll.consent))
    for choice in common.columns(view.workshop, board, agenda.too_late(view.workshop))[1:]:
        late = _(
            "{name} came after the vote began, and is not on the ballot.",
            name=results.numbered(choice.number, choice.name),
        )
        html += kit.notice(late, kit.button(_("Add it, and start the vote again"), ["again", choice.number]))
    closing = kit.button(_("Close the vote, and count"), ["close"], kind="primary") * (not view.workshop.about.stage)
    dropping = kit.button(_("Drop this vote"), ["discard"], kind="quiet") * (not view.workshop.about.stage)
    html += kit.buttons(closing, shortlisting.printed_ballots(view), dropping, kind="after")
    live.show("ballot-box", html, {"again": chair.open_vote, "close": chair.close_vote, "discard": chair.discard_vote})
    names = {x: results.numbered(x, name) for x, name in results.names(view.workshop, poll, cache.brief).items()}
    parts = {
        _("A show of hands"): partial(_tally, "hands", poll, names),
        _("Paper ballots"): partial(_tally, "paper", poll, names),
    }
    if people := {x.number: x.nickname for x in view.workshop.people if x.phoneless and not x.removed}:
        parts[_("One person")] = partial(_for_somebody, poll, names, people)
    widgets.fold(_("Votes of people without a phone"), "vote-by-hand", parts, chair)


def _tally(counting: Counting, poll: Poll, names: dict[int, str], chair: Chair) -> None:
    given = next((x for x in poll.tallies if x.counting == counting), None)
    key = "-".join(map(str, (counting, poll.number, poll.consent, *poll.choices)))
    widgets.note(
        _("Count only those who have not voted in another way. The record marks these votes as counted by hand.")
    )
    votes = []
    for place, (choice, name) in enumerate(names.items()):
        entered = given.votes[place] if given else 0
        votes.append(fields.ask_number(name, f"tally-{choice}-{key}", entered, low=0, high=MOST_HANDS))
    voters = 0
    if poll.consent:
        label = _("How many people took part in this count")
        voters = fields.ask_number(label, f"tally-voters-{key}", given.voters if given else 0, low=0, high=MOST_HANDS)
    if st.button(_("Enter the counts")):
        chair.enter_tally(Tally(counting=counting, voters=voters, votes=votes))
        st.session_state["news"] = _("It is recorded.")
        st.rerun()


def _for_somebody(poll: Poll, names: dict[int, str], people: dict[int, str], chair: Chair) -> None:
    # The form empties itself, so that the next person does not see the last one's vote.
    with st.form("paper-vote", clear_on_submit=True, border=False):
        label, hint = _("Vote of somebody without a phone"), _("Choose")
        person = st.selectbox(label, people, None, people.__getitem__, "paper-person", placeholder=hint)
        if poll.consent:
            marks = [x for x, name in names.items() if st.checkbox(widgets.plain(name), key=f"paper-mark-{x}")]
        else:
            one = st.selectbox(_("Choice"), names, None, names.__getitem__, "paper-choice", placeholder=hint)
            marks = [] if one is None else [one]
        if st.form_submit_button(_("Enter the vote")):
            if person is None or not (marks or poll.consent):
                raise InputError(say("Choose the person and their choice."))
            chair.vote(poll.number, marks, person)
            st.toast(_("It is recorded."))
