"""The other side of a polyhedron in batches, as reverse search finds them."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from contextlib import closing
from fractions import Fraction

from ..cone import shape, sides
from ..cone.cone import Cone, no_rows
from ..cone.reverse_search import streamed_rays
from ..cone.run import Run
from ..cone.subspace import Frame
from .described import Described
from .hrep import HRep
from .table import Table
from .vrep import VRep

Batch = tuple[Table, ...]
"""Tables as a description holds them. Only a stream's first batch has equations or lines."""
Result = tuple[str, tuple[Fraction, ...]]

_KINDS = {"H": ("inequality", "equation"), "V": ("point", "ray", "line")}


def batches(rep: Described, run: Run) -> Generator[Batch, None, None]:
    """There is at least one. Together they hold just the rows of `to_v` or `to_h`."""
    tables_of = VRep._tables_of if rep._side == "H" else HRep._tables_of
    count = 0
    with run.connected(), closing(_cones(rep, run)) as cones:
        while True:
            with run.within_memory():  # left between batches, while the caller's code runs
                if (cone := next(cones, None)) is None:
                    return
                count += len(cone.rows)
                run.report(0, 0, count)
            yield tables_of(cone)


def _cones(rep: Described, run: Run) -> Generator[Cone, None, None]:
    cone, to_generators = rep._cone(), rep._side == "H"
    # The cone over an empty set may still have rays and lines, which are no part of the result.
    if shape.is_empty(cone, rep._side):
        yield (sides.no_generators if to_generators else sides.contradiction)(cone.width)
        return
    if to_generators:
        cone = sides.homogenised(cone)
    frame, nothing = Frame(cone), no_rows(cone.width)

    def arranged(part: Cone) -> Cone:
        if to_generators:
            return Cone(part.rows.sorted(True), part.linear)
        return sides.sorted_constraints(part, 1)

    yield arranged(Cone(nothing, frame.lines))
    with closing(streamed_rays(frame.on_axes(cone.rows.primitive()), run)) as found:
        for rays in found:
            yield arranged(Cone(frame.lift(rays), nothing))


def results(rep: Described, run: Run) -> Iterator[Result]:
    side = "V" if rep._side == "H" else "H"
    with closing(batches(rep, run)) as found:
        for batch in found:
            for kind, table in zip(_KINDS[side], batch):
                for _, chunk in table.chunks():
                    for lead, *rest in chunk.tolist():
                        yield kind, tuple(rest) if side == "V" else (*(-x for x in rest), lead)
