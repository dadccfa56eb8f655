"""A workshop's proposals and votes in words, for the wall and the report alike."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Any

from baraza import tools
from baraza.engine.errors import BarazaError
from baraza.figures.answer import Answer
from baraza.figures.summary import Consensus, Summary, Voices
from baraza.language import _, explained, namer
from baraza.tools.declaration import Evaluate
from baraza.workshop.records import TODAY, Edition, Poll, Proposal, Workshop

Summariser = Callable[[str, Any, Any], Summary]


def summarise(tool: str, model: Any, scenario: Any, evaluate: Evaluate | None = None) -> Summary:
    """One scenario that has no answer must not take the others off the wall."""
    try:
        return tools.named(tool).summarise(model, scenario, evaluate or tools.named(tool).evaluate)
    except BarazaError as error:
        return Summary((), Answer(" ".join(explained(error))), (), (), (), tuple, dict)


@dataclass(frozen=True)
class Card:
    number: int
    title: str
    byline: str
    comment: str
    summary: Summary
    scenario: Any


@dataclass(frozen=True)
class Board:
    """Today and the proposals on one edition of a model, for one question."""

    edition: Edition
    title: str
    today: Card
    proposals: list[Card]
    consensus: Consensus | None
    question: str


def _card(workshop: Workshop, proposal: Proposal, summary_of: Summariser) -> Card:
    edition, person, scenario = (
        workshop.edition(proposal.edition),
        workshop.people[proposal.person],
        workshop.scenario(proposal),
    )
    byline = f"{person.nickname} ({person.group})" if person.group else person.nickname
    return Card(
        proposal.number,
        proposal.title,
        byline,
        proposal.comment,
        summary_of(edition.tool, edition.model, scenario),
        scenario,
    )


def boards(workshop: Workshop, tool: str, summary_of: Summariser = summarise, newest: int | None = None) -> list[Board]:
    """The newest edition first. With `newest`, only so many of each one's proposals get a card."""
    editions, found = [edition for edition in workshop.editions if edition.tool == tool], []
    declared, asked = tools.named(tool), workshop.by_question(tool)
    latest_first = sorted(asked, key=lambda question: -asked[question][-1].number)
    for (version, edition), question in product(reversed(list(enumerate(editions, 1))), latest_first):
        if not (proposals := [each for each in asked[question] if each.edition == edition.number]):
            continue
        title, today = namer(edition.model)(edition.model.name), edition.baseline.today()
        if question != declared.question_of(today):
            today = declared.under(today, workshop.scenario(proposals[0])).today()
        title = _("{name}, version {number}", name=title, number=version) if len(editions) > 1 else title
        latest = {each.person: workshop.scenario(each) for each in {x.person: x for x in proposals}.values()}
        voices = Voices([workshop.people[person].group for person in latest], workshop.about.same)
        found.append(
            Board(
                edition,
                f"{title}: {declared.questions()[question]}" if len(asked) > 1 else title,
                Card(TODAY, _("Today"), "", "", summary_of(tool, edition.model, today), today),
                [_card(workshop, proposal, summary_of) for proposal in proposals[-(newest or len(proposals)) :]],
                declared.consensus(edition.model, [*latest.values()], voices) if len(latest) > 1 else None,
                question,
            )
        )
    return found


def choice_name(workshop: Workshop, choice: int) -> str:
    if choice == TODAY:
        return _("Keep things as today")
    proposal = workshop.proposal(choice)
    return f"{choice}. " + (_("Hidden") if proposal.hidden else proposal.title)


def vote_rows(workshop: Workshop, poll: Poll) -> list[list[object]]:
    """A closed vote as a header and a row for each choice, most votes first."""
    order = sorted(range(len(poll.choices)), key=lambda k: -poll.overall[k])
    rows = [
        [choice_name(workshop, poll.choices[k]), poll.overall[k], *(count.votes[k] for count in poll.by_group)]
        for k in order
    ]
    return [[_("Choice"), _("Everybody"), *(count.group for count in poll.by_group)], *rows]
