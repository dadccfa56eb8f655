"""People's files as bytes and text, within the limits."""

import codecs
import io
import re
import unicodedata
import zipfile
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path, PurePath

from charset_normalizer import from_bytes

from baraza.engine import limits
from baraza.engine.errors import InputError, LimitError, Message, Place, say
from baraza.engine.files.reading_log import ReadingLog

DATA = Path(__file__).parents[2] / "data"

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What Excel writes for our languages as "CSV", "CSV (MS-DOS)" and "CSV (Macintosh)".
WESTERN_CODE_PAGES = ("cp1252", "cp850", "mac_roman")
WESTERN_LETTERS = "áàâãäéèêëíîïóôõöúüçñåøæß"
ASCII = bytes(range(128))
WESTERN_MARKS = "°º²³ª–—‘’“”€£µ¿¡\xa0"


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
        encoding = self.encoding or self._detect_encoding()
        try:
            text = self.data.decode(encoding)
        except (UnicodeError, LookupError):
            raise InputError(say("The file is not text in {encoding}.", self.place, encoding=encoding)) from None
        if "\0" in text.rstrip("\0"):
            raise InputError(
                say(
                    "This is no text (it holds zero bytes), nor another kind of file that Baraza reads here.",
                    self.place,
                )
            )
        return unicodedata.normalize("NFC", text.rstrip("\0\x1a").lstrip("\ufeff"))

    def _detect_encoding(self) -> str:
        for mark, encoding in BYTE_ORDER_MARKS:
            if self.data.startswith(mark):
                return encoding
        start = self.data[:2000]
        if start.count(0) > len(start) / 4:
            return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
        try:
            self.data.decode()
        except UnicodeDecodeError as error:
            accented = _accented(self.data)
            letters = accented.decode(errors="replace")
            if sum(letter in WESTERN_LETTERS for letter in letters) > letters.count("\ufffd"):
                place = Place(self.name, self.data.count(b"\n", 0, error.start) + 1)
                raise InputError(say("The file is UTF-8 text, but this row holds a damaged letter.", place)) from None
            encoding = _code_page(accented)
            self.notice(say("Read as {encoding} text. Check the accented letters.", self.place, encoding=encoding))
            return encoding
        return "utf-8"


def _accented(data: bytes) -> bytes:
    """Take a sample of the lines that are not plain ASCII, however late in the file they come."""
    lines = (line[0] for line in re.finditer(rb"[^\r\n]+", data) if not line[0].isascii())
    return b"\n".join(line.lstrip(ASCII) if len(line) > 1000 else line for line in islice(lines, 2000))[
        : limits.MEGABYTE
    ]


def _code_page(data: bytes) -> str:
    """Guess the code page. A table has too few accents for statistics, so familiar letters count first."""

    def familiarity(encoding: str) -> float:
        text = data.decode(encoding, "replace")
        scores = [
            letter in WESTERN_LETTERS + WESTERN_MARKS or (letter.lower() in WESTERN_LETTERS and not before.islower())
            for before, letter in zip(" " + text, text, strict=False)
            if not letter.isascii()
        ]
        return sum(scores) / max(len(scores), 1)

    best = max(WESTERN_CODE_PAGES, key=familiarity)
    if familiarity(best) >= 0.8:
        return best
    guess = from_bytes(data).best()
    return guess.encoding if guess else best


def distinct_names(source: Source, names: Iterable[str]) -> list[str]:
    """For parts that a file tells apart by number or position: a blank or a twin gets a name of its own."""
    given = [name[: limits.NAME_LENGTH - 10] if len(name) > limits.NAME_LENGTH else name for name in names]
    taken, turns, found = {name.casefold() for name in given}, Counter[str](), []
    for name in given:
        new, key = name, name.casefold()
        turns[key] += 1
        while (turns[key] > 1 or not name) and (not new or new.casefold() in taken):
            new = f"{name[: limits.NAME_LENGTH - 10] or '?'} ({turns[key]})"
            turns[key] += new.casefold() in taken
        if new != name:
            taken.add(new.casefold())
            twin = say("“{name}” is there more than once. One is now “{new}”.", source.place, name=name, new=new)
            source.notice(twin if name else say("A part has no name. It is now “{new}”.", source.place, new=new))
        found.append(new)
    return found


FileLike = Source | Path | str


def as_source(file: FileLike) -> Source:
    """Read the file at a path. A `Source` is returned as it is."""
    if isinstance(file, Source):
        return file
    path, place = Path(file), Place(str(file))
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
