"""A community's own lakes: the scenario that they open on, counted beside modelled, and what to be careful of."""

from functools import lru_cache

import numpy as np
import pandas as pd

from baraza.engine.choices import adapted
from baraza.engine.errors import BarazaError, Message, listed, say
from baraza.engine.lakes import location_checks
from baraza.engine.lakes.count_matrix import FEWEST_YEARS, RECENT, CountMatrix, tally_of
from baraza.engine.lakes.dynamics.dispersal import HIGHEST_OUT_STRENGTH, dispersal
from baraza.engine.lakes.dynamics.initial_state import stock_fit
from baraza.engine.lakes.dynamics.ricker import FISH
from baraza.engine.lakes.dynamics.simulator import Simulator
from baraza.engine.lakes.dynamics.stock import ENDS
from baraza.engine.lakes.editing import strangers
from baraza.engine.lakes.forms import form_of
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import ASSUMED_EFFORT, LEGAL_QUOTA, Constants, Outlook, Scenario, Stress
from baraza.engine.lakes.studies import count_checks
from baraza.engine.lakes.studies.precaution import Fall, sharp_fall
from baraza.engine.values import Flags, Floats

CHECKED_YEAR = 5  # in which the model is compared with the counts
NEAR = 0.1  # of a count
STEADY = 0.03  # a year's change in the counts
NEARLY_ALL = 0.9  # of a lake's adults


def anchored(scenario: Scenario, riverscape: Riverscape) -> Scenario:
    """Set today's harvest rates to what the counts tell. A choice that was as today stays so."""
    if not form_of(scenario).starts_from_counts(riverscape):
        return scenario
    unanchored = scenario.replace(effort_today=ASSUMED_EFFORT, quota_today=LEGAL_QUOTA)
    try:
        fitted = form_of(unanchored).initial_state(riverscape)
    except BarazaError:  # the answer will say why
        return scenario
    if fitted.effort is not None:
        effort = fitted.effort if scenario.effort == scenario.effort_today else scenario.effort
        scenario = scenario.replace(effort_today=fitted.effort, effort=effort)
    if fitted.quota is not None:
        quota = fitted.quota if scenario.quota == scenario.quota_today else scenario.quota
        scenario = scenario.replace(quota_today=fitted.quota, quota=quota)
    return scenario


def as_community(scenario: Scenario, riverscape: Riverscape) -> Scenario:
    """Put a scenario on the rules that suit a handful of lakes with a few counts.

    Parameters
    ----------
    scenario
        The scenario to start from, such as `Scenario()`.
    riverscape
        The community's lakes, with their counts if there are any.

    Returns
    -------
    Scenario
        It has balanced dispersal and an `Outlook`, so it projects the next years from today. Today's harvest rates are
        fitted to the counts. An `effort` or a `quota` that was as today moves with them.
    """
    projection = form_of(scenario).as_projection()
    balanced = projection.replace(constants=scenario.constants.replace(dispersal="balanced"))
    return anchored(balanced, riverscape)


def adapt_scenario(scenario: Scenario, riverscape: Riverscape) -> Scenario:
    """Return the scenario for an edited riverscape: without the lakes that are gone, and fitted to its counts."""
    return anchored(adapted(scenario, riverscape), riverscape)


@lru_cache(16)
def with_fitted_capacities(riverscape: Riverscape, scenario: Scenario) -> Riverscape:
    """Give each lake the median of its fitted capacities, for what needs a single one, such as the study's designs."""
    form = form_of(scenario)
    if not form.starts_from_counts(riverscape):
        return riverscape
    capacities = form.middle_capacity(riverscape).tolist()
    lakes = [lake.replace(capacity=capacity) for lake, capacity in zip(riverscape.lakes, capacities, strict=True)]
    return riverscape.replace(lakes=lakes)


