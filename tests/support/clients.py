"""People who use Baraza over Streamlit's own websocket, as a browser does."""

import asyncio
import json
import random
import time
from urllib.parse import urlsplit

import websockets
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState

from baraza.engine import gear, loops
from baraza.engine.loops.layout import spread_out

DRAWING, GEARS = spread_out(loops.choapa()), gear.chwaka().gear_names
FINISHED = (ForwardMsg.FINISHED_SUCCESSFULLY, ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY)


class Client:
    def __init__(self, server, page, key="", owner=""):
        self.address, self.page, self.key, self.owner = urlsplit(server.url).netloc, page, key, owner
        self.watching, self.cues, self.turn = None, None, asyncio.Lock()
        self.drawn = asyncio.Event()
        self.widgets, self.states, self.errors = {}, {}, []
        self.query, self.page_hash, self.fragment = "", "", None
        self.chance = random.Random()

    async def connect(self):
        cookie = {"Cookie": f"baraza_key={self.key}; baraza_owner={self.owner}"}
        self.socket = await websockets.connect(
            f"ws://{self.address}/_stcore/stream",
            additional_headers=cookie,
            max_size=None,
            proxy=None,
            ping_interval=None,
        )
        await self.rerun()
        if self.page == "gear":
            await self.do("gear", "rule", "gears")  # the screen whose slider `move` sets
        if self.watching:
            self.cues = await websockets.connect(f"ws://{self.address}/_baraza/cues", proxy=None, ping_interval=None)
            await self._ask_for_cues()
            self.following = asyncio.create_task(self._follow())
        return self

    async def close(self):
        await self.socket.close()
        if self.cues:
            await self.cues.close()

    async def _ask_for_cues(self):
        await self.cues.send("{ticket} {screen}".format(**self.watching))

    async def _follow(self):
        """As pages/static/cues.js does."""
        async for cue in self.cues:
            if cue != self.watching["cue"]:
                await self.rerun()
                self.drawn.set()

    def widget(self, key):
        return next((found for found in self.widgets if key in found), None)

    async def set(self, key, **value):
        """Returns the seconds until the page has finished."""
        state = WidgetState(id=self.widget(key), **value)
        self.states[state.id] = state
        waited = await self.rerun()
        if "trigger_value" in value:
            del self.states[state.id]
        return waited

    async def rerun(self, fragment=""):
        start, before = time.perf_counter(), self.watching
        async with self.turn:
            await self._run(fragment)
        if self.cues and before["screen"] != self.watching["screen"]:
            await self._ask_for_cues()
        return time.perf_counter() - start

    async def _run(self, fragment):
        if not fragment:
            self.fragment = None  # a run of the whole page names the part that reruns by itself, if it still has one
        message = BackMsg()
        request = message.rerun_script
        request.page_name, request.page_script_hash, request.query_string = self.page, self.page_hash, self.query
        request.fragment_id, request.is_auto_rerun = fragment, bool(fragment)
        request.widget_states.widgets.extend(self.states.values())
        await self.socket.send(message.SerializeToString())
        while True:
            async with asyncio.timeout(60):
                reply = ForwardMsg.FromString(await self.socket.recv())
            self._take(reply)
            if reply.WhichOneof("type") == "script_finished" and reply.script_finished in FINISHED:
                return

    def _take(self, reply):
        kind = reply.WhichOneof("type")
        if kind == "page_info_changed":
            self.query = reply.page_info_changed.query_string
        elif kind == "navigation":
            self.page_hash = reply.navigation.page_script_hash
        elif kind == "script_finished" and reply.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN:
            self.fragment = None  # the whole page runs next
        elif kind == "auto_rerun":
            self.fragment = reply.auto_rerun.fragment_id
        elif kind == "delta" and (name := reply.delta.new_element.WhichOneof("type")):
            element = getattr(reply.delta.new_element, name)
            if name == "exception" or (name == "alert" and element.format == element.ERROR):
                self.errors.append(str(element))
            if getattr(element, "id", ""):
                self.widgets[element.id] = None
                if element.id.endswith("kit-header"):
                    self.watching = json.loads(element.json)[0]["page"]["watching"]
        elif kind == "delta" and reply.delta.add_block.expandable.id:
            self.widgets[reply.delta.add_block.expandable.id] = None

    async def slide(self, key, low, high):
        return await self.set(key, double_array_value={"data": [self.chance.randint(low, high)]})

    async def do(self, part, *action):
        sent = {"actions": [[time.time_ns() // 1000, *action]]}
        return await self.set(f"kit-{part}", json_value=json.dumps({"sent": sent}))

    async def move(self):
        """One control to a value that is unlikely to be in any cache. In Loops, another push or a new drawing."""
        if self.page == "lakes":
            return await self.do("lakes", self.chance.choice(["effort", "quota"]), self.chance.randint(0, 100))
        if self.page == "gear":
            return await self.do("gear", "effort", self.chance.choice(GEARS), self.chance.randint(10, 200))
        if self.chance.random() < 0.5:
            return await self.do("loops", "push", self.chance.choice(DRAWING.names), self.chance.choice([-1, 1]))
        drawing = DRAWING.model_dump(include={"variables", "links", "measures"})
        drawing["links"] = self.chance.sample(drawing["links"], len(drawing["links"]) - 3)
        return await self.set("loops-editor", json_value=json.dumps({"edit": drawing | {"number": time.time()}}))

    async def propose(self):
        await self.do("pinned", "send")

    async def watch(self, seconds):
        """Rerun the part of the page that reruns by itself."""
        await asyncio.sleep(seconds)
        await self.rerun(self.fragment)
