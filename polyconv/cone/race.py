"""Methods run in short steps, so that they can report, and be tried side by side."""

from __future__ import annotations

from collections.abc import Generator, Mapping
from time import perf_counter
from typing import NamedTuple, TypeVar

from .run import Run

T = TypeVar("T")


class Step(NamedTuple):
    """Where a method stands. `forecast` is a low guess at the seconds that it still needs."""

    done: int
    total: int
    held: int
    forecast: float = 0.0


Steps = Generator[Step, None, T]


def finish(steps: Steps[T], run: Run) -> T:
    while True:
        try:
            step = next(steps)
        except StopIteration as end:
            result: T = end.value
            return result
        run.report(step.done, step.total, step.held)


def race(entrants: Mapping[str, tuple[Steps[T], float]], run: Run) -> Steps[T]:
    """The result of whichever method ends first; each comes with a handicap, from 1.

    The next step goes to the one whose time, spent and forecast, is least after its handicap.
    All give the same result, so the clock decides nothing but how soon.
    """
    spent = dict.fromkeys(entrants, 0.0)
    latest = dict.fromkeys(entrants, Step(0, 0, 0))
    scores = dict.fromkeys(entrants, 0.0)
    while True:
        name = min(scores, key=scores.__getitem__)
        steps, handicap = entrants[name]
        start = perf_counter()
        try:
            latest[name] = next(steps)
        except StopIteration as end:
            spent[name] += perf_counter() - start
            times = ", ".join(f"{other} {seconds:.3f} s" for other, seconds in spent.items())
            run.note(f"{name} finished first; time given: {times}")
            for loser, _ in entrants.values():
                loser.close()
            result: T = end.value
            return result
        spent[name] += perf_counter() - start
        scores[name] = (spent[name] + latest[name].forecast) * handicap
        leader = latest[max(spent, key=spent.__getitem__)]
        yield leader._replace(forecast=min(step.forecast for step in latest.values()))
