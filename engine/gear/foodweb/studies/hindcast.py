"""The vulnerability settings, set against what fishers recall."""

from dataclasses import dataclass
from typing import get_args

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import NoAnswerError, say
from baraza.engine.gear.foodweb.dynamics.ecopath import balance
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.outcomes import evaluate
from baraza.engine.gear.results.verdicts import STABLE_BAND
from baraza.engine.gear.runs import Fishing
from baraza.engine.gear.scenario import History, Quartile, Scenario
from baraza.engine.gear.simulation import simulate_fishing

# Years back, and the effort then over today's.
STUDY_HISTORY: History = ((0, 1.0), (10, 0.7), (100, 0.7))


def _require_recall(web: FoodWeb) -> None:
    balance(web)  # refuses a model that has none
    if np.isnan(web.recalled).all():
        raise NoAnswerError(say("This needs what fishers recall. Add interviews first."))


def across_quartiles(web: FoodWeb, scenario: Scenario) -> pd.DataFrame:
    """Return each group's change under `b0`, with the fishers' answers at their lower quartile, median and upper."""
    _require_recall(web)
    table = pd.DataFrame({"group": web.group_names})
    for quartile in get_args(Quartile):
        outcome = evaluate(web, scenario.replace(settings=["b0"], quartile=quartile))
        table[quartile] = outcome.biomass_change[0]
    return table


@dataclass(frozen=True)
class Hindcast:
    """How well each vulnerability setting agrees with what fishers recall.

    Attributes
    ----------
    groups
        A row for each `setting` and each `group` that fishers recall. `ratio` is the model's past biomass over today's.
        `lower`, `median` and `upper` are the quartiles of the fishers' past catch rate over today's.
    scores
        A row for each `setting`. `rise` is the share of those groups that were over 10% larger in the past, and
        `inside` the share whose ratio lies between the quartiles.
    """

    groups: pd.DataFrame
    scores: pd.DataFrame


def hindcast(web: FoodWeb, scenario: Scenario | None = None, history: History = STUDY_HISTORY) -> Hindcast:
    """Run the model on the past's effort, and set where it ends against what fishers recall (Rehren and others 2022).

    The setting `b0` rests on the same interviews, so its score is no independent test.

    Parameters
    ----------
    web
        A food web with what fishers recall: see `with_recall`.
    scenario
        The settings and the other assumptions. Its rules, its years and its data set are not used.
    history
        Pairs of years back and the effort then, over today's, for all gears together. Effort is linear between the
        pairs. By default it falls by 30% over ten years, and holds to year 100, as in the study.

    Returns
    -------
    Hindcast
        The tables `groups` and `scores`.

    Raises
    ------
    NoAnswerError
        If the model is no food web, if it has nothing that fishers recall, or if a run breaks down.
    BalanceError
        If the food web does not balance.
    InputError
        If the history is shorter than two years, or too long.
    """
    _require_recall(web)
    effort_by_year = {0.0: 1.0, **dict(history)}
    years_back, efforts = np.array(sorted(effort_by_year.items())).T
    limits.require_between(years_back[-1], 2, limits.YEARS, "years_back")
    yearly_effort = np.interp(np.arange(int(years_back[-1])), years_back, efforts)
    effort = yearly_effort[:, None] * np.ones(len(web.gears))
    scenario = (scenario or Scenario()).replace(years=len(effort), series=None, stored_effort=False)
    runs = simulate_fishing(web, scenario, Fishing(effort)).runs

    lower, median, upper = web.recalled
    recalled = pd.DataFrame({"group": web.group_names, "lower": lower, "median": median, "upper": upper})
    frames = [recalled.assign(setting=setting, ratio=run.at_year_end[-1]) for setting, run in runs.items()]
    groups = pd.concat(frames).dropna()[["setting", "group", "ratio", "lower", "median", "upper"]]
    rises = groups["ratio"] > 1 + STABLE_BAND
    is_inside = groups["ratio"].between(groups["lower"], groups["upper"])
    by_setting = groups.assign(rise=rises, inside=is_inside).groupby("setting", sort=False)
    return Hindcast(groups, by_setting[["rise", "inside"]].mean().reset_index())
