"""From either side to the minimal form of either side."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..cone import sides
from ..cone.cone import Cone
from ..cone.redundancy import minimal
from ..cone.run import ProgressCallback, Run
from .described import Described
from .methods import converter

if TYPE_CHECKING:
    from .hrep import HRep
    from .vrep import VRep


class Convertible(Described):
    def to_v(
        self,
        *,
        method: str = "auto",
        threads: int | None = None,
        progress: ProgressCallback | None = None,
    ) -> VRep:
        """The vertices, extreme rays and lines."""
        from .vrep import VRep

        return VRep._from_cone(self._as_side("V", method, Run(threads, progress)), self._names)

    def to_h(
        self,
        *,
        method: str = "auto",
        threads: int | None = None,
        progress: ProgressCallback | None = None,
    ) -> HRep:
        """The facets and equations."""
        from .hrep import HRep

        return HRep._from_cone(self._as_side("H", method, Run(threads, progress)), self._names)

    def _as_side(self, side: str, method: str, run: Run) -> Cone:
        dual, cone = converter(method, run), self._cone()
        if side == self._side:
            return cone if self._is_canonical else self._reduced(run)
        convert = sides.to_generators if side == "V" else sides.to_constraints
        return convert(cone, dual, run.threads)

    def _converted(self, threads: int | None) -> Described:
        return self.to_v(threads=threads) if self._side == "H" else self.to_h(threads=threads)

    def _reduced(self, run: Run) -> Cone:
        if self._side == "V":
            return sides.sorted_generators(minimal(self._cone(), run), run.threads)
        return sides.sorted_constraints(minimal(sides.homogenised(self._cone()), run), run.threads)
