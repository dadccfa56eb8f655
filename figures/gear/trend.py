"""How the fishery is doing, at a glance: for a phone, the wall and the report. Plain HTML and SVG."""

import math
from collections.abc import Sequence
from html import escape

import pandas as pd

from baraza.engine.gear import FoodWeb
from baraza.engine.gear.stocks.history.overview import GearCourse, Overview, overview_of
from baraza.engine.gear.stocks.history.periods import ENOUGH_TRIPS
from baraza.engine.gear.stocks.history.trend import Direction, Trend
from baraza.figures import kit
from baraza.figures.answer import MARKS
from baraza.figures.gear import simple
from baraza.figures.pictures import picture_html
from baraza.language import Namer, _, from_to, joined, namer, ngettext, number, percent, rounded

MOST_GEARS = 6
MOST_STOCKS = 4
WIDTH, HEIGHT, MARGIN = 120, 44, 4  # of a gear's small chart


def title() -> str:
    return _("How is our fishery doing?")


def years_in_words(years: Sequence[int]) -> str:
    return from_to(str(min(years)), str(max(years)))


def basis(overview: Overview, name: Namer) -> str:
    """Say how many trips the figures come from, of which years, and of which sites if only some are chosen."""
    phrases = [ngettext("From {count} trip", "From {count} trips", overview.trips)]
    if overview.years:
        phrases.append(years_in_words(overview.years))
    if overview.history.chosen_sites:
        phrases.append(joined([site_name(site, name) for site in overview.history.chosen_sites]))
    return " · ".join(phrases)


def site_name(site: str, name: Namer) -> str:
    return name(site) if site else _("No site named")


def verdict_html(trend: Trend) -> kit.Html:
    """Return a trend in a few words: rising, falling, the usual ups and downs, or too few years."""
    match trend.direction:
        case Direction.RISING:
            return f'<b class="up">{MARKS["up"]} {escape(_("rising"))}</b>'
        case Direction.FALLING:
            return f'<b class="down">{MARKS["down"]} {escape(_("falling"))}</b>'
        case Direction.USUAL:
            return f"<small>{escape(_('usual ups and downs'))}</small>"
    return f"<small>{escape(_('too few years'))}</small>"


