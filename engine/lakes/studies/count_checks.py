"""What the counts can and cannot tell, and which of them to look at again."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from baraza.engine.errors import Message, listed, say
from baraza.engine.lakes.count_matrix import FEWEST_YEARS, RECENT, CountMatrix, Series
from baraza.engine.lakes.dynamics.stock import ENDS, Fit, fit_stock, grown, left_after, unknown_catches
from baraza.engine.lakes.model import Count
from baraza.engine.lakes.scenario import Outlook
from baraza.engine.lakes.studies.fitting import within_counting_error
from baraza.engine.lakes.studies.precaution import FALLEN, sharp_fall
from baraza.engine.values import Ints

FEWEST_DRAWS = 100
TELLING_GROWTH = 0.6  # of the width that its range had before the counts
TELLING_CAPACITY = 2.5  # the high end over the low one
JUMP = 2.5  # standard deviations
DOUBTED = 0.15  # of the last count
FUTURES = 2000
MOST_NAMED = 6


def untold(series: Series, fit: Fit, outlook: Outlook) -> list[Message]:
    (slow, _, quick), (small, _, large) = fit.growth_range, fit.capacity_range
    steady = within_counting_error(series.adults[series.counted], fit.counting_error_range[1])
    open_rate = steady or quick - slow > TELLING_GROWTH * (ENDS[2] - ENDS[0]) * (
        outlook.growth_high - outlook.growth_low
    )
    open_capacity = steady or large / small > TELLING_CAPACITY
    found = {
        (True, True): [
            say("These counts cannot tell how fast the fish grow (r), nor how many the lakes can hold (K).")
        ],
        (True, False): [say("These counts cannot tell how fast the fish grow (r).")],
        (False, True): [say("These counts cannot tell how many fish the lakes can hold (K).")],
    }.get((bool(open_rate), bool(open_capacity)), [])
    if fit.effective_draws < FEWEST_DRAWS:
        few = say(
            "Only {count} draws of r and K carry the weight, so the ranges are too narrow.",
            count=round(fit.effective_draws),
        )
        found.append(few)
    return found


def falling(series: Series) -> list[Message]:
    """A sharp fall, or else an earlier one that the counts have not made good."""
    if fall := sharp_fall(series):
        return [fall.message]
    top = int(np.nanargmax(series.adults))
    if series.adults[-1] >= FALLEN * series.adults[top] or series.trend >= 0:
        return []
    facts = {"before": series.adults[top].round(), "year": series.years[top], "after": series.adults[-1].round()}
    return [say("The adults fell from {before} in {year} to {after}.", **facts)]


def modelled_adults(fit: Fit) -> float:
    """The middle of the adults that the model starts from."""
    return float(np.exp(np.quantile(fit.mean, 0.5, weights=fit.weight, method="inverted_cdf")))


def doubted_count(series: Series, fit: Fit) -> list[Message]:
    """Where the model does not start from about the last count. It cannot explain a sharp fall away."""
    modelled = modelled_adults(fit)
    counted = series.adults[-1]
    if abs(modelled - counted) <= max(DOUBTED * counted, 1):
        return []
    if sharp_fall(series):
        return [
            say(
                "The model starts from about {modelled} adults, though {counted} were counted. It may be wrong, and "
                "only a new count can tell.",
                modelled=float(round(modelled)),
                counted=counted.round(),
            )
        ]
    return [
        say(
            "The model takes today's adults as about {modelled}, and not the {counted} that were counted. It puts the "
            "difference down to counting error.",
            modelled=float(round(modelled)),
            counted=counted.round(),
        )
    ]


def left_out_of_quota(tally: CountMatrix) -> list[Message]:
    """The quota counts only the lakes of the last count."""
    lacking = np.array(tally.names)[~tally.counted[-1]]
    if not len(lacking):
        return []
    facts = {"year": tally.years[-1], "lakes": listed(lacking)}
    return [say("Not counted in {year}, and so not in the total: {lakes}.", **facts)]


def filled_in_for_plan(tally: CountMatrix) -> list[Message]:
    """A plan has all lakes, also those that the last count lacks."""
    names, ever, found = np.array(tally.names), tally.counted.any(axis=0), []
    if tally.counted_only_earlier.any():
        facts = {"year": tally.years[-1], "lakes": listed(names[tally.counted_only_earlier])}
        found.append(say("Not counted in {year}, so the plan starts from an earlier count there: {lakes}.", **facts))
    if not ever.all():
        found.append(say("Never counted, so their fish are the model's guess: {lakes}.", lakes=listed(names[~ever])))
    return found


def gaps(tally: CountMatrix) -> list[Message]:
    """What the total fills in, and what is assumed of the catches."""
    series, names, found = tally.stock, np.array(tally.names), []
    now = tally.counted[-1]
    if (lacking := now & ~tally.counted[tally.counted.any(axis=1)].all(axis=0)).any():
        lakes = listed(names[lacking])
        found.append(
            say(
                "These lakes lack some years, so they are taken to have changed as the others did: {lakes}.",
                lakes=lakes,
            )
        )
    for year, lake in np.argwhere(tally.catch > tally.adults)[:MOST_NAMED]:
        facts = {"year": tally.years[year], "lake": names[lake]}
        found.append(say("More were caught than counted in {lake} in {year}.", **facts))
    unknown = series.years[:-1][np.isnan(series.catch[:-1])]
    if np.isnan(tally.catch).all():
        found.append(say("No catches are given, so the fit assumes that none was taken."))
    elif len(unknown) and np.nan_to_num(series.shares).any():
        found.append(
            say(
                "No catch is given for {years}. Any share up to the largest on record is allowed for.",
                years=listed(unknown),
            )
        )
    return found


def _to_check(tally: CountMatrix, row: int, lakes: Ints) -> Message:
    """One message for all lakes that jumped after the year in `row`, so that a short list of cautions hides none."""
    before, after = tally.adults[row, lakes], tally.adults[row + 1, lakes]
    year = tally.years[row + 1]
    names = [tally.names[lake] for lake in lakes[np.argsort(-np.abs(after - before), kind="stable")]]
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


def jumps(tally: CountMatrix, outlook: Outlook) -> list[Message]:
    """From one year to the next, more than counting error and a half-full lake's growth, or the catch, explain."""
    before, after = tally.adults[:-1] + 1, tally.adults[1:] + 1
    slack = JUMP * np.sqrt(2 * outlook.counting_error**2 + outlook.year_sigma**2 + 1 / before + 1 / after)
    rose = np.log(after / before) > outlook.growth_high / 2 + slack
    fell = np.log(after / left_after(before, np.nan_to_num(tally.catch[:-1]))) < -slack
    jumped = rose | fell
    latest_first = np.flatnonzero(jumped.any(axis=1))[::-1]
    return [_to_check(tally, row, np.flatnonzero(jumped[row])) for row in latest_first[:MOST_NAMED]]


