"""Tells each screen, over a websocket of its own, when its room has changed. An idle phone costs no run of the page."""

import asyncio
import time
from contextlib import suppress
from dataclasses import dataclass
from typing import get_args

from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocket, WebSocketDisconnect

from baraza.engine.errors import BarazaError
from baraza.pages import session
from baraza.pages.serving.front import base_path
from baraza.workshop.showing.notifications import Lookout, Screen

ROUTE = "/_baraza/cues"
LOOK_EVERY = 0.15  # seconds
WALL_EVERY = 1.0  # seconds, since a wall changes with every vote


@dataclass
class Watcher:
    """One screen that listens, and the cue that it was last told."""

    ticket: str
    screen: Screen
    told: str = ""
    told_at: float = 0.0


class Cues:
    """Middleware that keeps the screens' websockets, and looks at their rooms while any is open."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app
        self._watchers: dict[int, tuple[WebSocket, Watcher]] = {}
        self._looking: asyncio.Task[None] | None = None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "websocket" or scope["path"] != base_path() + ROUTE:
            await self.app(scope, receive, send)
            return
        socket = WebSocket(scope, receive, send)
        await socket.accept()
        try:
            while True:
                message = await socket.receive()
                if message["type"] != "websocket.receive":
                    break
                ticket, _, screen = (message.get("text") or "")[:100].partition(" ")
                for known in get_args(Screen):
                    if known == screen:
                        self._watchers[id(socket)] = socket, Watcher(ticket, known)
                if not self._looking or self._looking.done():
                    self._looking = asyncio.create_task(self._look())
        finally:
            self._watchers.pop(id(socket), None)

    async def _look(self) -> None:
        lookout = Lookout(session.host)
        while self._watchers:
            watchers = list(self._watchers.values())
            with suppress(BarazaError):  # the pages say what is wrong with the store
                cues = await asyncio.to_thread(lookout.cues, [(each.ticket, each.screen) for _, each in watchers])
                for (socket, watcher), cue in zip(watchers, cues, strict=True):
                    rested = watcher.screen != "wall" or time.monotonic() - watcher.told_at >= WALL_EVERY
                    if cue != watcher.told and rested:
                        watcher.told = cue
                        watcher.told_at = time.monotonic()
                        with suppress(WebSocketDisconnect, RuntimeError):  # it has just gone
                            await socket.send_text(cue)
            await asyncio.sleep(LOOK_EVERY)
