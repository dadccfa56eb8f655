"""The record as one HTML file that opens offline. Its first page stands alone, and can be signed."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime
from functools import lru_cache, partial
from typing import Any

from plotly.offline import get_plotlyjs

from baraza import __version__, language, tools
from baraza.engine.errors import BarazaError
from baraza.figures.meeting import comparison, trade_off
from baraza.figures.meeting.brief import CHECKED_YEARS, Expected
from baraza.figures.meeting.comparison import Choice
from baraza.figures.summary import Consensus, Summary
from baraza.language import _, capital, contained, ngettext, worded
from baraza.workshop import agenda, agreements
from baraza.workshop.agenda import Board
from baraza.workshop.host import new_workshop
from baraza.workshop.records import FACILITATOR, MOST_SHORTLISTED, TODAY, Person, Proposal, Workshop
from baraza.workshop.showing import choices, history, paper, results

FIRST_PAGE_CAUTIONS = 620  # letters


@dataclass(frozen=True)
class Entry:
    choice: Choice
    summary: Summary
    senders: Sequence[str]
    reasons: Sequence[str]


@dataclass(frozen=True)
class Part:
    """One board, as the report shows it."""

    board: Board
    title: str
    compared: list[Choice]
    entries: list[Entry]  # today first
    taken: Entry | None  # the one that is shown in full: what was agreed, or else the vote's only winner
    is_agreed: bool
    table: str
    chart: str
    consensus: Consensus | None
    expected: Expected

    @property
    def cautions(self) -> list[str]:
        return comparison.cautions([entry.choice for entry in self.entries])

    @property
    def ways(self) -> dict[str, str]:
        """What to call a summary's `gains` and `loses`."""
        if tools.named(self.board.topic.tool).only_directions:
            return {"gains": _("Rising:"), "loses": _("Falling:")}
        return {"gains": _("Gains:"), "loses": _("Loses:")}

    @property
    def sources(self) -> list[str]:
        model = self.board.edition.model
        origin = [worded(note) for note in model.provenance] or [_("The model names no source for its data.")]
        return [*origin, _("Fingerprint of the model: {digest}", digest=model.digest[:8])]  # the whole would open it


def _who(person: Person) -> str:
    nickname = contained(person.nickname)
    return f"{nickname} ({contained(person.group)})" if person.group else nickname


def _entry(workshop: Workshop, idea: agenda.Idea, choice: Choice, summary: Summary) -> Entry:
    people = [workshop.people[number] for number in idea.senders]
    senders = [_who(person) for person in people]
    own = [_("Baraza's plan")] * any(each.by_baraza for each in idea.proposals)
    said = [x.comment for x in idea.proposals] + [x.title for x in idea.proposals if not x.self_named]
    return Entry(choice, summary, own + senders, [x for x in dict.fromkeys(said) if x and x != choice.name])


def _part(workshop: Workshop, board: Board, is_meeting: bool) -> Part:
    tool, model = tools.named(board.topic.tool), board.edition.model
    evaluate = lru_cache(8)(tool.evaluate)
    brief_of = lru_cache(None)(partial(choices.in_brief, evaluate=evaluate))
    entries = []
    for each in (board.today, *board.ideas):
        choice = choices.choice_of(workshop, board, each, brief_of)
        entries.append(_entry(workshop, each, choice, choices.summarise(tool.name, model, choice.scenario, evaluate)))
    poll = agenda.last_poll(workshop, board)
    agreed = agreements.taken(workshop, board)
    if not is_meeting:
        marked = [entries[-1].choice.number]
    elif agreed is not None:
        marked = [agreed]
    else:
        marked = poll.winners if poll else []
    number = marked[0] if len(marked) == 1 else None
    idea = board.today if number == TODAY else board.idea_of(number) if number else None
    taken = next((each for each in entries if idea and each.choice.number == idea.number), None)
    ideas = choices.compared(workshop, poll) if poll else list(board.shortlist)
    if idea and number != TODAY and number not in [each.number for each in ideas]:
        ideas = [*ideas[: MOST_SHORTLISTED - 1], idea]
    compared = choices.beside_today(workshop, board, ideas, brief_of)
    if not is_meeting:  # nobody sent it
        compared = [replace(choice, byline="") for choice in compared]
    expected = Expected()
    with suppress(BarazaError):  # its entry says why there is no answer
        expected = tool.expected(model, taken.choice.scenario, evaluate) if taken else expected
    mark = _("Most votes") if agreed is None else _("Agreed")
    everything = [entry.choice for entry in entries]
    return Part(
        board,
        choices.board_name(workshop, board),
        compared,
        entries,
        taken,
        agreed is not None,
        comparison.table(compared, marked if is_meeting else (), mark),
        trade_off.chart(everything, [each.number for each in ideas]) if len(entries) > 2 else "",
        choices.consensus(workshop, board),
        expected,
    )


