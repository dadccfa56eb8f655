"""A counted vote, what the meeting took, and who does what."""

from collections.abc import Mapping
from html import escape

from baraza.figures import kit
from baraza.figures.meeting.comparison import badge
from baraza.language import _, contained, joined, number
from baraza.workshop import agenda
from baraza.workshop.agenda import Board
from baraza.workshop.records import TODAY, About, Poll, Workshop
from baraza.workshop.showing.choices import Briefer, beside_today, in_brief, on_ballot, topic_name
from baraza.workshop.voting import SMALLEST_GROUP, winners

MOST_BARS = 7


def vote_question(consent: bool) -> str:
    return _("Mark all that you could live with") if consent else _("Which do you choose?")


def vote_title(workshop: Workshop, poll: Poll) -> str:
    return _("Vote {number}: {tool}", number=poll.number, tool=topic_name(agenda.poll_board(workshop, poll).topic))


def taken(workshop: Workshop, board: Board) -> int | None:
    """The choice that the facilitator recorded, or else the vote's only winner."""
    recorded = workshop.about.taken.get(board.key)
    if recorded is not None:
        return recorded if recorded == TODAY or board.idea_of(recorded) else None
    poll = agenda.last_poll(workshop, board)
    return best[0] if poll and len(best := winners(poll)) == 1 else None


def names(workshop: Workshop, poll: Poll, brief_of: Briefer = in_brief) -> dict[int, str]:
    choices = beside_today(workshop, agenda.poll_board(workshop, poll), on_ballot(workshop, poll), brief_of)
    return dict.fromkeys(poll.choices, _("Hidden")) | {choice.number: choice.name for choice in choices}


def numbered(choice: int, name: str) -> str:
    return name if choice == TODAY else f"{choice}. {name}"


def bars(poll: Poll, named: Mapping[int, str], taken: int | None) -> kit.Html:
    """Most votes first, on a scale of all who voted. Of those that tie, the one that was `taken` is marked."""
    html, best = "", [taken] if taken in winners(poll) else winners(poll)
    for choice, votes in sorted(zip(poll.choices, poll.overall, strict=True), key=lambda x: (-x[1], x[0] not in best))[
        :MOST_BARS
    ]:
        won, width = "won" * (choice in best), 100 * votes / max(poll.voters, *poll.overall, 1)
        html += (
            f'{badge(choice)}<span class="{won}">{"✓ " * bool(won)}{escape(named[choice])}</span>'
            f'<span class="gauge {won}" aria-hidden="true"><i style="width:{width:.0f}%"></i></span>'
            f"<b>{number(votes)}</b>"
        )
    return f'<div class="tally">{html}</div>'


def how_counted(poll: Poll) -> str:
    said = [
        _("People who voted: {count}.", count=number(poll.voters)),
        _("Each marked all that they could live with.") if poll.consent else _("Each had one choice."),
    ]
    wordings = {"hands": _("By a show of hands: {count}."), "paper": _("On paper ballots: {count}.")}
    said += [wordings[tally.counting].format(count=number(tally.voters)) for tally in poll.tallies]
    if len(best := winners(poll)) > 1:
        said.append(_("A tie: {choices}.", choices=joined([str(x or _("today")) for x in best], len(best))))
    return " ".join(said)


def vote_rows(poll: Poll, named: Mapping[int, str]) -> list[list[object]]:
    """A header and a row for each choice, most votes first."""
    counted = {"hands": _("Hands"), "paper": _("Paper")}
    columns = [(_("Everybody"), poll.overall)]
    columns += [(f"{contained(x.group)} ({number(x.voters)})" if x.voters else x.group, x.votes) for x in poll.by_group]
    columns += [(counted[tally.counting], tally.votes) for tally in poll.tallies if tally.votes]
    order = sorted(range(len(poll.choices)), key=lambda k: -poll.overall[k])
    rows = [[numbered(poll.choices[k], named[poll.choices[k]]), *(votes[k] for _name, votes in columns)] for k in order]
    return [[_("Choice"), *(name for name, _votes in columns)], *rows]


def small_groups() -> str:
    return _(
        "A group's votes are shown only if at least {count} of it voted, and no smaller group's follow from them.",
        count=SMALLEST_GROUP,
    )


def actions_html(about: About, blank_rows: int = 0) -> kit.Html:
    rows = [(x.what, x.who, x.when) for x in about.actions] + [("\N{NO-BREAK SPACE}", "", "")] * blank_rows
    head = "".join(f"<th scope=col>{escape(each)}</th>" for each in (_("What"), _("Who"), _("By when")))
    body = "".join("<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in row) + "</tr>" for row in rows)
    return f'<table class="actions"><tr>{head}</tr>{body}</table>' if rows else ""


def outcome_html(workshop: Workshop, board: Board, brief_of: Briefer) -> tuple[kit.Html, kit.Html]:
    """For the wall and the phones: the vote, and then the agreement with its actions."""
    poll, choice, about = agenda.last_poll(workshop, board), taken(workshop, board), workshop.about
    vote = ""
    if poll:
        vote = f"<h2>{escape(vote_title(workshop, poll))}</h2>{bars(poll, names(workshop, poll, brief_of), choice)}"
        vote += f'<p class="footing">{escape(how_counted(poll))}</p>'
    agreed = ""
    if choice is not None and (idea := board.today if choice == TODAY else board.idea_of(choice)):
        name = beside_today(workshop, board, [idea], brief_of)[1].name
        agreed = f'<p class="taken">{badge(choice)}<b>{escape(name)}</b></p>'
    agreed += f'<p class="agreement">{escape(about.agreement)}</p>' * bool(about.agreement) + actions_html(about)
    heading = _("What was agreed") if about.agreement or board.key in about.taken else _("Most votes")
    return vote, f"<h2>{escape(heading if choice is not None else _('What was agreed'))}</h2>{agreed}" * bool(agreed)
