"""The three zones of the Choapa, as printed by Velásquez and others."""

from functools import cache, partial

import pandas as pd

from baraza.engine.errors import require_known, say
from baraza.engine.files import DATA
from baraza.engine.loops.formats.reading import read_digraph
from baraza.engine.loops.model import Digraph, Measure, Variable

FOLDER = DATA / "choapa"
ZONES = {"river-mouth": "Choapa: river mouth", "potamon": "Choapa: middle river", "rhithron": "Choapa: upper river"}


@cache
def choapa(zone: str = "river-mouth") -> Digraph:
    """`river-mouth`, `potamon` or `rhithron`."""
    require_known([zone], ZONES)
    digraph = read_digraph(FOLDER / f"{zone}.csv")
    labels = pd.read_csv(FOLDER / "variables.csv", index_col="name").label
    return digraph.replace(
        name=ZONES[zone],
        example=True,
        variables=[Variable(name=name, label=labels[name]) for name in digraph.names],
        measures=[
            Measure(name="FR", label="Regulate the fishery", fixes={"Hu": -1}),
            Measure(name="WaM", label="Manage the water", fixes={"Waf": 1}),
            Measure(name="Res", label="Restock shrimp", fixes={"Juv" if "Juv" in digraph.names else "Ad": -1}),
        ],
        provenance=[
            say("Published by Velásquez and others (Fig. 3): every link, as printed."),
            say(
                "The printed links do not give all of the study's Table 1. "
                "Both sets of figures are shown, and nothing is tuned."
            ),
        ],
    )


@cache
def printed_table(zone: str) -> pd.DataFrame:
    """The zone's rows of the study's Table 1."""
    table = pd.read_csv(FOLDER / "table-1.csv").fillna({"measures": ""})
    return table[table.zone == zone].drop(columns="zone")


def blank() -> Digraph:
    return Digraph(name="A blank page", example=True)


EXAMPLES = {f"choapa-{zone}": partial(choapa, zone) for zone in ZONES}
