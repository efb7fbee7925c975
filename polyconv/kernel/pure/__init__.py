"""The kernel in plain Python: the reference for the C++ one, and its stand-in."""

from . import faces, gift_wrapping, groups, lattice, measures, nearest, search, sparse
from .clarkson import Clarkson
from .double_description import DoubleDescription
from .faces import adjacency_lists, incidence_lists
from .floats import from_floats, to_floats
from .linear import independent_rows, nullspace
from .matrix import Matrix, Rationals, SignCount, entry_bytes, stack
from .printing import column_widths, format_rows, format_terms
from .quickhull import Corners, Elimination, Quickhull
from .scanning import Scanned, scan_rows, scan_terms
from .simplex import Answer, LinearProgram
from .watching import watcher

NAME = "python"


def vector_path() -> str:
    """The vector instructions in use."""
    return "none"


__all__ = [
    "NAME",
    "Answer",
    "Clarkson",
    "Corners",
    "DoubleDescription",
    "Elimination",
    "LinearProgram",
    "Matrix",
    "Quickhull",
    "Rationals",
    "Scanned",
    "SignCount",
    "adjacency_lists",
    "column_widths",
    "entry_bytes",
    "faces",
    "format_rows",
    "format_terms",
    "from_floats",
    "gift_wrapping",
    "groups",
    "incidence_lists",
    "independent_rows",
    "lattice",
    "measures",
    "nearest",
    "nullspace",
    "scan_rows",
    "scan_terms",
    "search",
    "sparse",
    "stack",
    "to_floats",
    "vector_path",
    "watcher",
]
