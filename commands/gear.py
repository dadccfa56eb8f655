"""`baraza gear`."""

import math
from collections.abc import Collection
from pathlib import Path
from typing import Any

import click
import pandas as pd

from baraza.commands.common import (
    emit,
    notices,
    out_option,
    reading_options,
    require_suffix,
    save,
    scheduler_option,
    seed_option,
    source,
    warn,
    working,
)
from baraza.commands.gear_expect import expect
from baraza.commands.gear_options import (
    ban_of,
    ban_options,
    feeding_option,
    model_options,
    open_web,
    scenario_of,
    scenario_options,
    series_option,
    setting_options,
    settings_of,
    stored_named,
    stored_note,
    stored_option,
    with_series,
)
from baraza.commands.logbooks import from_catch, logbook
from baraza.commands.trends import sizes, trend
from baraza.engine import gear
from baraza.engine.errors import InputError, Message, NoAnswerError, Place, listed, say
from baraza.engine.files.exports import zipped
from baraza.engine.files.sheets import read_sheets
from baraza.engine.gear.earnings import amount_notes
from baraza.engine.gear.economics import Economics
from baraza.engine.gear.foodweb.dynamics.vulnerability import vulnerabilities
from baraza.engine.gear.foodweb.formats.growth_tables import read_growth
from baraza.engine.gear.foodweb.formats.interview_tables import matches_of
from baraza.engine.gear.foodweb.formats.yearly import history_of
from baraza.engine.gear.foodweb.growth import ROUGH, growth_table
from baraza.engine.gear.foodweb.interviews import suggest_matches
from baraza.engine.gear.foodweb.studies.clusters import cluster_table
from baraza.engine.gear.foodweb.studies.hindcast import STUDY_HISTORY
from baraza.engine.gear.foodweb.studies.pedigree_index import pedigree_note
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.saving import RPATH_OMITS, rpath_files, workbook_bytes
from baraza.engine.gear.scenario import NEAR_YEARS, SETTINGS, Quartile
from baraza.engine.names import Names

LIMITS = gear.Limits()
RELATIVE = say("Stocks have no size in tonnes, so biomass is 1 today. `gear outcomes` gives the range of the settings.")


def _caveats(outcome: Outcome) -> list[Message]:
    caveats = list(outcome.caveats)
    if not outcome.is_against_today:
        caveats.append(say("Each change is against the same year with no change in the fishing."))
    return caveats


def _repair_notes(changes: pd.DataFrame) -> list[Message]:
    """Word each input that a repair has changed."""
    notes = []
    for group, field, prey, before, after, _change in changes.itertuples(index=False):
        changed_input = f"{field} {prey}".strip()
        notes.append(
            say(
                "“{name}”, {input}: from {before} to {after}.",
                name=group,
                input=changed_input,
                before=before,
                after=after,
            )
        )
    return notes or [say("The model balances as it is.")]


def _require_no_stray_tables(folder: Path, files: Collection[str]) -> None:
    """Refuse a folder that holds one of Rpath's optional tables, if this model would not replace it."""
    for name in ("pedigree.csv", "stanzas.csv"):
        if name not in files and (folder / name).exists():
            raise InputError(
                say("Another model's {name} lies here, and would be read with this one.", Place(str(folder)), name=name)
            )


@click.group("gear")
def command() -> None:
    """What a gear ban does to fish and earnings."""


command.add_command(logbook)
command.add_command(trend)
command.add_command(sizes)
command.add_command(from_catch)
command.add_command(expect)


@command.command()
@model_options
@click.option("--allow-unbalanced", is_flag=True, help="Print the table even if an EE is over 1.")
@click.option("--repair", is_flag=True, help="First make the smallest change that balances it.")
@click.option("--save", "path", type=Path, metavar="FILE", help="Write the model as a workbook, repaired if asked.")
def balance(model: str, allow_unbalanced: bool, repair: bool, path: Path | None, out: Path | None) -> None:
    """Solve the mass balance."""
    web = open_web(model)
    notes = []
    if repair:
        repaired = gear.repair(web)
        web = repaired.web
        notes = _repair_notes(repaired.changes)
    balanced = gear.balance(web)
    if not allow_unbalanced:
        balanced.require_balanced()
    if path:
        require_suffix(path, ".xlsx")
        save(path, workbook_bytes(web))
    notes += [*balanced.caveats, *balanced.faults]
    pedigree = pedigree_note(web)
    if pedigree:
        notes.append(pedigree)
    emit(balanced.table(), out, notes)


@command.command()
@scenario_options
def simulate(out: Path | None, **options: Any) -> None:
    """Biomass and catch of each group, year by year. By default v is 2, or a stock model's middle setting."""
    web, scenario = scenario_of(options, is_plain_run=True)
    simulation = gear.simulate(web, scenario)
    last_year = options["years"] or math.inf
    rows = simulation.series[simulation.series["year"] <= last_year]
    notes = [*simulation.caveats, *simulation.notes, *stored_note(web, scenario)]
    if not web.kind.has_mass_balance:
        notes.append(RELATIVE)
    emit(rows, out, notes)


