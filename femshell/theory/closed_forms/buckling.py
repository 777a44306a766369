"""Buckling of a prismatic member under a uniform axial force and uniform moments.

When the motions u, v and phi that are coupled are held alike, they buckle in one shape, and Vlasov's (1961) equations
reduce to a determinant of three rows. Its special cases are Euler's load, the torsional load Pz, the flexural-torsional
quadratic and cubic, the critical uniform moment of doubly and singly symmetric beams, and the beam-column quadratic

    (Py - P) (r0^2 (Pz - P) + M beta_x) = (M - P y0)^2

of Galambos (1968), which is eq. 1-21 of Falgoust (2004) with y upwards.
"""

import numpy as np

from femshell.arrays import Floats
from femshell.errors import CANNOT_BUCKLE
from femshell.model.model import Model
from femshell.model.properties import SectionProperties
from femshell.theory.answer import PAST_CRITICAL, Answer, NotApplicable
from femshell.theory.closed_forms.uniform import SLOPES, Forces, UniformMember, uniform_member
from femshell.theory.sections import override_note, override_warnings, stiffener_notes

MOTIONS = tuple(SLOPES)
UNCOUPLED = 1e-9
"""A term below this share of its matrix's largest is round-off."""


def closed_form(model: Model) -> Answer:
    """The exact elastic factor of a column, a beam under uniform moment, or a beam-column."""
    member = uniform_member(model)
    p, K = member.section, _stiffness(member, model.material.E, model.material.shear_modulus)
    scaled, constant = _geometric(p, member.scaled), _geometric(p, member.constant)
    groups = _coupled(K, scaled, constant)
    for group in groups:
        if len({member.ends[MOTIONS[k]] for k in group}) > 1:
            names = " and ".join(f"'{MOTIONS[k]}'" for k in group)
            raise NotApplicable(f"The formula is exact only if {names}, which buckle together here, are held alike.")
    if np.linalg.eigvalsh(K + constant)[0] <= 0:
        raise NotApplicable(PAST_CRITICAL)
    factor, group = min((lowest_root((K + constant)[np.ix_(g, g)], scaled[np.ix_(g, g)]), g) for g in groups)
    if factor == np.inf:
        raise NotApplicable(
            f"{CANNOT_BUCKLE}: no multiple of them does. They may be tension, or go straight into the supports."
        )
    P, Mx, My = (factor * a + b for a, b in zip(member.scaled, member.constant, strict=True))
    mode = _mode(group, is_bent=bool(Mx or My), is_pushed=P > 0)
    values = {"mode": mode, "compression": P, "moment": Mx, "minor_moment": My}
    values |= {"Px": float(K[1, 1]), "Py": float(K[0, 0]), "Pz": float(K[2, 2])}
    values |= {f"k_{motion}": float(ends.k) for motion, ends in member.ends.items() if ends.k < np.inf}
    note = f"Exact beam theory for a prismatic member under uniform forces: {mode} buckling"
    note = "; ".join([note, *stiffener_notes(model)]) + override_note(member.geometry)
    return Answer(factor, note + ".", values, override_warnings(member.geometry))


def lowest_root(K: Floats, Kg: Floats) -> float:
    """The lowest positive factor that makes K + factor Kg singular, or infinity. K is positive definite."""
    inverse = np.linalg.inv(np.linalg.cholesky(K))
    reciprocals = np.linalg.eigvalsh(-inverse @ Kg @ inverse.T)
    return float(1 / reciprocals[-1]) if reciprocals[-1] > 1e-12 * np.abs(reciprocals).max() else np.inf


def _stiffness(member: UniformMember, E: float, G: float) -> Floats:
    """For u, v and r0 phi at the shear centre, so that every term is a force."""
    p, (ku, kv, kphi) = member.section, map(member.wave_number, MOTIONS)
    Py = E * p.Iy * ku**2
    Px = E * p.Ix * kv**2
    Pxy = E * p.Ixy * ku * kv
    Pz = (G * p.J + E * p.Cw * kphi**2) / p.r0**2
    return np.array([[Py, Pxy, 0], [Pxy, Px, 0], [0, 0, Pz]])


def _geometric(p: SectionProperties, forces: Forces) -> Floats:
    (P, Mx, My), (x0, y0) = forces, np.subtract(p.shear_centre, p.centroid)
    lateral = (Mx - P * y0) / p.r0
    vertical = (P * x0 - My) / p.r0
    wagner = (Mx * p.beta_x + My * p.beta_y) / p.r0**2 - P
    return np.array([[-P, 0, lateral], [0, -P, vertical], [lateral, vertical, wagner]])


def _coupled(*matrices: Floats) -> list[tuple[int, ...]]:
    """The groups of motions that buckle together."""
    links = np.eye(3) + sum(np.abs(matrix) > UNCOUPLED * np.abs(matrix).max() for matrix in matrices)
    return sorted({tuple(np.flatnonzero(row).tolist()) for row in links @ links})


def _mode(group: tuple[int, ...], is_bent: bool, is_pushed: bool) -> str:
    if MOTIONS.index("twist") not in group:
        return "flexural"
    if len(group) == 1:
        return "torsional"
    return "lateral-torsional" if is_bent and not is_pushed else "flexural-torsional"
