"""A workshop as values. It holds no key and no ballot, and is also the format of an exported file."""

from collections.abc import Sequence
from datetime import UTC, date, datetime
from functools import cached_property, lru_cache
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from baraza import tools
from baraza.engine.errors import InputError, Message, require_distinct, say
from baraza.engine.forecasts import Score
from baraza.engine.values import ByName, Model, Name, Note, Value, added_field, added_mapping
from baraza.workshop import older_records
from baraza.workshop.agreed_rules import AgreedRule, Day, Outlook, RuleNames
from baraza.workshop.fields import (
    LARGEST_MODEL,
    LARGEST_SCENARIO,
    LONGEST_AGREEMENT,
    Label,
    Moment,
    Number,
    Title,
    ToolName,
    Topic,
)

FORMAT = "baraza-workshop"
VERSION = 4

# The most that one workshop holds.
MOST_PEOPLE = 300
MOST_PROPOSALS = 500
MOST_EDITIONS = 30
MOST_POLLS = 50
MOST_GROUPS = 20
MOST_SHORTLISTED = 6
MOST_ACTIONS = 20
MOST_AGREEMENTS = 50
MOST_EVENTS = 2000
MOST_LOOKS = 20

FACILITATOR = 0  # the number of that person
TODAY = 0  # the number of the choice to change nothing

Stage = Literal["join", "look-back", "today", "try", "compare", "vote", "agree"]
# What the wall shows while people compare. A room without stages can also have the first and the last.
Panel = Literal["join", "comparison", "trade-off", "agreeing", "result"]
Opinion = Literal["right", "wrong", "unsure"]  # of the model's today
# An earlier rule is a part of the meeting's today, or holds apart from it as a yearly quota does. Or there is none,
# since the last meeting ended it or changed nothing.
Standing = Literal["today", "apart", "none"]
Counting = Literal["hands", "paper"]
EventKind = Literal[
    "closed",
    "repeated",
    "restarted",
    "dropped",
    "withdrawn",
    "hidden",
    "shown",
    "corrected",
    "replaced",
    "taken",
    "worded",
    "erased",
]
STAGES: tuple[Stage, ...] = ("join", "today", "try", "compare", "vote", "agree")  # of a first meeting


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
    """Somebody in the room. Number 0 is the facilitator."""

    number: Number
    nickname: Label
    group: Annotated[str, Field(max_length=60)]
    phoneless: bool = False  # the facilitator acts for them
    removed: bool = False
    left: bool = added_field(False)  # their browser keeps the seat
    stakes: Annotated[ByName[Name], Field(max_length=20)] = added_mapping()  # their own gear, lake or part, by tool
    opinions: Annotated[ByName[Opinion], Field(max_length=2 * MOST_EDITIONS)] = added_mapping()


class Proposal(Value):
    """A scenario that a person sent to the wall, on one edition of the room's model."""

    number: Number
    person: Number
    edition: Number
    title: Title
    comment: Note = ""
    scenario_json: Annotated[str, Field(max_length=LARGEST_SCENARIO)]
    hidden: bool = False
    self_named: bool = added_field(False)  # so each reader sees its name in their own language
    by_baraza: bool = added_field(False)


class Count(Value):
    """The votes from the phones of one group of people."""

    group: str
    votes: tuple[Number, ...]  # for each choice
    voters: Number = added_field(0)  # where each may mark several


class Tally(Value):
    """Votes that the facilitator counted, and that are nobody's in particular."""

    counting: Counting
    voters: Number
    votes: tuple[Number, ...]