def _strays_from_counts(counts: CountMatrix, modelled: Floats) -> Flags:
    """Say for each lake whether the model lies clearly outside its last few counts."""
    recent = counts.latest(counts.adults, RECENT)
    fewest = np.fmin.reduce(recent)
    most = np.fmax.reduce(recent)
    too_low = modelled < fewest - np.maximum(NEAR * fewest, 0.5)
    too_high = modelled > most + np.maximum(NEAR * most, 0.5)
    return too_low | too_high


@lru_cache(16)
def beside_counts(riverscape: Riverscape, today: Scenario) -> pd.DataFrame:
    """Put each lake's last count beside the model's fifth year under today's fishing, and what was fitted.

    A lake is `off` if it strays from its last counts although the stock is steady, or no values could keep it there.
    `taken` is its harvest rate.
    """
    simulator = Simulator(riverscape, today.replace(stress=Stress()))
    counts = tally_of(riverscape)
    fitted = form_of(today).initial_state(riverscape)
    guarded = today.mask(riverscape)
    fish = simulator.replicated(guarded, today.effort, keep_path=True).path[FISH]
    modelled_low, modelled, modelled_high = np.quantile(fish[CHECKED_YEAR - 1], ENDS, axis=1)
    capacity_low, capacity, capacity_high = np.quantile(fitted.capacity, ENDS, axis=1)
    is_steady = not counts.can_be_fitted or abs(counts.stock.trend) < STEADY
    return pd.DataFrame(
        {
            "lake": riverscape.names,
            "protected": guarded,
            "counted": counts.last,
            "modelled": modelled,
            "modelled_low": modelled_low,
            "modelled_high": modelled_high,
            "off": _strays_from_counts(counts, modelled) & (is_steady | fitted.strained),
            "capacity": capacity,
            "capacity_low": capacity_low,
            "capacity_high": capacity_high,
            "capacity_source": fitted.sources,
            "taken": np.where(guarded, today.quota * fitted.quota_weight, np.median(fitted.open_share, axis=1)),
        }
    )


def notes_beside_counts(riverscape: Riverscape, today: Scenario) -> list[Message]:
    """Say what would surprise a reader of `beside_counts`: a trend that the model turns round, or an emptied lake."""
    lakes = beside_counts(riverscape, today)
    counts = tally_of(riverscape)
    trends = np.array([counts.trend_of(lake) for lake in range(len(lakes))])
    counted = lakes["counted"].to_numpy().round()
    modelled = lakes["modelled"].to_numpy().round()
    notes = []

    turned_down = (trends >= STEADY) & (modelled < counted)
    if turned_down.any():
        notes.append(
            say(
                "The counts rose, but the model expects fewer fish in five years: {lakes}. It allows that the last "
                "count was high by chance, or that there is no room for more at today's fishing.",
                lakes=listed(riverscape.named(turned_down)),
            )
        )
    turned_up = (trends <= -STEADY) & (modelled > counted)
    if turned_up.any():
        notes.append(
            say(
                "The counts fell, but the model expects more fish in five years: {lakes}. It assumes that the fall "
                "was bad luck or bad counting. If it has a lasting cause, the model is too hopeful.",
                lakes=listed(riverscape.named(turned_up)),
            )
        )
    emptied = (~lakes["protected"] & lakes["counted"].notna() & (lakes["taken"] > NEARLY_ALL)).to_numpy()
    if emptied.any():
        notes.append(
            say(
                "The model has to take nearly all fish each year to keep these lakes as low as their counts: {lakes}. "
                "That is no catch on record. They may hold fewer fish than it assumes, so ask the fishers how many.",
                lakes=listed(riverscape.named(emptied)),
            )
        )
    return notes


def open_lakes_seem_emptied(riverscape: Riverscape, scenario: Scenario) -> bool:
    """Say whether today's fishing in open lakes, as fitted to their counts, takes nearly all of their fish."""
    return form_of(scenario).starts_from_counts(riverscape) and scenario.effort_today > NEARLY_ALL


