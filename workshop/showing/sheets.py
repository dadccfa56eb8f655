"""The figures behind the report, as a workbook."""

from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.files.exports import to_xlsx
from baraza.language import _
from baraza.workshop import handing_over, reviewing
from baraza.workshop.records import TODAY, Proposal, Workshop
from baraza.workshop.showing import history, look_back, report, results
from baraza.workshop.showing.damage import damage_lines
from baraza.workshop.showing.report_parts import Entry, Part, parts

RUNNING_SHARE = 0.7  # of the time, for the progress. The rest goes to writing the cells
LEADING_COLUMNS = ("tool", "edition", "proposal")
YEARS_IN_WORDS = (1, 3, 5)  # of the rule, which the sheet “expected” has

Row = dict[str, Any]


def _notes(workshop: Workshop, found: Sequence[Part]) -> list[str]:
    """Return the lines of the workbook's notes: the meeting, its agreements, cautions, sources, votes and history."""
    notes = [workshop.about.question, report.where_and_when(workshop), report.attendance(workshop), report.imprint()]
    agreed = results.agreed(workshop)
    for each in agreed:
        notes += each.lines
    if not agreed:
        notes.append(results.nothing_agreed())
    for look in workshop.looks:
        notes.append(" ".join([*look_back.in_short(workshop, look), look_back.what_becomes_of_it(workshop, look)]))
    notes += damage_lines(workshop)
    for part in found:
        today = part.entries[0].summary
        notes += [part.title, *part.cautions, *today.assumptions, *today.table_notes, *part.sources]
        if part.forecasts:
            notes += part.forecasts.notes
    for poll in workshop.polls:
        if not poll.open:
            notes.append(f"{results.vote_title(workshop, poll)}. {results.how_counted(poll)}")
    return notes + history.whole(workshop)


def _sender(workshop: Workshop, proposal: Proposal) -> str:
    if proposal.by_baraza:
        return "Baraza"
    person = workshop.people[proposal.person]
    return f"{person.nickname} ({person.group})" if person.group else person.nickname


def _proposal_rows(workshop: Workshop, part: Part) -> Iterator[tuple[Row, Entry]]:
    """Today and each proposal, with the entry that holds its figures."""
    board = part.board
    for idea, entry in zip((board.today, *board.ideas), part.entries, strict=True):
        sent = [(x.number, x.title, _sender(workshop, x), x.comment, x.scenario_json) for x in idea.proposals]
        if idea.number == TODAY:
            sent.insert(0, (TODAY, _("Today"), "", "", entry.choice.scenario.to_json()))
        for number, title, sender, comment, scenario in sent:
            row = {
                "tool": board.edition.tool,
                "edition": board.edition.number,
                "proposal": number,
                "title": title,
                "by": sender,
                "comment": comment,
                "answer": entry.summary.answer.sentence,
                "scenario": scenario,
                "merged_into": idea.number,
                "not_modelled": entry.choice.scenario.unmodelled_rule,
            }
            yield row, entry


def _stacked(tables: Sequence[tuple[Row, pd.DataFrame]]) -> pd.DataFrame:
    """Return the tables one under the other, after columns that say which proposal each row is of."""
    stack = pd.concat([table for _row, table in tables])
    lengths = [len(table) for _row, table in tables]
    for position, column in enumerate(LEADING_COLUMNS):
        values = pd.Series([row[column] for row, _table in tables])
        stack.insert(position, column, values.repeat(lengths).array)
    return stack


def _votes(workshop: Workshop) -> dict[str, pd.DataFrame]:
    votes = {}
    for poll in workshop.polls:
        if not poll.open:
            head, *counts = results.vote_rows(poll, results.names(workshop, poll))
            votes[f"vote {poll.number}"] = pd.DataFrame(counts, columns=head)
    return votes


def _expected(found: Sequence[Part]) -> pd.DataFrame:
    """Return the forecasts of amounts as the report words them."""
    rows = []
    for part in found:
        if not part.forecasts or part.forecasts.is_of_directions:
            continue
        edition = part.board.edition
        for measure, cells in part.forecasts.rows.items():
            by_year = dict(enumerate(cells))
            rows.append((edition.tool, edition.number, measure, *(by_year.get(year) for year in (0, *YEARS_IN_WORDS))))
    years = [f"in_{year}_years" for year in YEARS_IN_WORDS]
    return pd.DataFrame(rows, columns=["tool", "edition", "measure", "today", *years])


def _forecasts(found: Sequence[Part]) -> pd.DataFrame:
    """Return all forecasts as numbers."""
    frames = [part.forecasts.frame().assign(tool=part.board.topic.tool) for part in found if part.forecasts]
    return pd.concat(frames) if frames else pd.DataFrame()


def _looks_back(workshop: Workshop) -> pd.DataFrame:
    """Return the forecasts of the earlier agreements beside what came."""
    frames = []
    for look in workshop.looks:
        review = look_back.in_the_meeting(workshop, look).review
        frames.append(reviewing.table(review).assign(tool=look.rule.topic.tool))
    return pd.concat(frames) if frames else pd.DataFrame()


def report_sheets(workshop: Workshop, runner: Runner = ALL_CORES) -> dict[str, pd.DataFrame]:
    """Every proposal has its own rows, also where the wall merges it with an equal one."""
    workshop = handing_over.completed(workshop)
    found = parts(workshop, with_tables=True, runner=runner)
    proposals = []
    tables: dict[str, list[tuple[Row, pd.DataFrame]]] = {}
    for part in found:
        for row, entry in _proposal_rows(workshop, part):
            proposals.append(row)
            for name, table in entry.summary.tables().items():
                tables.setdefault(f"{row['tool']} {name}", []).append((row, table))
    record = {
        "actions": pd.DataFrame([action.model_dump() for action in workshop.about.actions]),
        "expected": _expected(found),
        "forecasts": _forecasts(found),
        "look back": _looks_back(workshop),
    }
    return {
        "notes": pd.DataFrame({_("Notes"): _notes(workshop, found)}),
        "proposals": pd.DataFrame(proposals),
        **_votes(workshop),
        **{name: _stacked(each) for name, each in tables.items()},
        **{name: frame for name, frame in record.items() if len(frame)},
    }


def report_xlsx(workshop: Workshop, runner: Runner = ALL_CORES) -> bytes:
    sheets = report_sheets(workshop, runner.part(0, RUNNING_SHARE))
    return to_xlsx(sheets, runner.part(RUNNING_SHARE, 1).report)
