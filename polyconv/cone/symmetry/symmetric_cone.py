"""A cone with a group that permutes its facets, and the vertex figures at its extreme rays."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from math import prod

from ...kernel import Matrix, backend
from ...kernel.matrices import negated, no_rows
from ...runtime.run import Run
from ...runtime.scheduler import finish
from ..cone import Cone, Row, dot
from ..conversion.first_ray import first_basis
from ..groups.generators import mixed
from ..redundancy import relative_interior

Permutation = Sequence[int]
Tight = tuple[int, ...]
"""An extreme ray, named by the ascending indices of the rows that vanish on it."""
Moves = tuple[tuple[int, ...], ...]
"""Generators, in a form that can be a key."""

_VERTEX_FIGURES_KEPT = 16


class SymmetricCone:
    """The pointed, full-dimensional cone with these facets, which the generators permute.

    A symmetry that fixes all rows through one ray fixes a flag, and so every row. Hence a
    stabiliser has the same order on those rows as on all.
    """

    def __init__(self, rows: Matrix, generators: Sequence[Permutation]) -> None:
        self.rows, self.generators = rows, generators
        self.group = backend.groups.Group(len(rows), generators)
        self.order = prod(self.group.factors())
        self._vertex_figures: dict[tuple[Tight, Moves], SymmetricCone] = {}
        self._cut_set: tuple[tuple[Tight, ...], backend.groups.CutSet] | None = None

    def __reduce__(self) -> tuple[object, ...]:
        return SymmetricCone, (self.rows, self.generators)

    def contains(self, permutations: Sequence[Permutation]) -> bool:
        """Whether they all belong to the group."""
        return SymmetricCone(self.rows, [*self.generators, *permutations]).order == self.order

    def ray(self, tight: Tight) -> Row:
        line = backend.nullspace(self.rows.take(tight))
        outside = next((k for k, i in enumerate(tight) if k != i), len(tight))
        return (line if dot(line.row(0), self.rows.row(outside)) > 0 else negated(line)).row(0)

    def classes(self, sets: Sequence[Sequence[int]]) -> list[Tight]:
        """One ray for each of their orbits, which depends on the orbit alone."""
        return list(map(tuple, self.group.classes(sets)))

    def orbit_size(self, tight: Tight) -> int:
        stabiliser = backend.groups.Group(len(tight), self._stabiliser(tight))
        return self.order // prod(stabiliser.factors())

    def neighbours(self, tight: Tight, edges: Matrix) -> list[Tight]:
        """The classes at the far ends of edges that leave a ray in these directions."""
        return self.classes(backend.groups.first_met(self.rows, self.ray(tight), edges))

    def all_neighbours(self, tight: Tight, edges: Matrix) -> list[Tight]:
        """Likewise, given every edge."""
        if moves := self._stabiliser(tight):
            edges = edges.take(
                backend.groups.one_of_each_orbit(edges, self.rows.take(tight), moves)
            )
        return self.neighbours(tight, edges)

    def vertex_figure(self, tight: Tight, further: Moves = ()) -> SymmetricCone:
        """The rows through a ray, modulo that ray. Its rays are the edges.

        Its group is the ray's stabiliser, with any `further` symmetries of its own.
        """
        if (figure := self._vertex_figures.get((tight, further))) is None:
            dropped = self._dropped(tight)
            kept = [j for j in range(self.rows.width) if j != dropped]
            figure = SymmetricCone(
                self.rows.take(tight).take_columns(kept), [*self._stabiliser(tight), *further]
            )
            if len(self._vertex_figures) >= _VERTEX_FIGURES_KEPT:
                self._vertex_figures.clear()
            self._vertex_figures[tight, further] = figure
        return figure

    def edges(self, tight: Tight, rays: Iterable[Row]) -> Matrix:
        """Rays of the vertex figure, as directions in this cone."""
        j = self._dropped(tight)
        return Matrix([(*ray[:j], 0, *ray[j:]) for ray in rays], self.rows.width)

    @cached_property
    def random_elements(self) -> list[list[int]]:
        """Together they generate the group."""
        return mixed([list(move) for move in self.generators])

    @cached_property
    def inside(self) -> list[int]:
        return relative_interior(Cone(self.rows, no_rows(self.rows.width))).point

    def cut_set(self, classes: tuple[Tight, ...]) -> backend.groups.CutSet:
        """The last one is kept, for the many tasks of one search."""
        kept = self._cut_set
        if kept is None or kept[0] != classes:
            kept = classes, backend.groups.CutSet(self.rows, self.group, classes, self.inside)
            self._cut_set = kept
        return kept[1]

    def some_ray(self) -> Tight:
        rows = self.rows
        _, *tight = finish(first_basis(rows, self.inside), Run(1))
        return tuple(backend.incidence_lists(backend.nullspace(rows.take(tight)), rows)[0])

    def _dropped(self, tight: Tight) -> int:
        """The coordinate that the vertex figure at this ray leaves out."""
        return max(j for j, x in enumerate(self.ray(tight)) if x)

    def _stabiliser(self, tight: Tight) -> list[list[int]]:
        position = {i: k for k, i in enumerate(tight)}
        return [[position[move[i]] for i in tight] for move in self.group.stabiliser(tight)]