@command.command("vulnerabilities")
@model_options
@setting_options
@stored_option
def vulnerability_table(
    model: str,
    recall: str | None,
    growth: str | None,
    vulnerability: tuple[str, ...],
    quartile: Quartile,
    scenario: tuple[str, ...],
    out: Path | None,
) -> None:
    """The vulnerability of each feeding link under each setting."""
    web = gear.balance(open_web(model, recall, growth)).web
    settings = web.kind.settings(settings_of(web, scenario, vulnerability).settings or SETTINGS)
    table = gear.vulnerability_table(web, settings, quartile)
    notes = list(web.caveats)
    for setting in settings:
        notes += vulnerabilities(gear.balance(web), setting, quartile).explain()
    emit(table, out, notes)


@command.command()
@scenario_options
@click.option("--show", type=click.Choice(["changes", "verdicts", "clusters"]), default="changes", show_default=True)
def outcomes(show: str, out: Path | None, **options: Any) -> None:
    """Relative biomass, earnings and indicators under each setting."""
    web, scenario = scenario_of(options)
    outcome = gear.evaluate(web, scenario)
    notes = [*_caveats(outcome), *outcome.simulation.notes, *stored_note(outcome.web, outcome.scenario)]
    if show == "changes":
        table = outcome.changes
    elif show == "verdicts":
        table = outcome.verdicts()
        notes += amount_notes(outcome.earnings)
    else:
        table = cluster_table(outcome)
    emit(table, out, notes)


@command.command()
@scenario_options
def money(out: Path | None, **options: Any) -> None:
    """What each gear lands, pays and earns in the next ten years: in all, on a trip and for each fisher."""
    web, scenario = scenario_of(options)
    outcome = gear.evaluate(web, scenario.replace(horizon=scenario.horizon or NEAR_YEARS))
    notes = [say("Year 1 is today, or the first of a data set."), *outcome.caveats, *amount_notes(outcome.earnings)]
    if not all(fleet.trips and fleet.fishers for fleet in web.gears):
        notes.append(say("a_trip and a_year need each gear's trips and fishers. For stocks, see from-catch --gears."))
    emit(Economics(outcome).table(), out, notes)


@command.command()
@scenario_options
@click.option("--draws", type=int, required=True, help="How many balanced draws to run.")
@scheduler_option
@seed_option
def ensemble(draws: int, seed: int, out: Path | None, **options: Any) -> None:
    """Each outcome as a ratio, on inputs drawn within their pedigree."""
    web, scenario = scenario_of(options)
    with working(options["scheduler"]) as runner:
        runs = gear.ensemble(web, scenario, draws, seed, runner)
    emit(runs.table(), out, (*_caveats(gear.evaluate(web, scenario)), *runs.notes))


@command.command()
@ban_options
@scheduler_option
@click.option("--stock-fall", default=LIMITS.stock_fall, show_default=True, help="The most that a group may fall.")
@click.option("--earnings-fall", default=LIMITS.earnings_fall, show_default=True)
@click.option("--group", "groups", multiple=True, help="A group that the limit covers. Default: all landed ones.")
@click.option("--under", type=click.Choice(["all", "most"]), default=LIMITS.under, show_default=True)
def transition(
    stock_fall: float, earnings_fall: float, groups: tuple[str, ...], out: Path | None, **options: Any
) -> None:
    """How many of the banned gears' fishers each other gear can take within the limits."""
    web, scenario = ban_of(options)
    limits = gear.Limits(
        stock_fall=stock_fall,
        earnings_fall=earnings_fall,
        groups=groups or None,
        receivers=options["to"] or None,
        under=options["under"],
    )
    with working(options["scheduler"]) as runner:
        search = runner.whole(gear.fair_transition, web, scenario, limits)
    blocked = [search.blocked_by] if search.blocked_by else []
    if not search.best:
        raise NoAnswerError(say("No plan was found that keeps these limits."), *blocked)
    notes = [*_caveats(gear.evaluate(web, scenario)), *blocked, *search.best.warnings()]
    if scenario.keep_fishing:
        notes.append(say("The plan finds work for all of the banned gears' fishers, as if none ignored the ban."))
    emit(search.table(), out, notes)


scenario_option = click.option("--scenario", metavar="NAME", help="A stored one. Default: v = 2 and no other terms.")


@command.command()
@model_options
@scenario_option
@series_option(required=True)
def score(model: str, scenario: str | None, series: str, first_year: int | None, out: Path | None) -> None:
    """How far a run lies from each time series."""
    web, series = with_series(open_web(model), series, first_year)
    setting = stored_named(web, scenario) if scenario else "2"
    run = gear.simulate(web, gear.Scenario(settings=[setting], series=series, years=1))
    table = gear.score(web, series, setting)
    emit(table, out, (*run.caveats, say("The sum of squares is {ss}.", ss=table["ss"].sum())))


