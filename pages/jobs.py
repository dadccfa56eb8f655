"""Long work: it starts from a button, waits its turn, shows progress and can be cancelled."""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from baraza.engine.compute.jobs import Job, Queue
from baraza.engine.compute.runner import Runner
from baraza.language import _
from baraza.pages import cache, session, widgets
from baraza.pages.serving import turns
from baraza.pages.serving.streamlit_internals import is_connected, session_id

Result = TypeVar("Result")


class _Started(NamedTuple):
    """A job that this session has started, and what it asked for."""

    arguments: tuple[Any, ...]
    job: Job


@functools.cache
def queue() -> Queue:
    """The one queue that everybody on this server shares."""
    chosen = session.current_settings()
    return Queue(
        runner=Runner(scheduler=chosen.scheduler or None, checkpoint=turns.PAGES.give_way), minutes=chosen.job_minutes
    )


def _submit(function: Callable[..., Any], arguments: tuple[Any, ...], in_pieces: bool) -> Job:
    def work(runner: Runner) -> Any:
        return function(*arguments, runner=runner) if in_pieces else runner.whole(function, *arguments)

    tab = session_id()
    return queue().submit(work, session.browser() or tab, functools.partial(is_connected, tab))


def run(
    label: str, key: str, function: Callable[..., Result], *arguments: Any, quick: bool = False, in_pieces: bool = False
) -> Result | None:
    """The result for these arguments once it is there. Work for earlier arguments is dropped.

    Work that comes `in_pieces` spreads over a cluster, and other work goes to one of its workers.
    """
    if quick:
        return cache.once(function, *arguments)
    slot = f"job-{key}"
    if slot in st.session_state and st.session_state[slot].arguments != arguments:
        _drop(slot)

    def start() -> None:
        st.session_state[slot] = _Started(arguments, _submit(function, arguments, in_pieces))

    if slot not in st.session_state:
        widgets.button(label, f"start-{key}", start, type="primary")
        return None
    job: Job = st.session_state[slot].job
    if job.future.done():
        if has_succeeded(job):
            return job.result()
        del st.session_state[slot]
        widgets.button(label, f"start-{key}", start, type="primary")
        return job.result()  # raises why
    _progress(slot, job)
    return None


def has_succeeded(job: Job) -> bool:
    return job.future.done() and not job.future.cancelled() and not job.future.exception()


def has_failed(job: Job) -> bool:
    return job.future.done() and not has_succeeded(job)


def result(key: str, *arguments: Any) -> Any:
    """What `run` has found for these arguments, if it is done."""
    started = st.session_state.get(f"job-{key}")
    if started and started.arguments == arguments and has_succeeded(started.job):
        return started.job.future.result()
    return None


def _drop(slot: str) -> None:
    started = st.session_state.pop(slot, None)
    if started:
        started.job.cancel()


@widgets.every(0.5)
def _progress(slot: str, job: Job) -> None:
    ahead = queue().ahead_of(job)
    st.progress(job.progress, _("Waiting. Ahead of you: {count}.", count=ahead) if ahead else _("Working…"))
    if st.button(_("Cancel"), key=f"cancel-{slot}"):
        _drop(slot)
    if job.future.done() or slot not in st.session_state:
        st.rerun()
