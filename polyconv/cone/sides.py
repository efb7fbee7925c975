"""The conventions that tie a polyhedron's two sides to a cone and its dual."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable

from ..kernel import Matrix
from .cone import Cone, joined, negated, no_rows, unit_row

Dual = Callable[[Cone], Cone]
"""Gives a cone's extreme rays, primitive and reduced modulo its lines' reduced-echelon basis."""


def homogenised(constraints: Cone) -> Cone:
    """With the last row 0 <= 1, which keeps the cone on the polyhedron's side of the origin."""
    return Cone(joined(constraints.rows, unit_row(constraints.width)), constraints.linear)


def count_points(generators: Matrix) -> int:
    """How many points come before the first ray."""
    return bisect_left(range(len(generators)), True, key=lambda i: not generators.row(i)[0])


def no_generators(width: int) -> Cone:
    return Cone(no_rows(width), no_rows(width))


def contradiction(width: int) -> Cone:
    """0 <= -1."""
    return Cone(unit_row(width, -1), no_rows(width))


def sorted_generators(cone: Cone, threads: int) -> Cone:
    """Points, then rays; without a point, the set is empty and its directions mean nothing."""
    rows = cone.rows.sorted(True, threads)
    return Cone(rows, cone.linear) if count_points(rows) else no_generators(cone.width)


def sorted_constraints(cone: Cone, threads: int) -> Cone:
    """Without 0 <= 1, and with each equation's pivot positive on its left-hand side."""
    trivial = unit_row(cone.width).row(0)
    if len(cone.linear) and cone.linear.row(0) == trivial:  # the equation 0 = 1
        return contradiction(cone.width)
    rows = cone.rows.sorted(False, threads)
    at = bisect_left(range(len(rows)), trivial, key=rows.row)
    if at < len(rows) and rows.row(at) == trivial:
        rows = joined(rows.slice(0, at), rows.slice(at + 1, len(rows)))
    return Cone(rows, negated(cone.linear))


def to_generators(constraints: Cone, dual: Dual, threads: int) -> Cone:
    return sorted_generators(dual(homogenised(constraints)), threads)


def to_constraints(generators: Cone, dual: Dual, threads: int) -> Cone:
    """The generators must include a point, unless there are none."""
    if not len(generators.rows):
        return contradiction(generators.width)
    return sorted_constraints(dual(generators), threads)
