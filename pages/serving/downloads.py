"""Files that are made when they are asked for, and are on offer for as long as their visitor's session lasts.

Streamlit's own downloads are deleted after two script runs of any visitor, which in a full room is before they arrive.
"""

import asyncio
import math
import secrets
import time
from collections.abc import AsyncIterator, Callable
from dataclasses import dataclass, field
from weakref import WeakValueDictionary

import streamlit as st
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse, Response, StreamingResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from baraza import language
from baraza.engine.compute.jobs import REPLACED, Job
from baraza.engine.errors import BarazaError
from baraza.pages.serving.front import base_path

ROUTE = "/_baraza/file/"
LOOK_EVERY = 0.05  # seconds
PROGRESS_EVERY = 1.0  # seconds
GIVEN_UP = 30.0  # seconds without a request, after which a tap asks for the newest file again
PIECE = 256_000  # bytes
ZIP_START = b"PK\x03\x04"
NO_STORE = {"cache-control": "no-store"}
Make = Callable[[], bytes | str | Job]  # gives the file, or the long work that makes it


@dataclass
class Offer:
    """A file that can be downloaded: how to make it, in which language, and the secret token of its address."""

    make: Make
    language: str
    token: str = field(default_factory=lambda: secrets.token_urlsafe(24))
    awaited: Job | None = None  # kept between requests, so that a room which keeps changing still gets its file
    asked: float = 0.0  # when it was last waited for


_offers: WeakValueDictionary[str, Offer] = WeakValueDictionary()


def address(key: str, make: Make) -> str:
    """Offer a file, and return its address.

    It is the same for a key throughout a session, so that a link which is a run behind gives the newest file.
    """
    offer = st.session_state.setdefault("downloads", {}).setdefault(key, Offer(make, ""))
    offer.make = make
    offer.language = language.current()
    _offers[offer.token] = offer
    return base_path() + ROUTE + offer.token


def _made(offer: Offer) -> bytes | str | Job:
    language.use(offer.language)
    return offer.make()


async def _file(offer: Offer, until: float) -> bytes | str | Job:
    """The file, or its job if that is still at work when the clock reaches `until`."""
    job = offer.awaited if time.monotonic() - offer.asked < GIVEN_UP else None
    while True:
        if job is None or job.stopped == REPLACED:  # somebody has asked for a newer one
            made = await run_in_threadpool(_made, offer)
            if not isinstance(made, Job):
                return made
            job = made
        if job.future.done():
            offer.awaited = None
            return job.result()
        if time.monotonic() >= until:
            offer.awaited = job
            offer.asked = time.monotonic()
            return job
        await asyncio.sleep(LOOK_EVERY)


async def _in_pieces(content: bytes) -> AsyncIterator[bytes]:
    """So that a slow phone holds one piece in the server's memory, and not a copy of the file."""
    for start in range(0, len(content), PIECE):
        yield content[start : start + PIECE]


async def _response(token: str, wants_progress: bool) -> Response:
    offer = _offers.get(token)
    if not offer:
        return Response(status_code=404)
    language.use(offer.language)
    try:
        file = await _file(offer, time.monotonic() + PROGRESS_EVERY if wants_progress else math.inf)
    except BarazaError as error:
        return PlainTextResponse(" ".join(language.explained(error)), 422)
    if isinstance(file, Job):
        return PlainTextResponse(language.percent(file.progress), 202, NO_STORE)
    content = file.encode() if isinstance(file, str) else file
    headers = NO_STORE | {"content-disposition": "attachment", "content-length": str(len(content))}
    # A workbook is a zip, and one that is named as such is not compressed again for each phone.
    kind = "application/zip" if content.startswith(ZIP_START) else "application/octet-stream"
    return StreamingResponse(_in_pieces(content), headers=headers, media_type=kind)


class Downloads:
    """A request that prefers `respond-async` (RFC 7240) hears of long work's progress. Any other waits for the file."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        _before, ours, token = scope.get("path", "").partition(ROUTE)
        if not ours:
            await self.app(scope, receive, send)
            return
        response = await _response(token, Headers(scope=scope).get("prefer") == "respond-async")
        await response(scope, receive, send)
