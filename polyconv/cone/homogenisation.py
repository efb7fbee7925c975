"""The conventions that tie a polyhedron's two sides to a cone and its dual."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable

from ..kernel import Matrix
from ..kernel.matrices import joined, negated, no_rows, unit_row, without_row
from .cone import Cone
from .side import Side

Dual = Callable[[Cone], Cone]
"""Gives a cone's extreme rays, primitive and reduced modulo its lines' reduced-echelon basis.
The caller may reorder them in place.
"""


def homogenised(constraints: Cone) -> Cone:
    """With the last row 0 <= 1, which keeps the cone on the polyhedron's side of the origin."""
    return Cone(joined(constraints.rows, unit_row(constraints.width)), constraints.linear)


def count_points(generators: Matrix) -> int:
    return generators.take_columns([0]).count_signs()[0].positive


def no_generators(width: int) -> Cone:
    return Cone(no_rows(width), no_rows(width))


def contradiction(width: int) -> Cone:
    """0 <= -1."""
    return Cone(unit_row(width, -1), no_rows(width))


def _as_generators(ordered: Cone) -> Cone:
    """Without a point, the set is empty and its directions mean nothing."""
    return ordered if count_points(ordered.rows.slice(0, 1)) else no_generators(ordered.width)


def _as_constraints(ordered: Cone) -> Cone:
    """Without 0 <= 1, and with each equation's pivot positive on its left-hand side."""
    rows, linear = ordered
    trivial = unit_row(ordered.width).row(0)
    if len(linear) and linear.row(0) == trivial:  # the equation 0 = 1
        return contradiction(ordered.width)
    at = bisect_left(range(len(rows)), trivial, key=rows.row)
    if at < len(rows) and rows.row(at) == trivial:
        rows = without_row(rows, at)
    return Cone(rows, negated(linear))


def sorted_generators(cone: Cone, threads: int) -> Cone:
    """Points, then rays."""
    return _as_generators(Cone(cone.rows.sorted(True, threads), cone.linear))


def sorted_constraints(cone: Cone, threads: int) -> Cone:
    return _as_constraints(Cone(cone.rows.sorted(False, threads), cone.linear))


def in_canonical_order(cone: Cone, side: Side, threads: int) -> Cone:
    return (sorted_constraints if side is Side.H else sorted_generators)(cone, threads)


def to_generators(constraints: Cone, dual: Dual, threads: int) -> Cone:
    found = dual(homogenised(constraints))
    found.rows.sort(True, threads)
    return _as_generators(found)


def to_constraints(generators: Cone, dual: Dual, threads: int) -> Cone:
    """The generators must include a point, unless there are none."""
    if not len(generators.rows):
        return contradiction(generators.width)
    found = dual(generators)
    found.rows.sort(False, threads)
    directions = len(generators.linear) + len(generators.rows) - count_points(generators.rows)
    if not directions and len(found.rows) > 1:  # of polytopes, only a point has 0 <= 1 for a facet
        return Cone(found.rows, negated(found.linear))
    return _as_constraints(found)
