"""Changes to a drawing, and how two drawings differ."""

from baraza.engine.loops.model import Digraph, Link


def with_link(digraph: Digraph, cause: str, effect: str, sign: int) -> Digraph:
    """A sign of 0 removes it."""
    old = digraph.by_ends.get((cause, effect), Link(cause=cause, effect=effect, sign=None))
    return digraph.replace(
        links=[link for link in digraph.links if link is not old] + ([old.replace(sign=sign)] if sign else [])
    )


def self_limited(digraph: Digraph) -> Digraph:
    """Every variable without a self-effect holds itself back."""
    return digraph.fix({name: -1 for name in digraph.names if (name, name) not in digraph.by_ends})


def differences(before: Digraph, after: Digraph) -> list[tuple[Link | None, Link | None]]:
    """The links that differ in sign or certainty, as they were and as they are."""
    pairs = [
        (before.structure.by_ends.get(ends), after.structure.by_ends.get(ends))
        for ends in before.by_ends | after.by_ends
    ]
    return [(old, new) for old, new in pairs if old != new]
