"""Score many plans quickly, and search among them where there are too many to try.

A plan is a row with a flag for each lake, which is true if the lake is protected.
"""

from typing import NamedTuple

import numpy as np
import scipy

from baraza.engine.compute.runner import Runner
from baraza.engine.lakes.dynamics.simulator import Runs, Simulator
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Scenario
from baraza.engine.lakes.studies.goal import Choices, Objective
from baraza.engine.values import Flags, Floats

LAKE_RUNS_A_PIECE = 30_000  # of work for one thread
RESTARTS = 8
MOST_TURNS = 40  # of one climb
SWAPS_TRIED = 96  # in a turn
REFILLS = 24  # plans that are put together anew in a turn
MOST_JITTER = 0.6  # of a lake's worth, in the last of those
TIE_BREAK = 1e-3  # between plans with as many healthy lakes, the one with more fish
STRAYING_PER_SIGMA = 0.15  # of a lake's capacity, for each unit of process noise
LEAST_SMOOTHING = 0.02  # of a lake's capacity
SEARCH_STREAM = 2  # keeps these random numbers apart from others of the same seed


class Screening(NamedTuple):
    """Quick scores, with one for each plan.

    Attributes
    ----------
    rough
        An estimate of the plan's objective, to rank plans by.
    smooth
        The same with its steps smoothed, to climb by: a count of healthy lakes is flat nearly everywhere.
    """

    rough: Floats
    smooth: Floats


