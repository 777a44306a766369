"""The antisymmetric part of the tangent, which only forces that have no potential give.

Spins do not commute, so a moment about a fixed axis does work round a closed loop of rotations (Ziegler 1968; Simo &
Vu-Quoc 1986). That is so of a dead moment, a spring on one rotation, and the reaction where one rotation alone is held.
Pressure does the same along an edge where it ends or changes (Hibbitt 1979), as does a force that turns with its node.
"""

from functools import cached_property

import numpy as np
from scipy import sparse

from femshell.analysis.finite.kinematics import Configuration, Kinematics
from femshell.arrays import Floats, Ints, Sparse
from femshell.elements import pressure
from femshell.elements.rotations import skew
from femshell.sides import edges_of
from femshell.solvers.constraints import from_entries
from femshell.structure.discrete import node_dofs


class Circulation:
    def __init__(self, kinematics: Kinematics) -> None:
        self.kinematics, self.structure = kinematics, kinematics.structure
        self._spins = node_dofs(np.arange(len(self.structure.nodes))[:, None])[:, 3:]
        self._unframed = np.delete(self._spins, self.structure.frames.nodes, axis=0)

    def matrix(
        self,
        at: Configuration,
        T: Sparse,
        carried: Floats,
        dead: Floats,
        pressures: Floats,
        following: Floats | None = None,
    ) -> Sparse | None:
        """On the unknowns, which T takes to the global freedoms. None where there is none.

        `carried` are the constraints' forces on the parameters, and `dead` the forces that keep their global axes.
        `following` (nodes, 6) are those that turn with their nodes, as they now point.
        """
        parts = [
            (self.kinematics.free, *_moments(self._unframed, carried)),
            (T, *_moments(self._spins, dead)),
        ]
        if pressures.any():
            parts.append((T, *self._edges(at, pressures)))
        if following is not None:
            parts += [(T, *_moments(self._spins, -following.ravel())), (T, *turning_forces(following, -1.0))]
        matrices = [_through(*part) for part in parts if len(part[1])]
        return sparse.csr_array(sum(matrices[1:], matrices[0])) if matrices else None

    def _edges(self, at: Configuration, pressures: Floats) -> tuple[Ints, Floats]:
        ends, sides = self._incidence
        jumps = sides @ pressures
        ends, jumps = ends[jumps != 0], jumps[jumps != 0]
        x = self.structure.nodes[ends] + at.translations[ends]
        return node_dofs(ends[..., None])[..., :3].reshape(-1, 6), pressure.edge_stiffness(x, jumps)

    @cached_property
    def _incidence(self) -> tuple[Ints, Sparse]:
        """Each edge's nodes, and by edge and shell, whether the shell runs along it (1) or against it (-1)."""
        shells = self.structure.shells
        ends, edge, signs = edges_of(shells)
        return ends, from_entries([edge], [np.arange(len(edge)) // 4], [signs.astype(float)], (len(ends), len(shells)))


def turning_forces(forces: Floats, sign: float) -> tuple[Ints, Floats]:
    """The symmetric (1) or antisymmetric (-1) part of the stiffness of forces (nodes, 6) that follow their nodes."""
    nodes = np.flatnonzero(forces[:, :3].any(axis=1))
    K = np.zeros((len(nodes), 6, 6))
    K[:, :3, 3:] = skew(forces[nodes, :3]) / 2
    return node_dofs(nodes[:, None]), K + sign * K.transpose(0, 2, 1)


def _moments(spins: Ints, forces: Floats) -> tuple[Ints, Floats]:
    spins = spins[forces[spins].any(axis=1)]
    return spins, -skew(forces[spins]) / 2


def _through(T: Sparse, dofs: Ints, matrices: Floats) -> Sparse:
    """T^T A T, for A made of matrices (n, k, k) on freedoms (n, k)."""
    rows, count = T[dofs.ravel()], len(dofs)
    blocks = sparse.bsr_array((matrices, np.arange(count), np.arange(count + 1)), shape=(dofs.size,) * 2)
    return sparse.csr_array(rows.T @ (blocks.tocsr() @ rows))
