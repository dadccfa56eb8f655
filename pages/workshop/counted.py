"""On the facilitator's page: a counted vote, and the correction of its hands or paper."""

from functools import partial

import streamlit as st

from baraza.figures import kit
from baraza.language import _, number
from baraza.pages import cache, fields, live, widgets
from baraza.pages.workshop import confirming
from baraza.pages.workshop.ballot_box import MOST_HANDS, numbered_names
from baraza.workshop import tallies
from baraza.workshop.facilitator import Facilitator
from baraza.workshop.participant import View
from baraza.workshop.records import Counting, Poll, Tally
from baraza.workshop.showing import history, results


def _ask_count(label: str, key: str, first: int) -> int:
    return int(fields.ask_number(label, key, first, low=0, high=MOST_HANDS))


def _typed_tallies(counting: Counting, poll: Poll, names: dict[int, str]) -> tuple[Tally, Tally]:
    """Show the fields of a correction, and return the wrong counts and the right ones."""
    stored = tallies.of_kind(poll, counting)
    key = f"{counting}-{poll.digest}"  # so that the fields start anew after a correction
    if stored.votes:
        widgets.note(_("Type the right counts. The record will say that they were corrected."))
    else:
        widgets.note(
            _(
                "To keep a few people's votes secret, only the totals were kept. For every choice, also one that was "
                "counted rightly, type what was entered and what is right."
            )
        )

    wrong_votes = []
    right_votes = []
    for position, (choice, name) in enumerate(names.items()):
        if stored.votes:
            wrong_votes.append(stored.votes[position])
            right_votes.append(_ask_count(name, f"right-{choice}-{key}", stored.votes[position]))
            continue
        left, right = st.columns(2)
        with left:
            wrong_votes.append(_ask_count(_("{choice}: was entered", choice=name), f"wrong-{choice}-{key}", 0))
        with right:
            right_votes.append(_ask_count(_("{choice}: is right", choice=name), f"right-{choice}-{key}", 0))
    voters = stored.voters
    if poll.consent:
        voters = _ask_count(_("How many people took part in this count"), f"right-voters-{key}", stored.voters)
    return stored.replace(votes=wrong_votes), Tally(counting=counting, voters=voters, votes=right_votes)


def _consequences(before: Poll, after: Poll, counting: Counting, names: dict[int, str]) -> list[str]:
    """Return lines on what a correction would change: each choice's votes, the voters, and the winner."""

    def change(name: str, old: object, new: object) -> str:
        return _("{name}: {old} now, and {new} after the correction.", name=name, old=old, new=new)

    lines = []
    for name, old, new in zip(names.values(), before.overall, after.overall, strict=True):
        if old != new:
            lines.append(change(name, number(old), number(new)))
    lines.append(change(_("People who voted"), number(before.voters), number(after.voters)))
    lines.append(change(_("Most votes"), history.spelled_out(before.winners), history.spelled_out(after.winners)))
    if not tallies.of_kind(before, counting).votes:
        lines.append(
            _(
                "Baraza cannot check what was entered for each choice. If you typed that wrongly, this takes away "
                "other people's votes, also those from phones. If you are not sure, vote again instead."
            )
        )
    return lines


def _correction(counting: Counting, poll: Poll, names: dict[int, str], chair: Facilitator) -> None:
    """Show the fields for the wrong and the right count, and correct it once the facilitator has confirmed."""
    wrong, right = _typed_tallies(counting, poll, names)
    typed = f"{poll.digest} {wrong.digest} {right.digest}"

    def correct(confirmed: str) -> None:
        if confirmed == typed:  # else a number was changed after the question was shown
            chair.correct_count(poll, wrong, right)

    # The last number typed arrives only in the run after the click, so the click only notes the wish.
    if st.session_state.pop("correcting", None) == poll.digest:
        confirming.ask("correct", typed)
    html = kit.buttons(kit.button(_("Correct the count"), ["wish"], kind="primary"))
    if confirming.asked() == ["correct", typed]:
        with widgets.explaining():
            consequences = _consequences(poll, tallies.corrected(poll, wrong, right), counting, names)
            html = confirming.question(_("Correct the count?"), consequences, _("Yes, correct it"))
    wish = partial(st.session_state.update, correcting=poll.digest)
    live.show("correct", html, {**confirming.handlers(correct=correct), "wish": wish})


def show(chair: Facilitator, view: View, poll: Poll, offers_another: bool) -> None:
    """Show a vote's result and the forms that correct it, with “Vote again” if `offers_another`."""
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
