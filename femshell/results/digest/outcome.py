"""What the shell found: modes, the static response, the path and convergence."""

from collections.abc import Mapping
from typing import Any

from femshell.formats.figures import figure, printable, with_positions
from femshell.model.display import Display, Unit, shown
from femshell.model.mesh_model import MeshModel
from femshell.model.model import Model
from femshell.model.units import UNITS
from femshell.results.digest.cases import loaded_model
from femshell.results.digest.loads import as_columns, group_sizes, in_sentence, load_rows, scaled_sizes
from femshell.results.digest.table import Table
from femshell.results.path import LoadPath
from femshell.results.result import KINDS, BucklingResult, Mode, Result

MOST_LOAD_COLUMNS = 3
ROUND_OFF = 1e-10
"""A monitor under this is nothing, in the unit that it is shown in."""
ROUTINE = ("These are elastic", "An inertia count")
"""How the notes start that every table of modes has."""
LOWEST_GLOBAL = "lowest global"
INCOMPLETE = "The path is incomplete"
"""How the warning of a path that ended early starts."""


def mesh_words(result: Result) -> str:
    mesh = result.mesh
    beams = f" and {len(mesh.beams):,} beams" if mesh.beams is not None and len(mesh.beams) else ""
    return f"{len(mesh.elements):,} shell elements{beams}, {mesh.dofs:,} unknowns"


def kind_words(mode: Mode) -> str:
    return f"{mode.kind}, {mode.type}" if mode.type and mode.kind == "global" else mode.kind or ""


def labelled_modes(buckling: BucklingResult) -> dict[str, Mode]:
    """By number, and then the lowest of each kind that lies beyond them."""
    modes = {str(number): mode for number, mode in enumerate(buckling.modes, start=1)}
    return modes | {f"lowest {kind}": mode for kind, mode in buckling.beyond.items()}


def _kind_notes(result: Result, buckling: BucklingResult) -> list[str]:
    notes = []
    for kind in reversed(KINDS[1:]):
        mode = buckling.searched.get(kind)
        if mode is None and isinstance(result.model, Model) and result.model.wants_all_kinds:
            notes.append(f"The member has no {kind} mode under these loads.")
        elif mode and mode.is_estimate:
            notes.append(f"The lowest {kind} factor is an estimate: no one mode of the shell stands for that kind.")
        elif mode and mode.kind != kind:
            notes.append(f"The {kind} factor, {figure(mode.factor, digits=5)}, is that of a mixed mode.")
        elif mode and any(each.kind == kind and each.factor < mode.factor for each in buckling.modes):
            notes.append(f"The {kind} factor is {figure(mode.factor, digits=5)}. Lower modes of that name are mixed.")
    return notes


def load_parts(result: Result, constant: bool = False, units: Display | None = None) -> list[tuple[str, float, str]]:
    if isinstance(result.model, MeshModel):
        return group_sizes(result.model, constant, units)
    return scaled_sizes(loaded_model(result), constant, units) if isinstance(result.model, Model) else []


def shown_parts(result: Result, constant: bool = False) -> list[tuple[str, float, str]]:
    return load_parts(result, constant, shown(result.model.units))


def load_columns(result: Result) -> list[tuple[str, float, str]]:
    """Every part, or none if there are too many for columns. `load_table` has them then."""
    parts = shown_parts(result)
    return as_columns(parts) if len(parts) <= MOST_LOAD_COLUMNS else []


def load_table(result: Result) -> Table | None:
    """The loads at the factors that matter most, if the tables of factors have no room for them."""
    factors = {"At first buckling": result.buckling.modes[0].factor} if result.buckling else {}
    if result.path:
        events = path_events(result.path) or {"Last step": result.path.load_factor[-1]}
        factors |= {f"At {label.lower()}": factor for label, factor in events.items()}
    if (design := result.design) and design.resistance is not None and design.combination == result.combination:
        factors["Design resistance"] = design.resistance
    parts = shown_parts(result)
    return load_rows(parts, factors) if factors and parts and not load_columns(result) else None


def mode_table(result: Result, buckling: BucklingResult) -> Table:
    """For a member, the last columns are the kind, and the share of each kind in per cent."""
    constant = shown_parts(result, constant=True)
    columns, has_kinds = load_columns(result), bool(buckling.modes[0].shares)
    header, rows = ["Mode", "Factor", *(name for name, _, _ in columns), *["Kind", "G", "D", "L"] * has_kinds], []
    for label, mode in labelled_modes(buckling).items():
        loads = [figure(mode.factor * value, unit) for _, value, unit in columns]
        kind = [kind_words(mode), *(f"{100 * mode.shares[name]:.0f}" for name in KINDS)] if has_kinds else []
        rows.append([label, figure(mode.factor, digits=5), *loads, *kind])
    notes = _kind_notes(result, buckling)
    if constant:
        held = (f"{in_sentence(name)} {figure(size, unit)}" for name, size, unit in constant)
        notes.append(f"Held constant: {', '.join(held)}.")
    notes.append("These are elastic critical loads, not design resistances.")
    if buckling.certified:
        notes.append(f"An inertia count confirms that no {'numbered ' * bool(buckling.searched)}mode was skipped.")
    return Table(header, rows, [k for k, name in enumerate(header) if name != "Kind"], notes)


def static_table(result: Result) -> Table:
    units, data = shown(result.model.units), result.static.to_data()
    rows = [["Largest displacement", figure(data["max_displacement"], units.length)]]
    if len(result.mesh.elements):
        rows.append(["Largest von Mises stress", figure(data["max_von_mises"], units.stress)])
    return Table([], rows + _monitor_rows(result, result.static.monitors))


