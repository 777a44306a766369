"""How a mesh's shells are joined to each other. A model on a mesh file has no ties, so only shared nodes join them."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from femshell.arrays import Ints
from femshell.errors import InputError, KeyPath
from femshell.formats.mesh_file.groups import GroupedMesh
from femshell.sides import side_keys, sides_of

COINCIDENT = 1e-4
"""As a share of the shortest side."""
FIX = "Merge the nodes where they meet. In a .geo file, use shared curves or BooleanFragments."


def check_connected(mesh: GroupedMesh) -> list[str]:
    """Refuses loose parts, and warns of joints that are probably not what was meant."""
    owners, ends, sides = _sides(mesh.shells)
    if len(loose := _one_of_each_part(owners, ends[:, 0])) > 1:
        raise InputError(f"it is in {len(loose):,} unconnected parts, such as those with {_two(mesh, loose)}. {FIX}")
    warnings = []
    if len(hinged := _one_of_each_part(owners, sides)) > 1:
        warnings.append(f"The parts of the mesh with {_two(mesh, hinged)} touch only at single nodes. {FIX}")
    gap = COINCIDENT * np.linalg.norm(np.diff(mesh.nodes[ends], axis=1), axis=2).min()
    nearest, which = KDTree(mesh.nodes).query(mesh.nodes, k=2, distance_upper_bound=gap)
    if len(doubled := np.flatnonzero(nearest[:, 1] < gap)):
        first, second = mesh.node_ids[np.sort(which[doubled[0]])]
        warnings.append(
            f"{len(doubled):,} nodes lie on top of others, such as nodes {first} and {second}, so the mesh is slit "
            f"there. {FIX}"
        )
    return warnings


def check_facing(mesh: GroupedMesh, faces: Ints, where: KeyPath) -> None:
    """Two shells that face the same way run along their shared side in opposite directions."""
    owners, ends, sides = _sides(mesh.shells[faces])
    is_clash = (np.bincount(sides) == 2) & (np.bincount(sides, ends[:, 0] < ends[:, 1]) != 1)
    if is_clash.any():
        raise InputError(
            f"The normals of {_two(mesh, faces[owners[sides == is_clash.argmax()]])} point to opposite sides, so the "
            "pressure would too. Reverse some faces (ReverseMesh in a .geo file), or load each part by its own group.",
            *where,
        )


def _sides(shells: Ints) -> tuple[Ints, Ints, Ints]:
    """For each side of each shell: the shell, its nodes in turn, and a number that it has in every shell."""
    ends = sides_of(shells).reshape(-1, 2)
    real = np.flatnonzero(ends[:, 0] != ends[:, 1])
    ends = ends[real]
    return real // 4, ends, np.unique(side_keys(ends), return_inverse=True)[1]


def _one_of_each_part(owners: Ints, shared: Ints) -> Ints:
    count = int(owners.max()) + 1
    graph = sparse.coo_array((np.ones(len(owners)), (owners, count + shared)), shape=(count + shared.max() + 1,) * 2)
    return np.asarray(np.unique(connected_components(graph, directed=False)[1][:count], return_index=True)[1])


def _two(mesh: GroupedMesh, shells: Ints) -> str:
    return " and ".join(f"element {mesh.cell_ids[k]} ({mesh.place(k)})" for k in shells[:2])
