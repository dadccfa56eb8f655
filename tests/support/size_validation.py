"""The model with sizes against marlin, LBSPR and figures from the sea. docs/validation.md quotes the results."""

import numpy as np
import pandas as pd

from baraza.engine import gear
from baraza.engine.gear.runs import fishing_of
from baraza.engine.gear.stocks.inputs import Stock
from baraza.engine.gear.stocks.lengths.closures import closure_course
from baraza.engine.gear.stocks.lengths.curves import LENGTH, rise
from baraza.engine.gear.stocks.lengths.inputs import Ground, Measured
from baraza.engine.gear.stocks.lengths.projection import project, stocks_under
from baraza.engine.gear.stocks.lengths.ranges import MIDDLE
from baraza.engine.gear.stocks.lengths.size_rules import under_rules
from baraza.engine.gear.stocks.lengths.step import INSIDE
from baraza.engine.gear.stocks.lengths.today import life_of, per_recruit, spawning_potential

GEARS = ["seine", "gillnet", "trap", "line"]
FULL_CM = 100
CLOSURES = ["reserve", "periodic"]


def table(reference, name):
    return pd.read_csv(reference / "gear/sizes" / f"{name}.csv")


def _fishery(case, stock, sizes):
    gears = []
    for name in GEARS:
        own = gear.Gear(name=name, landings={"Fish": case[f"share_{name}"]}, **sizes[name])
        gears.append(own.replace(type="gillnet", mesh_cm=1) if name == "gillnet" else own)
    ground = Ground(name="Area", width_km=case["width_km"], shares=dict.fromkeys(GEARS, case["area"]))
    groups = [gear.Group(name="Fish", stock=stock)]
    return gear.FoodWeb(name="Case", groups=groups, gears=gears, grounds=[ground], has_sizes=True)


def with_true_inputs(case):
    stock = Stock(
        left=case["left"],
        turnover=case["turnover"],
        longest_cm=FULL_CM,
        mature_cm=FULL_CM * case["mature"],
        m_over_k=case["mk"],
        steepness=case["steepness"],
        frailty=case["frailty"],
        moves=case["range_km"],
    )
    sizes = {}
    for name in GEARS:
        sizes[name] = {"lengths": {"Fish": Measured(mean_cm=FULL_CM * case[f"mean_{name}"], cv=case[f"spread_{name}"])}}
    return _fishery(case, stock, sizes)


def _class_of(value, limits, classes):
    return classes[np.searchsorted(limits, value)]


def from_classes(case):
    """What people would answer, if they picked each class rightly and knew the longest fish."""
    stock = Stock(
        left=_class_of(case["left"], [0.6, 0.85], ["under-half", "most", "nearly-all"]),
        turnover=_class_of(case["turnover"], [1.13, 2.2], ["slow", "medium", "fast"]),
        longest_cm=FULL_CM,
        moves=_class_of(case["range_km"], [0.5, 3], ["stays", "roams", "travels"]),
    )
    sizes = {}
    for name in GEARS:
        mean_over_mature = case[f"mean_{name}"] / case["mature"]
        sizes[name] = {"sizes": _class_of(mean_over_mature, [0.85, 1.1], ["young", "mixed", "grown"])}
    return _fishery(case, stock, sizes)


def rules_of(case):
    ignored = 1 - case["obeyed"]
    reserve = gear.Closure(grounds=["Area"], ignored=ignored)
    rush_if_all_obeyed = 1 + (case["rush"] - 1) / case["obeyed"]
    months = range(1, int(case["closed_months"]) + 1)
    return {
        "half": {"efforts": dict.fromkeys(GEARS, 0.5)},
        "more": {"efforts": dict.fromkeys(GEARS, 1.5)},
        "ban_seine": {"efforts": {"seine": 0}},
        "ban_seine_moved": {"efforts": dict.fromkeys(GEARS, 1 / (1 - case["share_seine"])) | {"seine": 0}},
        "gap": {"gaps": {"trap": FULL_CM * case["escape"] / 6}, "ignore_gaps": ignored},
        "mesh": {"meshes": {"gillnet": case["shift"]}, "ignore_meshes": ignored},
        "minimum": {"minimums": {"Fish": FULL_CM * case["minimum"]}, "ignore_minimums": ignored},
        "reserve": {"closure": reserve},
        "periodic": {"closure": reserve.replace(months=months, rush=rush_if_all_obeyed)},
    }


