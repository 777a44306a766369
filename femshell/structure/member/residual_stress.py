"""Residual stresses along a member's walls, in equilibrium on every section.

The patterns are those of ECCS (1984, publication 33), in shares of each plate's own fy:

    rolled  tension at the roots, falling linearly to the same compression at the tips and at mid-web:
            0.3 if the section is over 1.2 times as deep as it is wide, and otherwise 0.5
    welded  tension of 1 over 0.075 of each plate's width beside a weld, falling to a compression of 0.25 by 0.125

A plate runs from one corner or junction to the next, however it is drawn, and has half of a rounded corner. Where a
cope or an opening takes some of the section away, the stresses on the rest are balanced again.
"""

import numpy as np

from femshell.arrays import Floats
from femshell.errors import InputError
from femshell.meshing.member_mesh import MemberMesh
from femshell.model.corners import bryan_coefficients
from femshell.model.geometry import Piece
from femshell.model.model import Model
from femshell.model.outline import Outline
from femshell.model.settings import Residual, ResidualStress
from femshell.model.sharpened import Sharpened, sharpened
from femshell.structure.discrete import shell_areas
from femshell.structure.member.materials import mesh_materials

SAMPLES = (np.arange(40) + 0.5) / 20 - 1
"""Across an element, from eta = -1 to 1."""
UNBALANCED = 0.05
STABLE = 0.7
"""With automatic imperfections, the most compression that welding leaves in a plate, over its critical stress."""
WELDED_TURN = 0.5
"""A corner that turns by less than this, in radians, has no weld."""


def residual_stress(model: Model, mesh: MemberMesh) -> tuple[Floats | None, list[str]]:
    """(shells, 2): S11 at each element's centre and its change to the side eta = 1. And any warning."""
    if (pattern := model.analysis.residual_stress) is None:
        return None, []
    whole, geometry = mesh.whole, model.geometry()
    fy, thickness = mesh_materials(model, whole).fy, whole.thickness * _solid_shares(mesh)
    E = model.material.E if model.analysis.imperfections == "auto" else np.inf
    field, largest_change, warnings = np.zeros((len(whole.shells), 2)), 0.0, []
    for piece, grid in zip(geometry.pieces, whole.walls, strict=True):
        segment = next(each for each in geometry.segments if each.end >= piece.end)
        ends = [_sampled(pattern, piece, segment, whole.nodes[whole.shells[row]], fy[row], E) for row in grid[[0, -1]]]
        varies = np.abs(ends[1] - ends[0]).max() > 1e-9 * np.abs(ends).max()  # a taper stretches most patterns with it
        for k, row in enumerate(grid):
            corners = whole.nodes[whole.shells[row]]
            if k == 0 or varies:
                samples = _sampled(pattern, piece, segment, corners, fy[row], E)
                given = np.column_stack([samples.mean(axis=1), samples @ SAMPLES / (SAMPLES @ SAMPLES)])
            field[row] = _balanced(given, corners, thickness[row], fy[row])
            if not piece.is_coped and np.array_equal(thickness[row], whole.thickness[row]):
                change = np.abs(field[row, 0] - given[:, 0]).max() / max(np.abs(samples).max(), 1e-300)
                largest_change = max(largest_change, change)
        if pattern == "welded" and not samples.any():
            warnings = ["A section has no junction or corner, so 'welded' gives it no residual stress. Give a table."]
    if isinstance(pattern, ResidualStress) and largest_change > UNBALANCED:
        warnings = [f"The residual stresses are not in equilibrium. Balancing moved them by {largest_change:.0%}."]
    if punching := mesh.punching:
        cells, eta = punching.samples
        field, in_patches = field[punching.cells], np.mean(field[cells, 0] + eta * field[cells, 1], axis=1)
        field[punching.patched] = np.outer(in_patches, [1.0, 0.0])
    return field, warnings


def _solid_shares(mesh: MemberMesh) -> Floats:
    """How much of each cell of the whole mesh the elements round openings stand for."""
    whole, shares = mesh.whole, np.ones(len(mesh.whole.shells))
    if punching := mesh.punching:
        cells, replaced = punching.samples[0], np.concatenate([cells for _, cells in punching.patches])
        areas = np.repeat(shell_areas(mesh.nodes[mesh.shells[punching.patched]]) / cells.shape[1], cells.shape[1])
        within = np.bincount(cells.ravel(), areas, len(shares))[replaced]
        shares[replaced] = within / shell_areas(whole.nodes[whole.shells[replaced]])
    return shares