class Poll(Value):
    """One vote of the room, open or counted.

    While it is open only `voters` is known of the ballots: a running count would tell how the last person voted.
    """

    number: Number
    tool: ToolName
    choices: tuple[Number, ...]  # today, then proposals
    open: bool = True
    voters: Number = 0
    overall: tuple[Number, ...] = ()  # the total for each choice, once it is closed
    by_group: tuple[Count, ...] = ()
    consent: bool = added_field(False)  # people mark all that they could live with
    tallies: Annotated[tuple[Tally, ...], Field(max_length=2)] = added_field(())  # once closed, `overall` includes them
    proposals_before: Number | None = added_field(None)  # later ones came too late for it
    restarted: bool = added_field(False)
    closed: Moment | None = added_field(None)

    @property
    def turnout(self) -> int:
        """The people who have voted, in whatever way."""
        if self.open:
            return self.voters + sum(tally.voters for tally in self.tallies)
        return self.voters

    @property
    def winners(self) -> list[int]:
        """The choices with most votes: more than one in a tie, and none without a vote."""
        most = max(self.overall, default=0)
        return [choice for choice, votes in zip(self.choices, self.overall, strict=False) if 0 < votes == most]


class Agreement(Value):
    """What the meeting agreed on one topic: one of the choices, its own words, or both."""

    topic: Topic
    edition: Number  # on which the choice was compared
    choice: Number | None = None
    text: Annotated[str, Field(max_length=LONGEST_AGREEMENT)] = ""
    votes_before: Number = 0  # the number of the last vote that had been counted when it was recorded
    # These three are set once the choice is taken. Up to version 3 they were not stored.
    starts: Day | None = added_field(None)
    names: RuleNames = added_mapping()
    outlook: Outlook | None = added_field(None)


class LookBack(Value):
    """An earlier agreement of the place, as this meeting looks back on it. What the meeting finds goes into `rule`."""

    number: Number
    rule: AgreedRule
    standing: Standing = "today"
    opened_on: Annotated[str, Field(max_length=60)] = ""  # the digest of the place's model, before any rule was put in
    score_before: Score = Score(0, 0)  # of Baraza's forecasts for the place's still earlier agreements
    ending_json: Annotated[str, Field(max_length=LARGEST_SCENARIO)] = ""  # the scenario that ends it, if one can
    notes: tuple[Message, ...] = ()  # on how the rule was made a part of today
    is_counted: bool = False  # whether the answers on the phones are
    # How many gave each answer to “was the rule kept?”, and to what they saw of each part of a map.
    kept_by_hands: Annotated[ByName[Number], Field(max_length=4)] = added_mapping()
    kept_on_phones: Annotated[ByName[Number], Field(max_length=4)] = added_mapping()
    seen_on_phones: Annotated[ByName[ByName[Number]], Field(max_length=1000)] = added_mapping()


class Event(Value):
    """A deliberate act that bears on a vote or an agreement. `showing/history.py` words each kind."""

    kind: EventKind
    poll: Number = added_field(0)
    count: Number = added_field(0)  # of the votes that it touched, or of the voters before a correction
    count_after: Number = added_field(0)  # of the voters after a correction
    # What was hidden, shown or taken, or had won before a correction, or had been agreed.
    choices: tuple[Number, ...] = added_field(())
    votes: tuple[Number, ...] = added_field(())  # the totals before a correction, unless they would tell a secret
    text: Annotated[str, Field(max_length=LONGEST_AGREEMENT)] = added_field("")  # of an agreement that was replaced
    topic: Topic | None = added_field(None)  # of an agreement


class Action(Value):
    """Something that the meeting agreed should be done, by whom and by when."""

    what: Annotated[str, Field(min_length=1, max_length=300)]
    who: Annotated[str, Field(min_length=1, max_length=100)]
    when: Annotated[str, Field(min_length=1, max_length=60)]


