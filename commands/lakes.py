"""`baraza lakes`."""

from pathlib import Path
from typing import Any, get_args

import click
import pandas as pd

from baraza.commands.common import (
    emit,
    open_model,
    out_option,
    reading_options,
    require_suffix,
    save,
    scheduler_option,
    stacked,
    warn,
    working,
)
from baraza.commands.lakes_options import (
    Options,
    count_options,
    field_sheet_of,
    flags_of,
    method_option,
    notes_of,
    open_lakes,
    outlook_of,
    outlook_options,
    read_lakes,
    regression_of,
    river_options,
    run_options,
    scenario_of,
    study_options,
    value_from,
)
from baraza.engine import lakes
from baraza.engine.compute.runner import Runner
from baraza.engine.errors import InputError, Message, listed, say
from baraza.engine.lakes import location_checks
from baraza.engine.lakes.examples import EXAMPLES
from baraza.engine.lakes.formats.geojson import plan_geojson
from baraza.engine.lakes.formats.lake_tables import distance_table, plan_table
from baraza.engine.lakes.model import Sales
from baraza.engine.lakes.scenario import Basis, QuotaRules
from baraza.engine.lakes.studies import quota
from baraza.engine.lakes.studies.best_plans import fresh
from baraza.engine.lakes.studies.count_checks import fit_by_filter, unused_by_filter
from baraza.engine.lakes.studies.design_runs import EFFORTS, Study
from baraza.engine.lakes.studies.fitting import spread_of_rates
from baraza.engine.lakes.studies.futures import SHARES, Futures, futures_of
from baraza.engine.lakes.studies.goal import Objective


@click.group("lakes")
def command() -> None:
    """Which lakes to protect, and next year's quota."""


def _study(
    options: Options, designs: tuple[str, ...], efforts: tuple[float, ...], runner: Runner
) -> tuple[Study, list[Message]]:
    riverscape = open_lakes(options)
    scenario = scenario_of(options, riverscape)
    return lakes.simulate(riverscape, scenario, designs, efforts or EFFORTS, runner), notes_of(riverscape, scenario)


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
    if show == "protection":
        notes += model.notes
    emit(tables[show](), out, notes)


@command.command()
@run_options
@scheduler_option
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
    riverscape = open_lakes(options)
    goal = value_from(lakes.Goal, options)
    scenario = scenario_of(options, riverscape).replace(effort=effort)
    with working(options["scheduler"]) as runner:
        best = runner.whole(lakes.optimise, riverscape, scenario, goal, search)
    notes = [
        *notes_of(riverscape, scenario),
        best.method,
        say("Scored on fresh random numbers, from seed {seed}.", seed=str(fresh(scenario).constants.seed)),
        *best.plans[0].outcome.notes,
    ]
    plans = best.plans if alternatives else best.plans[:1]
    tables = [plan.outcome.lakes_with_means() for plan in plans]
    if geojson:
        best_map = plan_geojson(riverscape, plan_table(riverscape, tables[0]), [str(note) for note in notes])
        save(geojson, best_map.encode())
    frames = [
        table.assign(design=f"alternative-{rank}" if rank else "best", effort=effort)
        for rank, table in enumerate(tables)
    ]
    emit(pd.concat(frames)[["design", "effort", *tables[0]]], out, notes)


def _about_growth_rates(fits: pd.DataFrame) -> list[Message]:
    rates = fits["r"]
    mean = say(
        "Lakes with a fit: {count}. Their mean growth rate: {rate}.", count=rates.count(), rate=round(rates.mean(), 3)
    )
    spread = spread_of_rates(fits)
    return [mean, spread] if spread else [mean]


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
        counts = field_sheet_of(options).counts
        fits = fit_by_filter(counts, outlook_of(options), options["seed"])
        emit(fits, out, [*unused_by_filter(counts), *_ranges(options)])
        return
    fits = regression_of(options)
    if fits["r"].count():
        warn(_about_growth_rates(fits))
    doubted = [str(lake) for lake, note in fits[["lake", "note"]].to_numpy() if note and "error" in note.template]
    advice = say("Counting error alone could explain the r of: {lakes}. Try --method filter.", lakes=listed(doubted))
    emit(fits, out, [advice] if doubted else [])


@command.command("distances")
@river_options
def distance_list(out: Path | None, **options: Any) -> None:
    """The km between the lakes."""
    riverscape = open_lakes(options, ["place"])
    unknown = location_checks.unplaced(riverscape)
    if unknown:
        raise InputError(say("Give these lakes a place like that of the others: {lakes}.", lakes=listed(unknown)))
    emit(distance_table(riverscape), out, notes_of(riverscape))


