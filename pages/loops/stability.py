"""Whether the model settles down, and what would help."""

from decimal import Decimal
from functools import partial

import streamlit as st

from baraza.engine import loops
from baraza.engine.loops import Digraph
from baraza.engine.loops.editing import with_link
from baraza.engine.loops.outcomes import to_draw
from baraza.engine.loops.scenario import Scenario, redrawn
from baraza.figures.answer import rows_of
from baraza.figures.loops import words
from baraza.language import _, percent, worded
from baraza.pages import jobs, tables, widgets
from baraza.pages.work import Work

LoopWork = Work[Digraph, Scenario]
QUICK = 12  # variables

_diagnose, _predict = partial(loops.diagnose, strengths=True), partial(loops.predict, strengths=True)


def diagnosis(work: LoopWork) -> None:
    drawn, managed = work.scenario.drawn(work.model), work.scenario.managed(work.model)
    if not (found := jobs.run(_("Look for the causes"), "diagnosis", _diagnose, managed, work.scenario.seed)):
        return
    labels = words.labels_of(drawn)
    if found.share_stable == 1:
        st.write(_("Every try settles down already."))
        return
    st.subheader(_("The loops most responsible"))
    kinds = {1: _("feeds on itself"), -1: _("corrects too late, and overshoots"), 0: _("sign unknown")}
    lines = [
        f"{' → '.join(labels[name] for name in (*row['names'], row['names'][0]))}: {kinds[row['sign']]} "
        f"({percent(row['share'])})"
        for row in rows_of(found.loops)
    ]
    widgets.show_list(lines or [_("No loop drives it away. It lacks something that holds it back.")])
    st.subheader(_("The single changes that help most"))
    widgets.note(
        _(
            "Now {share} of tries settle down. Change the drawing only where it was wrong, or where a measure could "
            "make it so.",
            share=percent(found.share_stable),
        )
    )

    def apply(cause: str, effect: str, sign: int) -> None:
        work.set(redrawn(work.scenario, with_link(drawn, cause, effect, sign)))

    for index, row in enumerate(rows_of(found.changes)):
        change = (row["cause"], row["effect"], row["sign"])
        label = _(
            "{change} ({share} settle down)",
            change=words.change_sentence(*change, managed, labels),
            share=percent(row["share_stable"]),
        )
        widgets.button(label, f"steady-{index}", apply, *change)
    widgets.show_list([worded(note) for note in found.notes])


def _exact(value: int | None) -> str:
    return str(value) if abs(value or 0) < 10**15 else f"{Decimal(value or 0):.3e}"


def feedback(work: LoopWork) -> None:
    managed = work.scenario.managed(work.model)
    found = jobs.run(_("Count the feedback"), "feedback", loops.stability, managed, quick=len(managed.names) <= QUICK)
    if not found:
        return
    notes = [worded(note) for note in (found.verdict, *found.notes)]
    widgets.show_list(notes)
    widgets.note(
        _(
            "Feedback at a level adds up the loops of that length. A stable model has it negative at every level, "
            "and all Hurwitz determinants positive. Absolute counts the terms; weighted is net over absolute."
        )
    )
    tables.show(found.levels, 3, **dict.fromkeys(found.levels.select_dtypes(object), _exact))
    tables.download("feedback", lambda: {"levels": found.levels}, notes)


def predictions(work: LoopWork) -> None:
    scenario, managed = work.scenario, work.scenario.managed(work.model)
    arguments = (*to_draw(work.model, scenario), scenario.observations)
    found = jobs.run(
        _("Work out every push"),
        "predictions",
        _predict,
        *arguments,
        quick=len(managed.names) <= QUICK and scenario.draws <= 1000,
    )
    if not found:
        return
    label = words.labels_of(scenario.drawn(work.model)).__getitem__
    notes = [worded(note) for note in found.notes]
    widgets.note(
        _(
            "The adjoint is the net effect of a lasting push up, with all links equally strong. The weight is that "
            "over its number of terms: near 0, they cancel."
        )
    )
    tables.show(found.table, 2, press=label, response=label, adjoint=_exact, terms=_exact)
    widgets.show_list(notes)
    tables.download("predictions", lambda: {"predictions": found.table}, notes)
