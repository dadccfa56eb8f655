"""Each case holds one meeting on random plans, and all tests read it. BARAZA_PLANS_SEED draws other plans."""

import os
from pathlib import Path
from random import Random

import pytest

from baraza import tools
from support.random_plans import CASES
from support.screens import LANGUAGES, hold_meeting

SEED = int(os.environ.get("BARAZA_PLANS_SEED", "1"))
MOST_OWNERS = 8


def _case_of(test):
    return test.callspec.params.get("case", "") if hasattr(test, "callspec") else ""


def pytest_collection_modifyitems(items):
    """The tests of one case stand together, so that workers side by side seldom hold the same meeting."""
    places = [place for place, test in enumerate(items) if test.path.parent == Path(__file__).parent]
    for place, test in zip(places, sorted((items[place] for place in places), key=_case_of), strict=True):
        items[place] = test


@pytest.fixture(scope="session")
def meeting_on(tmp_path_factory):
    held = {}

    def meeting(name):
        if name not in held:
            case = CASES[name]
            stakes = list(tools.named(case.tool).stakes(case.model()).names)
            owners = Random(SEED).sample(stakes, min(len(stakes), MOST_OWNERS))
            folder = tmp_path_factory.mktemp("meeting")
            held[name] = hold_meeting(folder, case.tool, case.model(), case.today(), case.plans(SEED), owners)
        return held[name]

    return meeting


@pytest.fixture(params=CASES)
def case(request):
    """A test that holds for some cases only gives its own."""
    return request.param


@pytest.fixture
def meeting(meeting_on, case):
    return meeting_on(case)


@pytest.fixture(params=LANGUAGES)
def code(request):
    return request.param


@pytest.fixture
def shown(meeting, code):
    return meeting.shown[code]
