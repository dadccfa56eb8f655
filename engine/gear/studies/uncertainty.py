"""Uncertainty in the inputs: one scenario on many balanced draws, under each vulnerability setting."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import Message, NoAnswerError, listed, say
from baraza.engine.gear.dynamics.ecopath import balance
from baraza.engine.gear.dynamics.ecosim import Dynamics
from baraza.engine.gear.dynamics.vulnerability import checked_settings, vulnerabilities
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.outcomes import SEVERE_FALL, Earnings, as_ratios, change_labels, changes, outcome_year
from baraza.engine.gear.scenario import Scenario, effort_path
from baraza.engine.gear.studies.pedigree_draws import DEFAULT_RANGES, Drawer, pedigree_ranges
from baraza.engine.values import Floats, Ints

DRAWS_A_PIECE = 20  # each has its own random numbers, so a change here changes what a seed gives
PROBES = 20
ALMOST_ALL = 0.9
MOST_RESULTS = 20_000_000


@dataclass(frozen=True)
class Ensemble:
    web: FoodWeb
    settings: tuple[str, ...]
    changes: Floats  # [draw, setting, label], as shares of the draw's own start; NaN where a run broke down
    rejected: int
    notes: tuple[Message, ...]

    @cached_property
    def labels(self) -> list[tuple[str, str]]:
        return change_labels(self.web, Earnings(self.web))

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
            "ratio": as_ratios(self.web, Earnings(self.web), self.changes).transpose(1, 0, 2).ravel(),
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
    """Draw until `draws` food webs balance.

    Each piece of the work has its own random numbers, so the workers make no difference.
    """
    base, settings = balance(web).require_balanced(), checked_settings(web, scenario.settings)
    effort_path(web, scenario)
    labels = len(change_labels(web, Earnings(web)))
    limits.require_between(draws, 1, min(limits.DRAWS, MOST_RESULTS // (len(settings) * labels)), "draws")
    probe = Drawer(base)
    for attempt in range(PROBES):
        probe.draw(np.random.default_rng([seed, attempt]), 1)
        if probe.kept:
            break
    else:
        raise NoAnswerError(
            say("None of {count} draws balanced.", count=probe.rejected), _blamed(web, probe.blame, probe.rejected)
        )
    pieces = [range(start, min(start + DRAWS_A_PIECE, draws)) for start in range(0, draws, DRAWS_A_PIECE)]
    parts, rejected, blame = zip(*runner.map(partial(_run_draws, web, scenario, seed), pieces), strict=True)
    found = np.concatenate(parts)
    return Ensemble(
        web, settings, found, sum(rejected), _notes(web, found, draws, sum(rejected), np.sum(blame, axis=0))
    )


def _run_draws(web: FoodWeb, scenario: Scenario, seed: int, draws: range) -> tuple[Floats, int, Ints]:
    drawer, year = Drawer(balance(web)), outcome_year(scenario.years)
    earnings, effort, settings = Earnings(web), effort_path(web, scenario), checked_settings(web, scenario.settings)
    drawn = drawer.draw(np.random.default_rng([seed, draws.start]), len(draws))
    found: Floats = np.empty((0, len(settings), len(change_labels(web, earnings))))
    if drawer.kept:
        dynamics = Dynamics(drawn, scenario)
        matrices = (vulnerabilities(drawn, setting, scenario.quartile).matrix for setting in settings)
        found = changes(drawn, earnings, dynamics.in_year(matrices, effort, year), effort[year]).swapaxes(0, 1)
    return found, drawer.rejected, drawer.blame


def _blamed(web: FoodWeb, blame: Ints, rejected: int) -> Message:
    worst = [group for group in np.argsort(-blame, kind="stable")[:5] if blame[group]]
    return say(
        "Most often out of balance: {groups}. The draws that are kept lean away from the edge for these.",
        groups=listed(f"{web.group_names[group]} {blame[group] / rejected:.0%}" for group in worst),
    )


def _notes(web: FoodWeb, found: Floats, asked: int, rejected: int, blame: Ints) -> tuple[Message, ...]:
    notes = [say("{kept} draws balanced, and {rejected} were rejected.", kept=len(found), rejected=rejected)]
    if rejected > ALMOST_ALL * (rejected + len(found)):
        notes.append(_blamed(web, blame, rejected))
    if len(found) < asked:
        notes.append(say("So few balance that the search stopped short of {asked} draws.", asked=asked))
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
