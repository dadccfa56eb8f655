"""From a logbook to a report."""

import io
import re
import zipfile

import numpy as np
import pandas as pd
from playwright.sync_api import expect

from baraza.engine.gear.examples import LOGBOOK
from baraza.engine.gear.saving import workbook_bytes
from support.browser import PHONE, Server
from support.gear_steps import open_rule
from support.models import small_web

TRADE = re.compile(
    r"\b(PB|QB|EE|EwE|Rpath|Ecopath|Ecosim|CPUE|v = )|biomass|vulnerab|trophic|turnover|logistic|effort|ensemble|km²",
    re.IGNORECASE,
)
PRIVATE = ("Zubeda", "Qwabe", "712345", "712 345")


def with_people(folder):
    """Made-up names and numbers, one of which slipped into the species."""
    rows = pd.read_csv(LOGBOOK)
    rows = rows.assign(fisher=np.where(rows["trip"] % 2, "Zubeda", "Qwabe"), telephone="+254712345678")
    rows.loc[3, "species"], rows.loc[rows["trip"] == 9, "gear"] = "0712 345 678", "Handlin"
    rows.loc[40, "weight (kg)"] = 712345678
    rows.to_csv(folder / "Zubeda's book.csv", index=False)
    return folder / "Zubeda's book.csv"


def test_from_a_logbook_to_a_ban_a_fair_transition_and_a_report_in_plain_words_and_without_names(visit, tmp_path):
    def plain():
        assert not TRADE.findall(page.get_by_test_id("stMain").inner_text())

    with Server(tmp_path) as server:
        visitor = visit()
        page = visitor.open(f"{server.url}/gear-setup")
        visitor.upload("logbook", with_people(tmp_path))
        expect(page.get_by_label(re.compile("Row 42"))).not_to_be_checked()
        visitor.choose(page.get_by_label(re.compile("Is it Handline")), "The same as Handline")
        plain()
        visitor.press("Use this")
        for row in range(5):
            visitor.type_in_table("fleets", row, 1, "40")
            visitor.type_in_table("fleets", row, 2, "200")
        expect(page.get_by_text("needs fishers and days")).to_have_count(0)
        plain()
        visitor.press("Next")
        with visitor.rerunning():
            page.get_by_label("How much is left? Rabbitfish").select_option("under-half")
        plain()
        visitor.press("Next")
        visitor.do("takes", "Beach seine", "young")
        with visitor.rerunning():
            page.get_by_label("The longest: Rabbitfish").select_option(label="35 cm")
        plain()
        visitor.press("Next")
        visitor.press("Next")
        plain()
        visitor.press("Stop Beach seine")
        expect(visitor.answer).to_contain_text(re.compile(r"about \d+% more in 10 years \(\+\d+% to \+\d+%\)"))
        expect(visitor.answer).to_contain_text("40 fishers lose their work")
        visitor.press("Why?")
        expect(page.get_by_text("little change does not mean safe")).to_be_visible()
        plain()
        visitor.go("gear-analyse", "A fair transition")
        visitor.press("Search for a plan")
        visitor.press("Try this plan")
        plain()
        report = re.sub(r"<(script|style).*?</\1>", "", visitor.download("Save a report").decode(), flags=re.DOTALL)
        assert "Fishers who move to another gear" in report
        assert "Rabbitfish: Under half is left" in report
        assert "The longest fish: Rabbitfish 35 cm" in report
        assert not TRADE.findall(report)

        visitor.go("gear-setup", "Does it look right?")
        book = zipfile.ZipFile(io.BytesIO(visitor.download("Workbook (XLSX)")))
        visitor.go("places")
        visitor.press("Export")
        kept = [report.encode(), visitor.download("Export the place"), *map(book.read, book.namelist())]
    kept += [server.log.read_bytes(), *(path.read_bytes() for path in (tmp_path / "data").rglob("*") if path.is_file())]
    assert b"Handlin" in kept[1]
    assert len(kept) > 4
    assert [word for word in PRIVATE for data in kept if word.encode() in data] == []


def test_a_fisher_says_once_which_gear_is_theirs_and_asks_what_if_some_go_on(visit, server):
    visitor = visit(PHONE)
    page = visitor.open(f"{server.url}/gear?model=landing")
    with visitor.rerunning():
        page.get_by_label("Which gear is yours?").select_option("Handline")
    visitor.open(page.url)
    expect(visitor.answer).to_contain_text(re.compile(r"You: about \d+% more"))
    open_rule(visitor, "gears")
    visitor.press("What if some keep fishing?")
    expect(page.get_by_text(re.compile("If about .*% keep fishing, Handline has no clear gain"))).to_be_visible()
    visitor.slide("How many keep fishing", 20)
    expect(visitor.answer).to_contain_text("You: about the same")
    assert not visitor.scrolls_sideways()


def test_a_years_catch_is_typed_in(visit, server):
    visitor = visit()
    page = visitor.open(f"{server.url}/gear-setup")
    visitor.press("A year's catch by gear")
    for column, text in enumerate(("Net", "Tafi", "12")):
        visitor.type_in_table("year-catch", 0, column, text)
    visitor.go("gear")
    open_rule(visitor, "gears")
    expect(page.locator(".row", has_text="Net")).to_have_count(1)
    visitor.go("gear-setup", "Sizes")
    expect(visitor.control("takes", "Net", "unknown")).to_have_attribute("aria-pressed", "true")


def test_a_food_webs_owner_tries_a_gap_and_keeps_the_food_web(visit, server, tmp_path):
    (tmp_path / "web.xlsx").write_bytes(workbook_bytes(small_web()))
    visitor = visit(PHONE)
    page = visitor.open(f"{server.url}/gear-setup")
    visitor.do("way", "model")
    visitor.upload("web", tmp_path / "web.xlsx")
    visitor.press("Use this")
    food_web = page.url
    visitor.go("gear")
    open_rule(visitor, "sizes")
    visitor.press("Add sizes")
    expect(page.get_by_text("Your own model stays in “My place”")).to_be_visible()
    visitor.press("Make a stock model")
    with visitor.rerunning():
        page.get_by_label("What kind of gear? Seine").select_option("trap")
    assert not visitor.scrolls_sideways()
    visitor.go("gear")
    expect(visitor.control("size", "gaps", "Seine", 2.0)).to_be_visible()
    other = visitor.new_tab()
    expect(other.open(food_web).get_by_role("button", name="Groups and diets")).to_be_attached()
