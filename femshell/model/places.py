"""Where on a section a support or a load acts."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from femshell.arrays import Floats
from femshell.errors import InputError
from femshell.model.geometry import Height, height_above_shear_centre
from femshell.model.outline import Outline, Point
from femshell.model.plates import PLATES as PLATES
from femshell.model.plates import On as On
from femshell.model.plates import PlateName as PlateName
from femshell.model.plates import plate_walls as plate_walls


@dataclass(frozen=True)
class Place:
    """A part of a section.

    `section` is the whole, moving by its seven freedoms. `webs` is the nearest web to either side, at a height. `body`
    is all of the material. A named plate moves by its average, and a `point` hangs off the nearest wall.
    """

    part: Literal["section", "webs", "body", "point"] | PlateName = "section"
    height: Height = "shear_centre"
    """For `section` and `webs`."""
    xy: Point = (0.0, 0.0)
    """A `point`'s coordinates. For any other part, a distance from where it would act."""
    has_diaphragm: bool = True
    """For `section`. Without one, a force across the member is spread over the area."""

    @classmethod
    def on(cls, on: PlateName | Point) -> "Place":
        return cls(on) if isinstance(on, str) else cls("point", xy=on)

    @property
    def is_local(self) -> bool:
        """Whether it is one plate or one point."""
        return self.part == "point" or self.part in PLATES

    def point(self, freedom: str, outline: Outline, centroid: Floats, shear_centre: Floats) -> Floats:
        """x and y of the point that a force along this freedom acts on, while the section keeps its shape."""
        if self.is_local:
            return self.local_point(outline)
        height = height_above_shear_centre(self.height, outline, centroid[1], shear_centre[1])
        return np.array(self.from_centres(freedom, centroid, shear_centre, height))

    def local_point(self, outline: Outline) -> Floats:
        """`point`, if it is a plate or a point, which needs none of the section's properties."""
        if self.part == "point":
            return np.array(self.xy)
        areas = outline.lengths * outline.thickness * plate_walls(outline, self.part)
        return np.asarray(areas @ outline.points[outline.walls].mean(axis=1) / areas.sum() + self.xy)

    def from_centres(
        self, freedom: str, centroid: Floats, shear_centre: Floats, height: Floats | float
    ) -> tuple[Floats, Floats]:
        """`point`, if it is no plate or point. `height` is above the shear centre. Each x and y may be an array."""
        (xc, yc), (xs, ys), (dx, dy) = centroid, shear_centre, self.xy
        if self.part == "body" or freedom == "axial":
            return xc + dx, yc + dy
        x, y = xs + dx, ys + height + dy
        if self.part == "section" and not self.has_diaphragm:
            return xc if freedom == "lateral" else x, yc if freedom == "vertical" else y
        return x, y

    def check(self, outline: Outline, z: float) -> None:
        """Refuses a place that this section does not have."""
        if self.part in PLATES and not plate_walls(outline, self.part).any():
            others = [name for name in PLATES if plate_walls(outline, name).any()]
            raise InputError(f"The section at z = {z:g} has no {self.part}. Use {', '.join(others)} or a point [x, y].")
        if self.part == "point" and (gap := np.hypot(*outline.nearest(np.array([self.xy]))[2][0])) > outline.size:
            (left, low), (right, high) = outline.points.min(axis=0), outline.points.max(axis=0)
            raise InputError(
                f"The point [{self.xy[0]:g}, {self.xy[1]:g}] is not on the section at z = {z:g}, but {gap:.4g} from "
                f"it. Its walls lie within x = {left:.4g} to {right:.4g} and y = {low:.4g} to {high:.4g}. Check "
                "the units."
            )


def rigid_motion(freedom: int, point: Floats, centroid: Floats, shear_centre: Floats) -> Floats:
    """(7,): a point's motion along one of the seven freedoms, by the section's own. Its warping is left out."""
    row, (x, y), (a, b) = np.eye(7)[freedom], point - centroid, point - shear_centre
    if freedom < 2:
        row[3] = (-b, a)[freedom]
    elif freedom == 2:
        row[4:6] = y, -x
    return np.asarray(row)