def parts(workshop: Workshop, is_meeting: bool = True) -> list[Part]:
    """What was voted on last comes first."""
    voted = [agenda.poll_board(workshop, poll) for poll in reversed(workshop.polls) if not poll.open]
    agreed = [agreements.board_of(workshop, each) for each in workshop.about.agreements if each.choice is not None]
    every = [*voted, *agreed, *agenda.boards(workshop)] or [agenda.current_board(workshop)]
    return [_part(workshop, x, is_meeting) for x in {(x.topic, x.edition.number): x for x in every}.values()]


def day_of(workshop: Workshop) -> date:
    moment = max([workshop.about.opened, *(poll.closed or 0 for poll in workshop.polls)])
    return workshop.about.day or datetime.fromtimestamp(moment, UTC).astimezone().date()


def where_and_when(workshop: Workshop) -> str:
    day = language.long_date(day_of(workshop))
    return " · ".join(filter(None, [contained(workshop.about.place), day]))


def attendance(workshop: Workshop) -> str:
    groups = Counter(person.group for person in workshop.people[1:] if not person.removed)
    listed = "; ".join(f"{contained(group)}: {language.number(count)}" for group, count in groups.items())
    people = _("People: {count} ({groups}).", count=groups.total(), groups=listed) if groups else ""
    others = _("Also present: {people}", people=workshop.about.others) if workshop.about.others else ""
    return f"{people} {others}".strip()


def imprint() -> str:
    made = _("Made with Baraza {version}. These are a model's results, and not a forecast.", version=__version__)
    return made + (" " + _("The translation was made by a language model.")) * (language.code() != "en")


def _words() -> dict[str, Any]:
    return {
        "record": _("Record of the meeting"),
        "annex": _("Annex"),
        "agreed": _("What was agreed"),
        "nothing": results.nothing_agreed(),
        "history": _("What happened"),
        "actions": _("Who does what"),
        "cautions": _("Cautions"),
        "signature": _("Name and signature"),
        "expected": _("What the model expects"),
        "check": _("At the next meeting, write what was counted or landed under each figure."),
        "years": [_("Today"), *(capital(ngettext("in {count} year", "in {count} years", x)) for x in CHECKED_YEARS)],
        "proposals": _("Proposals"),
        "trade_off": _("The trade-off"),
        "consensus": _("Where people agree"),
        "latest": _("Each person's latest proposal counts once."),
        "sure": _("How sure is this?"),
        "assumptions": _("Assumptions and seeds"),
        "sources": _("Where the data come from"),
        "people": _("People"),
        "small_groups": results.small_groups(),
    }


def _agreed(workshop: Workshop, found: Sequence[Part]) -> list[tuple[results.Agreed, Part | None]]:
    """Each agreement, with the part that shows its choice."""
    by_topic = {part.board.topic: part for part in found if part.is_agreed and part.taken}
    return [(each, by_topic.get(each.agreement.topic)) for each in results.agreed(workshop)]


def report_html(workshop: Workshop, is_meeting: bool = True) -> str:
    found = parts(workshop, is_meeting)
    named = {poll.number: results.names(workshop, poll) for poll in workshop.polls if not poll.open}
    votes = [(poll, results.vote_title(workshop, poll), named[poll.number]) for poll in workshop.polls if not poll.open]
    first = agenda.last_poll(workshop, found[0].board)
    first_cautions, rest = comparison.first_of(comparison.cautions(found[0].compared), FIRST_PAGE_CAUTIONS)
    cautions = [*first_cautions, *[_("More cautions in the annex: {count}.", count=rest)] * bool(rest)]
    pictures = {part.title: part.taken.summary.pictures() for part in found if part.taken}
    drawn = [*(x for each in pictures.values() for x in each), *(x.consensus.chart for x in found if x.consensus)]
    return paper.render(
        "report.html",
        words=_words(),
        is_meeting=is_meeting,
        about=workshop.about,
        where=where_and_when(workshop),
        attendance=attendance(workshop),
        people=[_who(x) for x in workshop.people[1:] if not x.removed],
        imprint=imprint(),
        parts=found,
        agreed=_agreed(workshop, found),
        history=history.whole(workshop),
        cautions=cautions,
        first_vote=results.vote_html(workshop, first) if first else "",
        votes=votes,
        pictures=pictures,
        results=results,
        badge=comparison.badge,
        plotly=get_plotlyjs() if any(x and not isinstance(x, str) for x in drawn) else "",
    )


def lone_report(question: str, tool: str, model: Any, scenario: Any) -> str:
    """Of one scenario, without a room."""
    tools.named(tool).check(model, scenario)
    shown, today = tools.named(tool).settled(model, scenario)
    if shown.name != model.name:  # what was drawn on a blank page is a model of its own
        model = shown
    workshop = new_workshop(question, ["–"], "Baraza", {tool: (model, today)})
    plan = Proposal(number=1, person=FACILITATOR, edition=1, title=_("This plan"), scenario_json=scenario.to_json())
    return report_html(workshop.replace(proposals=[plan]), is_meeting=False)
