"""Uncertainty in the inputs: one scenario on many balanced draws, under each vulnerability setting."""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import Message, NoAnswerError, listed, say
from baraza.engine.gear.earnings import earnings_of
from baraza.engine.gear.foodweb.dynamics.ecopath import balance
from baraza.engine.gear.foodweb.dynamics.vulnerability import checked_settings
from baraza.engine.gear.foodweb.studies.markov_draws import walk
from baraza.engine.gear.foodweb.studies.pedigree_draws import DEFAULT_RANGES, PedigreeSampler, pedigree_ranges
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.outcomes import (
    as_ratios,
    as_run,
    change_labels,
    changes,
    earnings_under,
    is_profitable,
    outcome_year,
)
from baraza.engine.gear.results.verdicts import SEVERE_FALL
from baraza.engine.gear.runs import Simulator, fishing_of
from baraza.engine.gear.scenario import Scenario
from baraza.engine.gear.simulation import stepper_for
from baraza.engine.gear.stocks.logistic import SeparateStocks
from baraza.engine.values import Flags, Floats, Ints

DRAWS_A_PIECE = 20  # each has its own random numbers, so a change here changes what a seed gives
PROBES = 20
ALMOST_ALL = 0.9
MOST_RESULTS = 20_000_000


@dataclass(frozen=True)
class Ensemble:
    web: FoodWeb
    settings: tuple[str, ...]
    changes: Floats  # [draw, setting, label], as shares of the draw's own start or unchanged run; or NaN
    rejected: int
    notes: tuple[Message, ...]
    pays: Flags  # like `changes`: false for a gear that loses money without the plan

    @cached_property
    def labels(self) -> list[tuple[str, str]]:
        return change_labels(self.web, earnings_of(self.web))

    def table(self) -> pd.DataFrame:
        """setting, draw, kind, name, ratio."""
        draws, settings, labels = self.changes.shape
        kinds, names = (pd.Categorical(column) for column in zip(*self.labels, strict=True))
        each = np.tile(np.arange(labels, dtype=np.int16), draws * settings)
        columns = {
            "setting": pd.Categorical(self.settings).repeat(draws * labels),
            "draw": np.tile(np.arange(1, draws + 1, dtype=np.int32).repeat(labels), settings),
            "kind": kinds[each],
            "name": names[each],
            "ratio": as_ratios(self.changes, self.pays).transpose(1, 0, 2).ravel(),
        }
        return pd.DataFrame(columns, copy=False)

    @cached_property
    def summary(self) -> pd.DataFrame:
        """Over all draws and settings: quantiles of the change, and the share of runs that fall by over 30%."""
        runs = pd.DataFrame(self.changes.reshape(-1, len(self.labels)))
        spread = runs.quantile([0.05, 0.25, 0.5, 0.75, 0.95]).T.set_axis(["q05", "q25", "median", "q75", "q95"], axis=1)
        frame = pd.DataFrame(self.labels, columns=["kind", "name"]).join(spread)
        return frame.assign(severe=(runs < -SEVERE_FALL).sum() / runs.count())[runs.count() > 0]


