"""People's files as bytes and text, within the limits."""

import io
import unicodedata
import zipfile
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePath

from baraza.engine import limits
from baraza.engine.errors import InputError, LimitError, Message, Place, say
from baraza.engine.files.decoding import decode
from baraza.engine.files.reading_log import ReadingLog

DATA = Path(__file__).parents[2] / "data"


@dataclass(frozen=True)
class Source:
    """A file's bytes, and what the user has said about how to read them.

    Every reader takes a path or a `Source`. Give a `Source` to set an option, or to see its `notices` afterwards.

    Attributes
    ----------
    name
        The file's name, for messages. Its ending helps to tell the format.
    data
        The file's content, of 50 MB at most.
    encoding
        The encoding of a text file, such as "cp1252". It is detected if it is not given.
    decimal
        The decimal mark, "." or ",". Without it, a file in which 1,234 could mean either is refused.
    columns
        For each of Baraza's columns that the file calls otherwise, the file's own heading.
    tables
        Which sheet or file holds which table, as pairs of the table's kind and that name. The kind "" stands for
        whatever table is needed.
    bundled
        Whether the file was found in a folder or a zip, and not picked by itself. Readers set this.
    account
        The log of what was used, left out and assumed. Readers fill it.
    """

    name: str
    data: bytes
    encoding: str | None = None
    decimal: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    tables: Sequence[tuple[str, str]] = ()
    bundled: bool = False
    account: ReadingLog = field(default_factory=ReadingLog, compare=False, repr=False)

    def __post_init__(self) -> None:
        require_size(len(self.data), limits.FILE_BYTES, self.place)

    @property
    def place(self) -> Place:
        """The whole file, as the place of a message."""
        return Place(self.name)

    @property
    def suffix(self) -> str:
        """The name's ending in lower case, such as ".csv"."""
        return PurePath(self.name).suffix.lower()

    @property
    def title(self) -> str:
        """The name without its folder and ending."""
        return PurePath(self.name).stem[: limits.NAME_LENGTH] or "?"

    @property
    def notices(self) -> list[Message]:
        """What a reader left out of this file, and what it assumed."""
        return [*self.account.left_out, *self.account.assumed]

    def notice(self, message: Message) -> None:
        """Record something that a reader assumed."""
        self.account.assumed.append(message)

    def text(self) -> str:
        """Decode the bytes. Raises `InputError` if they are no text."""
        text, note = decode(self.data, self.encoding, self.name)
        if note:
            self.notice(note)
        if "\0" in text.rstrip("\0"):
            raise InputError(
                say(
                    "This is no text (it holds zero bytes), nor another kind of file that Baraza reads here.",
                    self.place,
                )
            )
        return unicodedata.normalize("NFC", text.rstrip("\0\x1a").lstrip("\ufeff"))


def distinct_names(source: Source, names: Iterable[str]) -> list[str]:
    """Give a blank name or a twin a name of its own, such as “Fish (2)”, with a note.

    This is for parts that a file tells apart by number or position.
    """
    longest_stem = limits.NAME_LENGTH - 10  # leaves room for the number
    given = [name[:longest_stem] if len(name) > limits.NAME_LENGTH else name for name in names]
    taken = {name.casefold() for name in given}
    last_number = Counter[str]()  # that each name was given
    distinct = []
    for name in given:
        key = name.casefold()
        last_number[key] += 1
        if name and last_number[key] == 1:
            distinct.append(name)
            continue
        stem = name[:longest_stem] or "?"
        while f"{stem} ({last_number[key]})".casefold() in taken:
            last_number[key] += 1
        new = f"{stem} ({last_number[key]})"
        taken.add(new.casefold())
        distinct.append(new)
        if name:
            source.notice(
                say("“{name}” is there more than once. One is now “{new}”.", source.place, name=name, new=new)
            )
        else:
            source.notice(say("A part has no name. It is now “{new}”.", source.place, new=new))
    return distinct


FileLike = Source | Path | str


def as_source(file: FileLike) -> Source:
    """Read the file at a path. A `Source` is returned as it is."""
    if isinstance(file, Source):
        return file
    path = Path(file)
    place = Place(str(file))
    try:
        if path.is_dir():
            raise InputError(say("This is a folder, where a file is needed.", place))
        require_size(path.stat().st_size, limits.FILE_BYTES, place)
        with path.open("rb") as stream:
            return Source(str(file), stream.read(limits.FILE_BYTES + 1))
    except FileNotFoundError:
        raise InputError(say("There is no such file.", place)) from None
    except OSError as error:
        raise InputError(say("The file cannot be opened: {cause}.", place, cause=error.strerror)) from None


def require_size(size: int, limit: int, place: Place) -> None:
    """Raise `LimitError` if `size` is over `limit`, both in bytes."""
    if size > limit:
        raise LimitError(
            say("The file holds more than the limit of {limit} MB.", place, limit=limit // limits.MEGABYTE)
        )


def damaged(source: Source) -> InputError:
    """Make the error for a file that cannot be unpacked or parsed."""
    return InputError(say("The file is damaged or cut short.", source.place))


def open_archive(source: Source) -> zipfile.ZipFile:
    """Open a zip, unless it is damaged or would unpack to more than the limit."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(source.data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise damaged(source) from None
    require_size(sum(member.file_size for member in archive.infolist()), limits.UNPACKED_BYTES, source.place)
    return archive
