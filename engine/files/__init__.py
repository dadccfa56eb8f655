"""People's bytes as tables and documents, and back."""

from baraza.engine.files.sources import DATA as DATA
from baraza.engine.files.sources import FileLike as FileLike
from baraza.engine.files.sources import Source
from baraza.engine.files.sources import as_source as as_source

__all__ = ["Source"]
