"""The kernel in plain Python: the reference for the C++ one, and its stand-in."""

from .elimination import Elimination
from .floats import from_floats, to_floats
from .linear import independent_rows, nullspace
from .matrix import Matrix, stack
from .printing import column_widths, format_rows, format_terms
from .scanning import scan_rows

NAME = "python"


def vector_path() -> str:
    """The vector instructions in use."""
    return "none"


__all__ = [
    "NAME",
    "Elimination",
    "Matrix",
    "column_widths",
    "format_rows",
    "format_terms",
    "from_floats",
    "independent_rows",
    "nullspace",
    "scan_rows",
    "stack",
    "to_floats",
    "vector_path",
]
