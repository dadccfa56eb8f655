"""Many people's maps as one: who drew each link, and with which sign."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from functools import cached_property
from statistics import fmean, median
from typing import NamedTuple

import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import Message, listed, require_known, say
from baraza.engine.loops.model import Digraph, Link, Variable
from baraza.engine.names import spelling_key

ALIKE, MOST_TWINS = 0.8, 60
COUNTED = re.compile(r"^(\+\d+ −)?\d+/\d+(; |$)")  # how a merged link's note begins


class Tally(NamedTuple):
    """One link, and each map's version of it by the map's number."""

    cause: str
    effect: str
    drawn: Mapping[int, Link]

    def count_of(self, sign: int) -> int:
        return sum(link.sign == sign for link in self.drawn.values())

    @property
    def is_conflict(self) -> bool:
        return bool(self.count_of(1) and self.count_of(-1))

    @property
    def weights(self) -> list[float]:
        """Signed. A link without a weight counts 1."""
        return [link.sign * (link.weight or 1.0) for link in self.drawn.values() if link.sign]


def _scaled(digraph: Digraph, top: float) -> Digraph:
    return digraph.replace(
        links=[x.replace(strength=x.strength / top) if isinstance(x.strength, float) else x for x in digraph.links]
    )


class Merged:
    """`same` gives a name the one that people say it means. Pairing it with itself keeps it apart."""

    def __init__(
        self, maps: Sequence[Digraph], same: Mapping[str, str] | None = None, groups: Sequence[str] = ()
    ) -> None:
        limits.require_count(len(maps), "maps")
        tops = [max([1.0, *(link.weight or 0 for link in each.links)]) for each in maps]
        self._rescaled = [each.name for each, top in zip(maps, tops, strict=True) if top > 1 and len(set(tops)) > 1]
        maps = [_scaled(each, top) for each, top in zip(maps, tops, strict=True)] if self._rescaled else maps
        self.maps, self.groups = maps, groups or [""] * len(maps)
        self._decided = {spelling_key(name): spelling_key(other) for name, other in (same or {}).items()}
        every = [(self._key(x), x) for each in maps for x in each.variables]
        self.parts: dict[str, Variable] = {}
        for key, variable in sorted(every, key=lambda pair: spelling_key(pair[1].label or pair[1].name) != pair[0]):
            self.parts.setdefault(key, variable)
        self.parts = {key: self.parts[key] for key, _ in every}
        taken = Counter(variable.name for variable in self.parts.values())  # one code may stand for two labels
        self.parts = {
            k: x.replace(name=x.label[: limits.NAME_LENGTH]) if x.label and taken[x.name] > 1 else x
            for k, x in self.parts.items()
        }
        self.named_by = Counter(self.parts[key].name for each in maps for key in {*map(self._key, each.variables)})

    @property
    def notes(self) -> list[Message]:
        scaled = say(
            "The maps' weights are on different scales. These were scaled so that their largest is 1: {names}.",
            names=listed(self._rescaled),
        )
        twice = [each.name for each, count in Counter(self.maps).items() if count > 1]
        copies = say("These maps come more than once, and count each time: {names}.", names=listed(twice))
        return [scaled] * bool(self._rescaled) + [copies] * bool(twice)

    def _key(self, variable: Variable) -> str:
        chain = [spelling_key(variable.label or variable.name)]
        while (meant := self._decided.get(chain[-1], chain[-1])) not in chain:
            chain.append(meant)
        return min(chain[chain.index(meant) :])

    @cached_property
    def tallies(self) -> list[Tally]:
        """The most drawn first. A self-effect that nobody knew is no opinion."""
        found: dict[tuple[str, str], dict[int, Link]] = {}
        for number, each in enumerate(self.maps):
            name = {variable.name: self.parts[self._key(variable)].name for variable in each.variables}
            for link in each.links:
                ends = name[link.cause], name[link.effect]
                if ends[0] != ends[1] or (link.cause == link.effect and link.sign):
                    found.setdefault(ends, {}).setdefault(number, link)
        return sorted((Tally(*ends, drawn) for ends, drawn in found.items()), key=lambda tally: -len(tally.drawn))

    @cached_property
    def twins(self) -> list[tuple[str, str]]:
        """A name, and a commoner one that it may mean. No map has both."""
        keys = sorted(self.parts, key=lambda key: -self.named_by[self.parts[key].name])
        held, found = [{*map(self._key, each.variables)} for each in self.maps], list[tuple[str, str]]()
        for rank, key in enumerate(keys):
            if key not in self._decided and len(found) < MOST_TWINS:
                beside = set().union(*(each for each in held if key in each))
                others = [other for other in keys[: min(rank, 2 * limits.VARIABLES)] if other not in beside]
                found += [(self._shown(key), self._shown(other)) for other in get_close_matches(key, others, 1, ALIKE)]
        return found

    def _shown(self, key: str) -> str:
        return self.parts[key].label or self.parts[key].name

    def link(self, tally: Tally) -> Link:
        """Uncertain if fewer than half drew it, or all who did doubted it. Both signs make an unknown one."""
        drawn = tally.drawn.values()
        sign = None if tally.is_conflict else next((link.sign for link in drawn if link.sign), None)
        doubted = 2 * len(drawn) < len(self.maps) or all(link.uncertain for link in drawn)
        strengths, weights = {link.strength for link in drawn} - {None}, [link.weight for link in drawn if link.weight]
        count = f"+{tally.count_of(1)} −{tally.count_of(-1)}" if tally.is_conflict else len(drawn)
        notes = [f"{count}/{len(self.maps)}", *filter(None, (COUNTED.sub("", link.note) for link in drawn))]
        return Link(
            cause=tally.cause,
            effect=tally.effect,
            sign=sign,
            uncertain=doubted and tally.cause != tally.effect,
            note="; ".join(dict.fromkeys(notes))[: limits.NOTE_LENGTH],
            strength=round(fmean(weights), 9) if len(strengths) > 1 else next(iter(strengths), None),
        )

    def only_group(self, tally: Tally) -> str:
        """The one group that drew it, if others were there too."""
        own = {self.groups[number] for number in tally.drawn}
        return own.pop() if len(own) == 1 < len(set(self.groups)) else ""

    def table(self) -> pd.DataFrame:
        """`weight` is the mean of those who gave one. `mean` and `median` count 0 for those who did not."""
        rows = []
        for tally in self.tallies:
            link, given = self.link(tally), tally.weights
            of_all = given + [0.0] * (len(self.maps) - len(given))
            counts = len(tally.drawn), tally.count_of(1), tally.count_of(-1)
            weighed = [x.sign * x.weight for x in tally.drawn.values() if x.sign and x.weight]
            weights = (round(x, 9) for x in (fmean(weighed or [math.nan]), fmean(of_all), median(of_all)))
            who = listed(self.maps[number].name for number in tally.drawn)
            rows.append((link.cause, link.effect, str(link.sign or "?"), link.uncertain, *counts, *weights, who))
        columns = "cause effect sign uncertain maps positive negative weight mean median drawn_by"
        return pd.DataFrame(rows, columns=columns.split())

    @property
    def least_that_fits(self) -> int:
        """How many maps must name a part, for the rest to be within the limit."""
        counts = sorted(self.named_by.values(), reverse=True)
        return counts[limits.VARIABLES] + 1 if len(counts) > limits.VARIABLES else 1

    def model(self, least: int = 1) -> Digraph:
        """Of the parts that at least so many maps name. Where nobody gave a self-effect, it is unknown."""
        parts = [x.replace(x=None, y=None, hidden=False) for x in self.parts.values() if self.named_by[x.name] >= least]
        limits.require_count(len(parts), "variables")
        names, first = {part.name for part in parts}, self.maps[0]
        links = [self.link(tally) for tally in self.tallies if {tally.cause, tally.effect} <= names]
        links += [
            Link(cause=x.name, effect=x.name, sign=None)
            for x in parts
            if not any(y.cause == y.effect == x.name for y in links)
        ]
        return first.replace(
            variables=parts, links=links, measures=[x for x in first.measures if x.fixes.keys() <= names]
        )


def merge(maps: Sequence[Digraph], same: Mapping[str, str] | None = None) -> Merged:
    """Names that differ only in case, accents or spacing are one, and so are those in `same`."""
    spelled = {spelling_key(x.label or x.name): x.label or x.name for each in maps for x in each.variables}
    named = [name for pair in (same or {}).items() for name in pair]
    require_known((spelled.get(spelling_key(name), name) for name in named), spelled.values())
    return Merged(maps, same)
