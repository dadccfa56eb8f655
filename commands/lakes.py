"""`baraza lakes`."""

from pathlib import Path

import click

from baraza.commands.common import emit, open_model, out_option, reading_options, seed_option, source
from baraza.engine import lakes
from baraza.engine.errors import Message, say
from baraza.engine.lakes.examples import EXAMPLES
from baraza.engine.lakes.model import as_km
from baraza.engine.lakes.reading import read_distances
from baraza.engine.lakes.study import EFFORTS

DEFAULTS = lakes.Constants()


@click.group("lakes")
def command() -> None:
    """Which lakes to protect."""


def _open(name: str, distances: str | None) -> tuple[lakes.Riverscape, list[Message]]:
    riverscape = open_model(name, EXAMPLES, lambda: lakes.read_riverscape(source(name)))
    if distances:
        riverscape = riverscape.replace(
            km=as_km(read_distances(source(distances), riverscape.names)), distance_source="table"
        )
    notes = list(riverscape.caveats)
    if riverscape.distance_source == "straight":
        notes.append(say("Distances are straight lines times {sinuosity}.", sinuosity=riverscape.sinuosity))
    return riverscape, notes


@command.command()
@click.argument("name", metavar="LAKES")
@click.option("--distances", metavar="FILE", help="A matrix or a list of km between the lakes.")
@click.option("--design", "designs", multiple=True, type=click.Choice(lakes.DESIGNS), help="Default: all.")
@click.option("--effort", "efforts", multiple=True, type=float, help="Default: 0 to 1 in tenths.")
@click.option("--sigma", default=DEFAULTS.sigma, show_default=True)
@click.option("--replicates", default=DEFAULTS.replicates, show_default=True)
@seed_option
@reading_options
@out_option
def simulate(
    name: str,
    distances: str | None,
    designs: tuple[str, ...],
    efforts: tuple[float, ...],
    sigma: float,
    replicates: int,
    seed: int,
    out: Path | None,
) -> None:
    """Mean abundance and catch of each lake, by design and effort."""
    riverscape, notes = _open(name, distances)
    scenario = lakes.Scenario(constants=lakes.Constants(sigma=sigma, replicates=replicates, seed=seed))
    emit(lakes.simulate(riverscape, scenario, designs, efforts or EFFORTS).lakes, out, notes)
