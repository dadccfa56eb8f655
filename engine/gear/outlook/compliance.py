"""Whether a rule was kept, as far as a logbook can show it.

Each check is a share that the rule should bring down, such as a stopped gear's share of all trips. Its verdict is how
much of the way the share has gone, from what it was before to what the rule allows.
"""

import math
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from baraza.engine.errors import Message, listed, say
from baraza.engine.forecasts import Check, Compliance, Kept, YearValue
from baraza.engine.gear.effort import effort_path, efforts_on_ending
from baraza.engine.gear.grounds.editing import shapes_of
from baraza.engine.gear.outlook.comparing import Period, Records, sites_in
from baraza.engine.gear.outlook.records import first_month_under
from baraza.engine.gear.scenario import Closure, Scenario
from baraza.engine.gear.stocks.history.sums import GRID
from baraza.engine.names import spelling_key
from baraza.engine.values import Flags, Floats

LEAST_PROGRESS = {Kept.KEPT: 0.95, Kept.MOSTLY: 2 / 3, Kept.PARTLY: 1 / 3}
FEWEST_COUNTED = 30  # trips or fish, for a share
ERRORS = 2.0  # standard errors by which two shares must differ
PLAINLY_BROKEN = 0.1  # a share that shows a broken rule, even if nobody knows what it was before

NO_RECORDS = say("The logbook has no records from after the rule began.")
TOO_FEW = say("The logbook has too few records that can be compared.")
NONE_BEFORE = say("The logbook shows none of this before the rule either.")
TOO_SMALL = say("The change that was agreed is too small for the logbook to show.")
NOBODY_WROTE = say("Nothing was written down in the closed months. A logbook cannot tell a rest from a gap.")
NOT_LOGGED = say("A logbook does not show a gap or a mesh. The sizes of the fish give a hint.")
ONLY_WORDS = say("A logbook cannot show a rule that is in people's own words.")

# From a period to what the rule forbids, and all that it is a share of, as [site, month, 2].
Count = Callable[[Period], Floats]
# From the year before, a year under the rule and their shared cells, to the share that the rule allows.
Allowance = Callable[[Period, Period, Flags], float]


class Shares(NamedTuple):
    """One year's share beside that of the year before the rule, on the sites and months that both have."""

    year: int
    now: float
    before: float | None
    allowed: float = 0.0
    error: float = 0.0  # the standard error of the difference, if the share had not changed


def _verdict(shares: Shares) -> Kept | Message:
    """Return how far the rule was kept in one year, or else why that cannot be told."""
    if not shares.before:
        is_broken = shares.now - shares.allowed > PLAINLY_BROKEN
        return Kept.NOT_KEPT if is_broken else NONE_BEFORE
    asked = shares.before - shares.allowed
    noise = ERRORS * shares.error
    if asked <= 1e-9:
        return TOO_SMALL
    has_fallen = shares.before - shares.now > noise
    is_over = shares.now - shares.allowed > noise
    if is_over and not has_fallen:
        return Kept.NOT_KEPT
    if not has_fallen:
        return TOO_SMALL if shares.allowed else TOO_FEW
    progress = (shares.before - shares.now) / asked
    if shares.allowed and progress >= LEAST_PROGRESS[Kept.MOSTLY] and not is_over:
        return Kept.KEPT
    return next((verdict for verdict, least in LEAST_PROGRESS.items() if progress >= least), Kept.NOT_KEPT)


def _shares(before: Period | None, year: int, period: Period, count: Count, allow: Allowance | None) -> Shares | None:
    """Return one year's shares, or None if too little was counted."""
    shared = period.logged() & before.logged() if before else period.logged()
    forbidden, counted = count(period)[shared].sum(axis=0).tolist()
    if counted < FEWEST_COUNTED:
        return None
    forbidden_before, counted_before = count(before)[shared].sum(axis=0).tolist() if before else (0, 0)
    if not before or counted_before < FEWEST_COUNTED:
        return Shares(year, forbidden / counted, None)
    share_before = forbidden_before / counted_before
    error = math.sqrt(share_before * (1 - share_before) * (1 / counted + 1 / counted_before))
    allowed = allow(before, period, shared) if allow else 0.0
    return Shares(year, forbidden / counted, share_before, allowed, error)


