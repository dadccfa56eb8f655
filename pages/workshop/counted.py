"""On the facilitator's page: a counted vote, and the correction of its hands or paper."""

from functools import partial

import streamlit as st

from baraza.figures import kit
from baraza.language import _
from baraza.pages import cache, fields, live, widgets
from baraza.pages.workshop import confirming
from baraza.pages.workshop.ballot_box import MOST_HANDS, numbered_names
from baraza.workshop import tallies
from baraza.workshop.facilitator import Facilitator
from baraza.workshop.participant import View
from baraza.workshop.records import Counting, Poll, Tally
from baraza.workshop.showing import results


def _ask_count(label: str, key: str, first: int) -> int:
    return int(fields.ask_number(label, key, first, low=0, high=MOST_HANDS))


def _correction(counting: Counting, poll: Poll, names: dict[int, str], chair: Facilitator) -> None:
    stored = tallies.of_kind(poll, counting)
    key = f"{counting}-{poll.digest}"  # so that the fields start anew after a correction
    if stored.votes:
        widgets.note(_("Type the right counts. The record will say that they were corrected."))
    else:
        widgets.note(
            _(
                "To keep a few people's votes secret, only the totals were kept. For each choice that was miscounted, "
                "type what was entered and what is right. The record will say that the count was corrected."
            )
        )

    wrong_votes = []
    right_votes = []
    for place, (choice, name) in enumerate(names.items()):
        if stored.votes:
            wrong_votes.append(stored.votes[place])
            right_votes.append(_ask_count(name, f"right-{choice}-{key}", stored.votes[place]))
            continue
        left, right = st.columns(2)
        with left:
            wrong_votes.append(_ask_count(_("{choice}: was entered", choice=name), f"wrong-{choice}-{key}", 0))
        with right:
            right_votes.append(_ask_count(_("{choice}: is right", choice=name), f"right-{choice}-{key}", 0))
    voters = stored.voters
    if poll.consent:
        voters = _ask_count(_("How many people took part in this count"), f"right-voters-{key}", stored.voters)

    # After the run that takes in the last number typed, so the click only notes the wish.
    correct = kit.button(_("Correct the count"), ["ask"], kind="primary")
    live.show("correct", kit.buttons(correct), {"ask": lambda: st.session_state.update(correcting=poll.digest)})
    if st.session_state.pop("correcting", None) == poll.digest:
        wrong = stored.replace(votes=wrong_votes)
        chair.correct_count(poll, wrong, Tally(counting=counting, voters=voters, votes=right_votes))
        st.rerun()


def show(chair: Facilitator, view: View, poll: Poll, offers_another: bool) -> None:
    html = results.vote_html(view.workshop, poll, cache.brief)
    if offers_another:
        html += kit.buttons(confirming.button(_("Vote again"), ["again", poll.number]), kind="after")
    live.show("counted", html, confirming.handlers())
    names = numbered_names(view.workshop, poll)
    parts = {
        _("A show of hands"): partial(_correction, "hands", poll, names),
        _("Paper ballots"): partial(_correction, "paper", poll, names),
    }
    widgets.fold(_("Correct a count of hands or paper"), "vote-correction", parts, chair)
