"""Files that are made when they are asked for, and are on offer for as long as their visitor's session lasts.

Streamlit's own downloads are deleted after two script runs of any visitor, which in a full room is before they arrive.
"""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from weakref import WeakValueDictionary

import streamlit as st
from starlette.concurrency import run_in_threadpool
from starlette.responses import PlainTextResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from baraza import language
from baraza.engine.errors import BarazaError
from baraza.pages.serving.front import base_path

ROUTE = "/_baraza/file/"
Make = Callable[[], bytes | str]


@dataclass
class Offer:
    make: Make
    language: str
    token: str = field(default_factory=lambda: secrets.token_urlsafe(24))


_offers: WeakValueDictionary[str, Offer] = WeakValueDictionary()


def address(key: str, make: Make) -> str:
    """The same for a key throughout a session, so that a link which is a run behind gives the newest file."""
    offer = st.session_state.setdefault("downloads", {}).setdefault(key, Offer(make, ""))
    offer.make, offer.language = make, language.current()
    _offers[offer.token] = offer
    return base_path() + ROUTE + offer.token


def _response(token: str) -> Response:
    if not (offer := _offers.get(token)):
        return Response(status_code=404)
    language.use(offer.language)
    headers = {"cache-control": "no-store", "content-disposition": "attachment"}
    try:
        return Response(offer.make(), headers=headers, media_type="application/octet-stream")
    except BarazaError as error:
        return PlainTextResponse(" ".join(language.explained(error)), 422)


class Downloads:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        _before, ours, token = scope.get("path", "").partition(ROUTE)
        await (await run_in_threadpool(_response, token) if ours else self.app)(scope, receive, send)
