"""The stepper and each choice between methods, on a clock that only the test moves."""

import logging
from itertools import count, product

import pytest

from bench import families, random_families
from known import described
from polyconv import HRep
from polyconv.cone.cone import Cone
from polyconv.cone.conversion import double_description, reverse
from polyconv.cone.conversion.problem import Problem
from polyconv.cone.lattice import points
from polyconv.cone.symmetry import decomposition
from polyconv.kernel import Matrix
from polyconv.runtime import clock, tuning
from polyconv.runtime.run import Run
from polyconv.runtime.scheduler import PAUSE, Step, Trial, finish, race, with_restarts
from polyconv.runtime.watching import current_watcher, watching

RUN = Run(1)


class FakeTime:
    """Passes only in the steps of its own methods, and by `tick` at each reading."""

    def __init__(self):
        self.seconds = self.tick = 0.0
        self.turns, self.closed = [], []

    def now(self):
        self.seconds += self.tick
        return self.seconds

    def method(self, name, seconds, steps):
        try:
            for step in steps:
                self.seconds += seconds
                self.turns.append(name)
                yield step
            return name
        finally:
            self.closed.append(name)


@pytest.fixture
def time(monkeypatch):
    monkeypatch.setattr(clock, "now", (fake := FakeTime()).now)
    return fake


@pytest.fixture
def notes(caplog):
    caplog.set_level(logging.INFO, "polyconv")
    return caplog


def endless(step=PAUSE):
    return (step for _ in count())


def test_a_trial_counts_only_the_time_in_its_own_steps(time):
    trial = Trial(time.method("a", 2, [Step(1, 2, 5), Step(2, 2, 7)]), 10)
    while trial.advance():
        assert trial.step_seconds == 2
        time.seconds += 100
    assert not trial.advance()
    assert (trial.seconds, trial.step, trial.result) == (14, Step(2, 2, 7), "a")


def one_long_step(time, seconds):
    """As a kernel call does, it runs the current check now and then."""
    for _ in range(10 * seconds):
        time.seconds += 0.1
        current_watcher()()
    yield PAUSE
    return "long"


def test_a_step_without_end_does_not_hold_up_a_rival(time):
    stuck = with_restarts(lambda: one_long_step(time, 10**9))
    entrants = {"stuck": (stuck, 1), "brisk": (time.method("brisk", 1, [PAUSE] * 20), 1)}
    assert finish(race(entrants, RUN), RUN) == "brisk"
    assert time.seconds < 3 * 20


def test_a_long_step_is_taken_in_the_end_and_stays_under_the_outer_check(time):
    checks = []
    with watching(lambda coming=0: checks.append(coming)):
        assert finish(with_restarts(lambda: one_long_step(time, 100)), RUN) == "long"
    assert 100 < time.seconds < 3 * 100
    assert len(checks) >= 10 * 100


def test_a_bounded_trial_can_go_on_later_or_be_abandoned(time):
    with Trial(time.method("a", 1, endless())) as trial:
        for bound in 3, 5:
            assert not finish(trial.steps_while(lambda bound=bound: trial.seconds < bound), RUN)
            assert (len(time.turns), time.closed) == (bound, [])
    assert time.closed == ["a"]


def test_a_race_shares_the_time_by_handicap(time, notes):
    fast, slow = time.method("fast", 1, [PAUSE] * 40), time.method("slow", 2, endless())
    assert finish(race({"slow": (slow, 4), "fast": (fast, 1)}, RUN), RUN) == "fast"
    assert "fast finished first; time given: slow 12.000 s, fast 40.000 s" in notes.text
    assert sorted(time.closed) == ["fast", "slow"]


@pytest.mark.parametrize(
    ("step", "wait"),
    [
        (Step(0, 0, 0, forecast=9.5), 11),
        (Step(0, 0, 0, forecast=1000), 1 + tuning.Race.FORECAST_CAP),
        (Step(0, 0, 10**6, forecast=99.5), 101),  # no cap for one that holds much memory
        (Step(0, 0, 0, stride=99.5), 101),  # nor for a step that it is sure of
    ],
)
def test_an_entrant_waits_until_the_other_has_spent_its_forecast(step, wait, time):
    doubted, other = time.method("a", 1, [step, step]), time.method("b", 1, endless())
    finish(race({"a": (doubted, 1), "b": (other, 1)}, RUN), RUN)
    assert time.turns[: wait + 2] == ["a", *["b"] * wait, "a"]


def test_a_failure_in_a_race_closes_every_entrant(time):
    def failing():
        yield PAUSE
        raise MemoryError

    entrants = {"a": (time.method("a", 1, endless()), 1), "b": (failing(), 1)}
    with pytest.raises(MemoryError):
        finish(race(entrants, RUN), RUN)
    assert time.closed == ["a"]


