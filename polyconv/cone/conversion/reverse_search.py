"""Reverse search (Avis and Fukuda 1992), with subtrees as tasks of bounded work.

The simplex method leads from every basis to one root, so the bases form a tree. Walking down it
finds each ray once without remembering any, and a subtree needs nothing but its own basis. As in
mplrs (Avis and Jordan), a task that spends its budget hands back the subtrees that it left.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable

from ...kernel import Matrix, backend
from ...kernel.matrices import joined, no_rows
from ...runtime import clock
from ...runtime.run import Run, State
from ...runtime.scheduler import PAUSE, Step, Steps, Trial
from ...runtime.tuning import ReverseSearch as Tuning
from ...tuples import NamedTuple
from ..cone import Cone, Row
from ..redundancy import relative_interior
from ..subspace import Frame
from .dictionary import by_variable, dictionary_at
from .first_ray import first_basis


class Tree(NamedTuple):
    """What every task needs. `lift` turns the slacks that `explore` finds into rays.

    With a `variable`, only the sign of that row's slack is found for each ray.
    """

    root: Matrix
    lift: Matrix
    variable: int | None = None

    @property
    def root_cobasis(self) -> Row:
        """Rows are numbered so that the root's basic ones come first."""
        basic = self.root.width - 1
        return tuple(range(basic, basic + len(self.root) - 1))


class Task(NamedTuple):
    bases: list[Row]
    budget: int


class Explored(NamedTuple):
    rays: Matrix
    left: list[Row]
    visited: int
    seconds: float


def explore(tree: Tree, task: Task) -> Explored:
    start = clock.now()
    if tree.variable is None:
        rays, left, visited = backend.search.explore(tree.root, tree.lift, *task)
    else:
        rays, left, visited = backend.search.explore_signs(tree.root, tree.variable, *task)
    return Explored(rays, list(map(tuple, left)), visited, clock.now() - start)


def reverse_search(rows: Matrix, run: Run) -> Steps[Matrix]:
    """The primitive extreme rays, each once, of the pointed cone rows . y >= 0.

    Rows may repeat or be zero, and are best taken from `Frame.on_axes`.
    """
    rows = rows.sorted()
    if (span := _in_span(rows)) is None:
        return no_rows(rows.width)
    frontier = _Frontier(rows.width)
    state = run.resume(
        "reverse search",
        frontier.snapshot,
        span.rows,
        span.axes,
        verify=lambda old: old["rows"] == rows,
    )
    if state:
        frontier.restore(state)
    tree, basis = yield from _rooted_tree(span, frontier.basis)
    frontier.start(basis, tree.root_cobasis)
    for finished in _walk(tree, sorted(frontier.open), run):
        for task, explored in finished:
            frontier.enter(task, explored)
        yield Step(0, 0, frontier.count)
    # The caller may change the result, and a checkpoint needs these rays until the run is over.
    return frontier.found.slice(0, frontier.count) if run.is_checkpointed else frontier.found


def streamed_rays(rows: Matrix, run: Run) -> Generator[Matrix, None, None]:
    """The same rays in batches, none of which is kept. Empty ones let the caller report."""
    rooting = Trial(search_tree(rows))
    while rooting.advance():
        yield no_rows(rows.width)
    if (tree := rooting.result) is not None:
        for finished in _walk(tree, [tree.root_cobasis], run):
            yield joined(no_rows(rows.width), *(explored.rays for _, explored in finished))


def count_rays(rows: Matrix, run: Run) -> Steps[tuple[int, int]]:
    """How many rays there are, and on how many the last row is positive."""
    total = positive = 0
    if (span := _in_span(rows.sorted())) is None:
        return total, positive
    tree, basis = yield from _rooted_tree(span, [])
    last = rows.take([len(rows) - 1]).dots(span.axes).primitive().row(0)
    numbered = span.rows.take(by_variable(len(span.rows), basis)).primitive().tolist()
    # A row that is zero throughout has no variable.
    tree = tree._replace(variable=numbered.index(last) if any(last) else len(numbered))
    for finished in _walk(tree, [tree.root_cobasis], run):
        for _, explored in finished:
            total += len(explored.rays)
            positive += explored.rays.count_signs()[0].positive
        yield Step(0, 0, total)
    return total, positive


def search_tree(rows: Matrix) -> Steps[Tree | None]:
    """None if the cone is only the origin."""
    if (span := _in_span(rows.sorted())) is None:
        return None
    return (yield from _rooted_tree(span, []))[0]


