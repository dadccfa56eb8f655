"""In any tool's simple view: a rule in people's own words, which no model reads."""

from collections.abc import Sequence
from typing import Any

from baraza.engine.choices import LONGEST_UNMODELLED_RULE
from baraza.figures import kit
from baraza.figures.answer import Line
from baraza.figures.meeting import unmodelled
from baraza.language import _
from baraza.pages import live
from baraza.pages.tool_session import ToolSession

AnySession = ToolSession[Any, Any]


def title() -> str:
    return _("Something else")


def hint() -> str:
    return _("In your own words. Not modelled")


def are_alone(work: AnySession) -> bool:
    """Say whether the words are all that this person proposes, so that there are no figures to show."""
    return work.tool.is_only_words(work.model, work.scenario)


def marked(work: AnySession, lines: Sequence[Line], small: str) -> tuple[Sequence[Line], str]:
    """Return a tool's pinned answer as it must stand beside a rule in people's own words."""
    if not work.scenario.unmodelled_rule:
        return lines, small
    if are_alone(work):
        return unmodelled.lines(), f"“{work.scenario.unmodelled_rule}”"
    return lines, f"{unmodelled.left_out()} {small}".strip()


def why() -> kit.Html:
    """Say why a rule in people's own words has no figures."""
    reason = _(
        "No model reads these words, so this rule has no figures. That does not mean that it changes nothing. "
        "People can still compare it, vote on it and agree on it."
    )
    return kit.paragraphs([reason])


def field(work: AnySession) -> kit.Html:
    """Return the field for the words."""
    words = work.scenario.unmodelled_rule
    example = _("Such as: a patrol every week")
    html = kit.text_field(_("Your rule"), ["words"], words, LONGEST_UNMODELLED_RULE, example)
    html += kit.buttons(kit.button(_("Use these words"), ["words-typed"], kind="" if words else "primary"))
    html += kit.note(f"{unmodelled.mark()}. {unmodelled.no_figures()}")
    return f'<div class="writing">{html}</div>'


def _other_choices(work: AnySession) -> kit.Html:
    """Say that the words go with a modelled rule, if they do, and offer to drop that."""
    if not work.scenario.unmodelled_rule or are_alone(work):
        return ""
    is_redrawn = work.shown_model != work.model  # going back to today would lose the drawing
    alone = "" if is_redrawn else kit.button(_("Only this rule"), ["words-alone"])
    return kit.notice(_("Your words go together with the other choices that you made."), alone)


def handlers(work: AnySession) -> live.Handlers:
    """Return what each control of this module does, by the name of its action."""

    def keep_only_the_words() -> None:
        _model, today = work.tool.settled(work.model, work.scenario)
        work.set(today.replace(unmodelled_rule=work.scenario.unmodelled_rule))

    return {
        "words": work.setter("unmodelled_rule"),
        "words-typed": lambda: None,  # the field sends its text as it is left
        "words-alone": keep_only_the_words,
    }


def show(work: AnySession) -> None:
    """Show a row that opens onto the field, under a tool that has no list of rules."""
    words = work.scenario.unmodelled_rule
    detail = unmodelled.name(words) if words else hint()
    controls = field(work) + _other_choices(work)
    row = kit.row(unmodelled.PICTURE, title(), detail, kit.NO_RESULT, controls, is_open=bool(words))
    live.show("own-words", f'<div class="rows own-words">{row}</div>', handlers(work))
