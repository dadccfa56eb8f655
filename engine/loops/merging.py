"""Many people's maps as one: who drew each link, and with which sign."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from functools import cached_property
from statistics import fmean, median

import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import Message, listed, require_known, say
from baraza.engine.loops.model import Digraph, Link, Variable
from baraza.engine.loops.renaming import under_new_names
from baraza.engine.loops.tallies import LinkTally, Revision
from baraza.engine.names import spelling_key

ALIKE, MOST_TWINS = 0.8, 60
COLUMNS = "cause effect sign uncertain maps positive negative weight mean median drawn_by unknown"
Ends = tuple[str, str]  # a link's cause and effect


def _scaled(digraph: Digraph, top: float) -> Digraph:
    return digraph.replace(
        links=[x.replace(strength=x.strength / top) if isinstance(x.strength, float) else x for x in digraph.links]
    )


def _on_one_scale(maps: Sequence[Digraph]) -> tuple[Sequence[Digraph], list[str]]:
    """Where the maps' largest weights differ, those over 1 become 1. Also returns the names of the maps so scaled."""
    tops = [max([1.0, *(link.weight or 0 for link in each.links)]) for each in maps]
    if len(set(tops)) == 1:
        return maps, []
    scaled = [_scaled(each, top) for each, top in zip(maps, tops, strict=True)]
    return scaled, [each.name for each, top in zip(maps, tops, strict=True) if top > 1]


