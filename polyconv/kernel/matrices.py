"""Small matrices, and matrices put together, on either kernel."""

from __future__ import annotations

from . import Matrix, backend

_ENTRIES_IN_A_PIECE = 1 << 16


def no_rows(width: int) -> Matrix:
    return Matrix([], width)


def unit_row(width: int, value: int = 1) -> Matrix:
    """(1, 0, ..., 0): the origin as a generator, and 0 <= 1 as a constraint."""
    return Matrix([[value] + [0] * (width - 1)], width)


def joined(*parts: Matrix) -> Matrix:
    """The rows of all parts, without a copy when one part has them all."""
    filled = [part for part in parts if len(part)] or [parts[0]]
    return filled[0] if len(filled) == 1 else backend.stack(filled)


def without_row(matrix: Matrix, index: int) -> Matrix:
    """A piece at a time, so that a large result stays narrow."""
    kept, step = matrix.slice(0, index), 1 + _ENTRIES_IN_A_PIECE // matrix.width
    for start in range(index + 1, len(matrix), step):
        kept.put(len(kept), matrix.slice(start, start + step))
    return kept


def negated(matrix: Matrix) -> Matrix:
    return matrix.scale_columns([-1] * matrix.width)


def with_zero_lead(matrix: Matrix) -> Matrix:
    return Matrix([(0,)] * len(matrix), 1).beside(matrix)
