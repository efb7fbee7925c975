"""The native kernel's matrices and linear algebra against the Python kernel's."""

from random import Random

import pytest

import oracle
from polyconv.kernel import _native, pure
from strategies import EDGES

pytestmark = pytest.mark.sanitized

POOLS = {
    "signs": [0, 0, 1, -1],
    "small": range(-99, 100),
    "near 2^31": [x for x in EDGES if abs(x) < 2**33],
    "one word": [x for x in EDGES if abs(x) < 2**62],
    "edges": EDGES,
}
SHAPES = [(0, 0), (0, 3), (3, 0), (1, 1), (2, 5), (5, 2), (4, 4), (9, 7), (20, 3), (3, 18)]


def plain(value):
    return (value.width, len(value), value.tolist()) if hasattr(value, "tolist") else value


def assert_agree(call, *tables):
    """`call(kernel, *matrices)` gives the same on both kernels. A table is (rows, width)."""
    native, python = (call(k, *(k.Matrix(*table) for table in tables)) for k in (_native, pure))
    assert plain(native) == plain(python), tables


def indices(size):
    return [*range(size - 1, -1, -2), *range(size // 2)]


def as_generators(kernel, a):
    rows = [(abs(row[0]), *row[1:]) for row in a.tolist() if row]
    return kernel.Matrix(rows, max(a.width, 1)).primitive().sorted(True)


CALLS = {
    "tolist": lambda k, a, b: a,
    "equality": lambda k, a, b: (a == b, a == a.slice(0, len(a)), a == a.transposed(), a == 1),
    "row": lambda k, a, b: [a.row(i) for i in range(len(a))],
    "column": lambda k, a, b: [a.column(j) for j in range(a.width)],
    "take": lambda k, a, b: a.take(indices(len(a))),
    "slice": lambda k, a, b: [plain(a.slice(i, j)) for i, j in ((0, 0), (1, 3), (2, 99), (98, 99))],
    "take_columns": lambda k, a, b: a.take_columns(indices(a.width)),
    "scale_columns": lambda k, a, b: a.scale_columns(b.row(0) if len(b) else [1] * b.width),
    "beside": lambda k, a, b: a.beside(b),
    "transposed": lambda k, a, b: a.transposed(),
    "dots": lambda k, a, b: a.dots(b),
    "primitive": lambda k, a, b: a.scale_columns([6 * 2**40] * a.width).primitive(),
    "sort_order": lambda k, a, b: k.stack([a, b, a]).sort_order(),
    "sorted": lambda k, a, b: k.stack([a, b, a]).sorted(),
    "sorted as generators": lambda k, a, b: as_generators(k, a),
    "stack": lambda k, a, b: k.stack([a, b]),
    "nullspace": lambda k, a, b: k.nullspace(a),
    "independent_rows": lambda k, a, b: k.independent_rows(k.stack([a.slice(0, 2), a, b])),
}


def table(rng, pool, height, width):
    return [rng.choices(pool, k=width) for _ in range(height)], width


@pytest.mark.parametrize("name", CALLS)
def test_the_kernels_agree(name):
    rng = Random(name)
    for pool in POOLS.values():
        for shape in SHAPES:
            assert_agree(CALLS[name], table(rng, pool, *shape), table(rng, pool, *shape))


def test_arithmetic_on_every_pair_of_edges():
    pairs = [(a, b) for a in EDGES for b in EDGES]
    matrix = _native.Matrix(pairs, 2)
    assert matrix.tolist() == pairs
    sums = matrix.dots(_native.Matrix([(1, 1), (1, -1)], 2))
    assert sums.tolist() == [(a + b, a - b) for a, b in pairs]
    edges = _native.Matrix([(a,) for a in EDGES], 1)
    assert edges.dots(edges).tolist() == [tuple(a * b for b in EDGES) for a in EDGES]
    assert matrix.primitive().tolist() == list(map(oracle.primitive, pairs))
    assert _native.Matrix(pairs[::-1], 2).sorted().tolist() == pairs


@pytest.mark.parametrize("terms", [2, 3, 4, 5, 8, 9, 16, 17, 64, 65])
def test_long_sums_of_the_largest_products_do_not_wrap(terms):
    rows = _native.Matrix([[x] * terms for x in EDGES], terms)
    assert rows.dots(rows).tolist() == [tuple(terms * a * b for b in EDGES) for a in EDGES]


def test_rows_are_put_in_place_of_the_last_ones(kernel):
    matrix, other = kernel.Matrix([(1,), (2**70,), (3,)], 1), kernel.Matrix([(-(2**80),)], 1)
    matrix.put(3, other)
    assert matrix.column(0) == [1, 2**70, 3, -(2**80)]
    matrix.put(1, other)
    assert matrix.column(0) == [1, -(2**80)]
    for start, rows in (3, other), (0, matrix), (0, kernel.Matrix([], 2)):
        with pytest.raises(ValueError, match="do not fit"):
            matrix.put(start, rows)


def test_a_result_that_shrinks_equals_one_that_was_always_small():
    cancelled = _native.Matrix([(2**200 + 5, 2**200)], 2).dots(_native.Matrix([(1, -1)], 2))
    assert cancelled == _native.Matrix([(5,)], 1)


@pytest.mark.parametrize("threads", [2, 3, 7])
@pytest.mark.parametrize("generators", [False, True])
def test_sorting_on_several_threads(generators, threads):
    rng = Random(threads)
    rows = [(1, rng.choice(EDGES), rng.randrange(99)) for _ in range(20_000)]
    assert _native.Matrix(rows, 3).sorted(generators, threads).tolist() == sorted(set(rows))


@pytest.mark.parametrize("pool", POOLS)
def test_the_nullspace_is_orthogonal_and_whole(pool, kernel):
    rng = Random(pool)
    for shape in SHAPES[3:]:
        rows, width = table(rng, POOLS[pool], *shape)
        basis = kernel.nullspace(kernel.Matrix(rows, width)).tolist()
        assert len(basis) == oracle.rank(basis) == width - oracle.rank(rows)
        assert not any(sum(x * y for x, y in zip(row, v)) for row in rows for v in basis)


PRIME = 2**61 - 1  # the native kernel's, which inputs can make unlucky


def swelling_systems(rng):
    """Dense enough for the modular path, with the cases that could mislead it."""

    def dense(height, width, most=99):
        return [[rng.randint(-most, most) for _ in range(width)] for _ in range(height)]

    yield from (dense(34, 37), dense(40, 34), dense(33, 34, 1), dense(16, 18, 10**25))
    rows = dense(33, 35)
    yield [*rows[:5], [0] * 35, rows[2], *rows[5:], *rows]
    yield [[0, *row[:9], row[3] - row[4], *row[9:]] for row in rows]
    yield [*rows[:20], *[rows[0]] * 80, *rows[20:]]
    yield [[*row[:7], PRIME * row[7], *row[8:]] for row in rows]
    yield [*rows[:-1], [PRIME * x for x in rows[-1]]]
    yield [*rows, [x + PRIME * (j == 3) for j, x in enumerate(rows[0])]]


def test_elimination_that_would_swell_gives_the_same_basis():
    for rows in swelling_systems(Random(0)):
        assert_agree(lambda k, a: k.nullspace(a), (rows, len(rows[0])))
        assert_agree(lambda k, a: k.independent_rows(a), (rows, len(rows[0])))


def eliminated(kernel, rows):
    engine, states = kernel.DoubleDescription(rows.width), []
    for i in range(len(rows)):
        changed = engine.cut(rows, i)
        states.append((changed, len(engine), sorted(engine.rays().tolist()), plain(engine.lines())))
    return states


@pytest.mark.parametrize("pool", POOLS)
def test_the_engines_agree_after_every_cut(pool):
    rng = Random(pool)
    for height, width in [(3, 0), (3, 1), (4, 2), (2, 5), *[(12, 4), (11, 6)] * 4]:
        rows, _ = table(rng, POOLS[pool], height, width)
        assert_agree(eliminated, ([[*map(abs, row[:1]), *row[1:]] for row in rows], width))


MISUSES = {
    "short row": lambda k, a: k.Matrix([[1]], 2),
    "long row": lambda k, a: k.Matrix([[1, 2, 3]], 2),
    "row": lambda k, a: a.row(2),
    "column": lambda k, a: a.column(3),
    "take": lambda k, a: a.take([2]),
    "take_columns": lambda k, a: a.take_columns([3]),
    "beside": lambda k, a: a.beside(a.transposed()),
    "stack of nothing": lambda k, a: k.stack([]),
    "stack": lambda k, a: k.stack([a, a.transposed()]),
    "cut": lambda k, a: k.DoubleDescription(3).cut(a, 2),
}
NATIVE_MISUSES = {
    "float entry": lambda k, a: k.Matrix([[0.5]], 1),
    "negative index": lambda k, a: a.row(-1),
    "scale_columns": lambda k, a: a.scale_columns([1]),
    "dots": lambda k, a: a.dots(a.transposed()),
    "cut by a wider row": lambda k, a: k.DoubleDescription(2).cut(a, 0),
}


@pytest.mark.parametrize("name", MISUSES | NATIVE_MISUSES)
def test_misuse_raises_rather_than_reading_out_of_bounds(name):
    for kernel in (_native, pure) if name in MISUSES else (_native,):
        with pytest.raises((IndexError, TypeError, ValueError)):
            (MISUSES | NATIVE_MISUSES)[name](kernel, kernel.Matrix([[1, 2, 3], [4, 5, 2**70]], 3))


@pytest.mark.parametrize("entry", [2**31 - 1, -(2**31), 2**31, 2**40, 2**62])
@pytest.mark.parametrize("weight", [2**30 - 1, 2**30, 2**31, 2**61, 2**64])
def test_products_at_the_limits_of_unchecked_arithmetic(entry, weight):
    rows = [(1, 2)] * 7 + [(entry, entry)] * 12
    forms = [(weight, weight), (-weight, 1), (1, 1), (0, 0)]
    found = _native.Matrix(rows, 2).dots(_native.Matrix(forms, 2))
    assert found.tolist() == [tuple(x * a + y * b for a, b in forms) for x, y in rows]
