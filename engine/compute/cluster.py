"""The same pieces of work on a Dask cluster. Dask runs a piece again if its worker dies."""

import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from baraza import __version__
from baraza.engine.errors import BarazaError, Place, say

PATIENCE_SECONDS = 10
WITHOUT_WORKERS_SECONDS = 60
LOOK_SECONDS = 0.5


class ClusterError(BarazaError):
    """The cluster cannot do the work."""


def _task(version: str, function: Callable[[Any], Any]) -> tuple[str, Callable[[Any], Any]]:
    return version, function


def _on_worker(piece: Any, task: tuple[str, Callable[[Any], Any]]) -> Any:
    """Do one piece, unless this worker has another version of Baraza, whose results could differ."""
    version, function = task
    if version != __version__:
        raise ClusterError(
            say("A worker has Baraza {found}, and this is {version}.", found=__version__, version=version)
        )
    return function(piece)


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    """A client of the Dask scheduler at this address. Whatever goes wrong with it becomes a `ClusterError`."""
    place = Place(address)
    try:
        import distributed
        from distributed.comm.addressing import resolve_address
    except ImportError:
        raise ClusterError(say("A cluster needs Dask. Install Baraza with its extra: pip install '.[dask]'")) from None
    try:
        resolve_address(address)  # a client that fails on this leaves a thread behind
        client = distributed.Client(address, timeout=PATIENCE_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError, TimeoutError):
        raise ClusterError(say("No Dask scheduler answers at this address.", place)) from None
    with client:
        try:
            yield client
        except (OSError, distributed.KilledWorker, distributed.CancelledError, ImportError) as error:
            raise ClusterError(
                say("The cluster stopped, or lacks Baraza ({cause}).", place, cause=type(error).__name__)
            ) from None


def results(
    address: str, function: Callable[[Any], Any], pieces: Sequence[Any], meanwhile: Callable[[], None]
) -> Iterator[Any]:
    """Yield `function(piece)` for each piece, in order. `meanwhile` is called while waiting, and may raise."""
    with _connected(address) as client:
        # A task of its own and not scattered data, so that the scheduler can make it again for a new worker.
        task = client.submit(partial(_task, __version__, function), pure=False)
        futures = [client.submit(partial(_on_worker, piece), task, pure=False) for piece in pieces]
        for future in futures:
            yield _waited_for(client, future, Place(address), meanwhile)


def _reporting(work: Callable[[Callable[[float], None]], Any], name: str) -> Any:
    """Dask cannot stop a running task, so this one asks at each report whether it is still wanted."""
    import distributed

    client = distributed.get_client()
    last_report = time.monotonic()

    def progress(share: float) -> None:
        nonlocal last_report
        if time.monotonic() - last_report > LOOK_SECONDS:
            last_report = time.monotonic()
            if not distributed.Event(name, client).is_set():
                raise distributed.CancelledError
            distributed.Variable(name, client).set(share)

    return work(progress)


def whole(address: str, work: Callable[[Callable[[float], None]], Any], report: Callable[[float], None]) -> Any:
    """Run `work` on one worker of the cluster at `address`, and return its result.

    `work` is given a function to tell its progress to, from 0 to 1, which is passed on to `report`.
    """
    with _connected(address) as client:
        import distributed

        name = f"baraza-{uuid.uuid4().hex}"
        wanted = distributed.Event(name, client)
        share = distributed.Variable(name, client)
        wanted.set()
        share.set(0.0)
        try:
            task = _task(__version__, partial(_reporting, work))
            future = client.submit(partial(_on_worker, name, task), pure=False)
            return _waited_for(client, future, Place(address), lambda: report(share.get()))
        finally:
            with suppress(OSError):
                wanted.clear()
                share.delete()


def _waited_for(client: Any, future: Any, place: Place, meanwhile: Callable[[], None]) -> Any:
    """The future's result. The wait is given up once the cluster has long been without workers."""
    seen = time.monotonic()
    while True:
        try:
            return future.result(timeout=LOOK_SECONDS)
        except TimeoutError:
            meanwhile()
            if client.nthreads():
                seen = time.monotonic()
            elif time.monotonic() - seen > WITHOUT_WORKERS_SECONDS:
                raise ClusterError(say("The cluster has no workers.", place)) from None
