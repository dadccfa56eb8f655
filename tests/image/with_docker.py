"""Build and run the image with a Docker engine, with the options of compose.yaml."""

import json
import os
import shutil
import subprocess
from contextlib import contextmanager

IMAGE = "baraza-image-test"


def docker(*arguments):
    return subprocess.run(["docker", *arguments], check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


def engine_answers():
    """The client is often installed where no engine runs."""
    return bool(shutil.which("docker")) and subprocess.run(["docker", "version"], capture_output=True).returncode == 0


class Docker:
    name = "Docker"

    def __init__(self):
        self.volume = f"{IMAGE}-{os.getpid()}"

    def fetch_base(self, base):
        """Returns what the image will be built on."""
        docker("pull", base)
        return base

    def build(self, context, options):
        subprocess.run(["docker", "build", f"--tag={IMAGE}", *options, context], check=True)

    def config(self):
        return json.loads(docker("image", "inspect", IMAGE))[0]["Config"]

    def size(self):
        return docker("images", "--format={{.Size}}", IMAGE)

    @contextmanager
    def start(self, port, environment, log):
        config = self.config()
        (mount_point,), (exposed,) = config["Volumes"], config["ExposedPorts"]
        options = [f"--volume={self.volume}:{mount_point}", *(f"--env={k}={v}" for k, v in environment.items())]
        name = docker("create", "--init", "--cap-drop=ALL", f"--publish=127.0.0.1:{port}:{exposed}", *options, IMAGE)
        try:
            yield Container(name, log)
        finally:
            docker("rm", "--force", name)

    def volume_files(self):
        return docker("run", "--rm", f"--volume={self.volume}:/data", IMAGE, "ls", "/data").splitlines()

    def remove_volume(self):
        docker("volume", "rm", "--force", self.volume)


class Container:
    def __init__(self, name, log):
        self.name = name
        self.process = subprocess.Popen(["docker", "start", "--attach", name], stdout=log, stderr=log)

    def execute(self, *command):
        return subprocess.run(["docker", "exec", self.name, *command], capture_output=True, text=True)

    def user_id(self):
        return int(self.execute("stat", "--format=%u", "/proc/1").stdout)

    def terminate(self):
        docker("kill", "--signal=TERM", self.name)
