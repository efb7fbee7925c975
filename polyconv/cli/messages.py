"""Lines for the user, kept apart from results."""

from __future__ import annotations

import sys
from contextlib import suppress


def say(message: str) -> None:
    """One line on stderr. Without a stderr, the work goes on."""
    if sys.stderr is not None:
        with suppress(OSError):
            print(f"polyconv: {message}", file=sys.stderr)
