"""`baraza lakes`."""

from collections.abc import Collection
from pathlib import Path
from typing import Any, TypeVar, get_args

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
from baraza.engine.compute.runner import Runner
from baraza.engine.errors import InputError, Message, listed, say
from baraza.engine.files import Source, as_source
from baraza.engine.files.sheets import read_sheets
from baraza.engine.files.unpack import SHAPEFILE_PARTS
from baraza.engine.lakes import editing, siting
from baraza.engine.lakes.examples import EXAMPLES
from baraza.engine.lakes.formats.counts import FieldSheet, Repeated
from baraza.engine.lakes.formats.geojson import plan_geojson
from baraza.engine.lakes.formats.lake_tables import STUDY_NEEDS, distance_table, distances_of, plan_table
from baraza.engine.lakes.formats.maps import as_one
from baraza.engine.lakes.model import Sales
from baraza.engine.lakes.scenario import Basis, Dispersal, QuotaRules
from baraza.engine.lakes.studies import own_lakes, quota
from baraza.engine.lakes.studies.best_plans import fresh
from baraza.engine.lakes.studies.count_checks import fit_by_filter
from baraza.engine.lakes.studies.design_runs import EFFORTS, Study
from baraza.engine.lakes.studies.fitting import capacities, spread_of_rates
from baraza.engine.lakes.studies.goal import Objective
from baraza.engine.values import Value

AnyValue = TypeVar("AnyValue", bound=Value)
Options = dict[str, Any]


@click.group("lakes")
def command() -> None:
    """Which lakes to protect, and next year's quota."""


def _fields(kind: type[Value], *left_out: str, **types: Any) -> list[Any]:
    """A flag for each field."""
    return [
        click.option(f"--{name.replace('_', '-')}", default=field.default, type=types.get(name), show_default=True)
        for name, field in kind.model_fields.items()
        if name not in left_out
    ]


def _made(kind: type[AnyValue], options: Options) -> AnyValue:
    return kind(**{key: options[key] for key in kind.model_fields if key in options})


method_option = click.option(
    "--method",
    type=click.Choice(["regression", "filter"]),
    default="regression",
    show_default=True,
    help="How counts are fitted: as in the study, or allowing for counting error and catches.",
)
count_options = stacked(
    click.option(
        "--years-in-a-row",
        default=lakes.Constants().years_in_a_row,
        show_default=True,
        help="That the regression needs.",
    ),
    click.option("--repeated", type=click.Choice(get_args(Repeated)), help="For several counts of a lake in a year."),
    click.option("--where", multiple=True, metavar="COLUMN=VALUE", help="Use only these rows of the counts."),
)
outlook_options = stacked(*_fields(lakes.Outlook, "runs"), seed_option)
river_options = stacked(
    click.argument("name", metavar="LAKES"),
    click.option("--distances", metavar="FILE", help="A matrix or a list of km between the lakes."),
    click.option("--river", metavar="MAP", help="Measure the distances along the lines of this GIS or GPS file."),
    click.option("--bridge", type=click.FloatRange(0, 1000), metavar="KM", help="Close gaps in the river up to this."),
    click.option("--mend", is_flag=True, help="Mend coordinates that seem swapped or wrongly signed."),
    click.option("--sinuosity", type=float, help="Take straight lines times this. Without other distances: 2.5."),
    click.option("--counts", metavar="FILE", help="Fit the capacities to these yearly counts."),
    count_options,
    reading_options,
    out_option,
)
run_options = stacked(
    river_options,
    click.option("--quota", type=float, help="Default: 0.3, or with --method filter as in the last years."),
    method_option,
    click.option("--dispersal", type=click.Choice(get_args(Dispersal)), help="Default: study; with filter, balanced."),
    *_fields(lakes.Constants, "seed", "dispersal", "years_in_a_row"),
    *_fields(lakes.Outlook),
    *_fields(lakes.Stress),
    seed_option,
)
study_options = stacked(
    run_options,
    scheduler_option,
    click.option("--design", "designs", multiple=True, type=click.Choice(lakes.DESIGNS), help="Default: all."),
    click.option("--effort", "efforts", multiple=True, type=float, help="Default: 0 to 1 in tenths."),
)


