"""A community's own lakes: the scenario that they open on, counted beside modelled, and what to be careful of."""

from functools import lru_cache

import numpy as np
import pandas as pd

from baraza.engine.errors import BarazaError, Message, listed, say
from baraza.engine.lakes import location_checks
from baraza.engine.lakes.count_matrix import FEWEST_YEARS, RECENT, tally_of
from baraza.engine.lakes.dynamics.dispersal import HIGHEST_OUT_STRENGTH, dispersal
from baraza.engine.lakes.dynamics.initial_state import stock_fit
from baraza.engine.lakes.dynamics.simulator import Simulator, today_of
from baraza.engine.lakes.dynamics.stock import ENDS
from baraza.engine.lakes.editing import strangers
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import ASSUMED_EFFORT, LEGAL_QUOTA, Outlook, Scenario, Stress
from baraza.engine.lakes.studies import count_checks
from baraza.engine.lakes.studies.precaution import Fall, sharp_fall
from baraza.engine.values import Flags

CHECKED_YEAR = 5
NEAR = 0.1
STEADY = 0.03  # a year's change in the counts
NEARLY_ALL = 0.9  # of a lake's adults


def anchored(scenario: Scenario, riverscape: Riverscape) -> Scenario:
    """With today's fishing as the counts tell it. A choice that was as today stays so."""
    if not (scenario.outlook and riverscape.is_counted):
        return scenario
    try:
        today = today_of(riverscape, scenario.replace(effort_today=ASSUMED_EFFORT, quota_today=LEGAL_QUOTA))
    except BarazaError:  # the answer will say why
        return scenario
    for choice, value in (("effort", today.effort), ("quota", today.quota)):
        if value is not None:
            moved = {choice: value} if getattr(scenario, choice) == getattr(scenario, f"{choice}_today") else {}
            scenario = scenario.replace(**{f"{choice}_today": value}, **moved)
    return scenario


def as_community(scenario: Scenario, riverscape: Riverscape) -> Scenario:
    """On the rules that suit a handful of lakes: balanced dispersal, and the years from today with their doubt."""
    constants = scenario.constants.replace(dispersal="balanced")
    return anchored(scenario.replace(constants=constants, outlook=scenario.outlook or Outlook()), riverscape)


def adapt_scenario(scenario: Scenario, riverscape: Riverscape) -> Scenario:
    """The scenario for an edited riverscape: without the lakes that are gone."""
    lists = {field: getattr(scenario, field) for field in ("protected", "fished")}
    kept = {field: names and [name for name in names if name in riverscape.names] for field, names in lists.items()}
    return anchored(scenario.replace(**kept), riverscape)


@lru_cache(16)
def with_fitted_capacities(riverscape: Riverscape, scenario: Scenario) -> Riverscape:
    """For what needs one capacity for each lake, such as the study's designs: the middle of its draws."""
    if not (scenario.outlook and riverscape.is_counted):
        return riverscape
    middles = np.median(today_of(riverscape, scenario).capacity, axis=1).tolist()
    return riverscape.replace(lakes=[x.replace(capacity=k) for x, k in zip(riverscape.lakes, middles, strict=True)])


@lru_cache(16)
def beside_counts(riverscape: Riverscape, today: Scenario) -> pd.DataFrame:
    """Each lake's last count beside the model's fifth year under today's fishing, and what was fitted to get there.

    A lake is `off` if it strays from its last counts although the stock is steady, or no values could keep it there.
    """
    simulator, tally = Simulator(riverscape, today.replace(stress=Stress())), tally_of(riverscape)
    fitted, guarded = today_of(riverscape, today), today.mask(riverscape)
    path = simulator.replicated(guarded, today.effort, keep_path=True).path[0]
    low, middle, high = np.quantile(path[CHECKED_YEAR - 1], ENDS, axis=1)
    recent = tally.latest(tally.adults, RECENT)
    fewest, most = np.fmin.reduce(recent), np.fmax.reduce(recent)
    strays = (middle < fewest - np.maximum(NEAR * fewest, 0.5)) | (middle > most + np.maximum(NEAR * most, 0.5))
    steady = not tally.can_be_fitted or abs(tally.stock.trend) < STEADY
    small, capacity, large = np.quantile(fitted.capacity, ENDS, axis=1)
    return pd.DataFrame(
        {
            "lake": riverscape.names,
            "protected": guarded,
            "counted": tally.last,
            "modelled": middle,
            "modelled_low": low,
            "modelled_high": high,
            "off": strays & (steady | fitted.strained),
            "capacity": capacity,
            "capacity_low": small,
            "capacity_high": large,
            "capacity_source": fitted.sources,
            "taken": np.where(guarded, today.quota * fitted.quota_weight, np.median(fitted.open_share, axis=1)),
        }
    )


