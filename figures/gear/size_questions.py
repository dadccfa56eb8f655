"""The questions of Set up on sizes: which fish each gear takes, what kind of gear it is, and how long the fish grow."""

from collections.abc import Sequence
from html import escape

from baraza.engine.gear import FoodWeb, Gear, Group
from baraza.engine.gear.stocks.lengths.answers import landed_stocks, stocks_without_sizes
from baraza.engine.gear.stocks.lengths.contradictions import contradictions
from baraza.engine.gear.stocks.lengths.ranges import longest_cm
from baraza.figures import kit
from baraza.figures.gear import simple, words
from baraza.figures.gear.lengths import INCH, Unit, in_unit
from baraza.figures.pictures import PATHS
from baraza.language import Namer, _, joined, namer, number, worded

HAND_CM = 18
FOREARM_CM = 45
MESHES_CM = [step / 2 for step in range(1, 61)]
FISH_CM = [*range(2, 41), *range(42, 61, 2), *range(65, 101, 5), *range(110, 201, 10), *range(225, 501, 25)]
FISH_INCHES = [*(half / 2 for half in range(2, 32)), *range(16, 49), *range(50, 73, 2), *range(78, 199, 6)]
# The fish in each answer's picture: left, top and scale, in a frame of 96 by 56.
SHOALS = {
    "young": [(4, 4, 0.45), (36, 0, 0.45), (68, 6, 0.45), (16, 28, 0.45), (50, 30, 0.45)],
    "mixed": [(0, 2, 0.45), (4, 30, 0.45), (32, -2, 1.25)],
    "grown": [(10, -10, 1.6)],
}


def _shoal(size_class: str) -> kit.Html:
    marks = ""
    for left, top, scale in SHOALS.get(size_class, ()):
        marks += f'<path transform="translate({left} {top}) scale({scale})" d="{PATHS["fish"]}"/>'
    marks = marks or '<text x="48" y="44">?</text>'
    return f'<svg viewBox="0 0 96 56" aria-hidden="true">{marks}</svg>'


def _pictured_answers(gear: Gear, label: str) -> kit.Html:
    answers = ""
    for size_class, title in words.size_names().items():
        state = f'aria-pressed="{str(size_class == gear.sizes).lower()}"'
        action = kit.does(["takes", gear.name, size_class])
        answers += f'<button type="button" {action} {state}>{_shoal(size_class)}<span>{escape(title)}</span></button>'
    return f'<div class="shoals" role="group" aria-label="{escape(label)}">{answers}</div>'


def _measure(length_cm: float, unit: Unit) -> str:
    """Word a length that was worked out, and so has more digits than it deserves."""
    return in_unit(unit.nearest(length_cm, unit.fish_step), unit)


def _measured(web: FoodWeb, gear: Gear, unit: Unit) -> kit.Html:
    """Say which of a gear's sizes need no answer, and where they come from."""
    name = namer(web)
    stocks = [stock for stock in landed_stocks(gear) if stock in gear.lengths]
    if not stocks:
        return ""
    means = joined([f"{name(stock)} {_measure(gear.lengths[stock].mean_cm, unit)}" for stock in stocks], 12)
    count = sum(gear.lengths[stock].fish or 0 for stock in stocks)
    if web.history and count:
        said = _(
            "Filled in from {count} fish that the logbook measured. Their mean length: {lengths}.",
            count=number(count),
            lengths=means,
        )
    else:
        said = _("Filled in from measured fish. Their mean length: {lengths}.", lengths=means)
    return kit.paragraphs([said])


def _by_stock(gear: Gear, name: Namer) -> kit.Html:
    """Offer to change the answers that a table gave for single stocks."""
    lists = []
    for stock in landed_stocks(gear):
        if stock in gear.sizes_by_stock and stock not in gear.lengths:
            answers = {size_class: f"{name(stock)}: {title}" for size_class, title in words.size_names().items()}
            label = f"{name(gear.name)}: {name(stock)}"
            lists.append(kit.select(label, ["takes-of", gear.name, stock], answers, gear.sizes_by_stock[stock]))
    return kit.buttons(*lists) if lists else ""


def _length_list(
    label: str, action: kit.Action, chosen_cm: float | None, offered_cm: Sequence[float], unit: Unit, none: str
) -> kit.Html:
    """Return a list of lengths. It sends centimetres, or nothing for the answer that is called `none`."""
    lengths = {*offered_cm, chosen_cm} if chosen_cm else set(offered_cm)
    answers = {"": none} | {str(float(length)): in_unit(length, unit) for length in sorted(lengths)}
    return kit.select(label, action, answers, str(float(chosen_cm)) if chosen_cm else "")


