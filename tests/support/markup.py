"""HTML as a reader sees it: a tree of elements, and their text."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser

NEVER_CLOSED = {"br", "hr", "img", "input", "link", "meta"}
UNSEEN = {"script", "style", "svg", "select"}


@dataclass
class Element:
    tag: str
    attributes: dict[str, str | None] = field(default_factory=dict)
    children: list["Element | str"] = field(default_factory=list)

    @property
    def classes(self) -> list[str]:
        return (self.attributes.get("class") or "").split()

    @property
    def text(self) -> str:
        if self.tag in UNSEEN:
            return ""
        pieces = [child if isinstance(child, str) else child.text for child in self.children]
        return " ".join(piece.strip() for piece in pieces if piece.strip())

    def descendants(self) -> Iterator["Element"]:
        for child in self.children:
            if isinstance(child, Element):
                yield child
                yield from child.descendants()

    def all(self, selector: str) -> list["Element"]:
        """The elements inside this one that match `tag`, `.class` or `tag.class`."""
        tag, _dot, wanted = selector.partition(".")
        of_the_tag = [each for each in self.descendants() if tag in ("", each.tag)]
        return [each for each in of_the_tag if not wanted or wanted in each.classes]

    def first(self, selector: str) -> "Element":
        found = self.all(selector)
        assert found, f"There is no {selector} in: {self.text[:300]}"
        return found[0]


class _Builder(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.open = [Element("page")]

    def handle_starttag(self, tag, attrs):
        element = Element(tag, dict(attrs))
        self.open[-1].children.append(element)
        if tag not in NEVER_CLOSED:
            self.open.append(element)

    def handle_endtag(self, tag):
        while any(element.tag == tag for element in self.open):
            if self.open.pop().tag == tag:
                return

    def handle_data(self, data):
        self.open[-1].children.append(data)


def parse(html: str) -> Element:
    builder = _Builder()
    builder.feed(html)
    return builder.open[0]
