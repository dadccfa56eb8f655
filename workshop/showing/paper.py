"""Pages to print: their templates and look, and the ballots for people without a phone."""

from importlib.resources import files

from jinja2 import Environment, FunctionLoader, StrictUndefined

from baraza import language
from baraza.figures.charts import svg_source
from baraza.figures.meeting import comparison
from baraza.language import _
from baraza.workshop import agenda
from baraza.workshop.records import MOST_SHORTLISTED, Workshop
from baraza.workshop.showing import choices, results

TEMPLATES = files("baraza.workshop.showing") / "templates"
STYLES = (
    files("baraza.figures") / "answer.css",
    files("baraza.figures") / "side_by_side.css",
    files("baraza.figures.meeting") / "comparison.css",
    files("baraza.figures.gear") / "trend.css",
    files("baraza.figures.look_back") / "look_back.css",
    files("baraza.figures.gear.grounds") / "grounds.css",
    TEMPLATES / "paper.css",
)
_jinja = Environment(
    loader=FunctionLoader(lambda name: (TEMPLATES / name).read_text("utf-8")),
    autoescape=True,
    undefined=StrictUndefined,
    auto_reload=False,
)


def render(template: str, **facts: object) -> str:
    style = "".join(file.read_text("utf-8") for file in STYLES)
    return _jinja.get_template(template).render(language=language.code(), style=style, svg_source=svg_source, **facts)


def ballots_html(workshop: Workshop) -> str:
    """The comparison to pass round, and a sheet of ballots to copy. For the open vote, or else the shortlist."""
    board = agenda.current_board(workshop)
    poll = workshop.open_poll
    each = choices.beside_today(workshop, board, choices.on_ballot(workshop, poll) if poll else board.shortlist)
    consent = poll.consent if poll else workshop.about.consent
    return render(
        "ballots.html",
        about=workshop.about,
        table=comparison.table(each[: MOST_SHORTLISTED + 1], picked=workshop.stakes_in(board.topic.tool)),
        cautions=[*comparison.cautions(each), each[0].brief.basis],
        asking=results.vote_question(consent) if consent else _("Mark one"),
        entries=comparison.entries(each)[1],
        footing=comparison.footing(each),
    )
