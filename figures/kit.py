"""The parts that every screen is made of, as HTML. pages/static/kit.js makes them work, and style.css shapes them.

Plain text is escaped here, and what is typed `Html` is taken as it stands. An `Action` names what a control does
and gives its arguments. It sets a value and never toggles one, so that it does no harm if it arrives twice.
"""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from html import escape

from baraza.figures.answer import MARKS, Line
from baraza.figures.pictures import picture_html
from baraza.language import _, number

Html = str
Action = Sequence[object]
LEAVING_ACTIONS = ("part", "undo", "go", "why", "name", "send", "give", "ask")  # a `doubt` stops these once


def does(action: Action) -> Html:
    """The attribute that makes a control send this action."""
    return _does(*action)


@lru_cache(1024, typed=True)
def _does(*action: object) -> Html:
    return f'data-do="{escape(json.dumps(action))}"'


def button(label: str, action: Action, *, pressed: bool | None = None, kind: str = "", name: str = "") -> Html:
    """A button that sends an action. `name` is for screen readers, where the label alone says too little."""
    state = "" if pressed is None else f' aria-pressed="{str(pressed).lower()}"'
    if action[0] in LEAVING_ACTIONS:
        state += " data-leaves"
    if name:
        state += f' aria-label="{escape(name)}"'
    return f'<button type="button" class="pill {kind}" {does(action)}{state}>{escape(label)}</button>'


def link(label: str, page: str, *, current: bool = False, kind: str = "") -> Html:
    here = ' aria-current="page"' if current else ""
    return f'<a class="{kind}" href="./{page}" {does(["go", page])} data-leaves{here}>{escape(label)}</a>'


def download(label: str, address: str, name: str) -> Html:
    texts = f'data-failed="{escape(_("The file did not arrive. Tap to try again."))}"'
    return f'<a class="pill" href="{escape(address)}" download="{escape(name)}" {texts}>{escape(label)}</a>'


def buttons(*each: Html, label: str = "", kind: str = "") -> Html:
    group = f' role="group" aria-label="{escape(label)}"' if label else ""
    return f'<div class="pills {kind}"{group}>{"".join(each)}</div>'


def notice(text: str, *actions: Html) -> Html:
    return f'<div class="notice titled"><span>{escape(text)}</span>{"".join(actions)}</div>'


def tile(picture: str, title: str, texts: Sequence[str], *actions: Html) -> Html:
    """Return a card with a picture, a title, texts and buttons.

    `picture` is an address. All texts but the first are in small type.
    """
    first, *rest = texts
    said = f"<p>{escape(first)}</p>" + "".join(map(note, rest))
    return f'<div class="tile"><img alt="" src="{picture}"><h2>{escape(title)}</h2>{said}{buttons(*actions)}</div>'


def select(label: str, action: Action, names: Mapping[str, str], chosen: str) -> Html:
    """Return a drop-down list of `names`, which are labels by their keys. `chosen` is the key that is selected."""
    options = ""
    for key, name in names.items():
        selected = " selected" if key == chosen else ""
        options += f'<option value="{escape(key)}"{selected}>{escape(name)}</option>'
    return f'<select aria-label="{escape(label)}" {does(action)}>{options}</select>'


def number_field(label: str, action: Action, text: str) -> Html:
    """What was typed is added to the action, as text, when the person leaves the field or presses Enter."""
    field = f'<input type="text" inputmode="decimal" autocomplete="off" value="{escape(text)}" {does(action)}>'
    return f'<label class="field"><span>{escape(label)}</span>{field}</label>'


def text_field(label: str, action: Action, text: str, longest: int, example: str = "") -> Html:
    """Return a box to type in. For a sentence of up to `longest` letters. It is sent as a `number_field` is."""
    settings = f'rows="3" dir="auto" enterkeyhint="done" maxlength="{longest}" placeholder="{escape(example)}"'
    field = f"<textarea {settings} {does(action)}>{escape(text)}</textarea>"
    return f'<label class="field"><span>{escape(label)}</span>{field}</label>'


def doubt(text: str, *answers: Html) -> Html:
    """Says that something typed was not taken. The first attempt to leave the page stops here."""
    return f'<div class="notice doubt" role="alert"><span>{escape(text)}</span>{buttons(*answers)}</div>'


@dataclass(frozen=True)
class Scale:
    """The range, the step and the unit of a slider."""

    low: int = 0
    high: int = 100
    step: int = 5
    unit: str = "%"
    today: int | None = None  # marked on the track


