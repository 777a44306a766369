"""A section's flat plates and its corners, read from its shape alone and not from how it was drawn.

A corner is the same whether it is sharp, has a `corner_radius` or is drawn as facets, and a point on a flat plate is
none.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from femshell.arrays import Flags, Floats, Ints
from femshell.model.outline import Outline

FLAT = 0.01
"""A turn below this, in radians, comes from the rounding of coordinates."""
BLUNT = 1.0
"""A rounded corner turns by less than this at each point. One facet across a right angle turns by 0.79."""
UNEVEN = 2.0
"""A wall this many times as wide as the facet beside it is a plate."""
TANGENT = 0.75
"""The turn from a plate into an arc is half that between the arc's facets. This share of it tells the two apart."""
CHAMFER = 4.0
"""In thicknesses. One facet that is wider is a plate."""
WIDEST = 0.6
"""Of the section's size. A curve that spans more is a curved plate."""
PARALLEL = 0.15
"""Directions whose matrix has a singular value below this are too nearly in line to fix a point: 12 degrees apart."""


class Corner(NamedTuple):
    """Where plates meet: a sharp corner, a rounded one or a junction."""

    points: Ints
    place: Floats
    """Where its plates would meet if it were sharp."""
    turn: float
    """The angle through which the mid-line turns, if it is not a junction."""


def flats(outline: Outline) -> Ints:
    """A number for each wall, shared by those of one flat plate between corners or free edges."""
    return _joined(outline, (outline.degrees == 2) & (outline.turns < FLAT))


def in_outstands(outline: Outline, plates: Ints) -> Flags:
    """Whether each wall's plate has a free edge. `plates` has a number for each wall, as from `flats`."""
    return np.isin(plates, plates[outline.has_free_edge])


def bryan_coefficients(is_outstand: Flags) -> Floats:
    """k of long plates in uniform compression, with a free edge or without."""
    return np.where(is_outstand, 0.43, 4.0)


def corners(outline: Outline) -> list[Corner]:
    """In order of x and then y."""
    if outline.is_round:
        return []
    is_corner, turns = _is_corner(outline), outline.turns
    groups = [np.unique(outline.walls[walls]) for walls in _bends(outline)]
    for points in groups:
        is_corner[points] = False
    groups += list(np.flatnonzero(is_corner)[:, None])
    found = [Corner(points, _place(outline, points), float(turns[points].sum())) for points in groups]
    return sorted(found, key=lambda corner: np.round(corner.place / outline.size, 6).tolist())


def legs(outline: Outline, points: Ints) -> tuple[Ints, Floats] | None:
    """The plates that lead away from some corners' points: where each starts, and its direction. None if in line."""
    plates, is_own = flats(outline), np.isin(outline.walls, points)
    own_ends = np.bincount(plates, (is_own & _is_corner(outline)[outline.walls]).sum(axis=1))
    leaving = is_own & (own_ends[plates] == 1)[:, None]
    directions = (outline.vectors / outline.lengths[:, None])[np.nonzero(leaving)[0]]
    return (
        (outline.walls[leaving], directions) if np.linalg.eigvalsh(directions.T @ directions)[0] > PARALLEL**2 else None
    )


def _is_corner(outline: Outline) -> Flags:
    return np.asarray((outline.degrees > 2) | ((outline.degrees == 2) & (outline.turns >= FLAT)))


def _place(outline: Outline, points: Ints) -> Floats:
    if len(points) == 1 or (found := legs(outline, points)) is None:
        return np.asarray(outline.points[points].mean(axis=0))
    starts, directions = found
    normals = directions[:, ::-1] * [1.0, -1.0]
    return np.asarray(np.linalg.pinv(normals) @ np.sum(normals * outline.points[starts], axis=1))


def _joined(outline: Outline, through: Flags) -> Ints:
    """A number for each wall, shared by those that are joined through these points."""
    numbers = np.arange(len(outline.walls))
    for point in np.flatnonzero(through):
        one, other = numbers[(outline.walls == point).any(axis=1)]
        numbers[numbers == other] = one
    return numbers


def _bends(outline: Outline) -> Iterator[Flags]:
    """The walls of each rounded corner."""
    plates = flats(outline)
    facets = np.isin(plates, list(_facets(outline, plates)))
    curves = _joined(outline, np.bincount(outline.walls[facets].ravel(), minlength=len(outline.points)) == 2)
    for number in np.unique(curves[facets]):
        walls = curves == number
        points = outline.points[np.unique(outline.walls[walls])]
        span = np.linalg.norm(points[:, None] - points, axis=2).max()
        is_chamfer = np.ptp(plates[walls]) == 0
        if span < min(WIDEST * outline.size, CHAMFER * outline.thickness[walls].max() if is_chamfer else np.inf):
            yield walls


def _facets(outline: Outline, plates: Ints) -> Iterator[int]:
    """The plates that are narrow beside their neighbours, and turn gently into both of them the same way."""
    degrees, turns, widths = outline.degrees, outline.turns, np.bincount(plates, outline.lengths)
    is_gentle = (degrees == 2) & (turns >= FLAT) & (turns < BLUNT)
    outstands = plates[outline.has_free_edge]
    sharpest = np.zeros(len(widths))
    np.maximum.at(sharpest, plates, (turns * is_gentle)[outline.walls].max(axis=1))
    beside: dict[int, list[tuple[int, Floats]]] = {}
    for point in np.flatnonzero(is_gentle):
        walls, ends = np.nonzero(outline.walls == point)
        away = outline.points[outline.walls[walls, 1 - ends]] - outline.points[point]
        inward = (away / outline.lengths[walls, None]).sum(axis=0)
        for own, other in (plates[walls], plates[walls[::-1]]):
            beside.setdefault(own, []).append((other, inward))
    for plate, both in beside.items():
        others = [other for other, _ in both]
        if len(both) == 2 and both[0][1] @ both[1][1] > 0 and sharpest[plate] > TANGENT * sharpest[others].min():
            held = np.setdiff1d(others, outstands)  # a lip's flat part may be very short
            if widths[plate] < UNEVEN * widths[held].min(initial=np.inf):
                yield plate
