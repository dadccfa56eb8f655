"""What an operator sets. Each has an environment variable, and most a flag of `baraza`; docs/hosting.md lists them."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from platformdirs import user_data_path

from baraza.engine.errors import InputError, Place, say

STORAGE_MB, JOB_MINUTES = 5000, 15


@dataclass(frozen=True)
class Settings:
    data_dir: Path
    password: str = field(repr=False)
    keep_days: int  # 0: for ever
    public_url: str
    scheduler: str
    tiles: str = ""  # the address of a tile server, with {z}, {x} and {y}
    tiles_credit: str = ""
    storage_mb: int = STORAGE_MB  # 0: no limit, as for the next
    job_minutes: int = JOB_MINUTES
    process: str = ""  # which of several this is
    front_host: str = ""  # where the nginx in front of them listens


def from_environment() -> Settings:
    def read(name: str) -> str:
        return os.environ.get(f"BARAZA_{name}", "").strip()

    def whole(name: str, default: int) -> int:
        if not (text := read(name) or str(default)).isdecimal():
            raise InputError(say("“{value}” is not a number.", Place(f"BARAZA_{name}"), value=text))
        return int(text)

    if (tiles := read("TILES")) and not (re.match("https?://|/", tiles) and all(f"{{{x}}}" in tiles for x in "zxy")):
        raise InputError(
            say(
                "This must be an address such as {example}.",
                Place("BARAZA_TILES"),
                example="https://host/{z}/{x}/{y}.png",
            )
        )
    folder = Path(read("DATA_DIR")).expanduser() if read("DATA_DIR") else user_data_path("baraza", appauthor=False)
    return Settings(
        folder,
        read("PASSWORD"),
        whole("KEEP_DAYS", 0),
        read("PUBLIC_URL").rstrip("/"),
        read("SCHEDULER"),
        tiles,
        read("TILES_CREDIT"),
        whole("STORAGE_MB", STORAGE_MB),
        whole("JOB_MINUTES", JOB_MINUTES),
        read("PROCESS"),
        read("FRONT_HOST"),
    )
