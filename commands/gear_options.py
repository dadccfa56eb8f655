"""The options of `baraza gear`, and the model and scenario that they describe."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, get_args

import click

from baraza.commands.common import (
    Command,
    assignments,
    numbers_by_name,
    open_model,
    out_option,
    reading_options,
    source,
    stacked,
    warn,
)
from baraza.engine import gear, limits
from baraza.engine.errors import InputError, Message, Place, listed, require_known, say, unknown_name
from baraza.engine.files.bundles import gather
from baraza.engine.files.sheets import read_sheets
from baraza.engine.gear.examples import EXAMPLES
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.gear.foodweb.formats.growth_tables import read_growth
from baraza.engine.gear.foodweb.formats.interview_tables import read_recall
from baraza.engine.gear.foodweb.growth import growth_table, with_growth
from baraza.engine.gear.reading import SUFFIXES
from baraza.engine.gear.scenario import Quartile, on_stored
from baraza.engine.gear.stocks.inputs import MIDDLE
from baraza.engine.names import Names

DEFAULTS = gear.Scenario()

model_options = stacked(click.argument("model"), reading_options, out_option)
setting_options = stacked(
    click.option(
        "--vulnerability",
        "--setting",
        multiple=True,
        metavar="V",
        help="A number, tl, b0 or fmax. For stocks, such as low-fast.",
    ),
    click.option("--recall", metavar="FILE", help="What fishers recall, as `gear interviews` prints it."),
    click.option("--growth", metavar="FILE", help="Growth parameters, from which fmax takes M and Fmax."),
    click.option("--quartile", type=click.Choice(get_args(Quartile)), default="median", help="Of the recall, for b0."),
)
stored_option = click.option("--scenario", multiple=True, metavar="NAME", help="One that is stored in the model.")
feeding_option = click.option(
    "--feeding-time", default=0.0, metavar="RATE", help="Its adjustment a month. EwE uses 0.5."
)


def series_option(required: bool = False) -> Callable[[Command], Command]:
    return stacked(
        click.option(
            "--series", metavar="NAME|FILE", required=required, help="A stored data set, or a table of series."
        ),
        click.option("--first-year", type=int, help="The year of the balance, if that table starts later."),
    )


ban_options = stacked(
    model_options,
    setting_options,
    click.option("--ban", multiple=True, metavar="GEAR"),
    click.option("--pace", default=DEFAULTS.pace, show_default=True, help="The years that a ban takes."),
    click.option("--to", multiple=True, metavar="GEAR", help="A gear that takes in the banned gears' fishers."),
    click.option("--fishers", multiple=True, metavar="GEAR=N", help="How many fishers a gear has today."),
    click.option("--effort", multiple=True, metavar="GEAR=X", help="From year 2; all=X sets every gear."),
    click.option("--close", multiple=True, metavar="GEAR=4-6", help="Months without fishing, from year 2; or all=4-6."),
    click.option("--move-effort", is_flag=True, help="Move the closed months' effort to the open ones."),
    stored_option,
    click.option("--stored-effort", is_flag=True, help="Run it on its own effort. --series implies that."),
    series_option(),
    click.option(
        "--years",
        type=int,
        help="In all, with those of --series. Default: 50 from today; a run with no choices ends with its data.",
    ),
    click.option("--horizon", type=int, metavar="N", help="Speak of N years from now, as the page does with 10."),
    feeding_option,
    click.option(
        "--forcing", multiple=True, type=float, metavar="X", help="Production in year 2, 3, …; the last holds."
    ),
    click.option("--habitat", multiple=True, metavar="JSON", help="See docs/gear.md."),
)
scenario_options = stacked(
    ban_options,
    click.option("--reallocate", is_flag=True, help="Move the banned gears' fishers to the other gears."),
    click.option("--share", default=1.0, type=click.FloatRange(0, 1), help="The share of them who move."),
    click.option("--keep-fishing", default=0.0, type=click.FloatRange(0, 1), help="The share who ignore the ban."),
    click.option("--move", multiple=True, metavar="GEAR=N", help="Move this many of them to this gear."),
)


def open_web(model: str, recall: str | None = None, growth: str | None = None) -> gear.FoodWeb:
    web = open_model(model, EXAMPLES, lambda: gear.read_food_web([source(each) for each in gather(model, SUFFIXES)]))
    if growth:
        given = read_growth(read_sheets(source(growth)), web)
        if lacking := listed(growth_table(given).dropna(subset="note")["group"]):
            warn([say("These have no Fmax, so under fmax they take a vulnerability of 2: {groups}.", groups=lacking)])
        web = with_growth(web, given)
    return read_recall(web, read_sheets(source(recall))) if recall else web


def with_series(web: gear.FoodWeb, name: str, first_year: int | None) -> tuple[gear.FoodWeb, str]:
    """With the data set from a file, unless the model has one of that name."""
    stored = [data.name for data in web.data_sets]
    if found := Names(stored).find(name):
        if first_year:
            raise InputError(say("A stored data set has its own first year.", Place("--first-year")))
        return web, found
    if stored and not Path(name).exists():
        raise InputError(unknown_name(name, stored, Place("--series")))
    data = gear.read_time_series(web, source(name), first_year)
    return gear.with_data_set(web, data), data.name


def stored_named(web: gear.FoodWeb, name: str) -> str:
    if not web.scenarios:
        raise InputError(say("This model holds no stored scenario.", Place("--scenario")))
    if not (found := Names(web.scenario_named).find(name)):
        raise InputError(unknown_name(name, web.scenario_named, Place("--scenario")))
    return found


def settings_of(
    web: gear.FoodWeb, stored: tuple[str, ...], given: tuple[str, ...], feeding_time: float = 0.0
) -> gear.Scenario:
    """What --scenario, --vulnerability and --feeding-time ask for together."""
    scenario = on_stored(web, DEFAULTS, *(stored_named(web, name) for name in stored))
    if scenario.terms and feeding_time:
        raise InputError(say("That stored scenario has its own feeding time.", Place("--feeding-time")))
    return scenario.replace(settings=(*scenario.settings, *given), feeding_time=feeding_time)


def stored_note(web: gear.FoodWeb, scenario: gear.Scenario) -> list[Message]:
    """What the model holds that this run does not use."""
    found = []
    if web.scenarios and not web.scenario_named.keys() & {scenario.terms, *scenario.settings}:
        found.append(say("Stored, and not used without --scenario: {names}.", names=listed(web.scenario_named)))
    if web.data_sets and not scenario.series:
        found.append(
            say("Stored, and not used without --series: {names}.", names=listed(x.name for x in web.data_sets))
        )
    return found


def _months(text: str) -> list[int]:
    """Such as 4-6, 11-2 or 1,7-8."""
    months = []
    for part in text.split(","):
        found = re.fullmatch(r"(0?[1-9]|1[0-2])(?:[-–](0?[1-9]|1[0-2]))?", part.replace(" ", ""))
        if not found:
            raise InputError(say("Months are 1 to 12, as in 4-6, and not “{value}”.", Place("--close"), value=text))
        first, last = int(found[1]), int(found[2] or found[1])
        months += [(first - 1 + k) % MONTHS + 1 for k in range((last - first) % MONTHS + 1)]
    return months


def _closed(web: gear.FoodWeb, pairs: tuple[str, ...]) -> dict[str, list[int]]:
    closed: dict[str, set[int]] = {}
    for name, text in (assignments([pair], "--close").popitem() for pair in pairs):
        for each in web.gear_names if name == "all" else [name]:
            closed.setdefault(each, set()).update(_months(text))
    if any(len(months) == MONTHS for months in closed.values()):
        raise InputError(say("To close the whole year, use --ban or --effort.", Place("--close")))
    return {name: sorted(months) for name, months in closed.items()}


def _years(web: gear.FoodWeb, scenario: gear.Scenario, asked: int | None, may_stop: bool) -> int:
    """From today, which is a data set's last year. A plain run `may_stop` where the data or the effort do."""
    changes, past = scenario != scenario.today(), web.data_set(scenario.series).years - 1 if scenario.series else 0
    if asked is None:
        stored = [
            web.scenario_named[name].years
            for name in (scenario.terms or "", *scenario.settings)
            if name in web.scenario_named
        ]
        if may_stop and scenario.series:
            return DEFAULTS.years if changes else 1
        return max(stored) if may_stop and scenario.stored_effort else DEFAULTS.years
    limits.require_between(asked, 1, limits.YEARS, "years")
    if past and asked <= past + 1 and (changes or not may_stop):
        raise InputError(say("Choices begin after the data, so --years must be above {count}.", count=past + 1))
    return max(asked - past, 1)


