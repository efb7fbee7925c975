"""How many rows the other side has, counted or estimated without holding them."""

from __future__ import annotations

from ..cone import homogenisation, predicates
from ..cone.cone import Cone
from ..cone.conversion.estimate import Estimate, estimate
from ..cone.conversion.reverse_search import count_rays, search_tree
from ..cone.side import Side
from ..cone.subspace import Frame, rank
from ..kernel import Matrix
from ..kernel.matrices import joined
from ..runtime.attempt import attempt
from ..runtime.run import Run
from ..runtime.scheduler import finish
from ..runtime.tuning import Estimation as Tuning
from .conversion import converted
from .description import Description

Counts = tuple[int, ...]
"""One for each kind of row on the other side."""


def counted_by_converting(given: Description, seconds: float, run: Run) -> Counts | None:
    """If that takes little memory. On degenerate input it is far quicker than reverse search."""
    room = Tuning.BYTES_TO_CONVERT + Tuning.BYTES_FOR_AN_ENTRY * given.row_count * given.dim
    found = attempt(lambda: converted(given, given.side.other, "auto", run), seconds, room)
    return None if found is None else tuple(map(len, found.tables))


def counted_by_search(given: Description, run: Run) -> Counts:
    cone = given.cone()
    if predicates.is_empty(cone, given.side):
        return (0, 0, 0) if given.side is Side.H else (1, 0)
    frame, rows = _pointed(given)
    with run.connected(), run.within_memory():
        total, points = finish(count_rays(rows, run), run)
    if given.side is Side.H:
        return points, total - points, len(frame.lines)
    return total - _has_facet_at_infinity(cone), len(frame.lines)


def estimated(given: Description, seconds: float, run: Run) -> Estimate | None:
    """None if there is nothing to search, as the other side has at most one row and its linear
    ones."""
    if predicates.is_empty(given.cone(), given.side):
        return None
    with run.within_memory():
        tree = finish(search_tree(_pointed(given)[1]), run)
        if tree is None or not tree.root_cobasis:
            return None
        return finish(estimate(tree, given.dim + 1, seconds), run)


def _pointed(given: Description) -> tuple[Frame, Matrix]:
    cone = homogenisation.homogenised(given.cone()) if given.side is Side.H else given.cone()
    frame = Frame(cone)
    return frame, frame.on_axes(cone.rows.primitive())


def _has_facet_at_infinity(generators: Cone) -> bool:
    """That is 0 <= 1, which is not listed."""
    rows, lines = generators
    rays = rows.slice(homogenisation.count_points(rows), len(rows))
    return rank(joined(lines, rays)) == rank(joined(lines, rows)) - 1
