"""A drawing from Dia: shapes with text are variables, and lines between them are links."""

from xml.etree.ElementTree import Element

from baraza.engine import limits
from baraza.engine.errors import InputError, Message, say
from baraza.engine.files import Source
from baraza.engine.files.sources import distinct_names
from baraza.engine.loops.formats.assembly import assemble, unknown_head
from baraza.engine.loops.layout import spread_out
from baraza.engine.loops.model import Digraph, Link, Variable
from baraza.engine.names import tidy

# By Dia's code for a line's head: arrows are +, circles are −, and diamonds are unknown.
SIGNS = dict.fromkeys((1, 2, 3, 12, 22, 23), 1) | dict.fromkeys((8, 9), -1) | dict.fromkeys((4, 5))
UNITS_A_CM = 30


def _setting(shape: Element, name: str, default: str = "0") -> str:
    setting = shape.find(f"{{*}}attribute[@name='{name}']/*")
    return default if setting is None else setting.attrib["val"]


def _is_line(shape: Element) -> bool:
    return any(word in shape.attrib["type"].lower() for word in ("line", "arc"))


def _text(shape: Element) -> str:
    """Dia writes a text between two # signs."""
    written = shape.findtext(".//{*}attribute[@name='string']/{*}string") or ""
    return tidy(written.strip().removeprefix("#").removesuffix("#"))


def _variables(source: Source, shapes: list[Element]) -> dict[str, Variable]:
    """A variable for each shape with a text, by the shape's id."""
    variables = {}
    for shape in shapes:
        text = _text(shape)
        if text and shape.attrib["type"] == "Standard - Text":
            source.account.leave_out(say("Loose text is not used: “{text}”.", source.place, text=text))
        elif text and not _is_line(shape):
            x, y = (round(UNITS_A_CM * float(value)) for value in _setting(shape, "obj_pos", "0,0").split(","))
            variables[shape.attrib["id"]] = Variable(name=text, x=x, y=y)
    limits.require_count(len(variables), "variables", source.place)
    names = distinct_names(source, (variable.name for variable in variables.values()))
    return {key: variable.replace(name=name) for (key, variable), name in zip(variables.items(), names, strict=True)}


def _joined_names(line: Element, variables: dict[str, Variable]) -> list[str]:
    """The variables that a line is joined to, from its start to its end."""
    joints = sorted(line.findall(".//{*}connection"), key=lambda joint: int(joint.attrib["handle"]))
    return [variables[joint.attrib["to"]].name for joint in joints if joint.attrib["to"] in variables]


def read_dia(source: Source, root: Element) -> Digraph:
    """Return the digraph in a parsed Dia file.

    Each head of a line is a link to the shape that it touches. A line that is not solid is uncertain.
    """
    shapes = root.findall(".//{*}object")
    variables = _variables(source, shapes)
    links = []
    faults: list[Message] = []
    for line in filter(_is_line, shapes):
        names = _joined_names(line, variables)
        head_at_end = int(_setting(line, "end_arrow"))
        head_at_start = int(_setting(line, "start_arrow"))
        if not head_at_end and not head_at_start:
            source.account.leave_out(say("A line without any head is not used.", source.place))
            continue
        if len(names) != 2:
            described = " ".join([line.attrib["id"], *names])
            faults.append(
                say("The line {line} is not joined to a named shape at both ends.", source.place, line=described)
            )
            continue
        start, end = names
        for head, cause, effect in ((head_at_end, start, end), (head_at_start, end, start)):
            if head in SIGNS:
                uncertain = _setting(line, "line_style") != "0"
                links.append(Link(cause=cause, effect=effect, sign=SIGNS[head], uncertain=uncertain))
            elif head:
                faults.append(unknown_head(source, cause, effect))
    if faults:
        raise InputError(*faults)
    return spread_out(assemble(source, list(variables.values()), links))
