"""The Juruá, and a made-up community."""

import json
from functools import cache

from baraza.engine.errors import say
from baraza.engine.files import DATA
from baraza.engine.lakes.formats.lake_tables import read_riverscape
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Outlook, Scenario
from baraza.engine.lakes.studies.own_lakes import as_community


@cache
def jurua() -> Riverscape:
    """Return the example: 16 of the 31 arapaima lakes of Emer and others, on the Juruá in Brazil.

    Their names, places, areas and protection are published. Their carrying capacities are our estimates, so do not use
    it to decide about the real Juruá.

    Returns
    -------
    Riverscape
        The lakes, with distances along the river and no counts.
    """
    folder = DATA / "jurua"
    riverscape = read_riverscape(folder / "lakes.csv", folder / "river_km.csv")
    return riverscape.replace(
        name="Juruá",
        example=True,
        lakes=[lake.replace(capacity_source="estimate") for lake in riverscape.lakes],
        river=json.loads((folder / "outline.geojson").read_text("utf-8"))["geometry"]["coordinates"],
        caveats=[
            say(
                "An example: 16 of the study's 31 lakes, with capacities that we estimated. "
                "Do not use it to decide about the real Juruá."
            )
        ],
        provenance=[
            say("Published by Emer and others (Table S1): each lake's name, position, area, protection and reserve."),
            say("Derived: distances along the river's 2017 centre line, from Sylvester and others (2019, Geology)."),
            say(
                "Estimated: capacities. They are the larger of the 2013 count and 1.33 adults a hectare, dealt out "
                "so that the eight lakes which the study ranks highest get the eight largest. That today's lakes "
                "and the lakes with most room do well follows from this, and confirms nothing."
            ),
            say("The river's outline is from GSHHG (Wessel and Smith), and is for drawing only."),
        ],
    )


@cache
def community() -> Riverscape:
    """Return a made-up community, with counts, catches and prices."""
    return Riverscape.from_json((DATA / "community" / "lakes.json").read_bytes()).replace(
        caveats=[say("A made-up community: its lakes, counts and prices are invented. Do not decide anything by it.")],
        provenance=[say("Made up to show the tool. No such place exists.")],
    )


def opening(riverscape: Riverscape) -> Scenario:
    """Return the projection that a riverscape opens on. Only the Juruá keeps the study's dispersal."""
    if riverscape == jurua():
        return Scenario(outlook=Outlook())
    return as_community(Scenario(), riverscape)


EXAMPLES = {"jurua": jurua, "community": community}
