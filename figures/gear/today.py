"""A stock model's today, for people to check."""

from baraza.engine.gear import FoodWeb, Gear
from baraza.engine.gear.earnings import earnings_of
from baraza.engine.gear.raising import fisher_days
from baraza.figures import kit
from baraza.figures.answer import list_html
from baraza.language import NOTHING, _, joined, namer, percent, rounded


def _tonnes(gear: Gear) -> float:
    return sum(gear.landings.values())


def year_html(web: FoodWeb) -> kit.Html:
    name, earnings, rows = namer(web), earnings_of(web), []
    for k, gear in enumerate(web.gears):
        whole = gear.fishers and gear.days
        tonnes = rounded(_tonnes(gear)) if whole or not web.logbook else _("needs fishers and days")
        kept = rounded(earnings.today[k] / earnings.trips[k], 2) if earnings.priced else NOTHING
        rows.append(kit.table_row(name(gear.name), rounded(1000 * _tonnes(gear) / earnings.trips[k], 2), kept, tonnes))
    home = _("Taken home a day") + f" ({web.currency})" * bool(web.currency)
    return kit.table([_("Gear"), _("Kg a day, each"), home, _("Tonnes a year")], rows)


def beside_the_logbook(web: FoodWeb) -> kit.Html:
    """Each fisher's day in both, and the stocks that make up most of it."""
    name, earnings, rows, made_of = namer(web), earnings_of(web), [], []
    for k, gear in enumerate(web.gears):
        ours = [1000 * _tonnes(gear) / earnings.trips[k], earnings.start.worth[k] / earnings.trips[k]]
        cells = [rounded(x, 2) for x in ours[: 1 + earnings.priced]]
        if web.logbook:
            sample = web.logbook.gears[k]
            logged = [
                1000 * sum(x.tonnes for x in web.logbook.landed if x.gear == gear.name),
                sample.value or float("nan"),
            ]
            cells = [f"{rounded(x / fisher_days(sample), 2)} | {cell}" for x, cell in zip(logged, cells, strict=False)]
        heaviest = sorted((x for x in gear.landings.items() if x[1]), key=lambda item: -item[1])[:3]
        mostly = joined([f"{name(stock)} {percent(tonnes / _tonnes(gear))}" for stock, tonnes in heaviest])
        rows.append(kit.table_row(name(gear.name), *cells))
        made_of += [f"{name(gear.name)}: {mostly}."] if mostly else []
    heads = [_("Kg a day, each"), _("Sold for")][: 1 + earnings.priced]
    heads = [_("{measure}: logbook | model", measure=head) if web.logbook else head for head in heads]
    return kit.table([_("Gear"), *heads], rows) + list_html(made_of)
