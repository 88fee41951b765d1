"""Answers a server's questions with functions, in the caller's own thread."""

import contextlib
import json
import math
import numbers
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypedDict

from ._api import Api
from ._errors import IstError, Record

EXCHANGE = "ProcedureService.ExchangeQuestions"
SPARE_SECONDS = 10
WORK_SECONDS = 1


class Question(TypedDict):
    """What a manager would know. docs/procedures.md describes each field."""

    management_unit: str
    hunt: str
    year: int
    years: int
    areas: list[str]
    need: float | None
    catches: list[Record]
    surveys: list[Record]
    indices: list[Record]
    compositions: list[Record]
    seed: int
    settings: Record
    state: Any


@dataclass(frozen=True)
class OwnProcedure:
    function: Callable[[Question], Any]
    timeout_seconds: float


class Answerer:
    """A session of questions, which is open from the start. `cause` is the first exception that a function raised.

    `unnamed` are the areas of the first answer that gave several limits without their names.
    """

    def __init__(self, api: Api, procedures: Mapping[str, OwnProcedure]) -> None:
        self.cause: Exception | None = None
        self.unnamed: list[str] = []
        self._api, self._procedures = api, procedures
        self._failures: dict[str, str] = {}
        self._open()

    def close(self) -> None:
        with contextlib.suppress(IstError):  # It then ends by itself.
            self._api.call(EXCHANGE, session=self._session, answers=self._answers, close=True)

    def work(self) -> None:
        """Answers for about a second, or until no question comes. The server offers again whatever is left."""
        until = time.monotonic() + WORK_SECONDS
        while time.monotonic() < until and (questions := self._exchange()):
            for question in questions:
                self._answers.append({"id": question["id"], **self._answer(question)})
                if time.monotonic() > until:
                    break

    def _open(self) -> None:
        idle = math.ceil(max(each.timeout_seconds for each in self._procedures.values())) + SPARE_SECONDS
        self._session = self._api.call(EXCHANGE, code_digests=list(self._procedures), idle_seconds=idle)["session"]
        self._answers: list[Record] = []

    def _exchange(self) -> list[Record]:
        try:
            response = self._api.call_patiently(EXCHANGE, session=self._session, answers=self._answers, wait_seconds=0.1)
        except IstError as error:
            if error.reason != "NOT_FOUND":
                raise
            self._open()  # Another server of a cluster may have taken the run over.
            return []
        self._answers = []
        return list(response["questions"])

    def _answer(self, question: Record) -> Record:
        if question["attempt"] not in self._failures:
            try:
                given = self._procedures[question["code_digest"]].function(json.loads(question["json"]))
                answer, is_named = _answer_of(given, question["areas"])
                if not (self.unnamed or is_named) and len(answer["limits"]) > 1:
                    self.unnamed = list(question["areas"])
                return answer
            except Exception as error:
                # The server records this, so it has no traceback: that would quote the code.
                self._failures[question["attempt"]] = f"{type(error).__name__}: {error}"[:2000]
                self.cause = self.cause or error
        return {"failure": self._failures[question["attempt"]]}


def _answer_of(given: Any, areas: list[str]) -> tuple[Record, bool]:
    """Takes the limits, or a map with "limit" or "limits" and any "state". The server checks their number and their range.

    It gives the answer, and whether the limits were named.
    """
    state = None
    if isinstance(given, Mapping) and len(keys := given.keys() & {"limit", "limits"}) == 1:
        given, state = given[keys.pop()], given.get("state")
    is_named = hasattr(given, "keys") and not all(isinstance(key, numbers.Integral) for key in given.keys())  # noqa: SIM118 - or a Series
    if is_named:
        if set(given.keys()) != set(areas):
            raise ValueError(f"the limits must be for {', '.join(areas)}, not for {', '.join(map(str, given.keys()))}")
        given = [given[area] for area in areas]
    given = given.tolist() if hasattr(given, "tolist") else given
    limits = given if isinstance(given, list | tuple) else [given]
    if not all(isinstance(limit, numbers.Real) and not isinstance(limit, bool) for limit in limits):
        raise TypeError(f"a procedure must return a number for each of {', '.join(areas)}, not {given!r}")
    return {
        "limits": [float(limit) if math.isfinite(limit) else json.dumps(float(limit)) for limit in limits],
        "state": "" if state is None else json.dumps(state, allow_nan=False, default=_listed),
    }, is_named


def _listed(value: Any) -> Any:
    if not hasattr(value, "tolist"):
        raise TypeError(f"a state must be made of numbers, texts, lists and dictionaries, not of {type(value).__name__}")
    return value.tolist()
