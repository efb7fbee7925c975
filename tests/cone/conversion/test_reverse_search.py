"""Reverse search against cddlib and known counts, in each arithmetic and at any budget."""

from collections import Counter
from functools import cache
from importlib import import_module
from math import comb
from operator import mul
from random import Random

import pytest
from hypothesis import given, settings

import oracle
from bench import families
from kernels import package_on
from polyconv.cone.conversion import reverse_search as search
from polyconv.kernel import Matrix, backend
from polyconv.runtime.run import Run
from polyconv.runtime.scheduler import finish
from strategies import polyhedra


def rays_of(rows, threads=1, kernel="native"):
    package = package_on(kernel)
    module = import_module(f"{package.__name__}.cone.conversion.reverse_search")
    run = module.Run(threads)
    steps = module.reverse_search(package.kernel.Matrix(rows, len(rows[0])), run)
    return sorted(finish(steps, run).tolist())


def by_cddlib(rows):
    rays, lines = oracle.dual_cone(rows, [], len(rows[0]))
    assert not lines
    return sorted(tuple(oracle.primitive(ray)) for ray in rays)


def random_cone(seed, size, count=9, dim=4):
    rng = Random(seed)
    return [(size, *(rng.randint(-size, size) for _ in range(dim))) for _ in range(count)]


def test_cones_of_every_class_agree_with_cddlib(kernel):
    @settings(max_examples=100)
    @given(polyhedra())
    def check(rep):
        rows, linear = oracle.homogeneous(rep)
        rows = [
            oracle.primitive(row) for row in (*rows, *linear, *([-x for x in r] for r in linear))
        ]
        if rows and oracle.rank(rows) == rep.dim + 1:
            assert rays_of(rows, kernel=kernel.NAME) == by_cddlib(rows)

    check()


@pytest.mark.sanitized
@pytest.mark.parametrize("bits", [0, 2, 3, 4, 5, 8, 9, 10, 11, 13, 23, 24, 25, 26, 45, 50, 70])
def test_minors_that_cross_from_one_arithmetic_to_the_next(bits, vector_path):
    for seed in range(4):
        rows = random_cone(seed, 2**bits, count=12)
        assert rays_of(rows) == by_cddlib(rows)


@pytest.mark.sanitized
@pytest.mark.parametrize("scale", [1, 2**9, 3**19, 2**200])
def test_degenerate_cones_with_rows_at_different_scales(scale):
    rng = Random(1)
    rows = families.cut(5).rows
    scaled = [[x * factor for x in row] for row in rows for factor in [rng.choice([1, scale])]]
    assert rays_of(scaled) == by_cddlib(rows)


@pytest.mark.parametrize(
    ("rows", "rays"),
    [
        ([(1,)], [(1,)]),
        ([(-3,)], [(-1,)]),
        ([(1,), (-1,)], []),
        ([(1, 0), (0, 1), (-1, -1)], []),
        ([(1, -2), (-1, 2), (1, 0)], [(2, 1)]),
    ],
)
def test_a_ray_or_only_the_origin(rows, rays, kernel):
    assert rays_of(rows, kernel=kernel.NAME) == rays


@pytest.mark.parametrize("threads", [1, 3])
def test_known_counts(threads):
    for system, count in [
        (families.cube(12), 2**12),
        (families.cyclic(20, 10), comb(15, 5) + comb(14, 4)),
        (families.cyclic(700, 2), 700),
        (families.bell(2, 2), 24),
    ]:
        rays = rays_of(system.rows, threads)
        assert len(rays) == len(set(rays)) == count


def rooted(rows):
    return finish(search._rooted_tree(search._in_span(Matrix(rows, len(rows[0]))), []), Run(1))[0]


def walk(kernel, root, budget, rounds=10**9):
    """The slacks found, the subtrees left, and the count of bases visited."""
    kernel, size, basic = package_on(kernel).kernel.backend, len(root), len(root[0]) - 1
    root = kernel.Matrix(root, basic + 1)
    lift = kernel.Matrix([[int(i == j) for j in range(size)] for i in range(size)], size)
    left, found, total = [range(basic, basic + size - 1)], [], 0
    while left and (rounds := rounds - 1) >= 0:
        rays, left, visited = kernel.search.explore(root, lift, list(map(list, left)), budget)
        assert visited == budget or not left
        found, total = found + rays.tolist(), total + visited
    return sorted(found), sorted(left), total


@cache
def small_tree():
    """Its root, and the Python kernel's walk."""
    root = rooted(random_cone(5, 2, count=14, dim=4)).root.tolist()
    return root, walk("python", root, 10**6)


@pytest.mark.sanitized
@pytest.mark.parametrize("budget", [1, 7, 10**6])
def test_both_kernels_walk_the_same_tree_at_any_budget(budget):
    rows = random_cone(3, 1, count=16, dim=5)
    root = rooted(rows).root.tolist()
    found, left, total = walk("native", root, budget)
    assert (found, left, total) == walk("python", root, budget)
    assert len(found) == len(by_cddlib(rows)) < total


