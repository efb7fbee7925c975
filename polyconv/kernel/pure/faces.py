"""Which generators lie on which constraints, and which are adjacent."""

from __future__ import annotations

from collections.abc import Iterable

from .matrix import Matrix, dot


def incidence_lists(rays: Matrix, rows: Matrix, threads: int = 1) -> list[list[int]]:
    """For each ray, the rows that vanish on it."""
    forms = rows.tolist()
    return [[i for i, row in enumerate(forms) if not dot(row, ray)] for ray in rays.tolist()]


def is_edge(shared: int, tight_sets: Iterable[int], dimension: int) -> bool:
    """Two rays are adjacent when no third lies on all the rows that they share."""
    if shared.bit_count() < dimension - 2:
        return False
    return sum(tight & shared == shared for tight in tight_sets) == 2


def adjacency_lists(
    rays: Matrix, rows: Matrix, dimension: int, threads: int = 1
) -> list[list[int]]:
    """For each ray, its neighbours.

    The rays must be the extreme rays, each once, of the cone that the rows cut from a space of
    this dimension, not counting lines.
    """
    tight = [sum(1 << i for i in on) for on in incidence_lists(rays, rows)]
    return [
        [j for j, b in enumerate(tight) if i != j and is_edge(a & b, tight, dimension)]
        for i, a in enumerate(tight)
    ]
