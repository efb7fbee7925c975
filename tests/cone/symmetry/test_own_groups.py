"""Vertex figures that are decomposed under a larger group than the stabiliser."""

import shutil
from itertools import combinations, count, permutations, product
from math import prod

import pytest

from bench import families
from known import described
from paths import STORED
from polyconv import VRep
from polyconv.cone.groups.graphs import MissingExtra
from polyconv.cone.symmetry import decomposition, own_group
from polyconv.cone.symmetry.symmetric_cone import SymmetricCone
from polyconv.kernel import Matrix
from polyconv.runtime.watching import watching

DIM = 6
AXES = [[sign * (i == j) for j in range(DIM)] for i in range(DIM) for sign in (1, -1)]
TURN = [*range(1, DIM), 0]


class Stop(Exception):
    pass


@pytest.fixture
def splits(monkeypatch):
    """Every figure is decomposed. Gives the number of parts of each class that was split."""
    counts, split = [], own_group.split

    def counted(*given):
        counts.append(len(parts := split(*given)))
        return parts

    monkeypatch.setattr(decomposition, "patience", lambda order: 0)
    monkeypatch.setattr(decomposition, "split", counted)
    return counts


@pytest.mark.parametrize("generators", [[], [TURN], [TURN, [1, 0, *range(2, DIM)]]])
@pytest.mark.parametrize("size", [1, 2, 3])
def test_an_orbit_splits_into_those_of_a_subgroup(generators, size):
    """The symmetric group has one orbit of subsets of each size."""
    figure = SymmetricCone(Matrix(AXES[::2], DIM), generators)
    further = own_group.further_symmetries(figure)
    assert SymmetricCone(figure.rows, [*generators, *further]).order == prod(range(1, DIM + 1))
    assert bool(further) == (len(generators) < 2)
    subsets = list(combinations(range(DIM), size))
    group = [
        [range(DIM)],
        [[(i + k) % DIM for i in range(DIM)] for k in range(DIM)],
        list(permutations(range(DIM))),
    ][len(generators)]
    orbit_of = {s: min(tuple(sorted(g[i] for i in s)) for g in group) for s in subsets}
    # These subsets are no rays, for which alone `orbit_size` holds.
    figure.orbit_size = lambda tight: list(orbit_of.values()).count(orbit_of[tight])
    parts = own_group.split(figure, further, subsets[0], len(subsets))
    assert sorted(orbit_of[part] for part in parts) == sorted(set(orbit_of.values()))


@pytest.mark.parametrize("threads", [1, 2])
def test_a_cube_under_its_turns(splits, threads):
    """The turns fix no facet, and each facet is a cube."""
    found = VRep(list(product([0, 1], repeat=DIM))).classes([TURN], threads=threads)
    assert sorted(found.sizes) == [DIM, DIM] and max(splits) > 1


def test_without_igraph_the_stabiliser_serves(splits, monkeypatch):
    def missing(rows):
        raise MissingExtra("igraph")

    monkeypatch.setattr(own_group, "linear_symmetries", missing)
    found = VRep(list(product([0, 1], repeat=4))).classes([[1, 2, 3, 0]], threads=1)
    assert (sorted(found.sizes), splits) == ([4, 4], [])


def stopped_after(calls, folder):
    """The 56 facets of the cut polytope on five nodes, under its rotations."""
    counter, edges = count(), list(combinations(range(5), 2))
    rotation = [edges.index(tuple(sorted([(u + 1) % 5, (v + 1) % 5]))) for u, v in edges]

    def progress(_):
        if next(counter) >= calls:
            raise Stop

    try:
        rep = described(families.cut(5))
        return rep.classes([rotation], threads=1, checkpoint=folder, progress=progress)
    except Stop:
        return None


def assert_resumes_without_a_look(folder, splits, monkeypatch):
    """Only the pentagonal inequality with all signs alike is fixed."""
    splits.clear()
    monkeypatch.setattr(own_group, "linear_symmetries", lambda rows: [])
    assert sorted(stopped_after(10**9, folder).sizes) == [1] + [5] * 11
    assert max(splits) > 1


@pytest.mark.parametrize("calls", [2, 4])
def test_a_checkpoint_holds_the_further_symmetries(splits, tmp_path, monkeypatch, calls):
    assert stopped_after(calls, tmp_path) is None
    assert_resumes_without_a_look(tmp_path, splits, monkeypatch)


def test_a_stored_checkpoint_with_further_symmetries_resumes(splits, tmp_path, monkeypatch):
    sample = STORED / "checkpoints" / "3-own-groups.checkpoint"
    shutil.copy(sample, tmp_path / "polyconv-1.checkpoint")
    assert_resumes_without_a_look(tmp_path, splits, monkeypatch)


def test_a_run_that_is_stopped_at_every_step_ends_the_same(splits, tmp_path):
    found = next(filter(None, (stopped_after(2, tmp_path) for _ in range(2000))))
    assert sorted(found.sizes) == [1] + [5] * 11 and max(splits) > 1


def test_a_split_that_never_ends_can_be_stopped():
    def stop(coming=0):
        raise Stop

    figure = SymmetricCone(Matrix(AXES[::2], DIM), [])
    with watching(stop), pytest.raises(Stop):
        own_group.split(figure, (tuple(TURN),), (0, 1, 2, 3, 4), DIM + 1)
