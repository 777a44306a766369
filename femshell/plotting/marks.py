"""Supports and loads as things to draw, in the model's own axes."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from femshell.arrays import Floats

Shape = Literal["push", "pull", "turn", "cone", "ring", "spring", "plate", "dot"]
Role = Literal["held", "spring", "load", "constant", "motion", "link", "diaphragm"]
COLOURS: dict[Role, str] = {
    "held": "#1559b7",
    "spring": "#0b8a4a",
    "load": "#d62718",
    "constant": "#b07400",
    "motion": "#9425b0",
    "link": "#55606e",
    "diaphragm": "#0e7f93",
}
MEANINGS: dict[Role, str] = {
    "held": "Held (cone: along it; ring: about it)",
    "spring": "Spring",
    "load": "Load that the factor multiplies",
    "constant": "Constant load",
    "motion": "Prescribed motion",
    "link": "Coupling or tie",
    "diaphragm": "Diaphragm",
}


class Mark(NamedTuple):
    """One shape at several points (k, 3). Each vector gives its direction, and its size as a share of the section's."""

    shape: Shape
    role: Role
    points: Floats
    vectors: Floats


class Tag(NamedTuple):
    """A short name for a mark, which stands in a row above the model or below it."""

    text: str
    role: Role
    point: Floats


@dataclass
class Marks:
    marks: list[Mark] = field(default_factory=list)
    lines: list[tuple[Role, Floats]] = field(default_factory=list)
    """Each has the ends (k, 2, 3) of straight lines."""
    tags: list[Tag] = field(default_factory=list)
    legend: list[tuple[Role, str]] = field(default_factory=list)
    faces: list[tuple[Role, Floats]] = field(default_factory=list)
    """Each has the corners (k, 3) of a flat, convex patch."""

    def add(self, shape: Shape, role: Role, points: ArrayLike, vectors: ArrayLike) -> None:
        at, along = np.broadcast_arrays(np.array(points, float, ndmin=2), np.array(vectors, float, ndmin=2))
        if (has_size := along.any(axis=1)).any():
            self.marks.append(Mark(shape, role, at[has_size], along[has_size]))

    def merged(self) -> Iterator[Mark]:
        """One for each shape and role, to be drawn in one piece."""
        for shape, role in dict.fromkeys((mark.shape, mark.role) for mark in self.marks):
            alike = [mark for mark in self.marks if (mark.shape, mark.role) == (shape, role)]
            points, vectors = np.vstack([mark.points for mark in alike]), np.vstack([mark.vectors for mark in alike])
            yield Mark(shape, role, points, vectors)

    @property
    def roles(self) -> list[Role]:
        used = {mark.role for mark in self.marks} | {role for role, _ in self.lines}
        return [role for role in COLOURS if role in used]


def by_role(items: list[tuple[Role, Floats]]) -> dict[Role, list[Floats]]:
    return {role: [each for own, each in items if own == role] for role in dict(items)}
