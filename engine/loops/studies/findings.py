"""The headline findings of Velásquez and others, and the same measures on the zones' drawings."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from baraza.engine.errors import say
from baraza.engine.findings import Finding, as_it_is, so_many
from baraza.engine.loops.studies.state_space import States, study_table

OTHER_LINKS = say(
    "The printed links do not give the printed table. One or the other may hold a misprint, and we cannot tell which."
)
SINGLE = ["FR", "WaM", "Res"]


def _of_a_zone(name: str, ours: pd.DataFrame, printed: pd.DataFrame) -> list[Finding]:
    same = int((ours["pass_rh1"].reindex(printed.index) == printed["pass_rh1"]).sum())
    counts = [table.loc["", "pass_rh1"] for table in (printed, ours)]
    single = [max(table.index.intersection(SINGLE), key=table["share"].get, default="") for table in (printed, ours)]
    best = [table["share"].idxmax() for table in (printed, ours)]
    return [
        *(
            Finding(topic, as_it_is(theirs), as_it_is(own or "–"), bool(theirs == own))
            for topic, (theirs, own) in (
                (say("{zone}: states that pass, with no measure", zone=name), counts),
                (say("{zone}: the best single measure", zone=name), single),
                (say("{zone}: the best set of measures", zone=name), best),
            )
        ),
        Finding(
            say("{zone}: rows of Table 1 with the printed count", zone=name),
            so_many(len(printed), len(printed)),
            so_many(same, len(printed)),
            same == len(printed),
        ),
    ]


def findings(zones: Mapping[str, dict[tuple[str, ...], States]], printed: Mapping[str, pd.DataFrame]) -> list[Finding]:
    """From each zone's states by measures, and its rows of Table 1. The best has the highest share that passes."""
    ours = {zone: study_table(found).set_index("measures") for zone, found in zones.items()}
    theirs = {zone: table.set_index("measures") for zone, table in printed.items()}
    found = [each for zone in zones for each in _of_a_zone(zone, ours[zone], theirs[zone])]
    best = [pd.Series({zone: each.loc["", "share"] for zone, each in side.items()}).idxmax() for side in (theirs, ours)]
    found.append(
        Finding(
            say("The zone in which most states pass"),
            as_it_is(best[0]),
            as_it_is(best[1]),
            best[0] == best[1],
        )
    )
    stable, passing = (int(sum(table.loc["", column] for table in ours.values())) for column in ("stable", "pass_rh1"))
    only_necessary = say(
        "The study calls a state stable if it passes RH1. That is necessary for stability, but not enough."
    )
    return [
        *(each if each.agrees else replace(each, note=OTHER_LINKS) for each in found),
        Finding(
            say("Passing states that are stable"),
            say("all"),
            so_many(stable, passing),
            stable == passing,
            None if stable == passing else only_necessary,
        ),
    ]
