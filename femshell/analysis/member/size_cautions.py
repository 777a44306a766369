"""Warns of a mesh.size at which a member's plates could buckle unseen."""

from collections.abc import Iterator

import numpy as np

from femshell.analysis.linear import LinearSystem
from femshell.elements import shell
from femshell.model.corners import bryan_coefficients, in_outstands
from femshell.model.model import Model
from femshell.model.outline import Outline
from femshell.results.stresses import Stresses


def on_size(model: Model, system: LinearSystem, stresses: Stresses) -> Iterator[str]:
    """`stresses` are those at the first critical load. Elements that are too long to bow show no short buckle."""
    if not model.mesh.size or model.member.rigid_sections:
        return
    is_straight = (system.props[:, shell.KINKS : shell.HEIGHT] >= shell.STRAIGHT).any(axis=1)
    outlines = [outline for piece in model.geometry().pieces for outline in (piece.first, piece.last)]
    plate = np.pi**2 * model.material.E / (12 * (1 - model.material.poisson_ratio**2))
    if is_straight.any() and -stresses.mid[is_straight, 0].min() > plate * min(map(_weakest, outlines)):
        yield (
            "The elements are too long to show local buckling, and the plates are slender enough for it to come "
            "first. Use a smaller mesh.size, or remove it."
        )


def _weakest(outline: Outline) -> float:
    """The least k (t/b)^2 among its plates, each taken at its whole width."""
    plates = outline.plates
    widths, k = np.bincount(plates, outline.lengths)[plates], bryan_coefficients(in_outstands(outline, plates))
    return float(np.min(k * (outline.thickness / widths) ** 2))