def monitor_units(result: Result, display: Display | None = None) -> dict[str, Unit]:
    """By name, in the model's own units unless others are given. A deck's monitors have none."""
    display = display or shown(UNITS[result.model.units])
    length = display.length
    units = dict.fromkeys(("lateral", "vertical", "axial", "ux", "uy", "uz"), length)
    units["warping"] = Unit("rad").per(display.position or Unit("length"))
    return {monitor.name: units.get(monitor.quantity, Unit("rad")) for monitor in getattr(result.model, "monitors", ())}


def _monitor_rows(result: Result, values: Mapping[str, float]) -> list[list[str]]:
    units = monitor_units(result, shown(result.model.units))
    rows = []
    for name, value in values.items():
        unit = units.get(name, Unit())
        is_nothing = bool(result.model.units) and abs(value * unit.scale) < ROUND_OFF
        rows.append([printable(name), figure(0.0 if is_nothing else value, unit)])
    return rows


def path_events(path: LoadPath) -> dict[str, float]:
    """The load factor of each that happened. A peak on an unstable branch is none: the loss of stability leads."""
    events = {"First yield": path.first_yield, "Bifurcation": path.bifurcation, "Peak": path.peak}
    if _yields_late(path):
        events["First yield"] = events.pop("First yield")
    if path.peak_is_unstable:
        lost = "Loss of stability" if path.bifurcation is None else "Bifurcation"
        events = {lost: path.unstable_from, "First yield": path.first_yield}
    return {label: factor for label, factor in events.items() if factor is not None}


def _yields_late(path: LoadPath) -> bool:
    """Whether it is on the falling branch, where it is the load of a step."""
    step = peak_step(path)
    return step is not None and path.first_yield in path.load_factor[step + 1 :]


def peak_step(path: LoadPath) -> int | None:
    """The step at a stable peak that the path has passed."""
    factors = path.load_factor
    summits = (k for k in range(len(factors) - 1) if factors[k + 1] < factors[k])
    return None if path.collapse is None else next(summits, None)


def unstable_peak_words(path: LoadPath) -> str:
    return (
        f"The maximum of {figure(path.peak or 0.0, digits=5)} lies on an unstable branch, and is not the collapse "
        f"load. Stability is lost at {figure(path.unstable_from or 0.0, digits=5)}, and with an imperfection of that "
        "shape it may collapse earlier still."
    )


def event_table(result: Result, path: LoadPath) -> Table:
    columns = load_columns(result)
    events = {**path_events(path), "Southwell's estimate": path.southwell, "Last step": path.load_factor[-1]}
    rows = [
        [label, figure(factor, digits=5), *(figure(factor * size, unit) for _, size, unit in columns)]
        for label, factor in events.items()
        if factor is not None
    ]
    notes = ["First yield comes after the peak, as the load falls."] * _yields_late(path)
    notes += ["The path reached no peak."] * (path.peak is None) + (
        _design(path.design, shown(result.model.units)) if path.design else []
    )
    notes += [unstable_peak_words(path)] if path.peak_is_unstable else []
    return Table(["", "Factor", *(name for name, _, _ in columns)], rows, range(1, 2 + len(columns)), notes)


def last_step_table(result: Result, path: LoadPath) -> Table:
    rows = [["Largest displacement", figure(path.max_displacement[-1], shown(result.model.units).length)]]
    return Table([], rows + _monitor_rows(result, {name: values[-1] for name, values in path.monitors.items()}))


def _design(design: Mapping[str, Any], units: Display) -> list[str]:
    labels = {
        "reduction_factor": "shell",
        "en_1993_1_1": f"EN 1993-1-1 curve {design.get('en_curve')}",
        "aisc_360": "AISC 360",
    }
    factors = ", ".join(f"{label} {design[key]:.3f}" for key, label in labels.items() if key in design)
    return [
        f"Slenderness {design['slenderness']:.3f}. Reduction factor: {factors}.",
        with_positions(design["note"], units),
    ]


def assumption_table(result: Result) -> Table:
    """What the model leaves unsaid, with the first factor without each."""
    first, rows = result.buckling.modes[0].factor if result.buckling else None, []
    for each in result.assumptions:
        change = f"{100 * (each.without / first - 1):+z.1f} %" if first and each.without is not None else ""
        what = with_positions(each.what, shown(result.model.units))
        rows.append([what, "none found" if each.without is None else figure(each.without, digits=5), change])
    return Table(["Assumed, as the model does not say", "Factor without", ""], rows, [1, 2])


def convergence_table(study: Mapping[str, Any]) -> Table:
    labels = {"factor": "First mode", **{str(kind): f"Lowest {kind}" for kind in KINDS}, "peak": "Peak"}
    names = [name for name in labels if name in study and (name not in KINDS or study[name] != study.get("factor"))]
    rows = [
        [f"{mesh['elements']:,}", *(figure(mesh[n], digits=5) if mesh.get(n) else "" for n in names)]
        for mesh in study["meshes"]
    ]
    rows.append(["Extrapolated", *(figure(study[name]["extrapolated"], digits=5) for name in names)])
    rows.append(["Its error", *(f"{100 * study[n]['error'] / study[n]['extrapolated']:.2g} %" for n in names)])
    return Table(["Elements", *(labels[name] for name in names)], rows, range(1 + len(names)))
