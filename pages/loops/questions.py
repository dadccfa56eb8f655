"""What people ask of a map, beside its drawing: what a push does, how to reach a goal, and which loops there are."""

from collections.abc import Mapping
from html import escape
from typing import Any

import streamlit as st

from baraza.engine.loops import Digraph, centrality
from baraza.engine.loops.dynamics.cycles import Loop, feedback_loops
from baraza.engine.loops.dynamics.responses import SURE
from baraza.engine.loops.outcomes import Outcome
from baraza.engine.loops.studies.levers import OUT_OF_REACH, levers
from baraza.engine.loops.studies.state_space import measure_states
from baraza.figures import kit
from baraza.figures.answer import rows_of
from baraza.figures.loops import measures, words
from baraza.figures.pictures import guess
from baraza.language import _, joined, worded
from baraza.pages import cache, live
from baraza.pages.loops.answering import LoopsSession

QUICK_STATES, QUICK_MEASURES = 11, 3
MOST_LEVERS, MOST_LOOPS, MOST_CENTRAL = 6, 12, 3


def _caption(text: str) -> kit.Html:
    return f'<p class="caption">{escape(text)}</p>'


def _pushes(work: LoopsSession, drawn: Digraph, marks: Mapping[str, Any]) -> kit.Html:
    rows, english = "", {variable.name: variable.label or variable.name for variable in drawn.variables}
    for name, label in words.labels_of(drawn).items():
        now, mark = work.scenario.pushes.get(name), marks.get(name, {"tone": "plain", "briefly": "\N{NO-BREAK SPACE}"})
        ways = ((-1, _("Less"), _("Less: {name}", name=label)), (1, _("More"), _("More: {name}", name=label)))
        choices = (
            kit.button(x, ["push", name, way * (way != now)], pressed=way == now, name=said) for way, x, said in ways
        )
        rows += kit.flat_row(
            guess(english[name], "part"),
            label,
            kit.Result(mark["tone"], mark["briefly"]),
            kit.buttons(*choices, kind="quiet"),
        )
    return _caption(_("Choose what to push, and see what follows.")) + f'<div class="rows">{rows}</div>'


def _measures(work: LoopsSession, drawn: Digraph) -> kit.Html:
    taken = work.scenario.measures
    each = [
        kit.button(label, ["measure", name, name not in taken], pressed=name in taken)
        for name, label in words.measure_labels(drawn).items()
    ]
    if not each:
        return ""
    html = kit.buttons(*each, label=_("Measures"), kind="quiet")
    # After a change to the drawing they take a moment to count again, so they wait until a measure is taken.
    quick = len(drawn.names) <= QUICK_STATES and len(each) <= QUICK_MEASURES and drawn.unknown.diagonal().any()
    if quick and (taken or measures.zone_of(drawn)):
        html += measures.shares_html(drawn, cache.once(measure_states, drawn.structure, 0), taken)
    return kit.card(_("Measures"), html)


def _goal(work: LoopsSession, drawn: Digraph, outcome: Outcome | None) -> kit.Html:
    scenario, labels, html = work.scenario, words.labels_of(drawn), _caption(_("What do you want?"))
    others = {name: label for name, label in labels.items() if name not in scenario.goal}
    wishes = words.wish_names() | {"": _("Remove")}
    rows = "".join(
        kit.named_row(guess(labels[name], "part"), labels[name], kit.select(labels[name], ["wish", name], wishes, wish))
        for name, wish in scenario.goal.items()
    )
    adding = _("And also…") if rows else _("We want more…")
    html += f'<div class="rows">{rows}</div>' * bool(rows) + kit.buttons(
        kit.select(adding, ["want"], {"": adding} | others, ""), kind="after"
    )
    if not (scenario.goal and others and outcome and not outcome.draws.refusal):
        return html
    ranked = [
        x
        for x in rows_of(levers(outcome.draws, scenario.goal, [x for x in scenario.pushable if x in others]))
        if x["share"]
    ]
    best = "".join(
        kit.choice(
            words.push_words({row["press"]: row["push"]}, labels),
            words.side_effects(row, labels),
            ["only", row["press"], row["push"]],
            scenario.pushes == {row["press"]: row["push"]},
            kit.Result("up" if row["share"] >= SURE else "unclear", words.tenths(row["share"]), _("reach it")),
        )
        for row in ranked[:MOST_LEVERS]
    )
    html += f"<h2>{escape(_('What reaches it most often'))}</h2>"
    html += f'<div class="rows">{best}</div>' if best else kit.notice(worded(OUT_OF_REACH))
    can = (
        kit.button(label, ["pushable", name, name not in scenario.pushable], pressed=name in scenario.pushable)
        for name, label in others.items()
    )
    return html + f"<h2>{escape(_('Which of these can people change?'))}</h2>" + kit.buttons(*can, kind="quiet")