def slider(label: str, action: Action, value: int, scale: Scale) -> Html:
    """Return a slider.

    It moves by its thumb, by − and +, and by the arrow keys. The new value is added to the action.
    """
    high = max(scale.high, value)

    def at(point: int) -> str:
        return f"--at:{(point - scale.low) / max(high - scale.low, 1):.3f}"

    def nudge(sign: str, way: int, words: str) -> Html:
        return f'<button type="button" class="round" data-nudge="{way}" aria-label="{escape(words)}">{sign}</button>'

    thumb = (
        f'<div class="thumb" role="slider" tabindex="0" aria-label="{escape(label)}" aria-valuemin="{scale.low}" '
        f'aria-valuemax="{high}" aria-valuenow="{value}" aria-valuetext="{number(value)}{scale.unit}" '
        f'style="{at(value)}">{number(value)}{scale.unit}</div>'
    )
    today = "" if scale.today is None else f'<i style="{at(scale.today)}"></i>'
    return (
        f'<div class="slider" {does(action)} data-step="{scale.step}" data-unit="{scale.unit}">'
        f'{nudge("−", -1, _("Less: {name}", name=label))}<div class="track">{today}{thumb}</div>'
        f"{nudge('+', 1, _('More: {name}', name=label))}</div>"
    )


def stepper(label: str, shown: str, less: Action | None, more: Action | None) -> Html:
    """A value between − and +, each of which sets another, or cannot be tapped. `label` is for screen readers."""

    def side(sign: str, action: Action | None, words: str) -> Html:
        state = does(action) if action else "disabled"
        return f'<button type="button" class="round" {state} aria-label="{escape(words)}">{sign}</button>'

    return (
        f'<div class="stepper">{side("−", less, _("Less: {name}", name=label))}'
        f'<b aria-live="polite">{escape(shown)}</b>{side("+", more, _("More: {name}", name=label))}</div>'
    )


def small_chart(width: int, height: int, description: str, marks: Html) -> Html:
    """SVG marks in a frame of so many pixels, which grows with the screen."""
    frame = f'viewBox="0 0 {width} {height}" role="img" aria-label="{escape(description)}"'
    return f'<svg class="small-chart" {frame}>{marks}</svg>'


def _marked(tone: str, text: str) -> Html:
    return escape(f"{MARKS[tone]} {text}".strip(" "))


@dataclass(frozen=True)
class Result:
    """A short outcome beside a name, such as “earns more”, with the mark and the colour of its tone."""

    tone: str  # a key of MARKS
    text: str
    detail: str = ""

    def html(self) -> Html:
        shown = _marked(self.tone, self.text)
        return f'<span class="result"><b class="{self.tone}">{shown}</b><small>{escape(self.detail)}</small></span>'


NO_RESULT = Result("plain", "")


def _heading(picture: str, name: str, detail: str) -> Html:
    return f'{picture_html(picture)}<span class="named"><b>{escape(name)}</b><small>{escape(detail)}</small></span>'


def row(picture: str, name: str, detail: str, result: Result, controls: Html, is_open: bool = False) -> Html:
    """A picture, a name and a result, which open onto their controls. Opening one closes no other, so nothing jumps."""
    summary = f"<summary>{_heading(picture, name, detail)}{result.html()}</summary>"
    state = " open" if is_open else ""
    return f'<details class="row"{state}>{summary}<div class="controls">{controls}</div></details>'


def menu_row(picture: str, name: str, detail: str, action: Action, is_ticked: bool = False) -> Html:
    """A picture and a name that lead to another screen. It is ticked if something was chosen there."""
    sign = f'<i role="img" aria-label="{escape(_("in use"))}">✓</i>' if is_ticked else ""
    kind = "menu-row ticked" if is_ticked else "menu-row"
    return f'<button type="button" class="{kind}" {does(action)}>{_heading(picture, name, detail)}{sign}</button>'


def title_with_back(title: str, action: Action, back: str) -> Html:
    """The title of a screen that a `menu_row` led to. `back` names the way back, for screen readers."""
    way_back = f'<button type="button" {does(action)} aria-label="{escape(back)}"></button>'
    return f'<div class="with-back">{way_back}<h1 tabindex="-1">{escape(title)}</h1></div>'


def fold(title: str, inside: Html) -> Html:
    return f'<details class="fold"><summary>{escape(title)}</summary>{inside}</details>'


def flat_row(picture: str, name: str, result: Result, controls: Html = "", below: Html = "") -> Html:
    """Return a compact row: a picture, and a name with its result under it.

    Small `controls` stand beside the name, and a slider goes `below`.
    """
    shown = _marked(result.tone, result.text)
    named = f'<span class="named"><b>{escape(name)}</b><small class="{result.tone}">{shown}</small></span>'
    below = f'<div class="controls">{below}</div>' if below else ""
    return f'<div class="row"><div class="flat">{picture_html(picture)}{named}{controls}</div>{below}</div>'