def _ranges(options: Options) -> list[Message]:
    """Say which ranges the filter starts from, and how it treats the counting error."""
    outlook = outlook_of(options)
    ranges = say(
        "The starting ranges are ours, and not published: r from {growth_low} to {growth_high}, and K from "
        "{capacity_low} to {capacity_high} times the highest count.",
        **outlook.model_dump(include={"growth_low", "growth_high", "capacity_low", "capacity_high"}),
    )
    if outlook.fixed("counting_error") is None:
        return [ranges, say("Each draw has its own counting error. Give --counting-error if you know it.")]
    return [ranges, say("The counting error is fixed at {error}.", error=outlook.counting_error)]


def _suggestion(futures: Futures) -> Message:
    if futures.suggested is None:
        return say("No share is suggested. The legal ceiling is {count} fish.", count=futures.ceiling)
    facts = {"share": futures.suggested, "risk": futures.scenario.rules.accepted_risk, "count": futures.ceiling}
    return say("Suggested share, for a risk of at most {risk}: {share}. The legal ceiling is {count} fish.", **facts)


def _counted_lakes(options: Options) -> lakes.Riverscape:
    """Return the counted lakes, with any figures of sales that the flags give."""

    def read() -> lakes.Riverscape:
        sheet = field_sheet_of(options)
        if options["name"]:
            return sheet.added_to(read_lakes(options["name"], {}, ()))
        return sheet.alone(Path(options["counts"]).stem)

    riverscape = open_model(options["counts"], EXAMPLES, read)
    given_sales = value_from(Sales, options).model_dump(exclude_defaults=True)
    return riverscape.replace(sales=riverscape.sales.replace(**given_sales))


@command.command("quota")
@click.argument("counts")
@click.option("--share", "shares", multiple=True, type=float, help="Of the count. Default: 0, 0.18, 0.2, 0.25 and 0.3.")
@click.option("--lakes", "name", metavar="LAKES", help="A table or a map with the lakes' classes and capacities.")
@click.option("--by-lake", is_flag=True, help="Print the request of each lake instead.")
@click.option("--page", type=Path, metavar="FILE", help="Also write the request as an HTML page to print.")
@click.option("--place", metavar="NAME", help="The name on that page. Default: a line to write it on.")
@stacked(*flags_of(QuotaRules, basis=click.Choice(get_args(Basis))))
@stacked(
    *flags_of(
        Sales, households=int, **dict.fromkeys(("price_a_kg", "guarding_cost", "counting_cost", "cost_a_fish"), float)
    )
)
@stacked(*flags_of(lakes.Stress, "drought_reach"))
@outlook_options
@count_options
@reading_options
@out_option
def quota_request(
    shares: tuple[float, ...], by_lake: bool, page: Path | None, place: str | None, out: Path | None, **options: Any
) -> None:
    """Next year's request, its risk, and next year's count.

    --by-lake and --page take the first --share, or else the suggested one. After a sharp fall none is suggested.
    """
    if page:
        require_suffix(page, ".html", ".htm")
    riverscape = _counted_lakes(options)
    scenario = lakes.Scenario(
        question="quota",
        outlook=outlook_of(options),
        stress=value_from(lakes.Stress, options),
        rules=value_from(QuotaRules, options),
        constants=value_from(lakes.Constants, options),
    )
    futures = futures_of(riverscape, scenario)
    table = futures.table(shares or SHARES)
    scenario = quota.following_suggestion(riverscape, scenario.replace(share=shares[0] if shares else None))
    if by_lake or page:
        chosen = quota.possible_request(riverscape, scenario)
        caveats = list(chosen.caveats)
    else:
        chosen = quota.request(riverscape, scenario)
        caveats = list(futures.caveats)
    objections = [caveat for caveat in caveats if caveat in chosen.objections]
    notes = [caveat for caveat in caveats if caveat not in objections]
    if futures.test:
        notes.append(futures.test)
    notes += [*_ranges(options), _suggestion(futures), futures.on_year]
    if table["request"].max() > futures.ceiling:
        notes.append(say("Some of these requests are above the ceiling."))
    if page:
        from baraza.figures.lakes.request_page import request_html  # the other commands start without the figures

        if place is None and not riverscape.example:
            place = ""  # a file's name is not the place's
        save(page, request_html(riverscape, scenario, chosen, place).encode())
    emit(chosen.lakes if by_lake else table, out, notes, objections)
