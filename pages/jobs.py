"""Long work: it starts from a button, waits its turn, shows progress and can be cancelled."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st

from baraza.engine.compute.jobs import Job, Queue
from baraza.engine.compute.runner import Runner
from baraza.language import _
from baraza.pages import cache, session, widgets

Result = TypeVar("Result")


@functools.cache
def queue() -> Queue:
    return Queue(runner=Runner(scheduler=session.current_settings().scheduler or None))


def run(label: str, key: str, function: Callable[..., Result], *arguments: Any, quick: bool = False) -> Result | None:
    """The result for these arguments once it is there. Work for earlier arguments is dropped."""
    if quick:
        return cache.once(function, *arguments)
    slot = f"job-{key}"
    if slot in st.session_state and st.session_state[slot][0] != arguments:
        _drop(slot)
    if slot not in st.session_state:

        def start() -> None:
            st.session_state[slot] = (arguments, queue().submit(function, *arguments))

        widgets.button(label, f"start-{key}", start, type="primary")
        return None
    job: Job = st.session_state[slot][1]
    if job.future.done():
        if job.future.exception():
            del st.session_state[slot]  # so that it can be tried again
        return job.future.result()
    _progress(slot, job)
    return None


def result(key: str, *arguments: Any) -> Any:
    """What `run` has found for these arguments, if it is done."""
    asked, job = st.session_state.get(f"job-{key}", (None, None))
    return job.future.result() if asked == arguments and job.future.done() and not job.future.exception() else None


def _drop(slot: str) -> None:
    if entry := st.session_state.pop(slot, None):
        entry[1].cancel()


@widgets.every(0.5)
def _progress(slot: str, job: Job) -> None:
    ahead = queue().ahead_of(job)
    st.progress(job.progress, _("Waiting. Ahead of you: {count}.", count=ahead) if ahead else _("Working…"))
    if st.button(_("Cancel"), key=f"cancel-{slot}"):
        _drop(slot)
    if job.future.done() or slot not in st.session_state:
        st.rerun()
