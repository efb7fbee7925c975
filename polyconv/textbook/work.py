"""What every method's result can do: show itself. The renderers load on first use."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .fourier import Elimination

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Work:
    """`elimination` holds the steps. With `pruned`, the pairs left uncombined are shown too."""

    elimination: Elimination

    def to_text(self, *, pruned: bool = False) -> str:
        """Aligned tables, as `print` shows them."""
        from .render import narration, pages

        return narration.narrate(self, pages.TextPage(), pruned)

    def to_markdown(self, *, pruned: bool = False) -> str:
        """The same in Markdown with LaTeX, as a notebook shows it."""
        from .render import narration, pages

        return narration.narrate(self, pages.MarkdownPage(), pruned)

    def to_json(self, *, pruned: bool = False) -> str:
        """Every step and result, with numbers as strings."""
        from .render import record

        return record.to_json(self, pruned)

    def to_dot(self, *, pruned: bool = False) -> str:
        """The dependency diagram, for Graphviz."""
        from .render import diagram

        return diagram.to_dot(diagram.levels(self, pruned))

    def plot(self, ax: Axes | None = None, *, pruned: bool = False) -> Axes:
        """Draw the dependency diagram with matplotlib."""
        from ..drawing.graph import draw_graph
        from .render import diagram

        return draw_graph(diagram.levels(self, pruned), ax)

    def __str__(self) -> str:
        return self.to_text().rstrip("\n")

    def __repr__(self) -> str:
        steps, rows = len(self.elimination.steps), len(self.elimination.rows)
        return f"<{type(self).__name__} steps={steps}, last table={rows}; print it for the work>"

    def _repr_markdown_(self) -> str:
        return self.to_markdown()
