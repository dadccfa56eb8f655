"""New names for lakes, carried into everything that refers to them."""

from collections.abc import Iterable
from dataclasses import dataclass

from baraza.engine.errors import InputError, require_known, say
from baraza.engine.lakes.model import Count, Riverscape
from baraza.engine.lakes.scenario import Scenario
from baraza.engine.renaming import NewNames, renamed_in_messages, renamed_names, require_unlike


@dataclass(frozen=True)
class Renaming:
    """Each method gives the same value under the new names."""

    lakes: NewNames

    def riverscape(self, riverscape: Riverscape) -> Riverscape:
        """An old name may also be one that only the counts have. Counts that come to share a name are joined."""
        new = self.lakes
        require_known(new, [*riverscape.names, *(count.lake for count in riverscape.counts)])
        lakes = [lake.replace(name=new.get(lake.name, lake.name)) for lake in riverscape.lakes]
        require_unlike([new[name] for name in riverscape.names if name in new], [lake.name for lake in lakes])
        return riverscape.replace(
            lakes=lakes,
            counts=_joined(count.replace(lake=new.get(count.lake, count.lake)) for count in riverscape.counts),
            unmeasured=[new.get(name, name) for name in riverscape.unmeasured],
            caveats=renamed_in_messages(riverscape.caveats, new),
        )

    def scenario(self, scenario: Scenario) -> Scenario:
        if scenario.protected:
            scenario = scenario.replace(protected=renamed_names(scenario.protected, self.lakes))
        if scenario.fished:
            scenario = scenario.replace(fished=renamed_names(scenario.fished, self.lakes))
        return scenario


def _joined(counts: Iterable[Count]) -> list[Count]:
    """One row for each lake and year. Two rows may fill each other's empty cells, but may not disagree."""
    rows: dict[tuple[str, int], Count] = {}
    for count in counts:
        earlier = rows.get((count.lake, count.year))
        rows[count.lake, count.year] = _filled(earlier, count) if earlier else count
    return list(rows.values())


def _filled(count: Count, other: Count) -> Count:
    given = other.model_dump(exclude_none=True)
    for measure, value in given.items():
        own = getattr(count, measure)
        if own not in (None, value):
            raise InputError(
                say(
                    "“{lake}” would have two figures for the same thing in {year}: {one} and {other}. Remove the wrong "
                    "one from the table of counts first.",
                    lake=count.lake,
                    year=str(count.year),
                    one=own,
                    other=value,
                )
            )
    return count.replace(**given)
