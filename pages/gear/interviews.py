"""What fishers recall: typed in during the meeting, or uploaded."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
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
    """Return the interviews that are kept, without any match to a group that the model no longer has."""
    kept = work.noted("interviews", Interviews) or Interviews()
    fitting = tuple(match for match in kept.matches if match.group in work.model.group_names)
    return kept if fitting == kept.matches else kept.replace(matches=fitting)


def _change(work: ToolSession[FoodWeb, Scenario], **changes: Any) -> None:
    changed = _current(work).replace(**changes)
    cache.once(knowledge, changed)  # refuses before anything is replaced
    work.note("interviews", changed)


def _set_answers(
    work: ToolSession[FoodWeb, Scenario], answers: Sequence[Recollection], matches: Sequence[Match] = ()
) -> None:
    """Keep these answers, and suggest a group for each species that has none."""
    before = _current(work)
    matched = suggest_matches((answer.species for answer in answers), work.model, matches or before.matches)
    fishers = {answer.fisher for answer in answers}
    left_out = [fisher for fisher in before.left_out if fisher in fishers]
    _change(work, answers=answers, matches=matched, left_out=left_out)


def _ask_answers(work: ToolSession[FoodWeb, Scenario], interviews: Interviews) -> None:
    def apply(frame: pd.DataFrame) -> None:
        _set_answers(work, answers_of([frame_grid(frame, "answers")]))

    widgets.note(
        _("Ask each fisher what a trip brought when they began, and what it brings now. One row is one species.")
    )
    tables.edit(work, "answers", answer_table(interviews.answers), apply)


def _offer_upload(work: ToolSession[FoodWeb, Scenario], interviews: Interviews) -> None:
    """Offer to open a file of interviews, and show its answers and what they would change."""
    web = work.model

    def with_file(study: Study) -> Interviews:
        answers, matches = study
        return with_interview_file(_current(work), answers, matches, uploads.keeps_others("interviews"))

    def preview(study: Study) -> None:
        answers, _matches = study
        tables.show(answer_table(answers))
        if interviews.answers:
            uploads.offer_to_remove("interviews", _("Remove the rows that the file does not have"))
            uploads.show_changes(interview_changes(interviews, with_file(study)))

    def accept(study: Study) -> None:
        merged = with_file(study)
        _set_answers(work, merged.answers, merged.matches)

    sample = Recollection(
        fisher="F01",
        years=25,
        species=next(iter(target_groups(web)), "?"),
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


def _ask_matches(work: ToolSession[FoodWeb, Scenario], matches: pd.DataFrame) -> None:
    """Show the table in which each species is matched to a group of the model."""
    web = work.model

    def apply(frame: pd.DataFrame) -> None:
        _change(work, matches=matches_of([frame_grid(frame, "matches")], Names(web.group_names)))

    st.subheader(_("Which group is each species?"))
    widgets.note(
        _("Where several species make up a group, give each its share. With no shares, their answers count alike.")
    )
    tables.edit(work, "matches", matches, apply, {"group": named(web.group_names, namer(web))}, locked=["species"])


def _ask_who_counts(work: ToolSession[FoodWeb, Scenario], interviews: Interviews) -> None:
    """Show the controls for the fishers to leave out, and the fewest years and fishers that count."""
    widgets.choose_many(
        _("Fishers to leave out"),
        "interviews-out",
        named(sorted({answer.fisher for answer in interviews.answers}), str),
        interviews.left_out,
        lambda fishers: _change(work, left_out=fishers),
    )
    with st.container(horizontal=True):
        fields.number(
            _("Fewest years of fishing"),
            "interviews-years",
            float(interviews.least_years),
            lambda years: _change(work, least_years=years),
        )
        fields.number(
            _("Fewest fishers for a group"),
            "interviews-fishers",
            interviews.least_fishers,
            lambda count: _change(work, least_fishers=count),
        )


def _show_catch_rates(work: ToolSession[FoodWeb, Scenario], interviews: Interviews) -> None:
    """Show each group's past over present catch rate, and offer to put it in the model."""
    web = work.model
    recalled = cache.once(knowledge, interviews)
    st.subheader(_("Past over present catch per hour"))
    tables.show(recalled.groups, 3, group=namer(web), reason=worded)
    informed = with_recall(web, recalled)
    is_usable = recalled.groups["reason"].isna().any() and informed != web
    widgets.button(
        _("Use these in the model"), "interviews-use", work.edit, informed, type="primary", disabled=not is_usable
    )
    st.subheader(_("Left out, and why"))
    tables.show(recalled.left_out, reason=worded)


def show(work: ToolSession[FoodWeb, Scenario]) -> None:
    """Show the step of Set up that goes from fishers' answers to each group's past over present catch rate."""
    interviews = _current(work)
    _ask_answers(work, interviews)
    _offer_upload(work, interviews)
    if not interviews.answers:
        return
    matches = match_table(interviews.answers, interviews.matches)
    sheets = {"answers": answer_table(interviews.answers), "matches": matches}
    widgets.download(_("Save the interviews (XLSX)"), "interviews.xlsx", lambda: to_xlsx(sheets))
    _ask_matches(work, matches)
    _ask_who_counts(work, interviews)
    _show_catch_rates(work, interviews)
