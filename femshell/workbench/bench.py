"""What the page can ask for, and which process does it. Reading a model is a worker's job, as it can take long."""

import threading
from collections.abc import Callable
from functools import cached_property, partial
from inspect import signature
from itertools import count
from pathlib import Path
from typing import Any

from pydantic import ConfigDict, validate_call

from femshell.errors import InputError
from femshell.formats.yaml_tree import parse_yaml
from femshell.model.schema import json_schema
from femshell.model.units import UNITS
from femshell.workbench.editing import edited
from femshell.workbench.folder import EXAMPLES, Folder
from femshell.workbench.worker import Answer, Worker

Progress = Callable[[str], None]
REQUESTS = ("start", "open", "save", "read", "edit", "preview", "solve", "cancel", "view", "report")
KEPT = 3
"""Of the latest results, for pages that still show an earlier one."""


class Bench:
    """Its public methods are the requests. They block, and may be called from several threads."""

    def __init__(self, folder: Folder, first: str | None, scratch: Path) -> None:
        self._folder, self._first, self._scratch = folder, first, scratch
        self._drawer = Worker([scratch, folder.root, EXAMPLES], "warm_drawing")
        self._solver = Worker([scratch, folder.root, EXAMPLES], "warm_solver")
        self._numbers, self._solving = count(1), threading.Lock()

    def bound(self, name: str, arguments: dict[str, Any]) -> Callable[[Progress], Answer]:
        """Raises `TypeError` or `ValueError` if there is no such request, or it has other arguments."""
        if name not in REQUESTS or "progress" in arguments:
            raise ValueError(name)
        method = getattr(self, name)
        signature(method).bind(**arguments)
        checked = partial(validate_call(config=ConfigDict(strict=True))(method), **arguments)
        return lambda progress: checked(progress=progress) if name == "solve" else checked()

    def start(self) -> Answer:
        """The page asks again whenever it lists the files."""
        return self._folder.listing() | {"first": self._first} | self._for_forms

    @cached_property
    def _for_forms(self) -> Answer:
        units = {
            name: {"force": each.force, "length": each.length, "stress": each.stress}
            for name, each in UNITS.items()
            if name
        }
        return {"schema": json_schema(), "units": units}

    def open(self, name: str, example: bool) -> Answer:
        return self._folder.open(name, example)

    def save(self, name: str, text: str, stamp: str | None, example: str | None) -> Answer:
        return self._folder.save(name, text, stamp, example)

    def read(self, text: str) -> Answer:
        """For the form, which shows the values whether or not they are valid."""
        tree = parse_yaml(text, "The text")
        return {"data": _finite(tree.data) if isinstance(tree.data, dict) else {}}

    def edit(self, text: str, path: list[str | int], value: Any = None, typed: str | None = None) -> Answer:
        """Sets a `value`, or one that is `typed` as in a file. With neither it removes the key."""
        if typed is not None:
            try:
                value = parse_yaml(f"value: {typed}", "").data["value"]
            except InputError as error:
                cause = "close the bracket." if typed.count("[") > typed.count("]") else str(error).partition(": ")[2]
                raise InputError(cause[:1].upper() + cause[1:], *path) from None
        text = edited(text, tuple(path), value, typed)
        return {"text": text} | self.read(text)

    def preview(self, name: str, example: bool, text: str | None, scripts: list[str], small: bool = False) -> Answer:
        """A newer one cuts short the one before, which may be of a half-typed size."""
        given = self._document(name, example, text, scripts)
        return self._drawer.run("thumbnail", given) if small else self._drawer.run_newest("preview", given)

    def solve(
        self, name: str, example: bool, text: str | None, scripts: list[str], progress: Progress = lambda _: None
    ) -> Answer:
        if not self._solving.acquire(blocking=False):
            raise InputError("Another page is solving. Wait for it, or cancel it there.")
        try:
            number = next(self._numbers)
            given = self._document(name, example, text, scripts) | {"store": self._store(number)}
            answer = self._solver.run("solve", given, progress)
        finally:
            self._solving.release()
        for old in sorted(self._scratch.glob("*.result"), key=lambda file: int(file.stem))[:-KEPT]:
            old.unlink()
        return answer | {"result": number} if "views" in answer else answer

    def cancel(self) -> Answer:
        if self._solving.locked():
            self._solver.cancel()
        return {}

    def view(self, result: int, name: str, choices: dict[str, str | int]) -> Answer:
        return self._drawer.run("view", {"store": self._store(result), "name": name, "choices": choices})

    def report(self, result: int) -> Answer:
        worker = self._drawer if self._solving.locked() else self._solver
        return worker.run("report", {"store": self._store(result)})

    def close(self) -> None:
        self._drawer.close()
        self._solver.close()

    def _store(self, number: int) -> Path:
        return self._scratch / f"{number}.result"

    def _document(self, name: str, example: bool, text: str | None, scripts: list[str]) -> Answer:
        return {"path": self._folder.path(name, example), "text": text, "scripts": scripts}


def _finite(value: Any) -> Any:
    """JSON has no infinity."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_finite(item) for item in value]
    return str(value) if isinstance(value, float) and not abs(value) < float("inf") else value
