"""The model with its supports and loads, before or after it is solved."""

from functools import partial
from pathlib import Path

import numpy as np
import pyvista as pv

from femshell.arrays import Floats
from femshell.errors import InputError
from femshell.model.deck import Deck
from femshell.model.display import shown
from femshell.model.mesh_model import MeshModel
from femshell.model.model import Model
from femshell.model.whole import ModelLike, as_model
from femshell.plotting.body import Body, used_nodes
from femshell.plotting.deck_marks import deck_marks
from femshell.plotting.glyphs import glyphs
from femshell.plotting.marks import COLOURS, MEANINGS, Marks, Role, Tag, by_role
from femshell.plotting.member_marks import member_marks
from femshell.plotting.output import File, present
from femshell.plotting.overlay import INK, LINE, text_width, wrapped
from femshell.plotting.polydata import segments
from femshell.plotting.scene import MARGIN, WIDTH, Scene
from femshell.plotting.stage import OBLIQUE, Stage, stage_for
from femshell.results.digest.cases import known_combination, titled
from femshell.results.input_deck import input_deck
from femshell.results.result import Result, ShellMesh, picture_file

Subject = Result | Model | MeshModel | Deck
MOST_MESH_LINES, MOST_LEGEND_LINES = 5000, 14


def plot_model(subject: ModelLike, file: File = None, *, combination: str | None = None) -> Path | None:
    """Of a result, or of what `femshell.load` returns. It has every load as given, or else those of a `combination`."""
    drawn = subject if isinstance(subject, Result) else as_model(subject)
    return present(partial(model_scene, drawn, combination=combination), picture_file(file), "model")


def model_scene(
    subject: Subject, *, off_screen: bool = True, bare: bool = False, combination: str | None = None
) -> Scene:
    model = subject.model if isinstance(subject, Result) else subject
    if isinstance(subject, Result) and subject.part_of:
        own, model = subject.part_of
        combination = own if combination is None else combination
    name = None if combination is None else known_combination(combination, getattr(model, "combinations", ()))
    mesh, marks = mesh_and_marks(subject, name)
    scene = Scene(1, titled(model.title, name), off_screen=off_screen, bare=bare)
    nodes = mesh.nodes[used_nodes(mesh)]
    stage = stage_for(nodes, isinstance(model, Model)).fitted(nodes, 7.0)
    beams = f" and {len(mesh.beams):,} beams" if mesh.beams is not None and len(mesh.beams) else ""
    scene.panel(0, f"Supports and loads, on a mesh of {len(mesh.elements):,} shell elements{beams}")
    is_coarse = len(mesh.elements) <= MOST_MESH_LINES
    Body(scene, mesh, stage.place(mesh.nodes), color="#cfd5dd", opacity=0.5, show_edges=is_coarse, edge_color="#a0a6ae")
    size = stage.size if isinstance(model, Model) else min(stage.size, 0.4 * np.ptp(nodes, axis=0).max())
    points = np.vstack([stage.place(nodes), *_add_marks(scene, stage, marks, size)])
    points = np.vstack([points, *_add_tags(scene, stage, marks.tags, points)])
    points = np.vstack([points, _add_axes(scene, stage, points)])
    _add_legend(scene, marks)
    scene.frame(points, stage.shortening)
    return scene


def mesh_and_marks(subject: Subject, combination: str | None = None) -> tuple[ShellMesh, Marks]:
    if isinstance(subject, Result):
        if isinstance(subject.model, Model):
            return subject.mesh, member_marks(subject.whole_model, combination)
        try:
            return subject.mesh, deck_marks(input_deck(subject), shown(subject.model.units))
        except InputError as error:
            return subject.mesh, Marks(legend=[("load", f"The supports and loads are not drawn. {error}")])
    if isinstance(subject, Model):
        from femshell.meshing.member_mesh import mesh_member

        member = mesh_member(subject)
        return ShellMesh(member.nodes, member.shells, member.thickness, 0), member_marks(subject, combination)
    units = shown(getattr(subject, "units", None))
    if isinstance(subject, MeshModel):
        from femshell.formats.mesh_file import mesh_deck

        subject = mesh_deck(subject)
    mesh = ShellMesh(subject.nodes, subject.shells.nodes, subject.shells.thickness, 0, beams=subject.beams.nodes)
    return mesh, deck_marks(subject, units)


