"""On the facilitator's page: what closing, dropping or repeating a vote would do, before it is done."""

from baraza.figures import kit
from baraza.language import _
from baraza.pages import live
from baraza.pages.workshop import common, confirming
from baraza.workshop import agenda
from baraza.workshop.agenda import Board
from baraza.workshop.facilitator import Facilitator
from baraza.workshop.participant import View
from baraza.workshop.records import Poll
from baraza.workshop.showing import history


def _closing(chair: Facilitator, view: View, poll: Poll) -> kit.Html:
    if not poll.turnout:
        consequence = _("Nobody has voted, so there is nothing to count.")
    else:
        consequence = _("Nobody can vote after this. You can still correct a count of hands or paper.")
    return confirming.question(
        _("Close the vote?"), [common.turnout(view, chair.present()), consequence], _("Yes, close it")
    )


def _uncounted(poll: Poll) -> str:
    return _("Votes that will not be counted: {count}. The record will say so.", count=poll.turnout)


def _repeating(board: Board, last: Poll) -> kit.Html:
    ballot = history.listed([board.today.number, *(idea.number for idea in board.shortlist)])
    consequences = [
        _("Everybody votes anew, between: {choices}.", choices=ballot),
        _("Vote {number} stays in the record. What was agreed stays until you change it.", number=last.number),
    ]
    return confirming.question(_("Vote again?"), consequences, _("Yes, open a new vote"))


def _question(chair: Facilitator, view: View, board: Board) -> kit.Html:
    """Return the question that the facilitator must confirm. It is empty if none was asked, or if it is out of date."""
    poll = view.workshop.open_poll
    match confirming.asked():
        case ["close", number] if poll and poll.number == number:
            return _closing(chair, view, poll)
        case ["discard", number] if poll and poll.number == number:
            return confirming.question(_("Drop this vote?"), [_uncounted(poll)], _("Yes, drop it"))
        case ["restart", number, _late] if poll and poll.number == number:
            return confirming.question(_("Start the vote again?"), [_uncounted(poll)], _("Yes, start it again"))
        case ["again", number] if not poll:
            votes = agenda.votes_on(view.workshop, board.topic)
            if votes and votes[-1].number == number:
                return _repeating(board, votes[-1])
    return ""


def show(chair: Facilitator, view: View, board: Board) -> bool:
    """Says whether there was a question to show."""
    html = _question(chair, view, board)
    if html:
        handlers = confirming.handlers(
            close=chair.close_vote,
            discard=chair.discard_vote,
            restart=lambda _poll, late: chair.restart_vote(late),
            again=chair.vote_again,
        )
        live.show("vote-question", html, handlers)
    return bool(html)
