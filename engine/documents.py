"""People's JSON and XML, read without running or expanding anything."""

import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from baraza.engine import limits
from baraza.engine.errors import InputError, LimitError, Place, say
from baraza.engine.files import Source, damaged, require_size

GZIP_START = b"\x1f\x8b"


def first_character(source: Source) -> str:
    return source.data[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1].decode("latin-1")


def unzipped(source: Source) -> Source:
    if not source.data.startswith(GZIP_START):
        return source
    reader = zlib.decompressobj(31)
    try:
        data = reader.decompress(source.data, limits.FILE_BYTES + 1)
    except zlib.error:
        raise damaged(source) from None
    require_size(len(data), limits.FILE_BYTES, source.place)
    if not reader.eof:
        raise damaged(source)
    return replace(source, data=data)


def _require_few(source: Source, *marks: bytes) -> None:
    """Before parsing: each tiny item of a hostile file would take hundreds of bytes."""
    if sum(map(source.data.count, marks)) > limits.ITEMS:
        raise LimitError(say("The file has more than the limit of {limit} items.", source.place, limit=limits.ITEMS))


def read_json(source: Source) -> Any:
    _require_few(source, b",", b"[", b"{")
    try:
        return json.loads(source.text())
    except json.JSONDecodeError as error:
        raise InputError(
            say("This is not valid JSON: {cause}.", Place(source.name, error.lineno), cause=error.msg)
        ) from None
    except (RecursionError, ValueError):
        raise damaged(source) from None


def read_xml(source: Source) -> Element:
    _require_few(source, b"<", b"=")
    try:
        return ElementTree.fromstring(source.text().lstrip())
    except DefusedXmlException:
        raise InputError(say("The file defines XML entities, which Baraza does not expand.", source.place)) from None
    except ParseError as error:
        raise InputError(say("This is not valid XML: {cause}.", source.place, cause=str(error))) from None


@contextmanager
def laid_out_as(kind: str, source: Source) -> Iterator[None]:
    """For code that walks a document: a missing or misshapen part is the file's fault, and every fault names the
    file.
    """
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
