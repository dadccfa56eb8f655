"""`baraza lakes`."""

from pathlib import Path
from typing import Any, get_args

import click
import pandas as pd

from baraza.commands.common import (
    assignments,
    emit,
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
from baraza.engine import lakes
from baraza.engine.errors import InputError, say
from baraza.engine.files.sheets import read_sheets
from baraza.engine.lakes.editing import with_capacities, with_straight_lines, with_table
from baraza.engine.lakes.examples import EXAMPLES
from baraza.engine.lakes.formats.counts import Repeated
from baraza.engine.lakes.formats.geojson import plan_geojson
from baraza.engine.lakes.formats.lake_tables import distance_table, distances_of, plan_table
from baraza.engine.lakes.siting import caveats
from baraza.engine.lakes.studies.best_plans import fresh
from baraza.engine.lakes.studies.design_runs import EFFORTS
from baraza.engine.lakes.studies.fitting import capacities
from baraza.engine.lakes.studies.goal import Objective


@click.group("lakes")
def command() -> None:
    """Which lakes to protect."""


def _fields(kind: type[lakes.Constants | lakes.Stress]) -> list[Any]:
    fields = {name: field.default for name, field in kind.model_fields.items() if name != "seed"}
    return [
        click.option(f"--{name.replace('_', '-')}", default=value, show_default=True) for name, value in fields.items()
    ]


count_options = stacked(
    click.option("--repeated", type=click.Choice(get_args(Repeated)), help="For several counts of a lake in a year."),
    click.option("--where", multiple=True, metavar="COLUMN=VALUE", help="Use only these rows of the counts."),
)
river_options = stacked(
    click.argument("name", metavar="LAKES"),
    click.option("--distances", metavar="FILE", help="A matrix or a list of km between the lakes."),
    click.option("--river", metavar="GEOJSON", help="Measure the distances along this river."),
    click.option("--sinuosity", type=float, help="Take straight lines times this. Without other distances: 2.5."),
    click.option("--counts", metavar="FILE", help="Fit the capacities to these yearly counts."),
    count_options,
    reading_options,
    out_option,
)
run_options = stacked(
    river_options,
    click.option("--quota", default=lakes.Scenario().quota, show_default=True),
    *_fields(lakes.Constants),
    *_fields(lakes.Stress),
    seed_option,
)
study_options = stacked(
    run_options,
    scheduler_option,
    click.option("--design", "designs", multiple=True, type=click.Choice(lakes.DESIGNS), help="Default: all."),
    click.option("--effort", "efforts", multiple=True, type=float, help="Default: 0 to 1 in tenths."),
)


def _fits(options: dict[str, Any]) -> pd.DataFrame:
    return lakes.fit(
        lakes.read_counts(source(options["counts"]), options["repeated"], assignments(options["where"], "--where"))
    )


def _open(options: dict[str, Any]) -> lakes.Riverscape:
    if sum(options[key] is not None for key in ("distances", "river", "sinuosity")) > 1:
        raise InputError(say("Give just one of --distances, --river and --sinuosity."))
    name, fitted = options["name"], capacities(_fits(options)) if options["counts"] else {}
    riverscape = with_capacities(
        open_model(name, EXAMPLES, lambda: lakes.read_riverscape(source(name), None, fitted)), fitted
    )
    if options["distances"]:
        return with_table(riverscape, distances_of(read_sheets(source(options["distances"])), riverscape.names))
    if options["river"]:
        return lakes.with_river(riverscape, lakes.read_river(source(options["river"])))
    return riverscape if options["sinuosity"] is None else with_straight_lines(riverscape, options["sinuosity"])


def _scenario(options: dict[str, Any]) -> lakes.Scenario:
    constants, stress = (
        kind(**{key: options[key] for key in kind.model_fields}) for kind in (lakes.Constants, lakes.Stress)
    )
    return lakes.Scenario(quota=options["quota"], constants=constants, stress=stress)


@command.command()
@study_options
@click.option("--persistence", is_flag=True, help="Print the shares of occupied and healthy lakes instead.")
def simulate(
    designs: tuple[str, ...], efforts: tuple[float, ...], persistence: bool, out: Path | None, **options: Any
) -> None:
    """Mean abundance and catch of each lake, by design and effort."""
    riverscape = _open(options)
    with working(options["scheduler"]) as runner:
        study = lakes.simulate(riverscape, _scenario(options), designs, efforts or EFFORTS, runner)
    emit(study.persistence if persistence else study.lakes, out, caveats(riverscape))


@command.command()
@study_options
@click.option("--show", type=click.Choice(["ranking", "coefficients", "means", "contrasts"]), default="ranking")
@click.option("--at", default=0.5, show_default=True, help="The effort at which means and contrasts are taken.")
def statistics(
    designs: tuple[str, ...], efforts: tuple[float, ...], show: str, at: float, out: Path | None, **options: Any
) -> None:
    """The study's mixed model on those runs."""
    riverscape = _open(options)
    with working(options["scheduler"]) as runner:
        study = lakes.simulate(riverscape, _scenario(options), designs, efforts or EFFORTS, runner.part(0, 0.1))
        model = lakes.mixed_model(study.lakes, runner.part(0.1, 1))
    tables = {
        "ranking": model.ranking,
        "coefficients": model.coefficients(),
        "means": model.means(at),
        "contrasts": model.contrasts(at),
    }
    emit(tables[show], out, caveats(riverscape))


@command.command()
@run_options
@click.option("--effort", type=float, required=True)
@click.option("--count", type=int, help="Guard exactly this many lakes.")
@click.option("--budget", type=float, help="Or spend at most this, by the table's cost column.")
@click.option("--objective", type=click.Choice(get_args(Objective)), default="abundance", show_default=True)
@click.option("--lock-in", "locked_in", multiple=True, metavar="LAKE")
@click.option("--lock-out", "locked_out", multiple=True, metavar="LAKE")
@click.option("--search", is_flag=True, help="Search even where every plan could be tried.")
@click.option("--alternatives", is_flag=True, help="Also print plans that are nearly as good.")
@click.option("--geojson", type=Path, metavar="FILE", help="Also write the best plan as a map.")
def optimise(
    effort: float, search: bool, alternatives: bool, geojson: Path | None, out: Path | None, **options: Any
) -> None:
    """The best lakes to guard."""
    if geojson:
        require_suffix(geojson, ".geojson", ".json")
    riverscape, scenario = _open(options), _scenario(options).replace(effort=effort)
    goal = lakes.Goal(**{key: options[key] for key in lakes.Goal.model_fields})
    with working() as runner:
        best = lakes.optimise(riverscape, scenario, goal, search, runner)
    notes = [
        *caveats(riverscape),
        best.method,
        say("Scored on fresh random numbers, from seed {seed}.", seed=str(fresh(scenario).constants.seed)),
    ]
    if geojson:
        save(
            geojson,
            plan_geojson(
                riverscape, plan_table(riverscape, best.plans[0].outcome.lakes), list(map(str, notes))
            ).encode(),
        )
    frames = [
        plan.outcome.lakes.assign(design=f"alternative-{rank}" if rank else "best", effort=effort)
        for rank, plan in enumerate(best.plans if alternatives else best.plans[:1])
    ]
    emit(pd.concat(frames)[["design", "effort", *best.plans[0].outcome.lakes]], out, notes)


@command.command()
@click.argument("counts")
@count_options
@reading_options
@out_option
def fit(out: Path | None, **options: Any) -> None:
    """Growth rate and capacity of each lake, from yearly counts."""
    fits = _fits(options)
    if fitted := fits["r"].count():
        warn(
            [
                say(
                    "Lakes with a fit: {count}. Their mean growth rate: {rate}.",
                    count=fitted,
                    rate=round(fits["r"].mean(), 3),
                )
            ]
        )
    emit(fits, out)


@command.command("distances")
@river_options
def distance_list(out: Path | None, **options: Any) -> None:
    """The km between the lakes."""
    riverscape = _open(options)
    emit(distance_table(riverscape), out, caveats(riverscape))
