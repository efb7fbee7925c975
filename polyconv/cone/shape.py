"""Emptiness, dimension and boundedness, from side "H" or "V", without converting."""

from __future__ import annotations

from .cone import Cone, joined, unit_row
from .optimum import feasibility
from .redundancy import relative_interior
from .sides import count_points, homogenised
from .subspace import rank


def is_empty(cone: Cone, side: str) -> bool:
    return not (len(cone.rows) if side == "V" else feasibility(cone).point)


def affine_dim(cone: Cone, side: str) -> int:
    if side == "V":
        return rank(joined(cone.linear, cone.rows)) - 1
    inside = relative_interior(homogenised(cone))
    # The set is empty when the last row, 0 <= 1, holds as an equation on the cone.
    return cone.width - rank(inside.linear) - 1 if len(cone.rows) in inside.live[-1:] else -1


def recedes(cone: Cone, side: str) -> bool:
    """Whether a polyhedron that is not empty holds a half-line. Points must come before rays."""
    if side == "V":
        rays = cone.rows.slice(count_points(cone.rows), len(cone.rows))
        return any(joined(rays, cone.linear).norms().column(0))
    directions = Cone(cone.rows, joined(cone.linear, unit_row(cone.width)))
    return rank(relative_interior(directions).linear) < cone.width
