"""Exact linear algebra."""

from __future__ import annotations

from .matrix import Matrix, Row, combine, dot


def identity(width: int) -> list[Row]:
    return [tuple(int(i == j) for j in range(width)) for i in range(width)]


def pivot_out(lines: list[Row], row: Row) -> Row | None:
    """Shrink a basis to the hyperplane of `row`; return the line lost, pointing into row > 0."""
    values = [dot(row, line) for line in lines]
    at = next((i for i, value in enumerate(values) if value), None)
    if at is None:
        return None
    pivot, height = lines.pop(at), values.pop(at)
    if height < 0:
        pivot, height = tuple(-x for x in pivot), -height
    lines[:] = [combine(height, a, -v, pivot) if v else a for a, v in zip(lines, values)]
    return pivot


def _sweep(matrix: Matrix) -> tuple[list[Row], list[int]]:
    lines = identity(matrix.width)
    used = [i for i, row in enumerate(matrix.tolist()) if pivot_out(lines, row) is not None]
    return lines, used


def nullspace(matrix: Matrix) -> Matrix:
    """The reduced-echelon basis of the vectors orthogonal to every row.

    Each vector is primitive. Its pivot is its last non-zero entry, which is positive and alone
    in its column. Pivots ascend. So the basis depends on the subspace alone.
    """
    return Matrix(_sweep(matrix)[0], matrix.width)


def independent_rows(matrix: Matrix) -> list[int]:
    """Indices of the rows that the rows before them do not span."""
    return _sweep(matrix)[1]
