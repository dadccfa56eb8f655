import io
import time

import numpy as np
import shapely
from PIL import Image
from playwright.sync_api import expect

from baraza.engine.geo.places import coordinates
from baraza.engine.lakes import jurua, read_riverscape
from baraza.engine.lakes.examples import community
from baraza.figures.cards import HEIGHT, WIDTH
from baraza.figures.charts import OPEN, UP, rgb
from baraza.figures.lakes.maps import zooming
from baraza.figures.lakes.maps.layout import known_places
from baraza.figures.lakes.maps.spreading import MARGIN
from baraza.figures.lakes.overview.change_map import CHOSEN
from baraza.figures.maps.turned import TurnedFrame
from support import collisions
from support.browser import PHONE, SMALL_PHONE, Server
from support.maps import kml, mbtiles
from support.nine_lakes import FOLDER, WAYPOINTS
from support.small_phone import screens_of_why, screens_to_show


def wait_for_map(visitor, canvas, colour=OPEN):
    """WebGL in software draws late and tells nobody, so look for a colour, such as that of an open lake's ring."""
    deadline = time.monotonic() + 40
    while time.monotonic() < deadline:
        pixels = np.array(Image.open(io.BytesIO(canvas.screenshot())).convert("RGB"), dtype=int)
        if (np.abs(pixels - rgb(colour)).max(axis=2) < 12).any():
            return
    raise AssertionError("The map stayed blank.")


def tap_lake(visitor, riverscape, name, slowly=False):
    canvas = visitor.key("lakes-map").locator("canvas").first
    canvas.evaluate("canvas => canvas.scrollIntoView({block: 'center'})")
    wait_for_map(visitor, canvas)
    box = canvas.bounding_box()
    width = zooming.NARROW if visitor.touch else zooming.WIDE
    centres = zooming.places_of(riverscape, width).centres
    x, y = centres[riverscape.names.index(name)] - (width / 2, zooming.HEIGHT / 2)
    tap = visitor.hold_at if slowly else visitor.tap_at
    with visitor.rerunning():
        tap(box["x"] + box["width"] / 2 + x, box["y"] + box["height"] / 2 + y)


def test_tapping_a_lake_changes_the_answer_and_a_slow_tap_restores_it(visitor, server):
    visitor.open(f"{server.url}/lakes-analyse?part=3")
    today = visitor.answer.text_content()
    largest = max(jurua().lakes, key=lambda lake: lake.capacity).name
    tap_lake(visitor, jurua(), largest)
    expect(visitor.answer).to_contain_text("fewer fish")
    tap_lake(visitor, jurua(), largest, slowly=True)
    expect(visitor.answer).to_have_text(today)
    assert not visitor.scrolls_sideways()


def test_from_an_uploaded_table_to_a_best_plan_on_the_map(visitor, server, tmp_path):
    rows = "Grande;-5,10;-67,10;900;não\nPequeno;-5,20;-67,15;40;sim\nMédio;-5,30;-67,05;200;não\n"
    (tmp_path / "lagos.csv").write_text("Lago;Latitude;Longitude;Cabem;Protegido\n" + rows, encoding="cp1252")
    page = visitor.open(f"{server.url}/lakes-setup")
    today = visitor.answer.text_content()
    visitor.upload("lakes", tmp_path / "lagos.csv")
    visitor.press("A column is wrong or missing")
    visitor.choose(page.get_by_role("combobox", name="Capacity"), "Cabem")
    page.get_by_role("heading", name="What Baraza understood").click()
    expect(visitor.answer).to_have_text(today)
    visitor.press("Use this")
    visitor.go("lakes-analyse", "The best lakes you can afford")
    expect(page.get_by_text("All 3 possible plans were tried")).to_be_visible()
    visitor.press("Try this plan")
    expect(visitor.answer).to_contain_text("▲")
    visitor.go("lakes")
    visitor.do("guard", "Grande", False)
    expect(page.locator('.lake[aria-pressed="true"]')).to_have_count(0)
    assert not visitor.scrolls_sideways()


def colours_in(png):
    return {colour[:3] for _count, colour in Image.open(io.BytesIO(png)).convert("RGB").getcolors(1 << 24)}


