"""The figures behind the report, as a workbook."""

import pandas as pd

from baraza.engine.files.exports import to_xlsx
from baraza.figures.meeting.brief import CHECKED_YEARS
from baraza.language import _
from baraza.workshop.records import Workshop
from baraza.workshop.showing import report, results


def report_sheets(workshop: Workshop) -> dict[str, pd.DataFrame]:
    """Every proposal has its own rows, also where the wall merges it with an equal one."""
    said, proposals, expected = workshop.about, [], []
    notes = [
        said.question,
        report.where_and_when(workshop),
        report.attendance(workshop),
        report.imprint(),
        said.agreement,
    ]
    tables: dict[str, list[pd.DataFrame]] = {}
    for part in report.parts(workshop):
        edition = part.board.edition
        today = part.entries[0].summary
        notes += [part.title, *part.cautions, *today.assumptions, *today.table_notes, *part.sources]
        expected += [(edition.tool, edition.number, name, *row) for name, row in part.expected.rows.items()]
        for idea, entry in zip((part.board.today, *part.board.ideas), part.entries, strict=True):
            rows = [] if idea.number else [(0, _("Today"), "", "", entry.choice.scenario.to_json())]
            for each in idea.proposals:
                person = workshop.people[each.person]
                by = "Baraza" if each.by_baraza else person.nickname + f" ({person.group})" * bool(person.group)
                rows.append((each.number, each.title, by, each.comment, each.scenario_json))
            frames = entry.summary.tables()
            for number, title, by, comment, scenario in rows:
                about = {"tool": edition.tool, "edition": edition.number, "proposal": number}
                text = {"title": title, "by": by, "comment": comment, "answer": entry.summary.answer.sentence}
                proposals.append(about | text | {"scenario": scenario, "merged_into": idea.number})
                for name, frame in frames.items():
                    tables.setdefault(f"{edition.tool} {name}", []).append(frame.assign(**about)[[*about, *frame]])
    votes = {}
    for number, poll in enumerate((each for each in workshop.polls if not each.open), 1):
        head, *counts = results.vote_rows(poll, results.names(workshop, poll))
        votes[f"vote {number}"] = pd.DataFrame(counts, columns=head)
        notes.append(f"{results.vote_title(workshop, poll)}. {results.how_counted(poll)}")
    years = ["today", *(f"in_{year}_years" for year in CHECKED_YEARS)]
    record = {
        "actions": pd.DataFrame([each.model_dump() for each in said.actions]),
        "expected": pd.DataFrame(expected, columns=["tool", "edition", "measure", *years]),
    }
    return {
        "notes": pd.DataFrame({_("Notes"): notes}),
        "proposals": pd.DataFrame(proposals),
        **votes,
        **{name: pd.concat(frames) for name, frames in tables.items()},
        **{name: frame for name, frame in record.items() if len(frame)},
    }


def report_xlsx(workshop: Workshop) -> bytes:
    return to_xlsx(report_sheets(workshop))
