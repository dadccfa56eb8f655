"""The record: one HTML file that opens offline, and the figures behind it as a workbook."""

from collections.abc import Sequence
from datetime import UTC, datetime
from importlib.resources import files
from typing import Any

import pandas as pd
from babel.dates import format_date
from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from baraza import __version__, language, tools
from baraza.engine.files.exports import to_xlsx
from baraza.figures.answer import measures_html
from baraza.figures.charts import svg_source
from baraza.language import _, namer, worded
from baraza.workshop.host import new_workshop
from baraza.workshop.records import FACILITATOR, Proposal, Workshop
from baraza.workshop.voting import SMALLEST_GROUP
from baraza.workshop.wall import Board, Card, boards, vote_rows

TEMPLATES = files("baraza.workshop") / "templates"
_jinja = Environment(
    loader=FunctionLoader(lambda name: (TEMPLATES / name).read_text("utf-8")),
    autoescape=True,
    undefined=StrictUndefined,
    auto_reload=False,
)
_jinja.globals |= {"measures": lambda measures: Markup(measures_html(measures)), "svg_source": svg_source}


def words() -> dict[str, str]:
    return {
        "gains": _("Gains:"),
        "loses": _("Loses:"),
        "agreed": _("What was agreed"),
        "consensus": _("Where people agree"),
        "sure": _("How sure is this?"),
        "assumptions": _("Assumptions and seeds"),
        "sources": _("Where the data come from"),
        "small_groups": _(
            "A group's votes are shown only if at least {count} of it voted, and no smaller group's follow from them.",
            count=SMALLEST_GROUP,
        ),
    }


def _parts() -> Any:
    return _jinja.get_template("parts.html").module


def card_html(card: Card) -> str:
    return str(_parts().card(card, words()))


def votes_html(rows: Sequence[Sequence[object]]) -> str:
    return str(_parts().votes(rows))


def caveats(board: Board) -> list[str]:
    return list(
        dict.fromkeys(caveat for card in (board.today, *board.proposals) for caveat in card.summary.answer.caveats)
    )


def _sources(board: Board) -> list[str]:
    model = board.edition.model
    origin = [worded(note) for note in model.provenance] or [_("The workshop's own model.")]
    return [*origin, _("Fingerprint of the model: {digest}", digest=model.digest[:8])]  # the whole one would open it


def _facts(workshop: Workshop) -> list[str]:
    day = format_date(datetime.fromtimestamp(workshop.about.opened, UTC).astimezone(), "long", language.current())
    people = [person.group for person in workshop.people[1:] if not person.removed]
    groups = "; ".join(f"{group}: {people.count(group)}" for group in dict.fromkeys(people))
    return [
        day,
        *([_("People: {count} ({groups}).", count=len(people), groups=groups)] if people else []),
        _("Made with Baraza {version}. These are a model's results, and not a forecast.", version=__version__),
        *([_("The translation was made by a language model.")] if language.current() != "en" else []),
    ]


def _boards(workshop: Workshop) -> list[tuple[str, Board]]:
    return [
        (f"{name}: {board.title}", board) for tool, name in tools.titles().items() for board in boards(workshop, tool)
    ]


def vote_tables(workshop: Workshop) -> list[tuple[str, list[list[object]]]]:
    return [
        (_("Vote {number}: {tool}", number=poll.number, tool=tools.titles()[poll.tool]), vote_rows(workshop, poll))
        for poll in workshop.polls
        if not poll.open
    ]


def report_html(workshop: Workshop) -> str:
    return _jinja.get_template("report.html").render(
        language=language.current(),
        words=words(),
        question=workshop.about.question,
        facts=_facts(workshop),
        agreement=workshop.about.agreement,
        votes=vote_tables(workshop),
        boards=_boards(workshop),
        caveats=caveats,
        sources=_sources,
        style=(files("baraza.figures") / "answer.css").read_text("utf-8")
        + (TEMPLATES / "report.css").read_text("utf-8"),
        plotly=get_plotlyjs(),
    )


def report_sheets(workshop: Workshop) -> dict[str, pd.DataFrame]:
    notes = [workshop.about.question, *_facts(workshop), workshop.about.agreement]
    proposals = []
    tables: dict[str, list[pd.DataFrame]] = {}
    for title, board in _boards(workshop):
        notes += [title, *caveats(board), *board.today.summary.assumptions, *_sources(board)]
        for card in (board.today, *board.proposals):
            about = {"tool": board.edition.tool, "edition": board.edition.number, "proposal": card.number}
            said = {
                "title": card.title,
                "by": card.byline,
                "comment": card.comment,
                "answer": card.summary.answer.sentence,
            }
            proposals.append(about | said | {"scenario": card.scenario.to_json()})
            for name, frame in card.summary.tables().items():
                tables.setdefault(f"{board.edition.tool} {name}", []).append(frame.assign(**about)[[*about, *frame]])
    votes = {
        f"vote {number}": pd.DataFrame(rows[1:], columns=rows[0])
        for number, (_title, rows) in enumerate(vote_tables(workshop), 1)
    }
    results = {name: pd.concat(frames) for name, frames in tables.items()}
    return {"notes": pd.DataFrame({_("Notes"): notes}), "proposals": pd.DataFrame(proposals), **votes, **results}


def report_xlsx(workshop: Workshop) -> bytes:
    return to_xlsx(report_sheets(workshop))


def lone_workshop(question: str, tool: str, model: Any, scenario: Any) -> Workshop:
    """One scenario as a workshop of one, to report it without a room."""
    tools.named(tool).check(model, scenario)
    workshop = new_workshop(question, ["–"], namer(model)(model.name)[:60], {tool: (model, scenario)})
    return workshop.replace(
        proposals=[
            Proposal(number=1, person=FACILITATOR, edition=1, title=_("This plan"), scenario_json=scenario.to_json())
        ]
    )
