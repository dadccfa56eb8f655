import json
import subprocess
import sys

import pytest

from baraza import tools
from baraza.engine import gear, lakes
from baraza.engine.loops.examples import blank
from baraza.engine.loops.scenario import Scenario
from baraza.pages import session
from baraza.pages.work import Work
from support.models import FIXTURES, digraph, riverscape, small_web
from support.pages import Page
from support.workshops import join, open_host, open_room

FOLDS = [
    "gear-how",
    "gear-transition",
    "gear-own",
    "gear-analysts",
    "lakes-best",
    "lakes-stress",
    "lakes-own",
    "lakes-analysts",
    "loops-steady",
    "loops-own",
    "loops-analysts",
]


@pytest.mark.parametrize("code", ["en", "sw"])
@pytest.mark.parametrize("fold", FOLDS)
def test_every_part_shows_on_the_example(fold, code):
    page = Page(fold.split("-")[0], code)
    assert {part: page.errors for part in page.each_part(fold) if page.errors} == {}


@pytest.mark.parametrize("fold", FOLDS)
def test_whole_numbers_step_by_one_and_every_column_has_a_heading(fold):
    page, symbols = Page(fold.split("-")[0], "sw"), {"#", "p", "_index"}
    for _ in page.each_part(fold):
        assert [x.key for x in page.app.number_input if x.proto.format != "%g" and x.step % 1] == []
        for table in page.app.dataframe:
            configured = json.loads(table.proto.columns).keys() | symbols
            assert [x for x in table.value if x not in configured and x.isidentifier()] == []


def odd_works():
    lone = gear.Group(name="*Kelp*", producer_share=1, biomass=1, pb=1)
    overfished = small_web().replace(groups=[small_web().groups[0].replace(biomass=0.1), *small_web().groups[1:]])
    never = digraph([[1, 1], [1, 0]])
    return {
        "one plant and no gear": (tools.named("gear"), gear.FoodWeb(name="x", groups=[lone]), gear.Scenario()),
        "unbalanced": (tools.named("gear"), overfished, gear.Scenario(banned=["Seine"])),
        "no fishers or prices": (
            tools.named("gear"),
            gear.read_food_web(FIXTURES / "lagoon-rpath"),
            gear.Scenario(banned=["Net"], years=1),
        ),
        "one lake": (tools.named("lakes"), riverscape([10], [[0]]), lakes.Scenario(effort=1)),
        "all guarded": (tools.named("lakes"), riverscape([10, 20], [[0, None], [None, 0]], [0, 1]), lakes.Scenario()),
        "blank": (tools.named("loops"), blank(), Scenario()),
        "no links": (tools.named("loops"), digraph([[0]]), Scenario(pushes={"v0": 1})),
        "never stable": (tools.named("loops"), never, Scenario(pushes={"v0": 1})),
    }


@pytest.mark.parametrize("name", odd_works())
def test_every_part_shows_or_explains_on_an_odd_model(name):
    tool, model, scenario = odd_works()[name]
    page = Page(tool.name, **{f"work-{tool.name}": Work(tool, model, scenario)})
    assert sum(1 for fold in FOLDS if fold.startswith(tool.name) for _ in page.each_part(fold)) > 10


def test_on_a_full_disk_the_page_says_so_and_keeps_the_proposal(tmp_path, monkeypatch):
    host = open_host(tmp_path)
    monkeypatch.setattr(session, "host", lambda: host)
    page = Page("lakes", key=join(open_room(host), "Asha").key)
    with host.store.transaction() as database:
        database.execute("PRAGMA max_page_count = 1")
    page.app.text_input("proposal-title-lakes").set_value("Mine")
    page.app.text_area("proposal-comment-lakes").set_value("✓" * 2000)
    page.app.button("proposal-send").click()
    assert "The disk is full" in page.run().errors[-1] and page.app.text_input("proposal-title-lakes").value == "Mine"


@pytest.mark.parametrize("fold", ["lakes-own", "gear-own", "loops-own"])
def test_applying_a_table_as_it_stands_changes_nothing(fold):
    page, applied = Page(fold.split("-")[0]), []
    work = page.app.session_state[f"work-{fold.split('-')[0]}"]
    before = work.tool.settled(work.model, work.scenario)
    for _ in page.each_part(fold):
        applied += [(key, page.errors) for key in page.apply_tables()]
    assert applied and not any(errors for _, errors in applied)
    after = work.tool.settled(work.model, work.scenario)
    assert after[1] == before[1] and (
        after[0].structure == before[0].structure if "loops" in fold else after[0] == before[0]
    )


def test_no_first_click_waits_for_compilation():
    code = f"""
import sys
from baraza.warm import warm
from support.pages import Page
def compiled():
    modules = [module for name, module in sys.modules.items() if name.startswith("baraza.engine")]
    return sum(len(getattr(x, "signatures", ())) for module in modules for x in vars(module).values())
warm()
before = compiled()
for fold in {FOLDS}:
    list(Page(fold.split("-")[0]).each_part(fold))
sys.exit(not before or compiled() != before)
"""
    assert subprocess.run([sys.executable, "-c", code], cwd=FIXTURES.parent, capture_output=True).returncode == 0
