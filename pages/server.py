"""What happens around the pages: start-up, compression, and errors that nobody foresaw."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import streamlit as st
from starlette.middleware import Middleware
from starlette.middleware.gzip import GZipMiddleware

from baraza.language import _
from baraza.pages.jobs import QUEUE
from baraza.warm import warm

# Streamlit sends its scripts uncompressed: 11 MB to each phone.
MIDDLEWARE = [Middleware(GZipMiddleware, compresslevel=5)]


@asynccontextmanager
async def lifespan(app: st.App) -> AsyncIterator[None]:
    print("Starting. The first start compiles the models, which takes about half a minute.", flush=True)
    warm()
    print(f"Baraza is at http://{st.get_option('server.address')}:{st.get_option('server.port')}", flush=True)
    yield
    QUEUE.cancel_all()


def on_script_error(error: Exception) -> bool:
    st.error(_("Something went wrong in Baraza itself. Your work is kept. Undo your last change, or reload the page."))
    return True
