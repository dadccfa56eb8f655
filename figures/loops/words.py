"""The loops' answer in words."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import Any, TypedDict

from baraza.engine.errors import Message
from baraza.engine.loops import Digraph, Link
from baraza.engine.loops.dynamics.cycles import Loop, is_doubtful
from baraza.engine.loops.dynamics.draws import Draws
from baraza.engine.loops.dynamics.responses import SURE, Response, in_ten
from baraza.engine.loops.outcomes import Outcome
from baraza.engine.loops.studies.prediction import Decider, Path
from baraza.engine.loops.studies.state_space import States
from baraza.figures.answer import Answer, Line, Measure, against_today
from baraza.language import _, joined, namer, ngettext, number, percent, worded

Labels = Mapping[str, str]
HARDLY_EVER = 0.001  # of the tries
ARROWS = {"up": "▲", "down": "▼", "same": "=", "unclear": "?"}
FEW_SETTLE = 0.25  # of the draws


def labels_of(digraph: Digraph) -> dict[str, str]:
    """What people call each part, by its name."""
    name = namer(digraph)
    return {variable.name: name(variable.label or variable.name) for variable in digraph.variables}


def measure_labels(digraph: Digraph) -> dict[str, str]:
    return {measure.name: namer(digraph)(measure.label or measure.name) for measure in digraph.measures}


def link_wordings() -> dict[str, str]:
    """Return the sentence for each kind of link, still to be filled in. A key is “link” or “self”, then the sign."""
    return {
        "link1": _("More {cause} means more {effect}"),
        "link-1": _("More {cause} means less {effect}"),
        "link?": _("More {cause} means more or less {effect}"),
        "self1": _("{cause}: feeds itself"),
        "self-1": _("{cause}: holds itself back"),
        "self?": _("{cause}: effect on itself unknown"),
    }


def strength_names() -> dict[str, str]:
    return {"weak": _("weak"), "middling": _("middling"), "strong": _("strong")}


def link_sentence(link: Link, labels: Labels) -> str:
    """Such as “More Sharks means less Groupers (strong)”."""
    kind = "self" if link.cause == link.effect else "link"
    wording = link_wordings()[f"{kind}{link.sign or '?'}"]
    sentence = wording.format(cause=labels.get(link.cause, link.cause), effect=labels.get(link.effect, link.effect))
    if link.grade:
        sentence += f" ({strength_names()[link.grade]})"
    if link.uncertain:
        sentence = _with_doubt(sentence)
    return sentence


def _with_doubt(sentence: str) -> str:
    doubt = _("May not be there")
    return f"{sentence} ({doubt})"


def verdict_names() -> dict[str, str]:
    return {"up": _("rises"), "down": _("falls"), "same": _("stays the same"), "unclear": _("unclear")}


def tenths(share: float) -> str:
    return f"{number(in_ten(share))}/{number(10)}"


def exact_count(value: int) -> str:
    """A whole number of any size. From 10¹⁵ up, four digits and a power of ten."""
    if abs(value) < 10**15:
        return number(value)
    digits, _e, power = f"{Decimal(value):.3e}".partition("e")
    return f"{number(float(digits), 3)}e{power}"


class Mark(TypedDict):
    """What the drawing shows on one part. It goes to the editor as JSON."""

    tone: str  # the verdict, which gives the colour
    badge: str  # such as “▲9/10”
    words: str  # such as “rises in 9 of 10 tries”
    briefly: str  # such as “9/10 rises”
    pushed: bool


def _mark(row: Response, pushed: bool) -> Mark:
    """Return the badge and the words for one part's response, with how many tries in 10 agree."""
    verdict = verdict_names()[row.verdict]
    arrow = ARROWS[row.verdict]
    never_moves = row.verdict == "same" and row.agreement == 1
    if row.verdict == "unclear" or never_moves:
        return Mark(tone=row.verdict, badge=arrow, words=verdict, briefly=verdict, pushed=pushed)
    return Mark(
        tone=row.verdict,
        badge=arrow + tenths(row.agreement),
        words=_("{verdict} in {count} of 10 tries", verdict=verdict, count=in_ten(row.agreement)),
        briefly=f"{tenths(row.agreement)} {verdict}",
        pushed=pushed,
    )


def marks(responses: list[Response] | None, pushes: Mapping[str, int]) -> dict[str, Mark]:
    """What the drawing shows on each variable."""
    return {row.response: _mark(row, row.response in pushes) for row in responses or ()}


def _more_or_less(name: str, way: int) -> str:
    """Return “more”, “less” or “more or less” of a part, for a `way` of +1, −1 or 0."""
    if way > 0:
        return _("more {name}", name=name)
    if way < 0:
        return _("less {name}", name=name)
    return _("more or less {name}", name=name)


def push_words(pushes: Mapping[str, int], labels: Labels) -> str:
    """Such as “less Sharks and more Coral”."""
    return joined([_more_or_less(labels[name], push) for name, push in pushes.items()], 6)


def labelled(message: Message, labels: Labels) -> str:
    """An engine's message, with the parts under the names that people see."""
    return worded(message, lambda name: labels.get(name, name))


