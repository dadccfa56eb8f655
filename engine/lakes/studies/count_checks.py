"""What the counts can and cannot tell, and which of them to look at again."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from baraza.engine.errors import Message, listed, say
from baraza.engine.lakes.count_matrix import FEWEST_YEARS, MOST_YEARS, RECENT, CountMatrix, Series
from baraza.engine.lakes.dynamics.stock import (
    ENDS,
    Fit,
    escapement,
    escapement_in,
    fit_stock,
    grown,
    unknown_harvest_rates,
)
from baraza.engine.lakes.model import Count
from baraza.engine.lakes.scenario import Outlook
from baraza.engine.lakes.studies.fitting import within_counting_error
from baraza.engine.lakes.studies.precaution import FALLEN, sharp_fall
from baraza.engine.values import Ints

FEWEST_DRAWS = 100  # effective ones
TELLING_GROWTH = 0.6  # of the width that its range had before the counts
TELLING_CAPACITY = 2.5  # the high end over the low one
JUMP = 2.5  # standard deviations
DOUBTED = 0.15  # of the last count
FUTURES = 2000
MOST_NAMED = 6
HINDCAST_STREAM = 6  # keeps these random numbers apart from others of the same seed


def without_repeats(messages: Iterable[Message]) -> tuple[Message, ...]:
    """Keep one of the messages that read alike, in the place of the first."""
    by_text = {str(message): message for message in messages}
    return tuple(by_text.values())


def not_identified(series: Series, fit: Fit, outlook: Outlook) -> list[Message]:
    """Say if the counts leave r or K nearly as open as before, and if the fit rests on few draws."""
    growth_low, _, growth_high = fit.growth_range
    capacity_low, _, capacity_high = fit.capacity_range
    _, counting_error, _ = fit.counting_error_range
    is_steady = within_counting_error(series.adults[series.counted], counting_error)
    widest_telling = TELLING_GROWTH * (ENDS[2] - ENDS[0]) * (outlook.growth_high - outlook.growth_low)
    growth_is_open = is_steady or growth_high - growth_low > widest_telling
    capacity_is_open = is_steady or capacity_high / capacity_low > TELLING_CAPACITY

    notes = []
    if growth_is_open and capacity_is_open:
        notes.append(say("These counts cannot tell how fast the fish grow (r), nor how many the lakes can hold (K)."))
    elif growth_is_open:
        notes.append(say("These counts cannot tell how fast the fish grow (r)."))
    elif capacity_is_open:
        notes.append(say("These counts cannot tell how many fish the lakes can hold (K)."))
    if fit.effective_draws < FEWEST_DRAWS:
        draws = round(fit.effective_draws)
        notes.append(say("Only {count} draws of r and K carry the weight, so the ranges are too narrow.", count=draws))
    return notes


def falling(series: Series) -> list[Message]:
    """Warn of a sharp fall, or else of an earlier one that the counts have not made good."""
    fall = sharp_fall(series)
    if fall:
        return [fall.message]
    peak = int(np.nanargmax(series.adults))
    if series.adults[-1] >= FALLEN * series.adults[peak] or series.trend >= 0:
        return []
    facts = {"before": series.adults[peak].round(), "year": series.years[peak], "after": series.adults[-1].round()}
    return [say("The adults fell from {before} in {year} to {after}.", **facts)]


def modelled_adults(fit: Fit) -> float:
    """Return the median of the adults that the model starts from."""
    return float(np.exp(np.quantile(fit.mean, 0.5, weights=fit.weight, method="inverted_cdf")))


def doubted_count(series: Series, fit: Fit) -> list[Message]:
    """Say if the model does not start from about the last count. It may not explain a sharp fall away."""
    modelled = modelled_adults(fit)
    counted = series.adults[-1]
    if abs(modelled - counted) <= max(DOUBTED * counted, 1):
        return []
    facts = {"modelled": float(round(modelled)), "counted": counted.round()}
    if sharp_fall(series):
        note = say(
            "The model starts from about {modelled} adults, though {counted} were counted. It may be wrong, and "
            "only a new count can tell.",
            **facts,
        )
    else:
        note = say(
            "The model takes today's adults as about {modelled}, and not the {counted} that were counted. It puts the "
            "difference down to counting error.",
            **facts,
        )
    return [note]


def left_out_of_quota(counts: CountMatrix) -> list[Message]:
    """Name the lakes that the last count lacks, since the quota leaves them out."""
    lacking = np.array(counts.names)[~counts.counted[-1]]
    if not len(lacking):
        return []
    facts = {"year": counts.years[-1], "lakes": listed(lacking)}
    return [say("Not counted in {year}, and so not in the total: {lakes}.", **facts)]


def filled_in_for_plan(counts: CountMatrix) -> list[Message]:
    """Name the lakes that the last count lacks, and say what a plan starts from there."""
    names = np.array(counts.names)
    notes = []
    if counts.counted_only_earlier.any():
        facts = {"year": counts.years[-1], "lakes": listed(names[counts.counted_only_earlier])}
        notes.append(say("Not counted in {year}, so the plan starts from an earlier count there: {lakes}.", **facts))
    never_counted = names[~counts.counted.any(axis=0)]
    if len(never_counted):
        notes.append(say("Never counted, so their fish are the model's guess: {lakes}.", lakes=listed(never_counted)))
    return notes


def too_old(counts: Iterable[Count]) -> list[Message]:
    """Say how many of these counts lie too long before the last to be fitted, and how high they went."""
    counted = [count for count in counts if count.adults is not None]
    first_year = max((count.year for count in counted), default=0) - MOST_YEARS + 1
    older = [count for count in counted if count.year < first_year]
    if not older:
        return []
    highest = max(older, key=lambda count: count.adults or 0)
    note = say(
        "The fit looks back {years} years, so {count} of the {total} counts are not used. The highest of those was "
        "{adults}, in {lake} in {year}.",
        years=MOST_YEARS,
        count=len(older),
        total=len(counted),
        adults=highest.adults,
        lake=highest.lake,
        year=highest.year,
    )
    return [note]


def gaps(counts: CountMatrix) -> list[Message]:
    """Say what the total fills in, and what is assumed of the catches."""
    series = counts.stock
    names = np.array(counts.names)
    notes = []

    years_with_a_count = counts.counted.any(axis=1)
    always_counted = counts.counted[years_with_a_count].all(axis=0)
    filled_in = counts.counted[-1] & ~always_counted
    if filled_in.any():
        notes.append(
            say(
                "These lakes lack some years, so they are taken to have changed as the others did: {lakes}.",
                lakes=listed(names[filled_in]),
            )
        )
    for row, lake in np.argwhere(counts.catch > counts.adults)[:MOST_NAMED]:
        facts = {"year": counts.years[row], "lake": names[lake]}
        notes.append(say("More were caught than counted in {lake} in {year}.", **facts))

    years_without_catch = series.years[:-1][np.isnan(series.catch[:-1])]
    if np.isnan(counts.catch).all():
        notes.append(say("No catches are given, so the fit assumes that none was taken."))
    elif len(years_without_catch) and np.nan_to_num(series.shares).any():
        notes.append(
            say(
                "No catch is given for {years}. Any share up to the largest on record is allowed for.",
                years=listed(years_without_catch),
            )
        )
    return notes


def _to_check(counts: CountMatrix, row: int, lakes: Ints) -> Message:
    """Name all lakes that jumped after the year in `row` in one message, so that a short list of caveats hides none."""
    before = counts.adults[row, lakes]
    after = counts.adults[row + 1, lakes]
    year = counts.years[row + 1]
    largest_first = lakes[np.argsort(-np.abs(after - before), kind="stable")]
    names = [counts.names[lake] for lake in largest_first]
    if len(names) == 1:
        facts = {"lake": names[0], "year": year, "before": before[0], "after": after[0]}
        return say("Check the count of {lake} in {year}: it went from {before} to {after}.", **facts)
    if len(names) > MOST_NAMED:
        names = [*names[:MOST_NAMED], "…"]
    return say(
        "Check the counts of {year} in {count} lakes, which changed sharply: {lakes}.",
        year=year,
        count=len(lakes),
        lakes=listed(names),
    )


def jumps(counts: CountMatrix, outlook: Outlook) -> list[Message]:
    """Name counts that changed in a year by more than noise and a half-full lake's growth, or the catch, explain."""
    before = counts.adults[:-1] + 1
    after = counts.adults[1:] + 1
    variance_of_change = 2 * outlook.counting_error**2 + outlook.year_sigma**2 + 1 / before + 1 / after
    slack = JUMP * np.sqrt(variance_of_change)
    survivors = escapement(before, np.nan_to_num(counts.catch[:-1]))
    rose = np.log(after / before) > outlook.growth_high / 2 + slack
    fell = np.log(after / survivors) < -slack
    jumped = rose | fell
    latest_first = np.flatnonzero(jumped.any(axis=1))[::-1]
    return [_to_check(counts, row, np.flatnonzero(jumped[row])) for row in latest_first[:MOST_NAMED]]


