"""Adjacency decomposition: the classes of extreme rays, from the edges at one ray of each.

Finding those edges is a conversion one dimension down, which is decomposed in turn if it is hard.
See Bremner, Dutour Sikiric and Schuermann, "Polyhedral representation conversion up to
symmetries" (2009).
"""

from __future__ import annotations

from itertools import count
from math import inf

from ...digits import format_integer
from ...errors import InputError
from ...kernel import Matrix, backend
from ...kernel.matrices import no_rows
from ...runtime import clock
from ...runtime.executor import Executor
from ...runtime.run import QuietRun, Run
from ...runtime.scheduler import Step, Steps, Trial, finish
from ...runtime.tuning import Decomposition as Tuning
from ...tuples import NamedTuple
from ..cone import Cone
from ..conversion.dual import dual_steps
from .components import Flag, Visits, visit
from .orbit_list import Batch, EdgeBatch, FaceBatch, OrbitList, Path, RayBatch
from .own_group import split
from .symmetric_cone import SymmetricCone, Tight

_MOST_NOTED = 1000  # classes; of more, only the last few are noted, which take the longest
_LAST_FEW = 20


def patience(order: int) -> float:
    """The seconds to give a direct conversion before decomposing under a group of this order."""
    return max(Tuning.LEAST_PATIENCE, Tuning.PATIENCE_WITHOUT_SYMMETRY / order**2)


def _converted_directly(rows: Matrix, seconds: float, run: Run) -> Steps[Matrix | None]:
    """All rays, unless they take longer than that. The clock decides only how they are found."""
    with Trial(dual_steps(Cone(rows, no_rows(rows.width)), "auto", run)) as trial:
        is_finished = yield from trial.steps_while(
            lambda: (
                seconds == inf or (trial.seconds < seconds and trial.step.held <= Tuning.MOST_HELD)
            )
        )
    return trial.result.rows if is_finished else None


def _cone_at(root: SymmetricCone, path: Path) -> SymmetricCone:
    cone = root
    for step in path:
        cone = cone.vertex_figure(*step)
    return cone


class _Task(NamedTuple):
    ticket: int
    path: Path
    rays: list[tuple[Tight, float]]  # each with its seconds


class _Explored(NamedTuple):
    classes: list[Tight]  # next to the first few rays
    solved: list[bool]  # for each of those rays
    seconds: float


def _explore(root: SymmetricCone, task: _Task) -> _Explored:
    cone = _cone_at(root, task.path)
    run, start = QuietRun(1), clock.now()
    found: set[Tight] = set()
    solved = []
    for tight, seconds in task.rays:
        edges = finish(_converted_directly(cone.rows.take(tight), seconds, run), run)
        solved.append(edges is not None)
        if edges is not None:
            found.update(cone.all_neighbours(tight, edges))
        if clock.now() - start > Tuning.SECONDS_FOR_A_BATCH:
            break
    return _Explored(sorted(found), solved, clock.now() - start)


class _Tour(NamedTuple):
    ticket: int
    path: Path
    spared: tuple[Tight, ...]
    flags: list[Flag]


def _visit(root: SymmetricCone, tour: _Tour) -> tuple[Visits, float]:
    cone, start = _cone_at(root, tour.path), clock.now()
    return visit(cone, tour.spared, tour.flags), clock.now() - start


class _Edges(NamedTuple):
    ticket: int
    path: Path
    classes: list[tuple[Tight, int]]  # each with its size


def _follow(root: SymmetricCone, edges: _Edges) -> tuple[list[Tight], float]:
    """The classes at the far ends."""
    start, (apex, further) = clock.now(), edges.path[-1]
    cone = _cone_at(root, edges.path[:-1])
    figure = cone.vertex_figure(apex)
    parts = (split(figure, further, *each) if further else each[:1] for each in edges.classes)
    directions = cone.edges(apex, (figure.ray(tight) for part in parts for tight in part))
    return cone.neighbours(apex, directions), clock.now() - start


