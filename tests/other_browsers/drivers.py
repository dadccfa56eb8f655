"""Starts Firefox and WebKit on a virtual screen. Every path is given, so that Selenium downloads nothing."""

import os
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

INSTALL = """On Debian:
  apt-get install firefox-esr webkit2gtk-driver xvfb xauth libgl1-mesa-dri libegl1 libgles2 dbus-x11
  .venv/bin/pip install selenium
Debian has no geckodriver. Put Mozilla's on PATH, or conda-forge's (micromamba install -c conda-forge geckodriver)."""

try:
    from selenium import webdriver
    from selenium.webdriver.common.proxy import Proxy
except ImportError:
    pytest.fail(f"Selenium is not installed. {INSTALL}", pytrace=False)

QUIET_FIREFOX = {
    **dict.fromkeys(
        (
            "app.normandy.enabled",
            "browser.newtabpage.enabled",
            "browser.region.update.enabled",
            "browser.safebrowsing.blockedURIs.enabled",
            "browser.safebrowsing.downloads.enabled",
            "browser.safebrowsing.malware.enabled",
            "browser.safebrowsing.phishing.enabled",
            "browser.search.update",
            "browser.topsites.contile.enabled",
            "datareporting.healthreport.uploadEnabled",
            "datareporting.policy.dataSubmissionEnabled",
            "datareporting.usage.uploadEnabled",
            "dom.push.connection.enabled",
            "extensions.getAddons.cache.enabled",
            "extensions.systemAddon.update.enabled",
            "extensions.update.enabled",
            "media.gmp-manager.updateEnabled",
            "network.captive-portal-service.enabled",
            "network.connectivity-service.enabled",
            "network.proxy.allow_bypass",
            "network.proxy.failover_direct",
        ),
        False,
    ),
    "browser.region.network.url": "",
    "network.dns.disablePrefetch": True,
    "network.trr.mode": 5,  # no DNS over HTTPS
    "services.settings.server": "data:,#remote-settings-dummy/v1",  # Firefox's own word for none
}

# Their toolbars would keep both windows wider than a phone.
NARROW_FIREFOX = ":root { min-width: 0 !important; } #navigator-toolbox { display: none !important; }"
NARROW_WEBKIT = "* { min-width: 0; margin: 0; padding: 0; font-size: 4px; }"


def program(*names):
    if not (path := next(filter(None, map(shutil.which, names)), None)):
        pytest.fail(f"{names[0]} was not found. {INSTALL}", pytrace=False)
    return path


@contextmanager
def virtual_screen():
    """Gives the value of DISPLAY."""
    command = [program("Xvfb"), "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1600x1200x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as screen:
        try:
            yield f":{int(screen.stdout.readline())}"
        finally:
            screen.terminate()


def _write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def _environment(display, home):
    """A home of its own, for profiles and downloads."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("XDG_", "WAYLAND_"))}
    return kept | {"DISPLAY": display, "HOME": str(home), "LANGUAGE": "en"}


def firefox(display, home, proxy):
    options = webdriver.FirefoxOptions()
    options.binary_location = program("firefox-esr", "firefox")
    options.proxy = Proxy({"httpProxy": proxy, "sslProxy": proxy})
    _write(home / "profile/chrome/userChrome.css", NARROW_FIREFOX)
    options.add_argument("-profile")
    options.add_argument(str(home / "profile"))
    downloads = {"browser.download.folderList": 2, "browser.download.dir": str(home)}
    as_on_a_phone = {
        "browser.download.alwaysOpenPanel": False,
        "toolkit.legacyUserProfileCustomizations.stylesheets": True,
        "ui.useOverlayScrollbars": 1,
    }
    for name, value in (QUIET_FIREFOX | downloads | as_on_a_phone).items():
        options.set_preference(name, value)
    # Without this, a released Firefox ignores services.settings.server.
    environment = _environment(display, home) | {"MOZ_REMOTE_SETTINGS_DEVTOOLS": "1"}
    return webdriver.Firefox(options, webdriver.FirefoxService(program("geckodriver"), env=environment))


def webkit(display, home, proxy):
    _write(home / ".config/gtk-3.0/gtk.css", NARROW_WEBKIT)
    service = webdriver.WebKitGTKService(program("WebKitWebDriver"), env=_environment(display, home))
    options = webdriver.WebKitGTKOptions()
    options.binary_location = program("MiniBrowser", *map(str, Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser")))
    options.proxy = Proxy({"httpProxy": proxy, "sslProxy": proxy, "noProxy": ["127.0.0.1"]})
    options.add_argument("--automation")
    return webdriver.WebKitGTK(options, service)
