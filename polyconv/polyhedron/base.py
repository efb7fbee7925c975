"""What can be asked of a polyhedron, whichever side describes it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..cone import sides
from ..cone.run import ProgressCallback, Run
from .display import Displayed
from .methods import converter

if TYPE_CHECKING:
    from .hrep import HRep
    from .vrep import VRep


class Polyhedron(Displayed):
    """The methods of `HRep` and `VRep`."""

    def to_v(
        self,
        *,
        method: str = "auto",
        threads: int | None = None,
        progress: ProgressCallback | None = None,
    ) -> VRep:
        """The vertices, extreme rays and lines: minimal, and the same for equal sets.

        `threads` defaults to all available cores. `progress` is called now and then with a
        `Progress`; an exception that it raises ends the run.
        """
        from .vrep import VRep

        run = Run(threads, progress)
        dual, cone = converter(method, run), self._cone()
        if self._side == "V":
            cone = sides.to_constraints(cone, dual, run.threads)
        return VRep._from_cone(sides.to_generators(cone, dual, run.threads), self._names)

    def to_h(
        self,
        *,
        method: str = "auto",
        threads: int | None = None,
        progress: ProgressCallback | None = None,
    ) -> HRep:
        """The facets and equations: minimal, and the same for equal sets. Keywords as in `to_v`."""
        from .hrep import HRep

        run = Run(threads, progress)
        dual, cone = converter(method, run), self._cone()
        if self._side == "H":
            cone = sides.to_generators(cone, dual, run.threads)
        return HRep._from_cone(sides.to_constraints(cone, dual, run.threads), self._names)
