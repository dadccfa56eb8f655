"""The wall on a small projector."""

import pytest

from support.browser import DESKTOP
from support.workshops import fill, led_room, move_on_to, open_host

STAGES = {
    "join": (".chips span", 12),
    "today": (".present", 1),
    "try": (".cards .entry", 9),
    "compare": ("th .badge", 5),
    "vote": ("th .badge", 5),
    "agree": (".tally .badge", 5),
}


@pytest.mark.parametrize("tool", ["gear", "lakes", "loops"])
def test_the_wall_follows_the_stages_and_fits_the_screen(window, server, tool):
    facilitator = led_room(open_host(server.folder / "data"), tool)
    people = fill(facilitator, 12)
    window.resize(**DESKTOP)
    window.open(f"{server.url}/wall#key={facilitator.key}")
    for number, (stage, (selector, count)) in enumerate(STAGES.items(), 1):
        move_on_to(facilitator, stage)
        window.expect(".stages [aria-current]", stage.capitalize())
        if stage == "vote":
            people[0].vote(1, 1)
            window.expect(".wall", "1 of 12 have voted")
        window.check(f"wall-{number}-{stage}")
        assert len(window.texts(selector)) == count, stage
        assert window.overflow()[1] == 0, stage
