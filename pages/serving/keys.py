"""The cookies that hold keys. The server sets them, so that no script reads them and Safari keeps them beyond a week.

A page talks to its session over a websocket, which cannot set a cookie. So pages/static/page.js posts a new key here.
That needs no session, and so works on any process.
"""

import re
from collections.abc import Mapping

from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from baraza.pages.serving.front import base_path, held_key, set_key

ROUTE = "/_baraza/keys"
HEADER = "x-baraza-"  # and the key's name. A browser lets no other site send such a header.
SEAT = "key"
FORMER_SEAT = "former"
PLACE_LINK = "place"
KEY = re.compile(r"[\w-]{1,100}", re.ASCII)
FORGET = "."  # in place of a key, since proxies drop an empty header


def _keys_to_set(request: Request, handed: Mapping[str, str]) -> dict[str, str]:
    """Return the keys to put in cookies, by name: those `handed` over, and the seats already held.

    Seats that are held are set again, which renews them and takes over those that an older Baraza's script set.
    """
    held = {name: held_key(request, name) for name in (SEAT, FORMER_SEAT)}
    keys = {name: key for name, key in held.items() if KEY.fullmatch(key)}
    if SEAT in keys and handed.get(SEAT, "") not in ("", keys[SEAT]):
        keys[FORMER_SEAT] = keys[SEAT]
    return keys | dict(handed)


def _response(request: Request) -> Response:
    """Answer a page's request to set or forget its keys' cookies. A malformed key, or another sender, is refused."""
    if f"{HEADER}page" not in request.headers:
        return Response(status_code=403)
    handed = {}
    for name in (SEAT, PLACE_LINK):
        key = request.headers.get(HEADER + name)
        if key == FORGET:
            handed[name] = ""
        elif key and KEY.fullmatch(key):
            handed[name] = key
        elif key:
            return Response(status_code=400)
    response = Response(status_code=204, headers={"cache-control": "no-store"})
    for name, key in _keys_to_set(request, handed).items():
        set_key(request, response, name, key)
    return response


class Keys:
    """ASGI middleware that answers the requests to set cookies, and passes all others on to `app`."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") == "POST" and scope["path"] == base_path() + ROUTE:
            await _response(Request(scope))(scope, receive, send)
        else:
            await self.app(scope, receive, send)
