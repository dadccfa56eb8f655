"""The headline findings of Emer and others, and the same measures on a riverscape."""

import numpy as np
import pandas as pd

from baraza.engine.errors import NoAnswerError, listed, say
from baraza.engine.findings import Finding, as_it_is, as_percent, between, for_all_but, percents, so_many
from baraza.engine.lakes.dynamics.dispersal import HIGHEST_OUT_STRENGTH, network_measures
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Constants, Scenario
from baraza.engine.lakes.studies.design_runs import simulate
from baraza.engine.lakes.studies.designs import available_designs, design_masks
from baraza.engine.lakes.studies.mixed_model import idle_pairs

NEAR = 0.05  # for a share to agree with the printed one
DENSITY, LOWEST_OUT_STRENGTH = 0.36, 0.17
FRAGILE, COLLAPSE_AT = ("most-connected", "least-connected", "geography"), 0.5


def counting_whole_fish(scenario: Scenario) -> Scenario:
    """The model's fish never reach zero. So, unless another limit is set, a lake with under one is empty."""
    return scenario.replace(constants=scenario.constants.replace(empty_at=scenario.constants.empty_at or 1))


def _of_the_network(riverscape: Riverscape, constants: Constants) -> list[Finding]:
    density, measures = network_measures(riverscape, constants)
    low, high = measures["out_strength"].agg(["min", "max"]).round(2)
    alike = abs(low - LOWEST_OUT_STRENGTH) <= NEAR and abs(high - HIGHEST_OUT_STRENGTH) <= NEAR
    why = say(
        "We do not know why. Near lakes weigh more, so by the paper's formula the mean out-strength cannot be below "
        "the share of linked pairs. Yet it prints 0.32 and 0.36."
    )
    return [
        Finding(
            say("Pairs of lakes that are linked"),
            as_percent(DENSITY),
            as_percent(density),
            abs(density - DENSITY) <= NEAR,
        ),
        Finding(
            say("Out-strength"),
            between(LOWEST_OUT_STRENGTH, HIGHEST_OUT_STRENGTH),
            between(low, high),
            alike,
            None if alike else why,
        ),
    ]


def _of_the_ranking(
    riverscape: Riverscape, constants: Constants, lakes: pd.DataFrame, healthy: pd.Series
) -> list[Finding]:
    fish = lakes[lakes["design"] != "random"].groupby("design")["abundance"].sum().nlargest(2).index.tolist()
    best, worst = ["capacity", "current"], str(healthy.idxmin())

    def room(design: str) -> int:
        return round(
            100 * (design_masks(riverscape, design, constants) @ riverscape.capacity).mean() / riverscape.capacity.sum()
        )

    small = say(
        "Its lakes hold {own}% of the capacity, and random ones {random}%. The example has 16 of the study's 31 "
        "lakes, and the capacities are our estimates.",
        own=room(worst),
        random=room("random"),
    )
    return [
        Finding(
            say("The two designs with most fish"),
            as_it_is(listed(best)),
            as_it_is(listed(fish)),
            fish == best,
            say("We estimated the capacities from the study's ranking of lakes, so agreeing here confirms nothing."),
        ),
        Finding(
            say("The design with fewest healthy lakes"),
            as_it_is("random"),
            as_it_is(worst),
            worst == "random",
            None if worst == "random" else small,
        ),
    ]


def _of_the_fishing(scenario: Scenario, guarded: float, lakes: pd.DataFrame, occupied: pd.DataFrame) -> list[Finding]:
    emptying = (occupied.loc[occupied.index.isin(FRAGILE)] < 0.99).idxmax(axis=1)
    early, last = bool((emptying <= COLLAPSE_AT + 0.1).all()), occupied.iloc[:, -1]
    why = say(
        "Here a lake is empty with under {limit} fish: counted above zero, none is until all are taken. At this growth "
        "rate a lone lake lasts up to {lasts}%. The paper's year cannot be run as it is printed, and ours may be "
        "milder.",
        limit=scenario.constants.empty_at,
        lasts=round(-100 * np.expm1(-scenario.constants.growth_rate)),
    )
    illegal = lakes[lakes["effort"] > scenario.quota]
    typical = np.log10(illegal["abundance"] + 1).groupby([illegal["design"], illegal["protected"]]).mean().unstack()
    helped = int((typical[True] > typical[False]).sum()) if typical.shape[1] == 2 else 0
    return [
        Finding(
            say("Designs in which guarded lakes hold more fish, when others take over the quota"),
            so_many(7, 7),
            so_many(helped, len(occupied)),
            helped == len(occupied),
        ),
        Finding(
            say("Fishing at which lakes begin to empty, for: {designs}", designs=listed(FRAGILE)),
            as_percent(COLLAPSE_AT),
            percents(emptying.min(), emptying.max()),
            early,
            None if early else why,
        ),
        Finding(
            say("Lakes with fish left, when open lakes are fished out"),
            say("about 40%; 42% are guarded"),
            say("{left}%; {guarded}% are guarded", left=round(100 * last.mean()), guarded=round(100 * guarded)),
            bool((abs(last - guarded) <= NEAR).all()),
        ),
    ]


def _of_the_statistics(lakes: pd.DataFrame) -> list[Finding]:
    try:
        idle = idle_pairs(lakes)
    except NoAnswerError:
        return []
    why = say("We do not know why. The example has 16 of the study's 31 lakes.")
    return [for_all_but(say("Each pair of factors improves the mixed model"), idle, why)]


def findings(riverscape: Riverscape, scenario: Scenario) -> list[Finding]:
    scenario = counting_whole_fish(Scenario(quota=scenario.quota, constants=scenario.constants))
    study, guarded = simulate(riverscape, scenario), scenario.mask(riverscape).mean()
    occupied = study.persistence.pivot(index="design", columns="effort", values="occupied")
    return [
        *_of_the_network(riverscape, scenario.constants),
        *_of_the_ranking(
            riverscape, scenario.constants, study.lakes, study.persistence.groupby("design")["healthy"].mean()
        ),
        *_of_the_fishing(scenario, guarded, study.lakes, occupied),
        *_of_the_statistics(study.lakes),
    ]


def worse_than_chance(riverscape: Riverscape, constants: Constants) -> list[tuple[str, ...]]:
    """The lakes of each design that leaves fewer of them healthy than random choices do, as none did in the study."""
    healthy = simulate(riverscape, Scenario(constants=constants)).persistence.groupby("design")["healthy"].mean()
    worse = [design for design in available_designs(riverscape) if healthy[design] < healthy["random"]]
    return [riverscape.named(design_masks(riverscape, design, constants)[0]) for design in worse]
