"""The search for the grounds to close, against a plain loop over every set."""

from functools import cache
from itertools import product

import numpy as np
import pytest

from baraza import tools
from baraza.engine.compute.runner import Runner
from baraza.engine.errors import InputError
from baraza.engine.gear import Scenario, evaluate, simulate
from baraza.engine.gear.grounds.search import ClosureGoal, best_closures
from baraza.engine.gear.scenario import Closure
from support.grounds import with_random_grounds

MIDDLE = Scenario(horizon=10, settings=["middle"])
ONE_THREAD = Runner(1)


@cache
def every_set(web, scenario):
    """By set of grounds: each stock after ten years, and the lowest yearly catch of any gear, over today's."""
    terms = scenario.closure or Closure(grounds=["G0"])
    shares = np.array([list(ground.shares.values()) for ground in web.grounds]).T
    results = {}
    for flags in product([False, True], repeat=len(web.grounds)):
        if any(flags) and min(shares @ flags) < 0.975:  # else nothing is left open
            grounds = np.array(web.ground_names)[list(flags)].tolist()
            years = (
                simulate(web, scenario.replace(years=11, closure=terms.replace(grounds=grounds))).runs["middle"].years
            )
            results[frozenset(grounds)] = (years.size[10], (years.landed[1:] / years.landed[0]).min())
    return results


def plain_best(web, scenario, weights, most_loss):
    allowed = {
        grounds: sizes @ weights
        for grounds, (sizes, catch) in every_set(web, scenario).items()
        if catch >= 1 - most_loss
    }
    return max(allowed, key=allowed.get)


@pytest.mark.parametrize(
    ("months", "stocks", "weights", "most_loss"),
    [
        ((), (), (21, 32), 0.15),
        ((), ("Octopus",), (1, 0), 0.1),
        ((9, 10, 11, 12), ("Emperor",), (0, 1), 0.05),
    ],
)
def test_the_best_closure_is_that_of_trying_every_set(months, stocks, weights, most_loss):
    web = with_random_grounds(6, mapped=bool(months))
    scenario = MIDDLE.replace(closure=Closure(grounds=["G0"], months=months))
    search = best_closures(web, scenario, ClosureGoal(stocks=stocks, most_loss=most_loss), runner=ONE_THREAD)
    assert set(search.plans[0].grounds) == plain_best(web, scenario, weights, most_loss)


def test_among_twelve_grounds_every_set_is_run():
    class Counted(Exception):
        pass

    class Counting(Runner):
        def local(self):
            return self

        def map(self, function, pieces):
            raise Counted(len(set(pieces)))

    web = with_random_grounds(12)
    web = web.replace(grounds=[ground.replace(shares={"Spear": 1 / 12, "Trap": 1 / 12}) for ground in web.grounds])
    with pytest.raises(Counted, match=str(2**12 - 2)):
        best_closures(web, MIDDLE, ClosureGoal(), runner=Counting())


@pytest.fixture(scope="module")
def among_twenty():
    progress = []
    runner = Runner(1, progress=progress.append)
    return best_closures(
        with_random_grounds(20), MIDDLE, ClosureGoal(most_loss=0.1), most_sets=200, runner=runner
    ), progress


def test_among_more_the_search_is_bounded_and_says_so(among_twenty):
    search, _progress = among_twenty
    assert (search.tried, search.tried_every_set) == (200, False)


def test_its_progress_rises_to_the_end(among_twenty):
    _search, progress = among_twenty
    assert progress == pytest.approx(np.arange(1, 201) / 200)


def test_the_other_plans_are_different_and_nearly_as_good(among_twenty):
    best, *others = among_twenty[0].plans
    assert others
    for plan in others:
        assert 0.75 * best.gain.middle <= plan.gain.middle <= best.gain.middle
        assert set(plan.grounds) - set(best.grounds)
        assert plan.loss <= 0.1


def test_it_can_be_stopped():
    def stop_at_a_hundredth(share):
        if share > 0.01:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        best_closures(with_random_grounds(20), MIDDLE, ClosureGoal(), runner=Runner(1, progress=stop_at_a_hundredth))


def test_with_too_strict_a_limit_there_is_no_plan_and_the_gentlest_is_named():
    web = with_random_grounds(3)
    search = best_closures(web, MIDDLE, ClosureGoal(most_loss=0))
    by_set = every_set(web, MIDDLE)
    assert search.plans == ()
    assert set(search.gentlest.grounds) == max(by_set, key=lambda grounds: by_set[grounds][1])


def test_closing_every_ground_is_refused():
    web = with_random_grounds(3)
    with pytest.raises(InputError, match="This closes every ground"):
        evaluate(web, MIDDLE.replace(closure=Closure(grounds=web.ground_names)))


def test_a_meetings_own_plan_takes_the_months_that_most_people_proposed():
    proposed = [Closure(grounds=[ground], months=months) for ground, months in (("G0", ()), ("G1", [7]), ("G2", [7]))]
    advice = tools.named("gear").advise(
        with_random_grounds(3), MIDDLE, [MIDDLE.replace(closure=each) for each in proposed]
    )
    assert advice.scenario.closure.months == (7,)