def _changes(riverscape: Riverscape, lakes: pd.DataFrame) -> tuple[Flags, Flags]:
    """The lakes whose counts rise and that the model lets fall, and those where it is the other way round."""
    tally = tally_of(riverscape)
    trends = np.array([tally.trend_of(lake) for lake in range(len(lakes))])
    counted, modelled = lakes["counted"].to_numpy().round(), lakes["modelled"].to_numpy().round()
    return (trends >= STEADY) & (modelled < counted), (trends <= -STEADY) & (modelled > counted)


def notes_beside_counts(riverscape: Riverscape, today: Scenario) -> list[Message]:
    """What would surprise a reader of `beside_counts`: a trend that the model turns round, or a fitted loss of all."""
    lakes, found = beside_counts(riverscape, today), []
    turned_down, turned_up = _changes(riverscape, lakes)
    if turned_down.any():
        found.append(
            say(
                "The counts rose, but the model expects fewer fish in five years: {lakes}. It allows that the last "
                "count was high by chance, or that there is no room for more at today's fishing.",
                lakes=listed(riverscape.named(turned_down)),
            )
        )
    if turned_up.any():
        found.append(
            say(
                "The counts fell, but the model expects more fish in five years: {lakes}. It assumes that the fall "
                "was bad luck or bad counting. If it has a lasting cause, the model is too hopeful.",
                lakes=listed(riverscape.named(turned_up)),
            )
        )
    emptied = (~lakes["protected"] & lakes["counted"].notna() & (lakes["taken"] > NEARLY_ALL)).to_numpy()
    if emptied.any():
        found.append(
            say(
                "The model has to take nearly all fish each year to keep these lakes as low as their counts: {lakes}. "
                "That is no catch on record. They may hold fewer fish than it assumes, so ask the fishers how many.",
                lakes=listed(riverscape.named(emptied)),
            )
        )
    return found


def open_lakes_seem_emptied(riverscape: Riverscape, scenario: Scenario) -> bool:
    """Whether today's fishing in open lakes, as fitted to their counts, takes nearly all of their fish."""
    return bool(scenario.outlook) and riverscape.is_counted and scenario.effort_today > NEARLY_ALL


def fall_of(riverscape: Riverscape) -> Fall | None:
    return sharp_fall(tally_of(riverscape).stock) if riverscape.is_counted else None


def mismatch(riverscape: Riverscape, scenario: Scenario) -> Message | None:
    """What must be said before any plan: a sharp fall, or else lakes that the model cannot keep near their counts."""
    if not (scenario.outlook and riverscape.is_counted):
        return None
    if fall := fall_of(riverscape):
        return fall.message
    lakes = beside_counts(riverscape, scenario.today().for_plan())
    off = lakes.loc[lakes["off"], "lake"].tolist()
    return (
        say(
            "The model cannot keep these lakes near their counts, so do not rely on it there: {lakes}.",
            lakes=listed(off),
        )
        if off
        else None
    )


def stock_caveats(riverscape: Riverscape, outlook: Outlook, seed: int) -> list[Message]:
    """Of the fit to the total, on which both questions rest."""
    tally = tally_of(riverscape)
    found = count_checks.falling(tally.stock)
    if tally.can_be_fitted:
        fit = stock_fit(riverscape, outlook, seed)
        found += count_checks.doubted_count(tally.stock, fit)
        found += count_checks.untold(tally.stock, fit, outlook)
    else:
        found.append(
            say("With fewer than {needed} counted years, the fish are taken to be steady today.", needed=FEWEST_YEARS)
        )
    if unknown := strangers(riverscape):
        found.append(say("Counted, but not in the table of lakes: {names}.", names=listed(unknown)))
    return [
        *found,
        *count_checks.falling_juveniles(tally.stock),
        *count_checks.jumps(tally, outlook),
        *count_checks.gaps(tally),
    ]


@lru_cache(32)
def caveats(riverscape: Riverscape, today: Scenario) -> tuple[Message, ...]:
    """All that belongs beside a plan, the gravest first."""
    found = [*filter(None, [mismatch(riverscape, today)]), *location_checks.caveats(riverscape)]
    leaving = dispersal(riverscape.distances, today.constants.reach_km, today.constants.nearest_km).sum(axis=1).max()
    if today.constants.dispersal == "study" and leaving > HIGHEST_OUT_STRENGTH:
        found.append(
            say(
                "Under the study's rule up to {share}% of a lake's fish leave it in each flood, against {paper}% in "
                "the study. Lakes then hold less or more than their capacity. The balanced rule avoids that.",
                share=round(100 * leaving),
                paper=round(100 * HIGHEST_OUT_STRENGTH),
            )
        )
    if today.outlook and riverscape.is_counted:
        sources = zip(riverscape.names, today_of(riverscape, today).sources, strict=True)
        if guessed := [name for name, source in sources if source == "guess"]:
            found.append(
                say(
                    "How many fish these lakes could hold is a guess. Ask the fishers, or give the areas: {lakes}.",
                    lakes=listed(guessed),
                )
            )
        found += stock_caveats(riverscape, today.outlook, today.constants.seed)
        found += count_checks.filled_in_for_plan(tally_of(riverscape))
    return tuple({str(each): each for each in found}.values())
