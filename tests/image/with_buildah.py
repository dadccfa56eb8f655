"""Build and run the image with no engine. A container is then a chroot on this machine's network."""

import json
import subprocess
from contextlib import contextmanager, suppress

import psutil
from platformdirs import user_cache_path

from . import stand_in

IMAGE = "localhost/baraza-image-test"
# A store of its own, so that no other build takes the stand-in for the real base.
STORE = user_cache_path("baraza-image-test", appauthor=False)
BUILDAH = ["buildah", "--storage-driver=vfs", f"--root={STORE / 'root'}", f"--runroot={STORE / 'run'}"]
STAND_IN_LABEL = "baraza.stand-in"


def buildah(*arguments):
    return subprocess.run([*BUILDAH, *arguments], check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


def succeeds(*arguments):
    return subprocess.run([*BUILDAH, *arguments], capture_output=True).returncode == 0


def inspect(image):
    return json.loads(buildah("inspect", "--type=image", image))


def is_stand_in(image):
    return STAND_IN_LABEL in (inspect(image)["Docker"]["config"].get("Labels") or {})


@contextmanager
def working_container(image):
    name = buildah("from", "--pull-never", image)
    try:
        yield name
    finally:
        buildah("rm", name)


class Buildah:
    name = "buildah"

    def __init__(self, scratch):
        self.scratch, self.volume = scratch, scratch / "volume"

    def fetch_base(self, base):
        """Returns what the image will be built on."""
        base = f"docker.io/library/{base}"
        if not succeeds("pull", base) and not succeeds("inspect", "--type=image", base):
            print(f"{base} cannot be pulled. Making a stand-in, which is kept in {STORE}.")
            stand_in.bootstrap(base, self.scratch / "base")
            with working_container("scratch") as name:
                buildah("add", "--quiet", name, self.scratch / "base", "/")
                path = "PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"
                buildah("config", f"--label={STAND_IN_LABEL}=yes", f"--env={path}", "--env=LANG=C.UTF-8", name)
                buildah("commit", "--quiet", "--format=docker", name, base)
        return f"a STAND-IN for {base} (debootstrap, with Debian's Python)" if is_stand_in(base) else base

    def build(self, context, options):
        # Only Docker's format keeps a health check.
        how = ["--isolation=chroot", "--format=docker", "--pull-never", "--layers", "--force-rm"]
        subprocess.run([*BUILDAH, "build", *how, f"--tag={IMAGE}", *options, context], check=True)
        buildah("rmi", "--prune")  # with vfs, each old layer is a whole copy

    def config(self):
        return inspect(IMAGE)["Docker"]["config"]

    def size(self):
        return buildah("images", "--format={{.Size}}", IMAGE)

    @contextmanager
    def start(self, port, environment, log):
        environment = environment | {"BARAZA_HOST": "127.0.0.1", "BARAZA_PORT": port}
        config = self.config()
        (mount_point,) = config["Volumes"]
        with working_container(IMAGE) as name:
            if not self.volume.exists():
                # As in Docker, a new volume takes its owner from the image.
                subprocess.run(["cp", "-a", buildah("mount", name) + mount_point, self.volume], check=True)
            # Or buildah mounts a volume of its own over this one.
            buildah("config", f"--volume={mount_point}-", name)
            options = [f"--volume={self.volume}:{mount_point}", *(f"--env={k}={v}" for k, v in environment.items())]
            run = [*BUILDAH, "run", "--isolation=chroot", "--cap-drop=ALL", *options, name, "--"]
            container = Container(run, [*(config.get("Entrypoint") or []), *config["Cmd"]], log)
            try:
                yield container
            finally:
                container.kill()

    def volume_files(self):
        return [path.name for path in self.volume.iterdir()]

    def remove_volume(self):
        """It goes with the scratch folder."""


class Container:
    def __init__(self, run, command, log):
        self.run = run
        self.process = subprocess.Popen([*run, *command], stdin=subprocess.DEVNULL, stdout=log, stderr=log)

    def execute(self, *command):
        return subprocess.run([*self.run, *command], stdin=subprocess.DEVNULL, capture_output=True, text=True)

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True) if self.process.poll() is None else []

    def first_process(self):
        """What would be process 1: the first below buildah's own."""
        return next(each for each in self.descendants() if not each.cmdline()[0].startswith("buildah"))

    def user_id(self):
        return self.first_process().uids().effective

    def terminate(self):
        self.first_process().terminate()

    def kill(self):
        for each in self.descendants():
            with suppress(psutil.NoSuchProcess):
                each.kill()
        self.process.kill()
        self.process.wait()
