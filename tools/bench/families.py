"""Polyhedra of combinatorics and physics."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, permutations, product
from math import comb

from .system import Row, System, hull_of, solutions_of


def form(dim: int, constant: int, terms: Mapping[int, int]) -> Row:
    """The row of constant + the sum of terms[j] x_j, with j from 0."""
    return (constant, *(terms.get(j, 0) for j in range(dim)))


def cube(dim: int) -> System:
    return solutions_of([form(dim, 1, {j: sign}) for j in range(dim) for sign in (1, -1)])


def cut_cube(dim: int) -> System:
    """Half of the cube, by a plane that meets no vertex: simple, and no product."""
    return solutions_of([*cube(dim).rows, (1, *range(2, 2 * dim + 1, 2))])


def cyclic(n: int, dim: int) -> System:
    """n points on the moment curve."""
    return hull_of((t**power for power in range(1, dim + 1)) for t in range(1, n + 1))


def cut(n: int) -> System:
    """The cuts of the complete graph on n nodes, as sets of edges."""
    edges = list(combinations(range(n), 2))
    return hull_of(
        ((shore >> u ^ shore >> v) & 1 for u, v in edges) for shore in range(2 ** (n - 1))
    )


def bipartite_cut(m: int, n: int) -> System:
    """The cuts of the complete bipartite graph."""
    edges = list(product(range(m), range(m, m + n)))
    return hull_of(
        ((shore >> u ^ shore >> v) & 1 for u, v in edges) for shore in range(2 ** (m + n - 1))
    )


def metric_cone(n: int) -> System:
    """The triangle inequalities on n points."""
    edges = list(combinations(range(n), 2))
    return solutions_of(
        [
            (0, *(-1 if e == (u, v) else int(w in e and (u in e or v in e)) for e in edges))
            for u, v in edges
            for w in range(n)
            if w not in (u, v)
        ]
    )


def metric_polytope(n: int) -> System:
    """The metric cone, with no triangle's perimeter over 2."""
    cone = metric_cone(n)
    perimeters = sorted({(2, *(-abs(x) for x in row[1:])) for row in cone.rows})
    return solutions_of([*cone.rows, *perimeters])


def tours(n: int) -> System:
    """The symmetric travelling salesman polytope on n cities."""
    edges = list(combinations(range(n), 2))
    places = ((0, *rest) for rest in permutations(range(1, n)) if rest[0] < rest[-1])
    return hull_of((abs(at[u] - at[v]) in (1, n - 1) for u, v in edges) for at in places)


def linear_ordering(n: int) -> System:
    return hull_of((a < b for a, b in combinations(ranks, 2)) for ranks in permutations(range(n)))


def _tensor(factors: Iterable[Sequence[int]]) -> Row:
    entries: Row = (1,)
    for factor in factors:
        entries = tuple(x * y for x in entries for y in factor)
    return entries


def bell(*settings: int) -> System:
    """The local polytope of parties with these numbers of two-outcome measurements.

    The coordinates are Collins and Gisin's: the chances that some parties all get outcome 1.
    """
    strategies = [[(1, *answers) for answers in product((0, 1), repeat=m)] for m in settings]
    return hull_of(_tensor(choice)[1:] for choice in product(*strategies))


def no_signalling(parties: int, settings: int = 2) -> System:
    """No joint outcome has a negative chance, in the coordinates of `bell`."""
    chances = [
        form(settings, constant, {m: sign})
        for m in range(settings)
        for constant, sign in ((0, 1), (1, -1))
    ]
    return solutions_of([_tensor(choice) for choice in product(chances, repeat=parties)])


def polymatroids(n: int) -> System:
    """Shannon's inequalities on the entropies of n variables' subsets, with that of all at 1."""
    everything, singles = 2**n - 1, [1 << i for i in range(n)]
    sums = [{everything: 1, everything - i: -1} for i in singles]
    for (i, j), rest in product(combinations(singles, 2), range(everything)):
        if not rest & (i + j):
            sums.append({rest + i: 1, rest + j: 1, rest: -1, rest + i + j: -1})
    rows = [form(everything, 0, {s - 1: a for s, a in h.items() if s}) for h in sums]
    return solutions_of(rows, [form(everything, -1, {everything - 1: 1})])


def permutahedron(n: int) -> System:
    """Any k coordinates sum to at least 1 + ... + k, and all of them to just that."""
    *proper, everything = (
        (-comb(subset.bit_count() + 1, 2), *(subset >> j & 1 for j in range(n)))
        for subset in range(1, 2**n)
    )
    return solutions_of(proper, [everything])


def birkhoff(n: int) -> System:
    """The doubly stochastic matrices of order n."""
    cells = list(product(range(n), repeat=2))
    sums = [(-1, *(int(c[axis] == k) for c in cells)) for axis in (0, 1) for k in range(n)]
    return solutions_of([form(n * n, 0, {j: 1}) for j in range(n * n)], sums)


def full_birkhoff(n: int) -> System:
    """Without the last row and column, which the others fix: so it has a volume."""
    cells = list(product(range(n - 1), repeat=2))
    sums = [(1, *(-int(c[axis] == k) for c in cells)) for axis in (0, 1) for k in range(n - 1)]
    signs = [form(len(cells), 0, {j: 1}) for j in range(len(cells))]
    return solutions_of([*signs, *sums, (2 - n, *[1] * len(cells))])


def full_permutahedron(n: int) -> System:
    """Without the last coordinate."""
    total = comb(n + 1, 2)
    rows = permutahedron(n).rows
    return solutions_of([(b + last * total, *(x - last for x in a)) for b, *a, last in rows])


def condorcet(n: int, rivals: int = 0) -> System:
    """The shares of the n! rankings, but the last, with which one candidate beats each other, and
    has more first places than this many rivals."""
    rankings = list(permutations(range(n)))
    shares = [[int(ranking == other) for other in rankings] for ranking in rankings]
    wins = [[1 if ranks[0] < ranks[k] else -1 for ranks in rankings] for k in range(1, n)]
    wins += [[(not ranks[0]) - (not ranks[k + 1]) for ranks in rankings] for k in range(rivals)]
    return solutions_of([(last, *(x - last for x in a)) for *a, last in shares + wins])


def birkhoff_with_permutation(n: int) -> System:
    """With n more coordinates, the matrix times (1, ..., n): an extension of the permutahedron."""
    matrices, dim = birkhoff(n), n * n + n
    rows, sums = ([row + (0,) * n for row in part] for part in (matrices.rows, matrices.linear))
    images = [
        form(dim, 0, {n * i + j: j + 1 for j in range(n)} | {n * n + i: -1}) for i in range(n)
    ]
    return solutions_of(rows, sums + images)


def cut_facets(n: int) -> System:
    """The facets of the cut polytope, as cddlib finds them: many rows, and few vertices."""
    from .libraries import cdd_convert

    return solutions_of(sorted(cdd_convert(cut(n)).rows))
