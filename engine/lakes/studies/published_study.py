"""The study of Emer and others, run on the lakes that somebody has open: its scenario, its size and its tables."""

import pandas as pd

from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Scenario
from baraza.engine.lakes.studies.design_runs import EFFORTS
from baraza.engine.lakes.studies.designs import DESIGNS
from baraza.engine.lakes.studies.findings import counting_whole_fish
from baraza.engine.lakes.studies.mixed_model import MixedModel
from baraza.engine.values import Floats

QUICK_STUDY = 20_000_000  # lakes × years × runs: about a third of a second
MEAN_EFFORT = 0.5


def study_scenario(scenario: Scenario) -> Scenario:
    """Return what the study takes from a scenario.

    It sets the lakes and the effort itself, and keeps its long run on one r and one K.
    """
    return counting_whole_fish(Scenario(quota=scenario.quota, constants=scenario.constants, stress=scenario.stress))


def is_quick(riverscape: Riverscape, scenario: Scenario) -> bool:
    """Say whether all designs at all efforts can be run while somebody waits."""
    constants = scenario.constants
    runs = len(EFFORTS) * (len(DESIGNS) * constants.replicates + constants.random_designs)
    return runs * len(riverscape.lakes) * constants.years <= QUICK_STUDY


def statistics_tables(model: MixedModel, effort: float) -> dict[str, pd.DataFrame]:
    """Return the mixed model's tables by the names of their sheets. The designs are contrasted at `effort`."""
    means = [model.means(level).assign(effort=level) for level in EFFORTS]
    return {
        "tests": model.tests(),
        "means": pd.concat(means, ignore_index=True),
        "protection": model.protection_effect(EFFORTS),
        "protection contrasts": model.protection_contrasts(MEAN_EFFORT),
        "effort contrasts": model.effort_contrasts(EFFORTS),
        "contrasts": model.contrasts(effort),
        "ranking": model.ranking,
        "coefficients": model.coefficients(),
    }


def back_transformed(estimates: Floats) -> Floats:
    """Return the mixed model's estimates of log10(fish + 1) as fish."""
    return 10**estimates - 1