def _judged(check: Check, subject: str, logs: Records, count: Count, allow: Allowance | None = None) -> Compliance:
    """Return a check's shares, with the verdict of the latest year that has one."""
    yearly = [_shares(logs.before, year, period, count, allow) for year, period in logs.since.items()]
    known = [shares for shares in yearly if shares]
    if not known:
        return Compliance(check, subject, Kept.CANNOT_TELL, notes=(TOO_FEW if yearly else NO_RECORDS,))
    telling = [shares for shares in known if isinstance(_verdict(shares), Kept)]
    latest = (telling or known)[-1]
    verdict = _verdict(latest)
    before = None
    if logs.before and latest.before is not None:
        before = YearValue(int(logs.before.effort["year"].mode().iloc[-1]), latest.before)
    return Compliance(
        check,
        subject,
        verdict=verdict if isinstance(verdict, Kept) else Kept.CANNOT_TELL,
        before=before,
        since=tuple(YearValue(shares.year, shares.now) for shares in (telling or known)),
        allowed=latest.allowed,
        notes=() if isinstance(verdict, Kept) else (verdict,),
    )


def _counted(period: Period, rows: pd.DataFrame, is_forbidden: pd.Series | Flags, column: str = "trips") -> Floats:
    return period.by_cell(rows.assign(forbidden=rows[column].where(is_forbidden, 0)), ["forbidden", column])


def _trips_with(gear: str, period: Period) -> Floats:
    return _counted(period, period.effort, period.effort["gear"] == gear)


def _trips_in(months: Collection[int], gears: Collection[str], period: Period) -> Floats:
    rows = period.effort[period.effort["gear"].isin(gears) & (period.effort["month"] > 0)]
    return _counted(period, rows, rows["month"].isin(months))


def _in_closed_months(closure: Closure, rows: pd.DataFrame) -> pd.Series:
    return rows["month"].isin(closure.months or range(13))


def _of_barred_gears(closure: Closure, rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows["gear"].isin(closure.gears)] if closure.gears else rows


def _trips_to_named(ground: str, closure: Closure, period: Period) -> Floats:
    rows = _of_barred_gears(closure, period.effort[period.effort["ground"] != ""])
    spellings = [name for name in rows["ground"].cat.categories if spelling_key(name) == spelling_key(ground)]
    return _counted(period, rows, rows["ground"].isin(spellings) & _in_closed_months(closure, rows))


def _trips_inside(outline: shapely.Geometry, closure: Closure, period: Period) -> Floats:
    """Count only the grid cells that lie wholly inside, so that a trip along the edge is not held against anybody."""
    rows = _of_barred_gears(closure, period.positions)
    west = rows["east"].to_numpy() * GRID
    south = rows["north"].to_numpy() * GRID
    is_inside = shapely.covers(outline, shapely.box(west, south, west + GRID, south + GRID))
    return _counted(period, rows, is_inside & _in_closed_months(closure, rows).to_numpy())


def _fish_under(stock: str, minimum_cm: float, period: Period) -> Floats:
    rows = period.lengths[period.lengths["stock"] == stock]
    return _counted(period, rows, rows["mm"] < round(10 * minimum_cm), "fish")


def _agreed_share(gear: str, rule: Scenario, logs: Records, before: Period, period: Period, shared: Flags) -> float:
    """Return the share of trips that a gear would have if everybody kept the rule, with a ban at its agreed pace."""
    obeyed = rule.replace(keep_fishing=0.0, years=rule.pace + 1)
    path = effort_path(logs.then, obeyed)
    years_under = 1 + (period.effort["number"].to_numpy() - first_month_under(logs.starts)) // 12
    effort = path[np.minimum(years_under, rule.pace)].mean(axis=0)
    effort_of = dict(zip(logs.then.gear_names, effort.tolist(), strict=True))
    rows = before.effort
    rows = rows.assign(trips=rows["trips"] * rows["gear"].astype(object).map(effort_of).astype(float).fillna(1))
    with_the_gear, in_all = _counted(before, rows, rows["gear"] == gear)[shared].sum(axis=0)
    return float(with_the_gear / in_all) if in_all else 0.0


