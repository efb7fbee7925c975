"""A first basis from HiGHS, whose presolve and hypersparse simplex pay on very large models.

Nothing else of its answer is used, so a wrong one costs only time.
"""

from __future__ import annotations

from math import inf
from threading import Thread
from typing import TYPE_CHECKING, Any

from ...kernel import backend
from ...runtime.watching import check_limits
from ..cone import SparseRow
from .model import Bound, Model

if TYPE_CHECKING:
    from highspy import Highs

_LARGEST_BOUND = 1e19  # HiGHS takes anything larger for infinity
_SECONDS_BETWEEN_CHECKS = 0.05


def _scaled(terms: SparseRow) -> tuple[list[float], int]:
    """The entries over a power of two that brings the largest near 1, and its exponent."""
    shift = max((x.bit_length() for x in terms.values()), default=0)
    return [x / (1 << shift) for x in terms.values()], shift


def _rounded(bound: Bound, shift: int, missing: float) -> float:
    if bound is None:
        return missing
    if abs(bound.numerator) >= (int(_LARGEST_BOUND) * bound.denominator) << shift:
        return _LARGEST_BOUND if bound > 0 else -_LARGEST_BOUND
    return bound.numerator / (bound.denominator << shift)


def _run(solver: Highs) -> None:
    """On a thread of its own: HiGHS would swallow an exception in its callback, even Ctrl-C's."""
    is_stopped = False

    def interrupt(event: Any) -> None:
        event.data_in.user_interrupt = is_stopped  # highspy 1.8 lacks the method for this

    solver.cbSimplexInterrupt.clear()  # type: ignore[no-untyped-call]
    solver.cbSimplexInterrupt.subscribe(interrupt)
    worker = Thread(target=solver.run)
    try:
        worker.start()
    except RuntimeError:  # no room for a thread, so the kernel finds the basis itself
        return
    try:
        while True:
            worker.join(_SECONDS_BETWEEN_CHECKS)
            check_limits()
            if not worker.is_alive():
                return
    finally:
        is_stopped = True
        worker.join()


def propose_basis(model: Model, objective: SparseRow) -> list[int] | None:
    """Each variable's state, as `Program.start_at` takes them; None if HiGHS gives no basis.

    The objective is on the structural variables.
    """
    import highspy

    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_ = model.width, len(model.rows)
    costs = dict(zip(objective, _scaled(objective)[0]))
    lp.col_cost_ = [costs.get(j, 0.0) for j in range(model.width)]
    starts, columns, values, shifts = [0], list[int](), list[float](), [0] * model.width
    for row in model.rows:
        entries, shift = _scaled(row)
        columns += row
        values += entries
        starts.append(len(values))
        shifts.append(shift)
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = starts, columns, values
    lower = [_rounded(x, shift, -inf) for x, shift in zip(model.lower, shifts)]
    upper = [_rounded(x, shift, inf) for x, shift in zip(model.upper, shifts)]
    lp.col_lower_, lp.row_lower_ = lower[: model.width], lower[model.width :]
    lp.col_upper_, lp.row_upper_ = upper[: model.width], upper[model.width :]

    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("small_matrix_value", 1e-12)
    solver.setOptionValue("threads", 1)
    if solver.passModel(lp) == highspy.HighsStatus.kError:
        return None
    _run(solver)
    if not solver.getBasis().valid:  # its presolve can refute a model, and leave no basis
        solver.setOptionValue("presolve", "off")
        _run(solver)
    basis = solver.getBasis()
    kind, state = highspy.HighsBasisStatus, backend.sparse
    states = {kind.kBasic: state.BASIC, kind.kUpper: state.AT_UPPER}
    found = [
        states.get(status, state.AT_LOWER) for status in (*basis.col_status, *basis.row_status)
    ]
    is_whole = len(found) == len(lower) and found.count(state.BASIC) == len(model.rows)
    return found if basis.valid and is_whole else None
