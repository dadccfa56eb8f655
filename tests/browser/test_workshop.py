import re

from playwright.sync_api import expect

from baraza import language
from baraza.engine.loops.examples import reef
from support.browser import PHONE, Server
from support.workshops import open_host, open_room

ODD = "<img src=x> **b** [a](b) :red[c]"


def enter(visitor, key, text):
    field = visitor.key(key).locator("input, textarea")
    field.fill(text)
    field.blur()
    visitor.settle()


def click(visitor, key):
    """By key, since the phones speak three languages."""
    visitor.key(key).locator("button:visible").first.click()
    visitor.settle()


def join(phone, link, name):
    page = phone.open(link)
    enter(phone, "join-name", name)
    phone.key("join-group").locator("[data-testid=stMarkdownContainer]").nth(1).click()
    page.get_by_test_id("stBaseButton-primaryFormSubmit").click()
    expect(page.locator(".tile")).to_have_count(3)
    phone.settle()


def propose(phone, title=""):
    if title:
        if not phone.key("proposal-title").count():
            phone.do("name")
        phone.key("proposal-title").locator("input").fill(title)
    phone.do("send")
    expect(phone.page.locator(".pinned")).to_contain_text("✓")
    expect(phone.key("proposal-title")).to_have_count(0)
    assert not phone.scrolls_sideways()


def said(code, text):
    language.use(code)
    return language._(text)


def test_a_workshop_from_the_door_to_the_report_with_a_kill_midway(visit, tmp_path):
    with Server(tmp_path) as server:
        facilitator, wall = visit(), visit()
        phones = {code: visit(PHONE, code) for code in ("pt-BR", "es", "sw")}
        desk = facilitator.open(f"{server.url}/room")
        facilitator.unfold("I am the facilitator")
        enter(facilitator, "open-question", f"What now? {ODD}")
        facilitator.press("Open the workshop")
        link = f"{server.url}/room?code={desk.locator('.invitation b').inner_text()}"
        facilitator.unfold("Manage the workshop")
        enter(facilitator, "person-name", "Elder")
        facilitator.press("Add")
        facilitator.press("Your private link")
        screen = wall.open(desk.locator("code", has_text="#key").inner_text())
        expect(screen.locator(".invitation")).to_be_visible()
        assert "key" not in screen.url
        wall.go("wall")
        expect(screen.locator("h1")).to_contain_text("<img src=x> **b** [a](b)")

        for (code, phone), name in zip(phones.items(), ("João", "Inés", ODD), strict=True):
            join(phone, link, name)
            expect(phone.page.locator(".top")).to_contain_text(said(code[:2], "Lakes"))
        joao, ines, asha = phones.values()
        joao.go("lakes")
        joao.slide(said("pt", "Fishing in open lakes"), -4)
        propose(joao, "Pescar menos")
        expect(screen.locator(".card", has_text="Pescar menos")).to_contain_text("Take 40% in open lakes")
        ines.go("loops")
        language.use("es")
        ines.do("push", "Groupers", -1)
        propose(ines)
        expect(screen.locator(".card", has_text="Inés")).to_contain_text("less Groupers")
        named_itself = screen.locator(".card", has_text="Inés").locator("h3").inner_text()
        assert language.namer(reef())("Groupers") in named_itself
        asha.go("gear")
        asha.do("ban", "Dragnet", False)
        asha.do("name")
        enter(asha, "proposal-comment", ODD)
        draft = asha.answer.text_content()

        server.kill()
        server.start()
        asha.open(f"{server.url}/gear")
        expect(asha.answer).to_have_text(draft)
        expect(asha.key("proposal-comment").locator("textarea")).to_have_value(ODD)
        propose(asha, ODD)
        expect(screen.locator(".card", has_text=ODD)).to_contain_text("310 fishers lose their work", timeout=70_000)
        expect(screen.locator(".card img, .card a, h1 img, h1 strong")).to_have_count(0)

        facilitator.open(f"{server.url}/room")
        facilitator.press("Open a vote: Gear")
        for phone, choices in ((joao, [3]), (ines, [3, 0]), (asha, [3])):
            phone.open(f"{server.url}/room")
            for choice in choices:
                click(phone, f"vote-{choice}")
        expect(screen.get_by_text("Votes so far: 3")).to_be_visible()
        facilitator.settle()
        facilitator.select("paper-person", "Elder")
        facilitator.select("paper-choice", f"3. {ODD}")
        facilitator.press("Enter the vote")
        facilitator.press("Close the vote, and count")
        enter(facilitator, "room-agreement", "We ban the dragnets.")
        facilitator.press("Record it")
        expect(screen.locator(".votes td")).to_have_text([f"3. {ODD}", "3", "Keep things as today", "1"])
        expect(screen.locator(".agreement")).to_contain_text("We ban the dragnets.")

        joao.go("wall")
        click(joao, "build-2-3")
        expect(joao.answer).to_contain_text("310")
        (tmp_path / "report.html").write_bytes(facilitator.download("The report (HTML)"))
    assert not re.search("Traceback|João|img src", server.log.read_text())

    reader = visit()
    reader.page.goto((tmp_path / "report.html").as_uri())
    expect(reader.page.locator(".chart .cartesianlayer")).to_have_count(4)
    expect(reader.page.locator(".card h3")).to_have_text(
        ["Today", "1. Pescar menos", "Today", f"3. {ODD}", "Today", named_itself]
    )
    assert reader.page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True, True]


def test_a_phone_keeps_its_choices_when_the_room_gets_another_model(visit, server):
    facilitator, phone, desk = open_room(open_host(server.folder / "data")), visit(PHONE), visit()
    seat = facilitator.host.join(facilitator.view().code, "Asha", "Agency")
    phone.open(f"{server.url}/gear#key={seat}")
    phone.do("ban", "Dragnet", False)
    desk.open(f"{server.url}/gear-setup?part=2#key={facilitator.key}")
    desk.type_in_table("web-gears", 0, 1, "200")
    desk.press("Give the room this model and these assumptions")
    phone.open(phone.page.url)
    phone.press("Use the room's model")
    expect(phone.answer).to_contain_text("200 fishers lose their work")
