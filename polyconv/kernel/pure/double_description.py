"""The double description method, with the combinatorial test of adjacency."""

from __future__ import annotations

from collections.abc import Iterator

from .faces import incidence_lists, is_edge
from .linear import identity, pivot_out
from .matrix import Matrix, Row, combine, dot

Ray = tuple[Row, int]
"""A vector, and the set of rows that it lies on as the bits of an integer."""


def _crossings(rays: list[Ray], values: list[int], dimension: int) -> Iterator[Ray]:
    """Where the edges from positive to negative rays pass through zero."""
    tight_sets = [tight for _, tight in rays]
    outside = [(ray, value) for ray, value in zip(rays, values) if value < 0]
    for (a, on_a), at_a in zip(rays, values):
        for (b, on_b), at_b in outside if at_a > 0 else ():
            if is_edge(on_a & on_b, tight_sets, dimension):
                yield combine(at_a, b, -at_b, a), on_a & on_b


class DoubleDescription:
    """The extreme rays and lines of a cone, which starts as the whole space and is cut by rows."""

    def __init__(self, width: int, threads: int = 1) -> None:
        self._width = width
        self._lines = identity(width)
        self._rays: list[Ray] = []
        self._rows = self._dimension = 0
        self.cuts = 0
        """How many calls of `cut` have taken effect. One that raises leaves the cone as it was."""

    @staticmethod
    def resume(rows: Matrix, rays: Matrix, lines: Matrix, threads: int = 1) -> DoubleDescription:
        """The cone that had these rays and lines after it was cut by these rows."""
        cone = DoubleDescription(0)
        cone._width, cone._lines, cone._dimension = (
            rows.width,
            lines.tolist(),
            rows.width - len(lines),
        )
        tight = (sum(1 << i for i in on) for on in incidence_lists(rays, rows))
        cone._rays, cone._rows, cone.cuts = list(zip(rays.tolist(), tight)), len(rows), len(rows)
        return cone

    @staticmethod
    def of_multipliers(rows: Matrix, threads: int = 1) -> DoubleDescription:
        """The cone of non-negative multipliers of these rows, each ray shown by the sum it gives.

        A ray then lies on the rows that are not its ancestors, and adjacency is Chernikov's rule.
        """
        cone = DoubleDescription(0)
        cone._width, cone._rows, cone._dimension = rows.width, len(rows), len(rows)
        cone._rays = [(row, (1 << len(rows)) - 1 - (1 << i)) for i, row in enumerate(rows.tolist())]
        return cone

    def __len__(self) -> int:
        return len(self._rays)

    def rays(self) -> Matrix:
        """The extreme rays modulo the lines, primitive, in no fixed order."""
        return Matrix([ray for ray, _ in self._rays], self._width)

    def take_rays(self) -> Matrix:
        """`rays`, mostly without a copy. The cone is left with none."""
        rays, self._rays = self.rays(), []
        return rays

    def lines(self) -> Matrix:
        return Matrix(self._lines, self._width)

    def cut(self, rows: Matrix, index: int) -> bool:
        """The double description step: keep the part where row `index` is non-negative.

        False if that is all of it.
        """
        row, bit = rows.row(index), 1 << self._rows
        values = [dot(row, ray) for ray, _ in self._rays]
        valued = list(zip(self._rays, values))
        lines, dimension = list(self._lines), self._dimension
        if (pivot := pivot_out(lines, row)) is not None:
            height = dot(row, pivot)
            rays = [(combine(height, ray, -v, pivot), tight | bit) for (ray, tight), v in valued]
            rays.append((pivot, bit - 1))
            dimension += 1
        elif any(value < 0 for value in values):
            rays = [(ray, tight if v else tight | bit) for (ray, tight), v in valued if v >= 0]
            rays += [(r, on | bit) for r, on in _crossings(self._rays, values, self._dimension)]
        else:
            self.cuts += 1
            return False
        self._rays, self._lines, self._dimension = rays, lines, dimension
        self._rows, self.cuts = self._rows + 1, self.cuts + 1
        return True

    def eliminate(self, column: int) -> None:
        """Fourier-Motzkin: keep the part where a coordinate is zero. There must be no lines."""
        values = [ray[column] for ray, _ in self._rays]
        kept = [ray for ray, value in zip(self._rays, values) if not value]
        self._rays = [*kept, *_crossings(self._rays, values, self._dimension)]
        self._dimension -= any(values)
