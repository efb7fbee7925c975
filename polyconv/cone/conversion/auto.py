"""The choice of a conversion method, from cheap measurements and bounded trials."""

from __future__ import annotations

from ...kernel import Matrix
from ..race import Steps, race
from ..run import Run
from .elimination import elimination
from .primal_dual import primal_dual
from .problem import Problem
from .quickhull import Hull

_GENERAL_POSITION = 0.05  # the share of coplanar simplices below which the hull has no rival
_FEW_ROWS = 2.5  # times the width
_MANY_ROWS = 5


def auto(problem: Problem, run: Run) -> Steps[Matrix]:
    count, width = len(problem.rows), problem.rows.width
    if width < 3 or count <= width + 2:
        run.note(f"elimination: {count} rows in {width} columns leave nothing to choose")
        return (yield from elimination(problem, run))

    hull = Hull(problem, run)
    hull_steps = hull.steps()
    if count > _FEW_ROWS * width and not run.is_checkpointed:
        try:
            while hull.coplanar_share() < _GENERAL_POSITION:
                yield next(hull_steps)
        except StopIteration as end:
            run.note("quickhull: the rows are few, or nearly in general position")
            rays: Matrix = end.value
            return rays

    # Elimination's search for edges grows faster than its rays, and is repeated for every row.
    is_tall = count >= _MANY_ROWS * width
    entrants = {
        "elimination": (elimination(problem, run), 1.0),
        "quickhull": (hull_steps, 0.5 if is_tall else 2.0),
    }
    if is_tall:
        entrants["primal-dual"] = primal_dual(problem, run), 6.0
    run.note(f"trying {', '.join(entrants)}: the rows are few or not in general position")
    return (yield from race(entrants, run))
