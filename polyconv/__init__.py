"""Exact conversion and projection of polyhedra."""

from .cone.run import Progress
from .errors import FormatError, InputError, InputWarning, LimitError
from .formats import read, write
from .polyhedron import HRep, VRep

__version__ = "0.1.0"

__all__ = [
    "FormatError",
    "HRep",
    "InputError",
    "InputWarning",
    "LimitError",
    "Progress",
    "VRep",
    "read",
    "write",
]
