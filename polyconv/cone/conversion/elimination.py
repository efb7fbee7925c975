"""Fourier-Motzkin elimination, in whichever of several row orders proves best on the way."""

from __future__ import annotations

from time import perf_counter

from ...kernel import Matrix, backend
from ..race import Step, Steps
from ..run import Run, State
from .orders import orders
from .problem import Problem

_SHARE_FOR_RIVALS = 0.2  # of the time that the whole run is expected to take
_SECONDS_WORTH_A_RIVAL = 0.02
_HOPELESS = 2.5  # times the leader's rays


class _Attempt:
    """One order of the rows, and how far it has come."""

    def __init__(self, rows: Matrix, engine: backend.Elimination) -> None:
        self.rows, self.engine = rows, engine
        self.seconds = self.pace = self.size = 0.0  # the last two are running means

    def advance(self) -> None:
        start = perf_counter()
        self.engine.cut(self.rows, self.engine.cuts)
        seconds = perf_counter() - start
        memory = min(16, 1 + len(self.rows) / 48)  # steps
        self.seconds += seconds
        self.pace += (seconds - self.pace) / memory
        self.size += (len(self.engine) - self.size) / memory

    def forecast(self) -> float:
        return self.pace * (len(self.rows) - self.engine.cuts)

    def snapshot(self) -> State:
        done = self.rows.slice(0, self.engine.cuts)
        left = self.rows.slice(len(done), len(self.rows))
        return {
            "done": done,
            "left": left,
            "rays": self.engine.rays(),
            "lines": self.engine.lines(),
        }


def elimination(problem: Problem, run: Run) -> Steps[Matrix]:
    """The orders advance in step. A rival joins while the run looks long enough to repay it, and
    leaves when it holds too many rays or the rivals' share of the time is spent.
    """
    rows = problem.rows
    fresh = (
        _Attempt(rows.take(order), backend.Elimination(rows.width, run.threads))
        for order in orders(problem.given)
    )
    if state := run.resume("elimination", lambda: leader.snapshot()):
        engine = backend.Elimination.resume(
            state["done"], state["rays"], state["lines"], run.threads
        )
        leader = _Attempt(backend.stack([state["done"], state["left"]]), engine)
        fresh.close()
    else:
        leader = next(fresh)
    attempts, total, spent, tried = [leader], len(leader.rows), 0.0, 1
    while (done := leader.engine.cuts) < total:
        yield Step(done, total, len(leader.engine), leader.forecast())
        start, expected = perf_counter(), leader.seconds + 2 * leader.forecast()
        allowance = _SHARE_FOR_RIVALS * expected - (spent - leader.seconds)
        is_worth_it = expected > _SECONDS_WORTH_A_RIVAL and 4 * leader.seconds < allowance
        if is_worth_it and len(leader.engine) > 2 * rows.width and (rival := next(fresh, None)):
            tried += 1
            while rival.engine.cuts < done and rival.seconds < 2 * leader.seconds:
                rival.advance()
            attempts += [rival] if rival.engine.cuts == done else []
        elif len(attempts) > 1 and allowance < len(attempts) * leader.pace:
            attempts.pop()
        for attempt in attempts:
            attempt.advance()
        attempts.sort(key=lambda attempt: attempt.size)
        leader = attempts[0]
        attempts = [a for a in attempts if a.size <= _HOPELESS * (leader.size + 4 * rows.width)]
        spent += perf_counter() - start
    if tried > 1:
        run.note(f"elimination tried {tried} row orders, and kept the one with the fewest rays")
    yield Step(total, total, len(leader.engine))
    return leader.engine.rays()