class _Span(NamedTuple):
    """A cone within its own span: distinct `rows` on these `axes`, and a point `inside`."""

    rows: Matrix
    axes: Matrix
    inside: list[int]


def _in_span(rows: Matrix) -> _Span | None:
    """None if the cone is only the origin."""
    inside = relative_interior(Cone(rows, no_rows(rows.width)))
    if not inside.live:
        return None
    axes = Frame(Cone(rows, inside.linear)).axes
    return _Span(
        rows.take(inside.live).take(inside.rows.sort_order()).dots(axes), axes, inside.point
    )


def _rooted_tree(span: _Span, basis: list[int]) -> Steps[tuple[Tree, list[int]]]:
    """The tree with this basis for its root, or else with any."""
    yield PAUSE
    basis = basis or (yield from first_basis(span.rows, span.inside))
    root, lift = yield from dictionary_at(span.rows, basis)
    return Tree(root, span.axes.transposed().dots(lift.transposed())), basis


def _walk(
    tree: Tree, waiting: list[Row], run: Run
) -> Generator[list[tuple[Task, Explored]], None, None]:
    """Deals the waiting subtrees out among the free workers, and takes back what they leave.

    Workers go depth first, so the subtrees that wait are bounded by the workers and the depth.
    """
    least, most = Tuning.CLUSTER_SECONDS if run.is_distributed else Tuning.LOCAL_SECONDS
    elapsed, pace, ceiling = 0.0, 0.0, 1  # bases a second; the most bases for a task
    finished: list[tuple[Task, Explored]] = []
    with run.executor(tree) as pool:
        while waiting or pool.pending:
            # A spare task for each remote worker hides the delay of the network.
            free = pool.workers * (2 if run.is_distributed else 1) - pool.pending
            if waiting and free > 0:
                longest = max(most, pool.workers / Tuning.TASKS_A_SECOND * run.is_distributed)
                seconds = min(longest, Tuning.SHARE_OF_ELAPSED * elapsed)
                if pool.pending + len(waiting) < pool.workers:  # some workers are idle
                    seconds = least
                budget = min(int(pace * max(least, seconds)) + 1, ceiling)
                count = free * (Tuning.BASES + budget // Tuning.VISITS_FOR_A_BASIS)
                waiting, dealt = waiting[:-count], waiting[-count:]
                for k in range(min(free, len(dealt))):
                    pool.submit(explore, Task(dealt[k::free], budget))
            yield finished  # only now, so that the workers are busy while the caller takes them
            start = clock.now()
            finished = pool.collect()
            elapsed += clock.now() - start  # not the pauses, or a short trial gets long tasks
            for task, explored in finished:
                waiting += explored.left
                if explored.left:
                    pace = explored.visited / max(explored.seconds, 1e-6)
                    ceiling = min(max(ceiling, 16 * task.budget), _most_bases(explored))
    yield finished


def _most_bases(latest: Explored) -> int:
    """Where most bases give no ray, a task may visit more of them."""
    bases_for_a_ray = min(16, latest.visited // (len(latest.rays) + 1) + 1)
    return bases_for_a_ray * Tuning.MOST_ENTRIES // latest.rays.width + 1


class _Frontier:
    """The rays found, and the subtrees that hold all the others."""

    def __init__(self, width: int) -> None:
        self.basis: list[int] = []
        self.open: set[Row] = set()
        self.found = no_rows(width)
        self.count = 0
        self._latest: tuple[int, Iterable[Row], Iterable[Row]] | None = None

    def restore(self, state: State) -> None:
        self.basis, self.open = list(state["basis"].row(0)), set(state["open"].tolist())
        parts = (part for key, part in state.items() if key.startswith("rays"))
        self.found = joined(self.found, *parts)
        self.count = len(self.found)

    def start(self, basis: list[int], root: Row) -> None:
        if not self.basis:
            self.open = {root}
            self.basis = basis

    def enter(self, task: Task, explored: Explored) -> None:
        self.found.put(self.count, explored.rays)
        self._latest = len(self.found), task.bases, explored.left
        self._settle()

    def _settle(self) -> None:
        """Idempotent, so that a snapshot can complete an `enter` that Ctrl-C cut short."""
        if self._latest is not None:
            self.count, given, left = self._latest
            self.open.difference_update(given)
            self.open.update(left)

    def snapshot(self) -> State:
        if not self.basis:
            return {}
        self._settle()
        self.found.put(self.count, no_rows(self.found.width))  # without rays not yet entered
        width = len(self.basis)
        return {
            "basis": Matrix([self.basis], width),
            "open": Matrix(sorted(self.open), width - 1),
            "rays": self.found,
        }