class Scorer:
    """Gives plans the mean of their objective over runs: roughly on a few runs, or exactly on many.

    The objective is the "catch" or the "abundance" of all lakes together, or else the number of healthy lakes. Where
    the scenario has little noise, the rough score is from one run with none.
    """

    def __init__(self, riverscape: Riverscape, scenario: Scenario, objective: Objective, runner: Runner) -> None:
        constants = scenario.constants
        self.objective = objective
        self.effort = scenario.effort
        self.runner = Runner(runner.workers)
        self.noisy = Simulator(riverscape, scenario)
        if self.noisy.form.is_calm:
            without_noise = scenario.replace(constants=constants.replace(sigma=0, replicates=1))
            self.rough = Simulator(riverscape, without_noise)
        else:
            self.rough = self.noisy
        self.rough_replicates = min(self.rough.form.screening_runs, self.rough.replicates)
        # About how far a lake's mean strays from run to run, as a share of its capacity.
        self.blur = STRAYING_PER_SIGMA * constants.sigma

    def _objective_of(self, runs: Runs, blur: float) -> Floats:
        """Return each run's objective. With `blur`, a lake near the healthy share counts as partly healthy."""
        if self.objective == "catch":
            return runs.catch.sum(axis=1)
        abundance = runs.abundance.sum(axis=1)
        if self.objective == "abundance":
            return abundance
        margin = runs.abundance / runs.capacity - self.noisy.constants.healthy_share
        healthy = scipy.special.expit(margin / blur) if blur else margin >= 0  # a logistic curve, or a step
        tie_break = TIE_BREAK * abundance / self.noisy.capacity.sum()
        return healthy.sum(axis=1) + tie_break

    def _means(
        self, simulator: Simulator, plans: Flags, replicates: int, blurs: tuple[float, ...], runner: Runner
    ) -> Floats:
        """Return the objective's mean over so many replicates, as [blur, plan].

        Every plan gets the same runs, so that chance favours none. The plans are shared among threads in pieces.
        """
        run_numbers = simulator.form.some_runs(replicates)

        def score(piece: Flags) -> Floats:
            plan_of_each_run = piece.repeat(replicates, axis=0)
            runs = simulator.run(plan_of_each_run, self.effort, np.tile(run_numbers, len(piece)))
            means = []
            for blur in blurs:
                by_plan_and_replicate = self._objective_of(runs, blur).reshape(-1, replicates)
                means.append(by_plan_and_replicate.mean(axis=1))
            return np.array(means)

        lake_count = plans.shape[1]
        piece_size = max(LAKE_RUNS_A_PIECE // (replicates * lake_count), 1)
        pieces = [plans[start : start + piece_size] for start in range(0, len(plans), piece_size)]
        return np.hstack(list(runner.local().map(score, pieces)))

    def screen(self, plans: Flags, runner: Runner | None = None) -> Screening:
        """Score plans quickly, on a few runs or on one without noise."""
        blurs = (self.blur, max(self.blur, LEAST_SMOOTHING))
        rough, smooth = self._means(self.rough, plans, self.rough_replicates, blurs, runner or self.runner)
        return Screening(rough, smooth)

    def score(self, plans: Flags, replicates: int, runner: Runner) -> Floats:
        """Return each plan's mean objective, with no smoothing, over up to so many noisy runs."""
        replicates = min(replicates, self.noisy.replicates)
        means = self._means(self.noisy, plans, replicates, blurs=(0.0,), runner=runner)
        return means[0]


def swaps(plan: Flags, leaving: np.ndarray, joining: np.ndarray) -> Flags:
    """Return a plan for each pair of lakes, in which the `leaving` one is opened and the `joining` one protected."""
    plans = np.tile(plan, (len(leaving), 1))
    rows = np.arange(len(leaving))
    plans[rows, leaving] = False
    plans[rows, joining] = True
    return plans


def flips(plan: Flags, lakes: np.ndarray) -> Flags:
    """Return a plan for each of these lakes, in which that lake alone changes its status."""
    plans = np.tile(plan, (len(lakes), 1))
    plans[np.arange(len(lakes)), lakes] = ~plan[lakes]
    return plans


class Search:
    """Hill climbing from random starts. What each lake alone adds suggests the moves, and a run decides among them.

    `choices` says which plans keep to the goal's count or budget. Its free lakes are those locked neither in nor out.
    """

    def __init__(self, scorer: Scorer, choices: Choices, seed: int) -> None:
        self.scorer = scorer
        self.choices = choices
        self.generator = np.random.default_rng([seed, SEARCH_STREAM])
        # Of every plan met so far, by its bytes.
        self.rough_scores: dict[bytes, float] = {}
        self.smooth_scores: dict[bytes, float] = {}

    def _smooth_scores(self, plans: Flags) -> Floats:
        """Return the plans' smooth scores, and run only those that were not met before."""
        keys = [plan.tobytes() for plan in plans]
        new_rows = {key: row for row, key in enumerate(keys) if key not in self.smooth_scores}
        if new_rows:
            screening = self.scorer.screen(plans[list(new_rows.values())])
            self.rough_scores.update(zip(new_rows, screening.rough.tolist(), strict=True))
            self.smooth_scores.update(zip(new_rows, screening.smooth.tolist(), strict=True))
        return np.array([self.smooth_scores[key] for key in keys])

    def _likeliest_swaps(self, plan: Flags, gain: Floats) -> Flags:
        """Return the affordable swaps that promise most. `gain` is what flipping each free lake alone gains."""
        free = self.choices.free
        cost = self.choices.cost
        protected = np.flatnonzero(plan[free])
        unprotected = np.flatnonzero(~plan[free])
        leaving = protected.repeat(len(unprotected))
        joining = np.tile(unprotected, len(protected))
        cost_after = plan @ cost - cost[free[leaving]] + cost[free[joining]]
        affordable = np.flatnonzero(cost_after <= self.choices.limit)
        promise = gain[leaving] + gain[joining]
        likeliest = affordable[np.argsort(-promise[affordable])[:SWAPS_TRIED]]
        return swaps(plan, free[leaving[likeliest]], free[joining[likeliest]])

    def _refills(self, plan: Flags, gain: Floats) -> Flags:
        """Return plans that are put together anew from the lakes' worth, each with more jitter than the one before.

        A lake's worth is what its protection adds to the score. The worthiest are protected, as far as the goal allows.
        """
        is_protected = plan[self.choices.free]
        worth = np.where(is_protected, -gain, gain)
        jitter_by_plan = np.linspace(0, MOST_JITTER, REFILLS)[:, None]
        scale_by_lake = np.abs(worth) + 0.1 * worth.std()  # so that a lake of no worth is jittered too
        jitter = jitter_by_plan * scale_by_lake
        jittered_worth = worth + jitter * self.generator.normal(size=jitter.shape)
        return self.choices.fill(jittered_worth)

    def _moves(self, plan: Flags, score: float) -> Flags:
        """Return the plan itself, and the allowed plans to try from it: flips of one lake, swaps and refills."""
        flipped = flips(plan, self.choices.free)
        gain = self._smooth_scores(flipped) - score
        moves = np.vstack([plan, flipped, self._likeliest_swaps(plan, gain), self._refills(plan, gain)])
        return moves[self.choices.allows(moves)]

    def _climb(self, plan: Flags, runner: Runner, climbs_done: int, climbs: int) -> None:
        """Take the best move from a plan, again and again, until none is better. The plans met keep their scores."""
        score = self._smooth_scores(plan[None])[0]
        for turn in range(MOST_TURNS):
            share_left = 0.7**turn  # a guess, since a climb's length is not known
            runner.report((climbs_done + 1 - share_left) / climbs)
            moves = self._moves(plan, score)
            scores = self._smooth_scores(moves)
            if scores.max() <= score:
                return
            plan = moves[scores.argmax()]
            score = scores.max()

    def run(self, runner: Runner, restarts: int = RESTARTS) -> tuple[Flags, Floats]:
        """Climb from so many random plans, and return every allowed plan that was met, with its rough score."""
        random_worth = self.generator.random((restarts, len(self.choices.free)))
        for climbs_done, start in enumerate(self.choices.fill(random_worth)):
            self._climb(start, runner, climbs_done, restarts)
        plans_as_bytes = b"".join(self.rough_scores.keys())
        plans = np.frombuffer(plans_as_bytes, bool).reshape(len(self.rough_scores), -1)
        rough_scores = np.array(list(self.rough_scores.values()))
        allowed = self.choices.allows(plans)
        return plans[allowed], rough_scores[allowed]
