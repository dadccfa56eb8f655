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

STUDY_HISTORY: History = ((0, 1.0), (10, 0.7), (100, 0.7))


def _require_recall(web: FoodWeb) -> None:
    balance(web)
    if np.isnan(web.recalled).all():
        raise NoAnswerError(say("This needs what fishers recall. Add interviews first."))


def across_quartiles(web: FoodWeb, scenario: Scenario) -> pd.DataFrame:
    """Each group's change under `b0`, with what fishers recall at its lower quartile, median and upper quartile."""
    _require_recall(web)
    runs = {each: evaluate(web, scenario.replace(settings=["b0"], quartile=each)) for each in get_args(Quartile)}
    return pd.DataFrame({"group": web.group_names} | {each: run.biomass_change[0] for each, run in runs.items()})


@dataclass(frozen=True)
class Hindcast:
    groups: pd.DataFrame  # setting, group, ratio, and the lower, median and upper that fishers recall
    scores: pd.DataFrame  # setting, and the shares of those groups that rise and that lie inside the quartiles


def hindcast(web: FoodWeb, scenario: Scenario | None = None, history: History = STUDY_HISTORY) -> Hindcast:
    """Run the model on the past's effort, and set where it ends against what fishers recall."""
    _require_recall(web)
    years, efforts = np.array(sorted({0.0: 1.0, **dict(history)}.items())).T
    limits.require_between(years[-1], 2, limits.YEARS, "years_back")
    path = np.interp(np.arange(int(years[-1])), years, efforts)[:, None] * np.ones(len(web.gears))
    scenario = (scenario or Scenario()).replace(years=len(path), series=None, stored_effort=False)
    runs = simulate_fishing(web, scenario, Fishing(path)).runs
    lower, median, upper = web.recalled
    recalled = pd.DataFrame({"group": web.group_names, "lower": lower, "median": median, "upper": upper})
    frames = [recalled.assign(setting=setting, ratio=run.at_year_end[-1]) for setting, run in runs.items()]
    groups = pd.concat(frames).dropna()[["setting", "group", "ratio", "lower", "median", "upper"]]
    hits = groups.assign(
        rise=groups["ratio"] > 1 + STABLE_BAND, inside=groups["ratio"].between(groups["lower"], groups["upper"])
    )
    return Hindcast(groups, hits.groupby("setting", sort=False)[["rise", "inside"]].mean().reset_index())
