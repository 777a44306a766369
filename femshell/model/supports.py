"""Supports, braces and monitors: all that refers to a section's seven freedoms."""

from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, model_validator

from femshell.errors import InputError
from femshell.model.base import Frozen
from femshell.model.geometry import Geometry, Height
from femshell.model.measures import LENGTH, SLIDING, TURNING, WARPING_SPRING, Measure, MeasuresByKey
from femshell.model.names import one_of
from femshell.model.places import On
from femshell.model.positions import Position
from femshell.model.values import Length, Stiffness, Text, number_or, with_spring_units

FreedomName = Literal["lateral", "vertical", "axial", "twist", "major_rotation", "minor_rotation", "warping"]
FREEDOMS: tuple[FreedomName, ...] = get_args(FreedomName)
"""Along x, y and z; about z, x and y by the right-hand rule; and the rate of twist that the warping stands for."""

HOLDS: dict[str | None, tuple[FreedomName, ...]] = {
    "fork": ("lateral", "vertical", "twist"),
    "fixed": FREEDOMS,
    "brace": ("lateral", "twist"),
    None: (),
}

Freedom = Annotated[FreedomName, one_of("freedom", *FREEDOMS)]
Freedoms = Annotated[tuple[Freedom, ...], BeforeValidator(lambda value: [value] if isinstance(value, str) else value)]
HeightKey = Annotated[Height, number_or("height", "shear_centre", "centroid", "top", "bottom"), LENGTH]


def spring_measure(freedom: str, is_continuous: bool) -> Measure:
    measure = SLIDING if freedom in FREEDOMS[:3] else WARPING_SPRING if freedom == "warping" else TURNING
    return measure.per_length() if is_continuous else measure


AT_SECTIONS = ("at", "every")
"""A support with neither of these keys is continuous."""
Springs = Annotated[
    dict[Freedom, Stiffness], MeasuresByKey(FREEDOMS, partial(spring_measure, is_continuous=False), AT_SECTIONS)
]


def check_place(item: Frozen, on: object) -> None:
    """Refuses the keys of a support or a load that its `on` leaves no room for."""
    if on is None:
        return
    for key, unsaid in (("height", "shear_centre"), ("bearing", None)):
        if getattr(item, key, unsaid) != unsaid:
            raise InputError(f"'on' and '{key}' both say where it acts. Keep one.", key)
    if "diaphragm" in item.model_fields_set and getattr(item, "diaphragm", False):
        raise InputError("Nothing with 'on' has a diaphragm. Remove one of them, or add a stiffener.", "diaphragm")


class Support(Frozen):
    """Acts `at` a section, all along from `start` to `end`, or at `every` so far between those.

    It acts on the whole section, with its lateral restraint at a `height` and its vertical one at a `bearing`, or else
    `on` a plate or a point. A `length` spreads it over a seat.
    """

    at: Position | None = None
    type: Annotated[Literal["fork", "fixed", "brace"], one_of("support type", "fork", "fixed", "brace")] | None = None
    hold: Freedoms = ()
    release: Freedoms = ()
    springs: Springs = {}  # noqa: RUF012 (pydantic copies it)
    height: HeightKey = "shear_centre"
    bearing: HeightKey | None = None
    on: On | None = None
    length: Length | None = None
    diaphragm: bool | None = None
    start: Position | None = None
    end: Position | None = None
    every: Length | None = None

    @property
    def is_continuous(self) -> bool:
        return all(getattr(self, key) is None for key in AT_SECTIONS)

    @property
    def has_diaphragm(self) -> bool:
        """Whether it keeps its sections in shape. A seat does so only if it says so."""
        is_plain = self.on is None and not self.length and not self.is_continuous
        return is_plain if self.diaphragm is None else self.diaphragm

    @property
    def range(self) -> tuple[Position, Position]:
        """`start` and `end`, either of which may be left to the member's."""
        return "start" if self.start is None else self.start, "end" if self.end is None else self.end

    def places(self, geometry: Geometry) -> list[float]:
        """Each z that it acts at, or the two ends of a continuous one."""
        if self.at is not None:
            return [geometry.z(self.at)]
        start, end = map(geometry.z, self.range)
        count = round((end - start) / self.every) if self.every else 1
        return [geometry.z(start + (end - start) * k / count) for k in range(count + 1)]

    def stretches(self, geometry: Geometry) -> list[tuple[float, float]]:
        """Where each of its parts starts and ends."""
        places = self.places(geometry)
        return [(places[0], places[1])] if self.is_continuous else [geometry.stretch(z, self.length) for z in places]

    @property
    def held(self) -> tuple[FreedomName, ...]:
        """The freedoms that are held rigidly."""
        chosen = {*HOLDS[self.type], *self.hold} - {*self.release, *self.springs}
        return tuple(freedom for freedom in FREEDOMS if freedom in chosen)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        data = super()._known_keys(data)  # type: ignore[operator]
        is_continuous = isinstance(data, Mapping) and all(data.get(key) is None for key in AT_SECTIONS)
        return with_spring_units(data, partial(spring_measure, is_continuous=is_continuous))

    @model_validator(mode="after")
    def _every_key_counts(self) -> Self:
        for freedom in self.hold:
            if freedom in self.release or freedom in self.springs:
                other = "release" if freedom in self.release else "springs"
                raise InputError(f"'{freedom}' is under both 'hold' and '{other}'. Keep one.", other)
        for freedom in self.release:
            if freedom not in HOLDS[self.type]:
                raise InputError(f"'{freedom}' is released, but this support does not hold it. Remove it.", "release")
        if not self.held and not self.springs:
            raise InputError("This support holds nothing. Give it a 'type', 'hold' or 'springs'.")
        if self.height != "shear_centre" and "lateral" not in (*self.held, *self.springs):
            raise InputError("'height' places a lateral restraint, and this support has none. Remove it.", "height")
        if self.bearing is not None and "vertical" not in (*self.held, *self.springs):
            raise InputError("'bearing' places a vertical restraint, and this support has none. Remove it.", "bearing")
        return self

    @model_validator(mode="after")
    def _has_one_place(self) -> Self:
        ranged = [key for key in ("start", "end", "every") if getattr(self, key) is not None]
        if self.at is None and not ranged:
            raise InputError("'at' is missing. Give it, or 'start' and 'end' for a continuous support.")
        if self.at is not None and ranged:
            raise InputError(f"'at' is for one section, and '{ranged[0]}' for a range. Keep one.", ranged[0])
        check_place(self, self.on)
        if self.is_continuous and self.length:
            raise InputError("A continuous support runs from 'start' to 'end'. Remove 'length'.", "length")
        if self.is_continuous and self.diaphragm:
            raise InputError(
                "A continuous support has no diaphragms. Give 'every', or member.rigid_sections.", "diaphragm"
            )
        if "warping" in (*self.held, *self.springs) and (self.on is not None or self.length or self.is_continuous):
            fix = "Add release: [warping]" if self.type == "fixed" and "warping" in self.held else "Remove it"
            raise InputError(f"Only one whole section has 'warping', and this support acts on more or less. {fix}.")
        return self


class Monitor(Frozen):
    """One of a section's freedoms, reported under `name`. Translations across the member are the shear centre's."""

    name: Text
    at: Position
    quantity: Freedom
