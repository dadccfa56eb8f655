"""The parts of the grounds' step of Set up: the list of grounds, the stones, and how far each stock moves."""

from html import escape

from baraza.engine.gear import FoodWeb, Group
from baraza.engine.gear.grounds import trips
from baraza.engine.gear.grounds.closed_area import GUESSED_WIDTH_KM
from baraza.engine.gear.stocks.lengths.inputs import Ground
from baraza.engine.geo import outlines
from baraza.figures import kit
from baraza.figures.gear import simple
from baraza.language import _, namer, ngettext, number, percent, rounded

STONE_SCALE = kit.Scale(low=0, high=trips.STONES, step=1, unit="")


def text_field(label: str, action: kit.Action, text: str = "") -> kit.Html:
    """What was typed is added to the action when the person leaves the field or presses Enter."""
    field = f'<input type="text" autocomplete="off" value="{escape(text)}" {kit.does(action)}>'
    return f'<label class="field"><span>{escape(label)}</span>{field}</label>'


def size_of(ground: Ground) -> str:
    """Word a ground's area and width, as far as they are known."""
    if not ground.width_km:
        return _("Width not known: taken as {width} km", width=rounded(GUESSED_WIDTH_KM))
    width = _("{width} km wide", width=rounded(ground.width_km, 2))
    if not ground.outline:
        return width
    return f"{rounded(outlines.area_km2(outlines.shape_of(ground.outline)), 2)} km² · {width}"


def grounds_table(web: FoodWeb) -> kit.Html:
    """Tabulate each ground's size and its share of all trips."""
    name = namer(web)
    shares = trips.share_of_all_trips(web)
    rows = [kit.table_row(name(ground.name), size_of(ground), percent(shares[ground.name])) for ground in web.grounds]
    return kit.table([_("Ground"), _("Size"), _("Trips")], rows)


def grounds_list(web: FoodWeb, chosen: str) -> kit.Html:
    """Return a row for each ground. A tap is the action `ground`, with its name, or with none for the `chosen` one."""
    name = namer(web)
    shares = trips.share_of_all_trips(web)
    rows = ""
    for ground in web.grounds:
        is_chosen = ground.name == chosen
        action = ["ground", "" if is_chosen else ground.name]
        share = kit.Result("plain", percent(shares[ground.name]))
        rows += kit.choice(name(ground.name), size_of(ground), action, is_chosen, share)
    caption = f"<span>{escape(_('Tap a ground to change it'))}</span><span>{escape(_('Trips'))}</span>"
    return f'<p class="caption">{caption}</p><div class="rows ground-list">{rows}</div>'


def logged_table(logged: trips.LoggedGrounds, most: int = 8) -> kit.Html:
    """Tabulate the trips that a logbook has on its busiest grounds."""
    totals = logged.trips.sum(axis=1)
    rows = [kit.table_row(name, number(count)) for name, count in totals.head(most).items()]
    if len(totals) > most:
        others = ngettext("{count} more ground", "{count} more grounds", len(totals) - most)
        rows.append(kit.table_row(others, number(totals.iloc[most:].sum())))
    if logged.elsewhere >= 1:
        rows.append(kit.table_row(_("Somewhere else"), number(logged.elsewhere)))
    html = kit.table([_("Ground"), _("Trips")], rows)
    if logged.unplaced >= 1:
        unplaced = _(
            "Trips with no place: {count}. They are taken to go where the others go.", count=number(logged.unplaced)
        )
        html += kit.note(unplaced)
    return html


def _stones(count: int, kind: str = "") -> kit.Html:
    return f'<span class="stones {kind}" aria-hidden="true">{"<i></i>" * count}</span>'


def _stones_to_move(web: FoodWeb, gear: str) -> kit.Html:
    """Return a slider for each ground, by which people share out ten stones that stand for a gear's trips."""
    name = namer(web)
    stones = trips.stones_of(web, gear)
    spare = trips.STONES - sum(stones.values())
    if spare:
        status = ngettext(
            "{count} stone is not placed. Those trips count as going somewhere else.",
            "{count} stones are not placed. Those trips count as going somewhere else.",
            spare,
        )
    else:
        status = "✓ " + _("All ten stones are placed.")
    html = f'<p role="status">{_stones(spare, "spare")} {escape(status)}</p>'
    for ground, count in stones.items():
        html += f"<p><b>{escape(name(ground))}</b> {_stones(count)}</p>"
        html += kit.slider(name(ground), ["stones", gear, ground], count, STONE_SCALE)
    return html


def _shares_as_they_stand(web: FoodWeb, gear: str) -> kit.Html:
    name = namer(web)
    shares = trips.shares_of(web, gear)
    rows = [kit.table_row(name(ground), percent(share)) for ground, share in shares.items() if share]
    elsewhere = trips.share_elsewhere(web, gear)
    if elsewhere:
        rows.append(kit.table_row(_("Somewhere else"), percent(elsewhere)))
    button = kit.button(_("Use stones instead"), ["use-stones", gear], kind="quiet")
    return kit.table([_("Ground"), _("Trips")], rows) + kit.buttons(button)


def stones_html(web: FoodWeb, gear: str) -> kit.Html:
    """Return a button for each gear, and under them where this one fishes."""
    name = namer(web)
    waiting = trips.gears_without_grounds(web)
    buttons = []
    for other in web.gear_names:
        label = name(other) if other in waiting else f"✓ {name(other)}"
        buttons.append(kit.button(label, ["stones-of", other], pressed=other == gear))
    shares = _stones_to_move(web, gear) if trips.is_in_stones(web, gear) else _shares_as_they_stand(web, gear)
    card = kit.card(_("{gear}: where do ten trips go?", gear=name(gear)), shares)
    return kit.buttons(*buttons, label=_("Gear"), kind="quiet") + card


def movement_names() -> dict[str, str]:
    return {"stays": _("Stays"), "roams": _("Roams"), "travels": _("Travels"), "unknown": _("We do not know")}


def _movement_row(group: Group, name: str) -> kit.Html:
    assert group.stock
    answer = group.stock.moves
    answers = movement_names()
    if not isinstance(answer, str):
        answers[str(answer)] = f"{rounded(answer)} km"
    label = _("Does it stay, roam or travel?") + f" {name}"
    return kit.named_row(simple.picture(group), name, kit.select(label, ["moves", group.name], answers, str(answer)))


def movement_html(web: FoodWeb) -> kit.Html:
    """Ask of each stock how far its fish move."""
    name = namer(web)
    meaning = _(
        "A fish that stays keeps within 500 m. One that roams goes up to 3 km, and one that travels goes further. A "
        "closure helps most those that stay."
    )
    rows = "".join(_movement_row(group, name(group.name)) for group in web.groups)
    return (
        f'<h2>{escape(_("Does it stay, roam or travel?"))}</h2>{kit.note(meaning)}<div class="rows after">{rows}</div>'
    )
