"""How descriptions, and their rows, stand to one another."""

from __future__ import annotations

from ..cone import containment, faces
from ..cone.containment import Witness
from ..cone.run import Run
from ..errors import InputError
from ..kernel import backend
from .described import Described
from .redundancy import redundancy


def outside(inner: Described, outer: Described, run: Run) -> Witness | None:
    """A point of `inner` that is not in `outer`, if there is one. Names play no part."""
    if inner.dim != outer.dim:
        raise InputError(f"the number of variables differs: {outer.dim} against {inner.dim}")
    a, b = inner._cone(), outer._cone()
    if inner._side == "V":
        if outer._side == "H":
            return containment.generators_in_constraints(a, b)
        return containment.generators_in_generators(a, b, run)
    if outer._side == "H":
        return containment.constraints_in_constraints(a, b, run)
    return containment.constraints_in_generators(a, b, run)


def incidence(given: Described, converted: Described, run: Run) -> list[tuple[int, ...]]:
    """For each row of `converted`, the rows of `given` that it meets."""
    rows = given._cone().rows
    rows = rows.slice(len(rows) - given._row_count(), len(rows))  # less an implied origin
    return list(map(tuple, backend.incidence_lists(converted._cone().rows, rows, run.threads)))


def adjacency(given: Described, converted: Described, run: Run) -> list[tuple[int, ...]]:
    """For each row of `given`, its neighbours. `converted` is the other side, minimal."""
    cone, other, count = given._cone(), converted._cone(), given._row_count()
    # Rays from an implied origin have only that for a neighbour, and it has no number.
    if len(cone.rows) > count or not len((cone if given._side == "V" else other).rows):
        return [()] * count
    kept = range(count) if given._is_canonical else redundancy(given, run).kept
    neighbours = faces.vertex_adjacency if given._side == "V" else faces.facet_adjacency
    return faces.renumbered(neighbours(cone.rows.take(kept), other, run), kept, count)
