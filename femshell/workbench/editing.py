"""Makes a form's change in a model's text, and leaves the rest as it was typed.

A YAML library's round trip would lay the whole file out again, and drop the comments that follow a removed item.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ruamel.yaml import YAML, events

from femshell.errors import InputError, KeyPath
from femshell.formats.yaml_slips import retyped
from femshell.formats.yaml_tree import parse_yaml
from femshell.model.changes import with_value
from femshell.model.names import plain


@dataclass
class _Node:
    """Where a value stands in the text. `first` is where its key or its dash starts."""

    start: int
    end: int
    first: int = 0
    kind: type | None = None
    is_flow: bool = True
    children: dict[str | int, "_Node"] = field(default_factory=dict)


def edited(text: str, path: KeyPath, value: Any, typed: str | None = None) -> str:
    """With the value at this path, or with None, without it. `typed` is how the user wrote it."""
    text = retyped(text)
    before = parse_yaml(text, "The model").data or {}
    wanted = with_value(before, path, value)
    if wanted == before:
        return text
    written = typed if typed and _reads_as(typed, value) else inline(value)
    changed = (
        _changed(text, _tree(text), before, path, value, written) if before else f"{text}\n{_block(wanted)}".lstrip()
    )
    if _data(changed) != wanted:
        raise InputError("The form cannot make this change without upsetting the rest. Make it in the text.", *path)
    return changed


def inline(value: Any) -> str:
    """On one line, as it may stand within brackets."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{inline(key)}: {inline(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(inline, value)) + "]"
    return value if isinstance(value, str) and _reads_as(value, value) else json.dumps(value, ensure_ascii=False)


def _block(data: dict[str, Any]) -> str:
    return "".join(f"{inline(key)}: {inline(value)}\n" for key, value in data.items())


def _data(text: str) -> Any:
    try:
        return parse_yaml(text, "").data
    except InputError:
        return None


def _reads_as(text: str, value: Any) -> bool:
    return text == text.strip() and "\n" not in text and _data(f"a: [{text}, 0]") == {"a": [value, 0]}


def _tree(text: str) -> _Node:
    stream = iter(YAML(typ="safe", pure=True).parse(text))
    return _node(next(event for event in stream if isinstance(event, events.NodeEvent)), stream, text)


def _node(event: Any, stream: Iterator[Any], text: str) -> _Node:
    node = _Node(event.start_mark.index, len(text[: event.end_mark.index].rstrip()))
    if not isinstance(event, events.CollectionStartEvent):
        return node
    node.kind, node.is_flow = dict if isinstance(event, events.MappingStartEvent) else list, bool(event.flow_style)
    while not isinstance(inner := next(stream), events.CollectionEndEvent):
        if node.kind is dict:
            child = node.children[plain(inner.value)] = _node(next(stream), stream, text)
            child.first = inner.start_mark.index
            if child.end <= child.start:  # it is empty
                child.start = child.end = text.index(":", inner.end_mark.index) + 1
        else:
            child = node.children[len(node.children)] = _node(inner, stream, text)
            child.first = child.start if node.is_flow else text.rindex("-", 0, child.start)
        node.end = child.end
    node.end = inner.end_mark.index if node.is_flow else node.end
    return node


def _changed(text: str, node: _Node, data: Any, path: KeyPath, value: Any, written: str) -> str:
    """Goes down to the deepest value that is there, and changes that."""
    key = plain(path[0]) if node.kind is dict else path[0]
    if node.kind is None or "<<" in node.children:  # an alias or an empty value
        return _replaced(text, node, inline(with_value(data, path, value)))
    if (child := node.children.get(key)) is None:
        return _added(text, node, path[0], inline(with_value(None, path[1:], value)) if path[1:] else written)
    if path[1:]:
        own = data[key] if node.kind is list else next(item for name, item in data.items() if plain(name) == key)
        return _changed(text, child, own, path[1:], value, written)
    if value is not None:
        return _replaced(text, child, written)
    if len(node.children) == 1:
        return _replaced(text, node, "{}" if node.kind is dict else "[]")
    return _removed(text, node, child)


def _comments(text: str, node: _Node, start: int) -> list[str]:
    """Those from `start` to the node's end. They lie between its scalars."""
    if node.kind is None:
        return re.findall(r"#.*", text[start : node.start])
    found: list[str] = []
    for child in node.children.values():
        found, start = found + _comments(text, child, start), child.end
    return found + re.findall(r"#.*", text[start : node.end])


def _line_start(text: str, index: int) -> int:
    return text.rfind("\n", 0, index) + 1


def _line_end(text: str, index: int) -> int:
    return (text + "\n").index("\n", index)


def _above(text: str, index: int, comments: list[str]) -> str:
    """Puts comments that would be lost over the line of this index."""
    start = _line_start(text, index)
    indent = re.sub(r"\S.*", "", text[start : _line_end(text, start)])
    return text[:start] + "".join(f"{indent}{comment}\n" for comment in comments) + text[start:]


def _replaced(text: str, node: _Node, written: str) -> str:
    start = node.start
    if not node.is_flow and (lead := re.match(r"(-|[^\n]*?:)(?=\s)", text[node.first : start + 1])):
        start = node.first + lead.end()
    gap = " " * (text[start - 1 : start] in (":", "-"))
    return _above(text[:start] + gap + written + text[node.end :], node.first, _comments(text, node, start))


def _added(text: str, node: _Node, key: str | int, written: str) -> str:
    entry, siblings = f"{inline(key)}: {written}" if node.kind is dict else written, list(node.children.values())
    if node.is_flow:
        place = siblings[-1].end if siblings else node.end - 1
        return text[:place] + ", " * bool(siblings) + entry + text[place:]
    place, indent = _line_end(text, node.end), siblings[0].first - _line_start(text, siblings[0].first)
    return f"{text[:place]}\n{' ' * indent}{'- ' * (node.kind is list)}{entry}{text[place:]}"


def _removed(text: str, node: _Node, child: _Node) -> str:
    siblings = list(node.children.values())
    place, start, end = siblings.index(child), child.first, child.end
    is_own_line = not node.is_flow and not text[_line_start(text, start) : start].strip()
    if is_own_line:
        start, end = _line_start(text, start), _line_end(text, end) + 1
    elif place:
        start = siblings[place - 1].end
    else:
        end = siblings[1].first
    comments = _comments(text, child, min(start, child.first)) + re.findall(r"#.*", text[child.end : end])
    return _above(text[:start] + text[end:], start, comments)
