"""`baraza loops`."""

from pathlib import Path

import click
import pandas as pd

from baraza.commands.common import assignments, emit, open_model, out_option, seed_option
from baraza.engine import loops
from baraza.engine.errors import InputError, say
from baraza.engine.loops.examples import EXAMPLES
from baraza.engine.loops.tables import Rows, link_table

SIGNS = {"-": -1, "-1": -1, "−1": -1, "0": 0, "+": 1, "1": 1, "+1": 1}


@click.group("loops")
def command() -> None:
    """What affects what, and whether the whole is stable."""


def _open(name: str, rows: Rows | None) -> loops.Digraph:
    return open_model(name, EXAMPLES, lambda: loops.read_digraph(name, rows))


def _signs(pairs: tuple[str, ...], option: str) -> dict[str, int]:
    given = assignments(pairs, option)
    if wrong := [sign for sign in given.values() if sign not in SIGNS]:
        raise InputError(say("{option} takes the sign -1, 0 or 1, not “{value}”.", option=option, value=wrong[0]))
    return {name: SIGNS[sign] for name, sign in given.items()}


rows_option = click.option("--rows", type=click.Choice(["effect", "cause"]), help="What the rows of a matrix are.")


@command.command()
@click.argument("model")
@rows_option
@out_option
def links(model: str, rows: Rows | None, out: Path | None) -> None:
    """List the links. A sign of ? is unknown."""
    emit(link_table(_open(model, rows)), out)


@command.command()
@click.argument("model")
@click.option("--fix", multiple=True, metavar="NAME=SIGN", help="Fix a self-effect at -1, 0 or 1.")
@rows_option
@seed_option
@out_option
def states(model: str, fix: tuple[str, ...], rows: Rows | None, seed: int, out: Path | None) -> None:
    """Count the states that pass the study's criterion (RH1), and those that are fully stable."""
    found = loops.states(_open(model, rows).fix(_signs(fix, "--fix")), seed)
    emit(pd.DataFrame([found.summary]), out, found.notes)