class Merged:
    """Many maps as one.

    Parameters
    ----------
    same
        Gives a name the one that people say it means. Pairing it with itself keeps it apart.
    groups
        The group of each map's author.
    start
        The map that everybody began with, if any. Its links count only for those who changed them. Its parts stay
        the same parts for those who renamed them.
    """

    def __init__(
        self,
        maps: Sequence[Digraph],
        same: Mapping[str, str] | None = None,
        groups: Sequence[str] = (),
        start: Digraph | None = None,
    ) -> None:
        limits.require_count(len(maps), "maps")
        self.start = start or Digraph(name="start")
        self._rescaled: list[str] = []
        if not self.start.links:  # otherwise all have its scale
            maps, self._rescaled = _on_one_scale(maps)
        self.maps = maps
        self.groups = groups or [""] * len(maps)
        self._decided = {spelling_key(name): spelling_key(other) for name, other in (same or {}).items()}
        self._inherited = {variable.identity: variable for variable in self.start.variables}
        agreed = self._inherited | self._renamed_by_most()
        every = []
        for each in maps:
            for variable in each.variables:
                every.append((self._key(variable), agreed.get(variable.identity) or variable.replace(first_name=None)))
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

    def _renamed_by_most(self) -> dict[str, Variable]:
        """By identity: the inherited parts that more than half gave the same new name, if no other part has it."""
        versions: dict[tuple[str, str], list[Variable]] = {}
        for each in self.maps:
            for variable in each.variables:
                versions.setdefault((variable.identity, spelling_key(variable.name)), []).append(variable)
        parts_called = Counter(spelling for _identity, spelling in versions)
        renamed = {}
        for (identity, spelling), alike in versions.items():
            if identity not in self._inherited or parts_called[spelling] > 1:
                continue
            with_new_name = [variable for variable in alike if variable.name != self._inherited[identity].name]
            if 2 * len(with_new_name) > len(self.maps):
                renamed[identity] = with_new_name[0]
        return renamed

    def _key(self, variable: Variable) -> str:
        variable = self._inherited.get(variable.identity, variable)
        chain = [spelling_key(variable.label or variable.name)]
        while (meant := self._decided.get(chain[-1], chain[-1])) not in chain:
            chain.append(meant)
        return min(chain[chain.index(meant) :])

    def _merged_names(self, digraph: Digraph) -> dict[str, str]:
        """What its parts are called in the merged map. A part of the start that everybody removed is not there."""
        keys = {variable.name: self._key(variable) for variable in digraph.variables}
        return {name: self.parts[key].name for name, key in keys.items() if key in self.parts}

    def _statements(self, digraph: Digraph) -> dict[Ends, Link]:
        """Its links, by their ends in the merged map. A self-effect that nobody knew is no opinion."""
        names = self._merged_names(digraph)
        found: dict[Ends, Link] = {}
        for link in digraph.links:
            if link.cause not in names or link.effect not in names:
                continue
            cause = names[link.cause]
            effect = names[link.effect]
            joins_two_names_of_one_part = cause == effect and link.cause != link.effect
            if not joins_two_names_of_one_part and not link.is_unspoken:
                found.setdefault((cause, effect), link)
        return found

    @cached_property
    def _versions(self) -> dict[Ends, dict[int, Link]]:
        """Each link in each map that has it, by the map's number."""
        found: dict[Ends, dict[int, Link]] = {}
        for number, each in enumerate(self.maps):
            for ends, link in self._statements(each).items():
                found.setdefault(ends, {})[number] = link
        return found

    @cached_property
    def tallies(self) -> list[LinkTally]:
        """The links that people drew themselves, the most drawn first."""
        inherited = self._statements(self.start)
        found = [
            LinkTally(cause, effect, drawn, len(self.maps))
            for (cause, effect), drawn in self._versions.items()
            if (cause, effect) not in inherited
        ]
        return sorted(found, key=lambda tally: -len(tally.drawn))

    @cached_property
    def revisions(self) -> list[Revision]:
        """The links of the start, but for those that everybody removed."""
        return [
            Revision(
                link.replace(cause=cause, effect=effect), tuple(self._versions[cause, effect].values()), len(self.maps)
            )
            for (cause, effect), link in self._statements(self.start).items()
            if (cause, effect) in self._versions
        ]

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

    def link(self, tally: LinkTally) -> Link:
        return tally.link

    def only_group(self, tally: LinkTally) -> str:
        """The one group that drew it, if others were there too."""
        own = {self.groups[number] for number in tally.drawn}
        return own.pop() if len(own) == 1 < len(set(self.groups)) else ""

    def table(self) -> pd.DataFrame:
        """`weight` is the mean of those who gave one. `mean` and `median` count 0 for those who did not.

        `maps` drew the link: `positive` and `negative` with that sign, and `unknown` without one.
        """
        return pd.DataFrame([self._row(tally) for tally in self.tallies], columns=COLUMNS.split())

    def _row(self, tally: LinkTally) -> dict[str, object]:
        of_all = tally.weights + [0.0] * (len(self.maps) - len(tally.weights))
        weighed = [link.sign * link.weight for link in tally.drawn.values() if link.sign and link.weight]
        return {
            "cause": tally.cause,
            "effect": tally.effect,
            "sign": str(tally.sign or "?"),
            "uncertain": tally.link.uncertain,
            "maps": len(tally.drawn),
            "positive": tally.count.more,
            "negative": tally.count.less,
            "weight": round(fmean(weighed), 9) if weighed else math.nan,
            "mean": round(fmean(of_all), 9),
            "median": round(median(of_all), 9),
            "drawn_by": listed(self.maps[number].name for number in tally.drawn),
            "unknown": tally.count.unknown,
        }

    @property
    def least_that_fits(self) -> int:
        """How many maps must name a part, for the rest to be within the limit."""
        counts = sorted(self.named_by.values(), reverse=True)
        return counts[limits.VARIABLES] + 1 if len(counts) > limits.VARIABLES else 1

    def model(self, least: int = 1) -> Digraph:
        """Of the parts that at least so many maps name. Where nobody gave a self-effect, it is unknown."""
        parts = [x.replace(x=None, y=None, hidden=False) for x in self.parts.values() if self.named_by[x.name] >= least]
        limits.require_count(len(parts), "variables")
        names = {part.name for part in parts}
        merged = [revision.link for revision in self.revisions] + [tally.link for tally in self.tallies]
        links = [link for link in merged if {link.cause, link.effect} <= names]
        settled = {link.cause for link in links if link.cause == link.effect}
        for name, merged_name in self._merged_names(self.start).items():
            if (name, name) not in self.start.by_ends:  # it had no self-effect, and stays so
                settled.add(merged_name)
        links += [Link(cause=part.name, effect=part.name, sign=None) for part in parts if part.name not in settled]
        first = self.maps[0]
        kept = {name: merged_name for name, merged_name in self._merged_names(first).items() if merged_name in names}
        measures = [
            measure.replace(fixes=under_new_names(measure.fixes, kept))
            for measure in first.measures
            if measure.fixes.keys() <= kept.keys()
        ]
        return first.replace(variables=parts, links=links, measures=measures)


def merge(maps: Sequence[Digraph], same: Mapping[str, str] | None = None) -> Merged:
    """Names that differ only in case, accents or spacing are one, and so are those in `same`."""
    spelled = {spelling_key(x.label or x.name): x.label or x.name for each in maps for x in each.variables}
    named = [name for pair in (same or {}).items() for name in pair]
    require_known((spelled.get(spelling_key(name), name) for name in named), spelled.values())
    return Merged(maps, same)
