"""The kinds of quantity that a model has, and the units of the model that is being read."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import asdict, dataclass, field
from typing import Any


@dataclass(frozen=True)
class Measure:
    """A kind of quantity, by its powers of force and of length. Angles count for nothing."""

    name: str
    force: int = 0
    length: int = 0

    def per_length(self) -> "Measure":
        return Measure(f"{self.name} per length", self.force, self.length - 1)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        """In an annotation, it lets the schema take text too, and names the kind for editors and forms."""
        inner = handler(schema)
        choices: list[Any] = [*inner.get("anyOf", [inner]), {"type": "string", "pattern": "[0-9L]"}]
        for pair in (each for each in choices if "prefixItems" in each):
            pair["prefixItems"] = [{"anyOf": [item, choices[-1]]} for item in pair["prefixItems"]]
        return {"anyOf": choices, "x-measure": asdict(self)}


@dataclass(frozen=True)
class MeasuresByKey:
    """In a mapping's annotation, it names each key's kind for forms.

    Each is per length if the mapping's owner has none of the keys in `spread_without`, and there are any.
    """

    keys: tuple[str, ...]
    measure_of: Callable[[str], Measure]
    spread_without: tuple[str, ...] = ()

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        measures = {key: asdict(self.measure_of(key)) for key in self.keys}
        return {**handler(schema), "x-measures": measures, "x-per-length-without": list(self.spread_without)}


PLAIN, LENGTH, FORCE = Measure("plain number"), Measure("length", 0, 1), Measure("force", 1, 0)
MOMENT, STRESS, WEIGHT = Measure("moment", 1, 1), Measure("stress", 1, -2), Measure("force per volume", 1, -3)
AREA, MODULUS = Measure("area", 0, 2), Measure("section modulus", 0, 3)
SECOND_MOMENT, WARPING = Measure("second moment of area", 0, 4), Measure("warping constant", 0, 6)
SLIDING, TURNING = FORCE.per_length(), Measure("moment per radian", 1, 1)
WARPING_SPRING = Measure("bimoment per rate of twist", 1, 3)


@dataclass
class Reading:
    """`stated` has the lengths that came with a unit of their own, which are then not suspected of lacking one."""

    units: str | None
    stated: set[float] = field(default_factory=set)


READING: ContextVar[Reading | None] = ContextVar("reading", default=None)


@contextmanager
def in_units(units: str | None) -> Iterator[Reading]:
    """Within this, a number that is written with a unit is converted to this system."""
    token = READING.set(reading := Reading(units))
    try:
        yield reading
    finally:
        READING.reset(token)
