"""Conversion by finding one ray of each orbit and listing the orbits: alone, or as a challenger."""

from __future__ import annotations

from itertools import islice
from typing import TypeVar

from ...digits import format_integer
from ...errors import LimitError
from ...kernel import Matrix, backend
from ...kernel.matrices import no_rows
from ...runtime.memory import ALTERNATIVES, format_size
from ...runtime.run import Run
from ...runtime.scheduler import Step, Steps, Trial
from ...runtime.tuning import Symmetry as Tuning
from ...tuples import NamedTuple
from ..cone import Cone
from ..conversion.dual import dual_steps
from ..conversion.problem import Problem
from ..groups.detection import symmetries
from ..groups.generators import few_generators
from ..groups.look import Look
from ..groups.maps import Vectors
from ..groups.row_moves import scalings
from ..redundancy import sorted_minimal
from ..subspace import Frame
from .decomposition import decompose
from .orbit_list import OrbitList
from .symmetric_cone import SymmetricCone, Tight

T = TypeVar("T")

_SAMPLE = 20  # classes, whose rays show how long the entries are


class _Group(NamedTuple):
    """A problem's facets in a frame of their own, and the scaled rows behind their symmetries."""

    frame: Frame
    cone: SymmetricCone
    sources: list[tuple[Vectors, list[list[int]]]]

    def maps(self) -> list[Matrix]:
        """Generators of the group, as it acts on the rays."""
        rows = self.cone.rows
        return [
            matrix.transposed()
            for vectors, moves in self.sources
            for matrix, _ in vectors.extended(few_generators(len(rows), moves), no_rows(rows.width))
        ]


def by_orbits(problem: Problem, run: Run) -> Steps[Matrix]:
    """The method "symmetry"."""
    group = _group(*_facets(problem, run))
    if not group.sources:
        run.note("found no symmetry")
        found = yield from dual_steps(
            Cone(group.cone.rows, no_rows(group.frame.width)), "auto", run
        )
        return group.frame.lift(found.rows)
    sizes = yield from decompose(OrbitList(group.cone), run)
    _check_room(group, sizes, run)
    return (yield from _listed(group, sizes, run))


def challenged(plain: Trial[Matrix], problem: Problem, run: Run) -> Steps[Matrix]:
    """The result of a conversion under way, or else of a decomposition, if a group is found."""
    entries = len(problem.rows) * problem.rows.width
    reduction = Look(lambda: _facets(problem, Run(run.threads)), entries, run, grace=0)
    if (facets := (yield from _looked_for(reduction, plain))) is None:
        return plain.result
    detection = Look(lambda: _group(*facets), len(facets[1]) * facets[1].width, run)
    if (group := (yield from _looked_for(detection, plain))) is None:
        return plain.result
    spent = reduction.seconds + detection.seconds
    is_worth_a_try = group.cone.order >= Tuning.LEAST_ORDER and group.cone.rows.width >= 3
    if is_worth_a_try and (sizes := (yield from _raced(plain, group, spent, run))):
        run.note(f"symmetry finished first; the others were given {plain.seconds:.3f} s")
        plain.steps.close()
        return (yield from _listed(group, sizes, run))
    yield from plain.steps_while(lambda: True)
    return plain.result


def _looked_for(look: Look[T], plain: Trial[Matrix]) -> Steps[T | None]:
    """None if the plain conversion ends first."""
    while (found := look.at(plain.seconds + min(plain.step.forecast, plain.seconds))) is None:
        if not plain.advance():
            break
        yield plain.step
    return found


def _raced(
    plain: Trial[Matrix], group: _Group, spent: float, run: Run
) -> Steps[dict[Tight, int] | None]:
    """The classes, unless the plain conversion ends before listing them is due.

    The two get about equal time, with that `spent` on finding the group. Turns are long, since
    tasks run on for a while after their turn.
    """
    orbits, has_had_a_turn = OrbitList(group.cone), False

    def allowed() -> float:
        step, share = plain.step, min(1, group.cone.order / Tuning.ORDER_FOR_A_FULL_SHARE)
        least, most = (min(orbits.total, 2**99) * bound for bound in Tuning.HELD_NEAR_THE_END)
        is_soon = 0 < step.forecast <= Tuning.FORECAST_NEAR_THE_END * plain.seconds
        if has_had_a_turn and is_soon and least <= step.held <= most:
            share *= Tuning.SHARE_NEAR_THE_END
        ahead = min(Tuning.SHARE_OF_FORECAST * step.forecast, Tuning.LEAD * plain.seconds)
        return share * (plain.seconds + max(step.stride, ahead))

    with Trial(decompose(orbits, run, direct=False), spent) as classes:
        while classes.advance():
            yield plain.step
            if classes.seconds < allowed():
                continue
            has_had_a_turn = True
            if (yield from plain.steps_while(lambda: allowed() <= Tuning.TURN * classes.seconds)):
                return None
    _check_room(group, classes.result, run)
    # The plain conversion may be so near its end that it needs less time than listing would.
    listing = Tuning.SECONDS_TO_LIST * sum(classes.result.values()) * group.cone.rows.width
    end = plain.seconds + listing

    def is_in_time() -> bool:
        return plain.seconds + max(plain.step.stride, 2 * plain.step.forecast) <= end

    return None if (yield from plain.steps_while(is_in_time)) else classes.result


def _facets(problem: Problem, run: Run) -> tuple[Frame, Matrix]:
    rows = problem.distinct_rows()
    least = sorted_minimal(Cone(rows, no_rows(rows.width)), run)
    frame = Frame(least)
    return frame, frame.restrict(least.rows).sorted()


def _group(frame: Frame, facets: Matrix) -> _Group:
    cone, sources = SymmetricCone(facets, []), []
    for vectors in scalings(facets):
        moves = symmetries(vectors, [0] * len(facets))
        if (larger := SymmetricCone(facets, [*cone.generators, *moves])).order > cone.order:
            cone = larger
            sources.append((vectors, moves))
    return _Group(frame, cone, sources)


def _check_room(group: _Group, sizes: dict[Tight, int], run: Run) -> None:
    """The number of results is known, so a run that cannot hold them ends now."""
    total, width = sum(sizes.values()), group.frame.width
    sample = Matrix([group.cone.ray(tight) for tight in islice(sizes, _SAMPLE)], width)
    # An orbit is listed in full words before it joins the result.
    size = width * max(total * backend.entry_bytes(sample), 8 * max(sizes.values()))
    if size > run.allowed_bytes():
        raise LimitError(
            f"the result has {format_integer(total)} rows, which need over"
            f" {format_size(min(size, 2**99))} of memory. Allow more with --max-memory (in Python,"
            f" max_memory), or {ALTERNATIVES}"
        )


def _listed(group: _Group, sizes: dict[Tight, int], run: Run) -> Steps[Matrix]:
    maps, found, total = group.maps(), no_rows(group.frame.width), sum(sizes.values())
    for tight in sizes:
        yield Step(len(found), total, len(found))
        found.put(len(found), backend.groups.orbit(group.cone.ray(tight), maps))
    return group.frame.lift(found, run.threads)
