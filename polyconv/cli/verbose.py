"""--verbose: the library's notes on its choice of method, on stderr."""

from __future__ import annotations

from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager


def add_verbose(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-v", "--verbose", action="store_true", help="say which method runs, and why"
    )


@contextmanager
def notes(wanted: bool) -> Iterator[None]:
    if not wanted:
        yield
        return
    import logging

    logger, handler = logging.getLogger("polyconv"), logging.StreamHandler()
    handler.setFormatter(logging.Formatter("polyconv: %(message)s"))
    level = logger.level
    logger.setLevel(logging.INFO)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)
