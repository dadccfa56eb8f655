"""What the readers of other programs' drawings share."""

from collections.abc import Iterable, Sequence

from baraza.engine import limits
from baraza.engine.errors import InputError, Message, say
from baraza.engine.files import Source
from baraza.engine.files.reading_log import Role, Use
from baraza.engine.loops.model import Digraph, Link, Variable

DRAWING = Role("drawing", say("The drawing"))


def unknown_head(source: Source, cause: str, effect: str) -> Message:
    """Return the error message for a link whose arrowhead stands for no sign."""
    return say(
        "The link from “{cause}” to “{effect}” ends in neither an arrow nor a circle.",
        source.place,
        cause=cause,
        effect=effect,
    )


def assemble(source: Source, variables: Sequence[Variable], links: Iterable[Link]) -> Digraph:
    """A link that is drawn twice counts once, and two that contradict each other are refused."""
    limits.require_count(len(variables), "variables", source.place)
    distinct: dict[tuple[str, str], Link] = {}
    for link in links:
        first = distinct.setdefault((link.cause, link.effect), link)
        ends = {"cause": link.cause, "effect": link.effect}
        if (first.sign, first.uncertain) != (link.sign, link.uncertain):
            raise InputError(say("There are two links from “{cause}” to “{effect}”.", source.place, **ends))
        if first is not link:
            source.notice(
                say("The link from “{cause}” to “{effect}” is there twice, and counts once.", source.place, **ends)
            )
    if not variables:
        raise InputError(say("The file holds no variables.", source.place))
    without_self_effect = sum((variable.name, variable.name) not in distinct for variable in variables)
    if without_self_effect:
        source.notice(
            say(
                "Variables without an effect on themselves: {count}. Such effects are often left out of drawings.",
                source.place,
                count=without_self_effect,
            )
        )
    source.account.use(Use(source.name, DRAWING))
    return Digraph(name=source.title, variables=variables, links=list(distinct.values()))
