"""Changes to a drawing, and how two drawings differ."""

from baraza.engine.loops.model import Digraph, Link
from baraza.engine.loops.renaming import with_names_of


def with_link(digraph: Digraph, cause: str, effect: str, sign: int) -> Digraph:
    """Return the drawing with this link given a sign. A sign of 0 removes it."""
    old = digraph.by_ends.get((cause, effect), Link(cause=cause, effect=effect, sign=None))
    links = [link for link in digraph.links if link is not old]
    if sign:
        links.append(old.replace(sign=sign))
    return digraph.replace(links=links)


def self_limited(digraph: Digraph) -> Digraph:
    """Return the drawing with a negative self-effect for every variable that has none."""
    return digraph.fix({name: -1 for name in digraph.names if (name, name) not in digraph.by_ends})


def drawn_links(digraph: Digraph) -> list[Link]:
    """Return the links without the unknown self-effects that parts begin with."""
    return [link for link in digraph.links if not link.is_unspoken]


def differences(before: Digraph, after: Digraph) -> list[tuple[Link | None, Link | None]]:
    """The links that differ in sign, certainty or strength, as they were and as they are.

    The unknown self-effect that comes and goes with a part is no difference, and nor is a rename: a renamed part has
    its new name on both sides.
    """
    before = with_names_of(before, after)
    in_both = set(before.names) & set(after.names)
    changed = []
    for cause, effect in before.by_ends | after.by_ends:
        old = before.structure.by_ends.get((cause, effect))
        new = after.structure.by_ends.get((cause, effect))
        goes_with_its_part = cause not in in_both and any(link.is_unspoken for link in (old, new) if link)
        if old != new and not goes_with_its_part:
            changed.append((old, new))
    return changed


def unlinked_parts(digraph: Digraph) -> list[str]:
    """Return the parts about which nothing is drawn."""
    linked = {link.cause for link in drawn_links(digraph)} | {link.effect for link in drawn_links(digraph)}
    return [name for name in digraph.names if name not in linked]