@command.command()
@model_options
@scenario_option
@series_option(required=True)
@click.option("--predators", type=int, metavar="K", help="Fit the vulnerabilities of the K most telling ones.")
@click.option("--knots", default=0, metavar="N", help="Also fit a production anomaly through so many knots.")
@click.option("--stepwise", is_flag=True, help="Try every mix of both, with the drivers and without.")
@click.option("--most", type=int, metavar="N", help="Stop --stepwise at so many parameters.")
@click.option(
    "--save", "path", type=Path, metavar="FILE", help="Write a workbook with the near-best fits as scenarios."
)
@scheduler_option
def fit(model: str, scenario: str | None, series: str, path: Path | None, out: Path | None, **options: Any) -> None:
    """Fit vulnerabilities and a production anomaly to time series, starting from v = 2. The best fit comes first."""
    has_parameters = options["predators"] is not None or options["knots"] > 0
    if options["stepwise"] == has_parameters:
        raise InputError(say("Give either --predators and --knots, or --stepwise."))
    if options["most"] is not None and not options["stepwise"]:
        raise InputError(say("--most needs --stepwise."))
    if path:
        require_suffix(path, ".xlsx")
    web, series = with_series(open_web(model), series, options["first_year"])
    terms = scenario and stored_named(web, scenario)
    with working(options["scheduler"]) as runner:
        if options["stepwise"]:
            fits = gear.stepwise(web, series, terms, options["most"], runner)
        else:
            fits = runner.whole(gear.fit, web, series, terms, options["predators"] or 0, options["knots"])
    notes = [*gear.balance(web).caveats, *fits.notes]
    if path:
        fitted, names = fits.as_settings()
        save(path, workbook_bytes(fitted))
        notes.append(say("Saved as the scenarios: {names}.", names=listed(names)))
    emit(fits.table(), out, notes)


@command.command()
@model_options
@setting_options
@stored_option
@feeding_option
@click.option("--history", metavar="FILE", help="A table of years_back and effort. Default: the study's.")
@click.option("--scores", is_flag=True, help="Print each setting's score.")
def hindcast(model: str, history: str | None, scores: bool, out: Path | None, **options: Any) -> None:
    """Set each vulnerability setting against what fishers recall."""
    web = open_web(model, options["recall"], options["growth"])
    past = history_of(read_sheets(source(history))) if history else STUDY_HISTORY
    scenario = settings_of(web, options["scenario"], options["vulnerability"], options["feeding_time"])
    result = gear.hindcast(web, scenario.replace(quartile=options["quartile"]), past)
    emit(result.scores if scores else result.groups, out, web.caveats)


@command.command("growth")
@click.argument("file")
@reading_options
@out_option
def growth_command(file: str, out: Path | None) -> None:
    """Natural mortality by Pauly's equation, and Fmax by yield per recruit, from a table of growth parameters."""
    emit(growth_table(read_growth(read_sheets(source(file)))), out, [ROUGH])


@command.command()
@model_options
@click.argument("files", nargs=-1, required=True)
@click.option("--matches", metavar="FILE", help="A table of species, group and share, beside those matched by name.")
@click.option("--leave-out", multiple=True, metavar="FISHER")
def interviews(
    model: str,
    files: tuple[str, ...],
    matches: str | None,
    leave_out: tuple[str, ...],
    out: Path | None,
) -> None:
    """Each group's past over present catch rate, from fishers' interviews."""
    web = open_web(model)
    answers = gear.read_interviews([source(file) for file in files])
    given = matches_of(read_sheets(source(matches)), Names(web.group_names)) if matches else ()
    matched = suggest_matches((answer.species for answer in answers), web, given)
    recalled = gear.knowledge(gear.Interviews(answers=answers, matches=matched, left_out=leave_out))
    warn(f"{row.fisher}, {row.species}: {row.reason}" for row in recalled.left_out.itertuples())
    emit(recalled.groups, out)


@command.command()
@click.argument("model")
@click.argument("path", type=Path)
@reading_options
def export(model: str, path: Path) -> None:
    """Write the model to PATH: a workbook if that ends in .xlsx, and else Rpath's layout, as a .zip or a folder."""
    require_suffix(path, ".xlsx", ".zip")
    web = open_web(model)
    notes = [*notices(), *web.caveats]
    suffix = path.suffix.lower()
    if suffix == ".xlsx":
        save(path, workbook_bytes(web))
        warn(notes)
        return
    files = rpath_files(web)
    if suffix == ".zip":
        save(path, zipped(files))
    else:
        _require_no_stray_tables(path, files)
        for name, content in files.items():
            save(path / name, content, make_folder=True)
    warn([RPATH_OMITS, *notes])
