"""Brings the agreement of a workshop of version 1 or 2 into the form of version 3.

Those versions kept one text for the whole meeting, and apart from it the choice that was taken on each topic and
edition. The text now belongs to the topic that it stood under on the report's first page. Where no choice was taken,
that page printed the vote's winner with the text, so the two stay together.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from baraza import tools
from baraza.engine.errors import InputError, say

if TYPE_CHECKING:
    from baraza.workshop.records import About, Edition, Poll, Proposal

TopicKey = tuple[str, str]  # a tool, and its question


def _topic_of(proposal: "Proposal", editions: Sequence["Edition"]) -> TopicKey:
    tool = tools.named(editions[proposal.edition - 1].tool)
    return tool.name, tool.question_of(tool.scenario.from_json(proposal.scenario_json))


def _choices_taken(about: "About", editions: Sequence["Edition"]) -> list[dict[str, Any]]:
    """Return the topic, edition and choice of each choice that was taken, with the oldest edition first.

    Each was kept under a name such as "lakes-quota 1".
    """
    found: list[dict[str, Any]] = []
    for name, choice in about.taken.items():
        topic, _, edition = name.rpartition(" ")
        tool = editions[int(edition) - 1].tool
        question = topic.removeprefix(tool).removeprefix("-")
        found.append({"topic": (tool, question), "edition": int(edition), "choice": choice})
    return sorted(found, key=lambda each: each["edition"])


def _last_vote(poll: "Poll", editions: Sequence["Edition"], proposals: Sequence["Proposal"]) -> dict[str, Any]:
    on_ballot = [proposals[choice - 1] for choice in poll.choices if choice]
    newest = max(on_ballot, key=lambda proposal: proposal.edition)
    winner = poll.winners[0] if len(poll.winners) == 1 else None
    edition = proposals[winner - 1].edition if winner else newest.edition
    return {"topic": _topic_of(newest, editions), "edition": edition, "choice": winner}


def _topic_without_a_vote(about: "About", editions: Sequence["Edition"], proposals: Sequence["Proposal"]) -> TopicKey:
    if about.topic:
        return about.topic.tool, about.topic.question
    if proposals:
        return _topic_of(proposals[-1], editions)
    edition = next(each for each in editions if not about.tools or each.tool in about.tools)
    tool = tools.named(edition.tool)
    return tool.name, next(iter(tool.asks(edition.model)))


def _upgraded(
    about: "About", editions: Sequence["Edition"], proposals: Sequence["Proposal"], polls: Sequence["Poll"]
) -> "About":
    """Return the description with one agreement for each topic, made from its single text and the choices taken.

    The text goes to the current topic's choice. Failing that, it goes to the topic of the last vote, to the last choice
    taken, or to a topic without a vote.
    """
    counted = [poll for poll in polls if not poll.open]
    agreements: dict[TopicKey, dict[str, Any]] = {}
    history = []
    for taken in _choices_taken(about, editions):
        if taken["topic"] in agreements:
            history.append({"kind": "replaced", "choices": [agreements[taken["topic"]]["choice"]]})
        agreements[taken["topic"]] = taken

    if about.agreement:
        if about.topic in agreements:
            leading = agreements[about.topic]
        elif counted:
            leading = _last_vote(counted[-1], editions, proposals)
        elif agreements:
            leading = list(agreements.values())[-1]
        else:
            topic = _topic_without_a_vote(about, editions, proposals)
            leading = {"topic": topic, "edition": max(each.number for each in editions if each.tool == topic[0])}
        agreements.setdefault(leading["topic"], leading)["text"] = about.agreement

    for agreement in agreements.values():
        agreement["votes_before"] = counted[-1].number if counted else 0
    return about.replace(agreement="", taken={}, agreements=list(agreements.values()), history=history)


def with_agreements_by_topic(
    about: "About", editions: Sequence["Edition"], proposals: Sequence["Proposal"], polls: Sequence["Poll"]
) -> "About":
    """Return the description with its agreements kept by topic. It changes nothing in a workshop of version 3."""
    if not about.agreement and not about.taken:
        return about
    try:
        return _upgraded(about, editions, proposals, polls)
    except (IndexError, ValueError, StopIteration):  # a number that leads nowhere
        raise InputError(say("The file is damaged or cut short.")) from None
