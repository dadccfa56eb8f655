"""How many people gave a link each sign. A merged link keeps this at the start of its note."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

from baraza.engine import limits
from baraza.engine.loops.model import Link

SEPARATOR = "; "
WRITTEN_COUNT = re.compile(r"(?:[+−?]\d{1,6} )*[+−?]?\d{1,6}/\d{1,6}")
MARKS = {1: "+", -1: "−", None: "?"}


class SignCount(NamedTuple):
    """The people who said more, less, or that they do not know, out of all the `maps`."""

    more: int
    less: int
    unknown: int
    maps: int

    @classmethod
    def of(cls, links: Iterable[Link], maps: int) -> Self:
        signs = [link.sign for link in links]
        return cls(signs.count(1), signs.count(-1), signs.count(None), maps)

    @property
    def by_sign(self) -> dict[int | None, int]:
        """The number of people for each sign that somebody gave. None is “I do not know”."""
        every = {1: self.more, -1: self.less, None: self.unknown}
        return {sign: people for sign, people in every.items() if people}

    @property
    def is_conflict(self) -> bool:
        return self.more > 0 and self.less > 0

    @property
    def is_unanimous(self) -> bool:
        """Whether all who spoke said the same."""
        return len(self.by_sign) == 1

    def written(self, with_signs: bool = False) -> str:
        """Such as `4/12` where all who spoke said the same, and otherwise `+1 −2 ?1/12`."""
        if self.is_unanimous and not with_signs:
            return f"{self.more + self.less + self.unknown}/{self.maps}"
        terms = " ".join(f"{MARKS[sign]}{people}" for sign, people in self.by_sign.items())
        return f"{terms}/{self.maps}"


def _read(text: str, sign: int | None) -> SignCount:
    """Return the count in a text such as “+3 −1/5”. A number without a mark counts for the link's own `sign`."""
    terms, maps = text.split("/")
    people = dict.fromkeys(MARKS.values(), 0)
    for term in terms.split():
        if term[0] in people:
            people[term[0]] = int(term[1:])
        else:
            people[MARKS[sign]] = int(term)
    return SignCount(people["+"], people["−"], people["?"], int(maps))


def split_note(link: Link) -> tuple[list[SignCount], str]:
    """The counts that its note begins with, the newest first, and what people wrote after them."""
    pieces = link.note.split(SEPARATOR)
    counts = []
    while pieces and WRITTEN_COUNT.fullmatch(pieces[0]):
        counts.append(_read(pieces.pop(0), link.sign))
    return counts, SEPARATOR.join(pieces)


def joined_note(counts: Sequence[str], links: Iterable[Link]) -> str:
    """The written counts, and then each remark of these links once."""
    remarks = []
    for link in links:
        _counts, remark = split_note(link)
        remarks += remark.split(SEPARATOR)
    distinct = [remark for remark in dict.fromkeys(remarks) if remark]
    return SEPARATOR.join([*counts, *distinct])[: limits.NOTE_LENGTH]
