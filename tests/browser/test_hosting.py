import shutil
import subprocess

import pytest
from playwright.sync_api import expect

from support.browser import Server, free_port, wait_until_healthy
from support.models import FIXTURES
from support.places import cookies

DEPLOY = FIXTURES.parent.parent / "deploy"


@pytest.fixture
def proxied(tmp_path):
    """Baraza with a password, under /baraza, behind nginx with the manual's own configuration."""
    if not (nginx := shutil.which("nginx") or shutil.which("/usr/sbin/nginx")):
        pytest.skip("nginx was not found")
    with Server(tmp_path, path="/baraza", BARAZA_BASE_PATH="/baraza", BARAZA_PASSWORD="sesame") as server:
        port, location = free_port(), (DEPLOY / "nginx.conf").read_text().replace("8501", str(server.port))
        scratch = "".join(
            f"{kind}_temp_path {tmp_path};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        )
        site = f"http {{ access_log off; {scratch} server {{ listen 127.0.0.1:{port}; {location} }} }}"
        (tmp_path / "nginx.conf").write_text(f"daemon off; master_process off; pid nginx.pid; events {{}} {site}")
        with subprocess.Popen([nginx, "-p", tmp_path, "-e", "stderr", "-c", "nginx.conf"]) as proxy:
            try:
                wait_until_healthy(f"http://127.0.0.1:{port}/baraza", proxy)
                yield server, f"http://127.0.0.1:{port}/baraza"
            finally:
                proxy.terminate()


def test_a_workshop_behind_nginx_under_a_path_with_a_password(visit, proxied):
    (server, url), visitor = proxied, visit()
    page = visitor.open(f"{url}/lakes")
    visitor.slide("Fishing in open lakes", -2)
    expect(visitor.answer).to_contain_text("▲")
    visitor.go("lakes-setup")
    expect(page.locator("input[type=file]")).to_have_count(0)
    assert page.request.put(f"{url}/_stcore/upload_file/anybody/file").text() == "A password is needed."
    for password, alerts in (("guess", 1), ("sesame", 0)):
        visitor.key("password").locator("input").fill(password)
        page.keyboard.press("Enter")
        expect(page.get_by_role("alert")).to_have_count(alerts)
    visitor.upload("lakes", FIXTURES / "lakes.csv")
    visitor.press("Use this")
    assert visitor.download("Filled template: lakes.xlsx").startswith(b"PK")
    visitor.go("places")
    visitor.press("Open a workshop")
    visitor.key("open-question").locator("input").fill("Our lakes")
    visitor.press("Open the workshop")
    with visitor.context.expect_page() as wall:
        visitor.press("Open the wall ↗")
    visitor.do("stage", "today")
    expect(wall.value.locator(".present")).to_contain_text("Guarded lakes")
    expect(page.locator(".invitation")).to_contain_text(f"{url}/room")
    visitor.open(f"{url}/lakes")
    expect(page.locator(".board")).to_contain_text("São João")
    seat = cookies(visitor)["key"]
    assert (seat["path"], seat["httpOnly"]) == ("/baraza", True)
    visitor.context.close()
    server.process.terminate()
    assert server.process.wait(20) in (0, -15)
    assert "sesame" not in server.log.read_text()
    assert {path.name for path in (server.folder / "data").iterdir()} == {"baraza.sqlite", "limits.sqlite"}
