"""When a room takes a new map, what a person has drawn but not yet sent goes on to that map."""

from baraza.engine.loops.counts import SEPARATOR, joined_note, split_note
from baraza.engine.loops.editing import differences
from baraza.engine.loops.model import Digraph, Link, Variable
from baraza.engine.loops.renaming import measure_names, part_names, rename_parts, with_names_of
from baraza.engine.loops.scenario import Scenario, carried
from baraza.engine.names import spelling_key


def with_unsent(model: Digraph, sent: Scenario, own: Scenario, new_model: Digraph) -> Scenario:
    """A person's scenario on the room's new map, with the changes that they have made since they last sent it.

    What they did send is left to the room, which has merged it with everybody else's.

    Parameters
    ----------
    model
        The room's map that `sent` and `own` were made on.
    sent
        Their latest proposal, or the room's baseline if they have sent none.
    """
    drawn = own.drawn(model)
    drawing = _with_changes(new_model, sent.drawn(model), drawn)
    scenario = carried(own, drawing, _counterparts(drawn, drawing), measure_names(drawn, drawing))
    return scenario.replace(drawing=None) if drawing == new_model else scenario


def _spelling(variable: Variable) -> str:
    return spelling_key(variable.label or variable.name)


def _counterparts(own: Digraph, other: Digraph) -> dict[str, str]:
    """The other map's name for each part that it has. A merged map may spell a name as somebody else did."""
    by_spelling = {_spelling(variable): variable.name for variable in other.variables}
    names = {part.name: by_spelling[_spelling(part)] for part in own.variables if _spelling(part) in by_spelling}
    return names | part_names(own, other)


def _with_changes(new_model: Digraph, sent: Digraph, own: Digraph) -> Digraph:
    """Return `new_model` with the edits that turned `sent` into `own`: renames, new parts, links and remarks."""
    drawing = _with_renames(new_model, sent, own)
    changes = differences(sent, own)
    drawn_anew = [new for _old, new in changes if new]

    needed = set(own.names) - set(part_names(sent, own).values())
    for link in drawn_anew:
        needed |= {link.cause, link.effect}
    names = _counterparts(own, drawing)
    added = [part.replace(x=None, y=None) for part in own.variables if part.name in needed - names.keys()]
    links = dict(drawing.by_ends)
    for part in added:
        names[part.name] = part.name
        links[part.name, part.name] = Link(cause=part.name, effect=part.name, sign=None)

    known = _counterparts(sent, drawing) | names
    for old, new in changes:
        if old and not new:
            links.pop((known.get(old.cause, ""), known.get(old.effect, "")), None)
    for link in drawn_anew:
        cause = names[link.cause]
        effect = names[link.effect]
        as_written = own.by_ends[link.cause, link.effect]
        links[cause, effect] = as_written.replace(cause=cause, effect=effect)
    for link in _annotated(sent, own):
        ends = (names.get(link.cause, ""), names.get(link.effect, ""))
        if ends in links:
            links[ends] = _with_remark(links[ends], link)
    return drawing.replace(variables=[*drawing.variables, *added], links=list(links.values()))


def _annotated(sent: Digraph, own: Digraph) -> list[Link]:
    earlier = with_names_of(sent, own).by_ends
    return [link for ends, link in own.by_ends.items() if ends in earlier and link.note != earlier[ends].note]


def _with_remark(link: Link, annotated: Link) -> Link:
    """Return the link with the remarks of `annotated` added to its note. Its counts stay as they are written."""
    counts, _remarks = split_note(link)
    written = link.note.split(SEPARATOR)[: len(counts)]
    return link.replace(note=joined_note(written, [link, annotated]))


def _with_renames(new_model: Digraph, sent: Digraph, own: Digraph) -> Digraph:
    there = _counterparts(sent, new_model)
    new_names = {}
    for name, new_name in part_names(sent, own).items():
        if name != new_name and name in there and new_name not in new_model.names:
            new_names[there[name]] = new_name
    return rename_parts(new_model, new_names)
