"""What a room is talking about: its topics, its proposals with the equal ones merged, and its shortlist."""

import hashlib
from dataclasses import dataclass
from functools import lru_cache
from threading import Lock
from typing import Any

from cachetools import LRUCache, cached

from baraza import tools
from baraza.workshop.records import TODAY, Edition, Poll, Proposal, Topic, Workshop

FIT_THE_WALL = 4


@dataclass(frozen=True)
class Idea:
    """Equal proposals, under the number of the one that was voted or agreed on, or else of the first."""

    number: int
    proposals: tuple[Proposal, ...]

    @property
    def senders(self) -> list[int]:
        return list(dict.fromkeys(each.person for each in self.proposals if not each.by_baraza))


@dataclass(frozen=True)
class Board:
    """One topic on one edition of its model."""

    topic: Topic
    edition: Edition
    today: Idea  # with the proposals that change nothing
    ideas: tuple[Idea, ...]
    shortlist: tuple[Idea, ...]

    @property
    def key(self) -> str:
        """What is said of a model does not hold for a mended one."""
        return f"{self.topic.key} {self.edition.number}"

    @property
    def scenario_today(self) -> Any:
        return today_of(self.edition, self.topic.question)

    @property
    def proposals(self) -> list[Proposal]:
        return sorted((each for idea in (self.today, *self.ideas) for each in idea.proposals), key=lambda x: x.number)

    def idea_of(self, number: int) -> Idea | None:
        return next((x for x in (self.today, *self.ideas) if any(each.number == number for each in x.proposals)), None)


@lru_cache(32)
def today_of(edition: Edition, question: str) -> Any:
    return tools.named(edition.tool).asking(edition.baseline.today(), question)


def _essence(edition: Edition, scenario: Any) -> tuple[str, str]:
    """Its question, and a digest of what it does."""
    tool = tools.named(edition.tool)
    return tool.question_of(scenario), hashlib.sha256(repr(tool.essence(edition.model, scenario)).encode()).hexdigest()


@cached(LRUCache(8192), lambda workshop, x: (workshop.edition(x.edition).digest, x.digest), Lock())
def _meaning(workshop: Workshop, proposal: Proposal) -> tuple[str, str]:
    return _essence(workshop.edition(proposal.edition), workshop.scenario(proposal))


@lru_cache(32)
def _meaning_today(edition: Edition, question: str) -> tuple[str, str]:
    return _essence(edition, today_of(edition, question))


def topic_of(workshop: Workshop, proposal: Proposal) -> Topic:
    return Topic(workshop.edition(proposal.edition).tool, _meaning(workshop, proposal)[0])


def numbers_in_the_record(workshop: Workshop) -> list[int]:
    """Those that were agreed on, and then those on a ballot, from the latest vote back."""
    numbers = [each.choice for each in workshop.about.agreements if each.choice]
    for poll in reversed(workshop.polls):
        numbers += poll.choices
    return numbers


def _idea(equal: list[Proposal], in_the_record: list[int]) -> Idea:
    by_number = {each.number: each for each in equal}
    leading = next((by_number[number] for number in in_the_record if number in by_number), equal[0])
    others = [each for each in equal if each is not leading]
    return Idea(leading.number, (leading, *others))


def board(workshop: Workshop, topic: Topic, edition: Edition) -> Board:
    """Until the facilitator picks, the shortlist holds those that most people sent."""
    equal: dict[tuple[str, str], list[Proposal]] = {}
    for proposal in workshop.proposals:
        if proposal.edition == edition.number and not proposal.hidden:
            equal.setdefault(_meaning(workshop, proposal), []).append(proposal)
    today = Idea(TODAY, tuple(equal.pop(_meaning_today(edition, topic.question), ())))
    in_the_record = numbers_in_the_record(workshop)
    ideas = [_idea(each, in_the_record) for (question, _), each in equal.items() if question == topic.question]
    ideas.sort(key=lambda idea: idea.number)
    sent = [idea for idea in ideas if idea.senders] or ideas
    popular = [idea.number for idea in sorted(sent, key=lambda idea: -len(idea.senders))[:FIT_THE_WALL]]
    picked = [x for x in ideas if any(each.number in workshop.about.shortlist for each in x.proposals)]
    return Board(topic, edition, today, tuple(ideas), tuple(picked or [x for x in ideas if x.number in popular]))