def _sampled(pattern: Residual, piece: Piece, segment: Piece, corners: Floats, fy: Floats, E: float) -> Floats:
    """(elements, samples): the pattern across a row of elements, which have these yield stresses.

    It is that of the section before it was coped. Only `welded` counts a longitudinal stiffener, as one more plate.
    It is less in a plate that it would buckle, unless E is infinite.
    """
    first, last, z = corners[:, :2, :2].mean(axis=1), corners[:, 2:, :2].mean(axis=1), float(corners[0, :, 2].mean())
    points = (first[:, None] + (SAMPLES[:, None] + 1) / 2 * (last - first)[:, None]).reshape(-1, 2)
    outline, own, fy = segment.outline(z), piece.outline(z), np.repeat(fy, len(SAMPLES))
    if pattern == "welded" and piece.stock and piece.kept is not None:
        outline = piece.stock.outline(z).part(piece.kept | ~piece.stock.first.is_stiffener)
    section = sharpened(outline, points, WELDED_TURN * (pattern == "welded"))
    if pattern == "welded":
        plates = section.outline
        k = bryan_coefficients(plates.has_free_edge)
        critical = k * np.pi**2 / (12 * (1 - 0.3**2)) * E * (plates.thickness / plates.lengths) ** 2
        peak = np.minimum(fy, STABLE * critical[section.walls] / 0.25)
        return (peak * _from_roots(section, [0, 0.15, 0.25, 1], [1, 1, -0.25, -0.25])).reshape(len(first), -1)
    if isinstance(pattern, ResidualStress):
        stress = _from_table(pattern, section)
    else:
        _check_rolled(section.outline)
        width, depth = np.ptp(segment.first.corners.reshape(-1, 2), axis=0)
        stress = fy * (0.3 if depth > 1.2 * width else 0.5) * _from_roots(section, [0, 1], [1, -1])
    return np.where(own.is_stiffener[own.nearest((first + last) / 2)[0], None], 0.0, stress.reshape(len(first), -1))


def takes_rolled(outline: Outline) -> bool:
    """Whether the `rolled` pattern is for this section."""
    return _is_i_or_tee(sharpened(outline, outline.points).outline)


def _is_i_or_tee(outline: Outline) -> bool:
    """One upright web, with a level flange across one end or both."""
    degrees, (run, rise) = outline.degrees, np.abs(outline.vectors.T) / outline.lengths
    is_level, roots = rise < 1e-3, np.count_nonzero(degrees == 3)
    return bool(set(degrees) == {1, 3} and is_level.sum() == 2 * roots and run[~is_level].max() <= 1e-3)


def _check_rolled(outline: Outline) -> None:
    if not _is_i_or_tee(outline):
        raise InputError(
            "The 'rolled' pattern is for an I or a tee without lips. Give a table, or 'welded'.",
            "analysis",
            "residual_stress",
        )


def _from_roots(section: Sharpened, places: list[float], values: list[float]) -> Floats:
    """`places` run from 0 at a corner or a junction to 1 at a free edge, or half-way to the next."""
    outline, walls, along = section
    is_root = (outline.degrees > 1)[outline.walls[walls]]
    distances = np.where(is_root, np.column_stack([along, 1 - along]), 1.0).min(axis=1) * is_root.sum(axis=1)
    return np.asarray(np.interp(distances, places, values) * is_root.any(axis=1))


def _from_table(table: ResidualStress, section: Sharpened) -> Floats:
    outline, walls, along = section
    plates, stress = outline.plates, np.zeros(len(walls))
    for wall in np.unique(walls):
        run, rise = np.abs(outline.vectors[wall])
        axis = int(rise > 1.01 * run)  # so that round-off cannot decide for a lip at 45 degrees
        plate = outline.points[outline.walls[plates == plates[wall]], axis]
        if rows := (table.flange, table.web)[axis]:
            places = np.interp(along[walls == wall], [0, 1], outline.points[outline.walls[wall], axis])
            stress[walls == wall] = np.interp((places - plate.min()) / np.ptp(plate), *np.array(rows).T)
    return stress


def _balanced(field: Floats, corners: Floats, thickness: Floats, fy: Floats) -> Floats:
    """The nearest field with no force and no moment on a row of elements, and nowhere above yield."""
    near, far = corners[:, :2, :2].mean(axis=1), corners[:, 2:, :2].mean(axis=1)
    gauss = np.array([-1, 1]) / np.sqrt(3)
    points = ((near + far)[:, None] + gauss[:, None] * (far - near)[:, None]).reshape(-1, 2) / 2
    root = np.repeat(np.sqrt(thickness * np.linalg.norm(far - near, axis=1)), 2)
    plane = np.column_stack([np.ones(len(points)), (points - points.mean(axis=0)) / np.ptp(points)])
    fit = plane @ (np.linalg.pinv(root[:, None] * plane, rcond=1e-7) * root)
    stress, fy = (field[:, :1] + field[:, 1:] * gauss).ravel(), np.repeat(fy, 2)
    for _ in range(20):
        stress = np.clip(stress, -fy, fy)
        stress -= fit @ stress
    low, high = (stress / max(1.0, np.abs(stress / fy).max())).reshape(-1, 2).T
    return np.column_stack([(low + high) / 2, (high - low) / (2 * gauss[1])])
