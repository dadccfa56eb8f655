"""A logbook's sums and a stock model's today, for people to check."""

from baraza.engine.gear import FoodWeb, Gear
from baraza.engine.gear.earnings import earnings_of
from baraza.engine.gear.stocks.inputs import Logbook
from baraza.engine.gear.stocks.raising import logged_day, modelled_day
from baraza.figures import kit
from baraza.figures.answer import list_html
from baraza.figures.gear.money import with_unit
from baraza.language import NOTHING, Namer, _, joined, namer, number, percent, rounded


def _tonnes(gear: Gear) -> float:
    return sum(gear.landings.values())


def unvalued_notes(logbook: Logbook, name: Namer = str) -> list[str]:
    """Say which trips a mean value leaves out, and how their catch differs."""
    notes = []
    for sample in logbook.gears:
        if sample.unvalued:
            note = _(
                "{gear}: {count} of {total} trips lack a value. They landed {kg} kg a trip, against {usual} kg for all "
                "trips.",
                gear=name(sample.gear),
                count=number(sample.unvalued.trips),
                total=number(sample.trips),
                kg=rounded(1000 * sample.unvalued.tonnes / sample.unvalued.trips),
                usual=rounded(logbook.kg_of(sample.gear) / sample.trips),
            )
            notes.append(note)
    if not notes:
        return []
    method = _(
        "The logbook's value is the mean of the trips that have one. The model counts every trip, and prices a catch "
        "without a value like the rest. So the two can differ."
    )
    return [method, *notes]


def sums_html(logbook: Logbook) -> kit.Html:
    """Tabulate each gear's trips, catch and value, as the logbook has them."""
    rows = []
    for sample in logbook.gears:
        kg = logbook.kg_of(sample.gear)
        value = sample.value_of_a_trip()
        written = NOTHING if value is None else rounded(value)
        rows.append(kit.table_row(sample.gear, number(sample.trips), number(kg), rounded(kg / sample.trips), written))
    heads = [_("Gear"), _("Trips"), _("Kg in all"), _("Kg a trip, whole boat"), _("A trip's value, whole boat")]
    return kit.table(heads, rows) + list_html(unvalued_notes(logbook))


def year_html(web: FoodWeb) -> kit.Html:
    """Tabulate each gear's day for one fisher, and its year's catch, as the model has them."""
    rows = []
    for index, gear in enumerate(web.gears):
        day = modelled_day(web, index)
        tonnes = _("needs fishers and days") if gear.name in web.only_sampled else rounded(_tonnes(gear))
        rows.append(kit.table_row(namer(web)(gear.name), rounded(day.kg, 2), rounded(day.taken_home, 2), tonnes))
    taken_home = with_unit(_("Taken home a day, each"), web.currency)
    return kit.table([_("Gear"), _("Kg a day, each"), taken_home, _("Tonnes a year, together")], rows)


def _main_catch(gear: Gear, name: Namer) -> list[str]:
    """Name the three stocks that a gear lands most of, with their shares. A gear that lands nothing has no line."""
    landed = [stock for stock, tonnes in gear.landings.items() if tonnes]
    heaviest = sorted(landed, key=lambda stock: -gear.landings[stock])[:3]
    shares = [f"{name(stock)} {percent(gear.landings[stock] / _tonnes(gear))}" for stock in heaviest]
    return [f"{name(gear.name)}: {joined(shares)}."] if shares else []


def beside_the_logbook(web: FoodWeb) -> kit.Html:
    """Tabulate a fisher's day in the logbook and in the model, with the stocks that make up most of it."""
    name = namer(web)
    is_priced = earnings_of(web).priced
    heads = {"kg": _("Kg a day, each")}
    if is_priced:
        heads["sold_for"] = with_unit(_("Sold for a day, each"), web.currency)
    rows = []
    notes = []
    for index, gear in enumerate(web.gears):
        days = [logged_day(web.logbook, web.logbook.gears[index])] if web.logbook else []
        days.append(modelled_day(web, index))
        cells = []
        for measure in heads:
            cells.append(" | ".join(rounded(getattr(day, measure), 2) for day in days))
        rows.append(kit.table_row(name(gear.name), *cells))
        notes += _main_catch(gear, name)
    if not web.logbook:
        return kit.table([_("Gear"), *heads.values()], rows) + list_html(notes)
    if is_priced:
        notes += unvalued_notes(web.logbook, name)
    both = [_("{measure}: logbook | model", measure=head) for head in heads.values()]
    return kit.table([_("Gear"), *both], rows) + list_html(notes)
