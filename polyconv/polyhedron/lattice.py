"""The integer points of a polyhedron."""

from __future__ import annotations

from typing import TYPE_CHECKING, cast

from ..cone.cone import no_rows
from ..cone.run import ProgressCallback, Run
from ..errors import InputError
from .described import Described
from .table import Table

if TYPE_CHECKING:
    from .base import Polyhedron
    from .vrep import VRep


class Lattice(Described):
    def integer_points(
        self, *, threads: int | None = None, progress: ProgressCallback | None = None
    ) -> VRep:
        """All integer points of a bounded polyhedron, in lexicographic order.

        Inner points are listed too: `.to_h()` gives the integer hull's facets, and `.reduce()`
        its vertices. `progress` sees the count so far as `held`.
        """
        from ..cone.lattice import UnboundedError, integer_points
        from .vrep import VRep

        rep = cast("Polyhedron", self)
        if self._side == "V":
            rep = rep.to_h(threads=threads, progress=progress)
        try:
            points = integer_points(rep._cone(), Run(threads, progress))
        except UnboundedError as error:
            name = self._names[error.variable] if self._names else f"x{error.variable + 1}"
            raise InputError(
                f"{name} has no {error.side} bound; only a bounded set's integer points are listed"
            ) from None
        none = Table(no_rows(points.width))
        return VRep._from_tables(Table(points), none, none, names=self._names)
