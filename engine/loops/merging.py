"""Many people's maps as one: who drew each link, and with which sign."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import chain
from statistics import fmean, median

import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import Message, listed, require_known, say
from baraza.engine.lookalikes import closest_spelling
from baraza.engine.loops.model import Digraph, Link, Variable
from baraza.engine.loops.renaming import under_new_names
from baraza.engine.loops.tallies import LinkTally, Revision
from baraza.engine.names import spelling_key

MOST_TWINS = 60
COLUMNS = "cause effect sign uncertain maps positive negative weight mean median drawn_by unknown"
Ends = tuple[str, str]  # a link's cause and effect


def _scaled(digraph: Digraph, largest: float) -> Digraph:
    links = [
        link.replace(strength=link.strength / largest) if isinstance(link.strength, float) else link
        for link in digraph.links
    ]
    return digraph.replace(links=links)


def _largest_weight(digraph: Digraph) -> float:
    """Return the largest weight of a map's links, or 1 if none is larger."""
    return max([1.0, *(link.weight or 0 for link in digraph.links)])


def _on_one_scale(maps: Sequence[Digraph]) -> tuple[Sequence[Digraph], list[str]]:
    """Return the maps with weights that can be compared, and the names of the maps that had to be scaled.

    Where the maps' largest weights differ, each map whose largest is over 1 is scaled so that it becomes 1.
    """
    if len({_largest_weight(digraph) for digraph in maps}) == 1:
        return maps, []
    scaled = [_scaled(digraph, _largest_weight(digraph)) for digraph in maps]
    return scaled, [digraph.name for digraph in maps if _largest_weight(digraph) > 1]


def _shown_name(variable: Variable) -> str:
    return variable.label or variable.name


def _with_distinct_names(parts: dict[str, Variable]) -> dict[str, Variable]:
    """Return the parts, with those that share a short name called by their labels instead."""
    uses = Counter(variable.name for variable in parts.values())
    distinct = dict(parts)
    for key, variable in parts.items():
        if variable.label and uses[variable.name] > 1:
            distinct[key] = variable.replace(name=variable.label[: limits.NAME_LENGTH])
    return distinct


