"""The headline findings of Emer and others, and the same measures on a riverscape."""

import numpy as np
import pandas as pd

from baraza.engine.errors import NoAnswerError, listed, say
from baraza.engine.findings import Finding, as_it_is, as_percent, between, for_all_but, percents, so_many
from baraza.engine.lakes.dynamics.dispersal import HIGHEST_OUT_STRENGTH, network_measures
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Constants, Scenario
from baraza.engine.lakes.studies.design_runs import Study, simulate
from baraza.engine.lakes.studies.designs import available_designs, design_masks
from baraza.engine.lakes.studies.mixed_model import idle_pairs

NEAR = 0.05  # for a share to agree with the printed one
EFFORT_STEP = 0.1  # for an effort to do so
# What the paper prints.
DENSITY = 0.36
LOWEST_OUT_STRENGTH = 0.17
BEST_DESIGNS = ("capacity", "current")
FRAGILE_DESIGNS = ("most-connected", "least-connected", "geography")
COLLAPSE_AT = 0.5  # the effort at which those begin to lose lakes


def counting_whole_fish(scenario: Scenario) -> Scenario:
    """Take a lake with under one fish as empty, unless another limit is set. The model's fish never reach zero."""
    return scenario.replace(constants=scenario.constants.replace(empty_at=scenario.constants.empty_at or 1))


def _healthy_by_design(study: Study) -> pd.Series:
    return study.persistence.groupby("design")["healthy"].mean()


def _of_the_network(riverscape: Riverscape, constants: Constants) -> list[Finding]:
    """Compare the share of linked pairs of lakes, and the range of out-strength, with the paper's."""
    density, measures = network_measures(riverscape, constants)
    linked = Finding(
        say("Pairs of lakes that are linked"),
        as_percent(DENSITY),
        as_percent(density),
        abs(density - DENSITY) <= NEAR,
    )
    low, high = measures["out_strength"].agg(["min", "max"]).round(2)
    agrees = abs(low - LOWEST_OUT_STRENGTH) <= NEAR and abs(high - HIGHEST_OUT_STRENGTH) <= NEAR
    why = say(
        "We do not know why. Near lakes weigh more, so by the paper's formula the mean out-strength cannot be below "
        "the share of linked pairs. Yet it prints 0.32 and 0.36."
    )
    out_strength = Finding(
        say("Out-strength"),
        between(LOWEST_OUT_STRENGTH, HIGHEST_OUT_STRENGTH),
        between(low, high),
        agrees,
        None if agrees else why,
    )
    return [linked, out_strength]


def _best_designs(study: Study) -> Finding:
    """Check the paper's finding on which two designs hold most fish."""
    not_random = study.lakes[study.lakes["design"] != "random"]
    best = not_random.groupby("design")["abundance"].sum().nlargest(2).index.tolist()
    return Finding(
        say("The two designs with most fish"),
        as_it_is(listed(BEST_DESIGNS)),
        as_it_is(listed(best)),
        tuple(best) == BEST_DESIGNS,
        say("We estimated the capacities from the study's ranking of lakes, so agreeing here confirms nothing."),
    )


def _worst_design(riverscape: Riverscape, constants: Constants, study: Study) -> Finding:
    """Check the paper's finding that guarding lakes at random leaves the fewest lakes healthy."""

    def percent_of_capacity(design: str) -> int:
        protected_capacity = (design_masks(riverscape, design, constants) @ riverscape.capacity).mean()
        return round(100 * protected_capacity / riverscape.capacity.sum())

    worst = str(_healthy_by_design(study).idxmin())
    why = say(
        "Its lakes hold {own}% of the capacity, and random ones {random}%. The example has 16 of the study's 31 "
        "lakes, and the capacities are our estimates.",
        own=percent_of_capacity(worst),
        random=percent_of_capacity("random"),
    )
    return Finding(
        say("The design with fewest healthy lakes"),
        as_it_is("random"),
        as_it_is(worst),
        worst == "random",
        None if worst == "random" else why,
    )


