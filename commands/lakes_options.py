"""The options of `baraza lakes`, and the lakes and scenario that they describe."""

import math
from collections.abc import Collection
from pathlib import Path
from typing import Any, TypeVar, get_args

import click
import pandas as pd

from baraza.commands.common import (
    assignments,
    open_model,
    out_option,
    reading_options,
    scheduler_option,
    seed_option,
    source,
    stacked,
    warn,
)
from baraza.engine import lakes
from baraza.engine.errors import InputError, Message, listed, say
from baraza.engine.files import Source, as_source
from baraza.engine.files.sheets import read_sheets
from baraza.engine.files.unpack import SHAPEFILE_PARTS
from baraza.engine.geo.map_files import as_one
from baraza.engine.lakes import editing, location_checks
from baraza.engine.lakes.examples import EXAMPLES
from baraza.engine.lakes.formats.counts import FieldSheet, Repeated
from baraza.engine.lakes.formats.distance_sheets import distances_of
from baraza.engine.lakes.formats.lake_tables import STUDY_NEEDS
from baraza.engine.lakes.scenario import UNFITTED_NOISE, Dispersal, Noise
from baraza.engine.lakes.studies import own_lakes
from baraza.engine.lakes.studies.fitting import capacities
from baraza.engine.values import Value

AnyValue = TypeVar("AnyValue", bound=Value)
Options = dict[str, Any]


def flags_of(kind: type[Value], *left_out: str, **types: Any) -> list[Any]:
    """Return a flag for each field of `kind`. `types` has the types that a default does not show."""
    return [
        click.option(f"--{name.replace('_', '-')}", default=field.default, type=types.get(name), show_default=True)
        for name, field in kind.model_fields.items()
        if name not in left_out
    ]


def value_from(kind: type[AnyValue], options: Options) -> AnyValue:
    """Return a `kind` made from the options that are named as its fields."""
    return kind(**{key: options[key] for key in kind.model_fields if key in options})


def outlook_flags(*left_out: str) -> list[Any]:
    """Return an option for each assumption of a projection, except the fields of `Outlook` named in `left_out`."""
    noise_flags = [
        click.option(f"--{name.replace('_', '-')}", type=float, help="Default: each draw of the fit has its own.")
        for name in UNFITTED_NOISE
    ]
    return [*flags_of(lakes.Outlook, "given_noise", *UNFITTED_NOISE, *left_out), *noise_flags]


def outlook_of(options: Options) -> lakes.Outlook:
    """Return the ranges that the flags give. A noise that no flag gives is left to the draws."""
    outlook = value_from(lakes.Outlook, {key: value for key, value in options.items() if key not in UNFITTED_NOISE})
    for noise in get_args(Noise):
        outlook = outlook.with_noise(noise, options.get(noise))
    return outlook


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
outlook_options = stacked(*outlook_flags("runs"), seed_option)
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
    *flags_of(lakes.Constants, "seed", "dispersal", "years_in_a_row"),
    *outlook_flags(),
    *flags_of(lakes.Stress),
    seed_option,
)
study_options = stacked(
    run_options,
    scheduler_option,
    click.option("--design", "designs", multiple=True, type=click.Choice(lakes.DESIGNS), help="Default: all."),
    click.option("--effort", "efforts", multiple=True, type=float, help="Default: 0 to 1 in tenths."),
)


def _map_source(name: str) -> Source:
    """Open a table or a map. A shapefile comes with the files beside it."""
    path = Path(name)
    if path.suffix.lower() != ".shp" or not path.is_file():
        return source(name)
    parts = [
        file for file in path.parent.iterdir() if file.stem == path.stem and file.suffix.lower() in SHAPEFILE_PARTS
    ]
    return source(as_one([as_source(part) for part in parts]))


def _counts_arguments(options: Options) -> tuple[Source, Repeated | None, dict[str, str]]:
    return source(options["counts"]), options["repeated"], assignments(options["where"], "--where")


def field_sheet_of(options: Options) -> FieldSheet:
    return lakes.read_field_sheet(*_counts_arguments(options))


def regression_of(options: Options) -> pd.DataFrame:
    """Read the counts that the options name, and return each lake's fitted growth rate and carrying capacity."""
    return lakes.fit(
        lakes.read_counts(*_counts_arguments(options)),
        outlook_of(options).counting_error,
        lakes.Constants(years_in_a_row=options["years_in_a_row"]).years_in_a_row,
    )


