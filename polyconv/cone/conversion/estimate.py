"""The size of reverse search's tree, and the number of its rays, from random walks.

The tree spans the graph of a simple polytope. All nodes have one degree, so a long random walk
visits each equally often, and its share of time on a facet is that facet's share of the nodes.
A probe measures such a share, walks on within that facet, and so on down to a single node. The
product of the inverse shares estimates the number of nodes.

Random paths down the tree itself are unbiased but of little use: so much of it hangs from so few
nodes that on cyclic polytopes they typically fall short a hundredfold.
"""

from __future__ import annotations

from collections import Counter
from math import exp, hypot, log, sqrt
from random import Random
from statistics import fmean, stdev

from ...kernel import Matrix, backend
from ...runtime import clock
from ...runtime.scheduler import PAUSE, Step, Steps
from ...runtime.tuning import Estimation as Tuning
from ...tuples import NamedTuple
from .reverse_search import Task, Tree, explore

_MOST_LOG = 690  # of a float


class Estimate(NamedTuple):
    """`rays` probably lies between `fewest` and `most`, if the walks `have_mixed`. Otherwise it
    may be far more. It is 0 if no walk met a cobasis that reports a ray."""

    rays: float
    fewest: float
    most: float
    have_mixed: bool
    probes: int
    bases: float
    seconds: float  # of reverse search on one thread
    bytes_for_a_ray: float


class _Stretch(NamedTuple):
    """A part of a walk: the steps that it spent on each row, and those that ended on a ray."""

    steps: int
    stays: Counter[int]
    rays: int


class _Probe(NamedTuple):
    log_bases: float
    whole: _Stretch  # that on the whole polytope


class _Walker:
    """Keeps to the face on which the rows of `cobasis` from position `dim` on are tight."""

    def __init__(self, tree: Tree, cobasis: list[int], random: Random) -> None:
        self.cobasis, self.dim = cobasis, len(cobasis)
        self._tree, self._random = tree, random
        self._last_on_facet: list[int] = []

    def walk(self, steps: int, facet: int | None = None) -> _Stretch:
        rows, positions = self.cobasis, self._random.choices(range(self.dim), k=steps)
        walked = backend.search.walk(self._tree.root, rows, positions)
        stays, since = Counter[int](), [0] * self.dim
        for step, (at, met) in enumerate(zip(positions, walked.met)):
            if rows[at] == facet:
                self._last_on_facet = rows.copy()
            stays[rows[at]] += step - since[at]
            rows[at], since[at] = met, step
        for row, step in zip(rows, since):
            stays[row] += steps - step
        return _Stretch(steps, stays, walked.vertices)

    def enter(self, facet: int) -> None:
        """From now on keep to a facet that the last walk was given, and met."""
        rows = self.cobasis if facet in self.cobasis else self._last_on_facet
        self.dim -= 1
        rows.remove(facet)
        self.cobasis = [*rows[: self.dim], facet, *rows[self.dim :]]


def _probe(tree: Tree, start: list[int], length: int, random: Random) -> Steps[_Probe]:
    """It takes about `length` steps for each dimension of each face, and moves `start` along."""
    walker = _Walker(tree, start, random)
    whole = walker.walk(length * walker.dim * (1 + walker.dim // 8))
    walker.cobasis, log_bases = start.copy(), 0.0
    while walker.dim:
        # A stretch of its own picks the facet, since the largest of many shares is too large.
        ((facet, _),) = walker.walk(length * walker.dim // 3).stays.most_common(1)
        steps = stays = 0
        while not stays:
            stretch = walker.walk(length * walker.dim, facet)
            steps, stays = steps + stretch.steps, stretch.stays[facet]
            yield PAUSE
        log_bases += log(steps / stays)
        walker.enter(facet)
    return _Probe(log_bases, whole)


def estimate(tree: Tree, width: int, seconds: float) -> Steps[Estimate]:
    """In about these seconds, or the time of a few probes. A ray is stored with `width` entries.

    The tree must have an edge.
    """
    random, start, length = Random(0), list(tree.root_cobasis), Tuning.FIRST_LENGTH
    end, probes = clock.now() + seconds, list[_Probe]()
    pace, sample = _pace(tree, seconds * Tuning.SHARE_FOR_THE_PACE)
    while len(probes) < Tuning.FEWEST_PROBES or clock.now() < end:
        began = clock.now()
        probes.append((yield from _probe(tree, start, length, random)))
        # Few long probes are worth more than many short ones, which are biased.
        if (clock.now() - began) * 2 * Tuning.PROBES < end - clock.now() and len(probes) == 1:
            probes, length = [], 2 * length
        yield Step(0, 0, len(probes))
    return _summary(probes, pace, _bytes_for_a_ray(sample, width))


def _summary(probes: list[_Probe], pace: float, size: float) -> Estimate:
    logs, count = [probe.log_bases for probe in probes], len(probes)
    bases = exp(min(fmean(logs), _MOST_LOG))
    steps, hits = probes[0].whole.steps, [probe.whole.rays for probe in probes]
    share = fmean(hits) / steps
    # Relative standard errors. That of the share is at least that of as many independent hits.
    error = stdev(logs) / sqrt(count)
    if share:
        error = hypot(error, max(stdev(hits) / fmean(hits) / sqrt(count), 1 / sqrt(sum(hits))))
    factor = Tuning.MARGIN * exp(min(Tuning.ERRORS * error, 10))
    rays = bases * share
    most = factor * (rays or bases * Tuning.ERRORS / (steps * count))
    return Estimate(
        rays, rays / factor, most, _have_mixed(probes), count, bases, bases / pace, size
    )


def _have_mixed(probes: list[_Probe]) -> bool:
    """Whether the earlier and the later walks spent their time on much the same facets."""
    half = len(probes) // 2
    early, late = (
        sum((probe.whole.stays for probe in part), Counter[int]())
        for part in (probes[:half], probes[-half:])
    )
    return (early & late).total() >= Tuning.OVERLAP * early.total()


def _pace(tree: Tree, seconds: float) -> tuple[float, Matrix]:
    """The bases that the search visits in a second, and some of its rays."""
    budget = 16
    while (found := explore(tree, Task([tree.root_cobasis], budget))).left:
        if found.seconds > seconds / 2:
            break
        budget *= 2
    return found.visited / max(found.seconds, 1e-6), found.rays


def _bytes_for_a_ray(sample: Matrix, width: int) -> float:
    """At the peak of a conversion. An entry of 62 bits or more has a block of its own."""
    sample = sample.take(range(0, len(sample), 1 + len(sample) // 100))
    rows = sample.tolist()
    blocks = [24 + x.bit_length() / 8 if x.bit_length() >= 62 else 0 for r in rows for x in r]
    entry = backend.entry_bytes(sample) + fmean(blocks or [0])
    return Tuning.COPIES * width * entry + Tuning.BYTES_TO_SORT
