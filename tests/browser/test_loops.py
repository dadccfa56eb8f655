from playwright.sync_api import expect


def test_a_measure_and_a_link_each_change_the_answer(visitor, server):
    visitor.open(f"{server.url}/loops")
    expect(visitor.answer).to_contain_text("218 pass")
    visitor.press("Regulate the fishery")
    expect(visitor.answer).to_contain_text("164 pass")
    visitor.select("loops-sign", "no link")
    expect(visitor.answer).not_to_contain_text("164 pass")
    assert not visitor.scrolls_sideways()
