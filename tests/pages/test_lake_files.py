"""What people can say about a map or a field sheet before it is used."""

import shapely

from baraza.pages import live, views
from baraza.pages.spellings import Spellings
from support.maps import kml
from support.pages import Page

PINS = {"Alto": shapely.Point(-67, -5), "Camp": shapely.Point(-67.1, -5), "Baixo": shapely.Point(-67.2, -5)}
COUNTS = b"lake,year,adults\nRedondo,2018,50\nRedondo,2019,60\nRedndo,2020,70\n"


def with_file(step, key, name, content):
    page = Page("lakes", view=views.SETUP, **{f"part-lakes{views.SETUP}": step})
    page.app.file_uploader(f"upload-{key}-0").upload(name, content)
    return page.run()


def accepted(page, key):
    page.app.button(f"accept-{key}").click()
    return page.run().work.model


def test_an_unticked_pin_is_no_lake(host):
    page = with_file(0, "lakes", "pins.kml", kml(PINS))
    page.app.button_group("lakes-pins-en").set_value(["Alto", "Baixo"])
    assert accepted(page.run(), "lakes").names == ("Alto", "Baixo")


def test_a_spelling_that_people_join_gives_one_lake(host, monkeypatch):
    shown = {}
    monkeypatch.setattr(live, "show", lambda key, html, handlers=None, **more: shown.update({key: (html, handlers)}))
    page = with_file(2, "counts", "counts.csv", COUNTS)
    question, handlers = shown["lake-spellings"]
    assert "Is “Redndo” the same as “Redondo”?" in question
    handlers["same"]("Redndo", "Redondo")
    counts = accepted(page.run(), "counts").counts
    assert [(count.lake, count.adults) for count in counts] == [("Redondo", 50), ("Redondo", 60), ("Redondo", 70)]


def test_a_spelling_follows_the_name_that_it_was_joined_to():
    spellings = Spellings()
    spellings.answer("Redndo", "Redono")
    spellings.answer("Redono", "Redondo")
    assert spellings.joined == {"Redndo": "Redondo", "Redono": "Redondo"}