def _guarding_helps(scenario: Scenario, study: Study) -> Finding:
    """Check the paper's finding that guarded lakes hold more fish in every design, at efforts over the quota."""
    over_quota = study.lakes[study.lakes["effort"] > scenario.quota]
    log_abundance = np.log10(over_quota["abundance"] + 1)
    by_status = log_abundance.groupby([over_quota["design"], over_quota["protected"]]).mean().unstack()
    has_both_statuses = by_status.shape[1] == 2
    helped = int((by_status[True] > by_status[False]).sum()) if has_both_statuses else 0
    designs = study.persistence["design"].nunique()
    return Finding(
        say("Designs in which guarded lakes hold more fish, when others take over the quota"),
        so_many(7, 7),
        so_many(helped, designs),
        helped == designs,
    )


def _collapse(constants: Constants, occupied: pd.DataFrame) -> Finding:
    """Compare the effort at which lakes begin to empty. `occupied` is the share of lakes, as [design, effort]."""
    fragile = occupied.loc[occupied.index.isin(FRAGILE_DESIGNS)]
    first_emptying = (fragile < 0.99).idxmax(axis=1)
    agrees = bool((first_emptying <= COLLAPSE_AT + EFFORT_STEP).all())
    why = say(
        "Here a lake is empty with under {limit} fish: counted above zero, none is until all are taken. At this growth "
        "rate a lone lake lasts up to {lasts}%. The paper's year cannot be run as it is printed, and ours may be "
        "milder.",
        limit=constants.empty_at,
        lasts=round(-100 * np.expm1(-constants.growth_rate)),
    )
    return Finding(
        say("Fishing at which lakes begin to empty, for: {designs}", designs=listed(FRAGILE_DESIGNS)),
        as_percent(COLLAPSE_AT),
        percents(first_emptying.min(), first_emptying.max()),
        agrees,
        None if agrees else why,
    )


def _only_guarded_left(guarded_share: float, occupied: pd.DataFrame) -> Finding:
    """Check the paper's finding that at the highest effort only the guarded share of the lakes keeps fish."""
    at_full_effort = occupied.iloc[:, -1]
    facts = {"left": round(100 * at_full_effort.mean()), "guarded": round(100 * guarded_share)}
    return Finding(
        say("Lakes with fish left, when open lakes are fished out"),
        say("about 40%; 42% are guarded"),
        say("{left}%; {guarded}% are guarded", **facts),
        bool((abs(at_full_effort - guarded_share) <= NEAR).all()),
    )


def _of_the_statistics(study: Study) -> list[Finding]:
    try:
        idle = idle_pairs(study.lakes)
    except NoAnswerError:
        return []
    why = say("We do not know why. The example has 16 of the study's 31 lakes.")
    return [for_all_but(say("Each pair of factors improves the mixed model"), idle, why)]


def findings(riverscape: Riverscape, scenario: Scenario) -> list[Finding]:
    """Work out each of the paper's findings on a riverscape, in the long run, with a scenario's quota and constants."""
    scenario = counting_whole_fish(Scenario(quota=scenario.quota, constants=scenario.constants))
    study = simulate(riverscape, scenario)
    occupied = study.persistence.pivot(index="design", columns="effort", values="occupied")
    return [
        *_of_the_network(riverscape, scenario.constants),
        _best_designs(study),
        _worst_design(riverscape, scenario.constants, study),
        _guarding_helps(scenario, study),
        _collapse(scenario.constants, occupied),
        _only_guarded_left(scenario.mask(riverscape).mean(), occupied),
        *_of_the_statistics(study),
    ]


def worse_than_chance(riverscape: Riverscape, constants: Constants) -> list[tuple[str, ...]]:
    """Return the lakes of each design that leaves fewer lakes healthy than random choices do. None did in the study."""
    healthy = _healthy_by_design(simulate(riverscape, Scenario(constants=constants)))
    worse = [design for design in available_designs(riverscape) if healthy[design] < healthy["random"]]
    return [riverscape.named(design_masks(riverscape, design, constants)[0]) for design in worse]
