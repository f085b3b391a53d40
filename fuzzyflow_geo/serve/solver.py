"""The process that works out the answers. Only ending it is sure to stop a compiled solver."""

from __future__ import annotations

import gc
import multiprocessing
import pickle
import threading
import time
import traceback
from collections.abc import Generator
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

from fuzzyflow_geo.errors import FuzzyFlowError
from fuzzyflow_geo.serve.answers import Answers, Study
from fuzzyflow_geo.solvers.batch import interrupts_held, start_worker

# A kind of message, and its text, its counts or its bytes.
Message = tuple[str, Any]
WORKING, DONE, ERROR = "working", "done", "error"
_BEAT_SECONDS = 0.2
# An unwanted job may run this long, since a new process takes about as long to start.
_PATIENCE_SECONDS = 2.0


class Solver:
    """Runs the methods of ``Answers``, one job at a time."""

    def __init__(self, study: Study) -> None:
        self._study = pickle.dumps(study)
        self._turn = threading.Lock()
        self._closed = False
        self._start()

    def run(self, method: str, *arguments: Any) -> Generator[Message, None, None]:
        """``WORKING`` several times a second, then ``DONE`` or ``ERROR``. Closing it cancels."""
        while not self._turn.acquire(timeout=_BEAT_SECONDS):
            yield WORKING, None
        try:
            message = yield from self._follow(method, arguments)
        finally:
            self._turn.release()
        yield message

    def close(self) -> None:
        self._closed = True
        self._process.kill()
        self._process.join()

    def _follow(self, method: str, arguments: tuple[Any, ...]) -> Generator[Message, None, Message]:
        while self._sender.is_alive():
            yield WORKING, None
            self._sender.join(_BEAT_SECONDS)
        began, message = time.monotonic(), (WORKING, None)
        try:
            self._pipe.send((method, arguments))
            while (message := self._latest(message, _BEAT_SECONDS))[0] == WORKING:
                yield message
        except (EOFError, OSError):
            self._restart()
            return ERROR, "The solver stopped, perhaps for want of memory. Ask again."
        except GeneratorExit:
            with suppress(EOFError, OSError):
                message = self._latest(message, began + _PATIENCE_SECONDS - time.monotonic())
            if message[0] == WORKING:
                self._restart()
            raise
        return message

    def _latest(self, message: Message, seconds: float) -> Message:
        """The job's last message, or its newest when the time is up."""
        end = time.monotonic() + seconds
        while message[0] == WORKING and (left := end - time.monotonic()) > 0:
            if self._pipe.poll(left):
                message = self._pipe.recv()
        return message

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, other_end = context.Pipe()
        self._process = context.Process(target=_work, args=(other_end,), daemon=True)
        with interrupts_held():
            self._process.start()
        other_end.close()
        # The process reads nothing until it has done its imports.
        self._sender = threading.Thread(target=self._send_study, daemon=True)
        self._sender.start()

    def _send_study(self) -> None:
        with suppress(OSError):  # the next job finds that the process has ended
            self._pipe.send_bytes(self._study)

    def _restart(self) -> None:
        self._process.kill()
        self._process.join()
        self._pipe.close()
        if not self._closed:
            self._start()


def _work(pipe: Connection) -> None:
    start_worker()
    # As in a command, looking for cycles would take much of each answer's time.
    gc.set_threshold(500_000)
    with suppress(EOFError, OSError):
        answers = Answers(pipe.recv())
        while True:
            method, arguments = pipe.recv()
            pipe.send(_outcome(answers, method, arguments, pipe))
            gc.collect()


def _outcome(answers: Answers, method: str, arguments: Any, pipe: Connection) -> Message:
    try:
        return DONE, getattr(answers, method)(
            *arguments, lambda *count: pipe.send((WORKING, count))
        )
    except FuzzyFlowError as error:
        return ERROR, str(error)
    except Exception:
        traceback.print_exc()
        return (
            ERROR,
            "This failed through a fault in fuzzyflow-geo. The terminal says more.",
        )
