"""A hash of a function and of what it refers to. It is part of a run's key, so an edit that it missed would leave stale results."""

import dis
import hashlib
import importlib
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any

import pandas as pd

_LIBRARIES = {Path(sysconfig.get_path(name)).resolve() for name in ("stdlib", "platstdlib", "purelib", "platlib")}
_BOOKKEEPING = ("__dict__", "__doc__", "__firstlineno__", "__module__", "__slotnames__", "__weakref__", "_abc_impl")


def fingerprint(function: object) -> str:
    """Covers the user's own code and values, to any depth, and the names and versions of libraries. Comments do not count."""
    return _digest(function, ())


def _digest(value: Any, within: tuple[int, ...]) -> str:
    if id(value) in within:
        return f"cycle {within.index(id(value))}"
    if type(value) in (type(None), bool, int, float, complex, str, bytes):
        text = repr(value)
    else:
        parts = [_digest(part, (*within, id(value))) for part in _parts(value)]
        text = " ".join([type(value).__qualname__, *(sorted(parts) if isinstance(value, set | frozenset) else parts)])
    return hashlib.sha256(text.encode()).hexdigest()


def _parts(value: Any) -> list[Any]:
    if type(value) in (list, tuple) or isinstance(value, set | frozenset):
        return list(value)
    if type(value) is dict:
        return list(value.items())
    if isinstance(value, pd.DataFrame | pd.Series):
        return [value.to_csv()]
    if isinstance(value, CodeType):
        return [value.co_code, value.co_consts, value.co_names, value.co_varnames, value.co_argcount, value.co_exceptiontable]
    if isinstance(value, ModuleType):
        return [_members(value)] if _is_own(value.__name__) else [value.__name__, _version(value.__name__)]
    if isinstance(value, FunctionType):
        return _function_parts(value)
    if isinstance(value, type):
        return [value.__bases__, _members(value)] if _is_own(value.__module__) else [value.__qualname__, _version(value.__module__)]
    if isinstance(value, property):
        return [value.fget]
    if hasattr(value, "__wrapped__"):  # Such as a static method, or a cached or compiled function.
        return [value.__wrapped__]
    try:
        state = value.__reduce_ex__(4)
    except Exception:  # Such as a lock or an open file, which has no value.
        return []
    return [state] if isinstance(state, str) else [list(part) if isinstance(part, Iterator) else part for part in state]


def _function_parts(function: FunctionType) -> list[Any]:
    cells = [cell.cell_contents for cell in function.__closure__ or () if cell != CellType()]
    module = function.__globals__.get("__name__", "")
    if not _is_own(module):
        # A library's decorator or factory holds the user's function or numbers in its closure.
        held = [cell for cell in cells if isinstance(cell, FunctionType | int | float | str | tuple)]
        return [module, function.__qualname__, _version(module), held, getattr(function, "__wrapped__", None)]
    used = {name: function.__globals__[name] for name in sorted(set(_global_names(function.__code__))) if name in function.__globals__}
    return [function.__code__, function.__defaults__, function.__kwdefaults__, cells, used, list(_imports(function.__code__))]


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _instructions(inner)


def _global_names(code: CodeType) -> Iterator[str]:
    return (step.argval for step in _instructions(code) if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"))


def _imports(code: CodeType) -> Iterator[ModuleType]:
    """The modules that a function imports in its body."""
    for name in (step.argval for step in _instructions(code) if step.opname == "IMPORT_NAME"):
        try:
            yield importlib.import_module(name)
        except (ImportError, ValueError):  # An optional or a relative one.
            continue


def _members(holder: type | ModuleType) -> dict[str, Any]:
    is_module = isinstance(holder, ModuleType)
    return {name: item for name, item in vars(holder).items() if not (name.startswith("__") if is_module else name in _BOOKKEEPING)}


def _is_own(module: str) -> bool:
    """Whether it is the user's code, and no installed library."""
    file = getattr(sys.modules.get(module), "__file__", None)
    if module == "__main__" or module not in sys.modules:
        return True
    return file is not None and "site-packages" not in Path(file).parts and _LIBRARIES.isdisjoint(Path(file).resolve().parents)


def _version(module: str) -> str:
    return str(getattr(sys.modules.get(module.partition(".")[0]), "__version__", ""))
