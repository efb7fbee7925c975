"""Clarkson's method on enough rows for it to reorder them and to guess, with known answers."""

import random
from itertools import product
from operator import mul

import pytest

from polyconv.kernel import Matrix, backend

pytestmark = pytest.mark.sanitized


def facets(rows, interior, threads):
    clarkson = backend.Clarkson(Matrix(rows, len(rows[0])), interior, threads)
    for _ in range(0, len(rows), 70):
        clarkson.decide(70)
    return sorted(rows[i] for i in clarkson.facets())


def corners_and_means(rng, dim):
    """Distinct 0/1 points are all vertices, and no mean of two is. Some lie on edges."""
    corners = {(1, *rng.choices((0, 1), k=dim)) for _ in range(150)}
    means = {tuple(map(sum, zip(*rng.sample(sorted(corners), 2)))) for _ in range(120)}
    return sorted(corners), sorted(means)


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("scale", [1, 10**30, 10**400])
@pytest.mark.parametrize("are_points", [True, False])
def test_vertices_among_means(are_points, scale, threads):
    """With one column far larger than the rest, and perhaps the first of either sign."""
    rng, dim = random.Random(0), 12 if scale < 10**40 else 9
    first = [1, *[0 if are_points else -1] * dim]
    corners, means = (
        [(sum(map(mul, first, row)), row[1] * scale, *row[2:]) for row in part]
        for part in corners_and_means(rng, dim)
    )
    interior = [scale, -first[1], *[-first[1] * scale] * (dim - 1)]
    rows = rng.sample(corners + means, len(corners + means))
    assert len(rows) >= 200 and facets(rows, interior, threads) == sorted(corners)


def test_points_in_a_subspace_and_a_hair_outside_a_grid(vector_path):
    big = 10**20
    grid = [(1, big * x, big * y, big * (x + y)) for x, y in product(range(16), repeat=2)]
    outside = (1, 7 * big, -1, 7 * big - 1)
    expected = [grid[0], grid[15], grid[240], grid[255], outside]
    assert facets([*grid, outside], [1, 0, 0, 0], 1) == sorted(expected)


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("scale", [8, 10**20])
def test_many_implied_rows_among_enough_facets_for_a_working_set(scale, threads):
    """Points of a paraboloid are vertices. So is one a hair below a chord, but none on it."""
    rng = random.Random(1)
    grid = [(1, x, y, x * x + y * y) for x, y in product(range(28), repeat=2)]
    means = {tuple(map(sum, zip(*rng.sample(grid, 3)))) for _ in range(1500)}
    means = {row for row in means if any(x % 3 for x in row)}
    edges = [tuple(map(sum, zip(grid[k], grid[k + 1]))) for k in range(0, 27 * 28, 58)]
    below = [(2 * scale, x * scale, y * scale, z * scale - 1) for _, x, y, z in edges[::2]]
    rows = [*grid, *means, *edges[1::2], *below]
    assert facets(rng.sample(rows, len(rows)), [1, 0, 0, 0], threads) == sorted(grid + below)
