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
    numbers_by_name,
    open_model,
    out_option,
    reading_options,
    require_suffix,
    save,
    scheduler_option,
    seed_option,
    source,
    stacked,
    warn,
    working,
)
from baraza.engine import loops
from baraza.engine.errors import InputError, Message, listed, say
from baraza.engine.files import Source
from baraza.engine.files.bundles import gather
from baraza.engine.findings import as_it_is
from baraza.engine.loops.dynamics.cycles import MOST_LOOPS
from baraza.engine.loops.dynamics.draws import draw_anyway, draw_stable
from baraza.engine.loops.dynamics.responses import respond
from baraza.engine.loops.editing import self_limited
from baraza.engine.loops.examples import EXAMPLES
from baraza.engine.loops.formats.link_lists import link_table
from baraza.engine.loops.formats.reading import SUFFIXES
from baraza.engine.loops.formats.sign_matrices import Rows
from baraza.engine.loops.formats.writing import FORMATS, TABLES, losses, written
from baraza.engine.loops.scenario import Scenario
from baraza.engine.loops.studies.fuzzy import Rule, Squash, against_loops, doubts
from baraza.engine.loops.studies.levers import levers

SIGNS = {"-": -1, "-1": -1, "−1": -1, "0": 0, "+": 1, "1": 1, "+1": 1}


@click.group("loops")
def command() -> None:
    """What affects what, and whether the whole is stable."""


def _open(name: str, rows: Rows | None, fix: tuple[str, ...] = (), self_limit: bool = False) -> loops.Digraph:
    digraph = open_model(name, EXAMPLES, lambda: loops.read_digraph(source(name), rows)).fix(_signs(fix, "--fix"))
    return self_limited(digraph) if self_limit else digraph


def _signs(pairs: tuple[str, ...], option: str) -> dict[str, int]:
    given = assignments(pairs, option)
    wrong = [sign for sign in given.values() if sign not in SIGNS]
    if wrong:
        raise InputError(say("{option} takes the sign -1, 0 or 1, not “{value}”.", option=option, value=wrong[0]))
    return {name: SIGNS[sign] for name, sign in given.items()}


def _observation(text: str) -> loops.Observation:
    parts = re.fullmatch(r"(.+?=[^=:]+):(.+)", text)
    if not parts:
        raise InputError(say("--observe takes PUSHED=SIGN:RESPONSE=SIGN, not “{text}”.", text=text))
    pushed, push = _signs((parts[1],), "--observe").popitem()
    response, change = _signs((parts[2],), "--observe").popitem()
    return loops.Observation(pushed=pushed, push=push, response=response, change=change)


model_options = stacked(
    click.argument("name", metavar="MODEL"),
    click.option("--rows", type=click.Choice(get_args(Rows)), help="What the rows of a matrix are."),
    click.option("--fix", multiple=True, metavar="NAME=SIGN", help="Fix a self-effect at -1, 0 or 1."),
    click.option("--self-limit", is_flag=True, help="Make every missing self-effect negative."),
    reading_options,
)


strengths_option = click.option("--strengths", is_flag=True, help="Draw around the links' strengths and weights.")


def _unweighed(digraph: loops.Digraph, strengths: bool) -> list[Message]:
    unused = say("Only the sign of each link is used. --strengths uses its weight or strength too.")
    return [unused] if digraph.has_strengths and not strengths else []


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
    counted = loops.states(_open(**model), seed)
    emit(pd.DataFrame([counted.summary]), out, counted.notes)


@command.command()
@model_options
@strengths_option
@click.option("--draws", type=int, help="How many stable draws to look for. Default: 10000, or as many as fit.")
@click.option("--observe", multiple=True, metavar="PUSHED=SIGN:RESPONSE=SIGN", help="Keep the draws that agree.")
@click.option("--push", multiple=True, metavar="NAME=SIGN", help="Print the response to these pushes together.")
@seed_option
@out_option
@scheduler_option
def predict(
    scheduler: str | None,
    draws: int | None,
    observe: tuple[str, ...],
    push: tuple[str, ...],
    strengths: bool,
    seed: int,
    out: Path | None,
    **model: Any,
) -> None:
    """Each variable's response to a lasting push up on each."""
    digraph = _open(**model)
    observations = [_observation(text) for text in observe]
    with working(scheduler) as runner:
        predicted = runner.whole(loops.predict, digraph, draws, seed, observations, strengths=strengths)
    table = respond(predicted.draws, _signs(push, "--push")) if push else predicted.table
    stable = say("{share}% of the draws are stable.", share=round(100 * predicted.draws.share_stable, 2))
    emit(table, out, (*digraph.caveats, *_unweighed(digraph, strengths), *predicted.notes, stable))


@command.command()
@model_options
@click.option("--show", type=click.Choice(["levels", "loops", "changes"]), default="levels", show_default=True)
@strengths_option
@seed_option
@out_option
def stability(show: str, strengths: bool, seed: int, out: Path | None, **model: Any) -> None:
    """Feedback and Hurwitz determinants by level, the loops that unsettle the model, or the changes that help."""
    digraph = _open(**model)
    if show == "levels":
        exact = loops.stability(digraph)
        emit(exact.levels, out, (*exact.notes, exact.verdict))
        return
    diagnosis = loops.diagnose(digraph, seed, strengths=strengths)
    table = diagnosis.changes
    if show == "loops":
        table = diagnosis.loops.assign(names=diagnosis.loops["names"].map(listed))
    emit(table, out, (*_unweighed(digraph, strengths), *diagnosis.notes))


