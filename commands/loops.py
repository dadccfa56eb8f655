"""`baraza loops`."""

import re
from pathlib import Path
from typing import Any, get_args

import click
import pandas as pd

from baraza.commands.common import (
    assignments,
    emit,
    notices,
    open_model,
    out_option,
    reading_options,
    require_suffix,
    save,
    seed_option,
    source,
    stacked,
    warn,
    working,
)
from baraza.engine import loops
from baraza.engine.errors import InputError, listed, say
from baraza.engine.loops.dynamics.responses import respond
from baraza.engine.loops.editing import self_limited
from baraza.engine.loops.examples import EXAMPLES
from baraza.engine.loops.formats.link_lists import link_table
from baraza.engine.loops.formats.sign_matrices import Rows
from baraza.engine.loops.formats.writing import FORMATS, TABLES, losses, written

SIGNS = {"-": -1, "-1": -1, "−1": -1, "0": 0, "+": 1, "1": 1, "+1": 1}


@click.group("loops")
def command() -> None:
    """What affects what, and whether the whole is stable."""


def _open(name: str, rows: Rows | None, fix: tuple[str, ...] = (), self_limit: bool = False) -> loops.Digraph:
    digraph = open_model(name, EXAMPLES, lambda: loops.read_digraph(source(name), rows)).fix(_signs(fix, "--fix"))
    return self_limited(digraph) if self_limit else digraph


def _signs(pairs: tuple[str, ...], option: str) -> dict[str, int]:
    given = assignments(pairs, option)
    if wrong := [sign for sign in given.values() if sign not in SIGNS]:
        raise InputError(say("{option} takes the sign -1, 0 or 1, not “{value}”.", option=option, value=wrong[0]))
    return {name: SIGNS[sign] for name, sign in given.items()}


def _observation(text: str) -> loops.Observation:
    parts = re.fullmatch(r"(.+?=[^=:]+):(.+)", text)
    if not parts:
        raise InputError(say("--observe takes PUSHED=SIGN:RESPONSE=SIGN, not “{text}”.", text=text))
    (pushed, push), (response, change) = (_signs((part,), "--observe").popitem() for part in parts.groups())
    return loops.Observation(pushed=pushed, push=push, response=response, change=change)


model_options = stacked(
    click.argument("name", metavar="MODEL"),
    click.option("--rows", type=click.Choice(get_args(Rows)), help="What the rows of a matrix are."),
    click.option("--fix", multiple=True, metavar="NAME=SIGN", help="Fix a self-effect at -1, 0 or 1."),
    click.option("--self-limit", is_flag=True, help="Make every missing self-effect negative."),
    reading_options,
)


@command.command()
@model_options
@out_option
def links(out: Path | None, **model: Any) -> None:
    """List the links. A sign of ? is unknown."""
    emit(link_table(_open(**model)), out)


@command.command()
@model_options
@seed_option
@out_option
def states(seed: int, out: Path | None, **model: Any) -> None:
    """Count the states that pass the study's criterion (RH1), and those that are fully stable."""
    found = loops.states(_open(**model), seed)
    emit(pd.DataFrame([found.summary]), out, found.notes)


@command.command()
@model_options
@click.option("--draws", default=10_000, show_default=True, help="How many stable draws to look for.")
@click.option("--observe", multiple=True, metavar="PUSHED=SIGN:RESPONSE=SIGN", help="Keep the draws that agree.")
@click.option("--push", multiple=True, metavar="NAME=SIGN", help="Print the response to these pushes together.")
@seed_option
@out_option
def predict(
    draws: int, observe: tuple[str, ...], push: tuple[str, ...], seed: int, out: Path | None, **model: Any
) -> None:
    """Each variable's response to a lasting push up on each."""
    with working() as runner:
        found = loops.predict(_open(**model), draws, seed, [_observation(text) for text in observe], runner)
    stable = say("{share}% of the draws are stable.", share=round(100 * found.draws.share_stable, 2))
    emit(respond(found.draws, _signs(push, "--push")) if push else found.table, out, (*found.notes, stable))


@command.command()
@model_options
@click.option("--show", type=click.Choice(["levels", "loops", "changes"]), default="levels", show_default=True)
@seed_option
@out_option
def stability(show: str, seed: int, out: Path | None, **model: Any) -> None:
    """Feedback and Hurwitz determinants by level, the loops that unsettle the model, or the changes that help."""
    digraph = _open(**model)
    if show == "levels":
        exact = loops.stability(digraph)
        emit(exact.levels, out, (*exact.notes, exact.verdict))
    else:
        found = loops.diagnose(digraph, seed)
        emit(
            found.changes if show == "changes" else found.loops.assign(names=found.loops["names"].map(listed)),
            out,
            found.notes,
        )


@command.command()
@model_options
@click.argument("file", type=Path)
@click.option("--format", "kind", type=click.Choice(list(FORMATS)), help="Default: links for a table, or else baraza.")
def export(file: Path, kind: str | None, **model: Any) -> None:
    """Write the model to FILE."""
    suffix = file.suffix.lower()
    kind = kind or ("links" if suffix in (".csv", ".xlsx") else "baraza")
    require_suffix(file, Path(FORMATS[kind][0]).suffix, *([".xlsx"] if kind in TABLES else []))
    digraph, notes = _open(**model), notices()
    save(file, written(digraph, kind, workbook=suffix == ".xlsx"))
    warn([*notes, *losses(digraph, kind)])
