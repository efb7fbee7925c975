"""The rows that a group has to permute."""

from __future__ import annotations

from ..cone import Cone
from ..redundancy import minimal
from ..run import Run


def essentials(cone: Cone, run: Run) -> Cone:
    """The minimal description, sorted. Corners of one box need no LP to show them extreme."""
    rows = cone.rows.primitive()
    is_plain = rows.width and not len(cone.linear) and set(rows.column(0)) == {1}
    if not (is_plain and all(len(set(rows.column(j))) <= 2 for j in range(rows.width))):
        cone = minimal(cone, run)
        rows = cone.rows
    return Cone(rows.sorted(), cone.linear)
