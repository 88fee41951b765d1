"""A connection, and everything that can be asked of it."""

import base64
import contextlib
import io
import os
import uuid
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any, Literal, Self, TypedDict, Unpack

import pandas as pd

from . import _responses
from ._api import Api, error_of
from ._bases import Bases
from ._errors import IstError, Record, StudyError, VerificationError, locate, warn
from ._local import LocalServer
from ._manifest import is_list
from ._operations import Progress, follow, show_progress
from ._procedures import Answerer
from ._responses import Plan, Run, Tuning
from ._study import Package, Study, pack

StudyLike = Study | str | os.PathLike[str]
Review = str | Run | Tuning
"""A review's name or id, or a run or tuning of it."""
Names = str | Iterable[str]
Numbers = int | Iterable[int]
AsOf = int | datetime | None
"""A revision's number or a time. None is the latest revision."""


class Submission(TypedDict, total=False):
    """The options of `plan`, `run`, `start` and `tune` that say how a study is recorded. They mean what the flags of `ist run` do."""

    reason: str
    review: str
    seed: int
    replicates: int
    strict: bool
    base: int


def connect(url: str | None = None, token: str | None = None) -> "Ledger":
    """Connects to a server's gRPC port. The defaults are the variables IST_SERVER and IST_TOKEN."""
    return Ledger(Api(url or os.environ.get("IST_SERVER", ""), token or os.environ.get("IST_TOKEN")))


def local(
    data: str | os.PathLike[str] | None = None, *, program: str | Sequence[str] | None = None, workers: int | None = None
) -> "Ledger":
    """Opens a data folder, by default that of `ist`. `program` is how to start `ist`: by default IST_PROGRAM, or else from the PATH."""
    server = LocalServer(data, program, workers)
    return Ledger(Api(server.url, server.token), server)