@pytest.mark.sanitized
@pytest.mark.parametrize("limit", [20, 24, 49, 53, 62, 124, 128, 192, 250, 256])
def test_a_dictionary_scaled_up_to_each_limit_has_the_same_tree(limit, vector_path):
    (root, expected), rng = small_tree(), Random(limit)
    largest = max(abs(x) for row in root for x in row)
    for bits in range(limit - 7, limit + 2):
        most = 2**bits // largest
        for factor in most, rng.randint(most // 2, most) | 1, 1 << most.bit_length():
            scaled = [[x * factor for x in row] for row in root]
            assert walk("native", scaled, 10**6) == expected


@pytest.mark.sanitized
@pytest.mark.parametrize(
    "bits", [3, 12, 20, 21, 27, 49, 50, 61, 62, 65, 124, 125, 249, 250, 251, 1100]
)
def test_ratios_too_close_for_floating_point(bits, vector_path):
    """(n - 1) / n and n / (n + 1) differ by about 1 / n^2."""
    rng = Random(bits)
    for count in 3, 14, 15, 16, 17, 63, 64, 65, 130:
        offsets = [rng.randint(3, 6) for _ in range(count)]
        root = [[2**bits - x for x in offsets] + [0]]
        if count % 2:
            root[0][0] = root[0][count // 2] = 0
        for _ in range(4):
            root.append([x + rng.randint(-1, 1) - 2**bits for x in offsets] + [1])
        assert walk("native", root, 1, rounds=1) == walk("python", root, 1, rounds=1)


@pytest.mark.sanitized
@pytest.mark.parametrize("bits", [1, 30, *range(48, 64, 2), 128, *range(240, 258, 2)])
def test_rays_are_primitive_at_each_width(bits, vector_path):
    (root, (slacks, _, _)), rng = small_tree(), Random(bits)
    for common in 1, 12, 3 ** (bits // 2), 2 ** (bits - 1):
        most = max(1, (2**bits - 1) // common)
        lift = [[common * rng.randint(-most, most) for _ in range(5)] for _ in range(8)]
        lift = [[0] * 5, *lift, [common * most] * 5]
        tree = search.Tree(Matrix(root, len(root[0])), Matrix(lift, 5))
        rays, _, _ = backend.search.explore(tree.root, tree.lift, [tree.root_cobasis], 10**6)
        expected = [oracle.primitive([sum(map(mul, a, s)) for a in lift]) for s in slacks]
        assert sorted(rays.tolist()) == sorted(map(tuple, expected))


def signs(kernel, root, variable, budget):
    """How many rays have each sign, and the count of bases visited."""
    kernel, basic = package_on(kernel).kernel.backend, len(root[0]) - 1
    left, found, total = [list(range(basic, basic + len(root) - 1))], Counter(), 0
    while left:
        rays, left, visited = kernel.search.explore_signs(
            kernel.Matrix(root, basic + 1), variable, left, budget
        )
        assert visited == budget or not left
        found.update(rays.column(0))
        total += visited
    return found, total


@cache
def nearly_degenerate(bits, noise):
    """A cone of small rows, each moved by a share of about 2^(noise - bits); and its signs."""
    rng = Random(bits + noise)
    rows = [
        [(x << bits) + rng.randint(-(2**noise), 2**noise) * (k % 4 > 0) for x in row]
        for k, row in enumerate(random_cone(bits, 1, count=14, dim=4))
    ]
    root = rooted(rows).root.tolist()
    return root, signs("python", root, 3, 10**6)


@pytest.mark.sanitized
@pytest.mark.parametrize("budget", [2, 9, 10**6])
@pytest.mark.parametrize(
    ("bits", "noise"), [(20, 0), (26, 0), (40, 39), (48, 0), (53, 0), (60, 0), (420, 0), (1100, 0)]
)
def test_ball_arithmetic_decides_no_sign_that_is_too_close(bits, noise, budget, vector_path):
    root, expected = nearly_degenerate(bits, noise)
    assert signs("native", root, 3, budget) == expected


@pytest.mark.sanitized
@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("base", [1, 2**45, 2**500])
def test_counts_on_the_moment_curve(base, threads, vector_path):
    """The upper bound theorem gives the facets, and Gale's condition those through an end."""
    rows = [[(t * base + t * t) ** k for k in range(7)] for t in range(1, 15)]
    steps = search.count_rays(Matrix(rows, 7), run := Run(threads))
    facets = comb(11, 3) + comb(10, 2)
    assert finish(steps, run) == (facets, facets - 2 * comb(10, 2))


def test_signs_are_refused_for_another_objective(kernel):
    with pytest.raises(ValueError, match="the costs are not"):
        kernel.search.explore_signs(kernel.Matrix([[1, 0], [-1, 2]], 2), 0, [[1]], 1)


def test_the_first_vertex_is_within_reach_in_many_dimensions():
    rows = families.cube(40).rows
    assert len(rooted([[*row[:-1], sum(row[1:])] for row in rows]).root) == 41


@pytest.mark.sanitized
def test_a_tree_deeper_than_the_dictionaries_kept():
    polygon = [(t * t, -2 * t, 1, 0) for t in range(-300, 301)] + [(10**6, 0, -1, 0)]
    tree = rooted([*polygon, (0, 0, 0, 1), (1, 0, 0, -1)])
    prism, left, _ = backend.search.explore(tree.root, tree.lift, [tree.root_cobasis], 10**6)
    assert (len(prism.sorted()), len(prism), left) == (1204, 1204, [])


def test_the_caller_may_change_the_result_without_harm_to_the_checkpoint(tmp_path):
    rows = families.cube(5).rows
    for _ in range(2):
        run = Run(1, checkpoint=tmp_path)
        with run.session("test"):
            rays = finish(search.reverse_search(Matrix(rows, 6), run), run)
            assert sorted(rays.tolist()) == by_cddlib(rows)
            rays.put(0, rays.scale_columns([2] * 6))
