"""A buckling mode, beside the cross-section that moves most."""

from functools import partial
from numbers import Integral
from pathlib import Path

import numpy as np

from femshell.arrays import Floats
from femshell.errors import InputError
from femshell.formats.figures import figure
from femshell.model.display import shown
from femshell.model.model import Model
from femshell.plotting.body import GHOST, Body, used_nodes
from femshell.plotting.colours import MOTION
from femshell.plotting.output import File, present
from femshell.plotting.overlay import INK
from femshell.plotting.polydata import segments
from femshell.plotting.scene import Scene
from femshell.plotting.stage import OBLIQUE, SLENDERNESS, stage_for
from femshell.results.digest.cases import title_of
from femshell.results.digest.loads import in_sentence
from femshell.results.digest.outcome import MOST_LOAD_COLUMNS, kind_words, shown_parts
from femshell.results.result import KINDS, Mode, Result, ShellMesh
from femshell.sides import sides_of


def plot_mode(result: Result, mode: int | str = 1, file: File = None, *, scale: float | None = None) -> Path | None:
    return present(partial(mode_scene, result, mode, scale=scale), file, f"mode-{mode}")


def chosen_mode(result: Result, which: int | str) -> tuple[str, Mode]:
    """A mode by its number from 1, or the lowest of a kind, with its name."""
    if not result.buckling and result.combination and result.member_model.analysis.type != "static":
        raise InputError(f"The combination '{result.combination}' has no buckling modes. Draw its stresses instead.")
    if not result.buckling:
        raise InputError("This result has no buckling modes. Use a buckling analysis, or draw the stresses instead.")
    modes, kinds = result.buckling.modes, {kind: mode for kind in KINDS if (mode := result.buckling.lowest(kind))}
    found = kinds.get(which) if which in KINDS else None
    if isinstance(which, Integral) and not isinstance(which, bool) and 1 <= int(which) <= len(modes):
        found = modes[int(which) - 1]
    if found is None:
        others = "".join(f", or {kind}" for kind in kinds)
        may_exist = which in KINDS[1:] and isinstance(result.model, Model) and not result.model.wants_all_kinds
        advice = " analysis.kinds: all looks for the lowest of each kind." * may_exist
        raise InputError(f"This result has no mode {which!r}. Give a number from 1 to {len(modes)}{others}.{advice}")
    if found in modes:
        return f"Mode {modes.index(found) + 1}", found
    return f"Lowest {which} mode" + ", estimated" * found.is_estimate, found


def mode_scene(
    result: Result, which: int | str = 1, *, scale: float | None = None, off_screen: bool = True, bare: bool = False
) -> Scene:
    """`scale` is the largest translation that is drawn, as a length. Negative reverses it."""
    (name, mode), mesh, is_member = chosen_mode(result, which), result.mesh, isinstance(result.model, Model)
    if scale is not None and not np.isfinite(scale):
        raise InputError(f"Cannot draw a mode with an amplitude of {scale}. Give a length.")
    used = used_nodes(mesh)
    stage, travel = stage_for(mesh.nodes[used], is_member), np.linalg.norm(mode.shape[:, :3], axis=1)
    moved = mesh.nodes + (stage.visible_scale(mode.shape[used]) if scale is None else scale) * mode.shape[:, :3]
    stage = stage.fitted(np.vstack([mesh.nodes[used], moved[used]]), SLENDERNESS - is_member)
    scene = Scene(1, title_of(result), off_screen=off_screen, bare=bare)
    scene.panel(0, mode_caption(result, name, mode))
    body = Body(scene, mesh, stage.place(moved), travel, cmap=MOTION, clim=(0, 1), preference="point")
    body.add_ghost(stage.place(mesh.nodes))
    points = stage.place(np.vstack([mesh.nodes[used], moved[used]]))
    if is_member and off_screen:
        points = np.vstack(
            [points, _add_section(scene, mesh, moved, travel, points, shown(result.model.units).position)]
        )
    scene.colour_bar("Translation, relative", MOTION, (0, 1))
    scene.frame(points, stage.shortening)
    return scene


def mode_caption(result: Result, name: str, mode: Mode) -> str:
    loads = [f"{in_sentence(label)} = {figure(mode.factor * size, unit)}" for label, size, unit in shown_parts(result)]
    loads = loads if len(loads) <= MOST_LOAD_COLUMNS else [f"on all {len(loads)} loads"]
    factor = f"factor {figure(mode.factor, digits=5)}" + (f" ({', '.join(loads)})" if loads else "")
    return f"{name}: {'; '.join(filter(None, [kind_words(mode), factor]))}"


def _section_lines(mesh: ShellMesh, moved: Floats, travel: Floats) -> Floats:
    """(2, 2 k, 3): the ends of lines across the walls at the section that moves most, before they move and after."""
    z = mesh.nodes[:, 2]
    walls = mesh.elements[np.ptp(z[mesh.elements], axis=1) > 1e-9 * np.ptp(z)]
    sides, middle = sides_of(walls), z[walls.flat[travel[walls].argmax()]]
    cuts = middle + np.array([-1e-9, 1e-9]) * np.ptp(z)  # a step has a section on either side
    first, last = np.vstack([sides[(z[sides[..., 0]] < cut) != (z[sides[..., 1]] < cut)] for cut in cuts]).T
    shares, places = np.clip((middle - z[first]) / (z[last] - z[first]), 0, 1)[:, None], np.array([mesh.nodes, moved])
    return np.asarray(places[:, first] + shares * (places[:, last] - places[:, first]))


def _add_section(scene: Scene, mesh: ShellMesh, moved: Floats, travel: Floats, member: Floats, unit: str) -> Floats:
    """Draws it to the right of the member with x to the right, and returns the points that it takes up."""
    lines, drawn = _section_lines(mesh, moved, travel), member @ OBLIQUE.T
    low, high = drawn.min(axis=0), drawn.max(axis=0)
    shapes = lines[..., ::-1] * [0.0, 1.0, 1.0]
    shapes -= (shapes.min(axis=(0, 1)) + shapes.max(axis=(0, 1))) / 2
    room = np.array([0.0, 0.8 * (high - low)[1], 0.2 * max((high - low)[2], 2 * (high - low)[1])])
    shapes /= (np.ptp(shapes, axis=(0, 1))[1:] / room[1:]).max()
    centre = np.array([0.0, high[1] - room[1] / 2, high[2] + 0.62 * room[2]])
    ends = np.arange(lines.shape[1]).reshape(-1, 2)
    for shape, colour, width, depth in zip(shapes, (GHOST, INK), (1, 3), (0.0, -room[1] / 100), strict=True):
        scene.add(segments(shape + centre + [depth, 0, 0], ends), color=colour, line_width=width, lighting=False)
    foot = centre - [0.0, 0.62 * room[1], 0.0]
    scene.label(f"z = {figure(lines[0, 0, 2], unit)}", foot)
    return np.array([centre + room / 2, foot])