def falling_juveniles(series: Series) -> list[Message]:
    known = series.juveniles[~np.isnan(series.juveniles)][-RECENT - 1 :]
    if len(known) < 2 or np.isnan(series.juveniles[-1]) or known[-1] >= FALLEN * known[:-1].mean():
        return []
    facts = {"before": known[:-1].mean().round(), "after": known[-1].round()}
    return [
        say(
            "The juveniles fell from about {before} to {after}. Fewer adults may follow than the model expects.",
            **facts,
        )
    ]


def last_count_foretold(series: Series, outlook: Outlook, seed: int) -> Message | None:
    """The last count is blanked, and predicted from those before it."""
    if series.counted.sum() < FEWEST_YEARS:
        return None
    earlier, generator = series.without_last(), np.random.default_rng([seed, 6])
    stocks, guessed = (
        fit_stock(earlier, outlook, seed).sample(FUTURES, generator),
        unknown_catches(series, FUTURES, generator),
    )
    adults = stocks.adults
    for year in range(len(earlier.years) - 1, len(series.years) - 1):
        left = left_after(adults, guessed[year] * adults if np.isnan(series.catch[year]) else series.catch[year])
        adults = grown(left, stocks.capacity, stocks.growth_rate, generator.normal(0, stocks.year_sigma))
    low, middle, high = np.quantile(adults * np.exp(generator.normal(0, stocks.counting_error)), ENDS)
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
    if fall := sharp_fall(series):
        return say(
            "The adults fell sharply, from {before} in {year_before} to {after} in {year}. Until they are counted "
            "again, the fit cannot tell r or K.",
            **fall.message.facts,
        )
    notes = untold(series, fit, outlook)
    return notes[-1] if notes else None


def fit_by_filter(counts: Sequence[Count], outlook: Outlook | None = None, seed: int = 0) -> pd.DataFrame:
    """lake, r, capacity, pairs, note, and the ends of the 80% ranges. Each lake is fitted by itself."""
    outlook, rows, by_lake = outlook or Outlook(), [], dict[str, list[Count]]()
    for count in counts:
        by_lake.setdefault(count.lake, []).append(count)
    for lake, own in by_lake.items():
        tally = CountMatrix(own, [lake]) if any(count.adults is not None for count in own) else None
        pairs = int((tally.counted[1:] & tally.counted[:-1]).sum()) if tally else 0
        if not tally or not tally.can_be_fitted:
            note = say("No fit: it needs {needed} counted years, and some fish.", needed=FEWEST_YEARS)
            rows.append((lake, np.nan, np.nan, pairs, note, *[np.nan] * 4))
            continue
        fit = fit_stock(tally.stock, outlook, seed)
        (slow, rate, quick), (small, capacity, large) = fit.growth_range, fit.capacity_range
        first = _gravest_note(tally.stock, fit, outlook)
        rows.append((lake, rate, capacity, pairs, first, slow, quick, small, large))
    ends = ["r_low", "r_high", "capacity_low", "capacity_high"]
    return pd.DataFrame(rows, columns=["lake", "r", "capacity", "pairs", "note", *ends])