def chosen_loop(drawn: Digraph) -> Loop | None:
    if st.session_state.get("loops-question") != "loops":
        return None
    loops = cache.once(feedback_loops, drawn.structure, MOST_LOOPS)[0]
    return next((x for x in loops if list(x.names) == st.session_state.get("loops-lit")), next(iter(loops), None))


def _loops(drawn: Digraph) -> kit.Html:
    (loops, whole), labels, lit = (
        cache.once(feedback_loops, drawn.structure, MOST_LOOPS),
        words.labels_of(drawn),
        chosen_loop(drawn),
    )
    rows = "".join(
        kit.choice(words.loop_kinds()[x.sign], words.loop_sentence(x, drawn, labels), ["light", x.names], x == lit)
        for x in loops
    )
    ranked = cache.once(centrality, drawn.structure)
    linked = ranked[ranked["links_out"] + ranked["links_in"] > 0]
    central = [labels[name] for name in linked["variable"][:MOST_CENTRAL]]
    notes = [_("The most connected parts: {names}.", names=joined(central))] if central else []
    notes += [] if whole else [_("These are the shortest loops. Analyse has more.")]
    html = (
        _caption(_("Tap a loop to see it in the drawing.")) + f'<div class="rows short">{rows}</div>'
        if rows
        else kit.notice(_("No part acts back on itself through another."))
    )
    return html + kit.paragraphs(notes)


def _handlers(work: LoopsSession) -> live.Handlers:
    def put(field: str, name: str, value: object) -> None:
        work.change(
            **{field: {key: x for key, x in {**getattr(work.scenario, field), name: value}.items() if x and key}}
        )

    def tick(field: str, name: str, on: bool) -> None:
        others = [each for each in getattr(work.scenario, field) if each != name]
        work.change(**{field: sorted([*others, name]) if on else others})

    return {
        "push": lambda name, way: put("pushes", name, way),
        "only": lambda name, way: work.change(pushes={name: way}),
        "measure": lambda name, on: tick("measures", name, on),
        "pushable": lambda name, on: tick("pushable", name, on),
        "want": lambda name: put("goal", name, "no-less" if work.scenario.goal else "more"),
        "wish": lambda name, wish: put("goal", name, wish),
        "ask": lambda question: st.session_state.update({"loops-question": question}),
        "light": lambda names: st.session_state.update({"loops-lit": names}),
    }


def show(work: LoopsSession, outcome: Outcome | None, marks: Mapping[str, Any]) -> None:
    drawn = work.scenario.drawn(work.model)
    asked = st.session_state.setdefault("loops-question", "goal" if work.scenario.goal else "push")
    titles = {"push": _("What if?"), "goal": _("Reach a goal"), "loops": _("Its loops")}
    html = kit.buttons(
        *(kit.button(title, ["ask", key], pressed=key == asked) for key, title in titles.items()), kind="tabs quiet"
    )
    if drawn.variables and asked == "push":
        html += _pushes(work, drawn, marks) + _measures(work, drawn)
    elif drawn.variables:
        html += _goal(work, drawn, outcome) if asked == "goal" else _loops(drawn)
    live.show("loops", html if drawn.variables else "", _handlers(work))
