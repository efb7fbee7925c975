"""The public, immutable descriptions of a polyhedron."""

from .base import Polyhedron
from .hrep import HRep
from .vrep import VRep

__all__ = ["HRep", "Polyhedron", "VRep"]