def settling_share(share: float) -> str:
    """Return the share of stable draws as a percentage. It reads 0% or 100% only if none, or all, are stable."""
    if 0 < share < HARDLY_EVER:
        return "<" + percent(HARDLY_EVER, 1)
    if 0.99 < share < 1:
        return ">" + percent(0.99)
    return percent(share, 1 if 0 < share < 0.1 else 0)


def settling(outcome: Outcome) -> Measure:
    """The share of draws that are stable without any assumption."""
    share = outcome.draws.share_stable
    label = _("Tries that settle down")
    value = settling_share(share)
    if outcome.draws.assumptions:
        value = _("{share} as drawn", share=value)
    if not outcome.today:
        return Measure(label, value)
    if outcome.settles_as_today:
        return Measure(label, value, _("as today"))
    return against_today(label, value, share, outcome.today.share_stable)


def assumption_in_short() -> str:
    return _("As drawn, it hardly settles. The answer assumes that parts hold themselves back more.")


def way_out(draws: Draws, labels: Labels) -> str:
    """Name the parts that raise themselves, if the drawing has no answer because it does not settle."""
    if not draws.refusal or draws.share_stable >= HARDLY_EVER:
        return ""
    links = draws.digraph.links
    rising = [labels[link.cause] for link in links if link.cause == link.effect and link.sign == 1]
    if not rising:
        return ""
    return _("These parts raise themselves: {names}. Ask what holds them back, and draw it.", names=joined(rising))


def assumptions(draws: Draws, labels: Labels) -> list[str]:
    """What the answer needed, beyond the drawing."""
    return [labelled(note, labels) for note in draws.assumptions]


def when_clear() -> str:
    return _(
        "An answer is clear when {count} of 10 tries agree. It gives a direction, never a size, and is only as "
        "right as the drawing.",
        count=in_ten(SURE),
    )


def _certainty(draws: Draws, labels: Labels) -> list[str]:
    """How the answer was reached, and how sure it is."""
    clear = when_clear()
    notes = [labelled(note, labels) for note in draws.notes]
    if draws.digraph.has_strengths:
        method = _(
            "The drawing does not say exactly how strong each link is. So the model tries many strengths at random, "
            "and keeps the tries that settle down."
        )
        return [method, clear, _("Links that were given a strength are tried within half of it, each way."), *notes]
    method = _(
        "The drawing says what affects what, but not how strongly. So the model tries many strengths at random, "
        "and keeps the tries that settle down."
    )
    return [method, clear, *notes]


def _caveats(outcome: Outcome, labels: Labels) -> list[str]:
    """Return the cautions on an answer: what it assumes, that few draws are stable, or that measures do nothing."""
    draws = outcome.draws
    if draws.refusal:
        return []
    said = assumptions(draws, labels)
    if draws.share_stable < FEW_SETTLE and not said:
        said.append(_("Few tries settle down, so the drawing may lack something that steadies the real system."))
    if outcome.idle_measures:
        said.append(_("These measures do not change the prediction: it assumes already what they would bring about."))
    return said


def _without_responses(outcome: Outcome, labels: Labels) -> str:
    if outcome.draws.refusal:
        return labelled(outcome.draws.refusal, labels)
    return _("Choose what to push, and see what follows.")


def _moving(labels: Labels, rising: Sequence[str], falling: Sequence[str], unclear: Sequence[str] = ()) -> list[str]:
    """A sentence for each direction that some part takes."""
    kinds = ((_("Rising: {names}."), rising), (_("Falling: {names}."), falling), (_("Unclear: {names}."), unclear))
    sentences = []
    for wording, names in kinds:
        if names:
            sentences.append(wording.format(names=joined([labels[name] for name in names])))
    return sentences


def _what_follows(outcome: Outcome, labels: Labels) -> str:
    directions = outcome.directions
    said = _moving(labels, directions.rising, directions.falling, directions.unclear)
    if said:
        return " ".join(said)
    return _("Nothing else changes.") if outcome.nothing_else_moves else _("Nothing else clearly moves.")


def answer(labels: Labels, pushes: Mapping[str, int], outcome: Outcome) -> Answer:
    """The pinned answer: what rises and falls under the pushes, and how sure that is."""
    certainty = _certainty(outcome.draws, labels)
    caveats = _caveats(outcome, labels)
    if outcome.responses is None:
        return Answer(_without_responses(outcome, labels), [settling(outcome)], certainty, caveats)
    directions = outcome.directions
    sentences = [_("Suppose {pushes}, for good.", pushes=push_words(pushes, labels)), _what_follows(outcome, labels)]
    unmoved = [labels[name] for name in directions.steady if name in pushes]
    if unmoved:
        sentences.append(_("The push does not move these themselves: {names}.", names=joined(unmoved)))
    counted = {
        _("Parts that rise"): directions.rising,
        _("Parts that fall"): directions.falling,
        _("Parts that are unclear"): directions.unclear,
    }
    measures = [
        Measure(label, _("{count} of {total}", count=len(names), total=len(directions.others)))
        for label, names in counted.items()
    ]
    return Answer(" ".join(sentences), [*measures, settling(outcome)], certainty, caveats)


