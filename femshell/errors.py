"""The errors that femshell raises on purpose. Each message gives the cause and the likely fix."""

import os
from collections.abc import Callable, Iterable
from difflib import get_close_matches

KeyPath = tuple[str | int, ...]
CANNOT_BUCKLE = "The loads cannot cause buckling"
"""How that refusal starts, from the shell and from theory."""
WORDING = {
    "finite_number": "Expected a finite number, not {input}.",
    "float_type": "Expected a number, not {input}.",
    "greater_than": "It must be greater than {gt:g}, not {input}.",
    "greater_than_equal": "It must be at least {ge:g}, not {input}.",
    "less_than": "It must be less than {lt:g}, not {input}.",
    "less_than_equal": "It must be at most {le:g}, not {input}.",
    "int_from_float": "Expected a whole number, not {input}.",
    "bool_parsing": "Expected true or false, not {input}.",
    "bool_type": "Expected true or false, not {input}.",
    "string_type": "Expected text, not {input}. Put quotes round it.",
    "string_too_short": "It is empty. Give a name.",
    "tuple_type": "Expected a list, not {input}. Write [a, b], or start each item with '- '.",
    "too_short": "It needs at least {min_length}, and has {actual_length}.",
    "too_long": "It takes at most {max_length} items, and has {actual_length}. Write decimals with a point, and no "
    "thousands separator.",
} | dict.fromkeys(("model_type", "dict_type", "model_attributes_type"), "Expected keys with values, not {input}.")
"""For each of pydantic's kinds of error."""


class FemshellError(Exception):
    """The base of every error that is meant for the user."""


class InputError(FemshellError, ValueError):
    """The input is wrong. `where` is the path of the model key at fault, if there is one."""

    def __init__(self, message: str, *where: str | int) -> None:
        super().__init__(message)
        self.where: KeyPath = where


class AnalysisError(FemshellError, RuntimeError):
    """The input is sound, but the analysis could not finish."""


def suggestion(word: object, known: Iterable[str]) -> str:
    """The fix for a word that is not among the known ones: the nearest of them, or else all."""
    by_lower = {name.lower(): name for name in known}
    nearest = get_close_matches(str(word).lower(), by_lower, n=1, cutoff=0.7)
    if nearest:
        return f"Did you mean '{by_lower[nearest[0]]}'?"
    return f"Use one of: {', '.join(by_lower.values())}."


def wrong_type(expected: str, value: object) -> InputError:
    """For an argument of a public function."""
    is_short = value is None or isinstance(value, str | int | float)
    given = f"{value!r:.60}" if is_short else f"an object of type {type(value).__name__}"
    return InputError(f"Expected {expected}, not {given}.")


def path_text(value: object, what: str = "a file") -> str:
    """An argument that must be a path."""
    if not isinstance(value, str | bytes | os.PathLike) or "\0" in (text := os.fsdecode(value)):
        raise wrong_type(f"the path of {what}", value)
    return text


def reporter(progress: Callable[[str], None] | None) -> Callable[[str], None]:
    """The argument `progress`, or else a function that does nothing."""
    if progress and not callable(progress):
        raise wrong_type("a function such as print for 'progress'", progress)
    return progress or (lambda _: None)