@command.command()
@model_options
@click.option("--most", default=MOST_LOOPS, type=click.IntRange(1, 100_000), show_default=True)
@out_option
def cycles(most: int, out: Path | None, **model: Any) -> None:
    """The feedback loops between parts, shortest first. A sign of 1 reinforces, and -1 balances."""
    table = loops.cycles(_open(**model), most + 1)
    notes = []
    if len(table) > most:
        notes.append(say("There are more loops than these {count} shortest.", count=most))
    emit(table.head(most), out, notes)


@command.command()
@model_options
@out_option
def centrality(out: Path | None, **model: Any) -> None:
    """Each part's links in and out, by weight and by number."""
    emit(loops.centrality(_open(**model)), out)


@command.command("levers")
@model_options
@strengths_option
@click.option("--goal", multiple=True, required=True, metavar="NAME=WISH", help="more, less, no-less or no-more.")
@click.option("--push", multiple=True, metavar="NAME", help="A part that people can push. Default: every other.")
@seed_option
@out_option
def lever_table(
    goal: tuple[str, ...], push: tuple[str, ...], strengths: bool, seed: int, out: Path | None, **model: Any
) -> None:
    """Rank the pushes by the share of draws in which they reach a goal."""
    digraph = _open(**model)
    wishes = Scenario(goal=assignments(goal, "--goal")).goal
    with working() as runner:
        draws = draw_stable(digraph if strengths else digraph.signs_only, seed=seed, runner=runner)
    table = levers(draws, wishes, push)
    notes = (*digraph.caveats, *_unweighed(digraph, strengths), *draws.notes, *draws.assumptions)
    emit(table.assign(rises=table["rises"].map(listed), falls=table["falls"].map(listed)), out, notes)


@command.command()
@model_options
@click.option("--hold", multiple=True, metavar="NAME=X", help="Keep a part at a value from -1 to 1.")
@click.option("--rule", type=click.Choice(get_args(Rule)), default="kosko", show_default=True)
@click.option("--squash", type=click.Choice(get_args(Squash)), default="sigmoid", show_default=True)
@click.option("--slope", default=1.0, show_default=True)
@out_option
def fcm(hold: tuple[str, ...], rule: Rule, squash: Squash, slope: float, out: Path | None, **model: Any) -> None:
    """A fuzzy cognitive map's scenario, on the links' weights."""
    digraph = _open(**model)
    held = numbers_by_name(hold, "--hold")
    table = loops.fcm(digraph, held, rule, squash, slope)
    notes = against_loops(table, held, draw_anyway(digraph, 200)) if held else []
    emit(table, out, (*digraph.caveats, *doubts(digraph), *notes))


@command.command()
@click.argument("files", nargs=-1, required=True)
@click.option("--rows", type=click.Choice(get_args(Rows)), help="What the rows of a matrix are.")
@click.option("--same", multiple=True, metavar="NAME=OTHER", help="Take one name as another.")
@click.option("--save", "path", type=Path, metavar="FILE", help="Write the merged model, as .json.")
@click.option("--least", default=1, metavar="N", help="Save only the parts that so many maps name.")
@reading_options
@out_option
def merge(
    files: tuple[str, ...], rows: Rows | None, same: tuple[str, ...], path: Path | None, least: int, out: Path | None
) -> None:
    """Merge the maps of several files, or of a workbook's sheets."""
    from baraza.figures.loops.counts import count_words  # the other commands start without the catalogues

    sources: list[Source] = []
    for file in files:
        sources += map(source, gather(file, SUFFIXES))
    maps = loops.read_maps(sources, rows)
    merged = loops.merge(maps, assignments(same, "--same"))
    notes = [say("Maps: {maps}. Parts: {parts}.", maps=len(maps), parts=len(merged.parts)), *merged.notes]
    for tally in merged.tallies:
        if not tally.count.is_unanimous:
            notes.append(as_it_is(f"{tally.cause} → {tally.effect}: {count_words(tally.count)}."))
    for name, other in merged.twins:
        notes.append(say("“{name}” may be “{other}”. To say so, use --same.", name=name, other=other))
    if merged.least_that_fits > least:
        notes.append(say("For one model that is too many parts. --least {count} fits.", count=merged.least_that_fits))
        if path:
            raise InputError(notes[-1])
    if path:
        require_suffix(path, ".json")
        save(path, merged.model(least).replace(name=path.stem[:100]).to_json().encode())
    emit(merged.table(), out, notes)


@command.command()
@model_options
@click.argument("file", type=Path)
@click.option("--format", "kind", type=click.Choice(list(FORMATS)), help="Default: links for a table, or else baraza.")
def export(file: Path, kind: str | None, **model: Any) -> None:
    """Write the model to FILE."""
    suffix = file.suffix.lower()
    kind = kind or ("links" if suffix in (".csv", ".xlsx") else "baraza")
    allowed = [Path(FORMATS[kind].file_name).suffix]
    if kind in TABLES:
        allowed.append(".xlsx")
    require_suffix(file, *allowed)
    digraph = _open(**model)
    notes = notices()
    save(file, written(digraph, kind, workbook=suffix == ".xlsx"))
    warn([*notes, *losses(digraph, kind)])
