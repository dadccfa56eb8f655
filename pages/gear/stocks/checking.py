"""The model's today beside the logbook's, and a first ban."""

from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.saving import workbook_bytes
from baraza.figures import kit
from baraza.figures.answer import caveats_html
from baraza.figures.gear.today import beside_the_logbook
from baraza.language import _, namer, worded
from baraza.pages import cache, live, widgets
from baraza.pages.tool_session import ToolSession


def show(work: ToolSession[FoodWeb, Scenario]) -> None:
    """Show the last step of Set up, in which fishers check each gear's day."""
    web = work.model
    name = namer(work.model)

    def ban(gear: str) -> None:
        work.set(work.scenario.today().replace(banned=[gear]))
        live.go(work.tool.name)

    widgets.note(
        _(
            "The model starts from your figures, so it cannot check them. Only fishers can: read them each gear's "
            "day, and go back if it is not theirs."
        )
    )
    caveats = [worded(note, name) for note in cache.outcome(work.tool, web, work.scenario.today()).caveats]
    bans = (kit.button(_("Stop {gear}", gear=name(gear)), ["ban", gear], kind="quiet") for gear in web.gear_names)
    html = kit.card(_("Today"), beside_the_logbook(web)) + f'<div class="after">{caveats_html(caveats)}</div>'
    live.show("today", html + kit.card(_("Try a ban"), kit.buttons(*bans)), {"ban": ban})
    widgets.download(_("Workbook (XLSX)"), "stocks.xlsx", lambda: workbook_bytes(work.model))
