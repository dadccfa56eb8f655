"""What fishers recall: typed in during the meeting, or uploaded."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from baraza.engine.files.exports import to_csv, to_xlsx
from baraza.engine.files.sheets import frame_grid
from baraza.engine.gear import FoodWeb, Interviews, Scenario, knowledge, with_recall
from baraza.engine.gear.foodweb.formats.interview_tables import (
    answer_table,
    answers_of,
    match_table,
    matches_of,
    read_study,
)
from baraza.engine.gear.foodweb.interviews import Match, Recollection, suggest_matches
from baraza.engine.gear.outcomes import target_groups
from baraza.engine.gear.updating import interview_changes, with_interview_file
from baraza.engine.names import Names
from baraza.language import _, named, namer, worded
from baraza.pages import cache, fields, tables, uploads, widgets
from baraza.pages.tool_session import ToolSession

Study = tuple[Sequence[Recollection], Sequence[Match]]


def _current(work: ToolSession[FoodWeb, Scenario]) -> Interviews:
    kept = work.noted("interviews", Interviews) or Interviews()
    fitting = tuple(match for match in kept.matches if match.group in work.model.group_names)
    return kept if fitting == kept.matches else kept.replace(matches=fitting)


def show(work: ToolSession[FoodWeb, Scenario]) -> None:
    web, name, interviews = work.model, namer(work.model), _current(work)

    def change(**fields: Any) -> None:
        changed = _current(work).replace(**fields)
        cache.once(knowledge, changed)  # refuses before anything is replaced
        work.note("interviews", changed)

    def answer(answers: Sequence[Recollection], matches: Sequence[Match] = ()) -> None:
        fishers, before = {each.fisher for each in answers}, _current(work)
        matched = suggest_matches((each.species for each in answers), web, matches or before.matches)
        change(answers=answers, matches=matched, left_out=[each for each in before.left_out if each in fishers])

    def opened(found: Study) -> Interviews:
        return with_interview_file(_current(work), *found, uploads.keeps_others("interviews"))

    def preview(found: Study) -> None:
        tables.show(answer_table(found[0]))
        if interviews.answers:
            uploads.offer_to_remove("interviews", _("Remove the rows that the file does not have"))
            uploads.show_changes(interview_changes(interviews, opened(found)))

    def accept(found: Study) -> None:
        merged = opened(found)
        answer(merged.answers, merged.matches)

    widgets.note(
        _("Ask each fisher what a trip brought when they began, and what it brings now. One row is one species.")
    )
    tables.edit(
        work,
        "answers",
        answer_table(interviews.answers),
        lambda frame: answer(answers_of([frame_grid(frame, "answers")])),
    )
    sample = Recollection(
        fisher="F01",
        years=25,
        species=(*target_groups(web), "?")[0],
        past_catch=20,
        present_catch=8,
        past_hours=5,
        present_hours=6,
    )
    uploads.upload(
        _("Or open the interviews"),
        "interviews",
        lambda files: read_study(files, web),
        preview,
        accept,
        {"interviews.csv": lambda: to_csv(answer_table([sample]))},
        several=True,
        choices=web,
    )
    if not interviews.answers:
        return
    matches = match_table(interviews.answers, interviews.matches)
    sheets = {"answers": answer_table(interviews.answers), "matches": matches}
    widgets.download(_("Save the interviews (XLSX)"), "interviews.xlsx", lambda: to_xlsx(sheets))
    st.subheader(_("Which group is each species?"))
    widgets.note(
        _("Where several species make up a group, give each its share. With no shares, their answers count alike.")
    )
    tables.edit(
        work,
        "matches",
        matches,
        lambda frame: change(matches=matches_of([frame_grid(frame, "matches")], Names(web.group_names))),
        {"group": named(web.group_names, name)},
        locked=["species"],
    )
    fishers = named(sorted({each.fisher for each in interviews.answers}), str)
    widgets.choose_many(
        _("Fishers to leave out"), "interviews-out", fishers, interviews.left_out, lambda x: change(left_out=x)
    )
    with st.container(horizontal=True):
        fields.number(
            _("Fewest years of fishing"),
            "interviews-years",
            float(interviews.least_years),
            lambda x: change(least_years=x),
        )
        fields.number(
            _("Fewest fishers for a group"),
            "interviews-fishers",
            interviews.least_fishers,
            lambda x: change(least_fishers=x),
        )
    found = cache.once(knowledge, interviews)
    st.subheader(_("Past over present catch per hour"))
    tables.show(found.groups, 3, group=name, reason=worded)
    informed = with_recall(web, found)
    usable = found.groups["reason"].isna().any() and informed != web
    widgets.button(
        _("Use these in the model"), "interviews-use", work.edit, informed, type="primary", disabled=not usable
    )
    st.subheader(_("Left out, and why"))
    tables.show(found.left_out, reason=worded)
