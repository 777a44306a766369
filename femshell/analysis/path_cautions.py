"""Warnings about a nonlinear path."""

from collections.abc import Iterator

import numpy as np

from femshell.arrays import Floats
from femshell.results.digest.outcome import INCOMPLETE, unstable_peak_words
from femshell.results.path import LoadPath
from femshell.results.result import Mode, Result, ShellMesh
from femshell.sides import sides_of

ALMOST_NONE = 0.2
"""The cosine between an imperfection and a mode. Below it, the mode is under 4 % of the imperfection's square."""
ALIKE = 0.01
"""Modes whose factors differ by less than this share serve equally well as an imperfection."""


def on_path(path: LoadPath, has_switched: bool, is_deck: bool = False) -> Iterator[str]:
    if not path.finished:
        yield f"{INCOMPLETE}: {path.stopped_because}. The steps before that are converged."
    if path.bifurcation is not None and not has_switched:
        fix = "an *IMPERFECTION like it" if is_deck else "an imperfection like it, or set switch_branch: true"
        yield (
            f"It buckles at a load factor of {path.bifurcation:.5g}, and the path beyond that is unstable. To follow "
            f"the buckled shape, add {fix}."
        )
    if path.peak_is_unstable:
        yield unstable_peak_words(path)
    if path.unproven_from is not None:
        yield (
            f"Stability is not proven beyond a load factor of {path.unproven_from:.4g}. Pressure that ends at a free "
            "edge, a moment about a fixed axis and a rotation held alone are not conservative, and may cause flutter, "
            "which a static path cannot show. If the real load is a weight, give it as forces."
        )


def on_imperfection(result: Result) -> Iterator[str]:
    """Whether it holds the first mode. A member's bow should also hold the lowest global one."""
    if result.buckling is None or result.path is None or result.path.imperfection is None:
        return
    buckling, given = result.buckling, getattr(getattr(result.model, "analysis", None), "imperfections", ())
    wanted: dict[int | str, Mode] = {1: buckling.modes[0]}
    if buckling.global_mode and buckling.global_mode not in wanted.values() and any(not each.mode for each in given):
        wanted["global"] = buckling.global_mode
    for name, mode in wanted.items():
        alike = [mode, *(m for m in buckling.modes if m is not mode and abs(m.factor / mode.factor - 1) < ALIKE)]
        if all(each.mode != name for each in given):
            fix = f"{{mode: {name}, amplitude: ...}} to the imperfections" if given else "that mode to it"
            yield from on_missing_mode(result.mesh, result.path.imperfection, alike, fix, is_first=name == 1)


def on_missing_mode(
    mesh: ShellMesh, imperfection: Floats, modes: list[Mode], fix: str, is_first: bool = True
) -> Iterator[str]:
    """`modes` are a mode and any that are as critical."""
    if imperfection.any() and _likeness(mesh, imperfection, modes) < ALMOST_NONE:
        kind = f"{modes[0].kind}, " if is_first and modes[0].kind else ""
        yield (
            f"The imperfection holds almost none of the {'first' if is_first else 'lowest global'} mode ({kind}at a "
            f"load factor of {modes[0].factor:.4g}), so the path may overstate what the structure carries. Add {fix}."
        )


def _likeness(mesh: ShellMesh, imperfection: Floats, modes: list[Mode]) -> float:
    """By the displacements or by the slopes, whichever is more: short waves hardly show in the first beside a bow."""
    sides = sides_of(mesh.elements).reshape(-1, 2)
    ends = np.vstack([sides, *([] if mesh.beams is None else [mesh.beams])])
    ends = ends[ends[:, 0] != ends[:, 1]]
    lengths = np.linalg.norm(np.diff(mesh.nodes[ends], axis=1), axis=2)
    shapes = np.stack([imperfection, *(mode.shape[:, :3] for mode in modes)])[:, ends]
    cosines = []
    for measure in (shapes.mean(axis=2) * lengths**0.5, (shapes[:, :, 1] - shapes[:, :, 0]) / lengths**0.5):
        given, *basis = measure.reshape(len(shapes), -1)
        held = np.linalg.lstsq(np.transpose(basis), given)[0] @ basis
        cosines.append(np.linalg.norm(held) / (np.linalg.norm(given) or 1.0))
    return float(max(cosines))