def _map_source(name: str) -> Source:
    """A shapefile comes with the files beside it."""
    path = Path(name)
    if path.suffix.lower() != ".shp" or not path.is_file():
        return source(name)
    beside = [x for x in path.parent.iterdir() if x.stem == path.stem and x.suffix.lower() in SHAPEFILE_PARTS]
    return source(as_one([as_source(each) for each in beside]))


def _counts_arguments(options: Options) -> tuple[Source, Repeated | None, dict[str, str]]:
    return source(options["counts"]), options["repeated"], assignments(options["where"], "--where")


def _field_sheet(options: Options) -> FieldSheet:
    return lakes.read_field_sheet(*_counts_arguments(options))


def _regression(options: Options) -> pd.DataFrame:
    return lakes.fit(
        lakes.read_counts(*_counts_arguments(options)),
        _made(lakes.Outlook, options).counting_error,
        lakes.Constants(years_in_a_row=options["years_in_a_row"]).years_in_a_row,
    )


def _fit_notes(fits: pd.DataFrame, riverscape: lakes.Riverscape) -> list[Message]:
    used, notes = editing.matched(fits["lake"], riverscape.names), editing.match_notes(fits["lake"], riverscape.names)
    for name, capacity, note in fits[["lake", "capacity", "note"]].to_numpy():
        if name not in used and capacity == capacity:
            notes.append(
                say("The capacity of {capacity} that “{lake}” fits is not used.", lake=name, capacity=round(capacity))
            )
        elif name in used and note:
            shown = f"{capacity:.0f}" if capacity == capacity else "none"
            notes.append(
                say("“{lake}” (fitted capacity: {capacity}): {note}", lake=name, capacity=shown, note=str(note))
            )
    return notes


def _read(name: str, fitted: dict[str, float], needs: Collection[str]) -> lakes.Riverscape:
    return open_model(name, EXAMPLES, lambda: lakes.read_riverscape(_map_source(name), None, fitted, needs))


def _open(options: Options, needs: Collection[str] = STUDY_NEEDS) -> lakes.Riverscape:
    if sum(options[key] is not None for key in ("distances", "river", "sinuosity")) > 1:
        raise InputError(say("Give just one of --distances, --river and --sinuosity."))
    if options["bridge"] is not None and not options["river"]:
        raise InputError(say("--bridge needs --river."))
    needs = {*needs} - {"place"} if options["distances"] else needs
    if options.get("method") == "filter":
        riverscape = _read(options["name"], {}, ())
        if options["counts"]:
            sheet = _field_sheet(options)
            warn(x for x in editing.match_notes((x.lake for x in sheet.counts), riverscape.names) if "first" in x.facts)
            riverscape = sheet.added_to(riverscape)
    elif options["counts"]:
        fitted = capacities(fits := _regression(options))
        riverscape = editing.with_capacities(_read(options["name"], fitted, needs), fitted)
        warn(_fit_notes(fits, riverscape))
    else:
        riverscape = _read(options["name"], {}, needs)
    return _measured(riverscape, options)


def _measured(riverscape: lakes.Riverscape, options: Options) -> lakes.Riverscape:
    if options["distances"]:
        distances = distances_of(read_sheets(source(options["distances"])), riverscape.names)
        riverscape = editing.with_table(riverscape, distances)
    elif options["river"]:
        river = lakes.read_river(_map_source(options["river"]), riverscape.lakes)
        riverscape = lakes.with_river(riverscape, river)
    elif options["sinuosity"] is not None:
        riverscape = editing.with_straight_lines(riverscape, options["sinuosity"])
    if options["mend"] and (slipped := [problem.label for problem in siting.problems(riverscape) if problem.slip]):
        riverscape = editing.with_places_mended(riverscape)
        warn([say("The coordinates of these lakes were mended: {lakes}.", lakes=listed(slipped))])
    if options["bridge"]:
        before, riverscape = riverscape, lakes.with_river(riverscape, riverscape.river, options["bridge"])
        warn([say("Gaps that were bridged: {count}.", count=len(riverscape.river) - len(before.river))])
    return riverscape


