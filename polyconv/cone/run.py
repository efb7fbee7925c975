"""How a computation is to be run, and how it reports."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Collection
from operator import index
from time import monotonic
from typing import NamedTuple

from ..errors import InputError

MAX_THREADS = 1024


class Progress(NamedTuple):
    """`done` of `total` rows are dealt with, and `held` rays are in memory after `seconds`."""

    done: int
    total: int
    held: int
    seconds: float


ProgressCallback = Callable[[Progress], object]


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def check_method(method: str, known: Collection[str]) -> None:
    if method not in known:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(known)}")


class Run:
    """The threads that a computation may use, and where its progress goes."""

    def __init__(
        self, threads: int | None = None, progress: ProgressCallback | None = None
    ) -> None:
        if threads is None:
            threads = min(available_cores(), MAX_THREADS)
        if not hasattr(threads, "__index__") or not 1 <= threads <= MAX_THREADS:
            raise InputError(
                f"threads must be a whole number from 1 to {MAX_THREADS}, not {threads!r}"
            )
        if progress is not None and not callable(progress):
            raise InputError(f"progress must be a function of one argument, not {progress!r}")
        self.threads = index(threads)
        self._progress = progress
        self._start = monotonic()

    def note(self, message: str) -> None:
        """Say why a method was chosen, to the logger `polyconv` at level INFO."""
        if logging := sys.modules.get("logging"):  # no one can be listening without it
            logging.getLogger("polyconv").info(message)

    def report(self, done: int, total: int, held: int) -> None:
        if self._progress is not None:
            self._progress(Progress(done, total, held, monotonic() - self._start))
