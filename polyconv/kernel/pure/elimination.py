"""The Fourier-Motzkin step with the non-extremality filter asked first."""

from __future__ import annotations

from .linear import identity, pivot_out
from .matrix import Matrix, Row, combine, dot


class Elimination:
    """The extreme rays and lines of a cone, which starts as the whole space and is cut row by row.

    Each ray carries the set of rows that it lies on, as the bits of an integer.
    """

    def __init__(self, width: int, threads: int = 1) -> None:
        self._width = width
        self._lines = identity(width)
        self._rays: dict[Row, int] = {}
        self._rows = 0

    def __len__(self) -> int:
        return len(self._rays)

    def rays(self) -> Matrix:
        """The extreme rays modulo the lines, primitive, in no fixed order."""
        return Matrix(list(self._rays), self._width)

    def lines(self) -> Matrix:
        return Matrix(self._lines, self._width)

    def cut(self, rows: Matrix, index: int) -> bool:
        """Keep the part where row `index` is non-negative. False if that is all of it."""
        row, bit = rows.row(index), 1 << self._rows
        values = {ray: dot(row, ray) for ray in self._rays}
        if (pivot := pivot_out(self._lines, row)) is not None:
            height = dot(row, pivot)
            rays = {combine(height, r, -v, pivot): self._rays[r] | bit for r, v in values.items()}
            rays[pivot] = bit - 1
        elif any(value < 0 for value in values.values()):
            rays = {r: self._rays[r] | (0 if v else bit) for r, v in values.items() if v >= 0}
            outside = [ray for ray, value in values.items() if value < 0]
            for a in (ray for ray, value in values.items() if value > 0):
                for b in outside:
                    shared = self._rays[a] & self._rays[b]
                    if self._is_edge(shared):
                        rays[combine(values[a], b, -values[b], a)] = shared | bit
        else:
            return False
        self._rays = rays
        self._rows += 1
        return True

    def _is_edge(self, shared: int) -> bool:
        """Two rays are adjacent when no third lies on all the rows that they share."""
        if shared.bit_count() < self._width - len(self._lines) - 2:
            return False
        return sum(tight & shared == shared for tight in self._rays.values()) == 2
