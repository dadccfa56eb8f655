"""Score many plans quickly, and search among them where there are too many to try."""

import numpy as np
import scipy

from baraza.engine.compute.runner import Runner
from baraza.engine.lakes.dynamics.simulator import Runs, Simulator
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Scenario
from baraza.engine.lakes.studies.goal import Choices, Objective
from baraza.engine.values import Flags, Floats

LAKE_RUNS_A_PIECE = 30_000
ROUGH_REPLICATES, ROUGH_DRAWS = 6, 16
CALM_SIGMA = 0.2  # up to here, a run without noise ranks plans nearly as the mean of noisy runs does
RESTARTS, SWAPS_TRIED, REFILLS, MOST_TURNS = 8, 96, 24, 40
TIE_BREAK = 1e-3  # between plans with as many healthy lakes, the one with more fish


class Scorer:
    def __init__(self, riverscape: Riverscape, scenario: Scenario, objective: Objective, runner: Runner) -> None:
        constants = scenario.constants
        self.objective, self.effort, self.runner = objective, scenario.effort, Runner(runner.workers)
        self.noisy = Simulator(riverscape, scenario)
        calm = constants.sigma <= CALM_SIGMA and not scenario.stress.drought_chance and not scenario.outlook
        quiet = scenario.replace(constants=constants.replace(sigma=0, replicates=1))
        self.rough = Simulator(riverscape, quiet) if calm else self.noisy
        self.rough_replicates = (
            1 if calm else min(ROUGH_DRAWS if scenario.outlook else ROUGH_REPLICATES, self.noisy.replicates)
        )
        # About how far a lake's mean strays from run to run, as a share of its capacity.
        self.blur = 0.15 * constants.sigma

    def _value(self, runs: Runs, blur: float) -> Floats:
        if self.objective != "persistence":
            return getattr(runs, self.objective).sum(axis=1)
        fullness = runs.abundance / runs.capacity
        over = fullness - self.noisy.constants.healthy_share
        healthy = scipy.special.expit(over / blur) if blur else over >= 0
        return healthy.sum(axis=1) + TIE_BREAK * runs.abundance.sum(axis=1) / self.noisy.capacity.sum()

    def _mean(
        self, simulator: Simulator, plans: Flags, replicates: int, blurs: tuple[float, ...], runner: Runner
    ) -> Floats:
        # An outlook's draws are in the order of their capacities, so a few must be spread over all.
        some = np.arange(replicates)
        some = (2 * some + 1) * simulator.replicates // (2 * replicates) if simulator.today else some

        def score(piece: Flags) -> Floats:
            runs = simulator.run(piece.repeat(replicates, axis=0), self.effort, np.tile(some, len(piece)))
            return np.array([self._value(runs, blur).reshape(-1, replicates).mean(axis=1) for blur in blurs])

        size = max(LAKE_RUNS_A_PIECE // (replicates * plans.shape[1]), 1)
        return np.hstack(
            list(runner.local().map(score, [plans[start : start + size] for start in range(0, len(plans), size)]))
        )

    def screen(self, plans: Flags, runner: Runner | None = None) -> Floats:
        """A rough score, and a smoother one to climb by: a count of healthy lakes is flat nearly everywhere."""
        return self._mean(
            self.rough, plans, self.rough_replicates, (self.blur, max(self.blur, 0.02)), runner or self.runner
        )

    def score(self, plans: Flags, replicates: int, runner: Runner) -> Floats:
        return self._mean(self.noisy, plans, min(replicates, self.noisy.replicates), (0.0,), runner)[0]


def swaps(plan: Flags, leaving: np.ndarray, joining: np.ndarray) -> Flags:
    plans, rows = np.tile(plan, (len(leaving), 1)), np.arange(len(leaving))
    plans[rows, leaving], plans[rows, joining] = False, True
    return plans


def flips(plan: Flags, lakes: np.ndarray) -> Flags:
    plans = np.tile(plan, (len(lakes), 1))
    plans[np.arange(len(lakes)), lakes] ^= True
    return plans


class Search:
    """Climbs from several starts. What each lake alone adds suggests the moves, and a run decides among them."""

    def __init__(self, scorer: Scorer, choices: Choices, seed: int) -> None:
        self.scorer, self.choices = scorer, choices
        self.generator = np.random.default_rng([seed, 2])
        self.seen: dict[bytes, Floats] = {}

    def _guide(self, plans: Flags) -> Floats:
        keys = [plan.tobytes() for plan in plans]
        if new := list({key: row for row, key in enumerate(keys) if key not in self.seen}.values()):
            self.seen |= zip([keys[row] for row in new], self.scorer.screen(plans[new]).T, strict=True)
        return np.array([self.seen[key][1] for key in keys])

    def _moves(self, plan: Flags, value: float) -> Flags:
        choices, free = self.choices, self.choices.free
        flipped = flips(plan, free)
        gain = self._guide(flipped) - value
        inside, outside = np.flatnonzero(plan[free]), np.flatnonzero(~plan[free])
        leaving, joining = inside.repeat(len(outside)), np.tile(outside, len(inside))
        affordable = np.flatnonzero(
            plan @ choices.cost - choices.cost[free[leaving]] + choices.cost[free[joining]] <= choices.limit
        )
        likeliest = affordable[np.argsort(-(gain[leaving] + gain[joining])[affordable])[:SWAPS_TRIED]]
        worth = np.where(plan[free], -gain, gain)
        spread = np.linspace(0, 0.6, REFILLS)[:, None] * (np.abs(worth) + 0.1 * worth.std())
        refilled = choices.fill(worth + spread * self.generator.normal(size=spread.shape))
        moves = np.vstack([plan, flipped, swaps(plan, free[leaving[likeliest]], free[joining[likeliest]]), refilled])
        return moves[choices.allows(moves)]

    def run(self, runner: Runner, restarts: int = RESTARTS) -> tuple[Flags, Floats]:
        """Every allowed plan that it met, with its rough score."""
        for done, plan in enumerate(self.choices.fill(self.generator.random((restarts, len(self.choices.free))))):
            value = self._guide(plan[None])[0]
            for turn in range(MOST_TURNS):
                runner.report((done + 1 - 0.7**turn) / restarts)
                moves = self._moves(plan, value)
                if (values := self._guide(moves)).max() <= value:
                    break
                plan, value = moves[values.argmax()], values.max()
        plans = np.frombuffer(b"".join(self.seen), bool).reshape(len(self.seen), -1)
        allowed = self.choices.allows(plans)
        return plans[allowed], np.array(list(self.seen.values()))[allowed, 0]
