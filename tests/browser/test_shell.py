from playwright.sync_api import expect

from baraza.engine import gear, share_links
from support.browser import Server


def test_a_deep_link_works_on_a_fresh_server(visit, tmp_path):
    scenario = gear.Scenario(banned=["Trap"])
    with Server(tmp_path) as fresh:
        visitor = visit()
        page = visitor.open(f"{fresh.url}/gear?model=chwaka&s={share_links.encode(scenario)}")
        expect(page.locator("h1")).to_have_text("What if Trap fishing stops?")
        expect(page.get_by_role("link", name="Lakes")).to_be_visible()


def test_moving_between_pages_loses_nothing(visitor, server):
    visitor.open(server.url)
    assert not visitor.scrolls_sideways()
    visitor.press("Open Lakes")
    visitor.slide("lakes-effort", 2)
    answer = visitor.answer.inner_text()
    visitor.press("Gear")
    visitor.press("Lakes")
    expect(visitor.answer).to_have_text(answer)
    visitor.open(visitor.page.url)
    expect(visitor.answer).to_have_text(answer)


def test_a_broken_link_is_explained_over_the_example(visit, server):
    visitor = visit()
    page = visitor.open(f"{server.url}/lakes?model=jurua&s=abc")
    expect(page.get_by_role("alert")).to_contain_text("This link is cut short")
    expect(visitor.answer).to_contain_text("As things are today")
