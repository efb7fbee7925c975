"""Keeps igraph from importing matplotlib, which takes longer than most searches for symmetry."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def without_matplotlib() -> Iterator[None]:
    """For commands only: an igraph that is first imported in here can never plot."""
    if "matplotlib" in sys.modules:
        yield
        return
    sys.modules["matplotlib"] = None  # type: ignore[assignment]  # makes its import fail
    try:
        yield
    finally:
        del sys.modules["matplotlib"]
