"""One plan's fish, catch and healthy lakes."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from baraza.engine.errors import Message, say
from baraza.engine.lakes.dynamics.ricker import CATCH, FISH
from baraza.engine.lakes.dynamics.simulator import Simulator
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Scenario
from baraza.engine.values import Floats

ABOUT_MEDIANS = say(
    "A lake's abundance and catch are the medians of its runs, as on the map. Medians do not add up. The columns "
    "mean_abundance and mean_catch are the means, and they add up to the mean of all lakes together."
)


@dataclass(frozen=True)
class Outcome:
    """The result of one plan. Abundance is in adult fish, and catch in fish a year.

    A lake is healthy if it ends with at least the healthy share of its carrying capacity. To dip is to fall below that
    share in some fished year: of the capacity in the long run, and of today's fish in a projection.

    Attributes
    ----------
    lakes
        A row for each lake: lake, protected, abundance, catch, and the shares of runs in which it is healthy and dips.
    runs
        A row for each run: the abundance and catch of all lakes together, and the number that are healthy.
    dips
        The share of runs in which all lakes together dip.
    years
        All lakes together, as [fish or catch, year, run].
    lake_means
        The means over the runs, as [fish or catch, lake].
    is_outlook
        Whether it is a projection from today, and not the study's long run.
    """

    lakes: pd.DataFrame
    runs: pd.DataFrame
    dips: float
    years: Floats = field(default_factory=lambda: np.empty((2, 0, 0)))
    lake_means: Floats = field(default_factory=lambda: np.empty((2, 0)))
    is_outlook: bool = False

    @property
    def healthy_lakes(self) -> int:
        """The number of healthy lakes, on average over the runs."""
        return round(self.runs["healthy"].to_numpy().mean())

    @property
    def guarded_lakes(self) -> int:
        """The number of protected lakes."""
        return int(self.lakes["protected"].to_numpy().sum())

    @property
    def notes(self) -> list[Message]:
        """What a reader of `lakes_with_means` must be told."""
        return [ABOUT_MEDIANS] if self.is_outlook else []

    def lakes_with_means(self) -> pd.DataFrame:
        """Return `lakes` for a file. A projection's medians add up to no total, so its means stand beside them."""
        if not self.is_outlook:
            return self.lakes
        return self.lakes.assign(mean_abundance=self.lake_means[FISH], mean_catch=self.lake_means[CATCH])


def evaluate(riverscape: Riverscape, scenario: Scenario) -> Outcome:
    """Run one plan, and return its fish, catch and healthy lakes.

    Each year the fish grow by Ricker's equation, move between the lakes in the flood, and are harvested (Emer and
    others, Eq. 4 to 6).

    Parameters
    ----------
    riverscape
        The lakes. Each needs a carrying capacity, unless the scenario has an outlook and there are counts.
    scenario
        The lakes to protect, the harvest rates, and the model's constants.

    Returns
    -------
    Outcome
        Its `lakes` has a row for each lake, and its `runs` the totals of each run. In the study's long run, a lake's
        abundance and catch are means over the runs. With an outlook they are medians, since a few hopeful draws pull a
        mean up.

    Raises
    ------
    InputError
        If the scenario names a lake that the riverscape lacks.
    NoAnswerError
        If a carrying capacity is needed and not known.
    LimitError
        If lakes × years × runs is over ten million.
    """
    simulator = Simulator(riverscape, scenario)
    form = simulator.form
    protected = scenario.mask(riverscape)
    runs = simulator.replicated(protected, scenario.effort, keep_path=True)
    healthy = simulator.healthy(runs)
    yearly_totals = runs.path.sum(axis=2)

    fished_years = slice(form.unfished_years, None)
    threshold = scenario.constants.healthy_share * form.reference_abundance(riverscape)
    lake_dips = runs.path[FISH, fished_years].min(axis=0) < threshold
    total_dips = yearly_totals[FISH, fished_years].min(axis=0) < threshold.sum(axis=0)

    by_lake = {
        "lake": riverscape.names,
        "protected": protected,
        "abundance": form.typical(runs.abundance),
        "catch": form.typical(runs.catch),
        "healthy": healthy.mean(axis=0),
        "dips": lake_dips.mean(axis=1),
    }
    by_run = {"abundance": runs.abundance.sum(axis=1), "catch": runs.catch.sum(axis=1), "healthy": healthy.sum(axis=1)}
    return Outcome(
        lakes=pd.DataFrame(by_lake),
        runs=pd.DataFrame(by_run),
        dips=float(total_dips.mean()),
        years=yearly_totals,
        lake_means=np.stack([runs.abundance.mean(axis=0), runs.catch.mean(axis=0)]),
        is_outlook=form.starts_from_today,
    )


def trajectories(riverscape: Riverscape, scenario: Scenario, shares: Sequence[float] = (0.05, 0.5, 0.95)) -> Floats:
    """Return each lake's fish year by year, as [quantile of the runs, year, lake]. `shares` are the quantiles."""
    runs = Simulator(riverscape, scenario).replicated(scenario.mask(riverscape), scenario.effort, keep_path=True)
    return np.quantile(runs.path[FISH], shares, axis=-1)


def catch_changes(riverscape: Riverscape, plan: Outcome, today: Outcome, by: str = "lake") -> pd.DataFrame:
    """Compare catches by "lake" or by "reserve". The columns are name, today, catch and change, in fish a year.

    A lake has its own figure, as in `Outcome.lakes`. A reserve has the sum of its lakes' means, since medians do not
    add up.
    """
    if by == "lake":
        frame = pd.DataFrame({"name": riverscape.names, "today": today.lakes["catch"], "catch": plan.lakes["catch"]})
    else:
        reserves = [lake.reserve or "–" for lake in riverscape.lakes]
        by_lake = pd.DataFrame({"name": reserves, "today": today.lake_means[CATCH], "catch": plan.lake_means[CATCH]})
        frame = by_lake.groupby("name", sort=False).sum().reset_index()
    return frame.assign(change=frame["catch"] - frame["today"])
