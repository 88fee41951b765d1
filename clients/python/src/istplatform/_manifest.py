"""Reads and writes study.yaml. Every value stays the text that was written, since YAML's own types would turn 1E2 and NO into others."""

import math
import numbers
import re
from collections.abc import Iterable, Mapping
from typing import Any

import yaml

from ._errors import Record, StudyError

MANIFEST = "study.yaml"
NULLS = ("", "~", "null")


class _Dumper(yaml.SafeDumper):
    """Quotes only the texts that would be read as null."""


_Dumper.yaml_implicit_resolvers = {}
_Dumper.add_implicit_resolver("tag:yaml.org,2002:null", re.compile("^(~|null|)$"), ["~", "n", ""])


def read(content: bytes) -> Record:
    try:
        root = yaml.compose(content, yaml.BaseLoader)
        if not isinstance(root, yaml.MappingNode):
            raise _fault(1, "expected settings such as name:, model: and trials:")
        return dict(_plain(root))
    except yaml.MarkedYAMLError as error:
        raise _fault(error.problem_mark.line + 1 if error.problem_mark else 0, str(error.problem)) from None
    except (yaml.YAMLError, RecursionError) as error:
        raise _fault(0, f"it cannot be read as YAML in UTF-8: {error}") from None


def write(manifest: Record) -> bytes:
    return yaml.dump(_spelt(manifest), Dumper=_Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=140).encode()


def merge(base: Mapping[Any, Any], changes: Mapping[Any, Any]) -> Record:
    """Maps are merged key by key. Any other value replaces the old one."""
    merged = {spell(key): value for key, value in base.items()}
    for key, new in changes.items():
        old = merged.get(spell(key))
        merged[spell(key)] = merge(old if isinstance(old, Mapping) else {}, new) if isinstance(new, Mapping) else new
    return merged


def spell(value: Any) -> str:
    """A text, a truth value, or a number with all its bits."""
    value = value.item() if hasattr(value, "item") else value  # A scalar of NumPy.
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float) and math.isfinite(value):
        return repr(value).removesuffix(".0")
    if isinstance(value, str | numbers.Number):
        return str(value)
    raise TypeError(f"A study cannot hold {value!r}, which is no text, number or truth value.")


def is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _spelt(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {spell(key): _spelt(item) for key, item in value.items()}
    if is_list(value):
        return [_spelt(item) for item in value]
    return None if value is None else spell(value)


def _plain(node: yaml.Node) -> Any:
    if isinstance(node, yaml.ScalarNode):
        return None if node.style is None and node.value in NULLS else node.value
    if isinstance(node, yaml.SequenceNode):
        return [_plain(item) for item in node.value]
    entries: Record = {}
    for key, value in node.value:
        line = key.start_mark.line + 1
        # The server refuses these too, but could not see them once the file had been written again.
        if not isinstance(key, yaml.ScalarNode) or key.value in entries:
            raise _fault(line, "the name before a colon must be plain text, and stand once in its map")
        if getattr(node, "flow_style", False) and value.value == "" and value.style is None:
            raise _fault(line, f"'{key.value}' has no value; within braces write name: value, and a number with no comma")
        entries[key.value] = _plain(value)
    return entries


def _fault(line: int, cause: str) -> StudyError:
    return StudyError([{"file": MANIFEST, "line": line, "cause": cause}])
