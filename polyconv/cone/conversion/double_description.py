"""The double description method, in whichever of several row orders proves best on the way.

It keeps the extreme rays and lines of the cone that the rows so far define. Each further row drops
the rays that violate it, and adds one on each edge that it crosses. Users know it as "elimination",
since on the dual side this step is Fourier-Motzkin elimination.
"""

from __future__ import annotations

from collections.abc import Iterator

from ...kernel import Matrix, backend
from ...runtime.run import Run
from ...runtime.scheduler import PAUSE, Step, Steps, Trial
from ...runtime.state import State
from ...runtime.tuning import DoubleDescription as Tuning
from .orders import orders
from .problem import Problem


def _insertions(rows: Matrix, pair: backend.DoubleDescription) -> Steps[None]:
    while pair.cuts < len(rows):
        pair.cut(rows, pair.cuts)
        yield PAUSE


class _Order:
    """One order of the rows, and the double description `pair` of those that are `done`."""

    def __init__(self, rows: Matrix, pair: backend.DoubleDescription) -> None:
        self.rows, self.pair = rows, pair
        self.trial = Trial(_insertions(rows, pair))
        self._window = min(Tuning.MOST_SMOOTHED, 1 + len(rows) * Tuning.SMOOTHING_SHARE)
        # Running means: of the seconds for a row, and of the rays held after each row.
        self._pace, self._sizes = 0.0, [0.0] * (pair.cuts + 1)

    @property
    def done(self) -> int:
        return self.pair.cuts

    def advance(self) -> None:
        self.trial.advance()
        self._pace += (self.trial.step_seconds - self._pace) / self._window
        self._sizes.append(self._sizes[-1] + (len(self.pair) - self._sizes[-1]) / self._window)

    def forecast(self) -> float:
        return self._pace * (len(self.rows) - self.done)

    def step(self) -> Step:
        return Step(self.done, len(self.rows), len(self.pair), self.forecast(), 0.0, Tuning.SLOWING)

    def size_against(self, other: _Order) -> float:
        """The ratio of their rays after this many rows, damped where both hold only a few."""
        floor = 4 * self.rows.width
        return (self._sizes[self.done] + floor) / (other._sizes[self.done] + floor)

    def snapshot(self) -> State:
        return {
            "done": self.rows.slice(0, self.done),
            "left": self.rows.slice(self.done, len(self.rows)),
            "rays": self.pair.rays(),
            "lines": self.pair.lines(),
        }


def double_description(problem: Problem, run: Run) -> Steps[Matrix]:
    """One order leads. Its rivals follow on a small share of the time, or freely while they hold
    far fewer rays than it did. One that draws level with fewer rays takes the lead.
    """
    rows = problem.rows
    untried = (
        _Order(rows.take(order), backend.DoubleDescription(rows.width, run.threads))
        for order in orders(problem.given)
    )

    def has_our_rows(state: State) -> bool:
        return backend.stack([state["done"], state["left"]]).sorted() == rows.sorted()

    if state := run.resume("elimination", lambda: leader.snapshot(), rows, verify=has_our_rows):
        leader = _restored(state, run)
        untried.close()
    else:
        leader = next(untried)
    rivals: list[_Order] = []
    entries = Trial(_entering(untried, rivals))  # making an order takes time too
    total, lent, has_changed = len(leader.rows), 0.0, False
    while leader.done < total:
        yield leader.step()
        leader.advance()
        expected = leader.trial.seconds + 2 * leader.forecast()  # later rows cost more
        while expected > Tuning.SECONDS_WORTH_A_RIVAL and leader.done < total:
            has_time = lent + entries.seconds < Tuning.SHARE_FOR_RIVALS * expected
            behind = {r: r.size_against(leader) for r in rivals if r.done < leader.done}
            if is_promising := min(behind.values(), default=1) < Tuning.PROMISING:
                rival = min(behind, key=behind.__getitem__)
            elif has_time and len(leader.pair) > rows.width and entries.advance():
                rival = rivals[-1]
            elif has_time and behind:
                rival = min(behind, key=lambda r: r.trial.seconds * min(behind[r], 3) ** 4)
            else:
                break
            rival.advance()
            lent += 0 if is_promising else rival.trial.step_seconds
            if rival.done == leader.done and rival.size_against(leader) < 1:
                rivals[rivals.index(rival)], leader, has_changed = leader, rival, True
                break
            if len(rival.pair) > Tuning.MANY_RAYS and rival.size_against(leader) >= 1:
                rivals.remove(rival)  # not worth its memory
            yield leader.step()
    if has_changed:
        run.note("elimination changed to a row order that held fewer rays")
    rivals.clear()
    yield Step(total, total, len(leader.pair))
    # A checkpoint needs these rays until the run is over.
    return leader.pair.rays() if run.is_checkpointed else leader.pair.take_rays()


def _entering(untried: Iterator[_Order], rivals: list[_Order]) -> Steps[None]:
    """Each step adds a rival."""
    for order in untried:
        rivals.append(order)
        del order  # or it would outlive being dropped
        yield PAUSE


def _restored(state: State, run: Run) -> _Order:
    pair = backend.DoubleDescription.resume(
        state["done"], state["rays"], state["lines"], run.threads
    )
    return _Order(backend.stack([state["done"], state["left"]]), pair)
