"""Runs Implementation Simulation Trials on IstPlatform, and reads their results as data frames."""

from ._errors import IstError, IstWarning, RunError, StudyError, VerificationError
from ._ledger import Ledger, connect, local
from ._procedures import Question
from ._responses import Plan, Run, Tuning
from ._study import Study

__all__ = [
    "IstError",
    "IstWarning",
    "Ledger",
    "Plan",
    "Question",
    "Run",
    "RunError",
    "Study",
    "StudyError",
    "Tuning",
    "VerificationError",
    "connect",
    "local",
]
