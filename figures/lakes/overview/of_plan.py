"""A plan's Overview: the map, the fish by lake, the study's designs, and the years.

A plan is shown as its change against today's rules. Today's rules themselves are shown as amounts.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from baraza.engine.lakes import Riverscape, Scenario, by_lake
from baraza.engine.lakes.outcomes import Outcome
from baraza.engine.lakes.studies.plan_overview import THIS_PLAN, Compared, beside_designs, fish_by_lake, net_flows
from baraza.engine.lakes.verdicts import CATCH, FISH, HALF_A_FISH, Verdicts
from baraza.figures import charts
from baraza.figures.answer import MARKS
from baraza.figures.cards import Card
from baraza.figures.charts import DOWN, NEUTRAL, PLAN, SERIES, UP
from baraza.figures.lakes import pinned, words
from baraza.figures.lakes.form_parts import parts_of
from baraza.figures.lakes.maps.layout import short_names
from baraza.figures.lakes.overview import change_map
from baraza.figures.lakes.overview.change_map import Mark, Screen
from baraza.figures.lakes.words import between, whole
from baraza.figures.lakes.years_ahead import years_of_spell
from baraza.figures.linked_charts import MOST_ROWS, Box, Course, boxplots, courses
from baraza.language import _, number

MOST_FLOWS = 24
COLOURS = {"up": UP, "down": DOWN, "same": NEUTRAL, "unclear": NEUTRAL}


@dataclass(frozen=True)
class Shown:
    """A plan with its results, and the lake that is followed through the charts."""

    riverscape: Riverscape
    scenario: Scenario
    plan: Outcome
    today: Outcome
    verdicts: Verdicts
    chosen: str | None

    @property
    def when(self) -> str:
        return parts_of(self.scenario).when(self.scenario)

    @property
    def lakes(self) -> dict[str, Compared]:
        return fish_by_lake(self.riverscape, self.scenario)


def _measure(when: str, is_amount: bool) -> str:
    """Say what the figures are: the adults themselves, or their change."""
    if not is_amount:
        when = _("{when}, against today's rules", when=when)
    return _("Adult fish {when}", when=when)


def _ends(compared: Compared, is_amount: bool) -> tuple[float, ...]:
    return compared.amount_box if is_amount else compared.difference_box


def _box(key: str, name: str, compared: Compared, is_amount: bool) -> Box:
    ends = _ends(compared, is_amount)
    if is_amount:
        return Box(key, name, ends, PLAN, pinned.amount(ends[2], compared.change.plan))
    return Box(key, name, ends, COLOURS[compared.change.direction], between(ends[0], ends[-1]))


def _said(boxes: Sequence[Box]) -> str:
    return ". ".join(f"{box.name}: {box.said}" for box in boxes)


def _table(heading: str, rows: Mapping[str, Compared], measure: str, is_amount: bool) -> pd.DataFrame:
    columns = [_("Low end"), _("Lower quartile"), _("Median"), _("Upper quartile"), _("High end")]
    table = pd.DataFrame([_ends(compared, is_amount) for compared in rows.values()], columns=columns).round(1)
    table.insert(0, heading, list(rows))
    table.insert(1, _("Measure"), measure)
    return table


def _directions(shown: Shown, direction: str) -> list[str]:
    """Return the lakes whose fish go this way, those that change most first."""
    changes = {name: compared.change for name, compared in shown.lakes.items()}
    names = [name for name, change in changes.items() if change.direction == direction]
    return sorted(names, key=lambda name: -abs(changes[name].difference.median))


def _map_title(shown: Shown, largest_source: str | None) -> str:
    if not shown.verdicts.is_as_today:
        up = len(_directions(shown, "up"))
        down = len(_directions(shown, "down"))
        return _("Lakes with more fish: {up}. With fewer: {down}", up=up, down=down)
    if largest_source:
        return _("The largest flow of fish leaves {lake}", lake=largest_source)
    return _("No lake gains fish from another")


def _map(shown: Shown, screen: Screen) -> Card:
    """Return the map, on which a lake's size is its fish and its colour is their change."""
    riverscape = shown.riverscape
    is_amount = shown.verdicts.is_as_today
    guarded = shown.plan.lakes["protected"].tolist()
    marks = []
    for name, is_guarded, compared in zip(short_names(riverscape.names), guarded, shown.lakes.values(), strict=True):
        change = compared.change
        label = name if change.direction == "same" else f"{MARKS[change.direction]} {name}"
        weight = change.plan.median if is_amount else abs(change.difference.median)
        marks.append(Mark(label, change.plan.median, COLOURS[change.direction], is_guarded, weight))
    adults = np.array([mark.fish for mark in marks])
    flows = net_flows(riverscape, shown.scenario, adults, MOST_FLOWS)
    if flows and is_amount:  # the title names this lake, so the map names it first
        marks[flows[0].source] = marks[flows[0].source]._replace(weight=np.inf)
    measure = _measure(shown.when, is_amount)
    statuses = words.status_names()

    def table() -> pd.DataFrame:
        by_name = _table(_("Lake"), shown.lakes, measure, is_amount)
        by_name.insert(1, _("Guarded or open"), [statuses[is_guarded] for is_guarded in guarded])
        return by_name

    named_flows = [f"{riverscape.names[flow.source]} → {riverscape.names[flow.target]}" for flow in flows[:5]]
    return Card(
        "lake-changes",
        _map_title(shown, riverscape.names[flows[0].source] if flows else None),
        f"{_('Wedges point where fish move')}. {change_map.key(riverscape)}",
        change_map.lake_marks(riverscape, marks, flows, shown.chosen, screen),
        ". ".join([_("Map of the lakes"), *named_flows]),
        table,
    )


