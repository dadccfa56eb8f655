"""The headline findings of Velásquez and others, and the same measures on the zones' drawings."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from baraza.engine.errors import Message, say
from baraza.engine.findings import Finding, as_it_is, so_many
from baraza.engine.loops.studies.state_space import States, study_table

OTHER_LINKS = say(
    "The printed links do not give the printed table. One or the other may hold a misprint, and we cannot tell which."
)
SINGLE_MEASURES = ["FR", "WaM", "Res"]
NO_MEASURE = ""  # the name of that row in Table 1


def _compared(topic: Message, printed: Any, ours: Any) -> Finding:
    return Finding(topic, as_it_is(printed), as_it_is(ours or "–"), bool(printed == ours))


def _best_single_measure(table: pd.DataFrame) -> str:
    return max(table.index.intersection(SINGLE_MEASURES), key=table["share"].get, default="")


def _best_zone(tables: Mapping[str, pd.DataFrame]) -> str:
    shares = pd.Series({zone: table.loc[NO_MEASURE, "share"] for zone, table in tables.items()})
    return shares.idxmax()


def _zone_findings(zone: str, ours: pd.DataFrame, printed: pd.DataFrame) -> list[Finding]:
    """Compare one zone's Table 1 as we work it out with the printed one. Both are indexed by their measures."""
    same_rows = int((ours["pass_rh1"].reindex(printed.index) == printed["pass_rh1"]).sum())
    return [
        _compared(
            say("{zone}: states that pass, with no measure", zone=zone),
            printed.loc[NO_MEASURE, "pass_rh1"],
            ours.loc[NO_MEASURE, "pass_rh1"],
        ),
        _compared(
            say("{zone}: the best single measure", zone=zone), _best_single_measure(printed), _best_single_measure(ours)
        ),
        _compared(
            say("{zone}: the best set of measures", zone=zone), printed["share"].idxmax(), ours["share"].idxmax()
        ),
        Finding(
            say("{zone}: rows of Table 1 with the printed count", zone=zone),
            so_many(len(printed), len(printed)),
            so_many(same_rows, len(printed)),
            same_rows == len(printed),
        ),
    ]


def _stability_finding(tables: Mapping[str, pd.DataFrame]) -> Finding:
    """Whether the states that pass RH1 are really stable, in all zones together."""
    stable = int(sum(table.loc[NO_MEASURE, "stable"] for table in tables.values()))
    passing = int(sum(table.loc[NO_MEASURE, "pass_rh1"] for table in tables.values()))
    note = None
    if stable != passing:
        note = say("The study calls a state stable if it passes RH1. That is necessary for stability, but not enough.")
    return Finding(say("Passing states that are stable"), say("all"), so_many(stable, passing), stable == passing, note)


def findings(zones: Mapping[str, dict[tuple[str, ...], States]], printed: Mapping[str, pd.DataFrame]) -> list[Finding]:
    """Return each of the study's findings beside ours. The best measure or zone has the highest share that passes.

    `zones` holds each zone's states by measures, and `printed` its rows of the study's Table 1.
    """
    our_tables = {zone: study_table(by_measures).set_index("measures") for zone, by_measures in zones.items()}
    printed_tables = {zone: table.set_index("measures") for zone, table in printed.items()}
    compared = []
    for zone in zones:
        compared += _zone_findings(zone, our_tables[zone], printed_tables[zone])
    topic = say("The zone in which most states pass")
    compared.append(_compared(topic, _best_zone(printed_tables), _best_zone(our_tables)))
    explained = [finding if finding.agrees else replace(finding, note=OTHER_LINKS) for finding in compared]
    return [*explained, _stability_finding(our_tables)]
