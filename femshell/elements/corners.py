"""What each shell has to know of its neighbours: the normal at each corner, and who holds that node's drilling.

At a fold, bending resists all three of a node's rotations, so it needs no drilling stiffness. Anywhere else just one
element ties the node's spin to its own turning in the plane. The node is free to follow, so that tie carries no load.
Were all to have one, they would resist each other's turning, and stiffen a shear band.
"""

import math

import numpy as np

from femshell.arrays import Flags, Floats, Ints
from femshell.elements.jit import inner, loops
from femshell.elements.shell import CORNERS, KINKS, SIDES, STRAIGHT
from femshell.elements.stack import clear, scratch
from femshell.sides import side_keys

SMOOTH = 0.85
"""Facets share a normal if the cosine of the angle between them is above this: up to 32 degrees."""
NARROW = 4.2
"""A shell's length along a fold over its width, beyond which it does not bow. It is not round, or a regular mesh
could meet it to within its round-off.
"""
LEAST = 1e-5
"""The share of the drilling stiffness that is left at a node whose spin is imposed."""
FIRM = 100.0
"""The same where another rotation is held. Once the shell has turned, part of that reaction is about the normal, and
with a soft tie Newton's method can stall on it.
"""
RIGID = 1e3
"""The same where a beam or an arm has only that spin to turn with. The joint is then rigid, and the shell gives."""


def with_corners(
    nodes: Floats,
    shells: Ints,
    props: Floats,
    is_free: Flags,
    is_clamped: Flags,
    is_joint: Flags,
    axes: Floats | None = None,
) -> Floats:
    """Adds the columns that `elements.shell` describes to `props` (shells, 5).

    The flags (nodes, 3) mark the rotations that nothing but the shells decides, and those that are held or coupled.
    `is_joint` (nodes,) marks those that a beam or an arm hangs off alone. The flags are about `axes` (nodes, 3, 3), in
    rows, if those are not the global ones.
    """
    at, R, whole = shells.ravel(), _axes(nodes[shells]), np.zeros((len(shells), KINKS + 4))
    starts = np.concatenate([[0], np.cumsum(np.bincount(at, minlength=len(nodes)))])
    whole[:, :CORNERS] = props[:, :CORNERS]
    axes = np.eye(3)[None] if axes is None else axes
    _fill(R, np.argsort(at, kind="stable"), starts, is_free, axes, whole, is_fold := np.zeros(len(nodes), bool))
    is_rigid, factors = np.asarray(is_joint & ~is_fold & is_free.all(axis=1)), whole[:, CORNERS + 2 : KINKS : 3]
    factors[is_clamped[shells].any(axis=2) & (factors > 0.5)] *= FIRM
    factors[is_rigid[shells]] = RIGID
    # A kink needs a wall that is clamped at one corner only, and so can still turn in its plane.
    may_turn = np.zeros(len(nodes), bool)
    may_turn[shells[is_clamped[shells].any(axis=2).sum(axis=1) == 1]] = True
    element, side = np.nonzero(is_fold[shells][:, SIDES].all(axis=2) & (shells[:, 2:3] != shells[:, 3:]))
    ends = shells[element[:, None], SIDES[side]]
    first, last = ends.T
    hinge = np.cross(R[element, 2], nodes[last] - nodes[first])  # the axis that the side bends about
    at_first, at_last = (
        np.sum((axes[end % len(axes)] @ hinge[..., None])[..., 0] ** 2 * is_clamped[end], axis=1)
        > np.sum(hinge**2, axis=1) / 2
        for end in (first, last)
    )
    whole[element, KINKS + side] = (at_first != at_last) & may_turn[np.where(at_first, first, last)]
    x = nodes[shells[element]]
    areas = np.linalg.norm(np.cross(x[:, 2] - x[:, 0], x[:, 3] - x[:, 1]), axis=1) / 2
    is_narrow = _are_folds(ends, R[element, 2]) & (np.sum(hinge**2, axis=1) > NARROW * areas)
    is_straight = np.zeros((len(shells), 2), bool)
    is_straight[element[is_narrow], side[is_narrow] // 2] = True
    whole[:, KINKS:] += STRAIGHT * np.repeat(is_straight, 2, axis=1)
    return whole


def _are_folds(ends: Ints, normals: Floats) -> Flags:
    """Of sides by their ends and their shells' normals: whether another shell meets each at an angle."""
    _, one, which = np.unique(side_keys(ends), return_index=True, return_inverse=True)
    is_askew = np.abs(np.sum(normals * normals[one][which], axis=1)) < SMOOTH
    return np.asarray(np.bincount(which, is_askew)[which] > 0)


def _axes(x: Floats) -> Floats:
    """(shells, 3, 3), as `shell.flatten` gives them."""
    first = (x[:, 1] - x[:, 0]) + (x[:, 2] - x[:, 3])
    normal = np.cross(first, (x[:, 3] - x[:, 0]) + (x[:, 2] - x[:, 1]))
    axes = np.stack([first, np.cross(normal, first), normal], axis=1)
    return np.asarray(axes / np.linalg.norm(axes, axis=2, keepdims=True))


@inner
def _dot(a: Floats, b: Floats) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]  # type: ignore[no-any-return]


@loops
def _fill(R: Floats, corners: Ints, starts: Ints, is_free: Flags, axes: Floats, props: Floats, is_fold: Flags) -> None:
    """`corners` lists 4 element + corner, node by node from `starts`. Marks the nodes that are on folds."""
    normal = scratch(3)
    for node in range(len(starts) - 1):
        own = corners[starts[node] : starts[node + 1]]
        for one in own:
            clear(normal)
            for place, other in enumerate(own):
                if place and other // 4 == own[place - 1] // 4:  # a triangle's repeated node
                    continue
                cosine = _dot(R[one // 4, 2], R[other // 4, 2])
                is_fold[node] |= abs(cosine) < SMOOTH
                for k in range(3 * (abs(cosine) >= SMOOTH)):
                    normal[k] += math.copysign(1.0, cosine) * R[other // 4, 2, k]
            for a in range(2):
                slope = _dot(normal, R[one // 4, a]) / _dot(normal, R[one // 4, 2])
                props[one // 4, CORNERS + 3 * (one % 4) + a] = slope if abs(slope) > 1e-10 else 0.0
        if len(own) and not is_fold[node]:
            free = 0.0
            for k in range(3):
                free += is_free[node, k] * _dot(normal, axes[node % len(axes), k]) ** 2 / _dot(normal, normal)
            holders = own[:1] if free > 1 - 1e-12 else own  # where it may carry some load, no element is favoured
            for one in holders:
                props[one // 4, CORNERS + 3 * (one % 4) + 2] = max(free**2, LEAST) * (4 if free > 1 - 1e-12 else 1)
