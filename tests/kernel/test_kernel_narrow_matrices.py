"""Large matrices of small entries take little memory, and act like any others."""

import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import cache
from itertools import product
from math import gcd
from operator import mul
from random import Random

import pytest

import polyconv
from polyconv.kernel import _native
from polyconv.polyhedron import describe

pytestmark = pytest.mark.sanitized

WIDTH, HEIGHT = 40, 3400  # enough entries to be kept narrow
BYTES = {
    127: 1, -128: 1, 128: 2, -129: 2, 2**15 - 1: 2, -(2**15): 2, 2**15: 4, 2**31 - 1: 4,
    -(2**31): 4, 2**31: 8, -(2**31) - 1: 8, 2**62: 8, -(2**200): 8,
}  # fmt: skip


@cache
def small_rows():
    rng = Random(0)
    return [(rng.randrange(4), *rng.choices([-2, 0, 0, 2], k=WIDTH - 1)) for _ in range(HEIGHT)]


def grown(*parts):
    matrix = _native.Matrix([], WIDTH)
    for part in parts:
        matrix.put(len(matrix), _native.Matrix(part, WIDTH))
    return matrix


def bytes_an_entry(matrix):
    return sys.getsizeof(matrix) // (len(matrix) * matrix.width)


@pytest.mark.parametrize("entry", BYTES)
@pytest.mark.parametrize("is_first", [False, True])
def test_the_largest_entry_sets_the_size(entry, is_first):
    parts = [small_rows(), [(1,) * (WIDTH - 1) + (entry,)]][:: -1 if is_first else 1]
    matrix = grown(*parts)
    assert bytes_an_entry(matrix) == BYTES[entry]
    assert _native.entry_bytes(_native.Matrix([[0, entry]], 2)) == BYTES[entry]
    assert matrix.row(0 if is_first else HEIGHT)[-1] == entry
    assert matrix.tolist() == parts[0] + parts[1]
    assert bytes_an_entry(matrix) == 8


def test_rows_are_picked_and_replaced_without_widening():
    rows, matrix = small_rows(), grown(small_rows())
    backwards = list(range(HEIGHT))[::-1]
    assert matrix.slice(5, 9).tolist() == rows[5:9]
    assert matrix.slice(3, 10**9).tolist() == rows[3:]
    assert matrix.slice(10**9, 7).tolist() == []
    assert matrix.take(backwards).tolist() == rows[::-1]
    assert matrix.take_columns([3, 0]).tolist() == [(row[3], row[0]) for row in rows]
    assert matrix.take_columns([]).tolist() == [()] * HEIGHT
    for wrong in matrix.row, lambda i: matrix.take([i]), lambda j: matrix.take_columns([j]):
        with pytest.raises(IndexError):
            wrong(HEIGHT)
    assert bytes_an_entry(matrix) == 1
    matrix.put(2, _native.Matrix(rows[:1], WIDTH))
    assert matrix.tolist() == [*rows[:2], rows[0]]


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize(("factor", "size"), [(1, 1), (100, 2), (2**20, 4), (2**70, 8)])
def test_a_product_takes_the_size_that_its_last_row_needs(factor, size, threads):
    rows = [(0, *row[1:]) for row in small_rows()] + [(3,) * WIDTH]
    forms = [(factor, 1, *[0] * (WIDTH - 2)), (0, -1, 1, *[0] * (WIDTH - 3))]
    found = grown(rows).dots(_native.Matrix(forms, WIDTH), threads)
    assert bytes_an_entry(found) == size
    assert found.tolist() == [tuple(sum(map(mul, row, f)) for f in forms) for row in rows]


@cache
def primitive_rows():
    return [tuple(x // gcd(*row) for x in row) for row in small_rows()]


@cache
def in_order(as_generators):
    def as_generator(row):
        return not row[0], [Fraction(x, row[0] or 1) for x in row[1:]]

    return sorted(set(primitive_rows()), key=as_generator if as_generators else None)


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("as_generators", [False, True])
def test_sorting_drops_repeats_and_stays_narrow(as_generators, threads):
    matrix = grown(small_rows(), small_rows()[:50]).primitive(threads)
    matrix.sort(as_generators, threads)
    assert bytes_an_entry(matrix) == 1
    assert matrix.tolist() == in_order(as_generators)


@pytest.mark.parametrize("threads", [1, 3])
def test_the_rays_of_a_double_description_are_narrow(threads):
    axes = [[int(i == j) for j in range(14)] for i in range(14)]
    cube = [[1, *(sign * x for x in axis)] for axis in axes for sign in (1, -1)]
    pair, rows = _native.DoubleDescription(15, threads), _native.Matrix(cube, 15)
    for i in range(len(cube)):
        pair.cut(rows, i)
    copy, taken = pair.rays(), pair.take_rays()
    assert (bytes_an_entry(copy), bytes_an_entry(taken), len(pair)) == (1, 2, 0)
    taken.sort(False, threads)
    assert sorted(copy.tolist()) == taken.tolist() == list(product([1], *[(-1, 1)] * 14))


@pytest.mark.parametrize("threads", [3])
def test_threads_may_read_a_matrix_while_others_widen_it(threads):
    for _ in range(4):
        matrix = grown(small_rows())
        calls = [
            lambda m: m.slice(0, HEIGHT),
            lambda m: _native.stack([m]),
            lambda m: m.scale_columns([1] * WIDTH),
        ]
        with ThreadPoolExecutor(threads) as pool:
            copies = [pool.submit(call, matrix) for call in calls]
        assert all(copy.result() == _native.Matrix(small_rows(), WIDTH) for copy in copies)


@pytest.mark.parametrize("side", ["H", "V"])
def test_the_result_for_an_unbounded_set_stays_narrow(side, tmp_path):
    """A cube times a ray has that ray; a cross-polytope times one has a facet at infinity."""
    axes = [[sign * (i == j) for j in range(15)] for i in range(14) for sign in (1, -1)]
    up = [0] * 14 + [1]
    if side == "H":
        found = polyconv.HRep([*axes, [-x for x in up]], [1] * 28 + [0]).to_v()
    else:
        found = polyconv.VRep(axes, [up]).to_h()
    polyconv.write(found, tmp_path / "result", format="ext" if side == "H" else "ine")
    rows = describe(found).tables[0].numerators
    assert len(rows) == 2**14 + (side == "V") and bytes_an_entry(rows) <= 2
