"""A scenario as text that fits in a link."""

import base64
import binascii
import zlib
from typing import TypeVar

from baraza.engine.errors import InputError, say
from baraza.engine.values import Value

AnyValue = TypeVar("AnyValue", bound=Value)
LONGEST_LINK = 7000  # proxies refuse addresses over 8 kB
LARGEST_SCENARIO = 1_000_000


def encode(scenario: Value) -> str:
    return base64.urlsafe_b64encode(zlib.compress(scenario.to_json().encode())).decode().rstrip("=")


def decode(kind: type[AnyValue], text: str) -> AnyValue:
    """Return the scenario of this `kind` that a link's text holds, as compressed JSON in Base64."""
    try:
        return kind.from_json(zlib.decompressobj().decompress(base64.urlsafe_b64decode(text + "=="), LARGEST_SCENARIO))
    except (binascii.Error, zlib.error, ValueError, InputError):
        raise InputError(say("This link is cut short, or comes from a newer Baraza.")) from None
