"""Follows a run or a tuning to its end."""

import sys
import time
from collections.abc import Callable, Iterator

from ._api import Api, error_of
from ._errors import IstError, Record, RunError
from ._procedures import Answerer

Progress = Callable[[Record], None]


def show_progress(operation: Record) -> None:
    """One line on a terminal, and nothing elsewhere."""
    if sys.stderr.isatty():
        fraction = (operation["progress"] or {}).get("fraction", 0)
        print("\r\033[K" + ("" if operation["done"] else f"{operation['review']}: {fraction:.0%}"), end="", file=sys.stderr, flush=True)


def follow(api: Api, operation: Record, progress: Progress | None, answerer: Answerer | None = None) -> Record:
    """Gives the operation once it has succeeded, and raises RunError if it has not."""
    while not operation["done"]:
        for state in _states(api, operation["id"], answerer):
            operation = state
            if progress:
                progress(operation)
    if failure := _failure_of(operation):
        raise RunError(*failure, operation) from (answerer.cause if answerer else None)
    return operation


def _states(api: Api, operation_id: str, answerer: Answerer | None) -> Iterator[Record]:
    if answerer:
        answerer.work()
    else:
        try:
            yield from api.stream("OperationService.WatchOperation", id=operation_id)
            return
        except IstError:
            time.sleep(0.5)  # The next call waits for a dropped connection, and raises any other error.
    yield api.call_patiently("OperationService.GetOperation", id=operation_id)


def _failure_of(operation: Record) -> tuple[str, str] | None:
    """A message and a reason."""
    if operation["error"]:
        error = error_of(operation["error"])
        return "\n".join([str(error), *(f"  {each['what']}: {each['error']}" for each in operation["failed_attempts"][:5])]), error.reason
    if operation["run"] and (trials := operation["run"]["unusable_trials"]):
        return f"Every replicate failed in {', '.join(trials)}.", "UNUSABLE_TRIALS"
    if operation["tuning"] and (failure := operation["tuning"]["tuning"]["failure"]):
        return f"The tuning failed: {failure}", "TARGET_MISSED"
    return None
