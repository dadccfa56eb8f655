"""The table of page parts: what each kind of Gear model shows. No other page asks which kind a model is.

The words that the wall, the ballot and the report need are in `figures/gear/kinds.py`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.examples import MADE_UP, MADE_UP_VILLAGE
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.stocks.lengths.contradictions import contradictions
from baraza.language import _, worded
from baraza.pages import views
from baraza.pages.gear import assumptions, calibration, comparisons, interviews, method, study, transition, web_setup
from baraza.pages.gear.grounds import finding
from baraza.pages.gear.grounds import step as grounds_step
from baraza.pages.gear.stocks import checking, converting, fleets, naming, sizes
from baraza.pages.tool_session import ToolSession

GearSession = ToolSession[FoodWeb, Scenario]
Screens = dict[str, views.Show]  # by title


def _usual_caution(work: GearSession, outcome: Outcome) -> str:
    return views.caution(work, bool(outcome.caveats))


@dataclass(frozen=True)
class KindParts:
    """The parts of the Gear pages that one kind of model has.

    Attributes
    ----------
    analyses
        Gives the screens under Analyse.
    steps
        Gives the steps of Set up that follow “What you have”.
    caution
        Gives the line in small type under the pinned answer.
    is_made_from_catches
        Whether a logbook or a year's catch updates such a model. Otherwise they begin a new one.
    """

    analyses: Callable[[], Screens] = dict
    steps: Callable[[], Screens] = dict
    caution: Callable[[GearSession, Outcome], str] = _usual_caution
    is_made_from_catches: bool = False


def _food_web_analyses() -> Screens:
    """Return the function that shows each section of Analyse for a food web, by the section's title."""
    ecosim = _(
        "The method is Ecopath with Ecosim: a balanced budget of who eats and catches whom, run forward in time."
    )
    return {
        _("How the ban goes"): transition.how_the_ban_goes,
        _("Find a fair transition"): transition.show,
        _("Food web"): method.mass_balance,
        _("Across assumptions"): comparisons.across_settings,
        _("Uncertain inputs"): comparisons.uncertainty_with_pedigree,
        _("Hindcast"): comparisons.hindcast,
        _("Vulnerabilities"): study.vulnerabilities,
        _("Model settings"): assumptions.show,
        _("Method and sources"): partial(method.with_sources, ecosim),
        _("Fit to the data"): calibration.show,
        _("A ban, with and without moving"): study.both_ways,
        _("The study and Baraza"): study.beside_baraza,
    }


def _food_web_steps() -> Screens:
    """Return the function that shows each step of Set up for a food web, by the step's title."""
    return {
        _("Fishers, prices and costs"): web_setup.economy,
        _("Groups and diets"): web_setup.biology,
        _("Interviews"): interviews.show,
        _("Scenario and data"): calibration.step,
        _("Files to take away"): web_setup.save,
        converting.title(): converting.from_food_web,
    }


def _stock_analyses() -> Screens:
    """Return the sections of Analyse for a logistic stock model."""
    logistic = _(
        "Each stock grows logistically by itself, is at rest today, and is fished by the gears in their shares of "
        "its catch."
    )
    return {
        _("How the ban goes"): transition.how_the_ban_goes,
        _("Find a fair transition"): transition.show,
        _("Across assumptions"): comparisons.across_settings,
        _("Uncertain inputs"): comparisons.uncertainty,
        _("Model settings"): assumptions.years,
        _("Method and sources"): partial(method.with_sources, logistic),
    }


def _stock_steps() -> Screens:
    return {
        _("Fishers and costs"): fleets.show,
        _("Stocks"): naming.show,
        converting.title(): converting.from_logistic,
        _("Does it look right?"): checking.show,
    }


def _sized_analyses() -> Screens:
    """Return the sections of Analyse for a stock model with sizes."""
    by_length = _(
        "Each stock grows through 20 classes of length, breeds by itself, and is at rest today. Each gear takes its "
        "own sizes. The ranges span 32 draws of the inputs that nobody has measured."
    )
    return {
        **_stock_analyses(),
        _("Across assumptions"): comparisons.across_draws,
        _("Model settings"): sizes.settings,
        _("Method and sources"): partial(method.with_inputs, by_length),
        _("Find the grounds to close"): finding.show,
    }


def _sized_steps() -> Screens:
    return {
        _("Fishers and costs"): fleets.show,
        _("Stocks"): naming.show,
        converting.title(): sizes.show,
        _("Fishing grounds"): grounds_step.show,
        _("Does it look right?"): checking.show,
    }


def _stock_caution(work: GearSession, outcome: Outcome) -> str:
    """Return the one caution to pin beside a stock model's answer."""
    for label in (MADE_UP, MADE_UP_VILLAGE):
        if label in work.model.caveats:
            return worded(label)
    if work.model.example:
        return _usual_caution(work, outcome)
    if contradictions(work.model):
        return _("Some answers in Set up do not fit together. Read “Why?”.")
    return _("A rough model. Read the cautions under “Why?”.")


PARTS: dict[str, KindParts] = {
    "food web": KindParts(_food_web_analyses, _food_web_steps),
    "stocks": KindParts(_stock_analyses, _stock_steps, _stock_caution, is_made_from_catches=True),
    "sizes": KindParts(_sized_analyses, _sized_steps, _stock_caution, is_made_from_catches=True),
}


def parts_of(web: FoodWeb) -> KindParts:
    return PARTS[web.kind.name]
