"""The views of a result. Each has blocks, and may have a scene and controls that choose among its variants."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from femshell.formats.figures import figure, printable
from femshell.model.display import shown
from femshell.model.model import Model
from femshell.plotting.chart import path_of
from femshell.plotting.colours import MOTION, SIGNED_LINES
from femshell.plotting.diagrams import DiagramChart
from femshell.plotting.fields import FIELDS, Field, fields_for
from femshell.plotting.helices import PANELS
from femshell.plotting.modes import chosen_mode, mode_caption
from femshell.plotting.report.assumptions import assumptions
from femshell.plotting.signature import SignatureChart
from femshell.plotting.states import magnification
from femshell.results.deformed import deformed
from femshell.results.digest import outcome
from femshell.results.digest.answer import answer, headline_table
from femshell.results.digest.cases import loaded_model, loading_words
from femshell.results.digest.combinations import combination_table, worst_first
from femshell.results.digest.design import check_table, design_notes, resistance_table, step_tables, verdict
from femshell.results.digest.forces import extreme_table, reaction_table
from femshell.results.digest.theory import theory_table
from femshell.results.digest.trials import trial_table
from femshell.results.helices import helices
from femshell.results.result import Result
from femshell.theory import STRIPS
from femshell.workbench import blocks
from femshell.workbench.scenes import Scene

View = dict[str, Any]
Choices = Mapping[str, Any]
FIELD_NAMES = {"von_mises": "Von Mises", "major": "Major principal", "minor": "Minor principal"}


def view_names(result: Result) -> list[str]:
    is_member = isinstance(result.model, Model)
    has: dict[str, object] = {
        "Modes": result.buckling,
        "Path": result.path,
        "Helices": is_member,
        "Forces": result.static.reactions,
        "Theory": result.theory,
        "Design": result.design,
    }
    return [name for name in VIEWS if has.get(name, True)]


def view_of(result: Result, name: str, choices: Choices) -> View:
    """With combinations, each view but the first can show any of them."""
    if not result.combinations or name == "Answer":
        return VIEWS[name](result, choices)
    options = {key: key for key in worst_first(result)}
    own = result.combinations[chosen := _chosen(choices, "combination", options)]
    view = (
        VIEWS[name](own, choices)
        if name in view_names(own)
        else {"blocks": [blocks.text("", "This combination has none.")]}
    )
    control = _select("combination", "Combination", options, chosen)
    return view | {"controls": [control, *view.get("controls", [])]}


def _select(name: str, label: str, options: Mapping[str, str], value: object) -> dict[str, Any]:
    return {"name": name, "label": label, "options": list(options.items()), "value": value}


def _chosen(choices: Choices, name: str, options: Mapping[str, str]) -> str:
    return str(choices[name]) if choices.get(name) in options else next(iter(options))


def _scene(result: Result, caption: str) -> Scene:
    return Scene(result.mesh, isinstance(result.model, Model), printable(caption))


def _answer(result: Result, choices: Choices) -> View:
    found = [blocks.table("Combinations", combination_table(result))] if result.combinations else []
    found.append(blocks.table("", headline_table(result)))
    if result.buckling or result.path:
        caution = " Elastic buckling loads are not design resistances." * bool(result.buckling)
        found.append(
            blocks.text("", f"A factor multiplies {loading_words(result)}, except any that are constant.{caution}")
        )
    if result.assumptions:
        found.append(blocks.table("What the supports' defaults are worth", outcome.assumption_table(result)))
    found.append(blocks.listed("What was assumed", assumptions(result)))
    picture = _modes if result.buckling and not result.path else _stresses
    return {"scene": picture(result, {})["scene"], "blocks": found}


def _modes(result: Result, choices: Choices) -> View:
    assert result.buckling
    keys: list[int | str] = [*range(1, len(result.buckling.modes) + 1), *result.buckling.beyond]
    modes = {str(key): chosen_mode(result, key) for key in keys}
    options = {
        key: ", ".join(filter(None, [name, outcome.kind_words(mode), figure(mode.factor)]))
        for key, (name, mode) in modes.items()
    }
    name, mode = modes[chosen := _chosen(choices, "mode", options)]
    scene = _scene(result, mode_caption(result, name, mode))
    motion = scene.stage.visible_scale(mode.shape[scene.used]) * mode.shape[:, :3]
    scene.add_body(result.mesh.nodes, motion, np.linalg.norm(mode.shape[:, :3], axis=1), on_nodes=True)
    scene.add_bar("Translation, relative", MOTION, (0.0, 1.0))
    scene.hold(np.vstack([(result.mesh.nodes + sign * motion)[scene.used] for sign in (1, -1)]))
    table = outcome.mode_table(result, result.buckling)
    shares = ["G, D and L are a mode's global, distortional and local shares, in per cent."] * bool(mode.shares)
    return {
        "scene": scene.data | {"swings": True},
        "controls": [_select("mode", "Show", options, chosen)],
        "blocks": [blocks.table("Elastic buckling", table._replace(notes=[*table.notes, *shares]))],
    }


def _field_options(result: Result) -> dict[str, str]:
    last = deformed(result)
    names = [name for name in FIELDS if name != "plastic_strain" or last.plastic_strain is not None]
    names = names if len(result.mesh.elements) else ["displacement"]
    return {name: FIELD_NAMES.get(name, name.replace("_", " ").capitalize()) for name in names}


@lru_cache(maxsize=4)
def _drawn_alike(result: Result, name: str, steps: tuple[int | None, ...]) -> tuple[Field, tuple[float, float], float]:
    """The colours, their limits and the magnification that serve all these steps."""
    states = [deformed(result, step) for step in steps]
    (field,) = fields_for(result, name, None, states)
    return field, field.limits(states), magnification(result, _scene(result, "").stage, steps)


def _state(result: Result, name: str, step: int | None, among: tuple[int | None, ...]) -> dict[str, Any]:
    """At one step, in a frame that serves all those that it is `among`."""
    (field, limits, scale), scene, path = _drawn_alike(result, name, among), _scene(result, ""), result.path
    state, last = deformed(result, step), deformed(result, among[-1])
    when = (
        f"step {step}, load factor {figure(path.load_factor[step])}" if path and step is not None else "linear response"
    )
    when += ", unstable" * bool(path and step is not None and path.negative_eigenvalues[step])
    scene.data["caption"] = f"{field.caption}; {when}; displacement x {scale:g}"
    levels = (field.values(state) - limits[0]) / (limits[1] - limits[0])
    scene.add_body(state.start, scale * (state.nodes - state.start), levels, field.on_nodes)
    scene.add_bar(field.label, field.colours, limits, field.unit)
    scene.hold((last.start + scale * (last.nodes - last.start))[scene.used])
    return scene.data


def _summit(result: Result) -> int | None:
    """The step at the path's peak, or else its last. None without a path."""
    return (outcome.peak_step(result.path) or len(result.path.states) - 1) if result.path else None


