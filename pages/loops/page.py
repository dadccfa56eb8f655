"""What pushes what?"""

import streamlit as st

from baraza.engine.loops import Digraph, Link
from baraza.engine.loops.examples import EXAMPLES
from baraza.engine.loops.scenario import Scenario
from baraza.engine.loops.state_space import study_table
from baraza.engine.loops.tables import link_table, parse_sign
from baraza.figures.loops import study, words
from baraza.figures.loops.drawing import drawing_svg
from baraza.language import _, namer
from baraza.pages import cache, tables, widgets
from baraza.pages.work import Tool, Work, open_work

TOOL: Tool[Digraph, Scenario] = Tool("loops", EXAMPLES, lambda digraph: Scenario(), lambda scenario, digraph: scenario)


def show() -> None:
    work = open_work(TOOL)
    st.title(_("What pushes what?"))
    drawn, name = work.scenario.drawn(work.model), namer(work.model)
    left, right = st.columns([2, 3], gap="large")
    with left:
        zones = {key: name(example().name) for key, example in EXAMPLES.items()}
        widgets.choose(
            _("Model"), "loops-model", zones, TOOL.model_id(work.model), lambda key: work.load(EXAMPLES[key]())
        )
        measures = {measure.name: name(measure.label) for measure in drawn.measures}
        widgets.choose_many(_("Measures"), "loops-measures", measures, work.scenario.measures, work.setter("measures"))
        _links(work, drawn)
    with right, widgets.explaining():
        found = cache.loop_states(work.scenario.managed(work.model))
        widgets.show_answer(words.answer(found, cache.loop_states(work.model.structure)))
        widgets.picture(drawing_svg(drawn), _("The drawing"))
    tables.show(study_table(cache.loop_study(drawn.structure)).rename(columns=study.table_headings()))
    widgets.chart(study.self_effect_shares(found.shares, words.labels_of(drawn)), "loops-shares")


def _links(work: Work[Digraph, Scenario], drawn: Digraph) -> None:
    labels = words.labels_of(drawn)
    cause = widgets.choose(_("From"), "loops-cause", labels, drawn.links[1].cause if drawn.links[1:] else None)
    effect = widgets.choose(_("To"), "loops-effect", labels, drawn.links[1].effect if drawn.links[1:] else None)
    others = [link for link in drawn.links if (link.cause, link.effect) != (cause, effect)]
    current = next((str(link.sign or "?") for link in drawn.links if link not in others), "0")

    def change(sign: str) -> None:
        added = [Link(cause=cause, effect=effect, sign=parse_sign(sign))] if sign != "0" else []
        work.change(drawing=drawn.replace(links=others + added))

    signs = {"1": _("raises"), "-1": _("lowers"), "0": _("no link"), "?": _("unknown")}
    widgets.choose(_("Link"), "loops-sign", signs, current, change)
    key, frame = f"loops-links-{drawn.digest}", link_table(drawn)[["cause", "effect", "sign"]]

    def edited() -> None:
        rows = [row | st.session_state[key]["edited_rows"].get(k, {}) for k, row in enumerate(frame.to_dict("records"))]
        links = [Link(**row | {"sign": parse_sign(row["sign"])}) for row in rows if row["sign"] != "0"]
        work.change(drawing=drawn.replace(links=links))

    columns = {"sign": st.column_config.SelectboxColumn(options=list(signs), required=True)}
    st.data_editor(frame, key=key, hide_index=True, column_config=columns, on_change=widgets.guarded(edited))
