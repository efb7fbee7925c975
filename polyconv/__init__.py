"""Exact conversion and projection of polyhedra."""

from .cone.run import Progress
from .errors import FormatError, InputError, InputWarning, LimitError
from .formats import read, write
from .polyhedron import HRep, VRep
from .polyhedron.redundancy import Redundancy
from .polyhedron.solution import Solution
from .polyhedron.symmetry import Classes

__version__ = "0.1.0"

__all__ = [
    "Classes",
    "FormatError",
    "HRep",
    "InputError",
    "InputWarning",
    "LimitError",
    "Progress",
    "Redundancy",
    "Solution",
    "VRep",
    "read",
    "write",
]
