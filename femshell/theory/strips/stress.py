"""The sections of a member whose axial stress may buckle its walls first, by beam theory."""

from typing import NamedTuple

import numpy as np

from femshell.arrays import Floats
from femshell.errors import CANNOT_BUCKLE
from femshell.model.model import Model
from femshell.model.outline import Outline
from femshell.model.properties import section_properties, sectorial
from femshell.theory.answer import NotApplicable
from femshell.theory.vlasov.diagrams import forces_apart

UNIFORM = 0.01
"""Stresses that differ along the member by less than this share are the same."""
NOTHING = 1e-6


class Stressed(NamedTuple):
    """The compression at each point of the outline, from the loads that a factor multiplies and the constant ones."""

    z: float
    scaled: Floats
    constant: Floats
    is_uniform: bool


def stressed_sections(model: Model, outline: Outline) -> list[Stressed]:
    """The one with the greatest compression, and if the member is also bent the other way, the worst of those."""
    z, *forces = forces_apart(model)
    scaled, constant = (_compression(outline, each) for each in forces)
    greatest = scaled.max(axis=1)
    shear = max(np.abs(forces[0][name]).max() for name in ("Vx", "Vy")) + np.abs(forces[0]["T"]).max() / outline.size
    if greatest.max() <= NOTHING * (np.abs(scaled).max() + shear / (outline.lengths @ outline.thickness)):
        raise NotApplicable(f"{CANNOT_BUCKLE} of a strip: they compress no part of any section.")
    is_uniform = all(np.ptp(each, axis=0).max() <= UNIFORM * np.abs(each).max() for each in (scaled, constant))
    first, bending = int(greatest.argmax()), scaled - scaled.mean(axis=1)[:, None]
    opposite = greatest * (bending @ bending[first] < 0) * (not is_uniform)
    chosen = [first, *([int(opposite.argmax())] if opposite.max() > UNIFORM * greatest[first] else [])]
    return [Stressed(float(z[k]), scaled[k], constant[k], is_uniform) for k in chosen]


def _compression(outline: Outline, forces: dict[str, Floats]) -> Floats:
    """(sections, points)."""
    p = section_properties(outline)
    slopes = np.linalg.solve([[p.Iy, p.Ixy], [p.Ixy, p.Ix]], np.array([forces["My"], forces["Mx"]]))
    stress = slopes.T @ (outline.points - p.centroid).T - forces["N"][:, None] / p.A
    if outline.is_closed or not p.Cw:
        return np.asarray(stress)
    return np.asarray(stress - np.outer(forces["B"], sectorial(outline).omega) / p.Cw)
