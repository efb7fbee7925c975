"""How a description shows itself."""

from __future__ import annotations

from .described import Described

_KINDS = {"H": ("inequalities", "equations"), "V": ("points", "rays", "lines")}


class Displayed(Described):
    def __repr__(self) -> str:
        counts = ", ".join(f"{kind}={len(t)}" for kind, t in zip(_KINDS[self._side], self._tables))
        return f"<{self._side}Rep dim={self.dim}, {counts}>"
