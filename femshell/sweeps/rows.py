"""What one model's answer puts in the table."""

from math import isfinite
from typing import TYPE_CHECKING, Any

from femshell.errors import CANNOT_BUCKLE, InputError

if TYPE_CHECKING:
    from femshell.model.model import Model
    from femshell.results.path import LoadPath
    from femshell.results.result import BucklingResult
    from femshell.theory import Survey
    from femshell.theory.answer import Answer

Row = dict[str, Any]
SHELL, THEORY = "shell", "theory"
OK, UNFINISHED, FAILED, PENDING = "ok", "unfinished", "failed", "pending"


def failure(method: str, reason: str) -> list[Row]:
    return [{"method": method, "status": FAILED, "reason": reason}]


def shell_rows(model: Any) -> list[Row]:
    from femshell.analysis.solve import solve
    from femshell.results.digest.combinations import unfinished

    result = solve(model)
    row: Row = {"method": SHELL, "status": OK} | ({"governing": result.governing} if result.combinations else {})
    static = {name: value for name, value in result.static.to_data().items() if name.startswith("max_")}
    warnings = list(result.warnings)
    monitors = {f"monitor.{name}": value for name, value in result.static.monitors.items()}
    if result.path:
        row |= _path(result.path)
    if reasons := unfinished(result):
        row |= {"status": UNFINISHED, "reason": f"It stopped because {reasons}."}
    if result.buckling:
        row |= _buckling(result.buckling)
    if design := result.design:
        row |= {f"design.{key}": getattr(design, key) for key in ("nominal", "resistance", "utilisation", "governs")}
    if beam := result.theory.get("beam"):
        row["theory.beam"] = beam.factor
        warnings += [f"Beam theory: {warning}" for warning in beam.warnings]
    if not result.path:
        row |= monitors if result.buckling else static | monitors
    return [_finished(row | {"elements": len(result.mesh.elements)}, warnings)]


def _buckling(buckling: "BucklingResult") -> Row:
    first, *others = buckling.modes
    row: Row = {"factor": first.factor}
    if first.kind:
        row |= {"kind": first.kind, "global": buckling.global_}
        row |= {"distortional": buckling.distortional, "local": buckling.local}
    row |= {f"factor_{number}": mode.factor for number, mode in enumerate(others, start=2)}
    return row | {"certified": buckling.certified}


def _path(path: "LoadPath") -> Row:
    row: Row = {"peak": path.collapse, "bifurcation": path.bifurcation, "first_yield": path.first_yield}
    row |= {"unstable_maximum": path.peak} if path.peak_is_unstable else {}
    row |= {"last.load_factor": path.load_factor[-1], "last.max_displacement": path.max_displacement[-1]}
    row |= {"last.negative_eigenvalues": path.negative_eigenvalues[-1]}
    row |= {f"last.monitor.{name}": values[-1] for name, values in path.monitors.items()}
    return row | {"steps": len(path.load_factor) - 1, "stopped_because": path.stopped_because}


def theory_rows(model: "Model", method: str) -> list[Row]:
    """One row for a named method, with its intermediate values, or one for each method that applies."""
    from femshell import theory

    warnings, rows, reasons = model.warnings(), [], []
    loadings = {name: model.combination(name) for name in model.combinations} or {"": model}
    surveys = {
        name: theory.survey(each) if method == THEORY else _tried(each, method) for name, each in loadings.items()
    }
    for name in [each for each in theory.METHODS if each != theory.STRIPS] if method == THEORY else [method]:
        answers = {key: found.answers[name] for key, found in surveys.items() if name in found.answers}
        refusals = {key: found.left_out[name] for key, found in surveys.items() if name in found.left_out}
        unknown = {key: why for key, why in refusals.items() if not why.startswith(CANNOT_BUCKLE)}
        if unknown or not answers:  # a combination that it cannot judge might be the worst
            key, why = next(iter((unknown or refusals).items()))
            reasons.append(f"Under '{key}': " * bool(model.combinations) + why)
            continue
        governing, answer = min(answers.items(), key=lambda item: item[1].factor)
        values = {key: value for key, value in answer.values.items() if isinstance(value, int | float | str)}
        row = _answered(name, answer, values if method != THEORY else {}, warnings)
        rows.append({"governing": governing} | row if model.combinations else row)
    if not rows:
        raise InputError("No method of theory applies. " * (method == THEORY) + reasons[0])
    return rows


def _tried(model: "Model", method: str) -> "Survey":
    from femshell import theory

    try:
        return theory.Survey({method: theory.METHODS[method](model)}, {})
    except theory.NotApplicable as reason:
        return theory.Survey({}, {method: str(reason)})


def _answered(method: str, answer: "Answer", values: Row, warnings: list[str]) -> Row:
    row = {"method": method, "status": OK, "factor": answer.factor}
    if design_factor := (answer.values.get("design") or {}).get("design_factor"):
        values = values | {"design_factor": design_factor}
    row |= {f"{method}.{name}" if name != "design_factor" else name: value for name, value in values.items()}
    refuted = ["This theory is refuted by tests. Do not design with it."] * bool(answer.values.get("refuted"))
    return _finished(row | {"note": answer.note}, [*warnings, *answer.warnings, *refuted])


def _finished(row: Row, warnings: list[str]) -> Row:
    """In Python's own types, which JSON can hold."""
    row = {name: value.item() if hasattr(value, "item") else value for name, value in row.items()}
    row |= {name: str(value) for name, value in row.items() if isinstance(value, float) and not isfinite(value)}
    return row | {"warnings": " | ".join(warnings) or None}
