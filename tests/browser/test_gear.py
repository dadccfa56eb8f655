from playwright.sync_api import expect


def test_a_slider_and_the_buttons_change_the_answer(visitor, server):
    visitor.open(f"{server.url}/gear")
    expect(visitor.answer).to_contain_text("310 fishers lose their work")
    visitor.slide("gear-effort-0", 2)
    expect(visitor.answer).to_contain_text("279 fishers lose their work")
    visitor.press("Ban, and move the fishers")
    expect(visitor.answer).to_contain_text("Every fisher keeps working")
    assert not visitor.scrolls_sideways()
