"""An ensemble of food webs: inputs are drawn within their pedigree ranges, and only draws that balance are run."""

from functools import partial
from typing import NamedTuple

import numpy as np

from baraza.engine.compute.runner import Runner
from baraza.engine.errors import Message, NoAnswerError, listed, say
from baraza.engine.gear.foodweb.dynamics.ecopath import Balance, balance
from baraza.engine.gear.foodweb.studies.markov_draws import walk
from baraza.engine.gear.foodweb.studies.pedigree_draws import DEFAULT_RANGES, PedigreeSampler, pedigree_ranges
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.scenario import Scenario
from baraza.engine.gear.simulation import stepper_for
from baraza.engine.gear.studies.uncertainty import DrawnChanges, Ensemble, drawn_changes, joined_draws, pieces
from baraza.engine.values import Floats, Ints

PROBES = 20  # tries to find out whether any draw balances by chance
ALMOST_ALL = 0.9  # when more than this share is rejected, the notes name the groups at fault
MOST_BLAMED = 5


class _Piece(NamedTuple):
    """The result of one piece of the work."""

    by_chance: DrawnChanges | None
    by_chain: DrawnChanges | None
    rejected: int
    blame: Ints  # by group: how many rejected draws had it out of balance


def balanced_ensemble(web: FoodWeb, scenario: Scenario, draws: int, seed: int, runner: Runner) -> Ensemble:
    """Run the scenario on `draws` balanced food webs. Those that chance does not give come from a Markov chain."""
    probe = PedigreeSampler(balance(web).require_balanced())
    chance_works = _balances_by_chance(probe, seed)
    results = list(runner.map(partial(_run_piece, web, scenario, seed, chance_works), pieces(draws)))

    by_chance = [piece.by_chance for piece in results if piece.by_chance]
    by_chain = [piece.by_chain for piece in results if piece.by_chain]
    drawn = joined_draws(by_chance + by_chain)  # the chain's draws come last, so that the others keep their numbers
    chained = sum(len(part.changes) for part in by_chain)
    if chance_works:
        rejected = sum(piece.rejected for piece in results)
        blame = np.sum([piece.blame for piece in results], axis=0)
    else:
        rejected = probe.rejected
        blame = probe.blame
    notes = _notes(web, scenario, drawn.changes, chained, rejected, blame)
    return Ensemble(web, web.kind.settings(scenario.settings), drawn.changes, rejected, notes, drawn.profitable)


def _balances_by_chance(sampler: PedigreeSampler, seed: int) -> bool:
    for attempt in range(PROBES):
        drawn = sampler.draw(np.random.default_rng([seed, attempt]), 1)
        if len(drawn.unused):
            return True
    return False


def _run_piece(web: FoodWeb, scenario: Scenario, seed: int, chance_works: bool, draws: range) -> _Piece:
    sampler = PedigreeSampler(balance(web))
    generator = np.random.default_rng([seed, draws.start])
    by_chance = sampler.draw(generator, len(draws)) if chance_works else None
    missing = len(draws) - sampler.kept
    by_chain = _draw_by_chain(web, generator, missing) if missing > 0 else None
    return _Piece(_run(by_chance, scenario), _run(by_chain, scenario), sampler.rejected, sampler.blame)


def _draw_by_chain(web: FoodWeb, generator: np.random.Generator, count: int) -> Balance:
    """Return `count` balanced draws from a Markov chain. If it cannot move, name the groups that prevent it."""
    sampler = PedigreeSampler(balance(web))
    drawn = walk(sampler, generator, count)
    if drawn:
        return drawn
    worst = np.argsort(-sampler.blame)[:MOST_BLAMED]
    groups = listed(web.group_names[group] for group in worst if sampler.blame[group])
    raise NoAnswerError(
        say("No change within the ranges keeps this model in balance. These forbid it: {groups}.", groups=groups)
    )


def _run(drawn: Balance | None, scenario: Scenario) -> DrawnChanges | None:
    if not drawn or not len(drawn.unused):
        return None
    return drawn_changes(stepper_for(drawn, scenario), scenario)


def _blamed(web: FoodWeb, blame: Ints, rejected: int) -> Message:
    worst = [group for group in np.argsort(-blame, kind="stable")[:MOST_BLAMED] if blame[group]]
    return say(
        "Most often out of balance: {groups}. The draws that are kept lean away from the edge for these.",
        groups=listed(f"{web.group_names[group]} {blame[group] / rejected:.0%}" for group in worst),
    )


def _notes(
    web: FoodWeb, scenario: Scenario, changes: Floats, chained: int, rejected: int, blame: Ints
) -> tuple[Message, ...]:
    """Return what a reader must know of how the draws were made."""
    draws = len(changes)
    notes = [say("{kept} draws balanced, and {rejected} were rejected.", kept=draws - chained, rejected=rejected)]
    if chained:
        notes.append(
            say(
                "So few balance by chance that {count} draws come from a Markov chain, which has the same "
                "distribution.",
                count=chained,
            )
        )
    if rejected > ALMOST_ALL * (rejected + draws):
        notes.append(_blamed(web, blame, rejected))
    if any(setting in web.scenario_named for setting in scenario.settings):
        notes.append(say("Stored and fitted vulnerabilities are the same in every draw, and are not fitted again."))
    broken = np.isnan(changes[..., 0]).sum()
    if broken:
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