def _stresses(result: Result, choices: Choices) -> View:
    name, step = _chosen(choices, "field", options := _field_options(result)), _summit(result)
    if result.path:
        found = [blocks.table("Along the path", outcome.event_table(result, result.path))]
    else:
        found = [blocks.table(f"Linear response to {loading_words(result)}", outcome.static_table(result))]
    return {
        "scene": _state(result, name, step, (step,)),
        "controls": [_select("field", "Show", options, name)],
        "blocks": found,
    }


def _path(result: Result, choices: Choices) -> View:
    path = path_of(result)
    name, last = _chosen(choices, "field", options := _field_options(result)), len(path.states) - 1
    step = int(np.clip(int(choices.get("step", _summit(result) or 0)), 0, last))
    levels = [(factor, f"{label} {figure(factor)}") for label, factor in outcome.path_events(path).items()]
    x, y = np.array(path.max_displacement), np.array(path.load_factor)
    found = [
        blocks.chart(
            "Load factor", x, y, "Largest displacement", shown(result.model.units).length, [(step, "")], levels
        ),
        blocks.table("Along the path", outcome.event_table(result, path)),
        blocks.text("", f"The path has {last} steps. It stopped because {path.stopped_because}."),
        *([blocks.table("Imperfections tried", trial_table(path))] if path.trials else []),
    ]
    controls = [_select("field", "Show", options, name), {"name": "step", "label": "Step", "last": last, "value": step}]
    return {"scene": _state(result, name, step, tuple(range(last + 1))), "controls": controls, "blocks": found}


