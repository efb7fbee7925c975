"""Reverse search against cddlib and known counts, in each arithmetic and at any budget."""

from importlib import import_module
from math import comb
from random import Random

import pytest
from hypothesis import given, settings

import oracle
from bench import families
from kernels import package_on
from polyconv.cone import reverse_search as search
from polyconv.cone.race import finish
from polyconv.cone.run import Run
from polyconv.kernel import Matrix, backend
from strategies import polyhedra


def rays_of(rows, threads=1, kernel="native"):
    package = package_on(kernel)
    module = import_module(f"{package.__name__}.cone.reverse_search")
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
@pytest.mark.parametrize("bits", [0, 2, 4, 5, 6, 11, 12, 13, 23, 24, 25, 26, 70])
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


def planted(rows):
    return finish(search._plant(Matrix(rows, len(rows[0])), []), Run(1))[0]


@pytest.mark.sanitized
@pytest.mark.parametrize("budget", [1, 7, 10**6])
def test_both_kernels_walk_the_same_tree_at_any_budget(budget):
    rows = random_cone(3, 1, count=16, dim=5)
    tree, walks = planted(rows), []
    for kernel in backend, package_on("python").kernel.backend:
        root = kernel.Matrix(tree.root.tolist(), tree.root.width)
        left, found, total = [tree.top], [], 0
        while left:
            slacks, left, visited = kernel.search.explore(root, left, budget)
            assert visited == budget or not left
            found, total = found + slacks.tolist(), total + visited
        walks.append((sorted(found), total))
    assert walks[0] == walks[1]
    assert len(found) == len(by_cddlib(rows)) < total


@pytest.mark.sanitized
def test_a_tree_deeper_than_the_dictionaries_kept():
    polygon = [(t * t, -2 * t, 1, 0) for t in range(-300, 301)] + [(10**6, 0, -1, 0)]
    tree = planted([*polygon, (0, 0, 0, 1), (1, 0, 0, -1)])
    prism, left, _ = backend.search.explore(tree.root, [tree.top], 10**6)
    assert (len(prism.primitive().sorted()), len(prism), left) == (1204, 1204, [])
