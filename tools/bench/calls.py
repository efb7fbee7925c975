"""Small calls from Python, float arrays in and out, beside pycddlib's two modes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from time import perf_counter
from typing import Any

import cdd
import cdd.gmp
import numpy as np
from numpy.typing import NDArray

import polyconv

from .measure import FailedError
from .report import figure, table

Array = NDArray[np.float64]

_SIZES = ((12, 3, 200), (20, 4, 60), (40, 6, 3))  # rows, variables, and calls that are averaged


def _polyconv(a: Array, b: Array) -> int:
    return sum(map(len, polyconv.HRep(a, b).to_v().as_float()))


def _generators(mode: Any, rows: Any) -> int:
    system = mode.matrix_from_array(rows, rep_type=cdd.RepType.INEQUALITY)
    generators = mode.copy_generators(mode.polyhedron_from_matrix(system))
    return len(np.array(generators.array, np.float64))


def _cdd_floats(a: Array, b: Array) -> int:
    return _generators(cdd, np.column_stack([b, -a]))


def _cdd_exact(a: Array, b: Array) -> int:
    rows = np.column_stack([b, -a]).tolist()
    return _generators(cdd.gmp, [[Fraction(str(x)) for x in row] for row in rows])


def _timed(
    call: Callable[[Array, Array], int], inputs: Sequence[tuple[Array, Array]], repeats: int
) -> tuple[float, list[int]]:
    """Milliseconds a call in the best round, after one call to warm up; and the answers' sizes."""
    call(*inputs[0])
    rounds = []
    for _ in range(repeats):
        start = perf_counter()
        sizes = [call(a, b) for a, b in inputs]
        rounds.append(perf_counter() - start)
    return 1000 * min(rounds) / len(inputs), sizes


def small_calls(repeats: int, sizes: Sequence[tuple[int, int, int]] = _SIZES) -> str:
    rng, lines = np.random.default_rng(0), []
    for rows, dim, count in sizes:
        inputs = [(rng.standard_normal((rows, dim)), np.ones(rows)) for _ in range(count)]
        ours, found = _timed(_polyconv, inputs, repeats)
        exact, expected = _timed(_cdd_exact, inputs, repeats)
        floats, _ = _timed(_cdd_floats, inputs, repeats)
        if found != expected:
            raise FailedError(f"{rows} rows in {dim} variables: polyconv and cddlib differ")
        times = [f"{figure(time)} ms" for time in (ours, exact, floats)]
        lines.append([str(rows), str(dim), *times, figure(ours / floats)])
    heads = ["rows", "variables", "polyconv", "pycddlib, exact", "pycddlib, floats"]
    return table([*heads, "polyconv's time over that of floats"], lines)
