"""Hot loops on integer matrices: in C++ where that was built, else in plain Python.

`pure` documents the interface and gives it its types; `_native` mirrors it name for name.
Setting POLYCONV_KERNEL to `python` or `native` insists on one of them.
"""

import os
import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING


def _load() -> ModuleType:
    wanted = os.environ.get("POLYCONV_KERNEL")
    if wanted != "python":
        try:
            return import_module("._native", __name__)
        except ImportError as error:
            if wanted == "native":
                raise
            print(
                f"polyconv: using the slow Python kernel ({error}). For the fast one, install a"
                " C++ compiler and GMP's headers (Debian: g++ libgmp-dev), then reinstall"
                " polyconv. POLYCONV_KERNEL=python hides this note.",
                file=sys.stderr,
            )
    return import_module(".pure", __name__)


if TYPE_CHECKING:
    from . import pure as backend
else:
    backend = _load()

Matrix = backend.Matrix

__all__ = ["Matrix", "backend"]
