"""A drawing from Dia: shapes with text are variables, and lines between them are links."""

from xml.etree.ElementTree import Element

from baraza.engine import limits
from baraza.engine.errors import InputError, say
from baraza.engine.files import Source
from baraza.engine.files.sources import distinct_names
from baraza.engine.loops.formats.assembly import assemble, unknown_head
from baraza.engine.loops.layout import spread_out
from baraza.engine.loops.model import Digraph, Link, Variable
from baraza.engine.names import tidy

SIGNS = dict.fromkeys((1, 2, 3, 12, 22, 23), 1) | dict.fromkeys((8, 9), -1) | dict.fromkeys((4, 5))
UNITS_A_CM = 30


def _setting(shape: Element, name: str, default: str = "0") -> str:
    found = shape.find(f"{{*}}attribute[@name='{name}']/*")
    return default if found is None else found.attrib["val"]


def _is_line(shape: Element) -> bool:
    return any(word in shape.attrib["type"].lower() for word in ("line", "arc"))


def read_dia(source: Source, root: Element) -> Digraph:
    shapes, variables, links, faults = root.findall(".//{*}object"), {}, [], []
    for shape in shapes:
        text = tidy(
            (shape.findtext(".//{*}attribute[@name='string']/{*}string") or "")
            .strip()
            .removeprefix("#")
            .removesuffix("#")
        )
        if text and shape.attrib["type"] == "Standard - Text":
            source.account.leave_out(say("Loose text is not used: “{text}”.", source.place, text=text))
        elif text and not _is_line(shape):
            x, y = (round(UNITS_A_CM * float(value)) for value in _setting(shape, "obj_pos", "0,0").split(","))
            variables[shape.attrib["id"]] = Variable(name=text, x=x, y=y)
    limits.require_count(len(variables), "variables", source.place)
    names = distinct_names(source, (variable.name for variable in variables.values()))
    variables = {key: each.replace(name=name) for (key, each), name in zip(variables.items(), names, strict=True)}
    for line in filter(_is_line, shapes):
        joined = sorted(line.findall(".//{*}connection"), key=lambda joint: int(joint.attrib["handle"]))
        ends = [variables[joint.attrib["to"]].name for joint in joined if joint.attrib["to"] in variables]
        codes = [int(_setting(line, arrow)) for arrow in ("end_arrow", "start_arrow")]
        if not any(codes):
            source.account.leave_out(say("A line without any head is not used.", source.place))
        elif len(ends) != 2:
            faults.append(
                say(
                    "The line {line} is not joined to a named shape at both ends.",
                    source.place,
                    line=" ".join([line.attrib["id"], *ends]),
                )
            )
        else:
            for code, (cause, effect) in zip(codes, (ends, ends[::-1]), strict=True):
                if code in SIGNS:
                    links.append(
                        Link(
                            cause=cause, effect=effect, sign=SIGNS[code], uncertain=_setting(line, "line_style") != "0"
                        )
                    )
                elif code:
                    faults.append(unknown_head(source, cause, effect))
    if faults:
        raise InputError(*faults)
    return spread_out(assemble(source, list(variables.values()), links))
