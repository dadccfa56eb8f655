"""The loops' answer in words."""

from collections.abc import Mapping
from typing import Any

from baraza.engine.loops import Digraph, Link
from baraza.engine.loops.dynamics.cycles import Loop, is_doubtful
from baraza.engine.loops.dynamics.responses import SURE, Response
from baraza.engine.loops.outcomes import Outcome
from baraza.engine.loops.studies.prediction import Decider, Path
from baraza.engine.loops.studies.state_space import States
from baraza.figures.answer import Answer, Line, Measure, against_today
from baraza.language import _, joined, namer, ngettext, number, percent, worded

Labels = Mapping[str, str]
ARROWS = {"up": "▲", "down": "▼", "same": "=", "unclear": "?"}


def labels_of(digraph: Digraph) -> dict[str, str]:
    name = namer(digraph)
    return {variable.name: name(variable.label or variable.name) for variable in digraph.variables}


def measure_labels(digraph: Digraph) -> dict[str, str]:
    return {measure.name: namer(digraph)(measure.label or measure.name) for measure in digraph.measures}


def link_wordings() -> dict[str, str]:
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
    wording = link_wordings()[("self" if link.cause == link.effect else "link") + str(link.sign or "?")]
    words = wording.format(cause=labels.get(link.cause, link.cause), effect=labels.get(link.effect, link.effect))
    words += f" ({strength_names()[link.grade]})" if link.grade else ""
    return "{} ({})".format(words, _("May not be there")) if link.uncertain else words


def verdict_names() -> dict[str, str]:
    return {"up": _("rises"), "down": _("falls"), "same": _("stays the same"), "unclear": _("unclear")}


def in_ten(share: float) -> int:
    """Ten only if every draw agrees."""
    return 10 if share == 1 else 0 if share == 0 else min(max(round(10 * share), 1), 9)


def _agreement(row: Mapping[str, Any]) -> int:
    return in_ten(
        {"up": row["share_up"], "down": row["share_down"]}.get(row["verdict"], 1 - row["share_up"] - row["share_down"])
    )


def marks(responses: list[Response] | None, pushes: Mapping[str, int]) -> dict[str, dict[str, Any]]:
    """What the drawing shows on each variable."""
    found = {}
    for row in responses or ():
        verdict, clear = row["verdict"], row["verdict"] in ("up", "down")
        words = verdict_names()[verdict]
        found[row["response"]] = {
            "tone": verdict,
            "badge": ARROWS[verdict] + (f"{_agreement(row)}/10" if clear else ""),
            "words": _("{verdict} in {count} of 10 tries", verdict=words, count=_agreement(row)) if clear else words,
            "briefly": f"{_agreement(row)}/10 {words}" if clear else words,
            "pushed": row["response"] in pushes,
        }
    return found


def push_words(pushes: Mapping[str, int], labels: Labels) -> str:
    return joined(
        [
            _("more {name}", name=labels[name]) if push > 0 else _("less {name}", name=labels[name])
            for name, push in pushes.items()
        ],
        6,
    )


def answer(labels: Labels, pushes: Mapping[str, int], outcome: Outcome) -> Answer:
    draws, today, responses = outcome.draws, outcome.today, outcome.responses
    share, name = draws.share_stable, lambda text: labels.get(text, text)
    settles = (_("Tries that settle down"), percent(share, int(0 < share < 0.1)))
    settling = (
        against_today(*settles, share, share if outcome.settles_as_today else today.share_stable)
        if today
        else Measure(*settles)
    )
    certainty = [
        _(
            "The drawing says what affects what, but not how strongly. So the model tries many strengths at random, "
            "and keeps the tries that settle down."
        ),
        _(
            "An answer is clear when {count} of 10 tries agree. It gives a direction, never a size, and is only as "
            "right as the drawing.",
            count=in_ten(SURE),
        ),
        *([_("Links that were given a strength are tried within half of it, each way.")] * draws.digraph.has_strengths),
        *(worded(note, name) for note in draws.notes),
    ]
    if responses is None:
        sentence = worded(draws.refusal, name) if draws.refusal else _("Choose what to push, and see what follows.")
        return Answer(sentence, [settling], certainty)
    others = [
        row
        for row in responses
        if row["response"] not in pushes or row["verdict"] != {1: "up", -1: "down"}[pushes[row["response"]]]
    ]
    named = {verdict: [labels[row["response"]] for row in others if row["verdict"] == verdict] for verdict in ARROWS}
    parts = {"up": _("Rising: {names}."), "down": _("Falling: {names}."), "unclear": _("Unclear: {names}.")}
    sentences = [wording.format(names=joined(named[verdict])) for verdict, wording in parts.items() if named[verdict]]
    sentence = " ".join(
        [
            _("Suppose {pushes}, for good.", pushes=push_words(pushes, labels)),
            *(sentences or [_("Nothing else changes.")]),
        ]
    )
    counts = {"up": _("Parts that rise"), "down": _("Parts that fall"), "unclear": _("Parts that are unclear")}
    measures = [
        Measure(label, _("{count} of {total}", count=len(named[verdict]), total=len(others)))
        for verdict, label in counts.items()
    ]
    caveats = (
        [_("Few tries settle down, so the drawing may lack something that steadies the real system.")]
        if share < 0.25
        else []
    )
    caveats += [worded(note, name) for note in draws.assumptions]
    if outcome.idle_measures:
        caveats.append(
            _("These measures do not change the prediction: it assumes already that those parts hold themselves back.")
        )
    return Answer(sentence, [*measures, settling], certainty, caveats)


