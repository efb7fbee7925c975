"""How a description shows itself. What draws it loads on first use."""

from __future__ import annotations

from typing import TYPE_CHECKING, cast

from ..errors import InputError
from .described import Described

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .base import Polyhedron

_KINDS = {"H": ("inequalities", "equations"), "V": ("points", "rays", "lines")}


class Displayed(Described):
    def __repr__(self) -> str:
        counts = ", ".join(f"{kind}={len(t)}" for kind, t in zip(_KINDS[self._side], self._tables))
        return f"<{self._side}Rep dim={self.dim}, {counts}>"

    def __str__(self) -> str:
        from .listing import as_text

        return as_text(self)

    def _repr_latex_(self) -> str:
        from .listing import as_latex

        return as_latex(self)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw a set in 1 to 3 variables with matplotlib, on these axes or on a new figure.

        Vertices are labelled. An unbounded set is clipped, and its rays and lines are arrows.
        """
        from ..drawing.scene import scene
        from ..drawing.shape import draw_scene
        from .listing import variables

        if not 1 <= self.dim <= 3:
            raise InputError(
                f"a picture takes 1 to 3 variables, not {self.dim}"
                + "; plot a shadow, as in rep.project([0, 1]).plot()" * (self.dim > 3)
            )
        rep = cast("Polyhedron", self)
        return draw_scene(scene(rep.to_h()._cone(), rep.to_v()._cone()), variables(self), ax)
