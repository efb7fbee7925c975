"""Reverse search as a conversion method, alone or as the challenger of others."""

from __future__ import annotations

from ...kernel import Matrix
from ...runtime.run import Run
from ...runtime.scheduler import Steps, Trial
from ...runtime.tuning import ReverseTrial as Tuning
from .problem import Problem


def reverse(problem: Problem, run: Run) -> Steps[Matrix]:
    from .reverse_search import reverse_search

    return (yield from reverse_search(problem.rows, run))


def challenged(contest: Steps[Matrix], spent: float, problem: Problem, run: Run) -> Steps[Matrix]:
    """The result of `contest`, which has `spent` seconds already, or else of reverse search.

    Reverse search cannot forecast its time, so the two are compared by their time for each ray.
    Its `credit` in seconds falls while it runs, and rises for each ray that it finds by the time
    that the others are expected to need for one. It runs while the credit is positive.
    """
    credit, seconds_to_first_ray, is_due = Tuning.SECONDS_FOR_A_RAY, 0.0, False
    with Trial(contest, spent) as others, Trial(reverse(problem, run)) as search:
        while True:
            found = search.step.held
            is_due = is_due or (
                others.seconds * run.threads > Tuning.SECONDS_BEFORE
                and not 0 < others.step.forecast < Tuning.SECONDS_WORTH_A_TRIAL - others.seconds
            )
            is_ending = 0 < others.step.total == others.step.done
            trial = search if is_due and credit > 0 and not is_ending else others
            if not trial.advance():
                break
            if trial is others:
                credit += Tuning.SHARE * others.step_seconds
            elif found:
                credit += (
                    _seconds_for_a_ray(others) * (search.step.held - found) - search.step_seconds
                )
                saved = Tuning.SHARE_TO_SAVE_UP * (search.seconds - seconds_to_first_ray)
                credit = min(credit, Tuning.SECONDS_TO_WARM_UP + saved)
            elif search.step.held:
                credit = Tuning.SECONDS_TO_WARM_UP / run.threads
                seconds_to_first_ray = search.seconds
            else:
                credit -= search.step_seconds
            yield others.step._replace(held=max(others.step.held, search.step.held))
    if trial is search:
        run.note(f"reverse: it found rays faster than the others, given {others.seconds:.3f} s")
    return trial.result


def _seconds_for_a_ray(trial: Trial[Matrix]) -> float:
    """The time that a trial still needs for each ray of its result, from its time so far."""
    step = trial.step
    if not step.done or not step.held:
        return 0.0
    share = step.done / step.total
    slowing: float = min(Tuning.MOST_SLOWING, share**-step.slowing)
    return trial.seconds / step.held * slowing * (1 - share**Tuning.LATENESS)