def test_the_overview_fits_a_laptop_follows_a_tap_on_the_map_and_saves_the_map(visit, server):
    visitor = visit()
    visitor.page.set_viewport_size({"width": 1366, "height": 900})
    page = visitor.open(f"{server.url}/lakes-analyse?model=community")
    canvas = visitor.key("lake-changes").locator("canvas").first
    collisions.wait_for_charts(page)
    wait_for_map(visitor, canvas, UP)
    faults = [collisions.colliding_labels(page), collisions.empty_charts(page), collisions.cards_out_of_sight(page)]
    assert faults == [[], [], []]

    frame = TurnedFrame.around(known_places(community()), WIDTH, HEIGHT, MARGIN)
    x, y = frame.pixels(coordinates(community().lakes))[community().names.index("Lago Preto")]
    box = canvas.bounding_box()
    asked = page.evaluate("runs.asked")
    for _attempt in range(10):  # on a busy machine, WebGL in software can take a tap for a long press
        if page.evaluate("runs.asked") == asked:
            visitor.tap_at(box["x"] + (box["width"] - WIDTH) / 2 + x, box["y"] + y)
            page.wait_for_timeout(1000)
    expect(visitor.key("chart-card-lakes-years")).to_contain_text("Lago Preto")

    wait_for_map(visitor, canvas, CHOSEN)
    with page.expect_download() as saved:
        page.locator('[data-picture="lake-changes.png"]').click()
    assert tuple(rgb(UP)) in colours_in(saved.value.path().read_bytes())

    visitor.do("controls", True)
    expect(visitor.key("chart-card-lakes-years")).to_contain_text("Lago Preto")


def test_the_quotas_picture_has_lettering_no_larger_than_the_text_and_comes_early_on_a_phone(visit, server):
    visitor = visit(locale="sw")
    page = visitor.open(f"{server.url}/lakes")
    visitor.do("ask", "quota")
    lettering = page.locator(".band text").first.evaluate(
        "text => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a"
    )
    assert lettering <= page.locator("body").evaluate("body => parseFloat(getComputedStyle(body).fontSize)")
    page.set_viewport_size(SMALL_PHONE)
    visitor.do("why")
    assert screens_to_show(visitor, ".band") <= 1.5
    assert screens_of_why(visitor) <= 2


def test_a_whole_number_of_lakes_is_typed(visit, server):
    visitor = visit()
    page = visitor.open(f"{server.url}/lakes-analyse?part=best-lakes")
    visitor.type_number("goal-count", "9")
    expect(visitor.key("goal-count").locator("input")).to_have_value("9")
    expect(page.get_by_role("alert")).to_have_count(0)


def test_a_name_stays_text_on_both_maps(visit, server, tmp_path):
    names = ["@@=1+", "<b onclick=x>&amp;"]
    rows = f"lake,lat,lon,capacity,protected\n{names[0]},-5.1,-67.1,900,no\n{names[1]},-5.2,-67.15,40,no\n"
    (tmp_path / "lakes.csv").write_text(rows)
    visitor = visit()
    page = visitor.open(f"{server.url}/lakes-setup")
    visitor.upload("lakes", tmp_path / "lakes.csv")
    visitor.press("Use this")
    visitor.go("lakes-analyse", "Where fish swim")
    tap_lake(visitor, read_riverscape(tmp_path / "lakes.csv"), names[0])
    visitor.go("lakes")
    expect(page.get_by_role("button", name=f"{names[0]}: Guarded")).to_have_text(names[0])
    expect(page.get_by_role("button", name=f"{names[1]}: Open")).to_be_visible()
    expect(page.locator(".board b")).to_have_count(0)


FIELD_SHEET = """Data;Ambiente;Classificação;Bodecos;Pirarucus;Capturados
12/09/2022;Cuiú;Comercial;300;190;30
13/09/2022;Tracajá;Preservação;150;110;0
14/09/2022;Sacado;Livre;40;25;
10/09/2023;Cuiú;Comercial;320;205;35
11/09/2023;Tracajá;Preservação;170;105;0
12/09/2023;Sacado;Livre;30;28;
15/09/2024;Cuiú;Comercial;310;200;
16/09/2024;Tracajá;Preservação;180;115;
17/09/2024;Sacado;Livre;35;25;
"""


def plan_and_request(visitor, tmp_path):
    """From the step of the counts on. Gives the printed request's text."""
    page = visitor.page
    (tmp_path / "contagem.csv").write_text(FIELD_SHEET, "cp1252")
    visitor.go("lakes-setup", "Yearly counts")
    visitor.upload("counts", tmp_path / "contagem.csv")
    visitor.press("Use this")
    visitor.go("lakes-setup", "Counted and modelled")
    for lake, count in (("Cuiú", 200), ("Tracajá", 115), ("Sacado", 25)):
        cells = page.locator(".figures tr", has_text=lake).locator("b").all_text_contents()
        assert int(cells[1]) == count
        assert abs(int(cells[2]) / count - 1) <= 0.1
    visitor.go("lakes")
    expect(visitor.answer).to_contain_text("from 340 now")
    page.get_by_role("button", name="Sacado: Open").click()
    expect(visitor.answer).to_contain_text("more fish in 10 years")
    expect(visitor.answer).to_contain_text("fewer caught a year until year")
    visitor.do("ask", "quota")
    visitor.do("share", 20)
    expect(visitor.answer).to_contain_text("Request 68 fish (20%)")
    assert not visitor.scrolls_sideways()
    paper = visitor.context.new_page()
    paper.set_content(visitor.download("The request, to print").decode())
    assert paper.pdf(prefer_css_page_size=True).count(b"/Type /Page\n") == 1
    expect(paper.locator("tr", has_text="Cuiú").locator("td")).to_have_text(
        ["Commercial", "310", "200", "–", "35", "68"]
    )
    return paper.locator("body").text_content()


