"""The record as one HTML file that opens offline. Its first page stands alone, and can be signed."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime
from typing import Any

from plotly.offline import get_plotlyjs

from baraza import __version__, language, tools
from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.figures.meeting import comparison
from baraza.figures.meeting.brief import CHECKED_YEARS
from baraza.language import _, capital, contained, ngettext
from baraza.workshop import agenda
from baraza.workshop.host import new_workshop
from baraza.workshop.records import FACILITATOR, Proposal, Workshop
from baraza.workshop.showing import history, paper, results
from baraza.workshop.showing.damage import damage_lines
from baraza.workshop.showing.report_parts import Part, parts, who

FIRST_PAGE_CAUTIONS = 620  # letters


def day_of(workshop: Workshop) -> date:
    """Return the day that the facilitator recorded, or else that of the last vote or of the opening."""
    moment = max([workshop.about.opened, *(poll.closed or 0 for poll in workshop.polls)])
    return workshop.about.day or datetime.fromtimestamp(moment, UTC).astimezone().date()


def where_and_when(workshop: Workshop) -> str:
    day = language.long_date(day_of(workshop))
    return " · ".join(filter(None, [contained(workshop.about.place), day]))


def attendance(workshop: Workshop) -> str:
    """Say how many people of each group took part, and who else was there."""
    sentences = []
    groups = Counter(person.group for person in workshop.participants)
    if groups:
        listed = "; ".join(f"{contained(group)}: {language.number(count)}" for group, count in groups.items())
        sentences.append(_("People: {count} ({groups}).", count=groups.total(), groups=listed))
    if workshop.about.others:
        sentences.append(_("Also present: {people}", people=workshop.about.others))
    return " ".join(sentences).strip()


def imprint() -> str:
    """Say what made the report, and what its figures are not."""
    said = _("Made with Baraza {version}. These are a model's results, and not a forecast.", version=__version__)
    if language.code() != "en":
        said += " " + _("The translation was made by a language model.")
    return said


def _words() -> dict[str, Any]:
    """Return the fixed texts of the report's template, in the reader's language."""
    return {
        "record": _("Record of the meeting"),
        "annex": _("Annex"),
        "agreed": _("What was agreed"),
        "nothing": results.nothing_agreed(),
        "history": _("What happened"),
        "actions": _("Who does what"),
        "cautions": _("Cautions"),
        "signature": _("Name and signature"),
        "expected": _("What the model expects"),
        "check": _("At the next meeting, write what was counted or landed under each figure."),
        "years": [
            _("Today"),
            *(capital(ngettext("in {count} year", "in {count} years", years)) for years in CHECKED_YEARS),
        ],
        "proposals": _("Proposals"),
        "trade_off": _("The trade-off"),
        "consensus": _("Where people agree"),
        "latest": _("Each person's latest proposal counts once."),
        "sure": _("How sure is this?"),
        "assumptions": _("Assumptions and seeds"),
        "sources": _("Where the data come from"),
        "people": _("People"),
        "small_groups": results.small_groups(),
    }


def _agreed(workshop: Workshop, found: Sequence[Part]) -> list[tuple[results.Agreed, Part | None]]:
    """Each agreement, with the part that shows its choice."""
    by_topic = {part.board.topic: part for part in found if part.is_agreed and part.taken}
    return [(each, by_topic.get(each.agreement.topic)) for each in results.agreed(workshop)]


def _first_page_cautions(part: Part) -> list[str]:
    fitting, left_out = comparison.first_of(comparison.cautions(part.compared), FIRST_PAGE_CAUTIONS)
    if left_out:
        return [*fitting, _("More cautions in the annex: {count}.", count=left_out)]
    return list(fitting)


def _needs_plotly(found: Sequence[Part], pictures: Mapping[str, Sequence[Any]]) -> bool:
    """Say whether any figure is a Plotly chart. The others are text, and need no script."""
    figures: list[Any] = [part.consensus.chart for part in found if part.consensus]
    for of_one_part in pictures.values():
        figures += of_one_part
    return any(figure and not isinstance(figure, str) for figure in figures)


def report_html(workshop: Workshop, is_meeting: bool = True, runner: Runner = ALL_CORES) -> str:
    """Run every proposal, and return the workshop's record in the reader's language."""
    found = parts(workshop, is_meeting, runner=runner)
    counted = [poll for poll in workshop.polls if not poll.open]
    votes = [(poll, results.vote_title(workshop, poll), results.names(workshop, poll)) for poll in counted]
    first_vote = agenda.last_poll(workshop, found[0].board)
    pictures = {part.title: part.taken.summary.pictures() for part in found if part.taken}
    return paper.render(
        "report.html",
        words=_words(),
        is_meeting=is_meeting,
        about=workshop.about,
        where=where_and_when(workshop),
        attendance=attendance(workshop),
        damage=damage_lines(workshop),
        people=[who(person) for person in workshop.participants],
        imprint=imprint(),
        parts=found,
        agreed=_agreed(workshop, found),
        history=history.whole(workshop),
        cautions=_first_page_cautions(found[0]),
        first_vote=results.vote_html(workshop, first_vote) if first_vote else "",
        votes=votes,
        pictures=pictures,
        results=results,
        badge=comparison.badge,
        plotly=get_plotlyjs() if _needs_plotly(found, pictures) else "",
    )


def lone_report(question: str, tool: str, model: Any, scenario: Any) -> str:
    """Return the report of one scenario, without a room."""
    tools.named(tool).check(model, scenario)
    shown, today = tools.named(tool).settled(model, scenario)
    if shown.name != model.name:  # what was drawn on a blank page is a model of its own
        model = shown
    workshop = new_workshop(question, ["–"], "Baraza", {tool: (model, today)})
    plan = Proposal(number=1, person=FACILITATOR, edition=1, title=_("This plan"), scenario_json=scenario.to_json())
    return report_html(workshop.replace(proposals=[plan]), is_meeting=False)
