"""What a worker's process does for the page. Each task takes `progress`, which also hears of a cancellation."""

import hashlib
import pickle
import re
import tempfile
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any

import femshell
from femshell.errors import InputError
from femshell.formats.access import check_within, drafted
from femshell.formats.any_model import Source
from femshell.formats.text import read_text
from femshell.model.mesh_model import MeshModel
from femshell.results.digest.answer import answer
from femshell.results.digest.combinations import unfinished
from femshell.results.digest.outcome import INCOMPLETE
from femshell.results.result import Result
from femshell.workbench.folder import EXAMPLES, MOST_EDITED
from femshell.workbench.preview import model_view
from femshell.workbench.views import view_names, view_of
from femshell.workbench.worker import Answer, refusal

Progress = Callable[[str], None]
WARMING = EXAMPLES / "w12x50.yaml"


def _with_model(path: Path, text: str | None, scripts: list[str], work: Callable[[Any], Answer]) -> Answer:
    """Does the work on the text that is being edited, unless it needs a script that has not been allowed."""
    try:
        with drafted(path, text):
            source = Source(path)
            with source.locating():
                script = _script(source.model)
                return {"script": script} if script and script["digest"] not in scripts else work(source.model)
    except InputError as error:
        return _located(error, path)


def _script(model: Any) -> dict[str, str] | None:
    if not isinstance(model, MeshModel) or (file := Path(model.mesh.file)).suffix.lower() != ".geo":
        return None
    try:
        check_within(file)
        text = read_text(file, MOST_EDITED)
    except InputError as error:
        raise InputError(str(error), "mesh", "file") from None
    return {"name": file.name, "text": text, "digest": hashlib.sha256(file.read_bytes() + bytes(file)).hexdigest()}


def _located(error: InputError, path: Path) -> Answer:
    """With the line and the cause apart, if it is at one line of this file."""
    found = refusal(error)["error"]
    key = r", [^:]*" if error.where else ""
    if place := re.search(rf"{re.escape(str(path))}, line (\d+)(?:{key})?: ", found["message"]):
        cause = _brief(found["message"][place.end() :], path)
        found |= {"line": int(place[1])} | ({} if place.start() else {"cause": cause[:1].upper() + cause[1:]})
    return {"error": found | {"message": _brief(found["message"], path)}}


def _brief(text: str, path: Path) -> str:
    """Without the folder before each file's name."""
    return text.replace(str(path.with_name("_"))[:-1], "")


def preview(path: Path, text: str | None, scripts: list[str], progress: Progress) -> Answer:
    view = _with_model(path, text, scripts, model_view)
    return view | {"warnings": [_brief(each, path) for each in view.get("warnings", ())]}


def thumbnail(path: Path, text: str | None, scripts: list[str], progress: Progress) -> Answer:
    return _with_model(path, text, scripts, lambda model: model_view(model, is_small=True))


def solve(path: Path, text: str | None, scripts: list[str], store: Path, progress: Progress) -> Answer:
    """The result is left in the `store`, for whichever process is asked for its views."""

    def work(model: Any) -> Answer:
        result = femshell.solve(model, progress)
        store.write_bytes(pickle.dumps(result))
        warnings = [f"The analysis did not finish: {reasons}."] if (reasons := unfinished(result)) else []
        warnings += [_brief(each, path) for each in result.warnings if not (reasons and each.startswith(INCOMPLETE))]
        return {"answer": answer(result), "warnings": warnings, "views": view_names(result)}

    return _with_model(path, text, scripts, work)


@lru_cache(maxsize=1)
def _stored(store: Path) -> Result:
    if not store.is_file():
        raise InputError("This result is no longer kept. Solve the model again.")
    result: Result = pickle.loads(store.read_bytes())
    return result


def view(store: Path, name: str, choices: dict[str, Any], progress: Progress) -> Answer:
    if name not in view_names(result := _stored(store)):
        raise InputError(f"This result has no view '{name:.40}'.")
    return view_of(result, name, choices)


def report(store: Path, progress: Progress) -> Answer:
    with tempfile.TemporaryDirectory() as folder:
        return {"page": _stored(store).report(Path(folder) / "page.html").read_text(encoding="utf-8")}


def warm_drawing(progress: Progress) -> Answer:
    return preview(WARMING, None, [], progress)


def warm_solver(progress: Progress) -> Answer:
    """Loads the kernels, or compiles them, while the user is still choosing."""
    femshell.solve(femshell.load(WARMING, {"mesh.size": 30, "analysis.modes": 1}), progress)
    return {}


TASKS: dict[str, Callable[..., Answer]] = {
    each.__name__: each for each in (preview, thumbnail, solve, view, report, warm_drawing, warm_solver)
}