def fall_of(riverscape: Riverscape) -> Fall | None:
    """Return the sharp fall in the total of the counts, if there is one."""
    return sharp_fall(tally_of(riverscape).stock) if riverscape.is_counted else None


def mismatch(riverscape: Riverscape, scenario: Scenario) -> Message | None:
    """Say what must come before any plan: a sharp fall, or else lakes that the model cannot keep near their counts."""
    if not form_of(scenario).starts_from_counts(riverscape):
        return None
    fall = fall_of(riverscape)
    if fall:
        return fall.message
    lakes = beside_counts(riverscape, scenario.today().for_plan())
    off = lakes.loc[lakes["off"], "lake"].tolist()
    if not off:
        return None
    return say(
        "The model cannot keep these lakes near their counts, so do not rely on it there: {lakes}.", lakes=listed(off)
    )


def stock_caveats(riverscape: Riverscape, outlook: Outlook, seed: int) -> list[Message]:
    """List the caveats of the fit to the total, on which both the plan and the quota rest."""
    counts = tally_of(riverscape)
    notes = count_checks.falling(counts.stock)
    if counts.can_be_fitted:
        fit = stock_fit(riverscape, outlook, seed)
        notes += count_checks.doubted_count(counts.stock, fit)
        notes += count_checks.not_identified(counts.stock, fit, outlook)
    else:
        notes.append(
            say("With fewer than {needed} counted years, the fish are taken to be steady today.", needed=FEWEST_YEARS)
        )
    unknown_lakes = strangers(riverscape)
    if unknown_lakes:
        notes.append(say("Counted, but not in the table of lakes: {names}.", names=listed(unknown_lakes)))
    notes += count_checks.falling_juveniles(counts.stock)
    notes += count_checks.jumps(counts, outlook)
    notes += count_checks.gaps(counts)
    notes += count_checks.too_old(count for count in riverscape.counts if count.lake not in unknown_lakes)
    return notes


def _too_much_dispersal(riverscape: Riverscape, constants: Constants) -> list[Message]:
    """Warn where the study's rule sends more of a lake's fish away than it did in the study."""
    if constants.dispersal != "study":
        return []
    out_strength = dispersal(riverscape.distances, constants.reach_km, constants.nearest_km).sum(axis=1).max()
    if out_strength <= HIGHEST_OUT_STRENGTH:
        return []
    warning = say(
        "Under the study's rule up to {share}% of a lake's fish leave it in each flood, against {paper}% in "
        "the study. Lakes then hold less or more than their capacity. The balanced rule avoids that.",
        share=round(100 * out_strength),
        paper=round(100 * HIGHEST_OUT_STRENGTH),
    )
    return [warning]


def _guessed_capacities(riverscape: Riverscape, sources: tuple[str, ...]) -> list[Message]:
    """Return a warning that names the lakes whose capacity is only a guess, if there are any."""
    guessed = [name for name, source in zip(riverscape.names, sources, strict=True) if source == "guess"]
    if not guessed:
        return []
    warning = say(
        "How many fish these lakes could hold is a guess. Ask the fishers, or give the areas: {lakes}.",
        lakes=listed(guessed),
    )
    return [warning]


@lru_cache(32)
def caveats(riverscape: Riverscape, today: Scenario) -> tuple[Message, ...]:
    """List all that belongs beside a plan, the gravest first."""
    gravest = mismatch(riverscape, today)
    notes = [gravest] if gravest else []
    notes += location_checks.caveats(riverscape)
    notes += _too_much_dispersal(riverscape, today.constants)
    form = form_of(today)
    if form.starts_from_counts(riverscape):
        notes += _guessed_capacities(riverscape, form.initial_state(riverscape).sources)
        notes += stock_caveats(riverscape, form.outlook, today.constants.seed)
        notes += count_checks.filled_in_for_plan(tally_of(riverscape))
    return count_checks.without_repeats(notes)