def _scenario(options: Options, riverscape: lakes.Riverscape) -> lakes.Scenario:
    constants = _made(lakes.Constants, options | {"dispersal": options["dispersal"] or "study"})
    scenario, outlook = (
        lakes.Scenario(constants=constants, stress=_made(lakes.Stress, options)),
        _made(lakes.Outlook, options),
    )
    if options["method"] == "filter":
        constants = constants.replace(dispersal=options["dispersal"] or "balanced")
        scenario = own_lakes.anchored(scenario.replace(constants=constants, outlook=outlook), riverscape)
    elif outlook.replace(counting_error=lakes.Outlook().counting_error) != lakes.Outlook():
        raise InputError(say("The ranges of r and K, and the years ahead, need --method filter."))
    return scenario if options["quota"] is None else scenario.replace(quota=options["quota"])


def _notes(riverscape: lakes.Riverscape, scenario: lakes.Scenario | None = None) -> list[Message]:
    """With the flags that would mend what they tell of."""
    found = list(own_lakes.caveats(riverscape, scenario.today()) if scenario else siting.caveats(riverscape))
    if any(problem.slip for problem in siting.problems(riverscape)):
        found.append(say("Give --mend to move them there."))
    if gap := max((problem.gap_km for problem in siting.problems(riverscape)), default=0):
        found.append(say("Give --bridge {km} to close gaps of that size.", km=gap))
    if any("paper" in message.facts for message in found):
        found.append(say("Give --dispersal balanced for that rule."))
    return found


def _study(
    options: Options, designs: tuple[str, ...], efforts: tuple[float, ...], runner: Runner
) -> tuple[Study, list[Message]]:
    riverscape = _open(options)
    scenario = _scenario(options, riverscape)
    return lakes.simulate(riverscape, scenario, designs, efforts or EFFORTS, runner), _notes(riverscape, scenario)


@command.command()
@study_options
@click.option("--persistence", is_flag=True, help="Print the shares of occupied and healthy lakes instead.")
def simulate(
    designs: tuple[str, ...], efforts: tuple[float, ...], persistence: bool, out: Path | None, **options: Any
) -> None:
    """Mean abundance and catch of each lake, by design and effort."""
    with working(options["scheduler"]) as runner:
        study, notes = _study(options, designs, efforts, runner)
    emit(study.persistence if persistence else study.lakes, out, notes)