def _labelled(label: str, control: kit.Html) -> kit.Html:
    return f'<label class="asked"><span>{escape(label)}</span>{control}</label>'


def _type_and_mesh(gear: Gear, name: str, unit: Unit) -> kit.Html:
    label = _("What kind of gear?")
    types = words.gear_type_names()
    answers = types if gear.type else {"": _("Choose"), **types}
    html = _labelled(label, kit.select(f"{label} {name}", ["type", gear.name], answers, gear.type or ""))
    if gear.type in ("seine", "gillnet"):
        label = _("Its mesh today, pulled tight")
        meshes = [unit.nearest(mesh, unit.opening_step) for mesh in MESHES_CM]
        meshes += [unit.stepped(mesh, unit.opening_step, 1) for mesh in meshes]
        action = ["mesh", gear.name]
        html += _labelled(
            label, _length_list(f"{label}: {name}", action, gear.mesh_cm, meshes, unit, _("We do not know"))
        )
    return html


def _gear_row(web: FoodWeb, gear: Gear, unit: Unit) -> kit.Html:
    """Return one gear's questions: the sizes that it takes, its type, and a net's mesh."""
    name = namer(web)
    html = _measured(web, gear, unit) + _by_stock(gear, name)
    unknown = stocks_without_sizes(gear)
    if unknown and html:
        question = _("And what does it take of these: {stocks}?", stocks=joined([name(stock) for stock in unknown]))
        html += kit.paragraphs([question])
    if unknown:
        html += _pictured_answers(gear, name(gear.name))
    html += _type_and_mesh(gear, name(gear.name), unit)
    return kit.flat_row(simple.picture(gear), name(gear.name), kit.NO_RESULT, below=html)


def gears_html(web: FoodWeb, unit: Unit) -> kit.Html:
    """Ask of each gear what has not been measured of its sizes, and what a gap or a mesh needs to know."""
    meaning = _("A young fish is too small to spawn. “We do not know” is an answer, and widens the result.")
    guess = _("The kind of gear is first guessed from its name. Only a trap can have a gap, and only a net a mesh.")
    rows = "".join(_gear_row(web, gear, unit) for gear in web.gears)
    title = _("Which fish does each gear take?")
    return f'<h3>{escape(title)}</h3>{kit.note(meaning)}<div class="rows after">{rows}</div>{kit.note(guess)}'


def _stock_row(web: FoodWeb, group: Group, field: str, label: str, unit: Unit, none: str) -> kit.Html:
    """Ask for one length of a stock, which is its `field`."""
    name = namer(web)(group.name)
    lengths_cm = [inches * INCH.cm for inches in FISH_INCHES] if unit is INCH else FISH_CM
    offered = [unit.nearest(length, unit.fish_step) for length in lengths_cm]
    action = ["length", group.name, field]
    lengths = _length_list(f"{label}: {name}", action, getattr(group.stock, field), offered, unit, none)
    return kit.flat_row(simple.picture(group), name, kit.NO_RESULT, lengths)


def _without_an_answer(web: FoodWeb, group: Group, unit: Unit) -> str:
    """Word what stands for the longest fish, if people name none."""
    assert group.stock
    measured_cm = longest_cm(web, group.replace(stock=group.stock.replace(longest_cm=None)))
    if measured_cm:
        return _("{length}, measured", length=_measure(measured_cm, unit))
    return _("We do not know")


def stocks_html(web: FoodWeb, unit: Unit) -> kit.Html:
    """Ask of each stock how long its longest fish is. The length from which it spawns is folded away."""
    meaning = _(
        "Think of the longest that anybody lands. A hand is about {hand} long, and from the elbow to the fingertips "
        "is about {forearm}.",
        hand=_measure(HAND_CM, unit),
        forearm=_measure(FOREARM_CM, unit),
    )
    longest = ""
    mature = ""
    for group in web.groups:
        longest += _stock_row(web, group, "longest_cm", _("The longest"), unit, _without_an_answer(web, group, unit))
        mature += _stock_row(web, group, "mature_cm", _("Spawns from"), unit, _("We do not know"))
    title = _("How long is the longest fish?")
    maturity = kit.fold(_("Do you know from what length they spawn?"), f'<div class="rows">{mature}</div>')
    return f'<h3>{escape(title)}</h3>{kit.note(meaning)}<div class="rows after">{longest}</div>{maturity}'


def contradictions_html(web: FoodWeb) -> kit.Html:
    """Warn of each stock whose answers cannot all be true."""
    warnings = "".join(kit.notice(worded(warning, namer(web))) for warning in contradictions(web))
    return f'<div class="contradictions" role="alert">{warnings}</div>'
