"""What an operator sets. Each has an environment variable, and most a flag of `baraza`; docs/hosting.md lists them."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from platformdirs import user_data_path

from baraza.engine.errors import InputError, Place, say

STORAGE_MB = 5000
JOB_MINUTES = 15


@dataclass(frozen=True)
class Settings:
    """The operator's settings for one server. An empty text means that a setting is not used.

    Attributes
    ----------
    data_dir
        The folder that holds the database.
    password
        Needed to start a place, open a workshop or upload.
    keep_days
        Places and workshops that are unchanged for so many days are deleted. With 0 they are kept for ever.
    public_url
        The address to put in QR codes and private links, in place of the browser's.
    scheduler
        The address of a Dask cluster for long work.
    tiles, tiles_credit
        The address of a tile server, with {z}, {x} and {y}, and the credit that its maps need.
    storage_mb
        The most that the database may hold, in MB, or 0 for no limit.
    job_minutes
        The longest that one piece of long work may run, or 0 for no limit.
    process
        Which of several processes this is.
    front_host
        Where the nginx in front of those processes listens.
    """

    data_dir: Path
    password: str = field(repr=False)
    keep_days: int
    public_url: str
    scheduler: str
    tiles: str = ""
    tiles_credit: str = ""
    storage_mb: int = STORAGE_MB
    job_minutes: int = JOB_MINUTES
    process: str = ""
    front_host: str = ""


def _text(name: str) -> str:
    return os.environ.get(f"BARAZA_{name}", "").strip()


def _whole_number(name: str, default: int) -> int:
    text = _text(name) or str(default)
    if not text.isdecimal():
        raise InputError(say("“{value}” is not a number.", Place(f"BARAZA_{name}"), value=text))
    return int(text)


def _tile_address() -> str:
    address = _text("TILES")
    has_placeholders = all(placeholder in address for placeholder in ("{z}", "{x}", "{y}"))
    if address and not (re.match("https?://|/", address) and has_placeholders):
        example = "https://host/{z}/{x}/{y}.png"
        raise InputError(say("This must be an address such as {example}.", Place("BARAZA_TILES"), example=example))
    return address


def from_environment() -> Settings:
    """The settings that the BARAZA_ variables give. A value that cannot be used raises an `InputError`."""
    tiles = _tile_address()
    folder = _text("DATA_DIR")
    return Settings(
        data_dir=Path(folder).expanduser() if folder else user_data_path("baraza", appauthor=False),
        password=_text("PASSWORD"),
        keep_days=_whole_number("KEEP_DAYS", 0),
        public_url=_text("PUBLIC_URL").rstrip("/"),
        scheduler=_text("SCHEDULER"),
        tiles=tiles,
        tiles_credit=_text("TILES_CREDIT"),
        storage_mb=_whole_number("STORAGE_MB", STORAGE_MB),
        job_minutes=_whole_number("JOB_MINUTES", JOB_MINUTES),
        process=_text("PROCESS"),
        front_host=_text("FRONT_HOST"),
    )
