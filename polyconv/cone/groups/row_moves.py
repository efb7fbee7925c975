"""Permutations of a cone's rows that take facets to facets, so that one LP settles an orbit."""

from __future__ import annotations

from fractions import Fraction

from ...kernel import Matrix
from ...runtime.run import Run
from ...runtime.tuning import Symmetry as Tuning
from ..cone import SparseCone, sparse_rows
from .detection import symmetries
from .formulation import images, signed_symmetries
from .look import Look
from .maps import Vectors


def scalings(rows: Matrix) -> list[Vectors]:
    """Where any symmetry of the cone will do: the rows as they stand, and as points (1, x)."""
    leads = rows.column(0) if rows.width else []
    divisors = [[1] * len(rows)]
    if min(leads, default=0) >= 0 and len({lead or 1 for lead in leads}) > 1:
        divisors.append([lead or 1 for lead in leads])
    return [Vectors(rows, [Fraction(1, q) for q in column]) for column in divisors]


def looks(rows: Matrix, run: Run) -> list[Look[list[list[int]]]]:
    """The rows are primitive and distinct. Each look finds symmetries that the other may not."""
    entries = len(rows) * rows.width
    dearer = Tuning.FORMULATION_COST * entries
    return [
        Look(lambda: linear_symmetries(rows), entries, run),
        Look(lambda: _signed(rows), dearer, run),
    ]


def linear_symmetries(rows: Matrix) -> list[list[int]]:
    return [move for vectors in scalings(rows) for move in symmetries(vectors, [0] * len(rows))]


def _signed(rows: Matrix) -> list[list[int]]:
    moves = signed_symmetries(SparseCone(sparse_rows(rows), [], rows.width), range(1, rows.width))
    index = {row: i for i, row in enumerate(rows.tolist())} if moves else {}
    return [[index[row] for row in images(rows, move).tolist()] for move in moves]
