"""The sparse simplex method where floating point fails, whoever proposes the basis."""

import random
from fractions import Fraction

import highspy
import pytest

from models import as_models, small_model, tuned
from polyconv import HRep, LimitError
from polyconv.cone.lp import highs
from polyconv.cone.lp.model import Model
from polyconv.kernel import backend
from polyconv.runtime.watching import watching
from proofs import assert_proved

TINY = Fraction(1, 10**12)

# Each is (A, b, c), and then the exact status and the greatest c.x, by plain arithmetic.
DECEPTIVE = {
    "empty by a hair": (
        [[1, 1], [-1, 0], [0, -1]],
        [1, -0.5, -0.5 - 2**-40],
        [1, 0],
        "infeasible",
        None,
    ),
    "a cost too small to see": (
        [[1, 1], [-1, 0], [0, -1]],
        [10**15, 0, 0],
        [-1, TINY],
        "optimal",
        1000,
    ),
    "a ray that barely rises": ([[1, -1], [-1, 0]], [0, 0], [1 + TINY, -1], "unbounded", None),
    "nearly parallel rows meet far off": (
        [[1, -1], [-1, 1 + TINY**2]],
        [0, 1],
        [0, 1],
        "optimal",
        10**24,
    ),
}


def status_by_highs(A, b, c):
    solver = highspy.Highs()
    solver.silent()
    x = [solver.addVariable(-highspy.kHighsInf) for _ in c]
    for row, limit in zip(A, b):
        solver.addConstr(sum(float(a) * v for a, v in zip(row, x)) <= float(limit))
    solver.maximize(sum(float(a) * v for a, v in zip(c, x)))
    status = solver.modelStatusToString(solver.getModelStatus()).lower()
    return status, round(solver.getObjectiveValue()) if status == "optimal" else None


def test_the_deceptive_models_do_deceive_highs():
    assert sum(status_by_highs(*case[:3]) != case[3:] for case in DECEPTIVE.values()) >= 2


@pytest.fixture(params=["kernel", "highs"])
def proposer(request, package):
    work = {"kernel": 10**9, "highs": 0}[request.param]
    rows = {"kernel": 100, "highs": 0}[request.param]
    with as_models(package), tuned("SparseSimplex", package, WORK_BEFORE_HIGHS=work, FEW_ROWS=rows):
        yield


@pytest.mark.parametrize("name", DECEPTIVE)
@pytest.mark.usefixtures("proposer")
# HiGHS runs on a thread. If that fails, the kernel still finds the answer, and would hide it.
@pytest.mark.filterwarnings("error::pytest.PytestUnhandledThreadExceptionWarning")
def test_deceptive_models_get_their_exact_answers(package, name):
    A, b, c, *expected = DECEPTIVE[name]
    h = package.HRep(A, b)
    answer = h.maximize(c)
    assert [answer.status, answer.value] == expected
    assert_proved(h, 1, c, answer)


@pytest.mark.usefixtures("proposer")
def test_any_status_is_proved(package):
    statuses = set()
    for seed in range(60):
        h, c = small_model(seed, package), [1, -1, 2, 0, 0, 1]
        statuses.add((answer := h.maximize(c)).status)
        assert_proved(h, 1, c, answer)
    assert statuses == {"optimal", "infeasible", "unbounded"}


@pytest.mark.sanitized
@pytest.mark.parametrize("digits", [9, 20, 400])
def test_numbers_that_no_float_tells_apart(digits):
    for seed in range(40):
        rng, h = random.Random(seed), small_model(seed, dim=8)

        def blurred(x, rng=rng):
            return x + Fraction(rng.randint(-2, 2), 10**digits) if x else x

        scales = [10 ** rng.randint(0, digits) for _ in range(8)]
        A, A_eq = ([[blurred(x) * s for x, s in zip(r, scales)] for r in m] for m in (h.A, h.A_eq))
        h = HRep(A, [*map(blurred, h.b)], A_eq, h.b_eq, dim=8)
        c = [blurred(rng.randint(-1, 1)) * s for s in scales]
        with as_models():
            assert_proved(h, 1, c, h.maximize(c), irreducible=False)


@pytest.mark.sanitized
def test_a_singular_or_senseless_first_basis_is_mended(monkeypatch):
    rng = random.Random(0)

    def at_random(model, objective):
        states = [backend.sparse.BASIC] * len(model.rows)
        states += rng.choices([backend.sparse.AT_LOWER, backend.sparse.AT_UPPER], k=model.width)
        return rng.sample(states, len(states))

    monkeypatch.setattr(highs, "propose_basis", at_random)
    with as_models(), tuned("SparseSimplex", WORK_BEFORE_HIGHS=0, FEW_ROWS=0):
        for seed in range(60):
            h, c = small_model(seed), [1, -1, 2, 0, 0, 1]
            assert_proved(h, 1, c, h.maximize(c))


@pytest.mark.sanitized
def test_a_basis_that_is_singular_only_modulo_the_first_prime():
    prime = 2**62 - 57
    h = HRep(A_eq=[[1, 1], [1, 1 + prime]], b_eq=[2, 2 + prime])
    with as_models():
        assert h.maximize([1, 0]).point.tolist() == [1, 1]


def test_beales_cycling_example_ends(package):
    A = [[0.25, -60, -0.04, 9], [0.5, -90, -0.02, 3], [0, 0, 1, 0]]
    with as_models(package):
        answer = package.HRep(A, [0, 0, 1], bounds=(0, None)).minimize([-0.75, 150, -0.02, 6])
    assert answer.value == Fraction(-1, 20)


@pytest.mark.parametrize("error", [KeyboardInterrupt, LimitError])
def test_an_interruption_while_highs_runs_is_not_lost(error):
    rng, size = random.Random(1), 400
    rows = [{j: rng.randint(1, 99) for j in rng.sample(range(size), 20)} for _ in range(size)]
    model = Model(size, rows, [0] * size + [None] * size, [None] * size + [1000] * size)

    def check(coming=0):
        raise error

    with watching(check), pytest.raises(error):
        highs.propose_basis(model, dict.fromkeys(range(size), -1))