def board_of(workshop: Workshop, proposal: Proposal) -> Board:
    return board(workshop, topic_of(workshop, proposal), workshop.edition(proposal.edition))


def idea_of(workshop: Workshop, proposal: int) -> Idea | None:
    """None if the proposal is hidden."""
    return board_of(workshop, workshop.proposal(proposal)).idea_of(proposal)


def boards(workshop: Workshop) -> list[Board]:
    """All that have proposals, the one with the newest first."""
    latest = {(x.edition, _meaning(workshop, x)[0]): x for x in workshop.proposals if not x.hidden}
    return [board_of(workshop, each) for each in sorted(latest.values(), key=lambda x: -x.number)]


def topics(workshop: Workshop) -> list[Topic]:
    return [
        Topic(tool.name, question)
        for tool in tools.every()
        if workshop.offers(tool.name)
        for question in tool.asks(workshop.current(tool.name).model)
    ]


def _standing_for(workshop: Workshop, poll: Poll) -> Proposal:
    """A vote from before the shortlist may hold proposals on several editions. The newest stands for it."""
    choices = [workshop.proposal(choice) for choice in poll.choices if choice != TODAY]
    return max(choices, key=lambda each: (not each.hidden, each.edition))


def poll_topic(workshop: Workshop, poll: Poll) -> Topic:
    return topic_of(workshop, _standing_for(workshop, poll))


def poll_board(workshop: Workshop, poll: Poll) -> Board:
    return board_of(workshop, _standing_for(workshop, poll))


def chosen_topic(workshop: Workshop) -> Topic:
    offered, topic = topics(workshop), workshop.about.topic
    return topic if topic and topic in offered else offered[0]


def current_board(workshop: Workshop) -> Board:
    """The open vote's, or the chosen topic's. Until one is chosen, a room without stages follows its proposals."""
    if workshop.open_poll:
        return poll_board(workshop, workshop.open_poll)
    if workshop.about.stage is None:
        fitting = [
            x for x in boards(workshop) if workshop.offers(x.topic.tool) and workshop.about.topic in (None, x.topic)
        ]
        if fitting:
            return max((x for x in fitting if x.topic == fitting[0].topic), key=lambda each: each.edition.number)
    topic = chosen_topic(workshop)
    return board(workshop, topic, workshop.current(topic.tool))


def votes_on(workshop: Workshop, topic: Topic) -> list[Poll]:
    """Those that were counted, on any edition, in their order."""
    return [poll for poll in workshop.polls if not poll.open and poll_topic(workshop, poll) == topic]


def last_poll(workshop: Workshop, of: Board) -> Poll | None:
    """The latest that was counted on this board's edition."""
    for poll in reversed(votes_on(workshop, of.topic)):
        if _standing_for(workshop, poll).edition == of.edition.number:
            return poll
    return None


def as_it_stands(workshop: Workshop, sent: Proposal) -> Proposal:
    """A proposal that was sent earlier. It has another number if it was hidden and an equal one took over."""
    unnumbered = sent.replace(number=0, hidden=False)
    for proposal in workshop.proposals:
        if proposal.person == sent.person and proposal.replace(number=0, hidden=False) == unnumbered:
            return proposal
    return workshop.proposal(sent.number)


def ballot_is_outdated(workshop: Workshop, poll: Poll) -> bool:
    """Whether the facilitator has changed the shortlist or the kind of vote. Hiding a proposal changes neither."""
    shown = {each.number for each in poll_board(workshop, poll).proposals}
    listed = shown.intersection(workshop.about.shortlist)
    return poll.consent != workshop.about.consent or listed not in (set(), shown.intersection(poll.choices))


def too_late(workshop: Workshop) -> list[Idea]:
    """What was first sent after the open vote had begun."""
    if not (poll := workshop.open_poll) or poll.proposals_before is None:
        return []
    return [
        idea
        for idea in poll_board(workshop, poll).ideas
        if idea.number > poll.proposals_before and idea.number not in poll.choices
    ]
