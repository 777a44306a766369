"""What is attached to a member, one freedom at a time.

Supports and loads are read once, into these. The linear and the finite structure, export, beam theory and the pictures
all work from them, so they cannot disagree on where something acts.
"""

from dataclasses import KW_ONLY, dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from femshell.arrays import Floats
from femshell.model.geometry import Geometry
from femshell.model.outline import Outline, Point
from femshell.model.places import Place
from femshell.model.properties import section_properties
from femshell.model.supports import FreedomName


@dataclass(frozen=True)
class Attachment:
    """It acts along one freedom of a place, at z or over a stretch that starts there."""

    z: float
    freedom: FreedomName
    _: KW_ONLY
    length: float = 0.0
    place: Place = field(default=Place(), compare=False)
    number: int = field(default=0, compare=False)
    """Of its support or load in the model's list, from 0."""

    @property
    def end(self) -> float:
        return self.z + self.length

    @property
    def middle(self) -> float:
        return self.z + self.length / 2

    def point(self, geometry: Geometry, z: float | None = None) -> Floats:
        """x and y of where it acts, on the section at z or else at its middle."""
        z = self.middle if z is None else z
        return self.point_on(geometry.outline(z), z)

    def point_on(self, outline: Outline, z: float) -> Floats:
        if (place := self.place_at(z)).is_local:
            return place.local_point(outline)
        section = section_properties(outline)
        return place.point(self.freedom, outline, np.array(section.centroid), np.array(section.shear_centre))

    def place_at(self, z: float) -> Place:
        return self.place


@dataclass(frozen=True)
class Restraint(Attachment):
    """A freedom that is held or on a spring. Over a stretch it is the mean that is, unless `is_continuous`."""

    stiffness: float | None = None
    """None if it is held. A continuous one's is per unit length."""
    height: float = 0.0
    """Of a lateral restraint, above the shear centre."""
    is_continuous: bool = False
    shifts: tuple[tuple[float, Point], ...] = field(default=(), kw_only=True, compare=False)
    """From each z on, how far it is moved off its place to keep its line unbroken. See `model.lines`."""

    def __post_init__(self) -> None:
        if self.height and self.place == Place():
            object.__setattr__(self, "place", Place(height=self.height))

    def place_at(self, z: float) -> Place:
        shifts = [xy for start, xy in self.shifts if start <= z]
        return replace(self.place, xy=shifts[-1]) if shifts else self.place

    @property
    def is_whole(self) -> bool:
        """Whether it acts on one section as a whole."""
        return not self.length and self.place.part == "section"


@dataclass(frozen=True)
class Force(Attachment):
    """A force or a moment in the freedom's positive sense."""

    sizes: tuple[float, float]
    """At its two ends. Over a stretch they are per unit length, and on the `body` per unit volume."""
    constant: bool = False

    def size(self, z: ArrayLike) -> Floats:
        return np.asarray(np.interp(np.asarray(z, float), [self.z, self.end], self.sizes))
