"""What each given row contributes."""

from __future__ import annotations

from typing import NamedTuple

from ..cone.cone import Cone, joined, unit_row
from ..cone.optimum import feasibility
from ..cone.redundancy import essential_rows, relative_interior
from ..cone.run import Run
from ..kernel import backend
from .described import Described


class Redundancy(NamedTuple):
    """Ascending indices into the inequalities, or into the points followed by the rays.

    `kept` are the facets, or the vertices and extreme rays; of equivalent rows, the first.
    `implicit` are inequalities that hold as equations, or rays that lie in lines. `redundant` are
    the rest. `kept_linear` indexes the stated equations, or lines, that those before do not span.
    The rows in `kept`, `implicit` and `kept_linear` describe the same set. For an empty `HRep`,
    they are an irreducible conflict.
    """

    kept: tuple[int, ...]
    implicit: tuple[int, ...]
    redundant: tuple[int, ...]
    kept_linear: tuple[int, ...]


def redundancy(rep: Described, run: Run) -> Redundancy:
    cone, count = rep._cone(), rep._row_count()
    kept_linear, implicit = backend.independent_rows(cone.linear), []
    proof = feasibility(cone) if rep._side == "H" else None
    if proof is not None and not proof.point:
        kept = [i for i, weight in enumerate(proof.weights or ()) if weight]
        kept_linear = [i for i, weight in enumerate(proof.linear_weights or ()) if weight]
    else:
        # 0 <= 1 goes first, so that no row of the user's is kept in its place.
        rows = joined(unit_row(cone.width), cone.rows) if rep._side == "H" else cone.rows
        implied = len(rows) - count
        inside = relative_interior(Cone(rows, cone.linear))
        kept = [i - implied for i in essential_rows(inside, run) if i >= implied]
        live = set(inside.live)
        implicit = [
            i - implied for i, n in enumerate(rows.norms().column(0)) if n and i not in live
        ]
    redundant = sorted(set(range(count)).difference(kept, implicit))
    return Redundancy(tuple(kept), tuple(implicit), tuple(redundant), tuple(kept_linear))