@command.command()
@study_options
@click.option(
    "--show",
    type=click.Choice(["ranking", "coefficients", "means", "contrasts", "tests", "protection", "efforts"]),
    default="ranking",
    help="The last three are the paper's Tables 2, S4 and S5.",
)
@click.option("--full", is_flag=True, help="Report the paper's full model, and not the best by AIC.")
@click.option("--at", default=0.5, show_default=True, help="The effort at which means and contrasts are taken.")
def statistics(
    designs: tuple[str, ...], efforts: tuple[float, ...], show: str, at: float, out: Path | None, **options: Any
) -> None:
    """The study's mixed model on those runs."""
    with working(options["scheduler"]) as runner:
        study, notes = _study(options, designs, efforts, runner.part(0, 0.1))
        model = lakes.mixed_model(study.lakes, runner.part(0.1, 1), options["full"])
    tables = {
        "ranking": lambda: model.ranking,
        "coefficients": model.coefficients,
        "means": lambda: model.means(at),
        "contrasts": lambda: model.contrasts(at),
        "tests": model.tests,
        "protection": lambda: model.protection_contrasts(at),
        "efforts": lambda: model.effort_contrasts(sorted(set(efforts or EFFORTS))),
    }
    emit(tables[show](), out, [*notes, *model.notes * (show == "protection")])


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
    riverscape, goal = _open(options), _made(lakes.Goal, options)
    scenario = _scenario(options, riverscape).replace(effort=effort)
    with working() as runner:
        best = lakes.optimise(riverscape, scenario, goal, search, runner)
    notes = [
        *_notes(riverscape, scenario),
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
@method_option
@outlook_options
@count_options
@reading_options
@out_option
def fit(out: Path | None, **options: Any) -> None:
    """Growth rate and capacity of each lake, from yearly counts."""
    if options["method"] == "filter":
        emit(
            fit_by_filter(_field_sheet(options).counts, _made(lakes.Outlook, options), options["seed"]),
            out,
            [_ranges(options)],
        )
        return
    fits = _regression(options)
    if fitted := fits["r"].count():
        warn(
            [
                say(
                    "Lakes with a fit: {count}. Their mean growth rate: {rate}.",
                    count=fitted,
                    rate=round(fits["r"].mean(), 3),
                ),
                *filter(None, [spread_of_rates(fits)]),
            ]
        )
    doubted = [str(lake) for lake, note in fits[["lake", "note"]].to_numpy() if note and "error" in note.template]
    advice = say("Counting error alone could explain the r of: {lakes}. Try --method filter.", lakes=listed(doubted))
    emit(fits, out, [advice] if doubted else [])


@command.command("distances")
@river_options
def distance_list(out: Path | None, **options: Any) -> None:
    """The km between the lakes."""
    riverscape = _open(options, ["place"])
    if unknown := siting.unplaced(riverscape):
        raise InputError(say("Give these lakes a place like that of the others: {lakes}.", lakes=listed(unknown)))
    emit(distance_table(riverscape), out, _notes(riverscape))


def _ranges(options: Options) -> Message:
    return say(
        "The starting ranges are ours, and not published: r from {growth_low} to {growth_high}, K from {capacity_low} "
        "to {capacity_high} times the highest count, and a counting error of {counting_error}.",
        **_made(lakes.Outlook, options).model_dump(),
    )


@command.command("quota")
@click.argument("counts")
@click.option("--share", "shares", multiple=True, type=float, help="Of the count. Default: 0, 0.18, 0.2, 0.25 and 0.3.")
@click.option("--lakes", "name", metavar="LAKES", help="A table or a map with the lakes' classes and capacities.")
@click.option("--by-lake", is_flag=True, help="Print the request of each lake instead.")
@click.option("--page", type=Path, metavar="FILE", help="Also write the request as an HTML page to print.")
@stacked(*_fields(QuotaRules, basis=click.Choice(get_args(Basis))))
@stacked(
    *_fields(
        Sales, households=int, **dict.fromkeys(("price_a_kg", "guarding_cost", "counting_cost", "cost_a_fish"), float)
    )
)
@stacked(*_fields(lakes.Stress, "drought_reach"))
@outlook_options
@count_options
@reading_options
@out_option
def quota_request(
    shares: tuple[float, ...], by_lake: bool, page: Path | None, out: Path | None, **options: Any
) -> None:
    """Next year's request, its risk, and next year's count.

    --by-lake and --page take the first --share, or else the suggested one.
    """
    if page:
        require_suffix(page, ".html", ".htm")

    def read() -> lakes.Riverscape:
        sheet = _field_sheet(options)
        return (
            sheet.added_to(_read(options["name"], {}, ()))
            if options["name"]
            else sheet.alone(Path(options["counts"]).stem)
        )

    riverscape, sales = open_model(options["counts"], EXAMPLES, read), _made(Sales, options)
    riverscape = riverscape.replace(sales=riverscape.sales.replace(**sales.model_dump(exclude_defaults=True)))
    parts: dict[str, Any] = {
        "outlook": lakes.Outlook,
        "stress": lakes.Stress,
        "rules": QuotaRules,
        "constants": lakes.Constants,
    }
    scenario = lakes.Scenario(question="quota", **{key: _made(kind, options) for key, kind in parts.items()})
    futures = quota.futures_of(riverscape, scenario)
    table = futures.table(shares or quota.SHARES)
    scenario = scenario.replace(share=shares[0] if shares else futures.suggested)
    chosen = (quota.possible_request if by_lake or page else quota.request)(riverscape, scenario)
    facts = {"share": futures.suggested, "risk": scenario.rules.accepted_risk, "count": futures.ceiling}
    notes = [
        *(chosen.caveats if by_lake else futures.caveats),
        *filter(None, [futures.test]),
        _ranges(options),
        say("Suggested share, for a risk of at most {risk}: {share}. The legal ceiling is {count} fish.", **facts),
    ]
    if table["request"].max() > futures.ceiling:
        notes.append(say("Some of these requests are above the ceiling."))
    if futures.series.is_fished_since:
        notes.append(say("The last count was fished already, so the request is taken only after next year's count."))
    if page:
        from baraza.figures.lakes.request_page import request_html  # the other commands start without the figures

        save(page, request_html(riverscape, scenario, chosen).encode())
    emit(chosen.lakes if by_lake else table, out, notes)
