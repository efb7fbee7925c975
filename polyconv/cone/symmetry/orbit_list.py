"""What is known so far of a cone's classes of rays, and of those of its vertex figures."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import reduce
from heapq import heappop, heappush

from ...kernel import Matrix
from ...runtime.tuning import Decomposition as Tuning
from ...tuples import NamedTuple
from .components import ComponentSearch, Flag, Visits
from .own_group import further_symmetries
from .symmetric_cone import Moves, SymmetricCone, Tight

Path = tuple[tuple[Tight, Moves], ...]
"""The arguments of `vertex_figure` that lead from the root to a cone."""

_TREATED, _UNFOLLOWED, _MOVE = 1, 2, 4  # flags in a snapshot


class RayBatch(NamedTuple):
    """Rays whose neighbours are wanted."""

    orbits: OrbitList
    rays: list[Tight]


class FaceBatch(NamedTuple):
    """Faces that a search wants visited."""

    orbits: OrbitList
    search: ComponentSearch
    flags: list[Flag]


class EdgeBatch(NamedTuple):
    """Classes of a vertex figure, with their sizes. The classes at their far ends are wanted."""

    orbits: OrbitList
    edges: list[tuple[Tight, int]]


Batch = RayBatch | FaceBatch | EdgeBatch


class OrbitList:
    """A class is treated once the classes of all its neighbours are known.

    Rays are treated in the order of their incidence, the number of rows through them. The
    neighbours of a very degenerate ray come from the list of its vertex figure, whose classes
    are followed as they are found: treating those may complete the list before that ray is done.
    On a share of the time that this takes, a `ComponentSearch` tries to spare all untreated rays.

    A class is recorded before its neighbour counts as treated, and the far end of an edge before
    that counts as followed. So a snapshot is sound wherever an exception strikes.
    """

    def __init__(
        self, cone: SymmetricCone, parent: OrbitList | None = None, path: Path = ()
    ) -> None:
        self.cone, self._parent, self.path = cone, parent, path
        self.sizes: dict[Tight, int] = {}
        self.total = 0
        self.is_complete = False
        self._treated: set[Tight] = set()
        self._untreated: set[Tight] = set()
        self._untreated_rays = 0
        self._waiting: list[tuple[int, Tight]] = []  # a heap, by incidence
        self._to_follow: list[Tight] = []
        self._unfollowed: set[Tight] = set()  # those, and the ones under way
        self._children: dict[Tight, OrbitList] = {}
        self._search: ComponentSearch | None = None
        self._spared: list[frozenset[Tight]] = []  # by the searches that have finished
        self._seconds = 0.0  # spent on rays here and below, since one was last treated here
        self._row_orbits = cone.group.orbits()
        self._orbit_lengths = Counter(self._row_orbits)

    @property
    def treated(self) -> int:
        return len(self._treated)

    @property
    def is_wanted(self) -> bool:
        return not self.is_complete and (self._parent is None or self._parent.is_wanted)

    def add(self, classes: Iterable[Tight]) -> None:
        for tight in classes:
            if tight in self.sizes:
                continue
            self._record(tight, self._parent is not None)
            self.put_back(tight)
            if self._search is not None and len(tight) >= min(map(len, self._search.spared)):
                self._search = None  # it would leave this class to be treated

    def _record(self, tight: Tight, is_unfollowed: bool) -> None:
        if is_unfollowed:
            self._unfollowed.add(tight)
            self._to_follow.append(tight)
        self.sizes[tight] = size = self.cone.orbit_size(tight)
        self.total += size
        self._untreated.add(tight)
        self._untreated_rays += size

    def put_back(self, tight: Tight) -> None:
        heappush(self._waiting, (len(tight), tight))

    def treat(self, tight: Tight) -> None:
        self._mark(tight)
        self._children.pop(tight, None)
        if self._search is None or tight in self._search.spared:
            self._search, self._seconds = None, 0.0  # with fewer to spare, it is far shorter
        self._settle()

    def charge(self, seconds: float) -> None:
        self._seconds += seconds
        if self._parent is not None:
            self._parent.charge(seconds)

    def enter_visits(self, batch: FaceBatch, found: Visits, seconds: float) -> None:
        self.add(found.classes)
        batch.search.enter(len(batch.flags), found.faces, seconds)
        if self._parent is not None:
            self._parent.charge(seconds)
        if batch.search.is_finished:
            self._spared.append(frozenset(batch.search.spared))
            if self._search is batch.search:
                self._search, self._seconds = None, 0.0
            self._settle()

    def enter_ends(self, batch: EdgeBatch, classes: list[Tight], seconds: float) -> None:
        assert self._parent is not None
        self._parent.add(classes)
        self.charge(seconds)
        self._unfollowed.difference_update(tight for tight, _ in batch.edges)
        self._settle()

    def _mark(self, tight: Tight) -> None:
        self._treated.add(tight)
        self._untreated.remove(tight)
        self._untreated_rays -= self.sizes[tight]

    def _settle(self) -> None:
        if not self.is_wanted or self._unfollowed:
            return
        if self._are_spared(self._untreated) or (
            self._treated and self._meets_balinski_criterion()
        ):
            self.is_complete = True
            if self._parent is not None:
                self._parent.treat(self.path[-1][0])

    def _are_spared(self, classes: set[Tight]) -> bool:
        """Each search proves nothing of a class outside its own set, so two cannot be combined."""
        return any(classes <= spared for spared in self._spared)

    def _meets_balinski_criterion(self) -> bool:
        """Whether the graph of edges stays connected without the untreated rays.

        It does if they are fewer than the dimension of the cone's section (Balinski), or if they
        all lie on one facet, since each ray of a facet has an edge that leaves it.
        """
        if self._untreated_rays <= self.cone.rows.width - 2:
            return True
        shared = set(self._orbit_lengths)
        for tight in self._untreated:
            counts = Counter(self._row_orbits[i] for i in tight)
            shared &= {o for o, count in counts.items() if count == self._orbit_lengths[o]}
            if not shared:
                return False
        return True

    def descend(self, tight: Tight) -> None:
        child = self._child(tight, further_symmetries(self.cone.vertex_figure(tight)))
        child.add(child.cone.classes([child.cone.some_ray()]))
        self._children[tight] = child

    def _child(self, tight: Tight, further: Moves) -> OrbitList:
        figure = self.cone.vertex_figure(tight, further)
        return OrbitList(figure, self, (*self.path, (tight, further)))

    def next_batch(self, workers: int) -> Batch | None:
        """The work that is due, here or within a vertex figure."""
        return self._next_edges(workers) or self._next_faces(workers) or self._next_rays(workers)

    def _next_edges(self, workers: int) -> EdgeBatch | None:
        waiting = self._to_follow
        if not waiting:
            return None
        # A class under a larger group may split into very many.
        most = 1 if self.path[-1][1] else Tuning.MOST_IN_A_BATCH
        count = min(most, -(-len(waiting) // workers))
        return EdgeBatch(self, [(tight := waiting.pop(), self.sizes[tight]) for _ in range(count)])

    def _next_faces(self, workers: int) -> FaceBatch | None:
        allowed = Tuning.SHARE_FOR_COMPONENTS * self._seconds
        if self._search is None and self._children:
            least = min(map(len, self._children))
            heavy = {tight for tight in self._untreated if len(tight) >= least}
            most = min(Tuning.MOST_SPARED, allowed / Tuning.SECONDS_TO_SPARE)
            if sum(map(self.sizes.__getitem__, heavy)) <= most and not self._are_spared(heavy):
                self._search = ComponentSearch(tuple(sorted(heavy)))
        search = self._search
        if search is None or search.forecast > allowed or not (flags := search.take(workers)):
            return None
        return FaceBatch(self, search, flags)

    def _next_rays(self, workers: int) -> Batch | None:
        """Some waiting rays of the least incidence, or the work on such a ray."""
        waiting = self._waiting
        for tight in sorted(self._children, key=len):
            if waiting and waiting[0][0] < len(tight):
                break
            if batch := self._children[tight].next_batch(workers):
                return batch
        if not waiting:
            return None
        incidence, most = (
            waiting[0][0],
            min(Tuning.MOST_IN_A_BATCH, 1 + len(waiting) // (4 * workers)),
        )
        rays: list[Tight] = []
        while waiting and waiting[0][0] == incidence and len(rays) < most:
            rays.append(heappop(waiting)[1])
        return RayBatch(self, rays)

    def snapshot(self) -> Matrix:
        """For each class: its depth, its flags, and its rows as the bits of a number.

        The classes of its vertex figure follow it. Before them come that figure's further
        symmetries, each as the number whose digits are the images, in base the number of rows.
        """
        return Matrix(list(self._entries()), 3)

    def _entries(self) -> Iterator[tuple[int, int, int]]:
        for move in self.path[-1][1] if self.path else ():
            yield len(self.path), _MOVE, reduce(lambda x, digit: x * len(move) + digit, move)
        for tight in self.sizes:
            flags = _TREATED * (tight in self._treated) | _UNFOLLOWED * (tight in self._unfollowed)
            yield len(self.path), flags, sum(1 << i for i in tight)
            if tight in self._children and tight not in self._treated:
                yield from self._children[tight]._entries()

    def restore(self, snapshot: Matrix) -> None:
        line, every = [self], [self]  # `line` runs from this list down to the one being read
        tight: Tight = ()
        further: Moves = ()
        for depth, flags, bits in snapshot.tolist():
            if flags & _MOVE:
                further += (_digits(bits, len(tight)),)
                continue
            if depth == len(line):
                child, further = line[-1]._child(tight, further), ()
                line[-1]._children[tight] = child
                line.append(child)
                every.append(child)
            del line[depth + 1 :]
            tight = tuple(i for i in range(bits.bit_length()) if bits >> i & 1)
            line[-1]._record(tight, bool(flags & _UNFOLLOWED))
            if flags & _TREATED:
                line[-1]._mark(tight)
        for orbits in reversed(every):
            for tight in orbits._untreated.difference(orbits._children):
                orbits.put_back(tight)
            orbits._settle()


def _digits(number: int, base: int) -> tuple[int, ...]:
    """As many as the base."""
    digits = [0] * base
    for k in reversed(range(base)):
        number, digits[k] = divmod(number, base)
    return tuple(digits)
