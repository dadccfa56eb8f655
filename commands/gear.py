"""`baraza gear`."""

from pathlib import Path

import click

from baraza.commands.common import emit, numbers_by_name, open_model, out_option
from baraza.engine import gear
from baraza.engine.errors import InputError, say
from baraza.engine.gear.examples import EXAMPLES


@click.group("gear")
def command() -> None:
    """What a gear ban does to fish and earnings."""


def _open(name: str) -> gear.FoodWeb:
    return open_model(name, EXAMPLES, lambda: gear.read_food_web(name))


@command.command()
@click.argument("model")
@click.option("--allow-unbalanced", is_flag=True, help="Print the table even if an EE is over 1.")
@out_option
def balance(model: str, allow_unbalanced: bool, out: Path | None) -> None:
    """Solve the mass balance."""
    balanced = gear.balance(_open(model))
    if not allow_unbalanced:
        balanced.require_balanced()
    emit(balanced.table(), out, (*balanced.caveats, *balanced.faults))


@command.command()
@click.argument("model")
@click.option("--ban", multiple=True, metavar="GEAR")
@click.option("--reallocate", is_flag=True)
@click.option("--effort", multiple=True, metavar="GEAR=X")
@click.option("--vulnerability", multiple=True, metavar="V")
@click.option("--years", default=50)
@out_option
def simulate(
    model: str,
    ban: tuple[str, ...],
    reallocate: bool,
    effort: tuple[str, ...],
    vulnerability: tuple[str, ...],
    years: int,
    out: Path | None,
) -> None:
    """Biomass and catch of each group, year by year."""
    web = _open(model)
    efforts = numbers_by_name(effort, "--effort")
    if "all" in efforts:
        efforts = dict.fromkeys(web.gear_names, efforts.pop("all")) | efforts
    scenario = gear.Scenario(banned=ban, efforts=efforts, settings=vulnerability or ["2"], years=years)
    if reallocate and not ban:
        raise InputError(say("--reallocate needs a gear to --ban."))
    simulation = gear.simulate(web, gear.reallocate(web, scenario) if reallocate else scenario)
    emit(simulation.series, out, (*simulation.balanced.caveats, *simulation.notes))