class About(Value):
    """A room's description: what it is on, what it looks at, and what it has agreed."""

    question: Title
    groups: Annotated[tuple[Label, ...], Field(min_length=1, max_length=MOST_GROUPS)]
    opened: Moment
    door_open: bool = True
    same: Annotated[ByName[Name], Field(max_length=2000)] = added_mapping()  # a name, and the one that it means
    tools: Annotated[tuple[ToolName, ...], Field(max_length=20)] = added_field(())  # none: all that it has a model for
    stage: Stage | None = added_field(None)  # None: a room without stages
    topic: Topic | None = added_field(None)
    panel: Panel = added_field("comparison")
    shortlist: Annotated[tuple[Number, ...], Field(max_length=MOST_PROPOSALS)] = added_field(())  # of all topics
    consent: bool = added_field(False)  # the kind of the next vote
    place: Annotated[str, Field(max_length=100)] = added_field("")
    day: date | None = added_field(None)  # None: that of the last vote
    others: Annotated[str, Field(max_length=500)] = added_field("")  # who took part without being entered
    actions: Annotated[tuple[Action, ...], Field(max_length=MOST_ACTIONS)] = added_field(())
    # One for each topic.
    agreements: Annotated[tuple[Agreement, ...], Field(max_length=MOST_AGREEMENTS)] = added_field(())
    history: Annotated[tuple[Event, ...], Field(max_length=MOST_EVENTS)] = added_field(())
    wall_page: Number = added_field(0)  # of the look back, counted from 0
    next_meeting: Day | None = added_field(None)
    # Versions 1 and 2 stored these two in place of `agreements`. In a `Workshop` they are always empty.
    agreement: Annotated[str, Field(max_length=LONGEST_AGREEMENT)] = added_field("")
    taken: Annotated[ByName[Number], Field(max_length=MOST_AGREEMENTS)] = added_mapping()

    def after(self, event: Event) -> Self:
        """Return this description with one more event in its history."""
        return self.replace(history=[*self.history, event])

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_distinct(self.groups)
        return self


def _upgraded_version(version: object) -> object:
    return VERSION if version in (1, 2, 3) else version


def _are_numbered_from(first: int, records: Sequence[Person | Edition | Proposal]) -> bool:
    return all(record.number == number for number, record in enumerate(records, first))