def test_from_a_kml_file_and_a_field_sheet_to_a_plan_and_a_printed_request(visit, server, tmp_path):
    shapes = {
        "Lago Cuiú": shapely.Point(-67.10, -5.30).buffer(0.005),
        "Lago Tracajá": shapely.Point(-67.16, -5.34).buffer(0.004),
        "Lago Sacado": shapely.Point(-67.05, -5.36).buffer(0.004),
        "Comunidade Sol": shapely.Point(-67.11, -5.35),
        "Rio": shapely.LineString([(-67.2, -5.36), (-67.1, -5.32), (-67.0, -5.38)]),
    }
    (tmp_path / "lagos.kml").write_bytes(kml(shapes))
    (tmp_path / "land.mbtiles").write_bytes(mbtiles(9, {(160, 263): "darkgreen"}, attribution="Our own"))
    visitor = visit()
    page = visitor.open(f"{server.url}/lakes-setup")
    visitor.upload("lakes", tmp_path / "lagos.kml")
    visitor.press("Use this")
    visitor.go("lakes-setup", "Map")
    visitor.upload("background", tmp_path / "land.mbtiles")
    visitor.press("Use this")
    assert "The legal ceiling is 102 fish" in plan_and_request(visitor, tmp_path)
    visitor.do("ask", "guard")
    expect(page.locator(".board .wide")).to_contain_text("Comunidade Sol")
    picture = page.request.get(server.url + page.locator(".board .wide image").get_attribute("href"))
    assert Image.open(io.BytesIO(picture.body())).format == "JPEG"
    before = [mark.bounding_box() for mark in page.locator(".board .lake").all()]
    visitor.do("guard", "Lago Cuiú", False)
    assert [mark.bounding_box() for mark in page.locator(".board .lake").all()] == before


def test_from_names_alone_to_a_plan_and_a_printed_request(visit, server, tmp_path):
    visitor = visit(PHONE)
    page = visitor.open(f"{server.url}/lakes-setup")
    page.get_by_role("textbox", name="Or type their names").fill("Cuiú\nTracajá\nSacado")
    visitor.press("Start with these lakes")
    assert "cannot tell how fast the fish grow" in plan_and_request(visitor, tmp_path)


def add_counts(visitor, sheet):
    visitor.go("lakes-setup", "Yearly counts")
    visitor.upload("counts", FOLDER / f"{sheet}.csv")
    visitor.press("Use this")


def test_the_request_follows_new_counts_and_stops_at_a_sharp_fall(visit, server):
    visitor = visit()
    page = visitor.open(f"{server.url}/lakes-setup")
    visitor.upload("lakes", WAYPOINTS)
    visitor.press("Use this")
    add_counts(visitor, "contagem")
    visitor.go("lakes")
    visitor.do("ask", "quota")
    add_counts(visitor, "contagem2026")
    visitor.go("lakes")
    expect(page.locator("tr.chosen")).to_contain_text("★")
    assert "Waypoints" not in visitor.download("The request, to print").decode()
    add_counts(visitor, "seca2027")
    visitor.go("lakes")
    expect(visitor.answer).to_contain_text("The adults fell by 70%")
    expect(visitor.answer).to_contain_text("No quota is suggested.")
    visitor.do("share", 18)
    assert "Baraza suggested no quota" in visitor.download("The request, to print").decode()


def test_lakes_are_placed_by_taps_on_the_operators_tiles(visit, browser, tmp_path):
    visitor, tiles = visit(), []
    with Server(tmp_path, BARAZA_TILES="http://127.0.0.1/tiles/{z}/{x}/{y}.png", BARAZA_TILES_CREDIT="Theirs") as own:
        visitor.context.route("**/tiles/**", lambda route: (tiles.append(route.request.url), route.fulfill(status=404)))
        page = visitor.open(f"{own.url}/lakes-setup")
        page.get_by_role("textbox", name="Or type their names").fill("Norte\nSul")
        visitor.press("Start with these lakes")
        visitor.go("lakes-setup", "Map")
        for y in (100, 300):
            with visitor.rerunning():
                page.locator(".placing svg").click(position={"x": 250, "y": y})
        corner = page.locator(".placing svg").bounding_box()
        for mark, y in zip(page.locator(".placing .placed").all(), (100, 300), strict=True):
            box = mark.bounding_box()
            assert abs(box["y"] + box["height"] / 2 - corner["y"] - y) < 3
        expect(page.locator(".credit")).to_have_text("Theirs")
    assert tiles
    assert page.locator(".placing .placed").count() == 2
