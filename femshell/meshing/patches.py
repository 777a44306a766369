"""Chooses the cells of a member's grid that make way for the elements round its openings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from femshell.arrays import Flags, Floats, Ints
from femshell.meshing.density import EDGE_STRIP
from femshell.meshing.meshed import MemberMesh
from femshell.model.holes import Hole, Places
from femshell.model.ligaments import Placed
from femshell.sides import side_keys, sides_of

CLEAR = 0.4
"""A side on a section that something is attached to stays if it is this share of its length from every opening."""


@dataclass(frozen=True)
class Patch:
    """Cells of one plate, with the openings in them."""

    cells: Ints
    holes: list[Placed]
    boundary: Ints
    """(k, 2): the nodes of its sides, each with the patch on its left."""
    lines: Ints
    """(k, 2): the sides within it that stay."""

    def places(self, points: Floats) -> Places:
        return self.holes[0].hole.places(points)


def list_patches(mesh: MemberMesh, holes: Sequence[Placed], named: Sequence[float], refinement: int) -> Iterator[Patch]:
    """`named` are the z of the sections that should keep their nodes."""
    near = [_near(mesh, placed, refinement) for placed in holes]
    cells = np.unique(np.concatenate([each for each, _, _ in near]))
    gaps = np.full((len(cells), 4), np.inf)
    for each, to_sides, _ in near:
        np.minimum.at(gaps, np.searchsorted(cells, each), to_sides)
    every_side = sides_of(mesh.shells)
    sides, every_key = every_side[cells], side_keys(every_side)
    ends, keys, (known, counts) = mesh.nodes[sides], every_key[cells], np.unique(every_key, return_counts=True)
    is_named = np.isin(ends[..., 2], mesh.z[[mesh.index(z) for z in named]]).all(axis=2) & (
        np.ptp(ends[..., 2], axis=2) == 0
    )
    is_clear = gaps > CLEAR * np.linalg.norm(ends[:, :, 1] - ends[:, :, 0], axis=2)
    stays = (counts[np.searchsorted(known, keys)] > 2) | (is_named & is_clear)
    stays = np.isin(keys, keys[stays]) & ~np.isin(keys, keys[~stays]) | _at_folds(mesh, cells, keys)
    groups = _groups(keys, stays)
    seeds = groups[np.searchsorted(cells, [seed for _, _, seed in near])]
    for group in np.unique(seeds):
        within, own = groups == group, [holes[k] for k in np.flatnonzero(seeds == group).tolist()]
        _, shared, count = np.unique(keys[within], return_inverse=True, return_counts=True)
        is_inner = count[shared].reshape(-1, 4) > 1
        a, b, c, d = own[0].hole.places(mesh.nodes[mesh.shells[cells[within]]]).T
        turned = np.where((((c - a).conj() * (d - b)).imag > 0)[:, None, None], sides[within], sides[within][..., ::-1])
        lines = np.unique(np.sort(turned[is_inner & stays[within]], axis=1), axis=0)
        yield Patch(cells[within], own, turned[~is_inner], lines)


def _pairs(keys: Ints, among: Flags) -> Ints:
    """(k, 2): the places, in the flattened keys, of two that are one side."""
    order = np.flatnonzero(among)[np.argsort(keys[among], kind="stable")]
    pairs = np.column_stack([order[:-1], order[1:]])
    return pairs[np.ptp(keys.ravel()[pairs], axis=1) == 0]  # type: ignore[no-any-return]


def _at_folds(mesh: MemberMesh, cells: Ints, keys: Ints) -> Flags:
    """The sides at which the cells of two plates meet."""
    x = mesh.nodes[mesh.shells[cells]]
    across = (x[:, 2] + x[:, 3] - x[:, 0] - x[:, 1])[:, :2] @ [1, 1j]
    pairs = _pairs(keys, np.ones(keys.shape, bool))
    turns = np.abs(np.sin(np.angle(across[pairs[:, 0] // 4] / across[pairs[:, 1] // 4])))
    return np.isin(keys, keys.ravel()[pairs[(turns > 1e-3) & (pairs[:, 0] % 2 == 0), 0]])


def _groups(keys: Ints, stays: Flags) -> Ints:
    """A number for each cell, shared by those that meet along sides which do not stay."""
    first, second = _pairs(keys, ~stays).T // 4
    graph = sparse.coo_array((np.ones(len(first)), (first, second)), (len(keys), len(keys)))
    return np.asarray(connected_components(graph, directed=False)[1])


def _near(mesh: MemberMesh, placed: Placed, refinement: int) -> tuple[Ints, Floats, int]:
    """The cells within about an element of an opening, the gaps to their sides, and the one at its centre."""
    hole = placed.hole
    cells = _plate_cells(mesh, hole, placed.width / 2)
    corners = hole.places(mesh.nodes[mesh.shells[cells]])
    following = np.roll(corners, -1, axis=1)
    lengths = np.abs(following - corners)
    reach = (lengths.max(axis=1) + lengths.min(axis=1)) / 2 + EDGE_STRIP * placed.t * (refinement > 1)
    may_be = hole.distance(corners.mean(axis=1)) < reach + lengths.max(axis=1)
    cells, corners, following, reach = cells[may_be], corners[may_be], following[may_be], reach[may_be]
    gaps = hole.gap(corners.ravel(), following.ravel()).reshape(-1, 4)
    chosen, turns = gaps.min(axis=1) < reach, ((hole.centre - corners) * (following - corners).conj()).imag
    outside = np.minimum(turns.max(axis=1), -turns.min(axis=1))
    return cells[chosen], gaps[chosen], int(cells[outside.argmin()])


def _plate_cells(mesh: MemberMesh, hole: Hole, reach: float) -> Ints:
    first, last = mesh.index(hole.start - reach) - 2, mesh.index(hole.end + reach) + 2
    cells, start = [], 0
    for grid in mesh.walls:
        if len(rows := grid[max(first - start, 0) : max(last - start, 0)]):
            ring = mesh.stations[int(np.clip(mesh.index(hole.z), start, start + len(grid) - 1))].sides[1]
            cells.append(rows[:, hole.plate(ring.shape.outline, ring.z)].ravel())
        start += len(grid)
    return np.concatenate(cells)
