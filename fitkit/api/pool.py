"""A map over processes that keeps its order, holds few results at a time, and outlives a dead worker."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any, TypeVar

Item = TypeVar("Item")
Value = TypeVar("Value")

_AHEAD = 8  # items handed out for each worker, so that a slow one does not hold up the others
_MOST_WORKERS = 61  # the limit on Windows
_work: Callable[[Any], Any]  # within a worker


def forks() -> bool:
    """Whether workers start with all that this process has imported."""
    return _context().get_start_method() == "fork"


def _context() -> Any:
    # Once typst has run, a fork would lack its threads.
    return multiprocessing.get_context("spawn" if "typst" in sys.modules else None)


def _available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def ordered_map(
    work: Callable[[Item], Value], items: Sequence[Item], workers: int | None, lost: Callable[[Item], Value]
) -> Iterator[Value]:
    """`work(item)` for each item, or `lost(item)` for one that kills its process. `work` must pickle."""
    workers = min(workers or _available_cores(), len(items), _MOST_WORKERS)
    if workers <= 1:
        yield from map(work, items)
        return
    waiting = deque(items)
    while waiting:
        running: deque[tuple[Item, Future[Value]]] = deque()
        try:
            with _pool(work, workers) as pool:
                while waiting or running:
                    while waiting and len(running) < _AHEAD * workers:
                        running.append((waiting[0], pool.submit(_call, waiting[0])))
                        waiting.popleft()
                    yield running[0][1].result()
                    running.popleft()
        except BrokenProcessPool:
            yield from _one_at_a_time(work, deque(item for item, _ in running), lost)


def _one_at_a_time(
    work: Callable[[Item], Value], suspects: deque[Item], lost: Callable[[Item], Value]
) -> Iterator[Value]:
    """A dead worker fails every item that was handed out. Only alone does the culprit show."""
    while suspects:
        try:
            with _pool(work, 1) as pool:
                while suspects:
                    yield pool.submit(_call, suspects[0]).result()
                    suspects.popleft()
        except BrokenProcessPool:
            yield lost(suspects.popleft())


@contextmanager
def _pool(work: Callable[[Any], Any], workers: int) -> Iterator[ProcessPoolExecutor]:
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(workers, _context(), _start_worker, (work,))
    try:
        yield pool
    except BaseException:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    warnings.simplefilter("ignore")
    gc.freeze()  # a collection would otherwise walk, and so copy, all that the parent imported
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    if parent:
        parent.join()
        os._exit(1)


def _call(item: Any) -> Any:
    return _work(item)
