"""A scenario's settings, listed for the report."""

from collections.abc import Collection

from baraza.engine.lakes import Constants, Outlook, Riverscape, Scenario, Stress
from baraza.engine.lakes.dynamics.initial_state import drawn_noise
from baraza.engine.lakes.forms import form_of
from baraza.figures.lakes import words
from baraza.language import _, rounded

ALL_DIGITS = 19


def _written(value: float) -> str:
    return rounded(value, ALL_DIGITS)


def of_constants(constants: Constants, unused: Collection[str] = ()) -> list[str]:
    """Return a line for each constant that a run uses, and one for the rule of dispersal."""
    left_out = {*unused, "years_in_a_row"}
    if constants.dispersal == "study":
        left_out.add("most_leaving")
    lines = []
    for field, label in words.constant_names().items():
        if field not in left_out:
            lines.append(f"{label}: {_written(getattr(constants, field))}")
    lines.append(f"{_('How fish spread in the flood')}: {words.dispersal_names()[constants.dispersal]}")
    return lines


def of_outlook(riverscape: Riverscape, outlook: Outlook, unused: Collection[str] = ()) -> list[str]:
    """Return a line for each range of a projection."""
    fitted = drawn_noise(riverscape, outlook)
    lines = []
    for field, label in words.outlook_names().items():
        if field in fitted:
            lines.append(f"{label}: {_('judged from the counts')}")
        elif field not in unused:
            lines.append(f"{label}: {_written(getattr(outlook, field))}")
    return lines


def of_stress(stress: Stress) -> list[str]:
    """Return a line for each setting of poaching and drought, if there is either."""
    if not (stress.poaching or stress.drought_chance):
        return []
    return [f"{label}: {_written(getattr(stress, field))}" for field, label in words.stress_names().items()]


def of_request(riverscape: Riverscape, scenario: Scenario) -> list[str]:
    """Return the settings on which next year's quota rests."""
    ranges = of_outlook(riverscape, form_of(scenario).outlook, unused=["runs"])
    seed = f"{words.constant_names()['seed']}: {scenario.constants.seed}"
    return [*ranges, seed, *of_stress(scenario.stress)]