def _lakes_title(shown: Shown, fullest: str) -> str:
    if shown.verdicts.is_as_today:
        return _("{lake} holds most fish", lake=fullest)
    gaining = _directions(shown, "up")
    losing = _directions(shown, "down")
    if gaining and losing:
        return _("{gainer} gains most, and {loser} loses most", gainer=gaining[0], loser=losing[0])
    if gaining:
        return _("{lake} gains most fish", lake=gaining[0])
    if losing:
        return _("{lake} loses most fish", lake=losing[0])
    return _("No lake clearly gains or loses fish")


def _by_lake(shown: Shown) -> Card:
    """Return boxplots of the lakes that change most, or hold most. The chosen lake is always among them."""
    is_amount = shown.verdicts.is_as_today
    medians = {name: _ends(compared, is_amount)[2] for name, compared in shown.lakes.items()}
    listed = sorted(medians, key=lambda name: (name != shown.chosen, -abs(medians[name])))[:MOST_ROWS]
    listed.sort(key=lambda name: -medians[name])
    boxes = [_box(name, name, shown.lakes[name], is_amount) for name in listed]
    measure = _measure(shown.when, is_amount)
    subtitle = measure
    if len(listed) < len(medians):
        subtitle += ". " + _("{count} of {total} lakes", count=len(listed), total=len(medians))
    return Card(
        "fish-by-lake",
        _lakes_title(shown, listed[0]),
        subtitle,
        boxplots(boxes, shown.chosen, reference=0, separatethousands=True),
        _said(boxes),
        lambda: _table(_("Lake"), shown.lakes, measure, is_amount),
    )


def _designs_title(designs: Mapping[str, Compared]) -> str:
    medians = {design: compared.change.difference.median for design, compared in designs.items()}
    ahead = [design for design, median in medians.items() if median > medians[THIS_PLAN] + HALF_A_FISH]
    if not ahead:
        return _("No design is likely to beat this plan")
    return _("Designs that may beat this plan: {count} of {total}", count=len(ahead), total=len(designs) - 1)


def _designs(shown: Shown) -> Card:
    designs = beside_designs(shown.riverscape, shown.scenario)
    names = words.design_names() | {THIS_PLAN: _("This plan")}
    boxes = [_box(design, names[design], compared, is_amount=False) for design, compared in designs.items()]
    measure = _measure(shown.when, is_amount=False)
    by_name = {names[design]: compared for design, compared in designs.items()}
    return Card(
        "plan-and-designs",
        _designs_title(designs),
        f"{measure}. {_('Lakes to guard')}: {number(shown.verdicts.guarded.plan)}",
        boxplots(boxes, THIS_PLAN, reference=0, separatethousands=True),
        _said(boxes),
        lambda: _table(_("Design"), by_name, measure, is_amount=False),
    )


def _years_title(shown: Shown) -> str:
    """Tell the lean years if there are any, and else the fish at the end."""
    fish = shown.lakes[shown.chosen].change if shown.chosen else shown.verdicts.fish
    if shown.verdicts.is_as_today:
        amount = _("About {count} fish", count=whole(fish.plan.median))
        return f"{amount} {shown.when} ({between(fish.plan.low, fish.plan.high)})"
    spell = shown.verdicts.spell
    if shown.chosen:
        spell = by_lake.lean_years_in_lake(shown.riverscape, shown.scenario, shown.chosen)
    if spell and spell.change.direction == "down":
        when = years_of_spell(shown.scenario, spell)
        if spell.course == "lean at first":
            return _("The catch is lower {when}, with no clear gain after", when=when)
        if spell.course != "all years":
            return _("The catch is lower {when}", when=when)
    return f"{pinned.fish_line(fish, shown.when).strong} {shown.when}"


def _years(shown: Shown) -> Card:
    """Return the fish and the catch year by year, in the chosen lake or else in all."""
    is_amount = shown.verdicts.is_as_today
    lines = []
    for measure, name, colour in ((FISH, _("Adult fish"), PLAN), (CATCH, _("Catch"), SERIES[0])):
        if shown.chosen:
            years = by_lake.years_in_lake(shown.riverscape, shown.scenario, shown.chosen, measure)
        else:
            years = by_lake.years_in_all(shown.plan, shown.today, shown.scenario, measure)
        low, middle, high = (years.amount if is_amount else years.difference).round(1).tolist()
        lines.append(Course("", name, middle, colour, low, high))
    numbers = list(range(1, len(lines[0].middle) + 1))
    lake = shown.chosen or _("All lakes")
    subtitle = _("{lake}, year by year") if is_amount else _("{lake}, against today's rules")

    def table() -> pd.DataFrame:
        columns: dict[str, Sequence[float]] = {_("Year"): numbers}
        for line in lines:
            for end, values in ((_("Low end"), line.low), (_("Median"), line.middle), (_("High end"), line.high)):
                columns[f"{line.name}: {end}"] = values
        return pd.DataFrame(columns)

    last_year = [f"{line.name}, {_('Year')} {numbers[-1]}: {between(line.low[-1], line.high[-1])}" for line in lines]
    return Card(
        "lakes-years",
        _years_title(shown),
        f"{subtitle.format(lake=lake)}. {_('Bands hold 8 runs in 10')}",
        courses(numbers, lines, reference=0, separatethousands=True, xaxis=charts.axis(_("Year"), showgrid=False)),
        ". ".join(last_year),
        table,
    )


def cards(shown: Shown, screen: Screen) -> list[Card]:
    return [_map(shown, screen), _by_lake(shown), _designs(shown), _years(shown)]
