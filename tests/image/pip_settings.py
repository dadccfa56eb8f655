"""This machine's way to its package index, as build secrets, so that the image keeps none of it."""

import ast
import subprocess
import sys

INDEX_SETTINGS = ("index-url", "extra-index-url", "trusted-host", "proxy", "timeout", "default-timeout")


def configured():
    command = [sys.executable, "-m", "pip", "config", "list"]
    lines = subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()
    listed = dict(line.split("=", 1) for line in lines)
    return {
        name.removeprefix(section): ast.literal_eval(value)
        for section in ("global.", "install.", ":env:.")  # the last wins, as in pip
        for name, value in listed.items()
        if name.startswith(section)
    }


def secret_options(folder):
    settings, lines, options = configured(), ["[global]"], []
    for name in INDEX_SETTINGS:
        # The build cannot see this machine's folders.
        if values := [each for each in settings.get(name, "").split() if not each.startswith(("file:", "/"))]:
            lines.append(f"{name} = {' '.join(values)}")
    if "cert" in settings:
        lines.append("cert = /run/secrets/pip-cert")
        options.append(f"--secret=id=pip-cert,src={settings['cert']}")
    (folder / "pip.conf").write_text("\n".join(lines) + "\n")
    return [*options, f"--secret=id=pip-conf,src={folder / 'pip.conf'}"]
