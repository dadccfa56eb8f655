"""`baraza gear`."""

from pathlib import Path
from typing import Any, get_args

import click

from baraza.commands.common import (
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
from baraza.engine import gear
from baraza.engine.errors import InputError, NoAnswerError, Place, require_known, say
from baraza.engine.files.bundles import gather
from baraza.engine.files.exports import zipped
from baraza.engine.files.sheets import read_sheets
from baraza.engine.gear.dynamics.vulnerability import checked_settings, vulnerabilities
from baraza.engine.gear.examples import EXAMPLES
from baraza.engine.gear.formats.interview_tables import matches_of, read_recall
from baraza.engine.gear.formats.reading import SUFFIXES
from baraza.engine.gear.formats.yearly import history_of
from baraza.engine.gear.interviews import suggest_matches
from baraza.engine.gear.saving import RPATH_OMITS, rpath_files, workbook_bytes
from baraza.engine.gear.scenario import SETTINGS, Quartile
from baraza.engine.gear.studies.clusters import cluster_table
from baraza.engine.gear.studies.hindcast import STUDY_HISTORY
from baraza.engine.names import Names

DEFAULTS, LIMITS = gear.Scenario(), gear.Limits()


@click.group("gear")
def command() -> None:
    """What a gear ban does to fish and earnings."""


model_options = stacked(click.argument("model"), reading_options, out_option)
setting_options = stacked(
    click.option("--vulnerability", multiple=True, metavar="V", help="A number, tl, b0 or fmax."),
    click.option("--recall", metavar="FILE", help="What fishers recall, as `gear interviews` prints it."),
    click.option("--quartile", type=click.Choice(get_args(Quartile)), default="median", help="Of the recall, for b0."),
)
ban_options = stacked(
    model_options,
    setting_options,
    click.option("--ban", multiple=True, metavar="GEAR"),
    click.option("--pace", default=DEFAULTS.pace, show_default=True, help="The years that a ban takes."),
    click.option("--to", multiple=True, metavar="GEAR", help="A gear that takes in the banned gears' fishers."),
    click.option("--fishers", multiple=True, metavar="GEAR=N", help="How many fishers a gear has today."),
    click.option("--effort", multiple=True, metavar="GEAR=X", help="From year 2; all=X sets every gear."),
    click.option("--years", default=DEFAULTS.years, show_default=True),
    click.option("--feeding-time", default=0.0, metavar="RATE", help="Its adjustment a month. EwE uses 0.5."),
    click.option(
        "--forcing", multiple=True, type=float, metavar="X", help="Production in year 2, 3, …; the last holds."
    ),
    click.option("--habitat", multiple=True, metavar="JSON", help="See docs/gear.md."),
)
scenario_options = stacked(
    ban_options,
    click.option("--reallocate", is_flag=True, help="Move the banned gears' fishers to the other gears."),
    click.option("--share", default=1.0, type=click.FloatRange(0, 1), help="The share of them who move."),
    click.option("--move", multiple=True, metavar="GEAR=N", help="Move this many of them to this gear."),
)


def _open(model: str, recall: str | None = None) -> gear.FoodWeb:
    web = open_model(model, EXAMPLES, lambda: gear.read_food_web([source(each) for each in gather(model, SUFFIXES)]))
    return read_recall(web, read_sheets(source(recall))) if recall else web


def _ban(options: dict[str, Any], default_settings: tuple[str, ...] = ()) -> tuple[gear.FoodWeb, gear.Scenario]:
    web = _open(options["model"], options["recall"])
    if fishers := numbers_by_name(options["fishers"], "--fishers"):
        require_known(fishers, web.gear_names)
        web = web.replace(gears=[each.replace(fishers=fishers.get(each.name, each.fishers)) for each in web.gears])
    efforts = numbers_by_name(options["effort"], "--effort")
    if "all" in efforts:
        efforts = dict.fromkeys(web.gear_names, efforts.pop("all")) | efforts
    return web, gear.Scenario(
        banned=options["ban"],
        efforts=efforts,
        settings=options["vulnerability"] or default_settings,
        habitats=[gear.Habitat.from_json(text) for text in options["habitat"]],
        **{key: options[key] for key in ("years", "pace", "quartile", "feeding_time", "forcing")},
    )


def _prepare(options: dict[str, Any], default_settings: tuple[str, ...] = ()) -> tuple[gear.FoodWeb, gear.Scenario]:
    """The ban, with its fishers moved."""
    web, scenario = _ban(options, default_settings)
    scenario = scenario.replace(moved=numbers_by_name(options["move"], "--move"))
    if options["reallocate"] and not scenario.banned:
        raise InputError(say("--reallocate needs a gear to --ban."))
    if options["reallocate"] and scenario.moved:
        raise InputError(say("Give --reallocate or --move, not both."))
    if options["reallocate"]:
        return web, gear.reallocate(web, scenario, options["share"], options["to"])
    if options["to"] or options["share"] != 1:
        raise InputError(say("--share and --to need --reallocate."))
    return web, scenario


@command.command()
@model_options
@click.option("--allow-unbalanced", is_flag=True, help="Print the table even if an EE is over 1.")
def balance(model: str, allow_unbalanced: bool, out: Path | None) -> None:
    """Solve the mass balance."""
    balanced = gear.balance(_open(model))
    if not allow_unbalanced:
        balanced.require_balanced()
    emit(balanced.table(), out, (*balanced.caveats, *balanced.faults))


@command.command()
@scenario_options
def simulate(out: Path | None, **options: Any) -> None:
    """Biomass and catch of each group, year by year. The default vulnerability is 2."""
    simulation = gear.simulate(*_prepare(options, ("2",)))
    emit(simulation.series, out, (*simulation.balanced.caveats, *simulation.notes))


@command.command("vulnerabilities")
@model_options
@setting_options
def vulnerability_table(
    model: str, recall: str | None, vulnerability: tuple[str, ...], quartile: Quartile, out: Path | None
) -> None:
    """The vulnerability of each feeding link under each setting."""
    web = _open(model, recall)
    settings = checked_settings(web, vulnerability or SETTINGS)
    table = gear.vulnerability_table(web, settings, quartile)
    notes = [note for setting in settings for note in vulnerabilities(gear.balance(web), setting, quartile).explain()]
    emit(table, out, (*web.caveats, *notes))


@command.command()
@scenario_options
@click.option("--show", type=click.Choice(["changes", "verdicts", "clusters"]), default="changes", show_default=True)
def outcomes(show: str, out: Path | None, **options: Any) -> None:
    """Relative biomass, earnings and indicators under each setting."""
    outcome = gear.evaluate(*_prepare(options))
    tables = {
        "changes": lambda: outcome.changes,
        "verdicts": outcome.verdicts,
        "clusters": lambda: cluster_table(outcome),
    }
    emit(tables[show](), out, (*outcome.caveats, *outcome.simulation.notes))


@command.command()
@scenario_options
@click.option("--draws", type=int, required=True, help="How many balanced draws to run.")
@scheduler_option
@seed_option
def ensemble(draws: int, seed: int, out: Path | None, **options: Any) -> None:
    """Each outcome over today's, on inputs drawn within their pedigree."""
    web, scenario = _prepare(options)
    with working(options["scheduler"]) as runner:
        found = gear.ensemble(web, scenario, draws, seed, runner)
    emit(found.table(), out, (*gear.evaluate(web, scenario).caveats, *found.notes))


@command.command()
@ban_options
@click.option("--stock-fall", default=LIMITS.stock_fall, show_default=True, help="The most that a group may fall.")
@click.option("--earnings-fall", default=LIMITS.earnings_fall, show_default=True)
@click.option("--group", "groups", multiple=True, help="A group that the limit covers. Default: all landed ones.")
@click.option("--under", type=click.Choice(["all", "most"]), default=LIMITS.under, show_default=True)
def transition(
    stock_fall: float, earnings_fall: float, groups: tuple[str, ...], out: Path | None, **options: Any
) -> None:
    """How many of the banned gears' fishers each other gear can take within the limits."""
    web, scenario = _ban(options)
    limits = gear.Limits(
        stock_fall=stock_fall,
        earnings_fall=earnings_fall,
        groups=groups or None,
        receivers=options["to"] or None,
        under=options["under"],
    )
    with working() as runner:
        found = gear.fair_transition(web, scenario, limits, runner=runner)
    blocked = [found.blocked_by] if found.blocked_by else []
    if not found.best:
        raise NoAnswerError(say("No plan was found that keeps these limits."), *blocked)
    emit(found.table(), out, (*gear.evaluate(web, scenario).caveats, *blocked))


@command.command()
@model_options
@setting_options
@click.option("--history", metavar="FILE", help="A table of years_back and effort. Default: the study's.")
@click.option("--scores", is_flag=True, help="Print each setting's score.")
def hindcast(
    model: str,
    recall: str | None,
    vulnerability: tuple[str, ...],
    quartile: Quartile,
    history: str | None,
    scores: bool,
    out: Path | None,
) -> None:
    """Set each vulnerability setting against what fishers recall."""
    web = _open(model, recall)
    past = history_of(read_sheets(source(history))) if history else STUDY_HISTORY
    found = gear.hindcast(web, gear.Scenario(settings=vulnerability, quartile=quartile), past)
    emit(found.scores if scores else found.groups, out, web.caveats)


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
    web, answers = _open(model), gear.read_interviews([source(file) for file in files])
    given = matches_of(read_sheets(source(matches)), Names(web.group_names)) if matches else ()
    matched = suggest_matches((answer.species for answer in answers), web, given)
    found = gear.knowledge(gear.Interviews(answers=answers, matches=matched, left_out=leave_out))
    warn(f"{row.fisher}, {row.species}: {row.reason}" for row in found.left_out.itertuples())
    emit(found.groups, out)


@command.command()
@click.argument("model")
@click.argument("path", type=Path)
@reading_options
def export(model: str, path: Path) -> None:
    """Write the model to PATH: a workbook if that ends in .xlsx, and else Rpath's layout, as a .zip or a folder."""
    require_suffix(path, ".xlsx", ".zip")
    web, notes = _open(model), notices()
    if path.suffix.lower() == ".xlsx":
        save(path, workbook_bytes(web))
    elif path.suffix.lower() == ".zip":
        save(path, zipped(rpath_files(web)))
    else:
        files = rpath_files(web)
        if "pedigree.csv" not in files and (path / "pedigree.csv").exists():
            raise InputError(
                say("Another model's pedigree lies here, and would be read with this one.", Place(str(path)))
            )
        for name, content in files.items():
            save(path / name, content, make_folder=True)
    warn([*([] if path.suffix.lower() == ".xlsx" else [RPATH_OMITS]), *notes, *web.caveats])
