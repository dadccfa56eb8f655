"""A base for machines that reach no image registry: Debian's own Python, laid out as the official image has it."""

import os
import shutil
import subprocess
import sys


def bootstrap(base, folder):
    """Fill `folder` with the Debian release that the base's tag ends in."""
    if not shutil.which("debootstrap") or os.geteuid() != 0:
        sys.exit(f"{base} cannot be pulled, and making a stand-in needs debootstrap and root.")
    release = base.rpartition("-")[2]
    packages = "--include=python3-venv,ca-certificates"
    subprocess.run(
        ["debootstrap", "--variant=minbase", packages, release, folder], check=True, stdout=subprocess.DEVNULL
    )
    # Debian's Python refuses pip outside a virtual environment.
    subprocess.run(["chroot", folder, "/usr/bin/python3", "-m", "venv", "/usr/local"], check=True)
    subprocess.run(["chroot", folder, "/usr/bin/apt-get", "clean"], check=True)
