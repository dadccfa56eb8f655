"""People's JSON, XML, workbooks and databases, read without running or expanding anything."""

import json
import os
import re
import subprocess
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from tempfile import TemporaryDirectory
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from baraza.engine import limits
from baraza.engine.errors import InputError, LimitError, Place, say
from baraza.engine.files import unpack
from baraza.engine.files.sources import Source, damaged, require_size

GZIP_START = b"\x1f\x8b"
JSON_TEXT = re.compile(rb'"(?:[^"\\]++|\\.)*+(?:"|\\?\Z)', re.DOTALL)
XML_TEXT = re.compile(rb"</[^<]*+|>[^<>\"']++(?=<)")  # closing tags, and what stands between tags


def first_character(source: Source) -> str:
    """The file's first character after any byte order mark and white space, which tells JSON from XML."""
    return source.data[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1].decode("latin-1")


def unzipped(source: Source) -> Source:
    """The file itself, or what it holds if it is packed with gzip."""
    if not source.data.startswith(GZIP_START):
        return source
    reader = zlib.decompressobj(16 + zlib.MAX_WBITS)  # with gzip's header
    try:
        data = reader.decompress(source.data, limits.FILE_BYTES + 1)
    except zlib.error:
        raise damaged(source) from None
    require_size(len(data), limits.FILE_BYTES, source.place)
    if not reader.eof:
        raise damaged(source)
    return replace(source, data=data)


def _require_few(source: Source, texts: re.Pattern[bytes], *marks: bytes) -> None:
    """Refuse a file with too many items before it is parsed, when each tiny one would take hundreds of bytes.

    Each of the `marks` begins an item, unless it stands inside a match of `texts`.
    """

    def marks_between(start: int, end: int | None = None) -> int:
        return sum(source.data.count(mark, start, end) for mark in marks)

    if marks_between(0) <= limits.ITEMS:
        return
    items = 0
    position = 0
    for texts_passed, text in enumerate(texts.finditer(source.data)):
        items += marks_between(position, text.start())
        position = text.end()
        if max(items, texts_passed / 2) > limits.ITEMS:
            break
    if items + marks_between(position) > limits.ITEMS:
        raise LimitError(say("The file has more than the limit of {limit} items.", source.place, limit=limits.ITEMS))


def read_json(source: Source) -> Any:
    """Parse a JSON file within the limits. Raise `InputError` with the row if it is not valid."""
    _require_few(source, JSON_TEXT, b",", b"[", b"{")
    try:
        return json.loads(source.text())
    except json.JSONDecodeError as error:
        raise InputError(
            say("This is not valid JSON: {cause}.", Place(source.name, error.lineno), cause=error.msg)
        ) from None
    except (RecursionError, ValueError):
        raise damaged(source) from None


def read_xml(source: Source) -> Element:
    """Parse an XML file within the limits, and return its root. Raise `InputError` if it is faulty or has entities."""
    _require_few(source, XML_TEXT, b"<", b"=")
    try:
        return ElementTree.fromstring(source.text().lstrip())
    except DefusedXmlException:
        raise InputError(say("The file defines XML entities, which Baraza does not expand.", source.place)) from None
    except ParseError as error:
        raise InputError(say("This is not valid XML: {cause}.", source.place, cause=str(error))) from None


@contextmanager
def laid_out_as(kind: str, source: Source) -> Iterator[None]:
    """Around code that walks a document: turn a missing or misshapen part into a refusal that names the file."""
    try:
        yield
    except InputError as error:
        error.messages = tuple(replace(message, place=message.place or source.place) for message in error.messages)
        raise
    except KeyError as error:
        raise InputError(
            say("This is not a complete {kind} file: it lacks {part}.", source.place, kind=kind, part=str(error))
        ) from None
    except (TypeError, ValueError, AttributeError, IndexError, OverflowError, RecursionError):
        raise InputError(say("This is not laid out as a {kind} file is.", source.place, kind=kind)) from None


def unpacked(kind: str, source: Source, *names: str, **environment: str) -> unpack.Tables:
    """Read a workbook, database or map in a process of its own, and return its tables, each as rows of cells.

    `kind` names the function of unpack.py that does it, and `names` are what that needs, such as the tables to read.
    `environment` is added to that of the process. Raise `InputError` if the file is damaged, locked or too large.
    """
    command = [sys.executable, "-P", unpack.__file__, kind, str(limits.CELLS), *names]
    try:
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:  # ours, since a killed process tidies nothing
            environment = {**os.environ, "TMPDIR": folder, "OPENBLAS_NUM_THREADS": "1", **environment}
            done = subprocess.run(
                command, input=source.data, capture_output=True, timeout=limits.UNPACK_SECONDS, env=environment
            )
    except subprocess.TimeoutExpired:
        raise damaged(source) from None
    if done.returncode == unpack.TOO_LARGE or b"memory allocation of" in done.stderr:
        raise too_many_cells(source)
    if done.returncode == unpack.LOCKED:
        raise InputError(say("The workbook is locked with a password. Save a copy without one.", source.place))
    if done.returncode:
        raise damaged(source)
    require_size(len(done.stdout), limits.UNPACKED_BYTES, source.place)
    return json.loads(done.stdout, parse_float=lru_cache(2**14)(float))  # a long table repeats its numbers


def too_many_cells(source: Source) -> LimitError:
    """Make the error for a table that is over the limit of cells."""
    return LimitError(say("The table has more than the limit of {limit} cells.", source.place, limit=limits.CELLS))
