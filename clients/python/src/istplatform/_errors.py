"""What the package raises, and what it warns of."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

Record = dict[str, Any]
"""A message of the API, with the field names of its proto."""


class IstWarning(UserWarning):
    """Input that is legal and probably wrong, or something that a table lacks."""


class IstError(Exception):
    """A refusal or a failure. `reason` is one of the API's stable reasons, and `details` holds whatever came with it."""

    def __init__(self, message: str, reason: str, details: Record | None = None) -> None:
        super().__init__(message)
        self.reason = reason
        self.details = details or {}


class StudyError(IstError):
    """A study has faults. `faults` has the columns file, line and cause."""

    def __init__(self, faults: Sequence[Record], files: Mapping[str, bytes] | None = None, omitted: int = 0) -> None:
        count = len(faults) + omitted
        lines = [f"The study has {count} fault{'' if count == 1 else 's'}:"]
        for fault in faults:
            lines.append(f"  {locate(fault)}")
            # The line is quoted because a file that was made from a data frame or a dictionary cannot be opened.
            content = (files or {}).get(fault["file"], b"")
            if b"\0" not in content and 0 < fault["line"] <= len(text := content.splitlines()):
                lines.append(f"      {text[fault['line'] - 1].decode(errors='replace').strip()[:200]}")
        super().__init__("\n".join(lines), "STUDY_FAULTY")
        self.faults = pd.DataFrame(faults, columns=["file", "line", "cause"])


class RunError(IstError):
    """A run or a tuning ended without what was asked for. `details` is the operation. Its finished work is kept."""


class VerificationError(IstError):
    """A review is not intact, a result did not come out the same, or no engine could check it. `details` is the whole answer."""


def locate(fault: Record) -> str:
    """A fault or a warning, as a compiler would print it."""
    line = f":{fault['line']}" if fault["line"] else ""
    return f"{fault['file']}{line}: {fault['cause']}"


def warn(message: str) -> None:
    """Warns at the line that called the method of `Ledger` whose helper calls this."""
    warnings.warn(message, IstWarning, stacklevel=4)
