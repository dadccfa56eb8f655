"""The wait under a rule on sizes, in words: how much less at first, when it turns, and how much more after.

The pinned answer, Why?, the wall, the ballot and the report all take their words from here.
"""

from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results.verdicts import Span, Verdict
from baraza.engine.gear.results.wait import Turn, Wait, WaitShape, is_a_risk, wait
from baraza.figures.answer import Line
from baraza.figures.gear import words
from baraza.language import _, capital, from_to, namer, percent

SEPARATOR = " · "


def _tone(change: Span) -> str:
    return "unclear" if is_a_risk(change) else words.tone_of(change)


def _middle(change: Span) -> str:
    """Word the middle of a change. One whose range crosses zero has none, and a risk is told by its worst end."""
    if is_a_risk(change):
        return _("may lose up to {share}", share=percent(-change.lowest))
    share = percent(abs(change.middle))
    wordings = {
        "up": _("about {share} more", share=share),
        "down": _("about {share} less", share=share),
        "same": _("about the same"),
        "unclear": _("may go either way"),
    }
    return wordings[words.tone_of(change)]


def _when_and_range(outcome: Outcome, year: int, change: Span) -> str:
    ends = words.change_between(change.lowest, change.highest)
    is_one_figure = ends == percent(change.middle, signed=True)
    return words.in_year(outcome, year) if is_one_figure else f"{words.in_year(outcome, year)} ({ends})"


def _has_untested_gain(own: Wait) -> bool:
    """Say whether some setting shows a gain next year that must not be promised."""
    return own.early_gain_is_untested and round(100 * own.first_year.highest) > 0


def _first_year(outcome: Outcome, own: Wait) -> Line:
    """Return the line on a gear's earnings in the first year. A gain that is untested is not promised."""
    change = own.first_year
    may_lose = round(100 * change.lowest) < 0
    if _has_untested_gain(own):
        rest = words.in_year(outcome, 1)
        if may_lose:
            rest += SEPARATOR + _("may lose up to {share}", share=percent(-change.lowest))
        return Line("unclear", _("do not count on a gain"), rest)
    rest = _when_and_range(outcome, 1, change)
    if own.is_worst_case and may_lose:
        rest += SEPARATOR + _("a worst case")
    return Line(_tone(change), _middle(change), rest)


def _turning_year(turns: Turn) -> str:
    """Word the middle year in which a loss ends, and then the earliest and the latest."""
    if turns.earliest == turns.latest:
        return str(turns.middle)
    return f"{turns.middle} ({from_to(str(turns.earliest), str(turns.latest))})"


def _turn(own: Wait) -> str:
    """Say when a loss ends. It is empty where there is no loss, or most settings show no end to it."""
    if own.shape is WaitShape.TURNS:
        return _("the loss ends in year {year}", year=_turning_year(own.turns))
    if own.shape is WaitShape.MAY_TURN and own.turns.middle:
        return _("the loss may end in year {year}, or go on", year=own.turns.middle)
    return ""


def _later(outcome: Outcome, gear: str, own: Wait) -> Line:
    """Return the line on a gear's earnings in the last year, with when its loss turns."""
    outlook = outcome.gears[outcome.web.gear_names.index(gear)]["outlook"]
    is_unclear = _tone(own.after) == "unclear"
    rest = [_when_and_range(outcome, own.last_year, own.after), _turn(own)]
    if own.early_gain_is_untested and round(100 * own.after.highest) > 0:
        rest.append(_("not tested at sea"))
    if outlook is Verdict.UNPROFITABLE:
        rest.append(words.verdict_names()[outlook])
    tone = "unclear" if is_unclear else words.TONES[outlook]
    return Line(tone, _("Then: {change}", change=_middle(own.after)), SEPARATOR.join(filter(None, rest)))


def first_line(outcome: Outcome, gear: str, is_own: bool = False) -> Line:
    """Return the line about a gear's next year."""
    line = _first_year(outcome, wait(outcome, gear))
    whose = _("You") if is_own else namer(outcome.web)(gear)
    return Line(line.tone, f"{whose}: {line.strong}", line.rest)


def at_worst(outcome: Outcome, gear: str) -> str:
    """Word the most that a gear may lose next year."""
    share = percent(-wait(outcome, gear).first_year.lowest)
    said = _("{gear} may lose up to {share}", gear=namer(outcome.web)(gear), share=share)
    return f"{said} {words.in_year(outcome, 1)}"


def lines(outcome: Outcome, gear: str, is_own: bool = False) -> list[Line]:
    """Return the two lines of a gear's wait: next year, and then the last year with the turn."""
    return [first_line(outcome, gear, is_own), _later(outcome, gear, wait(outcome, gear))]


def sentences(outcome: Outcome, gear: str, is_own: bool = False) -> list[str]:
    return [f"{line.strong} {line.rest}.".replace(SEPARATOR, "; ") for line in lines(outcome, gear, is_own)]


def at_first(outcome: Outcome, gear: str) -> str:
    """Word a gear's next year and its turn, to stand beside its figure for the last year."""
    own = wait(outcome, gear)
    line = _first_year(outcome, own)
    return SEPARATOR.join(filter(None, [capital(f"{line.strong} {line.rest}"), _turn(own)]))
