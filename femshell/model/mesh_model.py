"""A problem on the user's own mesh, whose supports, loads and monitors name its groups."""

from collections.abc import Iterator, Mapping
from math import hypot
from pathlib import PurePath
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, Field, model_validator

from femshell.errors import InputError
from femshell.model.base import Frozen, as_given
from femshell.model.group_materials import GroupMaterial
from femshell.model.material import Material
from femshell.model.measures import SLIDING, TURNING, Measure, MeasuresByKey
from femshell.model.names import one_of, plain, tagged
from femshell.model.settings import Analysis
from femshell.model.slips import material_slips, plate_slips
from femshell.model.units import UnitSystem
from femshell.model.values import ForceSize, Format, Length, Number, Stiffness, Stress, Text, with_spring_units
from femshell.model.whole import Whole

NodalName = Literal["ux", "uy", "uz", "rx", "ry", "rz"]
NODAL: tuple[NodalName, ...] = get_args(NodalName)
Nodal = Annotated[NodalName, one_of("freedom", *NODAL)]
AXES = {
    sign + axis: tuple(size * (axis == each) + 0.0 for each in "xyz")
    for sign, size in {"": 1.0, "+": 1.0, "-": -1.0}.items()
    for axis in "xyz"
}
DIRECTION = "Give the way that gravity acts in the mesh's axes, as in direction: -z or direction: [0, -1, 0]."


def _spring_measure(freedom: str) -> Measure:
    return TURNING if freedom.startswith("r") else SLIDING


def _by_group(value: Any) -> Any:
    if isinstance(value, Mapping):
        return value
    raise InputError(
        f"Expected a thickness for each group of faces, as in {{web: 8}} or {{all: 8}}, not {value!r:.60}."
    )


def _vector(value: Any) -> Any:
    if isinstance(value, Mapping | str) or not hasattr(value, "__len__") or len(value) != 3:
        raise InputError(
            "Expected three components, [fx, fy, fz]. Write decimals with a point, and no thousands separator."
        )
    return tuple(value)


def _direction(value: Any) -> Any:
    if isinstance(value, str) and value.strip().lower() in AXES:
        return AXES[value.strip().lower()]
    if isinstance(value, Mapping | str) or not hasattr(value, "__len__") or len(value) != 3:
        raise InputError(f"A mesh has no direction {value!r:.60}. {DIRECTION}")
    return tuple(value)


def _materials_by_group(value: Any) -> Any:
    if isinstance(value, Mapping) and all(isinstance(each, Mapping | Frozen) for each in value.values()):
        return value
    raise InputError(f"Expected a material for each group of faces, as in {{web: {{fy: 355}}}}, not {value!r:.60}.")


def _gravity_as_weight(data: Any) -> Any:
    if not isinstance(data, Mapping):
        return data
    return {
        key: "self_weight" if (plain(key), plain(each)) == ("type", "gravity") else each for key, each in data.items()
    }


class MeshFile(Frozen):
    """A .geo or any mesh `file`, the `thickness` of each group of faces, and for a .geo the elements' `size`.

    A Nastran file may give the thicknesses itself. `materials` says how groups of faces differ from `material`.
    """

    file: Annotated[Text, Field(min_length=1)]
    thickness: Annotated[dict[Text, Length], Field(min_length=1), BeforeValidator(_by_group)] = {}  # noqa: RUF012 (pydantic copies it)
    size: Length | None = None
    materials: Annotated[dict[Text, GroupMaterial], BeforeValidator(_materials_by_group)] = {}  # noqa: RUF012

    @model_validator(mode="after")
    def _can_be_sized(self) -> Self:
        if self.size and not self.file.lower().endswith(".geo"):
            raise InputError("'size' applies to a .geo file, and this file is meshed already. Remove it.", "size")
        return self


class _WithOn(Frozen):
    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        """A YAML 1.1 library reads the key `on` as true."""
        if isinstance(data, Mapping):
            data = {"on" if key is True else key: value for key, value in data.items()}
        return super()._known_keys(data)  # type: ignore[operator]


class OnGroup(_WithOn):
    """Whatever acts `on` a group of the mesh."""

    on: Text


class GroupSupport(OnGroup):
    """Holds these freedoms of every node of a group, in the mesh's own axes.

    Each of `springs` is the whole group's stiffness to the ground, spread evenly over its points, length or area.
    """

    hold: Annotated[
        tuple[Nodal, ...],
        Field(min_length=1),
        BeforeValidator(lambda value: [value] if isinstance(value, str) else value),
    ] = ()
    springs: Annotated[dict[Nodal, Stiffness], MeasuresByKey(NODAL, _spring_measure)] = {}  # noqa: RUF012 (pydantic copies it)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        data = super()._known_keys(data)  # type: ignore[operator]
        return with_spring_units(data, _spring_measure)

    @model_validator(mode="after")
    def _restrains(self) -> Self:
        if not self.hold and not self.springs:
            raise InputError("This support holds nothing. Give it 'hold' or 'springs'.")
        for name in self.hold:
            if name in self.springs:
                raise InputError(f"'{name}' is in both 'hold' and 'springs'. Remove one.", "springs", name)
        return self


class Force(OnGroup):
    """The total force [fx, fy, fz], spread evenly over a group's points, length or area. It keeps its direction."""

    type: Literal["force"] = "force"
    value: Annotated[tuple[ForceSize, ForceSize, ForceSize], BeforeValidator(_vector)]
    constant: bool = False


class Pressure(OnGroup):
    """On a group of faces. A positive `value` pushes along their normals, and turns with them."""

    type: Literal["pressure"] = "pressure"
    value: Stress
    constant: bool = False