class Ledger:
    """The reviews of one server or data folder. `connect` and `local` make one."""

    def __init__(self, api: Api, server: LocalServer | None = None) -> None:
        self._api, self._server, self._bases = api, server, Bases()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Hangs up. On a data folder, that also stops any run; its finished work is kept."""
        self._api.close()
        if self._server:
            self._server.stop()

    def call(self, method: str, **request: Any) -> Record:
        """Makes any single call of the API, such as `call("ReviewService.ListLogEntries", review="brydes")`."""
        return self._api.call(method, **request)

    def check(self, study: StudyLike, *, strict: bool = False) -> pd.DataFrame:
        """Gives the study's warnings, or raises StudyError with its faults."""
        # Under an unused name the study is set against no review.
        _, package, submission = self._prepare(study, {"review": f"check-{uuid.uuid4()}", "strict": strict})
        return _responses.warnings_of(self._submit("PlanRun", package, study=submission))

    def plan(self, study: StudyLike, *, trials: Names = (), variants: Names = (), **options: Unpack[Submission]) -> Plan:
        """What a run would record and compute, and why. It records nothing."""
        _, package, submission = self._prepare(study, options)
        return _responses.plan_of(self._submit("PlanRun", package, study=submission, trials=_list(trials), variants=_list(variants)))

    def run(
        self,
        study: StudyLike,
        *,
        trials: Names = (),
        variants: Names = (),
        progress: Progress | None = show_progress,
        **options: Unpack[Submission],
    ) -> Run:
        """Records a revision if the study changed, and brings its results up to date. Ctrl-C cancels it."""
        return _responses.run_of(self._complete("StartRun", study, options, progress, trials=_list(trials), variants=_list(variants)))

    def start(self, study: StudyLike, *, trials: Names = (), variants: Names = (), **options: Unpack[Submission]) -> str:
        """Starts a run, and gives the id of its operation at once."""
        study, package, submission = self._prepare(study, options)
        if package.procedures:
            raise ValueError("This study has functions, which answer only while `run` or `tune` waits.")
        return str(self._start("StartRun", study, package, study=submission, trials=_list(trials), variants=_list(variants))["id"])

    def follow(self, operation: str, *, progress: Progress | None = show_progress) -> Run | Tuning | Record:
        """Waits for an operation, whoever started it. Ctrl-C leaves it going. One that set real limits gives the API's answer."""
        ended = follow(self._api, self._api.call("OperationService.GetOperation", id=operation), progress)
        return _responses.run_of(ended) if ended["run"] else _responses.tuning_of(ended) if ended["tuning"] else ended["limits"]

    def cancel(self, operation: str) -> None:
        """Stops an operation, and keeps its finished work."""
        self._api.call("OperationService.CancelOperation", id=operation)

    def tune(
        self,
        study: StudyLike,
        *,
        target: float | None = None,
        maximise: str | None = None,
        objectives: Names = (),
        trials: Names = (),
        variant: str = "",
        control: str = "",
        statistic: str = "",
        scope: str = "",
        point: Literal["mean", "median"] | float | None = None,
        worst: Literal["lowest", "highest"] | None = None,
        low: float | None = None,
        high: float | None = None,
        tolerance: float | None = None,
        progress: Progress | None = show_progress,
        **options: Unpack[Submission],
    ) -> Tuning:
        """Finds the value of a control at which `statistic` meets `target`, or at which the statistic `maximise` is greatest
        while the objectives are met. `point` may be any percentile. The options are those of `ist tune`.
        """
        if (maximise and statistic) or worst not in (None, "lowest", "highest"):
            raise ValueError("Give `statistic` or `maximise` but not both, and 'lowest' or 'highest' as `worst`.")
        goal: Record = {"trial": ",".join(_list(trials)), "variant": variant, "control": control, "scope": scope}
        goal |= {"statistic": maximise or statistic, "maximise": bool(maximise), "objectives": _list(objectives)}
        goal |= {"target": target, "low": low, "high": high, "tolerance": tolerance, "highest_is_worst": worst and worst == "highest"}
        goal |= {"point": f"POINT_{point.upper()}"} if isinstance(point, str) else {"percentile": point}
        return _responses.tuning_of(self._complete("StartTuning", study, options, progress, goal=goal))

    def reviews(self) -> pd.DataFrame:
        """The reviews that you may read."""
        rows = [review for page in self._pages("ReviewService.ListReviews") for review in page["reviews"]]
        return pd.DataFrame(rows, columns=["name", "id", "owner", "title", "revision", "update_time", "role", "problem"])

    def results(
        self,
        review: Review,
        *,
        trials: Names = (),
        variants: Names = (),
        statistics: Names = (),
        thresholds: bool = False,
        tuning: bool = False,
        as_of: AsOf = None,
    ) -> pd.DataFrame:
        """Each statistic's percentiles and mean over replicates, with its id."""
        request = _request(review, as_of, trials=trials, variants=variants, statistics=statistics)
        pages = self._pages("ResultService.ListResults", **request, include_thresholds=thresholds, include_tuning=tuning)
        return _labelled(_responses.results_of([run for page in pages for run in page["runs"]]), pages[0])

    def verdicts(self, review: Review, *, as_of: AsOf = None) -> pd.DataFrame:
        """A, B or U for each trial and variant, with the advice on that variant."""
        table = self._api.call("ResultService.GetVerdicts", **_request(review, as_of))
        return _labelled(_responses.verdicts_of(table), table)

    def objectives(self, review: Review, *, as_of: AsOf = None) -> pd.DataFrame:
        """Each objective's value beside its mark, for each trial and variant."""
        table = self._api.call("ResultService.GetVerdicts", **_request(review, as_of))
        return _labelled(_responses.objectives_of(table), table)

    def replicates(
        self,
        review: Review,
        what: Literal["statistics", "trajectories", "parameters"] = "statistics",
        *,
        trials: Names = (),
        variants: Names = (),
        replicates: Numbers = (),
        statistics: Names = (),
        series: Names = (),
        parameters: Names = (),
        scopes: Names = (),
        years: Numbers = (),
        past: bool = False,
        thresholds: bool = False,
        tuning: bool = False,
        as_of: AsOf = None,
    ) -> pd.DataFrame:
        """One long table of values by replicate, as `ist replicates` gives it."""
        if what not in ("statistics", "trajectories", "parameters"):
            raise ValueError(f"`what` must be 'statistics', 'trajectories' or 'parameters', not {what!r}.")
        request = _request(review, as_of, trials=trials, variants=variants, replicates=replicates, scopes=scopes, years=years)
        request |= {"statistics": _list(statistics), "series": _list(series), "parameters": _list(parameters)}
        request |= {"include_past": past, "include_thresholds": thresholds, "include_tuning": tuning}
        return _labelled(*self._table("ExportReplicates", what=f"REPLICATE_VALUES_{what.upper()}", **request))

    def fits(
        self, review: Review, *, trials: Names = (), replicates: Numbers = (), residuals: bool = False, as_of: AsOf = None
    ) -> pd.DataFrame:
        """Each fit's objective by part, or its observed, fitted and residual values."""
        return _labelled(*self._table("ExportFits", residuals=residuals, **_request(review, as_of, trials=trials, replicates=replicates)))

    def compare_fits(self, review: Review, *, trials: Names = (), as_of: AsOf = None) -> pd.DataFrame:
        """Each trial's objective by part. Trials with the same `data_set` fit the same observations."""
        comparison = self._api.call("ResultService.CompareFits", **_request(review, as_of, trials=trials))
        return _labelled(_responses.fit_comparison_of(comparison), comparison)

    def explain(self, result: str, *, replicate: int = 0) -> Record:
        """The lineage of the result with this id, back to the data rows. With `replicate`, also that replicate's fit and years."""
        return self._api.call("AuditService.ExplainResult", id=result, replicate=replicate)

    def replay(self, result: str) -> Record:
        """Recomputes the result with this id from the ledger alone. Raises VerificationError unless every bit is the same."""
        replay = self._api.call("AuditService.ReplayResult", id=result)
        if not replay["identical"]:
            raise VerificationError(replay["description"], "NOT_CHECKED" if replay["could_not_run"] else "NOT_IDENTICAL", replay)
        return replay

    def verify(self, review: Review, *, expect: str = "", replay: int | Literal["all"] = 0) -> Record:
        """Checks chains, artifacts and seals, and recomputes some or all outputs. Raises VerificationError unless all is intact."""
        review = _name_of(review)
        replays = {"replay_all": True} if replay == "all" else {"replay_count": replay}
        found = self._api.call("AuditService.VerifyReview", review=review, expected_seal=expect, **replays)
        if not found["intact"]:
            problems = [*found["problems"], *(each["description"] for each in found["replays"] if not each["identical"])]
            is_damaged = found["problems"] or not all(each["identical"] or each["could_not_run"] for each in found["replays"])
            verdict, reason = ("is not intact", "NOT_INTACT") if is_damaged else ("could not be checked in full", "NOT_CHECKED")
            raise VerificationError("\n  ".join([f"Review {review} {verdict}:", *problems]), reason, found)
        return found

    def _prepare(self, given: StudyLike, options: Submission) -> tuple[Study, Package, Record]:
        if unknown := options.keys() - Submission.__annotations__.keys():
            raise TypeError(f"There is no option {', '.join(sorted(unknown))}.")
        study = given if isinstance(given, Study) else Study(given)
        package = pack(study, keep_code_back=self._server is None)
        submission: Record = {key: value for key, value in options.items() if key != "base"}
        submission["files"] = [{"path": path, "content": base64.b64encode(content).decode()} for path, content in package.files.items()]
        submission["base_etag"] = self._base_etag(study, options.get("review") or package.name, options.get("base"))
        return study, package, submission

    def _base_etag(self, study: Study, review: str, base: int | None) -> str:
        if base is not None:
            return str(self._api.call("ReviewService.GetFiles", **_request(review, base))["revision"]["etag"])
        etags = self._bases.etags(study.folder)
        if len(etags) > 1:
            with contextlib.suppress(IstError):  # The submission opens that review, or is refused in the same way.
                return etags.get(self._api.call("ReviewService.GetReview", review=review)["id"], "")
        return next(iter(etags.values()), "")  # The server ignores the etag of another review.

    def _submit(self, method: str, package: Package, /, **request: Any) -> Record:
        try:
            return self._api.call(f"RunService.{method}", **request)
        except IstError as error:
            refusal = error
        if "shortened" in refusal.details.get("metadata", {}):
            whole = self._api.call("RunService.PlanRun", study=request["study"], refusal_in_plan=True)["refusal"]
            refusal = error_of(whole) if whole else refusal
        if refusal.reason == "STUDY_FAULTY":
            raise StudyError(refusal.details["faults"], package.files, refusal.details["omitted"])
        raise refusal

    def _start(self, method: str, source: Study, package: Package, /, **request: Any) -> Record:
        operation = self._submit(method, package, request_id=str(uuid.uuid4()), **request)
        self._bases.remember(source.folder, operation["review_id"], operation["revision"], operation["revision_etag"])
        return operation

    def _complete(self, method: str, given: StudyLike, options: Submission, progress: Progress | None, **request: Any) -> Record:
        study, package, submission = self._prepare(given, options)
        with contextlib.closing(Answerer(self._api, package.procedures)) if package.procedures else contextlib.nullcontext() as answerer:
            operation = self._start(method, study, package, study=submission, **request)
            try:
                operation = follow(self._api, operation, progress, answerer)
            except KeyboardInterrupt:
                self.cancel(operation["id"])
                raise
        if answerer and answerer.unnamed:
            order = ", ".join(answerer.unnamed)
            warn(f"A procedure's limits had no names, so they went to {order}, in that order. To be sure, return a dictionary by area.")
        warnings = (operation["run"] or operation["tuning"])["warnings"]
        # Those of the files were refused, so these are of the fits. A bound that the study states may be meant.
        if options.get("strict") and (refused := [each for each in warnings if each["kind"] != "on_stated_bound"]):
            raise StudyError(refused, package.files)
        for warning in warnings:
            warn(locate(warning))
        return operation

    def _pages(self, method: str, **request: Any) -> list[Record]:
        pages = [self._api.call(method, **request)]
        while token := pages[-1]["next_page_token"]:
            pages.append(self._api.call(method, **request, page_token=token))
        return pages

    def _table(self, method: str, **request: Any) -> tuple[pd.DataFrame, Record]:
        messages = self._api.stream(f"TableService.{method}", format="TABLE_FORMAT_PARQUET", **request)
        first, file = next(messages), io.BytesIO()
        file.writelines(message["chunk"] for message in messages)
        return pd.read_parquet(file), first


def _list(values: Any) -> list[Any]:
    return [each.item() if hasattr(each, "item") else each for each in (values if is_list(values) else [values])]


def _name_of(review: Review) -> str:
    return review.review if isinstance(review, Run | Tuning) else review


def _request(review: Review, as_of: AsOf, **filters: Names | Numbers) -> Record:
    point = {"time": as_of.astimezone().isoformat()} if isinstance(as_of, datetime) else {"revision": _list(as_of)[0]}
    return {"review": _name_of(review), "as_of": point} | {name: _list(values) for name, values in filters.items()}


def _labelled(table: pd.DataFrame, response: Record) -> pd.DataFrame:
    """Notes on a table where it comes from, and warns of what it lacks."""
    edition = response["edition"]
    table.attrs = {key: edition[key] for key in ("review", "revision", "partial")} | {"seal": (edition["seal"] or {}).get("code")}
    partial = f"The results of {edition['review']} are partial: some of its runs are missing."
    for caveat in [*response.get("caveats", []), *([partial] if edition["partial"] else [])]:
        warn(caveat)
    return table
