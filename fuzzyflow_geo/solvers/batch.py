"""Running many independent solves: here, on this machine's cores, or on any executor."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ProcessPoolExecutor, as_completed
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar, runtime_checkable

Shared = TypeVar("Shared")
Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
Progress = Callable[[int, int], None]

_BATCHES = 64
# Python refuses more there, as Windows waits on only so many processes at once.
_MOST_WORKERS_ON_WINDOWS = 61
_SECONDS_WORTH_WORKERS = 1.5


@runtime_checkable
class SharingExecutor(Protocol):
    """An executor that can send data to its workers once, for many tasks."""

    def share(self, data: Any) -> Any:
        """Return a handle that a submitted task receives as the data itself."""


class LocalCores(ProcessPoolExecutor):
    """Worker processes that start only for a long job and leave Ctrl-C to their parent."""

    def __init__(self, workers: int | None = None) -> None:
        if workers is not None and sys.platform == "win32":
            workers = min(workers, _MOST_WORKERS_ON_WINDOWS)
        super().__init__(workers, multiprocessing.get_context("spawn"), start_worker)

    def submit(self, task: Callable[..., Outcome], /, *args: Any, **kwargs: Any) -> Future[Outcome]:
        with interrupts_held():
            return super().submit(task, *args, **kwargs)


@contextmanager
def interrupts_held() -> Iterator[None]:
    """A new worker inherits the block on Ctrl-C, which covers it until it has started."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A parent that is killed cannot tell its workers, which would wait for tasks for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


@dataclass(frozen=True)
class Runner:
    """``progress`` is called with the number of items done and their total."""

    executor: Executor | None = None
    progress: Progress | None = None

    def run(
        self,
        task: Callable[[Shared, Sequence[Item]], list[Outcome]],
        shared: Shared,
        items: Sequence[Item],
        *,
        largest_batch: int = 32,
    ) -> list[Outcome]:
        """Give each batch of items to a task, and return its outcomes in the items' order.

        The batches do not depend on the executor, so neither do the outcomes.
        """
        size = min(largest_batch, len(items) // _BATCHES + 1)
        batches = [items[start : start + size] for start in range(0, len(items), size)]
        outcomes: dict[int, list[Outcome]] = {}

        def record(number: int, found: list[Outcome]) -> None:
            outcomes[number] = found
            if self.progress:
                self.progress(min(len(outcomes) * size, len(items)), len(items))

        began = time.monotonic()
        for number, batch in enumerate(batches):
            seconds_left = (time.monotonic() - began) / max(number, 1) * (len(batches) - number)
            short = isinstance(self.executor, LocalCores) and seconds_left < _SECONDS_WORTH_WORKERS
            if self.executor is not None and not short:
                _farm_out(
                    self.executor, task, shared, dict(enumerate(batches[number:], number)), record
                )
                break
            record(number, task(shared, batch))
        return [outcome for number in range(len(batches)) for outcome in outcomes[number]]


def _farm_out(
    executor: Executor,
    task: Callable[[Shared, Sequence[Item]], list[Outcome]],
    shared: Shared,
    batches: dict[int, Sequence[Item]],
    record: Callable[[int, list[Outcome]], None],
) -> None:
    handle = executor.share(shared) if isinstance(executor, SharingExecutor) else shared
    futures: dict[Future[list[Outcome]], int] = {}
    try:
        for number, batch in batches.items():
            futures[executor.submit(task, handle, batch)] = number
        for future in as_completed(futures):
            record(futures[future], future.result())
    finally:
        for future in futures:
            future.cancel()