def ensemble(web: FoodWeb, scenario: Scenario, draws: int, seed: int = 0, runner: Runner = ALL_CORES) -> Ensemble:
    """Draw until `draws` food webs balance. Those that chance does not give in time come from a Markov chain.

    Each piece of the work has its own random numbers, so the workers make no difference.
    """
    scenario, settings = as_run(scenario), checked_settings(web, scenario.settings)
    fishing_of(web, scenario)
    labels = len(change_labels(web, earnings_of(web)))
    limits.require_between(draws, 1, min(limits.DRAWS, MOST_RESULTS // (len(settings) * labels)), "draws")
    if web.is_stocks:
        return _of_stocks(web, scenario, draws, seed, runner)
    probe = PedigreeSampler(balance(web).require_balanced())
    by_chance = any(len(probe.draw(np.random.default_rng([seed, k]), 1).unused) for k in range(PROBES))
    parts = list(runner.map(partial(_run_draws, web, scenario, seed, by_chance), _pieces(draws)))
    # The chain's draws come last, so that the others keep their numbers.
    found, pays = (
        np.concatenate([x[k] for kind in zip(*(part.found for part in parts), strict=True) for x in kind if x])
        for k in (0, 1)
    )
    chained = sum(len(part.found[1][0]) for part in parts if part.found[1])
    rejected, blame = sum(part.rejected for part in parts), np.sum([part.blame for part in parts], axis=0)
    if not by_chance:
        rejected, blame = probe.rejected, probe.blame
    return Ensemble(web, settings, found, rejected, _notes(web, scenario, found, chained, rejected, blame), pays)


class _Part(NamedTuple):
    found: list[tuple[Floats, Flags] | None]  # of the draws by chance, and of the chain's
    rejected: int
    blame: Ints


def _changes(stepper: Simulator, scenario: Scenario) -> tuple[Floats, Flags]:
    web, year = stepper.web, outcome_year(scenario)
    against = stepper.against(checked_settings(web, scenario.settings), year)
    found = changes(
        stepper.balanced, earnings_under(web, scenario), stepper.in_year(fishing_of(web, scenario), year), against
    )
    return found.swapaxes(0, 1), np.broadcast_to(is_profitable(web, against), found.shape).swapaxes(0, 1)


def _run_draws(web: FoodWeb, scenario: Scenario, seed: int, by_chance: bool, draws: range) -> _Part:
    drawer, generator = PedigreeSampler(balance(web)), np.random.default_rng([seed, draws.start])
    drawn, chained = drawer.draw(generator, len(draws)) if by_chance else None, None
    if drawer.kept < len(draws) and not (
        chained := walk(stuck := PedigreeSampler(balance(web)), generator, len(draws) - drawer.kept)
    ):
        raise NoAnswerError(
            say(
                "No change within the ranges keeps this model in balance. These forbid it: {groups}.",
                groups=listed(web.group_names[group] for group in np.argsort(-stuck.blame)[:5] if stuck.blame[group]),
            )
        )
    found = [_changes(stepper_for(x, scenario), scenario) if x and len(x.unused) else None for x in (drawn, chained)]
    return _Part(found, drawer.rejected, drawer.blame)


def _stock_draws(web: FoodWeb, scenario: Scenario, seed: int, draws: range) -> tuple[Floats, Flags]:
    luck = np.random.default_rng([seed, draws.start]).random((len(draws), 2, len(web.groups)))
    return _changes(SeparateStocks.drawn(web, scenario, luck), scenario)


def _of_stocks(web: FoodWeb, scenario: Scenario, draws: int, seed: int, runner: Runner) -> Ensemble:
    parts = runner.map(partial(_stock_draws, web, scenario, seed), _pieces(draws))
    found, pays = map(np.concatenate, zip(*parts, strict=True))
    note = say("Each stock is drawn by itself within its ranges. Catches and prices are not varied.")
    return Ensemble(web, ("drawn",), found, 0, (note,), pays)


def _pieces(draws: int) -> list[range]:
    return [range(start, min(start + DRAWS_A_PIECE, draws)) for start in range(0, draws, DRAWS_A_PIECE)]


def _blamed(web: FoodWeb, blame: Ints, rejected: int) -> Message:
    worst = [group for group in np.argsort(-blame, kind="stable")[:5] if blame[group]]
    return say(
        "Most often out of balance: {groups}. The draws that are kept lean away from the edge for these.",
        groups=listed(f"{web.group_names[group]} {blame[group] / rejected:.0%}" for group in worst),
    )


def _notes(
    web: FoodWeb, scenario: Scenario, found: Floats, chained: int, rejected: int, blame: Ints
) -> tuple[Message, ...]:
    notes = [say("{kept} draws balanced, and {rejected} were rejected.", kept=len(found) - chained, rejected=rejected)]
    if chained:
        notes.append(
            say(
                "So few balance by chance that {count} draws come from a Markov chain, which has the same "
                "distribution.",
                count=chained,
            )
        )
    if rejected > ALMOST_ALL * (rejected + len(found)):
        notes.append(_blamed(web, blame, rejected))
    if any(setting in web.scenario_named for setting in scenario.settings):
        notes.append(say("Stored and fitted vulnerabilities are the same in every draw, and are not fitted again."))
    if broken := np.isnan(found[..., 0]).sum():
        notes.append(say("{count} runs broke down, and are left out of the figures.", count=broken))
    if np.isnan(pedigree_ranges(web)[:, web.living]).any():
        notes.append(
            say(
                "Where the model has no pedigree we assume ±{biomass}% for biomass, ±{pb}% for PB, ±{qb}% for QB "
                "and ±{diet}% for diets. Catches and prices are not varied.",
                **{field: round(100 * share) for field, share in DEFAULT_RANGES.items()},
            )
        )
    return tuple(notes)
