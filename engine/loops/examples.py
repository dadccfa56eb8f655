"""A made-up reef to learn on, and the three zones of the Choapa, as printed by Velásquez and others."""

from functools import cache, partial

import pandas as pd

from baraza.engine.errors import require_known, say
from baraza.engine.files import DATA
from baraza.engine.loops.formats.reading import read_digraph
from baraza.engine.loops.model import Digraph, Link, Measure, Variable

FOLDER = DATA / "choapa"
MADE_UP = say("A made-up reef. Not for real decisions.")
ZONES = {"river-mouth": "Choapa: river mouth", "potamon": "Choapa: middle river", "rhithron": "Choapa: upper river"}


@cache
def choapa(zone: str = "river-mouth") -> Digraph:
    """Return the loop model of one zone of the Choapa river in Chile, as printed by Velásquez and others (Fig. 3).

    Its self-effects are unknown, and it has the study's three measures: FR, WaM and Res.

    Parameters
    ----------
    zone
        "river-mouth", "potamon" (the middle river) or "rhithron" (the upper river).

    Returns
    -------
    Digraph
        The model.

    Raises
    ------
    InputError
        If there is no such zone.
    """
    require_known([zone], ZONES)
    digraph = read_digraph(FOLDER / f"{zone}.csv")
    labels = pd.read_csv(FOLDER / "variables.csv", index_col="name").label
    restocked = "Juv" if "Juv" in digraph.names else "Ad"  # the upper river has only adult shrimp
    return digraph.replace(
        name=ZONES[zone],
        example=True,
        variables=[Variable(name=name, label=labels[name]) for name in digraph.names],
        measures=[
            Measure(name="FR", label="Regulate the fishery", fixes={"Hu": -1}),
            Measure(name="WaM", label="Manage the water", fixes={"Waf": 1}),
            Measure(name="Res", label="Restock shrimp", fixes={restocked: -1}),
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
    """Return the zone's rows of the study's Table 1."""
    table = pd.read_csv(FOLDER / "table-1.csv").fillna({"measures": ""})
    return table[table.zone == zone].drop(columns="zone").assign(share=table.pass_rh1 / table.states)


def blank() -> Digraph:
    """Return a model without any parts, to draw on."""
    return Digraph(name="A blank page", example=True)


@cache
def reef() -> Digraph:
    """Sharks eat a few rabbitfish, and many of the groupers that eat more."""
    places = {
        "Sharks": (0, 0),
        "Groupers": (270, 0),
        "Rabbitfish": (135, 105),
        "Earnings": (0, 215),
        "Seaweed": (270, 170),
        "Coral": (150, 265),
    }
    feeding = [
        ("Sharks", "Groupers", "strong"),
        ("Sharks", "Rabbitfish", "weak"),
        ("Groupers", "Rabbitfish", "strong"),
        ("Rabbitfish", "Seaweed", "strong"),
    ]
    links = []
    for eater, food, strength in feeding:
        links.append(Link(cause=eater, effect=food, sign=-1, strength=strength))
        links.append(Link(cause=food, effect=eater, sign=1, strength=strength))
    links += [Link(cause="Rabbitfish", effect="Earnings", sign=1), Link(cause="Seaweed", effect="Coral", sign=-1)]
    links += [Link(cause=name, effect=name, sign=-1, strength="middling") for name in places]
    return Digraph(
        name="A reef (made up)",
        example=True,
        variables=[Variable(name=name, x=x, y=y) for name, (x, y) in places.items()],
        links=links,
        caveats=[MADE_UP],
    )


EXAMPLES = {"reef": reef} | {f"choapa-{zone}": partial(choapa, zone) for zone in ZONES}
