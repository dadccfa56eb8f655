"""Open a food web, whatever its format."""

from collections.abc import Sequence
from pathlib import Path, PurePath

from baraza.engine.errors import InputError, say
from baraza.engine.files import FileLike, Source, as_source
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.rpath import read_rpath


def read_food_web(files: FileLike | Sequence[FileLike]) -> FoodWeb:
    """From a folder in Rpath's layout, or from its files."""
    sources = gather(files)
    by_stem = {PurePath(source.name).stem.lower(): source for source in sources}
    if not {"model", "diet"} <= by_stem.keys():
        raise InputError(say("A food web in Rpath's layout needs model.csv and diet.csv."))
    return read_rpath(
        PurePath(sources[0].name).parent.name or "Rpath", by_stem["model"], by_stem["diet"], by_stem.get("pedigree")
    )


def gather(files: FileLike | Sequence[FileLike]) -> list[Source]:
    if isinstance(files, str | Path) and Path(files).is_dir():
        return [as_source(path) for path in sorted(Path(files).iterdir()) if path.suffix.lower() == ".csv"]
    return [as_source(file) for file in ([files] if isinstance(files, FileLike) else files)]
