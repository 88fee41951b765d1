"""A study as Python holds it, and the files that it becomes."""

import copy
import hashlib
import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from . import _manifest
from ._errors import Record, StudyError
from ._fingerprint import fingerprint
from ._manifest import MANIFEST
from ._procedures import OwnProcedure

RECEIPT = b"This file of a procedure was kept back by its owner. Its SHA-256 is "

File = pd.DataFrame | str | bytes


class Study:
    """A folder, the settings of study.yaml as arguments, or a folder with such settings laid over its own.

    A data frame can stand wherever a table is named, and a function can be a variant's `procedure`.
    `files` adds or replaces files, by their paths. The folder is read each time that the study is sent, and is never changed.
    """

    def __init__(self, folder: str | os.PathLike[str] | None = None, /, *, files: Mapping[str, File] | None = None, **keys: Any) -> None:
        self.folder = None if folder is None else Path(folder).resolve()
        if self.folder and self.folder.name == MANIFEST:
            self.folder = self.folder.parent
        if self.folder and not (self.folder / MANIFEST).is_file():
            raise FileNotFoundError(f"There is no {MANIFEST} in {self.folder}.")
        self.files = dict(files or {})
        self.keys = _manifest.merge({}, keys)

    def update(self, *, files: Mapping[str, File] | None = None, **keys: Any) -> "Study":
        """A new study, with these settings laid over this one's. Maps are merged, and None switches a setting off."""
        changed = copy.copy(self)
        changed.files, changed.keys = {**self.files, **(files or {})}, _manifest.merge(self.keys, keys)
        return changed


@dataclass
class Package:
    """What is sent of a study, and the functions that stay here, by the identity of their code."""

    name: str = ""
    files: dict[str, bytes] = field(default_factory=dict)
    procedures: dict[str, OwnProcedure] = field(default_factory=dict)


def pack(study: Study, *, keep_code_back: bool) -> Package:
    package = Package(files=dict(_read_folder(study.folder, "")) if study.folder else {})
    package.files |= {path: _content(file) for path, file in study.files.items()}
    manifest = _manifest.merge(_manifest.read(package.files[MANIFEST]) if MANIFEST in package.files else {}, study.keys)
    for path in set(_code_files(manifest, list(package.files))) if keep_code_back else ():
        package.files[path] = _receipt_for(package.files[path])
    if study.keys:
        package.files[MANIFEST] = _manifest.write(_lift(manifest, [], package))
    package.name = str(manifest.get("name") or "")
    return package


def _read_folder(folder: Path, prefix: str) -> Iterator[tuple[str, bytes]]:
    """The same files as `ist` takes."""
    for entry in sorted(folder.iterdir()):
        if entry.name.startswith((".", "~$")) or entry.name.endswith("~"):
            continue
        if entry.is_symlink():
            cause = "it is a link, which could lead out of the study; copy the file in instead"
            raise StudyError([{"file": prefix + entry.name, "line": 0, "cause": cause}])
        if entry.is_dir():
            yield from _read_folder(entry, f"{prefix}{entry.name}/")
        elif entry.is_file():
            yield prefix + entry.name, entry.read_bytes()


def _content(file: File) -> bytes:
    if not isinstance(file, pd.DataFrame):
        return file.encode() if isinstance(file, str) else file
    table = file.reset_index() if any(name is not None for name in file.index.names) else file
    return table.astype(object).map(_manifest.spell, na_action="ignore").to_csv(index=False, lineterminator="\n").encode()


def _lift(value: Any, keys: list[str], package: Package) -> Any:
    """Moves data frames and functions out of the settings, and leaves the names of their files."""
    if isinstance(value, pd.DataFrame):
        stem = re.sub(r"[^A-Za-z0-9_-]", "_", "-".join(key for key in keys if key not in ("settings", "file", "table")))
        while f"tables/{stem}.csv".lower() in map(str.lower, package.files):
            stem += "_"
        package.files[f"tables/{stem}.csv"] = _content(value)
        return f"tables/{stem}.csv"
    if isinstance(value, Mapping):
        entries = {**value, **_declare(value, package)} if callable(value.get("procedure")) else value
        return {key: _lift(item, [*keys, str(key)], package) for key, item in entries.items()}
    if _manifest.is_list(value):
        return [_lift(item, [*keys, str(number)], package) for number, item in enumerate(value, 1)]
    return value


def _declare(variant: Mapping[str, Any], package: Package) -> Record:
    """To a server, a function is a program whose one file was kept back. docs/procedures.md defines the identity of such code."""
    digest = fingerprint(variant["procedure"])
    path = f"functions/{digest[:16]}.py"
    package.files[path] = RECEIPT + f"{digest}\n".encode()
    code = f'{{"command":["python-function","{path}"],"files":[{{"hash":"{digest}","path":"{path}"}}],"kind":"program"}}'
    identity = hashlib.sha256(code.encode()).hexdigest()
    patience = float(variant.get("timeout_seconds") or 60)
    if identity not in package.procedures or package.procedures[identity].timeout_seconds < patience:
        package.procedures[identity] = OwnProcedure(variant["procedure"], patience)
    return {"procedure": "program", "command": ["python-function", path], "files": None}


def _code_files(value: Any, paths: list[str]) -> Iterator[str]:
    """The files of the programs and classes that the settings name, unless they are shared."""
    if isinstance(value, Mapping):
        for key, item in value.items():
            if key not in ("command", "assembly", "files"):
                yield from _code_files(item, paths)
            elif str(value.get("share_files")).lower() != "true":
                words = item.split() if key == "command" and isinstance(item, str) else item if _manifest.is_list(item) else [item]
                names = [str(word).removeprefix("./").rstrip("/") for word in words]
                yield from (path for path in paths for name in names if path != MANIFEST and f"{path}/".startswith(f"{name}/"))
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _code_files(item, paths)


def _receipt_for(content: bytes) -> bytes:
    if content.startswith(RECEIPT):
        return content
    return RECEIPT + hashlib.sha256(content if b"\0" in content else content.replace(b"\r\n", b"\n")).hexdigest().encode() + b"\n"