class Workshop(Value):
    """A whole meeting: its models, people, proposals, votes and description."""

    format: Literal["baraza-workshop"] = "baraza-workshop"
    version: Annotated[Literal[4], BeforeValidator(_upgraded_version)] = 4
    editions: Annotated[tuple[Edition, ...], Field(max_length=MOST_EDITIONS)]
    people: Annotated[tuple[Person, ...], Field(min_length=1, max_length=MOST_PEOPLE)]
    proposals: Annotated[tuple[Proposal, ...], Field(max_length=MOST_PROPOSALS)] = ()
    polls: Annotated[tuple[Poll, ...], Field(max_length=MOST_POLLS)] = ()
    looks: Annotated[tuple[LookBack, ...], Field(max_length=MOST_LOOKS)] = added_field(())  # one for each topic at most
    # The kind and number of each stored row that cannot be read. A damaged vote is left out of `polls`.
    damaged: Annotated[tuple[tuple[Label, Number], ...], Field(max_length=5000)] = added_field(())
    about: About  # last, since its migration reads the fields above

    @field_validator("about")
    @classmethod
    def _migrated(cls, about: About, read: ValidationInfo) -> About:
        if not {"editions", "proposals", "polls"} <= read.data.keys():
            return about  # one of them is faulty, and is reported
        parts = read.data
        return older_records.with_agreements_by_topic(about, parts["editions"], parts["proposals"], parts["polls"])

    def edition(self, number: int) -> Edition:
        return self.editions[number - 1]

    def proposal(self, number: int) -> Proposal:
        return self.proposals[number - 1]

    def poll(self, number: int) -> Poll | None:
        return next((poll for poll in self.polls if poll.number == number), None)

    @property
    def stages(self) -> tuple[Stage, ...]:
        """The stages of this meeting, in their order. It looks back only if its place has agreed something before."""
        return get_args(Stage) if self.looks else STAGES

    def look_on(self, topic: Topic) -> LookBack | None:
        """Return the look back at the place's last agreement on a topic, if it has one."""
        return next((look for look in self.looks if look.rule.topic == topic), None)

    @property
    def day(self) -> date:
        """The day that the facilitator recorded, or else that of the last vote or of the opening."""
        moment = max([self.about.opened, *(poll.closed or 0 for poll in self.polls)])
        return self.about.day or datetime.fromtimestamp(moment, UTC).astimezone().date()

    @property
    def last_counted(self) -> int:
        """The number of the latest vote that was counted, or 0."""
        return max((poll.number for poll in self.polls if not poll.open), default=0)

    @property
    def participants(self) -> list[Person]:
        """Everybody but the facilitator and those who were removed."""
        return [person for person in self.people[1:] if not person.removed]

    def stakes_in(self, tool: str) -> list[str]:
        """Return the gear, lake or part that each participant calls their own, or nothing where they have not said."""
        return [person.stakes.get(tool, "") for person in self.participants]

    def is_hidden(self, choice: int) -> bool:
        return choice != TODAY and self.proposal(choice).hidden

    def offers(self, tool: str) -> bool:
        """Say whether people in this room may use the tool."""
        return tool in (self.about.tools or tools.NAMES) and self.has_model(tool)

    def has_model(self, tool: str) -> bool:
        return any(edition.tool == tool for edition in self.editions)

    def current(self, tool: str) -> Edition:
        """Return the newest edition of the tool's model."""
        return next(edition for edition in reversed(self.editions) if edition.tool == tool)

    def edition_of(self, model: Model) -> Edition | None:
        """Return the newest edition that holds this model, or None if the room does not have it."""
        return next((edition for edition in reversed(self.editions) if edition.model == model), None)

    def scenario(self, proposal: Proposal) -> Any:
        return _scenario(self.edition(proposal.edition).tool, proposal.scenario_json)

    @property
    def open_poll(self) -> Poll | None:
        return next((poll for poll in self.polls if poll.open), None)

    @property
    def running_poll(self) -> Poll | None:
        """The open vote, unless the room has gone back to an earlier stage."""
        return self.open_poll if self.about.stage in (None, "vote") else None

    def _is_counted(self, poll: Poll) -> bool:
        """Say whether a vote is closed, and has a count for each of its choices, which all exist."""
        proposals = [choice for choice in poll.choices if choice != TODAY]
        lengths = {len(poll.overall), *(len(count.votes) for count in poll.by_group)}
        return (
            not poll.open
            and 0 < max(proposals, default=0) <= len(self.proposals)
            and all(self.edition(self.proposal(choice).edition).tool == poll.tool for choice in proposals)
            and lengths == {len(poll.choices)}
            and all(len(tally.votes) in (0, len(poll.choices)) for tally in poll.tallies)
        )

    def _is_grounded(self, agreement: Agreement) -> bool:
        """Say whether the edition and the proposal that an agreement names exist."""
        if not 0 < agreement.edition <= len(self.editions) or (agreement.choice or TODAY) > len(self.proposals):
            return False
        return self.edition(agreement.edition).tool == agreement.topic.tool

    def _fits_its_vote(self, event: Event) -> bool:
        poll = self.poll(event.poll)
        return not poll or len(event.votes) in (0, len(poll.choices))

    def _leads_somewhere(self, proposal: Proposal) -> bool:
        return proposal.person < len(self.people) and 0 < proposal.edition <= len(self.editions)

    def require_whole(self) -> None:
        """Refuse a file from elsewhere unless every number leads somewhere, and every model and scenario opens."""
        poll_numbers = [poll.number for poll in self.polls]
        is_sound = (
            _are_numbered_from(FACILITATOR, self.people)
            and _are_numbered_from(1, self.editions)
            and _are_numbered_from(1, self.proposals)
            and poll_numbers == sorted(set(poll_numbers) - {0})
            and bool(self.editions)
            and all(map(self._leads_somewhere, self.proposals))
            and max(self.about.shortlist, default=0) <= len(self.proposals)
            and all(map(self.has_model, self.about.tools))
            and all(map(self._is_grounded, self.about.agreements))
            and all(map(self._fits_its_vote, self.about.history))
            and all(map(self._is_counted, self.polls))
            and len({look.number for look in self.looks} - {0}) == len(self.looks)
            and all(self.has_model(look.rule.topic.tool) for look in self.looks)
        )
        if not is_sound:
            raise InputError(say("The file is damaged or cut short."))
        for look in self.looks:
            look.rule.require_whole()
        for edition in self.editions:
            tools.named(edition.tool).check(edition.model, edition.baseline)
        for proposal in self.proposals:
            edition = self.edition(proposal.edition)
            tools.named(edition.tool).check(edition.model, self.scenario(proposal))