def _submit(pool: Executor, ticket: int, batch: Batch) -> None:
    orbits = batch.orbits
    if isinstance(batch, FaceBatch):
        pool.submit(_visit, _Tour(ticket, orbits.path, batch.search.spared, batch.flags))
        return
    if isinstance(batch, EdgeBatch):
        pool.submit(_follow, _Edges(ticket, orbits.path, batch.edges))
        return
    cone = orbits.cone
    # A simplicial vertex figure has nothing to decompose, and every descent ends at one.
    seconds = [
        patience(cone.order // orbits.sizes[tight]) if len(tight) >= cone.rows.width else inf
        for tight in batch.rays
    ]
    pool.submit(_explore, _Task(ticket, orbits.path, list(zip(batch.rays, seconds))))


def _classified(cone: SymmetricCone, rays: Matrix, run: Run) -> dict[Tight, int]:
    rays = rays.take(backend.groups.one_of_each_orbit(rays, cone.rows, cone.generators))
    sets = backend.incidence_lists(rays, cone.rows, run.threads)
    return {tight: cone.orbit_size(tight) for tight in cone.classes(sets)}


def decompose(orbits: OrbitList, run: Run, direct: bool = True) -> Steps[dict[Tight, int]]:
    """The canonical ray of each class, with the size of the class.

    The list starts empty, and meanwhile holds those found. A `direct` conversion is tried first.
    """
    cone, rows = orbits.cone, orbits.cone.rows
    run.note(f"the group has order {format_integer(cone.order)}")
    if cone.order == 1 or rows.width < 3:
        found = yield from dual_steps(Cone(rows, no_rows(rows.width)), "auto", run)
        return _classified(cone, found.rows, run)

    # Generators vary with igraph's version, so the key has the order alone, and the state the rest.
    order, generators = Matrix([[cone.order]], 1), Matrix(cone.generators, len(rows))
    state = run.resume(
        "symmetry",
        lambda: {"generators": generators, "classes": orbits.snapshot()},
        rows,
        order,
        verify=lambda old: old["rows"] == rows and old["order"] == order,
    )
    if state:
        if not cone.contains(state.get("generators", generators).tolist()):
            raise InputError("the checkpoint was made with another group; name another folder")
        orbits.restore(state["classes"])
    else:
        orbits.add(cone.classes([cone.some_ray()]))
        if direct and not run.is_distributed:
            rays = yield from _converted_directly(rows, patience(cone.order), QuietRun(run.threads))
            if rays is not None:
                run.note("converted directly, and sorted the results into classes")
                return _classified(cone, rays, run)
    yield from _complete(orbits, run)
    return orbits.sizes


def _complete(root: OrbitList, run: Run) -> Steps[None]:
    asked: dict[int, Batch] = {}  # by ticket
    tickets = count()
    noted = (0, 0)
    with run.executor(root.cone) as pool:
        while True:
            counts = root.treated, len(root.sizes)
            is_told = counts[1] < _MOST_NOTED or counts[1] - counts[0] <= _LAST_FEW
            if counts != noted and is_told:
                noted, total = counts, format_integer(root.total)
                run.note(f"{noted[0]} of {noted[1]} classes treated; they hold {total}")
            yield Step(root.treated, len(root.sizes), root.total)
            if root.is_complete:
                return
            while pool.pending < 2 * pool.workers - 1 and (batch := root.next_batch(pool.workers)):
                asked[ticket := next(tickets)] = batch
                _submit(pool, ticket, batch)
            for task, result in pool.collect():
                batch = asked.pop(task.ticket)
                if isinstance(batch, RayBatch):
                    _enter(*batch, result)
                elif not batch.orbits.is_wanted:
                    continue
                elif isinstance(batch, EdgeBatch):
                    batch.orbits.enter_ends(batch, *result)
                else:
                    batch.orbits.enter_visits(batch, *result)


def _enter(orbits: OrbitList, rays: list[Tight], explored: _Explored) -> None:
    orbits.charge(explored.seconds)
    if orbits.is_wanted:
        orbits.add(explored.classes)
    for tight, is_solved in zip(rays, explored.solved):
        if orbits.is_wanted:
            (orbits.treat if is_solved else orbits.descend)(tight)
    for tight in rays[len(explored.solved) :]:
        orbits.put_back(tight)
