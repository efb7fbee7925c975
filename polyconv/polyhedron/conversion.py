"""From either side to the minimal form of either side."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..cone import sides
from ..cone.cone import Cone
from ..cone.redundancy import minimal
from ..cone.run import ProgressCallback, Run, State
from ..errors import InputError
from .described import Described
from .methods import converter

if TYPE_CHECKING:
    from collections.abc import Iterator
    from fractions import Fraction
    from os import PathLike

    from distributed import Client

    from .hrep import HRep
    from .vrep import VRep

_DISTRIBUTED_METHODS = ("auto", "reverse", "symmetry")


class Convertible(Described):
    def to_v(
        self,
        *,
        method: str = "auto",
        threads: int | None = None,
        progress: ProgressCallback | None = None,
        checkpoint: str | PathLike[str] | None = None,
        checkpoint_every: float | None = None,
        max_memory: int | str | None = None,
        cluster: str | Client | None = None,
    ) -> VRep:
        """The vertices, extreme rays and lines.

        The state is saved in the folder `checkpoint`, every `checkpoint_every` seconds, and the
        same call resumes from it. `LimitError` is raised when the process passes `max_memory`, in
        bytes or as "8G". `cluster` is a Dask scheduler's address or a Dask `Client`.
        """
        from .vrep import VRep

        run = Run(
            threads,
            progress,
            checkpoint=checkpoint,
            checkpoint_every=checkpoint_every,
            max_memory=max_memory,
            cluster=cluster,
        )
        return VRep._from_cone(self._as_side("V", method, run), self._names)

    def to_h(
        self,
        *,
        method: str = "auto",
        threads: int | None = None,
        progress: ProgressCallback | None = None,
        checkpoint: str | PathLike[str] | None = None,
        checkpoint_every: float | None = None,
        max_memory: int | str | None = None,
        cluster: str | Client | None = None,
    ) -> HRep:
        """The facets and equations. The keywords are those of `to_v`."""
        from .hrep import HRep

        run = Run(
            threads,
            progress,
            checkpoint=checkpoint,
            checkpoint_every=checkpoint_every,
            max_memory=max_memory,
            cluster=cluster,
        )
        return HRep._from_cone(self._as_side("H", method, run), self._names)

    def stream(
        self,
        *,
        threads: int | None = None,
        progress: ProgressCallback | None = None,
        max_memory: int | str | None = None,
        cluster: str | Client | None = None,
    ) -> Iterator[tuple[str, tuple[Fraction, ...]]]:
        """The rows of the other side as they are found, unsorted, in memory that does not grow.

        Each is a pair: "point", "ray" or "line" with its coordinates, or "inequality" or
        "equation" with (a1, ..., an, b) for a.x <= b or a.x = b. Lines and equations come first.
        """
        from .stream import results

        return results(self, Run(threads, progress, max_memory=max_memory, cluster=cluster))

    def _as_side(self, side: str, method: str, run: Run) -> Cone:
        dual, cone = converter(method, run), self._cone()
        if side == self._side and self._is_canonical:
            return cone
        if run.is_distributed and method not in _DISTRIBUTED_METHODS:
            raise InputError(
                f"the method {method} cannot use a cluster; choose from"
                f" {', '.join(_DISTRIBUTED_METHODS)}"
            )
        convert = sides.to_generators if side == "V" else sides.to_constraints

        def compute() -> State:
            found = self._reduced(run) if side == self._side else convert(cone, dual, run.threads)
            return found._asdict()

        with run.session(f"{self._side} to {side}", *cone):
            return Cone(**run.outcome(compute))

    def _converted(self, threads: int | None) -> Described:
        return self.to_v(threads=threads) if self._side == "H" else self.to_h(threads=threads)

    def _reduced(self, run: Run) -> Cone:
        if self._side == "V":
            return sides.sorted_generators(minimal(self._cone(), run), run.threads)
        return sides.sorted_constraints(minimal(sides.homogenised(self._cone()), run), run.threads)
