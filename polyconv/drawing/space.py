"""A scene in three variables. Shading and hidden edges follow the view when it is turned."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.colors import to_rgb
from mpl_toolkits.mplot3d import art3d, proj3d  # type: ignore[import-untyped]

from .canvas import FAINT, FILL, INK
from .marks import draw_marks, floats
from .scene import Face, Scene

_LIGHT = np.array([0.35, -0.5, 0.8])


def _normal(face: Face) -> Any:
    """Outward, of any length; zero on a flat set, which looks both ways."""
    if face.outward is None:
        return np.zeros(3)
    largest = max(map(abs, face.outward))
    return np.array([x / largest for x in face.outward])


class _Edges(art3d.Line3DCollection):  # type: ignore[misc]
    """An edge is hidden when the faces on both its sides look away, and another faces the eye."""

    def __init__(self, scene: Scene) -> None:
        super().__init__([floats(edge.ends) for edge in scene.edges], zorder=3)
        self._scene, self._normals = scene, [_normal(face) for face in scene.faces]

    def do_3d_projection(self) -> Any:
        across, up = self.axes.get_proj()[:2, :3]
        eye = np.cross(across, up)  # in data coordinates, as the view is orthographic
        away = [normal @ eye < 0 for normal in self._normals]
        is_open = all(back or face.is_cut for back, face in zip(away, self._scene.faces))
        width = 1.4 if len(away) < 100 else 0.5
        looks = []
        for edge in self._scene.edges:
            hidden = not is_open and all(away[i] for i in edge.faces)
            if edge.is_cut:
                looks.append((FAINT, ":", 0.7))
            else:
                looks.append(("#5f7ea6", "--", width / 2) if hidden else (INK, "-", width))
        colours, dashes, widths = map(list, zip(*looks))
        self.set(color=colours, linestyle=dashes, linewidth=widths)
        return super().do_3d_projection()


def draw(ax: Any, scene: Scene) -> None:
    ax.set_proj_type("ortho")
    ax.computed_zorder = False
    sizes = np.array([np.ptp(ends) for ends in (ax.get_xlim(), ax.get_ylim(), ax.get_zlim())])
    ax.set_box_aspect(sizes if sizes.max() <= 3 * sizes.min() else (1, 1, 1))
    for axis in (ax.xaxis, ax.yaxis, ax.zaxis):
        axis.set_pane_color((0.955, 0.965, 0.975, 1))
        axis.get_major_locator().set_params(nbins=5)
        axis.line.set_color(FAINT)
        axis.pane.set_edgecolor("#d5dae0")
    ax.grid(False)
    if scene.faces:
        polygons = [floats(face.corners) for face in scene.faces]
        colours = [_shade(face) for face in scene.faces]
        ax.add_collection3d(art3d.Poly3DCollection(polygons, facecolors=colours, lw=0, zorder=2))
    if scene.edges:
        ax.add_collection3d(_Edges(scene))

    def project(places: Any) -> Any:
        return np.column_stack(proj3d.proj_transform(*places.T, ax.get_proj())[:2])

    draw_marks(ax, scene, project)


def _shade(face: Face) -> tuple[float, ...]:
    normal = _normal(face)
    light = normal @ _LIGHT / (np.linalg.norm(normal) or 1)
    colour = np.array(to_rgb(FILL))
    colour += light * 0.6 * (1 - colour if light > 0 else 0.5 * colour)
    return (*colour, 0.1 if face.is_cut else 0.45)