def challenge(time, monkeypatch, seconds, rays):
    """Against a method that holds 100 rays for each millisecond, and needs 10 seconds."""
    others = time.method("others", 0.001, (Step(k, 10_001, 100 * k) for k in range(1, 10_001)))
    search = time.method("reverse", seconds, (Step(0, 0, held) for held in rays))
    monkeypatch.setattr(reverse, "reverse", lambda *_: search)
    winner = finish(reverse.challenged(others, 0.0, None, RUN), RUN)
    assert sorted(time.closed) == ["others", "reverse"]
    return winner


def test_reverse_search_takes_over_if_it_finds_rays_faster(time, monkeypatch):
    assert challenge(time, monkeypatch, 0.001, range(1000, 10**6, 1000)) == "reverse"
    assert time.turns.count("others") == time.turns.index("reverse") == pytest.approx(80, abs=1)


@pytest.mark.parametrize("rays", [0, 1])
def test_reverse_search_costs_little_if_it_stalls(rays, time, monkeypatch):
    assert challenge(time, monkeypatch, 0.001, endless(rays)) == "others"
    allowance = 0.015 if rays else 0.05
    assert time.turns.count("reverse") / 1000 == pytest.approx(allowance + 0.015 * 10, abs=0.005)


@pytest.mark.parametrize(("steps", "is_tried"), [(250, False), (350, True)])
def test_reverse_search_is_not_tried_on_a_run_that_will_end_soon(
    steps, is_tried, time, monkeypatch
):
    reports = (Step(k, steps, 1, (steps - k) / 1000) for k in range(steps))
    others, search = time.method("others", 0.001, reports), time.method("reverse", 0.001, endless())
    monkeypatch.setattr(reverse, "reverse", lambda *_: search)
    assert finish(reverse.challenged(others, 0.0, None, RUN), RUN) == "others"
    assert ("reverse" in time.turns) == is_tried


def test_reverse_search_takes_over_from_a_method_that_makes_no_headway(time):
    rows = Matrix(families.cube(8).rows, 9)
    stuck = time.method("stuck", 0.005, endless(Step(1, 100, 1)))
    rays = finish(reverse.challenged(stuck, 0.0, Problem(Cone(rows, rows.slice(0, 0))), RUN), RUN)
    assert sorted(rays.tolist()) == list(product([1], *[(-1, 1)] * 8))
    assert time.closed == ["stuck"]


@pytest.mark.parametrize(("tick", "changes"), [(0, False), (1, True)])
def test_a_better_row_order_takes_the_lead_only_in_a_long_run(
    tick, changes, time, notes, monkeypatch
):
    """A box around a cross-polytope has 256 corners, which only the first order ever holds."""
    box = [(9, *row[1:]) for row in families.cube(8).rows]
    rows = [*box, *((1, *signs) for signs in product((1, -1), repeat=8))]
    indices = range(len(rows))
    monkeypatch.setattr(double_description, "orders", lambda _: [indices, indices[::-1]])
    time.tick, cone = tick, Cone(Matrix(rows, 9), Matrix([], 9))
    rays = finish(double_description.double_description(Problem(cone), RUN), RUN)
    assert sorted(rays.tolist()) == sorted(families.cube(8).rows)
    assert ("changed to a row order" in notes.text) == changes


@pytest.mark.parametrize("tick", [0, 1e-4, 1])
def test_the_clock_changes_no_conversion(tick, time, notes):
    time.tick = tick
    assert len(described(families.cut(6)).to_h(threads=1).b) == 368
    assert "trying elimination:" in notes.text
    assert len(described(random_families.sphere(300, 3, 10**9, 1)).to_h().b) == 2 * 300 - 4
    assert "quickhull: the rows are few, or nearly in general position" in notes.text


@pytest.mark.parametrize(("per_step", "winner"), [(0, "reduced"), (1, "the given")])
def test_points_found_excuse_a_search_for_its_time(per_step, winner, time, notes, monkeypatch):
    monkeypatch.setattr(tuning.Lattice, "SECONDS_AN_ENTRY", 1.0)

    def slow(rows, box, sink, run):
        for step in time.method("given", 1, [PAUSE] * 5):
            sink(batch)
            yield step

    batch = Matrix([(1, 0)], 2).take([0] * per_step)
    monkeypatch.setattr(points, "_search", slow)
    monkeypatch.setattr(points, "_reduced_search", lambda *_: time.method("r", 1, [PAUSE] * 2))
    HRep([[1], [-1]], [0, 0]).integer_points()
    assert f"searched in {winner} coordinates" in notes.text


@pytest.mark.parametrize("tick", [0, 1])
def test_a_cone_is_decomposed_only_if_converting_it_takes_long(tick, time, notes):
    time.tick = tick
    assert sorted(described(families.cut(5)).classes(threads=1).sizes) == [16, 40]
    assert ("converted directly" in notes.text) == (tick < decomposition.patience(1920))
