"""Linear buckling of a structure: the load factors at which K + Kg(constant loads) + factor Kg(loads) is singular."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from femshell.analysis.linear import LinearSystem, State
from femshell.arrays import Floats
from femshell.elements import shell
from femshell.errors import CANNOT_BUCKLE, AnalysisError, InputError
from femshell.results.stresses import Stresses
from femshell.solvers.eigen import Spectrum, lowest_modes
from femshell.solvers.pencil import Pencil

LARGEST_STRAIN = 0.15
"""No factor is sought beyond this strain. A little further the material itself is unstable in shear, under any load."""
NEGLIGIBLE = 1e-6
"""Round-off, as a share of a factor."""


class CannotBuckle(InputError):
    """The loads stress the member, but no multiple of them buckles it."""


class NotLoaded(InputError):
    """The loads that a factor multiplies do not stress the member."""


class AlreadyBuckled(InputError):
    """The constant loads alone are past critical."""


@dataclass(frozen=True)
class Eigenproblem:
    """The pencil, and the highest factor that means anything."""

    pencil: Pencil
    limit: float
    energy: Callable[[Floats], float] | None = None
    """x K x without the round-off of assembling K."""

    def lowest(self, count: int, progress: Callable[[int], None] | None = None) -> Spectrum:
        spectrum = lowest_modes(self.pencil, count, self.limit, progress)
        if len(spectrum.factors):
            return spectrum
        if not spectrum.certified:
            raise AnalysisError("The eigenvalue search did not converge. Try elements of another size.")
        raise CannotBuckle(
            f"{CANNOT_BUCKLE}: no multiple of them does, up to a strain of {LARGEST_STRAIN:.0%}. They "
            "put the member in tension, or it is too stocky. Check their signs: compression is positive.",
            "loads",
        )

    def round_off(self, vectors: Floats) -> Floats:
        """For K-orthogonal unit modes: by what share each one's Rayleigh quotient from `energy` exceeds its factor.

        One look at their sum usually shows that there is none to speak of.
        """
        if self.energy is None or abs(self.energy(vectors.sum(axis=0)) - len(vectors)) < NEGLIGIBLE:
            return np.zeros(len(vectors))
        return np.array([self.energy(vector) - 1 for vector in vectors])


def pose(system: LinearSystem, scaled: State, constant: State | None) -> Eigenproblem:
    """Sets up the eigenproblem. After this the system's factorisation belongs to the pencil."""
    K, energy = system.K, system.energy
    if not scaled.is_loaded and not _may_tip(system, scaled):
        raise NotLoaded(
            f"{CANNOT_BUCKLE}: those that a load factor multiplies are zero, or go straight into the "
            "supports. Add a load that is not 'constant' and that stresses the member.",
            "loads",
        )
    if constant:
        Kg = system.geometric_stiffness(constant)
        K, energy = K + Kg, partial(_stressed_energy, system, Kg)
        if past := system.factorisation.factor(K):
            raise AlreadyBuckled(
                f"The constant loads alone are already past critical: the member has buckled in {past} "
                f"mode{'s' * (past > 1)} before any other load acts. Reduce them, or remove 'constant'.",
                "loads",
            )
    G = system.geometric_stiffness(scaled)
    G *= -1
    diagonal = system.pattern.diagonal
    # With no strain to set a limit, Rayleigh's quotient of one unknown alone does.
    limit = _limit(system, scaled) if scaled.is_loaded else 2 / float(np.max(diagonal(G) / diagonal(K)))
    return Eigenproblem(Pencil(system.factorisation, K, G), limit, energy)


def _may_tip(system: LinearSystem, state: State) -> bool:
    """Whether a load that stresses nothing stands above its reaction, on a section that can twist."""
    if system.structure.levers is None:
        return False
    turning, size = system.reduction.free.power(2).T @ system.turning(state), np.ptp(system.structure.nodes[:, :2])
    return bool(turning.min(initial=0.0) < -1e-9 * size * np.abs(state.case.forces).max())


def _stressed_energy(system: LinearSystem, Kg: Floats, x: Floats) -> float:
    return system.energy(x) + float(x @ system.pattern.multiplier(Kg)(x))


def _limit(system: LinearSystem, state: State) -> float:
    props, nodes = system.structure.shell_props, system.structure.nodes
    stress = Stresses.from_resultants(state.stresses, props[:, shell.THICKNESS]).von_mises()
    travel = np.abs(state.u[: 6 * len(nodes)].reshape(-1, 6)[:, :3]).max() / np.ptp(nodes, axis=0).max()
    strain = max(np.max(stress / props[:, shell.YOUNG], initial=0.0), system.beam_strain(state))
    # The second bound serves when the loads only move the member on its springs.
    return float(1 / max(strain / LARGEST_STRAIN, travel / 1e4))


def mode_shape(system: LinearSystem, vector: Floats, z_first: bool = False) -> Floats:
    """(nodes, 6), with a largest translation of one. Of the largest components, the first is positive: the first node
    by node, or with `z_first`, the first along z, then y, then x.
    """
    shape: Floats = (system.reduction.free @ vector)[: 6 * len(system.structure.nodes)].reshape(-1, 6)
    size = np.ptp(system.structure.nodes, axis=0).max()
    if np.abs(shape[:, :3]).max() < 1e-6 * size * np.abs(shape[:, 3:]).max():  # a beam that only twists
        return np.asarray(shape / shape.ravel()[np.abs(shape).argmax()])
    translations = (shape[:, 2::-1].T if z_first else shape[:, :3]).ravel()
    leader = np.flatnonzero(np.abs(translations) > 0.99 * np.abs(translations).max())[0]
    return np.asarray(shape * np.sign(translations[leader]) / np.linalg.norm(shape[:, :3], axis=1).max())
