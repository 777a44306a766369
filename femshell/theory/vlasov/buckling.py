"""The beam element's lowest positive load factor."""

import numpy as np

from femshell.arrays import Floats
from femshell.errors import CANNOT_BUCKLE
from femshell.model.geometry import Geometry
from femshell.model.model import Model
from femshell.theory.answer import PAST_CRITICAL, Answer, NotApplicable
from femshell.theory.sections import override_note, override_warnings, stiffener_notes
from femshell.theory.vlasov.cautions import check_straight_lines, on_supports
from femshell.theory.vlasov.details import detail_notes, detail_warnings, net_values
from femshell.theory.vlasov.element import wagner_term
from femshell.theory.vlasov.forces import InternalForces
from femshell.theory.vlasov.segments import segment_values
from femshell.theory.vlasov.statics import State, solve_states
from femshell.theory.vlasov.system import beam_system, is_positive_definite

SEARCHED_STRAIN, LARGE_STRAIN = 1.0, 0.15
"""Factors are sought up to the first strain, and come with a warning past the second."""
LARGE_TWIST = 0.2
"""In radians. It turns a fifth of the major-axis moment onto the minor axis."""
STEEPEST = 10.0
"""In degrees. The element takes the cosine of a wall's slope as 1, and its cube is 0.955 here."""
SETTLED, REFINEMENTS = 1e-3, 3
"""Where short waves can form, the mesh is halved until the factor changes by less than the first."""


def beam(model: Model, *, wagner: bool = True, fineness: int = 1) -> Answer:
    """Elastic buckling of any member with an open section, by Vlasov beam elements.

    Without `wagner`, axial stress does not change the torsional stiffness about the shear centre. That is for studies
    only. `fineness` multiplies the number of elements.
    """
    factor, forces = _buckled(model, wagner, fineness)
    change = 0.0
    is_lined = any(restraint.is_continuous for restraint in forces.mesh.restraints)
    is_refined = is_lined or (wagner and _may_have_short_waves(forces, model, factor))
    for halvings in range(1, REFINEMENTS + 1) if is_refined else ():
        coarse, (factor, forces) = factor, _buckled(model, wagner, fineness * 2**halvings)
        if (change := abs(coarse / factor - 1)) < SETTLED:
            break
    geometry, segments = forces.mesh.geometry, segment_values(forces, model.material, factor, wagner)
    values = {"elements": len(forces.mesh.pieces), "wagner": wagner, "segments": segments} | net_values(forces.mesh)
    warnings = [*override_warnings(geometry), *_outside_the_theory(forces, factor), *on_supports(model)]
    warnings += detail_warnings(model)
    if change >= SETTLED:
        warnings.append(f"The mode gathers in short waves, and the last refinement moved the factor by {change:.1%}.")
    return Answer(factor, _note(model, geometry, wagner), values, tuple(warnings))


def _buckled(model: Model, wagner: bool, fineness: int) -> tuple[float, InternalForces]:
    system = beam_system(model, fineness)
    check_straight_lines(system.mesh, model.material.E)
    scaled, constant = solve_states(model, system)
    K = system.stiffness()
    if any(load.constant for load in model.loads):
        K += constant.geometric_stiffness(wagner)
        if not is_positive_definite(K):
            raise NotApplicable(PAST_CRITICAL)
    return _factor(K, scaled, wagner), InternalForces(scaled, constant)


def _factor(K: Floats, scaled: State, wagner: bool) -> float:
    """A load that strains nothing can still tip the member over the support that it goes into."""
    Kg, strain, crush = scaled.geometric_stiffness(wagner), scaled.strain(), _crush(scaled)
    if strain > 1e-9 * crush:
        return lowest_factor(K, Kg, SEARCHED_STRAIN / strain)
    if not crush or is_positive_definite(K + SEARCHED_STRAIN / crush * Kg):
        raise NotApplicable(
            f"{CANNOT_BUCKLE}: those that a load factor multiplies are zero, or go straight into the supports."
        )
    return lowest_factor(K, Kg, SEARCHED_STRAIN / crush)


def _crush(state: State) -> float:
    """The strain that the forces across the member would cause if they all acted along it."""
    loading, system = state.loading, state.system
    total = np.abs(loading.nodal[:, :2]).sum() + np.sum(system.fields.dz[..., None] * np.abs(loading.spread[..., :2]))
    return float(total / (state.E * system.mesh.nodes.A.max()))


def _may_have_short_waves(forces: InternalForces, model: Model, factor: float) -> bool:
    """Whether the Wagner term overcomes G J anywhere, and leaves too little warping stiffness to span an element."""
    c, material = forces.mesh.inside, model.material
    scaled, constant = (wagner_term(c, state.stresses()) for state in (forces.scaled, forces.constant))
    shortfall = -(material.shear_modulus * c.J + factor * scaled + constant)
    return bool(np.any(shortfall * forces.mesh.lengths[:, None] ** 2 > material.E * c.Cw / 4))


def lowest_factor(K: Floats, Kg: Floats, highest: float) -> float:
    """Bisects for the factor at which K + factor Kg stops being positive definite, so that no mode can be missed."""
    if is_positive_definite(K + highest * Kg):
        raise NotApplicable(
            f"{CANNOT_BUCKLE} in beam theory: no multiple of them does. They may be tension or have "
            "the wrong sign, or the supports may leave only modes that change the section's shape."
        )
    low, high = highest / 100, highest
    while not is_positive_definite(K + low * Kg):
        low, high = low / 100, low
    while high - low > 1e-10 * high:
        middle = np.sqrt(low) * np.sqrt(high)
        low, high = (middle, high) if is_positive_definite(K + middle * Kg) else (low, middle)
    return float(low)


def _note(model: Model, geometry: Geometry, wagner: bool) -> str:
    parts = ["Vlasov beam elements: sections keep their shape, and walls do not shear"]
    if not wagner:
        parts.append("the Wagner term is switched off, which is for studies and not for design")
    parts += [*detail_notes(model), *stiffener_notes(model)]
    if any(support.length for support in model.supports):
        parts.append("a seat acts at its middle")
    return "; ".join(parts) + override_note(geometry) + "."


def _outside_the_theory(forces: InternalForces, factor: float) -> list[str]:
    geometry, strain, phi = forces.mesh.geometry, factor * forces.scaled.strain(), forces.scaled.system.fields.phi[0]
    twist = np.abs(factor * forces.scaled.value(phi) + forces.constant.value(phi)).max()
    warnings = []
    slopes = [np.hypot(*(p.last.points - p.first.points).T).max() / (p.end - p.start) for p in geometry.pieces]
    if (slope := np.degrees(np.arctan(max(slopes)))) > STEEPEST:
        warnings.append(f"A wall slopes at {slope:.0f} degrees. Beam theory is for tapers up to about {STEEPEST:.0f}.")
    if strain > LARGE_STRAIN:
        warnings.append(f"The member would be strained by about {strain:.0%} at this load, far past any elastic range.")
    if twist > LARGE_TWIST:
        warnings.append(
            f"The loads twist the member by {twist:.2g} rad before they reach this factor, which linear buckling "
            "ignores. Use a nonlinear analysis."
        )
    return warnings
