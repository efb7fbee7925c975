"""From the constraints of a cone to its generators, which by duality is also the way back."""

from __future__ import annotations

from ..kernel import backend
from .cone import Cone
from .race import Step, Steps, finish
from .run import Run
from .subspace import Frame

METHODS = ("auto", "elimination")


def dual_steps(cone: Cone, method: str, run: Run) -> Steps[Cone]:
    frame = Frame(cone)
    ordered = cone.rows.take(cone.rows.sort_order())
    rows = frame.restrict(ordered)
    engine = backend.Elimination(frame.width, run.threads)
    for i in range(len(rows)):
        engine.cut(rows, i)
        yield Step(i + 1, len(rows), len(engine), 2e-6 * len(engine))
    return Cone(frame.lift(engine.rays()), frame.lines)


def dual(cone: Cone, method: str, run: Run) -> Cone:
    """The extreme rays, primitive and reduced modulo the echelon basis of the lines; unsorted."""
    return finish(dual_steps(cone, method, run), run)