def _unless_renamed(compliance: Compliance, logs: Records) -> Compliance:
    """Withdraw a good verdict if the gear's trips may go on under a name that the logbook did not have before."""
    if compliance.verdict in (Kept.NOT_KEPT, Kept.CANNOT_TELL) or not (logs.before and compliance.before):
        return compliance
    latest = compliance.since[-1]
    effort = logs.since[latest.year].effort
    effort = effort[sites_in(logs.before.logged())[effort["site_number"].to_numpy()]]
    new = effort[~effort["gear"].isin([*logs.then.gear_names, *set(logs.before.effort["gear"])])]
    if new["trips"].sum() / effort["trips"].sum() < (compliance.before.value - latest.value) / 2:
        return compliance
    doubt = say(
        "The logbook has new gears: {names}. One of them may be this gear under another name.",
        names=listed(sorted(set(new["gear"]))),
    )
    return replace(compliance, verdict=Kept.CANNOT_TELL, notes=(doubt,))


def _of_efforts(rule: Scenario, logs: Records) -> Iterator[Compliance]:
    usual = efforts_on_ending(rule)
    cut = [gear for gear, effort in rule.efforts.items() if effort * usual.get(gear, 1) < 1 and gear not in rule.banned]
    for gear in (*rule.banned, *cut):
        check = Check.CUT_GEAR if gear in cut and rule.efforts[gear] else Check.STOPPED_GEAR
        compliance = _judged(check, gear, logs, partial(_trips_with, gear), partial(_agreed_share, gear, rule, logs))
        may_still_fish = check is Check.CUT_GEAR or (gear in rule.banned and rule.pace > 1)
        if may_still_fish and not compliance.before and compliance.since:
            compliance = replace(compliance, verdict=Kept.CANNOT_TELL, allowed=None, notes=(TOO_FEW,))
        yield _unless_renamed(compliance, logs)


def resting_months(rule: Scenario, gears: Collection[str]) -> set[int]:
    """Return the months that are closed for every one of these gears that is not banned."""
    fishing = [gear for gear in gears if gear not in rule.banned]
    return set.intersection(*(set(rule.closed.get(gear, ())) for gear in fishing)) if fishing else set()


def _of_closed_months(rule: Scenario, logs: Records) -> Iterator[Compliance]:
    """Yield one check for each gear with closed months, or one for all gears if they all have the same."""
    subjects: dict[str, Collection[str]] = {gear: [gear] for gear in rule.closed}
    if len(rule.closed) == len(logs.then.gears) > 1 and len(set(rule.closed.values())) == 1:
        subjects = {"": logs.then.gear_names}
    for subject, gears in subjects.items():
        months = rule.closed[next(iter(gears))]
        compliance = _judged(Check.CLOSED_MONTHS, subject, logs, partial(_trips_in, months, gears))
        is_logged = any(period.effort["month"].isin(months).any() for period in logs.since.values())
        if logs.since and not is_logged:
            compliance = Compliance(Check.CLOSED_MONTHS, subject, Kept.CANNOT_TELL, notes=(NOBODY_WROTE,))
        yield compliance


def _of_closed_grounds(closure: Closure, logs: Records) -> Iterator[Compliance]:
    """Yield one check for each ground: by its name in the logbook, or else by the positions of the trips."""
    outlines = shapes_of(logs.then)
    for ground in closure.grounds:
        compliance = _judged(Check.CLOSED_GROUND, ground, logs, partial(_trips_to_named, ground, closure))
        if compliance.verdict is Kept.CANNOT_TELL and ground in outlines and len(logs.ours.positions):
            compliance = _judged(Check.CLOSED_GROUND, ground, logs, partial(_trips_inside, outlines[ground], closure))
        yield compliance


def compliances(rule: Scenario, logs: Records) -> list[Compliance]:
    """Return a check for each part of a rule. `rule` must fit the model of its meeting."""
    checks = [*_of_efforts(rule, logs), *_of_closed_months(rule, logs)]
    if rule.closure:
        checks += _of_closed_grounds(rule.closure, logs)
    for stock, minimum_cm in rule.minimums.items():
        checks.append(_judged(Check.UNDER_MINIMUM, stock, logs, partial(_fish_under, stock, minimum_cm)))
    for gear in dict.fromkeys([*rule.gaps, *rule.meshes]):
        checks.append(Compliance(Check.GEAR_CHANGE, gear, Kept.CANNOT_TELL, notes=(NOT_LOGGED,)))
    if rule.unmodelled_rule and not rule.ends:
        checks.append(Compliance(Check.OWN_WORDS, "", Kept.CANNOT_TELL, notes=(ONLY_WORDS,)))
    return checks
