"""Keys, codes and rate limits."""

import hashlib
import secrets
import threading
import time
from collections import deque

from cachetools import TTLCache

from baraza.engine.errors import BarazaError, LimitError, say

CODE_LETTERS, CODE_LENGTH = "ABCDEFGHJKMNPQRSTUVWXYZ23456789", 6  # none that looks like another


class NotAllowedError(BarazaError):
    """This key may not do that."""


class WaitingError(BarazaError):
    """This key has asked for a seat, and the facilitator has not answered yet."""


def new_key() -> str:
    return secrets.token_urlsafe(24)


def hashed(key: str) -> str:
    """A key is 192 random bits, so a plain hash cannot be searched."""
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()


def claim_number(key_hash: str) -> int:
    """Shown on the phone and to the facilitator, who can so tell which phone is asking."""
    return 10 + int(key_hash[:8], 16) % 90


def new_code() -> str:
    return "".join(secrets.choice(CODE_LETTERS) for _ in range(CODE_LENGTH))


def typed_code(text: str) -> str:
    return "".join(letter for letter in text[:50].upper() if letter.isalnum())


class RateLimit:
    """At most `count` events for each caller in any `seconds`."""

    def __init__(self, count: int, seconds: float) -> None:
        self._count, self._seconds, self._lock = count, seconds, threading.Lock()
        self._events: TTLCache[object, deque[float]] = TTLCache(100_000, seconds)

    def check(self, caller: object) -> None:
        with self._lock:
            events = self._events.get(caller, ())
            if len(events) == self._count and time.monotonic() - min(events) < self._seconds:
                raise LimitError(say("Too many tries in a short time. Wait a little, and try again."))

    def record(self, caller: object) -> None:
        with self._lock:
            events = self._events[caller] = self._events.get(caller, deque(maxlen=self._count))
            events.append(time.monotonic())

    def spend(self, caller: object) -> None:
        self.check(caller)
        self.record(caller)
