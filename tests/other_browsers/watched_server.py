"""Starts Baraza with the tests' scripts in its first HTML, since WebKit's driver cannot run one before a page's own."""

from pathlib import Path

from baraza.cli import main
from baraza.pages.serving import front

HERE = Path(__file__).parent
SCRIPTS = "".join(f"<script>{path.read_text()}</script>" for path in (HERE / "watch.js", HERE / "../support/runs.js"))

if __name__ == "__main__":
    plain = front._page
    front._page = lambda code: plain(code).replace("<script>", f"{SCRIPTS}<script>", 1)
    main()
