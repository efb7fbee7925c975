"""Which narration goes with which work."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..columns import Generators
from ..dual import DualOptimum
from ..primal import PrimalOptimum
from ..shadows import BlockShadow, StepwiseShadow
from ..solvable import Solvability
from ..weights import Facets
from ..work import Work
from . import conversions, programs
from .pages import Page

_TELLERS: dict[type[Work], Callable[[Page, Any, bool], None]] = {
    Generators: conversions.tell_generators,
    Facets: conversions.tell_facets,
    StepwiseShadow: conversions.tell_shadow,
    BlockShadow: conversions.tell_shadow,
    Solvability: programs.tell_solvability,
    PrimalOptimum: programs.tell_primal,
    DualOptimum: programs.tell_dual,
}


def narrate(work: Work, page: Page, pruned: bool) -> str:
    _TELLERS[type(work)](page, work, pruned)
    return str(page)
