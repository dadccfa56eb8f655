"""The states of a meeting, and what each action may do in each of them.

The stage is only what the room looks at, and no change of stage changes the state. The state is that of the vote on
the topic that the room is on. One vote is open at a time.

| action                                | no vote yet | open        | counted |
|---------------------------------------|-------------|-------------|---------|
| open the vote                         | → open      | nothing     | nothing |
| cast a ballot, enter hands            | refused     | done        | refused |
| start again with another ballot       | nothing     | done        | nothing |
| close the vote                        | nothing     | → counted   | nothing |
| drop the vote                         | nothing     | → as before | nothing |
| vote again                            | nothing     | nothing     | → open  |
| correct a count of hands              | refused     | refused     | done    |
| change the topic or the model, export | done        | refused     | done    |

"Nothing" is what a second click meets. All other actions are allowed in every state.
"""

from enum import Enum, auto

from baraza.engine.errors import Message, say
from baraza.workshop import agenda
from baraza.workshop.guards import NotAllowedError
from baraza.workshop.records import Workshop

CLOSED = say("This vote is closed.")
STILL_OPEN = say("Close the open vote first.")
NOT_COUNTED = say("No vote has been counted on this yet.")


class State(Enum):
    """How far the vote on the room's topic has come."""

    NO_VOTE = auto()
    OPEN = auto()
    COUNTED = auto()


class Act(Enum):
    """Something that people do, and that depends on the state of the vote."""

    OPEN = auto()
    CAST = auto()
    RESTART = auto()
    CLOSE = auto()
    DROP = auto()
    VOTE_AGAIN = auto()
    CORRECT = auto()
    MOVE_ON = auto()  # to another topic, another model or, by an export, another Baraza


DONE = True
NOTHING = False
RULES: dict[Act, dict[State, bool | Message]] = {
    Act.OPEN: {State.NO_VOTE: DONE, State.OPEN: NOTHING, State.COUNTED: NOTHING},
    Act.CAST: {State.NO_VOTE: CLOSED, State.OPEN: DONE, State.COUNTED: CLOSED},
    Act.RESTART: {State.NO_VOTE: NOTHING, State.OPEN: DONE, State.COUNTED: NOTHING},
    Act.CLOSE: {State.NO_VOTE: NOTHING, State.OPEN: DONE, State.COUNTED: NOTHING},
    Act.DROP: {State.NO_VOTE: NOTHING, State.OPEN: DONE, State.COUNTED: NOTHING},
    Act.VOTE_AGAIN: {State.NO_VOTE: NOTHING, State.OPEN: NOTHING, State.COUNTED: DONE},
    Act.CORRECT: {State.NO_VOTE: NOT_COUNTED, State.OPEN: STILL_OPEN, State.COUNTED: DONE},
    Act.MOVE_ON: {State.NO_VOTE: DONE, State.OPEN: STILL_OPEN, State.COUNTED: DONE},
}


def state_of(workshop: Workshop) -> State:
    """Return the state of the vote on the room's topic. A vote stays counted when its model is mended."""
    if workshop.open_poll:
        return State.OPEN
    if agenda.votes_on(workshop, agenda.current_board(workshop).topic):
        return State.COUNTED
    return State.NO_VOTE


def goes_ahead(act: Act, workshop: Workshop) -> bool:
    """Say whether the act does anything in the meeting's present state, or raise if it is refused."""
    rule = RULES[act][state_of(workshop)]
    if isinstance(rule, bool):
        return rule
    raise NotAllowedError(rule)
