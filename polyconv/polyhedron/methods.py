"""The conversion methods, by name."""

from __future__ import annotations

from ..cone import dual
from ..cone.run import Run, check_method
from ..cone.sides import Dual

CONVERSION_METHODS = (*dual.METHODS, "textbook")


def converter(method: str, run: Run) -> Dual:
    check_method(method, CONVERSION_METHODS)
    if method == "textbook":
        from ..textbook import cones

        return lambda cone: cones.dual(cone, run)
    return lambda cone: dual.dual(cone, method, run)
