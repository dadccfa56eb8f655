"""A workshop as values. It holds no key and no ballot, and is also the format of an exported file."""

from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from baraza import tools
from baraza.engine.errors import InputError, require_distinct, say
from baraza.engine.values import ByName, Model, Name, Note, Value, later_empty

FORMAT, VERSION = "baraza-workshop", 1
MOST_PEOPLE, MOST_PROPOSALS, MOST_EDITIONS, MOST_POLLS, MOST_GROUPS = 300, 500, 30, 50, 20
LARGEST_MODEL, LARGEST_SCENARIO, LARGEST_ROOM = 25_000_000, 300_000, 45_000_000  # characters of JSON
FACILITATOR, TODAY = 0, 0  # the number of that person, and of that choice in a vote


def _installed(name: str) -> str:
    if name not in tools.NAMES:
        raise InputError(say("This needs a tool that this Baraza does not have: {name}.", name=name))
    return name


ToolName = Annotated[str, AfterValidator(_installed)]
Label = Annotated[str, Field(min_length=1, max_length=60)]
Title = Annotated[str, Field(min_length=1, max_length=200)]
Number = Annotated[int, Field(ge=0, le=10**6)]
Moment = Annotated[int, Field(ge=0, le=10**11)]  # seconds since 1970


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


class Proposal(Value):
    number: Number
    person: Number
    edition: Number
    title: Title
    comment: Note = ""
    scenario_json: Annotated[str, Field(max_length=LARGEST_SCENARIO)]
    hidden: bool = False


class Count(Value):
    group: str
    votes: tuple[Number, ...]  # for each choice


class Poll(Value):
    """While it is open only `voters` is known: a running count would tell how the last person voted."""

    number: Number
    tool: ToolName
    choices: tuple[Number, ...]  # today, then proposals
    open: bool = True
    voters: Number = 0
    overall: tuple[Number, ...] = ()
    by_group: tuple[Count, ...] = ()


class About(Value):
    question: Title
    groups: Annotated[tuple[Label, ...], Field(min_length=1, max_length=MOST_GROUPS)]
    opened: Moment
    door_open: bool = True
    agreement: Annotated[str, Field(max_length=10_000)] = ""
    same: Annotated[ByName[Name], Field(max_length=2000)] = later_empty()  # a name, and the one that it means

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_distinct(self.groups)
        return self


class Workshop(Value):
    format: Literal["baraza-workshop"] = "baraza-workshop"
    version: Literal[1] = 1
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
        return any(edition.tool == tool for edition in self.editions)

    def current(self, tool: str) -> Edition:
        return next(edition for edition in reversed(self.editions) if edition.tool == tool)

    def edition_of(self, model: Model) -> Edition | None:
        return next((edition for edition in reversed(self.editions) if edition.model == model), None)

    def scenario(self, proposal: Proposal) -> Any:
        return tools.named(self.edition(proposal.edition).tool).scenario.from_json(proposal.scenario_json)

    def shown(self, tool: str) -> list[Proposal]:
        return [each for each in self.proposals if not each.hidden and self.edition(each.edition).tool == tool]

    def by_question(self, tool: str) -> dict[str, list[Proposal]]:
        """The proposals that are shown for this tool, by which of its questions they answer."""
        declared, found = tools.named(tool), dict[str, list[Proposal]]()
        for proposal in self.shown(tool):
            found.setdefault(declared.question_of(self.scenario(proposal)), []).append(proposal)
        return found

    @property
    def open_poll(self) -> Poll | None:
        return next((poll for poll in self.polls if poll.open), None)

    def require_whole(self) -> None:
        """For a file from elsewhere: every number leads somewhere, and every model and scenario opens."""
        lists = ((self.people, FACILITATOR), (self.editions, 1), (self.proposals, 1), (self.polls, 1))
        sound = (
            all([each.number for each in items] == list(range(first, first + len(items))) for items, first in lists)
            and bool(self.editions)
            and all(x.person < len(self.people) and 0 < x.edition <= len(self.editions) for x in self.proposals)
            and all(
                not poll.open
                and max(poll.choices, default=0) <= len(self.proposals)
                and {len(poll.overall), *(len(count.votes) for count in poll.by_group)} == {len(poll.choices)}
                for poll in self.polls
            )
        )
        if not sound:
            raise InputError(say("The file is damaged or cut short."))
        for edition in self.editions:
            tools.named(edition.tool).check(edition.model, edition.baseline)
        for proposal in self.proposals:
            edition = self.edition(proposal.edition)
            tools.named(edition.tool).check(edition.model, self.scenario(proposal))
