"""What a published study found, beside what Baraza finds on that study's example."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from baraza.engine.errors import Message, listed, say


@dataclass(frozen=True)
class Finding:
    """One result of a study: its `topic`, what the paper `printed`, what Baraza finds, and whether they agree."""

    topic: Message
    printed: Message
    ours: Message
    agrees: bool
    note: Message | None = None  # why not, as far as we know; or why agreeing proves little


def for_all_but(topic: Message, exceptions: Sequence[str], note: Message) -> Finding:
    """Return the finding on something that the study saw in every case. It agrees if we see no `exceptions`."""
    if not exceptions:
        return Finding(topic, say("yes"), say("yes"), True)
    return Finding(topic, say("yes"), say("not for: {names}", names=listed(exceptions)), False, note)


def as_it_is(value: object) -> Message:
    """A figure or a name, which needs no sentence."""
    return Message("{value}", {"value": str(value)})


def as_percent(share: float) -> Message:
    return Message("{value}%", {"value": round(100 * share)})


def so_many(count: int, total: int) -> Message:
    return say("{count} of {total}", count=count, total=total)


def between(low: float, high: float) -> Message:
    return say("{low} to {high}", low=low, high=high)


def percents(low: float, high: float) -> Message:
    """Return a range of two shares as percentages, or one percentage if both round to the same."""
    ends = {"low": round(100 * low), "high": round(100 * high)}
    return say("{low}% to {high}%", **ends) if ends["low"] != ends["high"] else as_percent(low)


def table_of(findings: Sequence[Finding]) -> pd.DataFrame:
    rows = [(each.topic, each.printed, each.ours, each.agrees, each.note) for each in findings]
    return pd.DataFrame(rows, columns=["finding", "study", "baraza", "agrees", "note"])