def course_svg(course: GearCourse, years: Sequence[int]) -> kit.Html:
    """Draw the years that can be compared, with their ranges. The scale starts at zero, so small swings look small."""
    shown = course.years.dropna(subset="comparable")
    if shown.empty:
        return "<span></span>"
    to_comparable = (shown["comparable"] / shown["catch_rate"]).fillna(1)
    highs = shown["high"] * to_comparable
    top = highs.max() or 1

    def points(rates: pd.Series) -> list[tuple[float, float]]:
        along = (rates.index - years[0]) / (years[-1] - years[0])
        across = MARGIN + along * (WIDTH - 2 * MARGIN)
        down = HEIGHT - 1 - rates / top * (HEIGHT - 1 - MARGIN)
        return list(zip(across, down, strict=True))

    def path(corners: Sequence[tuple[float, float]]) -> str:
        return " ".join(f"{x:.1f},{y:.1f}" for x, y in corners)

    line = points(shown["comparable"])
    band = points(highs) + points(shown["low"] * to_comparable)[::-1]
    dots = "".join(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.2"/>' for x, y in line)
    said = "; ".join(f"{year}: {rounded(rate, 2)}" for year, rate in shown["comparable"].items())
    return (
        f'<svg class="course" viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{escape(said)}">'
        f'<path d="M0 {HEIGHT - 1}H{WIDTH}"/><polygon points="{path(band)}"/><polyline points="{path(line)}"/>'
        f"{dots}</svg>"
    )


def busiest_gears(overview: Overview, most: int | None = None) -> dict[str, GearCourse]:
    """Return the gears with most trips today first."""
    return dict(sorted(overview.gears.items(), key=lambda item: -item[1].trips_today)[:most])


def _now(course: GearCourse) -> str:
    if not course.trips_today and len(course.years):
        return _("last logged in {year}", year=str(course.years.index.max()))
    if math.isnan(course.today):
        return _("too few trips")
    return _("{amount} kg now", amount=rounded(course.today, 2))


def _gear_line(web: FoodWeb, gear: str, course: GearCourse, years: Sequence[int]) -> kit.Html:
    pictures = {each.name: simple.picture(each) for each in web.gears}
    named = f'<span class="who"><b>{escape(namer(web)(gear))}</b><small>{escape(_now(course))}</small></span>'
    picture = picture_html(pictures.get(gear, "boat"))
    return f"<li>{picture}{named}{course_svg(course, years)}{verdict_html(course.trend)}</li>"


def _rate_notes(overview: Overview, courses: dict[str, GearCourse], name: Namer) -> list[str]:
    """Say what the catch rates of these gears rest on."""
    notes = []
    if any(course.trend.sampling_differs for course in courses.values()):
        notes.append(_("Years are compared only at the same landing sites and in the same months."))
    for_a_boat = [name(gear) for gear, course in courses.items() if course.is_for_a_boat]
    if for_a_boat:
        notes.append(_("No crew is given, so the catch rate is a whole boat's: {gears}.", gears=joined(for_a_boat)))
    since = [f"{name(gear)} ({year})" for gear, year in overview.reaching_back.items() if gear in courses]
    if since:
        notes.append(_("The last twelve months have few trips, so “now” begins earlier: {gears}.", gears=joined(since)))
    unsure = [name(gear) for gear, course in courses.items() if 0 < course.trips_today < ENOUGH_TRIPS]
    if unsure:
        notes.append(_("Unsure, with under {count} trips: {gears}.", count=ENOUGH_TRIPS, gears=joined(unsure)))
    left_out = len(overview.gears) - len(courses)
    if left_out:
        notes.append(_("More gears under Analyse: {count}.", count=left_out))
    return notes


def card(heading: str, body: kit.Html, notes: Sequence[str] = ()) -> kit.Html:
    small = "".join(f'<p class="aside">{escape(note)}</p>' for note in notes)
    return f'<section class="box doing"><h2>{escape(heading)}</h2>{body}{small}</section>'


def catch_rate_card(web: FoodWeb, overview: Overview, most: int | None = None) -> kit.Html:
    """Show each gear's catch in a fisher-day: now, over the years, and whether it is rising or falling."""
    courses = busiest_gears(overview, most)
    lines = "".join(_gear_line(web, gear, course, overview.years) for gear, course in courses.items())
    return card(_("A day's catch"), f'<ol class="courses">{lines}</ol>', _rate_notes(overview, courses, namer(web)))


def in_ten(low: float, high: float) -> str:
    """Word a share, or a range of shares, as so many in ten."""
    if round(10 * high) == 0:
        return _("under 1 in 10")
    if round(10 * low) == 10:
        return _("over 9 in 10")
    return _("{count} in 10", count=from_to(number(round(10 * low)), number(round(10 * high))))


def _immature_line(name: str, low: float, high: float) -> kit.Html:
    """Draw ten fish: small ones for the young, faint ones for those that may be, and large ones for the grown."""
    young = round(10 * low)
    doubtful = round(10 * high) - young
    kinds = ["young"] * young + ["doubtful"] * doubtful + ["grown"] * (10 - young - doubtful)
    fish = "".join(f'<i class="{kind}">{picture_html("fish")}</i>' for kind in kinds)
    tone = "down" if young >= 5 else ""
    said = f'<b>{escape(name)}</b> <span class="{tone}">{escape(in_ten(low, high))}</span>'
    return f'<li>{said}<span class="ten">{fish}</span></li>'


def immature_card(web: FoodWeb, overview: Overview, most: int | None = None) -> kit.Html:
    """Show the share of each stock's measured fish that were too small to have spawned."""
    sizes = overview.sizes.dropna(subset="immature").iloc[:most]
    if sizes.empty:
        return ""
    lines = ""
    for stock, row in sizes.iterrows():
        lines += _immature_line(namer(web)(str(stock)), row["immature_low"], row["immature_high"])
    notes = []
    if (sizes["immature_low"] < sizes["immature_high"]).any():
        notes.append(_("A range means that the size at first spawning is not known."))
    return card(_("Caught before they could spawn"), f'<ol class="immature">{lines}</ol>', notes)


def at_a_glance(web: FoodWeb) -> tuple[str, kit.Html]:
    """Return what a meeting's figures rest on, and their cards. Both are empty if the logbook has nothing to show."""
    overview = overview_of(web)
    if not overview or (len(overview.years) < 2 and overview.sizes.empty):
        return "", ""
    cards = catch_rate_card(web, overview, MOST_GEARS) + immature_card(web, overview, MOST_STOCKS)
    return basis(overview, namer(web)), cards


def beside_the_question(trend: Trend) -> kit.Html:
    """Say what a stock's catch rate has done, for people who are asked how much of it is left."""
    if trend.direction is Direction.TOO_FEW_YEARS:
        return ""
    years = years_in_words(list(trend.levels))
    if trend.direction is Direction.USUAL:
        said = _("A day's catch, {years}: usual ups and downs.", years=years)
    else:
        change = percent(round(trend.change * 20) / 20, signed=True)
        said = _("A day's catch, {years}: about {change}.", years=years, change=change)
    if trend.has_halved:
        said += " " + _("A catch rate that has halved rules out “nearly all”.")
    return f'<small class="evidence">{escape(said)}</small>'