def ban_of(options: dict[str, Any], default_settings: tuple[str, ...] = ()) -> tuple[gear.FoodWeb, gear.Scenario]:
    web = open_web(options["model"], options["recall"], options["growth"])
    if fishers := numbers_by_name(options["fishers"], "--fishers"):
        require_known(fishers, web.gear_names)
        web = web.replace(gears=[each.replace(fishers=fishers.get(each.name, each.fishers)) for each in web.gears])
    efforts = numbers_by_name(options["effort"], "--effort")
    if "all" in efforts:
        efforts = dict.fromkeys(web.gear_names, efforts.pop("all")) | efforts
    web, series = with_series(web, options["series"], options["first_year"]) if options["series"] else (web, None)
    scenario = settings_of(web, options["scenario"], options["vulnerability"], options["feeding_time"])
    if options["stored_effort"] and not options["scenario"]:
        raise InputError(say("--stored-effort needs a --scenario."))
    if options["move_effort"] and not options["close"]:
        raise InputError(say("--move-effort needs months to --close."))
    scenario = scenario.replace(
        closed=_closed(web, options["close"]),
        effort_moves=options["move_effort"],
        series=series,
        banned=options["ban"],
        efforts=efforts,
        habitats=[gear.Habitat.from_json(text) for text in options["habitat"]],
        **{key: options[key] for key in ("pace", "quartile", "forcing", "stored_effort", "horizon")},
    )
    usual = (MIDDLE,) if web.is_stocks and default_settings else default_settings
    scenario = scenario.replace(settings=scenario.settings or usual)
    return web, scenario.replace(years=_years(web, scenario, options["years"], may_stop=bool(default_settings)))


def scenario_of(options: dict[str, Any], default_settings: tuple[str, ...] = ()) -> tuple[gear.FoodWeb, gear.Scenario]:
    """The ban, with its fishers moved."""
    web, scenario = ban_of(options, default_settings)
    scenario = scenario.replace(moved=numbers_by_name(options["move"], "--move"), keep_fishing=options["keep_fishing"])
    if scenario.keep_fishing and not scenario.banned:
        raise InputError(say("--keep-fishing needs a gear to --ban."))
    if options["reallocate"] and not scenario.banned:
        raise InputError(say("--reallocate needs a gear to --ban."))
    if options["reallocate"] and scenario.moved:
        raise InputError(say("Give --reallocate or --move, not both."))
    if options["reallocate"]:
        return web, gear.reallocate(web, scenario, options["share"], options["to"])
    if options["to"] or options["share"] != 1:
        raise InputError(say("--share and --to need --reallocate."))
    return web, scenario
