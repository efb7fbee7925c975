"""Pictures as files."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from importlib.util import find_spec
from typing import TYPE_CHECKING

from ..drawing import canvas
from ..errors import InputError
from . import shared

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PICTURE_SUFFIXES = {f".{name}": name for name in canvas.PICTURE_FORMATS}


def output_format(path: str, named: str | None, suffixes: Mapping[str, str]) -> str:
    """The format that --format names, or else the suffix. Fails now if the file would later."""
    found = named or suffixes.get(os.path.splitext(path)[1].lower())
    if found is None:
        raise InputError(
            f"{path}: the suffix names no format; use {', '.join(suffixes)}, or give --format"
        )
    if found in canvas.PICTURE_FORMATS and find_spec("matplotlib") is None:
        raise InputError(canvas.MISSING)
    shared.check_output(path)
    return found


def write_picture(
    path: str, format: str, draw: Callable[[Axes], Axes], solid: bool = False
) -> None:
    shared.write_bytes(path, [canvas.picture_bytes(draw(canvas.file_axes(solid)), format)])