def _add_marks(scene: Scene, stage: Stage, marks: Marks, size: float) -> list[Floats]:
    """Returns the points that they take up."""
    taken = []
    for shape, role, points, vectors in marks.merged():
        solid = glyphs(shape, stage.place(points), size * stage.turn(vectors))
        scene.add(solid, color=COLOURS[role], ambient=0.5, diffuse=0.6, opacity=0.4 if shape == "plate" else 1.0)
        taken.append(np.array(solid.points))
    for role, faces in by_role(marks.faces).items():
        cells = np.split(np.arange(sum(map(len, faces))), np.cumsum([len(face) for face in faces[:-1]], dtype=int))
        patches = pv.PolyData.from_irregular_faces(stage.place(np.vstack(faces)).tolist(), [c.tolist() for c in cells])
        scene.add(patches, size / 200, color=COLOURS[role], opacity=0.2, lighting=False)
    for role, own in by_role(marks.lines).items():
        ends = np.vstack(own)
        taken.append(stage.place(ends.reshape(-1, 3)))
        lines = segments(taken[-1], np.arange(2 * len(ends)).reshape(-1, 2))
        scene.add(lines, color=COLOURS[role], line_width=1 if role == "link" else 2, lighting=False)
    return taken


def _add_tags(scene: Scene, stage: Stage, tags: list[Tag], points: Floats) -> list[Floats]:
    """Supports' go below and loads' above, each in the nearest row that has room, with a line to its mark."""
    drawn, taken = points @ OBLIQUE.T, []
    pixel = 1.2 * max(np.ptp(drawn[:, 2]), 2.2 * np.ptp(drawn[:, 1])) / WIDTH
    rows: dict[tuple[int, int], list[float]] = {}
    for text, role, point in tags:
        start, side = stage.place(point), -1 if role == "held" else 1
        _, level, across = OBLIQUE @ start
        room = pixel * (text_width(text) + 8)
        row = next(k for k in range(len(tags)) if all(abs(across - at) > room for at in rows.get((side, k), ())))
        rows.setdefault((side, row), []).append(across)
        edge = start + np.array([0.0, side * (side * drawn[:, 1]).max() - level, 0.0])
        step = np.array([0.0, side * pixel * LINE, 0.0])
        scene.label(text, edge + (row + 0.6) * step, COLOURS[role])
        scene.add(segments(np.array([start, edge]), np.array([[0, 1]])), color="#9aa0a6", line_width=1, lighting=False)
        taken.append(edge + (row + 1.1) * step)
    return taken


def _add_axes(scene: Scene, stage: Stage, points: Floats) -> Floats:
    """The model's x, y and z, to its left."""
    drawn = points @ OBLIQUE.T
    length = 0.04 * max(np.ptp(drawn[:, 2]), 2.2 * np.ptp(drawn[:, 1]))
    vectors = length * stage.turn(np.eye(3))
    corner = [points[:, 0].mean(), drawn[:, 1].min() + length, drawn[:, 2].min() - 1.6 * length]
    origin = np.linalg.solve(OBLIQUE, corner)
    scene.add(glyphs("pull", np.tile(origin, (3, 1)), vectors), color=INK)
    for name, vector in zip("xyz", vectors, strict=True):
        scene.label(name, origin + 1.25 * vector)
    return np.vstack([origin, origin + 1.4 * vectors])


def _add_legend(scene: Scene, marks: Marks) -> None:
    """A page lists the supports and loads itself, so a bare scene has only the key to the colours."""
    entries: list[tuple[Role, str]] = [] if scene.bare else marks.legend
    lines = [(role, line) for role, text in entries for line in wrapped(text, 0.82 * WIDTH)]
    if len(lines) > MOST_LEGEND_LINES:
        lines[MOST_LEGEND_LINES - 1 :] = [("link", "There are more. The report lists them all.")]
    key, left = [(role, f"\N{BLACK SQUARE} {MEANINGS[role]}") for role in marks.roles], float(MARGIN)
    rows = len(lines) + 1
    for role, text in key:
        scene.write(text, (0, 0), (left, 16 + LINE * (rows - 1 + (not lines))), colour=COLOURS[role])
        left += text_width(text) + 2 * MARGIN
    for row, (role, line) in enumerate(lines, start=1):
        scene.write(line, (0, 0), (MARGIN, 16 + LINE * (rows - 1 - row)), colour=COLOURS[role])
    scene.bottom = LINE * (rows + (not lines)) + MARGIN
