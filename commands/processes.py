"""`baraza --processes N`: several processes on one data folder, behind an nginx of their own."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
from contextlib import ExitStack
from importlib.resources import files
from pathlib import Path

from jinja2 import Template

from baraza import settings
from baraza.engine.errors import InputError, Place, say
from baraza.workshop import invitation
from baraza.workshop.store import Store

LOOK_SECONDS = 1  # between checks that every process is running
STOPPING_SECONDS = 20  # that a process has to stop by itself
SOCKETS = 8192


def _free_ports(count: int) -> list[int]:
    with ExitStack() as stack:
        probes = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [probe.getsockname()[1] for probe in probes]


def _start(number: int, port: int, front_host: str, base_path: str) -> subprocess.Popen[bytes]:
    """Start one more Baraza process, which listens on a port of this machine's loopback for the nginx in front."""
    trusted = os.environ.get("FORWARDED_ALLOW_IPS", "127.0.0.1")
    environment = os.environ | {
        "BARAZA_PROCESS": str(number),
        "BARAZA_FRONT_HOST": front_host,
        "FORWARDED_ALLOW_IPS": trusted if trusted == "*" else f"{trusted},127.0.0.1",
        "STREAMLIT_SERVER_HEADLESS": "true",
    }
    options = ["--host=127.0.0.1", f"--port={port}", f"--base-path={base_path}", "--processes=1"]
    command = [sys.executable, "-P", "-c", "from baraza.cli import main; main()", *options]
    return subprocess.Popen(command, env=environment)


def _stop(processes: list[subprocess.Popen[bytes]]) -> None:
    for process in processes:
        process.terminate()
    for process in processes:
        try:
            process.wait(STOPPING_SECONDS)
        except subprocess.TimeoutExpired:
            process.kill()


def serve(count: int, host: str, port: int, base_path: str) -> None:
    """Run `count` processes until told to stop. One that dies is started again, and its phones go to another."""
    nginx = shutil.which("nginx") or shutil.which("/usr/sbin/nginx")
    if sys.platform == "win32" or not nginx:
        raise InputError(say("Several processes need nginx, on Linux or a Mac.", Place("--processes")))
    import resource

    # Each phone holds four sockets of nginx's, and the usual limit is 1,024.
    allowed = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (SOCKETS if allowed < 0 else min(SOCKETS, allowed), allowed))
    folder = settings.from_environment().data_dir
    Store(folder).close()  # made and migrated once, before the processes share it
    ports = dict(enumerate(_free_ports(count), 1))
    stopping = threading.Event()
    for ending in (signal.SIGTERM, signal.SIGINT):
        signal.signal(ending, lambda *_: stopping.set())
    template = Template((files("baraza.commands") / "nginx.conf.jinja").read_text("utf-8"))
    with tempfile.TemporaryDirectory() as scratch:
        listen = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
        Path(scratch, "nginx.conf").write_text(template.render(listen=listen, ports=ports, sockets=SOCKETS), "utf-8")
        front = subprocess.Popen([nginx, "-p", scratch, "-e", "stderr", "-c", "nginx.conf"])
        running = {number: _start(number, own, host, base_path) for number, own in ports.items()}
        print(invitation.announcement(host, port, base_path))
        print(f"{count} processes keep their places and workshops in {folder}", flush=True)
        try:
            while not stopping.wait(LOOK_SECONDS):
                if front.poll() is not None:
                    raise InputError(say("nginx has stopped. Its own message is above.", Place(listen)))
                for number, process in running.items():
                    if process.poll() is not None:
                        print(f"Process {number} has stopped, and starts again.", flush=True)
                        running[number] = _start(number, ports[number], host, base_path)
        finally:
            _stop([*running.values(), front])
