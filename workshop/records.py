"""A workshop as values. It holds no key and no ballot, and is also the format of an exported file."""

from datetime import date
from functools import cached_property, lru_cache
from typing import Annotated, Any, Literal, NamedTuple, Self, get_args

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from baraza import tools
from baraza.engine.errors import InputError, require_distinct, say
from baraza.engine.values import ByName, Model, Name, Note, Value, later, later_empty

FORMAT, VERSION = "baraza-workshop", 2
MOST_PEOPLE, MOST_PROPOSALS, MOST_EDITIONS, MOST_POLLS, MOST_GROUPS = 300, 500, 30, 50, 20
LARGEST_MODEL, LARGEST_SCENARIO, LARGEST_ROOM = 25_000_000, 300_000, 45_000_000  # characters of JSON
MOST_SHORTLISTED, MOST_ACTIONS = 6, 20
FACILITATOR, TODAY = 0, 0  # the number of that person, and of that choice in a vote

Stage = Literal["join", "today", "try", "compare", "vote", "agree"]
# What the wall shows while people compare. A room without stages can also have the first and the last.
Panel = Literal["join", "comparison", "trade-off", "agreeing", "result"]
Opinion = Literal["right", "wrong", "unsure"]  # of the model's today
Counting = Literal["hands", "paper"]
STAGES: tuple[Stage, ...] = get_args(Stage)


def _installed(name: str) -> str:
    if name not in tools.NAMES:
        raise InputError(say("This needs a tool that this Baraza does not have: {name}.", name=name))
    return name


ToolName = Annotated[str, AfterValidator(_installed)]
Label = Annotated[str, Field(min_length=1, max_length=60)]
Title = Annotated[str, Field(min_length=1, max_length=200)]
Number = Annotated[int, Field(ge=0, le=10**6)]
Moment = Annotated[int, Field(ge=0, le=10**11)]  # seconds since 1970


class Topic(NamedTuple):
    """A tool, and which of its questions. Proposals are compared and voted on only within one."""

    tool: ToolName
    question: Annotated[str, Field(max_length=60)] = ""

    @property
    def key(self) -> str:
        return f"{self.tool}-{self.question}".rstrip("-")


@lru_cache(256)
def _scenario(tool: str, text: str) -> Any:
    return tools.named(tool).scenario.from_json(text)


class Edition(Value):
    """One version of the room's model in a tool, with the assumptions under which proposals on it are run."""

    number: Number
    tool: ToolName
    model_json: Annotated[str, Field(max_length=LARGEST_MODEL)]
    baseline_json: Annotated[str, Field(max_length=LARGEST_SCENARIO)]

    @cached_property
    def model(self) -> Any:
        return tools.named(self.tool).model.from_json(self.model_json)

    @cached_property
    def baseline(self) -> Any:
        return tools.named(self.tool).scenario.from_json(self.baseline_json)


class Person(Value):
    number: Number
    nickname: Label
    group: Annotated[str, Field(max_length=60)]
    phoneless: bool = False  # the facilitator acts for them
    removed: bool = False
    left: bool = later(False)  # their browser keeps the seat
    stakes: Annotated[ByName[Name], Field(max_length=20)] = later_empty()  # their own gear, lake or part, by tool
    opinions: Annotated[ByName[Opinion], Field(max_length=2 * MOST_EDITIONS)] = later_empty()


class Proposal(Value):
    number: Number
    person: Number
    edition: Number
    title: Title
    comment: Note = ""
    scenario_json: Annotated[str, Field(max_length=LARGEST_SCENARIO)]
    hidden: bool = False
    self_named: bool = later(False)  # so each reader sees its name in their own language
    by_baraza: bool = later(False)


class Count(Value):
    group: str
    votes: tuple[Number, ...]  # for each choice
    voters: Number = later(0)  # where each may mark several


class Tally(Value):
    """Votes that the facilitator counted, and that are nobody's in particular."""

    counting: Counting
    voters: Number
    votes: tuple[Number, ...]


class Poll(Value):
    """While it is open only `voters` is known of the ballots: a running count would tell how the last person voted."""

    number: Number
    tool: ToolName
    choices: tuple[Number, ...]  # today, then proposals
    open: bool = True
    voters: Number = 0
    overall: tuple[Number, ...] = ()
    by_group: tuple[Count, ...] = ()
    consent: bool = later(False)  # people mark all that they could live with
    tallies: Annotated[tuple[Tally, ...], Field(max_length=2)] = later(())  # once closed, `overall` includes them
    proposals_before: Number | None = later(None)  # later ones came too late for it
    restarted: bool = later(False)
    closed: Moment | None = later(None)


class Action(Value):
    what: Annotated[str, Field(min_length=1, max_length=300)]
    who: Annotated[str, Field(min_length=1, max_length=100)]
    when: Annotated[str, Field(min_length=1, max_length=60)]