def states_sentence(found: States) -> str:
    facts = {"states": number(found.examined), "passing": number(found.passing), "stable": number(found.stable)}
    sentence = _(
        "Of {states} ways in which the parts might act on themselves, {passing} pass the study's test, and {stable} "
        "are fully stable.",
        **facts,
    )
    return " ".join([sentence, *map(worded, found.notes)])


def path_sentence(path: Path, labels: Labels) -> str:
    way = {1: _("pushes up"), -1: _("pushes down"), 0: _("sign unknown")}[path.sign]
    return f"{' → '.join(labels[name] for name in path.names)}: {way} ({percent(path.share)})"


def decider_sentence(decider: Decider, labels: Labels) -> str:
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


def loop_sentence(loop: Loop, digraph: Digraph, labels: Labels) -> str:
    """Such as: more fish → more boats → less fish."""
    way, steps = 1, [_("more {name}", name=labels[loop.names[0]])]
    for ends in loop.links:
        way *= digraph.by_ends[ends].sign or 0
        name = labels[ends[1]]
        steps.append(push_words({name: way}, {name: name}) if way else _("more or less {name}", name=name))
    return " → ".join(steps) + " ({})".format(_("May not be there")) * is_doubtful(loop, digraph)


def loop_kinds() -> dict[int, str]:
    return {1: _("Feeds on itself"), -1: _("Balances itself"), 0: _("Sign unknown")}


def wish_names() -> dict[str, str]:
    return {"more": _("More"), "no-less": _("No less"), "no-more": _("No more"), "less": _("Less")}


def side_effects(row: Mapping[str, Any], labels: Labels) -> str:
    parts = ((_("Rising: {names}."), row["rises"]), (_("Falling: {names}."), row["falls"]))
    said = [wording.format(names=joined([labels[name] for name in names])) for wording, names in parts if names]
    return " ".join(said) or _("Nothing else clearly moves.")


def change_sentence(cause: str, effect: str, sign: int, digraph: Digraph, labels: Labels) -> str:
    if sign:
        return _("Make it: {link}", link=link_sentence(Link(cause=cause, effect=effect, sign=sign), labels))
    return _("Remove: {link}", link=link_sentence(digraph.by_ends[cause, effect], labels))


def difference_sentence(old: Link | None, new: Link | None, labels: Labels) -> str:
    before, after = (link_sentence(link, labels) if link else "" for link in (old, new))
    if old and new:
        return _("Was “{before}”, is “{after}”", before=before, after=after)
    return _("Added: {link}", link=after) if new else _("Removed: {link}", link=before)


def lines(labels: Labels, pushes: Mapping[str, int], outcome: Outcome) -> list[Line]:
    """What rises, and what falls. There is no year to name: loops tell where things come to rest, and not when."""
    if outcome.responses is None:
        refusal = outcome.draws.refusal
        words = (
            worded(refusal, lambda text: labels.get(text, text))
            if refusal
            else _("Choose what to push, and see what follows.")
        )
        return [Line("plain", "", words)]
    rows = [
        row for row in outcome.responses if row["verdict"] != {1: "up", -1: "down"}.get(pushes.get(row["response"], 0))
    ]
    up, down, unclear = (
        [labels[x["response"]] for x in rows if x["verdict"] == way] for way in ("up", "down", "unclear")
    )
    unsure = ngettext("· {count} is unclear", "· {count} are unclear", len(unclear)) if unclear else ""
    return [
        Line("up", joined(up, 3), _("in the long run"))
        if up
        else Line("plain", _("Nothing clearly rises"), _("in the long run")),
        Line("down", joined(down, 3), unsure) if down else Line("plain", _("Nothing clearly falls"), unsure),
    ]
