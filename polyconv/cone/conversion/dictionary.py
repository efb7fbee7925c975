"""The simplex dictionary at the root of reverse search, which is one extreme ray of a cone.

Take a basis of rows, all but one of them tight on that ray. Where their slacks sum to 1, the
cone is cut in a polytope with a vertex on each extreme ray.
"""

from __future__ import annotations

from math import gcd, lcm, prod
from operator import sub

from ...kernel import Matrix, backend
from ...kernel.matrices import negated, no_rows
from ...runtime.scheduler import PAUSE, Steps
from ..cone import Row

_ROWS_IN_A_STEP = 64


def by_variable(count: int, basis: list[int]) -> list[int]:
    """So many rows, in the order in which the dictionary numbers their slacks."""
    return [*sorted(set(range(count)).difference(basis)), *basis]


def dictionary_at(rows: Matrix, basis: list[int]) -> Steps[tuple[Matrix, Matrix]]:
    """The `root` that `explore` takes, and the matrix that turns its slacks into vectors."""
    inverse, scale = _inverse(rows.take(basis))
    basic = rows.take(by_variable(len(rows), basis)[: len(rows) - len(basis) + 1])
    columns = inverse.dots(basic).tolist()
    determinant = yield from _least_determinant(columns, scale)
    first, *rest = ([x * determinant // scale for x in column] for column in columns)
    edges = [[*map(sub, column, first), determinant] for column in rest]
    return Matrix([[*first, 0], *edges], len(first) + 1), inverse.transposed()


def _inverse(square: Matrix) -> tuple[Matrix, int]:
    """The columns of the inverse, as rows, and the positive factor that made them whole."""
    width = square.width
    pairs = backend.nullspace(square.beside(negated(backend.nullspace(no_rows(width))))).tolist()
    scale = lcm(*(pair[width + j] for j, pair in enumerate(pairs)))
    columns = [[x * (scale // p[width + j]) for x in p[:width]] for j, p in enumerate(pairs)]
    return Matrix(columns, width), scale


def _least_determinant(columns: list[Row], scale: int) -> Steps[int]:
    """The common denominator of all minors of `columns / scale`.

    It is the index of the integer vectors in the lattice that they span with its rows. Using it
    in place of the basis's determinant takes the common factor out of every dictionary: on the
    moment curve, most of the digits.
    """
    width = len(columns)
    triangle = [[scale] + [0] * (width - j - 1) for j in range(width)]  # from the diagonal on
    residues = set(zip(*([x % scale for x in column] for column in columns)))
    for count, row in enumerate(map(list, residues), 1):
        for j, old in enumerate(triangle):
            if row[0]:
                common = gcd(old[0], row[0])
                p, q = old[0] // common, row[0] // common
                if p > 1:
                    v = pow(q, -1, p)
                    u = (1 - v * q) // p
                    triangle[j] = [(u * x + v * y) % scale for x, y in zip(old, row)]
                row = [(p * y - q * x) % scale for x, y in zip(old, row)]
            del row[0]
        if not count % _ROWS_IN_A_STEP:
            yield PAUSE
    return prod(scale // row[0] for row in triangle)
