"""What follows from declaring a scenario's field as a choice or an assumption."""

from typing import Annotated

import pytest

from baraza.engine.choices import Assumption, BaseScenario, Choice, adapted, choices_of, essence
from baraza.engine.values import Model


class Reef(Model):
    sites: int = 3


def sites_that_exist(scenario, reef):
    return min(scenario.sites, reef.sites)


def guards_for_those_sites(scenario, reef):
    return min(scenario.guards, scenario.sites)


def guarded_sites(scenario, reef):
    return min(scenario.sites, scenario.guards)


class Plan(BaseScenario):
    sites: Annotated[int, Choice(adapt=sites_that_exist, meaning=guarded_sites)] = 0
    guards: Annotated[int, Choice(adapt=guards_for_those_sites, meaning=guarded_sites)] = 0
    quota: Annotated[int, Choice(today_from="quota_today")] = 30
    pace: Annotated[int, Choice(kept_today=True)] = 5
    quota_today: Annotated[int, Assumption()] = 30


REEF = Reef(name="A reef")


def test_a_field_that_is_not_declared_is_refused():
    with pytest.raises(TypeError, match="mesh"):

        class Forgetful(Plan):
            mesh: int = 0


def test_choices_leave_out_the_assumptions():
    assert list(choices_of(Plan)) == ["unmodelled_rule", "sites", "guards", "quota", "pace"]


def test_today_undoes_the_choices_and_keeps_the_assumptions():
    plan = Plan(sites=2, guards=1, quota=10, pace=2, quota_today=20)
    assert plan.today() == Plan(quota=20, pace=2, quota_today=20)


def test_a_field_is_adapted_after_the_earlier_ones():
    assert adapted(Plan(sites=5, guards=4), REEF) == Plan(sites=3, guards=3)


def test_choices_with_the_same_meaning_merge():
    assert essence(REEF, Plan(sites=2, guards=1)) == essence(REEF, Plan(sites=1, guards=2))


def test_a_choice_without_a_meaning_is_compared_by_its_value():
    assert essence(REEF, Plan(quota=10)) != essence(REEF, Plan(quota=20))
