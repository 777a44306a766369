"""Checks the shapes of shell elements that users made themselves."""

import numpy as np

from femshell.arrays import Flags, Floats, Ints
from femshell.errors import InputError
from femshell.sides import side_keys, sides_of

FLATTEST, BLUNTEST, MOST_WARP = 1e-8, 170.0, 20.0
"""The least area over the longest side squared; and the largest corner and warp, in degrees, that pass unremarked."""


def check_shells(nodes: Floats, shells: Ints, ids: Ints) -> list[str]:
    """Refuses degenerate and inverted elements, with the first one's index as the error's `where`, and returns
    warnings of poor ones. A triangle repeats its last node.
    """
    x, is_triangle = nodes[shells], shells[:, 2] == shells[:, 3]
    sides = np.roll(x, -1, axis=1) - x
    sides[is_triangle, 2] = sides[is_triangle, 3]
    before = np.roll(sides, 1, axis=1)
    before[is_triangle, 3] = before[is_triangle, 2]
    lengths, corners = np.linalg.norm(sides, axis=2), np.cross(before, sides)
    normals, least = np.cross(x[:, 2] - x[:, 0], x[:, 3] - x[:, 1]), FLATTEST * lengths.max(axis=1, initial=0.0) ** 2
    is_flat = (np.linalg.norm(corners, axis=2).max(axis=1) <= least) | (lengths.min(axis=1) ** 2 <= FLATTEST * least)
    _refuse(ids, is_flat, "degenerate, with no area or with two corners at one point. Check the nodes' coordinates")
    normals /= np.maximum(np.linalg.norm(normals, axis=1), least)[:, None]
    sines = np.einsum("nck,nk->nc", corners, normals)
    is_inverted = (sines.min(axis=1) < -least) | (sines.max(axis=1) <= least)
    _refuse(
        ids, is_inverted, "inverted, with sides that cross or a corner that points in. List the nodes in turn round it"
    )
    angles = np.degrees(np.arctan2(sines, -np.einsum("nck,nck->nc", before, sides)))
    rise = np.abs(np.einsum("nk,nk->n", sides[:, 0], normals)) / lengths.min(axis=1)
    poor = {
        f"distorted, with a corner of over {BLUNTEST:g} degrees": np.abs(angles).max(axis=1) > BLUNTEST,
        f"warped by over {MOST_WARP:g} degrees": rise > np.sin(np.radians(MOST_WARP)),
        "on the same nodes as another, which doubles the wall": _repeated(shells),
        "facing the opposite way to a neighbour, which swaps the faces and reverses pressure": _flipped(
            shells, normals
        ),
    }
    return [f"{_named(ids[found])} {fault}. Check the mesh there." for fault, found in poor.items() if found.any()]


def _refuse(ids: Ints, found: Flags, fault: str) -> None:
    if found.any():
        raise InputError(f"{_named(ids[found])} {fault}.", int(found.argmax()))


def _named(ids: Ints) -> str:
    ids = np.array(list(dict.fromkeys(ids.tolist())))
    if len(ids) == 1:
        return f"Element {ids[0]} is"
    return f"Elements {', '.join(map(str, ids[:5]))}{f' and {len(ids) - 5:,} more' * (len(ids) > 5)} are"


def _repeated(shells: Ints) -> Flags:
    corners = np.sort(
        np.where(np.arange(4) == 3, np.where(shells[:, 2:3] == shells[:, 3:], -1, shells), shells), axis=1
    )
    order, found = np.lexsort(corners.T), np.zeros(len(shells), bool)
    found[order[1:]] = (corners[order[1:]] == corners[order[:-1]]).all(axis=1)
    return found


def _flipped(shells: Ints, normals: Floats) -> Flags:
    """Of two that meet smoothly along an edge, and run along it the same way, the one with more such edges."""
    sides = sides_of(shells).reshape(-1, 2)
    start, end = sides.T
    edges, keys = np.flatnonzero(start != end), side_keys(sides)
    edges = edges[np.argsort(keys[edges], kind="stable")]
    _, first, counts = np.unique(keys[edges], return_index=True, return_counts=True)
    pairs = np.column_stack([edges[first[counts == 2]], edges[first[counts == 2] + 1]])
    pairs = pairs[start[pairs[:, 0]] == start[pairs[:, 1]]] // 4
    pairs = pairs[np.einsum("nk,nk->n", normals[pairs[:, 0]], normals[pairs[:, 1]]) < -0.9]
    votes, found = np.bincount(pairs.ravel(), minlength=len(shells)), np.zeros(len(shells), bool)
    found[np.where(votes[pairs[:, 0]] > votes[pairs[:, 1]], pairs[:, 0], pairs[:, 1])] = True
    return found
