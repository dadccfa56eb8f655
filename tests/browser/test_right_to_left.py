"""Names in a right-to-left script, or with a character that forces that direction, beside figures."""

import pytest

from baraza.engine import gear
from baraza.engine.files import Source
from baraza.workshop.facilitator import Facilitator
from baraza.workshop.host import new_workshop
from baraza.workshop.showing.paper import ballots_html
from baraza.workshop.showing.report import report_html
from support.models import FIXTURES
from support.workshops import join, open_host

GEARS = {"catch.csv": "شبكة", "override.csv": "Net"}
GROUP = "صيادون"
# The lines on which a digit is drawn to the left of a letter or digit that comes before it in the text.
REORDERED = r"""() => {
  const found = new Set();
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  let before = null;
  while (walker.nextNode()) {
    const node = walker.currentNode;
    const block = node.parentElement.closest("p, li, td, th, h1, h2, h3, div");
    if (node.parentElement.closest("script, style, svg")) continue;
    for (const { index, 0: letter } of node.data.matchAll(/[\p{L}\d]/gu)) {
      range.setStart(node, index);
      range.setEnd(node, index + 1);
      const box = range.getBoundingClientRect();
      const sameLine = before?.block === block && Math.abs(before.box.bottom - box.bottom) < 6;
      if (sameLine && /\d/.test(letter) && box.left < before.box.left) found.add(block.innerText);
      before = { block, box };
    }
  }
  return [...found];
}"""


def test_the_check_sees_a_figure_that_has_jumped_over_a_name(visit):
    page = visit().page
    page.set_content("<p>شبكة +0.3 to +98</p><p>\u202eNet 25</p><p>Net +0.3</p>")
    assert len(page.evaluate(REORDERED)) == 2


@pytest.mark.parametrize("file", GEARS)
def test_figures_stay_after_the_name_on_the_ballots_and_in_the_report(visit, tmp_path, file):
    fleets = f"gear,fishers,trips\n{GEARS[file]},40,4000\nSeine,40,4000\n"
    model = gear.from_catch(FIXTURES / "right-to-left" / file, gears=Source("gears.csv", fleets.encode()))
    host = open_host(tmp_path)
    facilitator = Facilitator(
        host, host.open(new_workshop("What now?", [GROUP], "Ana", {"gear": (model, gear.Scenario())}))
    )
    people = [join(facilitator, name, GROUP) for name in ("علي", "\u202eAli", "Asha", "Juma", "Zena")]
    people[0].propose(1, gear.Scenario(banned=["Seine"]), "Unnamed", self_named=True)
    people[1].propose(1, gear.Scenario(efforts={model.gear_names[0]: 0.5}), "Unnamed", self_named=True)
    poll = facilitator.open_vote()
    page = visit().page

    page.set_content(ballots_html(facilitator.view().workshop))
    assert GEARS[file] in page.inner_text("body")
    assert page.evaluate(REORDERED) == []

    for person in people:
        person.vote(poll, 1)
    facilitator.close_vote()
    page.set_content(report_html(facilitator.view().workshop))
    assert page.evaluate(REORDERED) == []
