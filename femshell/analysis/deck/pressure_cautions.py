"""Finds a load that is not conservative, for which a buckling factor has no clear meaning.

The unsymmetric part of a pressure's stiffness is the integral of p/2 (du x v) . ds round the loaded faces. It
cancels between faces under the same pressure, and vanishes on an edge that can move in only one direction across
itself, such as one on a support or a plane of symmetry.
"""

from collections.abc import Callable, Iterator

import numpy as np

from femshell.arrays import Floats, Sparse
from femshell.elements.rotations import skew
from femshell.model.deck import Deck, Step
from femshell.sides import edges_of
from femshell.solvers.constraints import from_entries
from femshell.structure.deck.build import dof, node_name
from femshell.structure.discrete import node_dofs

UNSYMMETRY = 1e-2
"""As a share of what a free edge has. Less comes of rounded coordinates, or of an imperfection."""
TURNING = 1e-2
"""The share of a mode's strain energy beyond which it matters whether a load turns."""


def on_pressure(deck: Deck, step: Step, base: Step | None, free: Sparse) -> Iterator[str]:
    """`free` takes the unknowns of a buckling step to the freedoms."""
    for each in filter(None, (step, base)):
        if each.pressures and (node := _on_free_edge(deck, each, free)) is not None:
            yield (
                f"{each.origin}: the pressure turns with its faces, and ends or changes at an edge that is free to "
                f"move, as at {node_name(deck, node)}. Such a load is not conservative, and the buckling factors, from "
                "the symmetric part of its stiffness, can be far above those of a dead load. For a load that keeps its "
                f"direction, such as a weight, use {deck.dead_load}."
            )
            return


def on_following(
    deck: Deck, step: Step, base: Step | None, mode: Floats, energy: Callable[[], float], factor: float
) -> Iterator[str]:
    """Of forces that would turn with the first mode, which has this factor. Buckling takes them as dead loads."""
    u = mode.reshape(-1, 6)
    for each, size in ((step, factor), (base, 1.0)):
        if each and each.following:
            forces = np.zeros_like(u)
            forces.flat[[dof(freedom) for freedom in each.following]] = list(each.following.values())
            work = np.sum(u[:, :3] * np.cross(u[:, 3:], forces[:, :3]), axis=1)
            if abs(size * work.sum()) > TURNING * energy():
                node = node_name(deck, int(abs(work).argmax()))
                yield (
                    f"{each.origin}: a load that follows the structure, as at {node}, turns in the first mode. Here it "
                    "keeps its direction, as a weight does. Abaqus lets it turn, and gives another factor. For a dead "
                    "load in both, use *CLOAD, or EDLD or TRVEC with FOLLOWER=NO."
                )


def _on_free_edge(deck: Deck, step: Step, free: Sparse) -> int | None:
    edges, which, signs = edges_of(deck.shells.nodes[list(step.pressures)])
    signed = np.repeat(list(step.pressures.values()), 4) * signs
    net, gross = (np.bincount(which, values) for values in (signed, np.abs(signed)))
    edges, net = edges[is_open := np.abs(net) > 1e-9 * gross], net[is_open]
    along = net[:, None] * (deck.nodes[edges[:, 1]] - deck.nodes[edges[:, 0]])
    dofs = node_dofs(edges[..., None])[..., :3].reshape(-1, 6)

    def assembled(blocks: Floats) -> Sparse:
        values = np.einsum("ij,nab->niajb", [[2, 1], [1, 2]], blocks).ravel()
        return from_entries([np.repeat(dofs, 6)], [np.tile(dofs, 6).ravel()], [values], (free.shape[0],) * 2)

    sizes = abs(free).T @ assembled(np.linalg.norm(along, axis=1)[:, None, None] * np.ones((3, 3))) @ abs(free)
    excess = (abs(free.T @ assembled(skew(along)) @ free) - UNSYMMETRY * sizes).tocoo()
    if not excess.data.max(initial=0.0) > 0:
        return None
    moved = abs(free[dofs.ravel()][:, [excess.row[excess.data.argmax()]]]).toarray()
    return int(dofs.ravel()[moved.argmax()] // 6)