def _helices(result: Result, choices: Choices) -> View:
    options = {name: words for name, (words, _) in PANELS.items()}
    name, step = _chosen(choices, "surface", options), _summit(result)
    state, traced = deformed(result, step), [each for on in PANELS[name][1] for each in helices(result, step, on)]
    load = "linear response" if state.is_linear else f"load factor {figure(state.load_factor)}"
    scene, largest = (
        _scene(result, f"Principal-stress trajectories; {load}; displacement x 1"),
        max((float(np.abs(each.stress).max()) for each in traced), default=1.0),
    )
    lines, sideways, width = [], [], scene.stage.size / 160
    for helix in traced:
        on_wall, along = helix.points - helix.lift[:, None] * helix.normals, np.gradient(helix.points, axis=0)
        across = np.cross(helix.normals, along)
        for side in np.unique(np.sign(helix.lift)) if helix.lift.any() else (-1.0, 1.0):
            lines.append(on_wall + side * width * helix.normals)
            sideways.append(width * across / np.maximum(np.linalg.norm(across, axis=1, keepdims=True), 1e-300))
    levels = [0.5 + each.stress / (2 * largest) for each in traced for _ in range(1 + (not each.lift.any()))]
    scene.add_body(state.nodes, has_grid=False)
    scene.add_ribbons(lines, sideways, levels)
    scene.add_bar(
        "Principal stress along the line", SIGNED_LINES, (-largest, largest), shown(result.model.units).stress
    )
    scene.hold(state.nodes)
    words = "Each line follows the larger principal stress. As a member twists, the lines wind round it into helices."
    return {
        "scene": scene.data,
        "controls": [_select("surface", "On the", options, name)],
        "blocks": [blocks.text("", words)],
    }


def _forces(result: Result, choices: Choices) -> View:
    return {
        "blocks": [
            blocks.table(f"Linear reactions to {loading_words(result)}", reaction_table(result)),
            blocks.table("Extremes", extreme_table(result)),
            blocks.image("Diagrams", DiagramChart(result).svg()),
        ]
    }


def _theory(result: Result, choices: Choices) -> View:
    found = [blocks.table("Shell beside theory", theory_table(loaded_model(result), result.theory))]
    found += [blocks.image("Signature curve", SignatureChart(result).svg())] if STRIPS in result.theory else []
    return {
        "blocks": [
            *found,
            blocks.listed("The methods", (f"{name}: {each.note}" for name, each in result.theory.items())),
        ]
    }


def _design(result: Result, choices: Choices) -> View:
    design, units = result.design, result.model.units
    assert design
    said = verdict(design, units)
    found = [] if design.checks and said == answer(result) else [blocks.text(f"Design by {design.code}", said)]
    if design.checks:
        found += [
            blocks.table("Resistances", resistance_table(result, design)),
            blocks.table("Checks", check_table(design, units)),
        ]
        found += [blocks.listed("Notes", design_notes(design, units)), blocks.listed("Not checked", design.not_checked)]
        found += [blocks.table(heading, table) for heading, table in step_tables(design, units).items()]
    return {"blocks": [each for each in found if each.get("items", True)]}


VIEWS: dict[str, Callable[[Result, Choices], View]] = {
    "Answer": _answer,
    "Modes": _modes,
    "Stresses": _stresses,
    "Path": _path,
    "Helices": _helices,
    "Forces": _forces,
    "Theory": _theory,
    "Design": _design,
}
