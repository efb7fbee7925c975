"""A polyhedron up to its symmetries."""

from .described import Described


class Symmetric(Described):
    pass
