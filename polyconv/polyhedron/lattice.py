"""The integer points of a polyhedron."""

from .described import Described


class Lattice(Described):
    pass