class About(Value):
    question: Title
    groups: Annotated[tuple[Label, ...], Field(min_length=1, max_length=MOST_GROUPS)]
    opened: Moment
    door_open: bool = True
    agreement: Annotated[str, Field(max_length=10_000)] = ""
    same: Annotated[ByName[Name], Field(max_length=2000)] = later_empty()  # a name, and the one that it means
    tools: Annotated[tuple[ToolName, ...], Field(max_length=20)] = later(())  # none: all that it has a model for
    stage: Stage | None = later(None)  # None: a room without stages
    topic: Topic | None = later(None)
    panel: Panel = later("comparison")
    shortlist: Annotated[tuple[Number, ...], Field(max_length=MOST_PROPOSALS)] = later(())  # of all topics
    consent: bool = later(False)  # the kind of the next vote
    taken: Annotated[ByName[Number], Field(max_length=50)] = later_empty()  # by board, if not the vote's winner
    place: Annotated[str, Field(max_length=100)] = later("")
    day: date | None = later(None)  # None: that of the last vote
    others: Annotated[str, Field(max_length=500)] = later("")  # who took part without being entered
    actions: Annotated[tuple[Action, ...], Field(max_length=MOST_ACTIONS)] = later(())

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_distinct(self.groups)
        return self


class Workshop(Value):
    format: Literal["baraza-workshop"] = "baraza-workshop"
    # Version 1 lacks only fields that have defaults.
    version: Annotated[Literal[2], BeforeValidator(lambda version: VERSION if version == 1 else version)] = 2
    about: About
    editions: Annotated[tuple[Edition, ...], Field(max_length=MOST_EDITIONS)]
    people: Annotated[tuple[Person, ...], Field(min_length=1, max_length=MOST_PEOPLE)]
    proposals: Annotated[tuple[Proposal, ...], Field(max_length=MOST_PROPOSALS)] = ()
    polls: Annotated[tuple[Poll, ...], Field(max_length=MOST_POLLS)] = ()

    def edition(self, number: int) -> Edition:
        return self.editions[number - 1]

    def proposal(self, number: int) -> Proposal:
        return self.proposals[number - 1]

    def offers(self, tool: str) -> bool:
        return tool in (self.about.tools or tools.NAMES) and self.has_model(tool)

    def has_model(self, tool: str) -> bool:
        return any(edition.tool == tool for edition in self.editions)

    def current(self, tool: str) -> Edition:
        return next(edition for edition in reversed(self.editions) if edition.tool == tool)

    def edition_of(self, model: Model) -> Edition | None:
        return next((edition for edition in reversed(self.editions) if edition.model == model), None)

    def scenario(self, proposal: Proposal) -> Any:
        return _scenario(self.edition(proposal.edition).tool, proposal.scenario_json)

    @property
    def open_poll(self) -> Poll | None:
        return next((poll for poll in self.polls if poll.open), None)

    @property
    def running_poll(self) -> Poll | None:
        """The open one, unless the room has gone back to an earlier stage."""
        return self.open_poll if self.about.stage in (None, "vote") else None

    def _is_counted(self, poll: Poll) -> bool:
        proposals = [choice for choice in poll.choices if choice != TODAY]
        lengths = {len(poll.overall), *(len(count.votes) for count in poll.by_group)}
        return (
            not poll.open
            and 0 < max(proposals, default=0) <= len(self.proposals)
            and all(self.edition(self.proposal(choice).edition).tool == poll.tool for choice in proposals)
            and lengths == {len(poll.choices)}
            and all(len(tally.votes) in (0, len(poll.choices)) for tally in poll.tallies)
        )

    def require_whole(self) -> None:
        """For a file from elsewhere: every number leads somewhere, and every model and scenario opens."""
        lists = ((self.people, FACILITATOR), (self.editions, 1), (self.proposals, 1), (self.polls, 1))
        sound = (
            all([each.number for each in items] == list(range(first, first + len(items))) for items, first in lists)
            and bool(self.editions)
            and all(x.person < len(self.people) and 0 < x.edition <= len(self.editions) for x in self.proposals)
            and max([0, *self.about.shortlist, *self.about.taken.values()]) <= len(self.proposals)
            and all(map(self.has_model, self.about.tools))
            and self.about.stage != "vote"
            and all(self._is_counted(poll) for poll in self.polls)
        )
        if not sound:
            raise InputError(say("The file is damaged or cut short."))
        for edition in self.editions:
            tools.named(edition.tool).check(edition.model, edition.baseline)
        for proposal in self.proposals:
            edition = self.edition(proposal.edition)
            tools.named(edition.tool).check(edition.model, self.scenario(proposal))