def against_marlin(reference, made, settings):
    """A row for each case, rule and year. Misses are those of the median of the settings, as shares."""
    years = table(reference, "marlin_years")
    rows_of = years.groupby(["case", "rule"]).indices
    their_gears = years[GEARS].to_numpy()
    year_index = years["year"].to_numpy() - 1
    their_catch = np.zeros(len(years))
    landed = np.zeros((len(years), len(GEARS), len(settings)))
    catch = np.zeros((len(years), len(settings)))
    inside = np.zeros_like(catch)
    for case in table(reference, "marlin_cases").to_dict("records"):
        web = made(case)
        shares = np.array([case[f"share_{name}"] for name in GEARS])
        for rule, choices in rules_of(case).items():
            rows = rows_of[case["case"], rule]
            ours = project(stocks_under(web, settings), fishing_of(web, gear.Scenario(years=11, **choices)))
            landed[rows] = ours.landed[0, year_index[rows]]
            inside[rows] = ours.year_mean[0, year_index[rows], INSIDE]
            catch[rows] = shares @ landed[rows]
            their_catch[rows] = their_gears[rows] @ shares
    by_gear = np.median(landed, axis=-1) / np.where(their_gears > 0, their_gears, np.nan) - 1
    return years[["case", "rule", "year"]].assign(
        catch=np.abs(np.median(catch, axis=-1) / their_catch - 1),
        worst_gear=np.nanmax(np.abs(by_gear), axis=1),
        inside=np.abs(np.median(inside, axis=-1) / years["inside"] - 1),
        held=(catch.min(axis=-1) <= their_catch) & (their_catch <= catch.max(axis=-1)),
    )


def spr_misses(reference):
    """LBSPR has constant natural mortality and logistic selectivity, on a full length of 100."""
    grid = table(reference, "lbspr_grid")
    of = {name: values.to_numpy(float)[None] for name, values in grid.items()}
    life = life_of(of["mk"], of["l50"] / 100, steepness=np.ones_like(of["mk"]), frailty=np.zeros_like(of["mk"]))
    selectivity = rise(of["sl50"] / 100, of["sl95"] / of["sl50"] - 1)
    spr = spawning_potential(life, per_recruit(life, of["fm"] * selectivity))
    return np.abs(spr[0] - grid["spr"])


def gated_traps(reference):
    """A row for each species, site and year with both kinds of trap: the rise in mean length, seen and modelled."""
    lengths = table(reference, "trap_lengths")
    rows = []
    for (site, year, _species, gap_cm), pair in lengths.groupby(["site", "year", "species", "gap_cm"]):
        by_trap = pair.set_index("trap")
        before = by_trap.loc["traditional"]
        web = _trap_fishery(before)
        stocks = stocks_under(web, (MIDDLE,))
        gated = under_rules(web, ["Fish"], stocks.inputs, stocks.today, gear.Scenario(gaps={"Trap": gap_cm})).landing
        catches = [(fishing[0, 0] * stocks.today.numbers[0])[:, 0] for fishing in (stocks.today.fishing, gated)]
        means = [before["full_cm"] * np.average(LENGTH[:, 0], weights=catch) for catch in catches]
        weights = [catch @ LENGTH[:, 0] ** 3 for catch in catches]
        seen = by_trap.loc["gated", "mean_cm"] - before["mean_cm"]
        rows.append((site, year, seen, means[1] - means[0], weights[1] / weights[0]))
    return pd.DataFrame(rows, columns=["site", "year", "seen", "modelled", "weight"])


def _trap_fishery(sample):
    measured = Measured(mean_cm=sample["mean_cm"], cv=sample["spread"])
    groups = [gear.Group(name="Fish", stock=Stock(left="under-half", longest_cm=sample["full_cm"]))]
    gears = [gear.Gear(name="Trap", landings={"Fish": 1}, lengths={"Fish": measured})]
    return gear.FoodWeb(name="Kenya", groups=groups, gears=gears, has_sizes=True)


def _closed(stock, width_km, years, **closure):
    """One gear, with a fifth of its trips in the area."""
    web = gear.FoodWeb(
        name="Sea",
        groups=[gear.Group(name="Fish", stock=stock)],
        gears=[gear.Gear(name="All", landings={"Fish": 1})],
        grounds=[Ground(name="Area", width_km=width_km, shares={"All": 0.2})],
        has_sizes=True,
    )
    scenario = gear.Scenario(years=years + 1, closure=gear.Closure(grounds=["Area"], **closure))
    return closure_course(gear.evaluate(web, scenario)).inside[..., 0]


def velondriake(closed_months):
    """By draw: the octopus inside on opening day and a month later, over that before the closure."""
    inside = _closed(Stock(left="under-half", turnover="fast", moves="stays"), 1, 1, months=range(1, closed_months + 1))
    return inside[:, closed_months - 1], inside[:, closed_months]


def kenyan_park(left):
    """By draw: the stock inside after nine years over today's, and the years to nine tenths of its whole gain."""
    inside = _closed(Stock(left=left, turnover="slow", moves=1.2), 2.5, 100)
    gain = (inside - 1) / (inside[:, -1:] - 1)
    return inside[:, 9 * 12 - 1], (np.argmax(gain >= 0.9, axis=1) + 1) / 12