def named_row(picture: str, name: str, controls: Html) -> Html:
    """Return a row with a picture, a name and controls.

    The controls stand beside the name, or under it where there is no room.
    """
    return f'<div class="row"><div class="flat wraps">{_heading(picture, name, "")}{buttons(controls)}</div></div>'


@dataclass(frozen=True)
class Bar:
    """One row of a bar chart: a value, the low and high ends of its range, and the result in words."""

    picture: str
    name: str
    value: float
    low: float
    high: float
    result: Result


def bars(title: str, each: Sequence[Bar], least: float, most: float) -> Html:
    """Return a bar chart on one scale from `least` to `most`.

    Each bar starts at zero, and has a whisker for its range.
    """

    def percent_along(value: float) -> float:
        on_scale = min(max(value, least), most)
        return 100 * (on_scale - least) / (most - least)

    def span(start: float, end: float) -> str:
        left, right = map(percent_along, sorted((start, end)))
        return f"left:{left:.1f}%;width:{right - left:.1f}%"

    rows = "".join(
        f'<li>{picture_html(bar.picture)}<span>{escape(bar.name)}</span><span class="bar" aria-hidden="true">'
        f'<s style="{span(0, 0)}"></s><i class="{bar.result.tone}" style="{span(0, bar.value)}"></i>'
        f'<u style="{span(bar.low, bar.high)}"></u></span>{bar.result.html()}</li>'
        for bar in each
    )
    return f'<h2>{escape(title)}</h2><ul class="bars">{rows}</ul>'


def pinned(lines: Sequence[Line], small: str, actions: Html, plan: str = "") -> Html:
    """The answer: at the foot of a phone, and at the top on a laptop. In Analyse the name of the `plan` heads it."""
    said = ""
    for line in lines:
        strong = f'<b class="{line.tone}">{_marked(line.tone, line.strong)}</b>'
        said += f"<p>{strong} <span>{escape(line.rest)}</span></p>"
    answer = f'<div class="answer" role="status" tabindex="0">{said}<small>{escape(small)}</small></div>'
    kind = "pinned long" if len(lines) > 2 else "pinned"
    if plan:
        kind += " of-plan"
        answer = f"<h1>{escape(plan)}</h1>{answer}"
    return f'<div class="{kind}">{answer}{actions}</div><div class="head"></div>'


def steps(titles: Sequence[str], current: int) -> Html:
    """The head of one step of a guided start."""
    items = ""
    for index, title in enumerate(titles):
        state = " aria-current=step" if index == current else ""
        items += (
            f'<li><button type="button" {does(["part", index])} data-leaves{state}>'
            f"<i>{index + 1}</i><span>{escape(title)}</span></button></li>"
        )
    count = _("Step {number} of {total}", number=current + 1, total=len(titles))
    return f'<ol class="steps">{items}</ol><h2><small>{escape(count)}</small>{escape(titles[current])}</h2>'


def twins(pairs: Sequence[tuple[str, str]], most: int = 5) -> Html:
    """Asks of a few at a time whether two names mean the same."""
    return "".join(
        notice(
            _("Is “{name}” the same as “{other}”?", name=name, other=other),
            buttons(button(_("The same"), ["same", name, other]), button(_("Different"), ["same", name, name])),
        )
        for name, other in pairs[:most]
    )


def card(title: str, *parts: Html) -> Html:
    return f'<section class="box"><h2>{escape(title)}</h2>{"".join(parts)}</section>'


def note(text: str) -> Html:
    return f'<p class="note">{escape(text)}</p>'


def paragraphs(texts: Sequence[str]) -> Html:
    return "".join(f"<p>{escape(text)}</p>" for text in texts)


def choice(title: str, detail: str, action: Action, pressed: bool, result: Result | None = None) -> Html:
    """A whole row that is tapped."""
    named = f'<span class="named"><b>{escape(title)}</b><small>{escape(detail)}</small></span>'
    shown = named + (result.html() if result else "")
    state = f'aria-pressed="{str(pressed).lower()}"'
    return f'<button type="button" class="row choice" {does(action)} {state}>{shown}</button>'


def table_row(head: str, *cells: str, chosen: bool = False) -> Html:
    shown = "".join(f"<td>{escape(cell)}</td>" for cell in cells)
    state = " class=chosen" if chosen else ""
    return f"<tr{state}><th scope=row>{escape(head)}</th>{shown}</tr>"


def table(heads: Sequence[str], rows: Sequence[Html]) -> Html:
    head = "".join(f"<th scope=col>{escape(each)}</th>" if each else "<td></td>" for each in heads)
    return f'<table class="figures"><tr>{head}</tr>{"".join(rows)}</table>'