class Merged:
    """Many maps as one.

    Parameters
    ----------
    maps
        Each person's or group's map.
    same
        Gives a name the one that people say it means. Pairing it with itself keeps it apart.
    groups
        The group of each map's author.
    start
        The map that everybody began with, if any. Its links count only for those who changed them. Its parts stay
        the same parts for those who renamed them.

    Attributes
    ----------
    parts
        The merged map's variables, by a key that ignores case, accents and spacing.
    named_by
        How many maps have each part, by its name.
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
        self.parts = _with_distinct_names(self._joined_parts())
        self.named_by: Counter[str] = Counter()
        for digraph in maps:
            self.named_by.update(self.parts[key].name for key in self._keys(digraph))

    @property
    def notes(self) -> list[Message]:
        """Which maps were scaled, and which come more than once."""
        notes = []
        if self._rescaled:
            notes.append(
                say(
                    "The maps' weights are on different scales. These were scaled so that their largest is 1: {names}.",
                    names=listed(self._rescaled),
                )
            )
        repeated = [digraph.name for digraph, count in Counter(self.maps).items() if count > 1]
        if repeated:
            notes.append(say("These maps come more than once, and count each time: {names}.", names=listed(repeated)))
        return notes

    def _joined_parts(self) -> dict[str, Variable]:
        """One variable for each key: the first that is spelled as the key is, or else the first of all."""
        agreed = self._inherited | self._renamed_by_most()
        versions: dict[str, list[Variable]] = {}
        for digraph in self.maps:
            for variable in digraph.variables:
                version = agreed.get(variable.identity) or variable.replace(first_name=None)
                versions.setdefault(self._key(variable), []).append(version)
        parts = {}
        for key, alike in versions.items():
            spelled_as_key = (variable for variable in alike if spelling_key(_shown_name(variable)) == key)
            parts[key] = next(spelled_as_key, alike[0])
        return parts

    def _renamed_by_most(self) -> dict[str, Variable]:
        """Return, by identity, the inherited parts that more than half gave the same new name, if no other has it."""
        versions: dict[tuple[str, str], list[Variable]] = {}
        for digraph in self.maps:
            for variable in digraph.variables:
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
        """Return the spelling that this part shares with all the names that people said mean the same."""
        variable = self._inherited.get(variable.identity, variable)
        spelling = spelling_key(_shown_name(variable))
        followed = []
        while spelling not in followed:
            followed.append(spelling)
            spelling = self._decided.get(spelling, spelling)
        circle = followed[followed.index(spelling) :]  # one name, unless people said that names mean each other
        return min(circle)

    def _keys(self, digraph: Digraph) -> set[str]:
        return {self._key(variable) for variable in digraph.variables}

    def _merged_names(self, digraph: Digraph) -> dict[str, str]:
        """Return its parts' names in the merged map. A part of the start that everybody removed is not there."""
        keys = {variable.name: self._key(variable) for variable in digraph.variables}
        return {name: self.parts[key].name for name, key in keys.items() if key in self.parts}

    def _statements(self, digraph: Digraph) -> dict[Ends, Link]:
        """Return a map's links by their ends in the merged map. A self-effect that nobody knew is no opinion."""
        names = self._merged_names(digraph)
        statements: dict[Ends, Link] = {}
        for link in digraph.links:
            if link.cause not in names or link.effect not in names:
                continue
            cause = names[link.cause]
            effect = names[link.effect]
            joins_two_names_of_one_part = cause == effect and link.cause != link.effect
            if not joins_two_names_of_one_part and not link.is_unspoken:
                statements.setdefault((cause, effect), link)
        return statements

    @cached_property
    def _versions(self) -> dict[Ends, dict[int, Link]]:
        """Each link in each map that has it, by the map's number."""
        versions: dict[Ends, dict[int, Link]] = {}
        for number, digraph in enumerate(self.maps):
            for ends, link in self._statements(digraph).items():
                versions.setdefault(ends, {})[number] = link
        return versions

    @cached_property
    def tallies(self) -> list[LinkTally]:
        """The links that people drew themselves, the most drawn first."""
        inherited = self._statements(self.start)
        tallies = [
            LinkTally(cause, effect, drawn, len(self.maps))
            for (cause, effect), drawn in self._versions.items()
            if (cause, effect) not in inherited
        ]
        return sorted(tallies, key=lambda tally: -len(tally.drawn))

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
        """Pairs of a name and a commoner one that it may mean. No map has both."""
        commonest_first = sorted(self.parts, key=lambda key: -self.named_by[self.parts[key].name])
        keys_by_map = [self._keys(digraph) for digraph in self.maps]
        twins: list[tuple[str, str]] = []
        for rank, key in enumerate(commonest_first):
            if key in self._decided or len(twins) >= MOST_TWINS:
                continue
            drawn_beside_it = set().union(*(keys for keys in keys_by_map if key in keys))
            commoner = commonest_first[: min(rank, 2 * limits.VARIABLES)]
            candidates = [other for other in commoner if other not in drawn_beside_it]
            twin = closest_spelling(key, candidates)
            if twin:
                twins.append((_shown_name(self.parts[key]), _shown_name(self.parts[twin])))
        return twins

    def link(self, tally: LinkTally) -> Link:
        """Return the merged link that follows from one of the `tallies`."""
        return tally.link

    def only_group(self, tally: LinkTally) -> str:
        """Return the one group that drew this link, if others were there too, and else an empty text."""
        drawn_by = {self.groups[number] for number in tally.drawn}
        if len(drawn_by) == 1 and len(set(self.groups)) > 1:
            return drawn_by.pop()
        return ""

    def table(self) -> pd.DataFrame:
        """Return a row for each link that people drew, the most drawn first.

        `maps` drew the link: `positive` and `negative` with that sign, and `unknown` without one. `weight` is the mean
        of those who gave one. `mean` and `median` are over all maps, with 1 for a link without a weight and 0 for none.
        """
        return pd.DataFrame([self._row(tally) for tally in self.tallies], columns=COLUMNS.split())

    def _row(self, tally: LinkTally) -> dict[str, object]:
        """Return one link's row of the merged table: who drew it, with which signs, and its signed weight.

        `weight` is the mean over those who weighed the link. `mean` and `median` are over all maps, with 0 for a map
        that lacks it.
        """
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
        """Return the merged map, of the parts that `least` maps or more name.

        Where nobody gave a self-effect, it is unknown. The model's name and measures are those of the first map.
        """
        common = [part for part in self.parts.values() if self.named_by[part.name] >= least]
        parts = [part.replace(x=None, y=None, hidden=False) for part in common]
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
    """Merge many people's maps into one, counting who drew each link and with which sign.

    Names that differ only in case, accents or spacing are one part. A link that fewer than half drew is uncertain, and
    one that was drawn with both signs has an unknown sign.

    Parameters
    ----------
    maps
        Up to 300 maps, such as those from `read_maps`.
    same
        Further names that are one part: each key means its value.

    Returns
    -------
    Merged
        Its `model()` is the merged digraph, its `table()` counts each link, and its `twins` are names that may be one.

    Raises
    ------
    InputError
        If there are too many maps, or `same` has a name that is in no map.
    """
    names_by_spelling = {}
    for digraph in maps:
        for variable in digraph.variables:
            names_by_spelling[spelling_key(_shown_name(variable))] = _shown_name(variable)
    paired = chain.from_iterable((same or {}).items())
    require_known((names_by_spelling.get(spelling_key(name), name) for name in paired), names_by_spelling.values())
    return Merged(maps, same)
