"""A board's proposals as the columns of a comparison."""

from collections.abc import Callable, Sequence
from typing import Any

from baraza import tools
from baraza.engine.errors import BarazaError
from baraza.figures.answer import TONES, Answer, Line
from baraza.figures.meeting.brief import Cell, ProposalSummary
from baraza.figures.meeting.comparison import Choice, no_answer
from baraza.figures.summary import Consensus, Summary, Voices
from baraza.language import _, explained, namer
from baraza.tools.declaration import Evaluate
from baraza.workshop.agenda import Board, Idea, poll_board
from baraza.workshop.records import MOST_SHORTLISTED, TODAY, Poll, Topic, Workshop

Briefer = Callable[[str, Any, Any], ProposalSummary]


def summarise(tool: str, model: Any, scenario: Any, evaluate: Evaluate | None = None) -> Summary:
    """One scenario that has no answer must not take the others out of the report."""
    try:
        return tools.named(tool).summarise(model, scenario, evaluate or tools.named(tool).evaluate)
    except BarazaError as error:
        return Summary((), Answer(" ".join(explained(error))), (), (), (), tuple, dict)


def in_brief(name: str, model: Any, scenario: Any, evaluate: Evaluate | None = None) -> ProposalSummary:
    tool = tools.named(name)
    if not tool.brief:
        summary = summarise(name, model, scenario, evaluate)
        cells = [Cell(x.label, x.value, TONES[x.direction], good=x.good_when) for x in summary.answer.measures]
        said = summary.answer.sentence
        cells = cells or [Cell(tool.words().title, said)]
        return ProposalSummary(
            " ".join(summary.choices), [Line("plain", "", said)], cells, caveats=summary.answer.caveats
        )
    try:
        return tool.brief(model, scenario, evaluate or tool.evaluate)
    except BarazaError as error:
        return ProposalSummary(no_answer(), [Line("plain", no_answer(), " ".join(explained(error)))])


def topic_name(topic: Topic) -> str:
    tool = tools.named(topic.tool)
    return tool.questions().get(topic.question) or tool.words().title


def board_name(workshop: Workshop, board: Board) -> str:
    editions = [each for each in workshop.editions if each.tool == board.topic.tool]
    name = namer(board.edition.model)(board.edition.model.name)
    if len(editions) > 1:
        name = _("{name}, version {number}", name=name, number=editions.index(board.edition) + 1)
    return f"{topic_name(board.topic)}: {name}"


def _byline(workshop: Workshop, idea: Idea) -> str:
    senders, own = idea.senders, [_("Baraza's plan")] * any(each.by_baraza for each in idea.proposals)
    who = workshop.people[senders[0]].nickname if len(senders) == 1 else len(senders)
    return " · ".join(own + [_("sent by {who}", who=who)] * bool(senders))


def name_of(workshop: Workshop, number: int, brief_of: Briefer = in_brief) -> str:
    """Of a choice. Only a proposal that names itself has to be run for it."""
    if number == TODAY:
        return _("Keep things as today")
    proposal = workshop.proposal(number)
    if proposal.hidden:
        return _("Hidden")
    if not proposal.self_named:
        return proposal.title
    edition = workshop.edition(proposal.edition)
    name = brief_of(edition.tool, edition.model, workshop.scenario(proposal)).name
    return proposal.title if name == no_answer() else name


def choice_of(workshop: Workshop, board: Board, idea: Idea, brief_of: Briefer = in_brief) -> Choice:
    if idea.number == TODAY:
        brief = brief_of(board.topic.tool, board.edition.model, board.scenario_today)
        return Choice(TODAY, _("Keep things as today"), "", _byline(workshop, idea), brief, board.scenario_today)
    first = idea.proposals[0]
    brief = brief_of(board.topic.tool, workshop.edition(first.edition).model, scenario := workshop.scenario(first))
    name, detail = (brief.name, "") if first.self_named and brief.name != no_answer() else (first.title, brief.name)
    return Choice(idea.number, name, detail, _byline(workshop, idea), brief, scenario)


def beside_today(workshop: Workshop, board: Board, ideas: Sequence[Idea], brief_of: Briefer = in_brief) -> list[Choice]:
    return [choice_of(workshop, board, idea, brief_of) for idea in (board.today, *ideas)]


def on_ballot(workshop: Workshop, poll: Poll) -> list[Idea]:
    """Without today, and without what was hidden since."""
    board = poll_board(workshop, poll)
    merged = {idea.number: idea for idea in board.ideas}
    shown = [workshop.proposal(x) for x in poll.choices if x != TODAY and not workshop.proposal(x).hidden]
    return [merged.get(each.number) or Idea(each.number, (each,)) for each in shown]


def compared(workshop: Workshop, poll: Poll) -> list[Idea]:
    """Votes from before the shortlist can have more choices than fit side by side. Those with most votes stay."""
    ideas, votes = on_ballot(workshop, poll), dict(zip(poll.choices, poll.overall, strict=False))
    return sorted(sorted(ideas, key=lambda x: -votes.get(x.number, 0))[:MOST_SHORTLISTED], key=lambda x: x.number)


def consensus(workshop: Workshop, board: Board) -> Consensus | None:
    """Each person's latest proposal counts once."""
    latest = {each.person: each for each in board.proposals if not each.by_baraza}
    if len(latest) < 2:
        return None
    voices = Voices([workshop.people[person].group for person in latest], workshop.about.same)
    scenarios = [workshop.scenario(each) for each in latest.values()]
    return tools.named(board.topic.tool).consensus(board.edition.model, scenarios, voices)
