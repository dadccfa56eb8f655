"""`make image-test`: build the Dockerfile, hold a meeting in it, and find the meeting in a second container."""

import re
import shutil
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from baraza.pages.serving.preparing import READY
from support.browser import free_port, wait_until_healthy

from . import meeting, pip_settings
from .with_buildah import Buildah
from .with_docker import Docker, engine_answers

ROOT = Path(__file__).parents[2]
USER_ID = 10001
GRACE_SECONDS = 30  # as in compose.yaml


def choose_builder(scratch):
    if engine_answers():
        return Docker()
    if shutil.which("buildah"):
        return Buildah(scratch)
    sys.exit("The image test needs a running Docker engine, or buildah.")


def check_health(container, command):
    healthy = container.execute(*command)
    assert healthy.returncode == 0, f"The health check failed:\n{healthy.stderr}"
    unserved = container.execute("env", f"BARAZA_PORT={free_port()}", *command)
    assert unserved.returncode == 1, "The health check does not fail where no server answers."


def check_kernels(log, processes):
    deadline = time.monotonic() + 180
    while log.read_text().count(READY) < processes:
        assert time.monotonic() < deadline, "The models were not ready in time."
        time.sleep(0.2)
    assert "[cache] data saved" not in log.read_text(), "A kernel was compiled after the build."
    assert "[cache] data loaded" in log.read_text(), "No kernel was loaded from the image's cache."


def check_stop(builder, container):
    """The exit status tells nothing, since uvicorn ends by raising the signal again. A closed database does."""

    def database_is_open():
        return any(name.endswith("-wal") for name in builder.volume_files())

    assert database_is_open(), "No database is open on the volume."
    asked = time.monotonic()
    container.terminate()
    container.process.wait(GRACE_SECONDS)
    print(f"It stopped {time.monotonic() - asked:.1f} s after SIGTERM.")
    assert not database_is_open(), "The server stopped without closing its database."


@contextmanager
def serving(builder, port, log, processes):
    """A new container on the one volume, which must be healthy and unprivileged, and must stop cleanly."""
    environment = {"NUMBA_DEBUG_CACHE": "1", "BARAZA_PROCESSES": processes}
    with log.open("w") as output, builder.start(port, environment, output) as container:
        try:
            assert wait_until_healthy(f"http://127.0.0.1:{port}", container.process), "The server did not start."
            user = container.user_id()
            assert user == USER_ID, f"The server runs as user {user}."
            check_health(container, builder.config()["Healthcheck"]["Test"][1:])
            check_kernels(log, processes)
            print(f"A container is healthy, runs as user {user}, and compiled no kernel.")
            yield
            check_kernels(log, processes)
            check_stop(builder, container)
            assert "Traceback" not in log.read_text(), "The server logged an error."
        except Exception:
            print("The server's log:", re.sub(r"\[cache] (index|data loaded).*\n", "", log.read_text()), sep="\n")
            raise


def meet_and_restart(builder, scratch):
    port, log = free_port(), scratch / "server.log"
    with meeting.desk_and_phone() as visitors:
        with serving(builder, port, log, processes=2):
            meeting.hold(f"http://127.0.0.1:{port}", *visitors)
            meeting.check_outcome(*visitors)
            print("The meeting was held.")
        addresses = [visitor.page.url for visitor in visitors]
        for visitor in visitors:
            visitor.page.goto("about:blank")  # or what is still on the screen would pass for found
        with serving(builder, port, log, processes=1):
            for visitor, address in zip(visitors, addresses, strict=True):
                visitor.open(address)
            meeting.check_outcome(*visitors)
            print("It found the meeting on the volume.")


def main():
    began = time.monotonic()
    with tempfile.TemporaryDirectory(prefix="baraza-image-") as folder:
        scratch = Path(folder)
        builder = choose_builder(scratch)
        base = builder.fetch_base(re.search(r"^FROM (\S+)", (ROOT / "Dockerfile").read_text(), re.MULTILINE)[1])
        builder.build(ROOT, pip_settings.secret_options(scratch))
        built = time.monotonic()
        try:
            meet_and_restart(builder, scratch)
        finally:
            builder.remove_volume()
    print(f"Passed with {builder.name}, on {base}.")
    print(f"The image: {builder.size()}. Building: {built - began:.0f} s. Checking: {time.monotonic() - built:.0f} s.")


if __name__ == "__main__":
    main()