class Weight(_WithOn):
    """The walls' weight times `factor`, along `direction`: an axis such as -z, or a vector. By default, all faces'."""

    type: Literal["self_weight"] = "self_weight"
    direction: Annotated[
        tuple[Number, Number, Number],
        BeforeValidator(_direction, json_schema_input_type=tuple[float, float, float] | str),
    ]
    factor: Number = 1.0
    on: Text | None = None
    constant: bool = False

    @property
    def unit_vector(self) -> tuple[float, ...]:
        return tuple(each / hypot(*self.direction) for each in self.direction)

    @model_validator(mode="before")
    @classmethod
    def _has_direction(cls, data: Any) -> Any:
        if isinstance(data, Mapping) and "direction" not in map(plain, data):
            raise InputError(f"'direction' is missing. {DIRECTION}")
        return data

    @model_validator(mode="after")
    def _points_somewhere(self) -> Self:
        if not any(self.direction):
            raise InputError(f"The direction is zero. {DIRECTION}", "direction")
        return self


class GroupMonitor(OnGroup):
    """The mean of one freedom over a group's points, length or area, reported under `name`."""

    name: Text
    quantity: Nodal


GroupLoad = Annotated[
    Force | Pressure | Weight,
    Field(discriminator="type"),
    tagged("type", "load type", "force", "pressure", "self_weight"),
    BeforeValidator(_gravity_as_weight),
]


class MeshModel(Whole):
    """A mesh file with its material, supports and loads."""

    format: Format = 1
    title: Text = ""
    units: UnitSystem | None = None
    material: Material
    mesh: MeshFile
    supports: tuple[GroupSupport, ...]
    loads: Annotated[tuple[GroupLoad, ...], Field(min_length=1)]
    monitors: tuple[GroupMonitor, ...] = ()
    analysis: Analysis = Field(default_factory=Analysis)

    def group_materials(self) -> dict[str, Material]:
        """The whole material of each group that `mesh.materials` names."""
        materials = {}
        for name, own in self.mesh.materials.items():
            try:
                materials[name] = own.over(self.material)
            except InputError as error:
                raise InputError(str(error), "mesh", "materials", name, *error.where) from None
        return materials

    def materials(self) -> tuple[Material, ...]:
        """`material`, and then the groups' in their order."""
        return (self.material, *self.group_materials().values())

    def warnings(self) -> list[str]:
        """What is allowed but probably not meant. The mesh is not read."""
        slips = [text for material in self.materials() for text in material_slips(material, self.units)]
        slips += plate_slips(self.mesh.materials.items(), self.material)
        return list(dict.fromkeys([*self._as_read.remarks, *slips, *self._weight_slips()]))

    def _weight_slips(self) -> Iterator[str]:
        weights = [load for load in self.loads if isinstance(load, Weight)]
        if not weights and any(material.unit_weight for material in self.materials()):
            yield "'unit_weight' is not used, since no load has type: self_weight."
        for load in weights:
            if (length := hypot(*load.direction)) > 2:
                yield (
                    f"The self-weight's direction is {length:.4g} long, and its length is not used. 'unit_weight' is a "
                    "force per volume, which includes gravity. To scale it, give a 'factor'."
                )

    def _subject(self) -> str:
        return repr(PurePath(self.mesh.file).name)

    def to_data(self) -> dict[str, Any]:
        """Plain dictionaries and lists, as in a model file. `MeshModel.model_validate` takes them back."""
        data: dict[str, Any] = as_given(self)
        return data

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if isinstance(data, Mapping) and "materials" in data:
            raise InputError("The groups' materials go under 'mesh', beside 'file'. Move them there.", "materials")
        return super()._known_keys(data)  # type: ignore[operator]

    @model_validator(mode="after")
    def _can_be_weighed(self) -> Self:
        has_weight = any(material.unit_weight for material in self.materials())
        for index, load in enumerate(self.loads):
            if isinstance(load, Weight) and not has_weight:
                message = "Self-weight needs the material's weight per unit volume. Add 'unit_weight' to the material."
                raise InputError(message, "loads", index)
        return self

    @model_validator(mode="after")
    def _names_differ(self) -> Self:
        for index, monitor in enumerate(self.monitors):
            if any(monitor.name == other.name for other in self.monitors[:index]):
                raise InputError(f"Two monitors are named '{monitor.name}'. Rename one.", "monitors", index, "name")
        return self

    @model_validator(mode="after")
    def _needs_no_sections(self) -> Self:
        analysis = self.analysis
        if analysis.plastic and not any(material.fy for material in self.materials()):
            raise InputError("plastic: true needs a yield stress. Add 'fy' to the material.", "analysis", "plastic")
        if analysis.residual_stress is not None:
            message = "'residual_stress' needs a member's flanges and web, and a mesh file has none. Remove it."
            raise InputError(message, "analysis", "residual_stress")
        if analysis.kinds == "all":
            raise InputError(
                "Kinds of mode need a member's sections, and a mesh file has none. Remove 'kinds', and raise 'modes'.",
                *("analysis", "kinds"),
            )
        if analysis.imperfections == "auto":
            message = "'auto' needs a member's plates and spans, and a mesh file has none. List modes by number."
            raise InputError(message, "analysis", "imperfections")
        for index, imperfection in enumerate(analysis.imperfections):
            where = "analysis", "imperfections", index
            if imperfection.bow:
                raise InputError(
                    "A 'bow' needs a member's axis, and a mesh file has none. Use a 'mode'.", *where, "bow"
                )
            if isinstance(imperfection.mode, str):
                message = f"A mesh file's modes have no kinds such as '{imperfection.mode}'. Give the mode's number."
                raise InputError(message, *where, "mode")
        return self
