"""A polyhedron as a cone one dimension up."""

from __future__ import annotations

from operator import mul
from typing import NamedTuple

from ..kernel import Matrix, backend

Row = tuple[int, ...]


class Cone(NamedTuple):
    """Integer rows, read from either side.

    As constraints on y: rows . y >= 0 and linear . y = 0, so that (b, -a) is a.x <= b.
    As generators: non-negative sums of the rows plus any sums of the linear ones, so that
    (t, t x) with t > 0 is a point and (0, r) a ray. Each reading is the other's dual cone.
    """

    rows: Matrix
    linear: Matrix

    @property
    def width(self) -> int:
        return self.rows.width


def no_rows(width: int) -> Matrix:
    return Matrix([], width)


def unit_row(width: int, value: int = 1) -> Matrix:
    """(1, 0, ..., 0): the origin as a generator, and 0 <= 1 as a constraint."""
    return Matrix([[value] + [0] * (width - 1)], width)


def joined(*parts: Matrix) -> Matrix:
    """The rows of all parts, without a copy when one part has them all."""
    filled = [part for part in parts if len(part)] or [parts[0]]
    return filled[0] if len(filled) == 1 else backend.stack(filled)


def negated(matrix: Matrix) -> Matrix:
    return matrix.scale_columns([-1] * matrix.width)


def one_sided(cone: Cone) -> Matrix:
    """The rows, then the linear ones, then their negatives."""
    return joined(cone.rows, cone.linear, negated(cone.linear))


def with_zero_lead(matrix: Matrix) -> Matrix:
    return Matrix([(0,)] * len(matrix), 1).beside(matrix)


def dot(a: Row, b: Row) -> int:
    total: int = sum(map(mul, a, b))
    return total