def _fit_notes(fits: pd.DataFrame, riverscape: lakes.Riverscape) -> list[Message]:
    """Say how the counted lakes were matched, which fits are not used, and what is doubtful in the others."""
    used = editing.matched(fits["lake"], riverscape.names)
    notes = editing.match_notes(fits["lake"], riverscape.names)
    for name, capacity, note in fits[["lake", "capacity", "note"]].to_numpy():
        has_capacity = not math.isnan(capacity)
        if name not in used and has_capacity:
            notes.append(
                say("The capacity of {capacity} that “{lake}” fits is not used.", lake=name, capacity=round(capacity))
            )
        elif name in used and note:
            shown = f"{capacity:.0f}" if has_capacity else "none"
            notes.append(
                say("“{lake}” (fitted capacity: {capacity}): {note}", lake=name, capacity=shown, note=str(note))
            )
    return notes


def read_lakes(name: str, fitted: dict[str, float], needs: Collection[str]) -> lakes.Riverscape:
    return open_model(name, EXAMPLES, lambda: lakes.read_riverscape(_map_source(name), None, fitted, needs))


def open_lakes(options: Options, needs: Collection[str] = STUDY_NEEDS) -> lakes.Riverscape:
    """Return the lakes that the options name, with their counts or fitted capacities, and their distances."""
    if sum(options[key] is not None for key in ("distances", "river", "sinuosity")) > 1:
        raise InputError(say("Give just one of --distances, --river and --sinuosity."))
    if options["bridge"] is not None and not options["river"]:
        raise InputError(say("--bridge needs --river."))
    if options["distances"]:
        needs = set(needs) - {"place"}
    if options.get("method") == "filter":
        riverscape = read_lakes(options["name"], {}, ())
        if options["counts"]:
            sheet = field_sheet_of(options)
            notes = editing.match_notes([count.lake for count in sheet.counts], riverscape.names)
            warn(note for note in notes if "first" in note.facts)
            riverscape = sheet.added_to(riverscape)
    elif options["counts"]:
        fits = regression_of(options)
        fitted = capacities(fits)
        riverscape = editing.with_capacities(read_lakes(options["name"], fitted, needs), fitted)
        warn(_fit_notes(fits, riverscape))
    else:
        riverscape = read_lakes(options["name"], {}, needs)
    return _measured(riverscape, options)


def _measured(riverscape: lakes.Riverscape, options: Options) -> lakes.Riverscape:
    """Return the lakes with the distances and the repairs that the options ask for."""
    if options["distances"]:
        distances = distances_of(read_sheets(source(options["distances"])), riverscape.names)
        riverscape = editing.with_table(riverscape, distances)
    elif options["river"]:
        river = lakes.read_river(_map_source(options["river"]), riverscape.lakes)
        riverscape = lakes.with_river(riverscape, river)
    elif options["sinuosity"] is not None:
        riverscape = editing.with_straight_lines(riverscape, options["sinuosity"])
    if options["mend"]:
        slipped = [problem.label for problem in location_checks.problems(riverscape) if problem.slip]
        if slipped:
            riverscape = editing.with_places_mended(riverscape)
            warn([say("The coordinates of these lakes were mended: {lakes}.", lakes=listed(slipped))])
    if options["bridge"]:
        lines_before = len(riverscape.river)
        riverscape = lakes.with_river(riverscape, riverscape.river, options["bridge"])
        warn([say("Gaps that were bridged: {count}.", count=len(riverscape.river) - lines_before)])
    return riverscape


def scenario_of(options: Options, riverscape: lakes.Riverscape) -> lakes.Scenario:
    """Return the study's long run, or with `--method filter` a projection from today."""
    constants = value_from(lakes.Constants, options | {"dispersal": options["dispersal"] or "study"})
    scenario = lakes.Scenario(constants=constants, stress=value_from(lakes.Stress, options))
    outlook = outlook_of(options)
    if options["method"] == "filter":
        constants = constants.replace(dispersal=options["dispersal"] or "balanced")
        scenario = own_lakes.anchored(scenario.replace(constants=constants, outlook=outlook), riverscape)
    else:
        # Of a projection's flags, the regression uses only the counting error.
        other_flags = outlook.replace(counting_error=UNFITTED_NOISE["counting_error"], given_noise=())
        if other_flags != lakes.Outlook():
            raise InputError(say("The ranges of r and K, and the years ahead, need --method filter."))
    return scenario if options["quota"] is None else scenario.replace(quota=options["quota"])


def notes_of(riverscape: lakes.Riverscape, scenario: lakes.Scenario | None = None) -> list[Message]:
    """Return the caveats, with the flags that would mend what they tell of."""
    notes = list(own_lakes.caveats(riverscape, scenario.today()) if scenario else location_checks.caveats(riverscape))
    if any(problem.slip for problem in location_checks.problems(riverscape)):
        notes.append(say("Give --mend to move them there."))
    gap = max((problem.gap_km for problem in location_checks.problems(riverscape)), default=0)
    if gap:
        notes.append(say("Give --bridge {km} to close gaps of that size.", km=gap))
    if any("paper" in message.facts for message in notes):
        notes.append(say("Give --dispersal balanced for that rule."))
    return notes
