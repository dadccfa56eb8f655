"""From the Kenyan logbook to the trend of one site, and a further year."""

import numpy as np
import pandas as pd
from playwright.sync_api import expect

from support.browser import Server

PRIVATE = ("Zubeda", "Qwabe", "712345", "712 345")


def files_of(kenya, folder, years):
    """These years of the logbook, with made-up names and numbers. One number slipped into the grounds."""
    trips = pd.read_csv(kenya / "trips.csv")
    trips = trips[trips["date"].str[:4].astype(int).isin(years)]
    trips = trips.assign(fisher=np.where(trips["trip"] % 2, "Zubeda", "Qwabe"), telephone="+254712345678")
    trips.loc[trips.index[0], "ground"] = "0712 345 678"
    fish = pd.read_csv(kenya / "fish.csv")
    folder.mkdir()
    trips.to_csv(folder / "trips.csv", index=False)
    fish[fish["trip"].isin(trips["trip"])].to_csv(folder / "fish.csv", index=False)
    return folder / "trips.csv", folder / "fish.csv"


def test_from_a_logbook_to_the_trend_of_one_site_and_a_further_year_without_names(visit, tmp_path, reference):
    kenya = reference / "gear/logbooks/kenya-years"
    with Server(tmp_path) as server:
        visitor = visit()
        page = visitor.open(f"{server.url}/gear-setup")
        visitor.upload("logbook", *files_of(kenya, tmp_path / "earlier", range(2010, 2019)))
        visitor.press("Use this")
        history = page.locator(".history-of")
        expect(history).to_contain_text("From 2,666 trips · 2010 to 2018")
        visitor.press("Bamburi")
        expect(history).to_contain_text("From 536 trips · 2010 to 2018 · Bamburi")
        expect(history.get_by_role("row", name="2018 46 2.5 2.2 to 2.7")).to_be_visible()

        visitor.go("gear-setup", "What you have")
        visitor.upload("logbook", *files_of(kenya, tmp_path / "later", [2019]))
        expect(page.get_by_text("The file has 41 trips. Of the earlier trips, 2666 stay")).to_be_visible()
        visitor.press("Use this")
        expect(history).to_contain_text("From 569 trips · 2010 to 2019 · Bamburi")
        expect(history.get_by_role("row", name="2019 33 1.9 1.6 to 2.2")).to_be_visible()
        visitor.go("places")
    stored = b"".join(path.read_bytes() for path in (tmp_path / "data").rglob("*") if path.is_file())
    assert b"Kenyatta" in stored
    assert [word for word in PRIVATE if word.encode() in stored + server.log.read_bytes()] == []
