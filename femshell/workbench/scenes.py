"""A 3D scene as the page's viewer takes it: arrays of points, and the triangles and lines between them."""

from base64 import b64encode
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.colors import Colormap, to_hex

from femshell.arrays import Floats, Ints
from femshell.formats.figures import figure
from femshell.plotting.body import GHOST, beams_of, used_nodes
from femshell.plotting.glyphs import glyphs
from femshell.plotting.marks import COLOURS, MEANINGS, Marks, by_role
from femshell.plotting.overlay import INK
from femshell.plotting.polydata import plate_edges
from femshell.plotting.stage import stage_for
from femshell.results.result import ShellMesh
from femshell.sides import side_keys, sides_of

WALL, GRID = "#d5dbe3", "#5d6877"
MOST_MESH_LINES, SLENDERNESS = 12_000, 6.0
"""The most elements whose sides are drawn, and the most that a scene's length may be over its height."""


def _packed(values: Floats | Ints, kind: str) -> str:
    return b64encode(np.ascontiguousarray(values, kind).tobytes()).decode()


@lru_cache(maxsize=2)
def _edges(mesh: ShellMesh) -> Ints:
    return plate_edges(mesh.nodes, mesh.elements) if len(mesh.elements) else np.zeros((0, 2), int)


class Scene:
    """Of one mesh, turned so that its length runs along z. Its middle is the origin, which keeps single precision."""

    def __init__(self, mesh: ShellMesh, is_member: bool, caption: str = "") -> None:
        self.mesh, self.used = mesh, used_nodes(mesh)
        nodes = mesh.nodes[self.used]
        self.stage = stage_for(nodes, is_member).fitted(nodes, SLENDERNESS)
        self._middle = nodes.mean(axis=0)
        self._size = self.stage.size if is_member else min(self.stage.size, 0.4 * np.ptp(nodes, axis=0).max())
        self.data: dict[str, Any] = {"arrays": [], "parts": [], "caption": caption, "size": self._size, "margin": 0.0}
        self.data |= {"shortening": self.stage.shortening, "axes": self.stage.turn(np.eye(3)).tolist()}
        self.hold(nodes)

    def hold(self, points: Floats) -> None:
        """Widens the frame to take these in."""
        placed = np.vstack([self._placed(points), *self.data.get("box", [])])
        self.data["box"] = [placed.min(axis=0).tolist(), placed.max(axis=0).tolist()]

    def _placed(self, points: Floats) -> Floats:
        return self.stage.turn(points - self._middle)

    def _array(self, values: Floats) -> int:
        self.data["arrays"].append(_packed(values, "<f4"))
        return len(self.data["arrays"]) - 1

    def _part(self, cells: Ints, colour: str, opacity: float = 1.0, **keys: Any) -> None:
        if len(cells):
            style = {"colour": colour, "opacity": opacity, "isLit": cells.shape[1] == 3}
            self.data["parts"].append({"cells": _packed(cells, "<u4"), "corners": cells.shape[1]} | style | keys)

    def add_body(
        self,
        nodes: Floats,
        motion: Floats | None = None,
        levels: Floats | None = None,
        on_nodes: bool = False,
        opacity: float = 1.0,
        has_grid: bool = True,
    ) -> None:
        """`levels` run from 0 to 1 along the colour bar. What has none is left plain."""
        elements, at = self.mesh.elements, {"positions": self._array(self._placed(nodes))}
        if motion is not None:
            self._part(np.vstack([_edges(self.mesh), beams_of(self.mesh)]), GHOST, 0.6, **at)
            at["offsets"] = self._array(self.stage.turn(motion))
        colours = {} if levels is None else {"levels": self._array(np.nan_to_num(levels, nan=-1.0))}
        triangles = elements[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
        self._part(triangles, WALL, opacity, perLevel=0 if on_nodes else 6, **at, **colours)
        self._part(_edges(self.mesh), INK, **at)
        self._part(beams_of(self.mesh), INK, **at)
        if has_grid and len(elements) <= MOST_MESH_LINES:
            sides = sides_of(elements).reshape(-1, 2)
            sides = sides[np.unique(side_keys(sides), return_index=True)[1]]
            extents = np.ptp(self.stage.turn(self.mesh.nodes[elements]), axis=1)
            cell = [float(np.median(np.linalg.norm(extents[:, :2], axis=1))), float(np.median(extents[:, 2]))]
            self._part(sides, GRID, 0.22, cell=cell, **at)

    def add_bar(self, label: str, colours: Colormap, limits: tuple[float, float], unit: str = "") -> None:
        ticks = [figure(value, getattr(unit, "bare", ""), digits=3) for value in np.linspace(*limits, 3)]
        palette = [to_hex(colours(k)) for k in range(colours.N)]
        self.data["bar"] = {"label": f"{label} ({unit})" if unit else label, "palette": palette, "ticks": ticks}

    def add_ribbons(self, lines: list[Floats], sideways: list[Floats], levels: list[Floats]) -> None:
        """Lines with a width, which WebGL's own lack. Each has a half-width and a level at each of its points."""
        if not lines:
            return
        points, aside, ends = np.vstack(lines), np.vstack(sideways), np.cumsum([len(line) for line in lines])
        k, count = np.setdiff1d(np.arange(ends[-1]), ends - 1), len(points)
        cells = np.column_stack([k, k + 1, k + count, k + 1, k + count + 1, k + count]).reshape(-1, 3)
        positions = self._array(self._placed(np.vstack([points - aside, points + aside])))
        self._part(cells, INK, positions=positions, levels=self._array(np.tile(np.concatenate(levels), 2)), isLit=False)

    def add_marks(self, marks: Marks) -> None:
        """A glyph's shape is an offset from its point, so that it is not shortened with the member."""
        for shape, role, points, vectors in marks.merged():
            solid = glyphs(shape, 0 * points, self._size * self.stage.turn(vectors))
            anchors = self._array(np.repeat(self._placed(points), solid.n_points // len(points), axis=0))
            cells, offsets = np.asarray(solid.regular_faces), self._array(np.asarray(solid.points))
            self._part(
                cells, COLOURS[role], 0.4 if shape == "plate" else 1.0, positions=anchors, offsets=offsets, isMark=True
            )
            self.data["margin"] = max(self.data["margin"], 0.6 * float(np.abs(solid.points).max()))
            self.hold(points)
        for role, faces in by_role(marks.faces).items():
            fans = [face[[0, k, k + 1]] for face in faces for k in range(1, len(face) - 1)]
            self._loose(np.array(fans), COLOURS[role], 0.14)
        for role, lines in by_role(marks.lines).items():
            self._loose(np.vstack(lines), COLOURS[role], 1.0)
        self.data["key"] = [(COLOURS[role], MEANINGS[role]) for role in marks.roles]
        self.data["tags"] = [
            {
                "text": text,
                "colour": COLOURS[role],
                "point": self._placed(point).tolist(),
                "side": 1 if role == "held" else -1,
            }
            for text, role, point in marks.tags
        ]

    def _loose(self, cells: Floats, colour: str, opacity: float) -> None:
        """Lines or triangles, (k, 2 or 3, 3), that share no points."""
        points = cells.reshape(-1, 3)
        self._part(
            np.arange(len(points)).reshape(cells.shape[:2]),
            colour,
            opacity,
            positions=self._array(self._placed(points)),
        )
        self.hold(points)
