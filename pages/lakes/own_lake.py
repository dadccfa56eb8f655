"""The lake that the reader fishes most, which their screen puts first."""

from baraza.engine.names import fold
from baraza.figures import kit
from baraza.language import _, named
from baraza.pages import session
from baraza.pages.lakes.results import LakesSession


def of(work: LakesSession) -> str | None:
    """Return the reader's own lake, if they have named one of these."""
    return session.own_stake("lakes", named(work.model.names, str))


def choose(name: str) -> None:
    session.choose_own_stake("lakes", name)


def question(work: LakesSession) -> kit.Html:
    """Return the list from which people choose their lake. A choice is the action `own`."""
    asked = _("Your lake?")
    by_name = sorted(work.model.names, key=fold)
    return kit.select(asked, ["own"], {"": asked} | named(by_name, str), of(work) or "")