def states_sentence(states: States) -> str:
    """Return the sentences on how many combinations of the parts' self-effects are stable."""
    sentence = _(
        "Of {states} ways in which the parts might act on themselves, {passing} pass the study's test, and {stable} "
        "are fully stable.",
        states=number(states.examined),
        passing=number(states.passing),
        stable=number(states.stable),
    )
    return " ".join([sentence, _("That count takes all links as equally strong."), *map(worded, states.notes)])


def path_sentence(path: Path, labels: Labels) -> str:
    way = {1: _("pushes up"), -1: _("pushes down"), 0: _("sign unknown")}[path.sign]
    return f"{' → '.join(labels[name] for name in path.names)}: {way} ({percent(path.share)})"


def decider_sentence(decider: Decider, labels: Labels) -> str:
    """Return the advice to measure the link that decides a response, with the odds if it is weak and if strong."""
    facts = {
        "link": link_sentence(decider.link, labels),
        "weak": in_ten(decider.when_weak),
        "strong": in_ten(decider.when_strong),
        "moves": verdict_names()["up" if decider.way > 0 else "down"],
    }
    if decider.link.sign is None:
        return _(
            "Go and measure “{link}”. If that lowers, this {moves} in {weak} of 10 tries; if it raises, in {strong}.",
            **facts,
        )
    if decider.link.uncertain:
        return _(
            "Go and measure “{link}”. If that is weak or missing, this {moves} in {weak} of 10 tries; if it is strong, "
            "in {strong}.",
            **facts,
        )
    return _(
        "Go and measure “{link}”. If that is weak, this {moves} in {weak} of 10 tries; if it is strong, in {strong}.",
        **facts,
    )


def chain(names: Sequence[str], way: int, digraph: Digraph, labels: Labels) -> str:
    """Such as: less sharks → more groupers → less rabbitfish. The first part goes this `way`, +1 or −1."""
    steps = [_more_or_less(labels[names[0]], way)]
    for cause, effect in pairwise(names):
        way *= digraph.by_ends[cause, effect].sign or 0
        steps.append(_more_or_less(labels[effect], way))
    return " → ".join(steps)


def loop_sentence(loop: Loop, digraph: Digraph, labels: Labels) -> str:
    """Such as: more fish → more boats → less fish."""
    sentence = chain((*loop.names, loop.names[0]), 1, digraph, labels)
    return _with_doubt(sentence) if is_doubtful(loop, digraph) else sentence


def loop_kinds() -> dict[int, str]:
    return {1: _("Feeds on itself"), -1: _("Balances itself"), 0: _("Sign unknown")}


def wish_names() -> dict[str, str]:
    return {"more": _("More"), "no-less": _("No less"), "no-more": _("No more"), "less": _("Less")}


def side_effects(row: Mapping[str, Any], labels: Labels) -> str:
    """What else a lever moves, from its row in the table of levers."""
    said = _moving(labels, row["rises"], row["falls"])
    return " ".join(said) or _("Nothing else clearly moves.")


def change_sentence(cause: str, effect: str, sign: int, digraph: Digraph, labels: Labels) -> str:
    """Return the words for giving a link this sign, or for removing it if `sign` is 0."""
    if sign:
        return _("Make it: {link}", link=link_sentence(Link(cause=cause, effect=effect, sign=sign), labels))
    return _("Remove: {link}", link=link_sentence(digraph.by_ends[cause, effect], labels))


def difference_sentence(old: Link | None, new: Link | None, labels: Labels) -> str:
    """Return the words for a link that was changed, added (`old` is None) or removed (`new` is None)."""
    before = link_sentence(old, labels) if old else ""
    after = link_sentence(new, labels) if new else ""
    if old and new:
        return _("Was “{before}”, is “{after}”", before=before, after=after)
    return _("Added: {link}", link=after) if new else _("Removed: {link}", link=before)


def lines(labels: Labels, outcome: Outcome) -> list[Line]:
    """What rises, and what falls. There is no year to name: loops tell where things come to rest, and not when."""
    if outcome.responses is None:
        return [Line("plain", "", _without_responses(outcome, labels))]
    directions = outcome.directions
    when = _("in the long run")
    if directions.rising:
        rising = Line("up", joined([labels[name] for name in directions.rising], 3), when)
    elif directions.pushed_up:
        rising = Line("plain", _("Nothing else clearly rises"), when)
    else:
        rising = Line("plain", _("Nothing clearly rises"), when)
    unsure = ""
    if directions.unclear:
        unsure = ngettext("· {count} is unclear", "· {count} are unclear", len(directions.unclear))
    if directions.falling:
        falling = Line("down", joined([labels[name] for name in directions.falling], 3), unsure)
    elif directions.pushed_down:
        falling = Line("plain", _("Nothing else clearly falls"), unsure)
    else:
        falling = Line("plain", _("Nothing clearly falls"), unsure)
    return [rising, falling]
