"""What was understood of an open logbook, for its keeper to check."""

import math

from baraza.engine.gear.stocks.formats.logbook.review import Review, TripAsRead
from baraza.engine.gear.stocks.inputs import UNNAMED
from baraza.figures import kit
from baraza.figures.answer import list_html
from baraza.language import NOTHING, _, from_to, joined, long_date, ngettext, number, rounded, worded

MOST_GEARS = 12


def _extent(review: Review) -> str:
    trips = ngettext("{count} trip", "{count} trips", review.trips)
    if not review.years:
        return trips
    return f"{trips} ({from_to(str(review.years[0]), str(review.years[-1]))})"


def _usual_trips(review: Review) -> kit.Html:
    rows = []
    for trip in review.usual_trips[:MOST_GEARS]:
        crew = NOTHING if math.isnan(trip.crew) else rounded(trip.crew, 2)
        species = NOTHING if trip.species in ("", UNNAMED) else trip.species
        rows.append(kit.table_row(trip.gear, rounded(trip.kg, 2), crew, species))
    return kit.table([_("A usual trip"), _("Kg"), _("People"), _("Mostly")], rows)


def _as_read(trip: TripAsRead) -> str:
    """Word one trip, as in “4 January 2024, Trap, 2 people: Rabbitfish 6 kg and Emperor 2 kg”."""
    facts = [long_date(trip.day)] if trip.day else []
    facts.append(trip.gear)
    if not math.isnan(trip.crew):
        facts.append(ngettext("{count} person", "{count} people", round(trip.crew)))
    catches = []
    for species, kg in trip.kg_by_species.items():
        weight = _("{kg} kg", kg=rounded(kg, 4) if kg < 1000 else number(kg))
        catches.append(weight if species == UNNAMED else f"{species} {weight}")
    return f"{', '.join(facts)}: {joined(catches, 6)}."


def review_html(review: Review) -> kit.Html:
    """Show the years and trips, any warnings, a usual trip of each gear, and a few real trips."""
    return kit.card(
        _("Is this your logbook? {extent}", extent=_extent(review)),
        *(kit.notice(worded(warning)) for warning in review.warnings),
        _usual_trips(review),
        kit.paragraphs([_("Find these trips in your book. If they differ, a column or the unit is wrong.")]),
        list_html([_as_read(trip) for trip in review.real_trips]),
    )