def falling_juveniles(series: Series) -> list[Message]:
    """Warn if the last count of juveniles is far below the mean of the few before it."""
    last = series.juveniles[-1]
    earlier = series.juveniles[:-1]
    recent = earlier[~np.isnan(earlier)][-RECENT:]
    if np.isnan(last) or not len(recent) or last >= FALLEN * recent.mean():
        return []
    warning = say(
        "The juveniles fell from about {before} to {after}. Fewer adults may follow than the model expects.",
        before=recent.mean().round(),
        after=last.round(),
    )
    return [warning]


def last_count_foretold(series: Series, outlook: Outlook, seed: int) -> Message | None:
    """Make a hindcast: leave out the last count, predict it from those before, and say how near that came."""
    if series.counted.sum() < FEWEST_YEARS:
        return None
    earlier = series.without_last()
    generator = np.random.default_rng([seed, HINDCAST_STREAM])
    stocks = fit_stock(earlier, outlook, seed).sample(FUTURES, generator)
    unknown_rates = unknown_harvest_rates(series, FUTURES, generator)
    adults = stocks.adults
    for year in range(len(earlier.years) - 1, len(series.years) - 1):
        survivors = escapement_in(series, year, adults, unknown_rates)
        adults = grown(survivors, stocks.capacity, stocks.growth_rate, generator.normal(0, stocks.year_sigma))
    predicted_counts = adults * np.exp(generator.normal(0, stocks.counting_error))
    low, middle, high = np.quantile(predicted_counts, ENDS)
    return say(
        "As a test: without the count of {year}, the model expected about {middle} adults ({low} to {high}). "
        "The count was {count}.",
        year=series.years[-1],
        low=low.round(),
        middle=middle.round(),
        high=high.round(),
        count=series.adults[-1].round(),
    )


