"""Pictures that a model holds, such as a map's background. A browser fetches each once, and not with every move."""

import base64
from threading import Lock

from cachetools import LRUCache
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from baraza.pages.serving.front import base_path

ROUTE = "/_baraza/picture/"
HEADERS = {"cache-control": "private, max-age=31536000, immutable", "x-content-type-options": "nosniff"}
MOST_BYTES = 50_000_000  # of Base64, for all pictures together
_pictures: LRUCache[str, str] = LRUCache(maxsize=MOST_BYTES, getsizeof=len)
_lock = Lock()


def address(digest: str, jpeg: str) -> str:
    """Keep a picture to be served, and return its address.

    `jpeg` is in Base64. Only somebody who was shown the model knows its digest.
    """
    with _lock:
        _pictures[digest] = jpeg
    return f"{base_path()}{ROUTE}{digest}.jpg"


def _response(name: str) -> Response:
    """Return the picture with this file name, or “not found” if it is not kept."""
    with _lock:
        jpeg = _pictures.get(name.removesuffix(".jpg"))
    if not jpeg:
        return Response(status_code=404)
    return Response(base64.b64decode(jpeg), status_code=200, headers=HEADERS, media_type="image/jpeg")


class Pictures:
    """ASGI middleware that answers the requests for pictures, and passes all others on to `app`."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        _before, route, name = scope.get("path", "").partition(ROUTE)
        if route:
            response = _response(name)
            await response(scope, receive, send)
        else:
            await self.app(scope, receive, send)
