"""What an operator sets. Each has an environment variable, and most a flag of `baraza`; docs/hosting.md lists them."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from platformdirs import user_data_path

from baraza.engine.errors import InputError, Place, say


@dataclass(frozen=True)
class Settings:
    data_dir: Path
    password: str = field(repr=False)
    keep_days: int  # 0: for ever
    public_url: str
    scheduler: str


def from_environment() -> Settings:
    def read(name: str) -> str:
        return os.environ.get(f"BARAZA_{name}", "").strip()

    days = read("KEEP_DAYS") or "0"
    if not days.isdecimal():
        raise InputError(say("“{value}” is not a number.", Place("BARAZA_KEEP_DAYS"), value=days))
    folder = Path(read("DATA_DIR")).expanduser() if read("DATA_DIR") else user_data_path("baraza", appauthor=False)
    return Settings(folder, read("PASSWORD"), int(days), read("PUBLIC_URL").rstrip("/"), read("SCHEDULER"))