def _gravest_note(series: Series, fit: Fit, outlook: Outlook) -> Message | None:
    """Return the most serious warning on a lake's fit, or None. A sharp fall in the count comes before all others."""
    fall = sharp_fall(series)
    if fall:
        return say(
            "The adults fell sharply, from {before} in {year_before} to {after} in {year}. Until they are counted "
            "again, the fit cannot tell r or K.",
            **fall.message.facts,
        )
    notes = not_identified(series, fit, outlook)
    return notes[-1] if notes else None


class _FilteredLake(NamedTuple):
    """A row of `fit_by_filter`. `r` and `capacity` are medians, and their ranges hold 80%."""

    lake: str
    r: float = np.nan
    capacity: float = np.nan
    pairs: int = 0  # of consecutive counted years
    note: Message | None = None
    r_low: float = np.nan
    r_high: float = np.nan
    capacity_low: float = np.nan
    capacity_high: float = np.nan


def _filter_lake(lake: str, own_counts: Sequence[Count], outlook: Outlook, seed: int) -> _FilteredLake:
    """Fit one lake alone. Return its growth rate r and capacity K with their ranges, or why there is no fit."""
    no_fit = say("No fit: it needs {needed} counted years, and some fish.", needed=FEWEST_YEARS)
    if all(count.adults is None for count in own_counts):
        return _FilteredLake(lake, note=no_fit)
    counts = CountMatrix(own_counts, [lake])
    pairs = int((counts.counted[1:] & counts.counted[:-1]).sum())
    if not counts.can_be_fitted:
        return _FilteredLake(lake, pairs=pairs, note=no_fit)
    fit = fit_stock(counts.stock, outlook, seed)
    r_low, r, r_high = fit.growth_range
    capacity_low, capacity, capacity_high = fit.capacity_range
    note = _gravest_note(counts.stock, fit, outlook)
    return _FilteredLake(lake, r, capacity, pairs, note, r_low, r_high, capacity_low, capacity_high)


def fit_by_filter(counts: Sequence[Count], outlook: Outlook | None = None, seed: int = 0) -> pd.DataFrame:
    """Fit the state-space model to each lake by itself.

    The columns are lake, r, capacity, pairs, note, r_low, r_high, capacity_low and capacity_high.
    """
    rows = [_filter_lake(lake, own_counts, outlook or Outlook(), seed) for lake, own_counts in _by_lake(counts).items()]
    return pd.DataFrame(rows, columns=list(_FilteredLake._fields))


def unused_by_filter(counts: Sequence[Count]) -> list[Message]:
    """Say which counts `fit_by_filter` leaves out as too old, lake by lake."""
    notes = []
    for own_counts in _by_lake(counts).values():
        notes += too_old(own_counts)
    return notes


def _by_lake(counts: Sequence[Count]) -> dict[str, list[Count]]:
    by_lake: dict[str, list[Count]] = {}
    for count in counts:
        by_lake.setdefault(count.lake, []).append(count)
    return by_lake
