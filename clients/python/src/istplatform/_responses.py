"""The API's answers as objects and data frames."""

from dataclasses import dataclass, field

import pandas as pd

from ._errors import Record

GRADES = {"acceptable": "A", "borderline": "B", "unacceptable": "U"}
_WORK = ["trial", "replicates_computed", "replicates_reused", "runs_computed", "runs_reused"]


@dataclass(frozen=True, eq=False)
class Plan:
    """What a run would record and compute. `trials` counts the work, and says why."""

    review: str
    revision: int
    new_revision: bool
    needs_reason: bool
    needs_role: bool
    changes: pd.DataFrame
    trials: pd.DataFrame
    warnings: pd.DataFrame


@dataclass(frozen=True, eq=False)
class Run:
    """A run that has ended and been sealed. `trials` counts what it computed and reused."""

    review: str
    revision: int
    seal: str
    results_digest: str
    partial: bool
    trials: pd.DataFrame = field(repr=False)
    warnings: pd.DataFrame = field(repr=False)


@dataclass(frozen=True, eq=False)
class Tuning:
    """The value that was found for a control. `goal` is the request with its defaults, and `steps` has each value tried."""

    review: str
    id: str
    control_value: float
    statistic_value: float
    goal: Record = field(repr=False)
    steps: pd.DataFrame = field(repr=False)


def warnings_of(message: Record) -> pd.DataFrame:
    return pd.DataFrame(message["warnings"], columns=["kind", "file", "line", "cause", "trials"])


def plan_of(plan: Record) -> Plan:
    return Plan(
        **{key: plan[key] for key in ("review", "revision", "new_revision", "needs_reason", "needs_role")},
        changes=pd.DataFrame(plan["changes"], columns=["topic", "subject", "before", "after", "file", "line", "description"]),
        trials=pd.DataFrame(plan["trials"], columns=[*_WORK, "reasons"]),
        warnings=warnings_of(plan),
    )


def run_of(operation: Record) -> Run:
    run = operation["run"]
    seal, trials = run["seal"]["code"], pd.DataFrame(run["trials"], columns=_WORK)
    return Run(operation["review"], operation["revision"], seal, run["results_digest"], run["partial"], trials, warnings_of(run))


def tuning_of(operation: Record) -> Tuning:
    found = operation["tuning"]["tuning"]
    steps = pd.DataFrame(found["steps"])
    return Tuning(operation["review"], found["id"], found["control_value"], found["statistic_value"], found["goal"], steps)


def results_of(runs: list[Record]) -> pd.DataFrame:
    """The columns of `ist results` as CSV."""
    rows = []
    for run in runs:
        notices = "; ".join(dict.fromkeys(notice["what"] for notice in run["notices"]))
        for result in run["results"]:
            points = {name: result[name] for name in ("p05", "median", "p95", "probability") if result[name]}
            points |= {_percentile_name(each["percent"]): each["point"] for each in result["percentiles"]}
            row = {key: result[key] for key in ("statistic", "scope", "id", "mean", "replicates_used")}
            row |= {key: run[key] for key in ("trial", "variant", "replicates")} | {"notices": notices}
            for name, point in points.items():
                row |= {name: point["value"], f"{name}_low": point["low"], f"{name}_high": point["high"]}
            rows.append(row)
    percents = sorted({each["percent"] for run in runs for result in run["results"] for each in result["percentiles"]})
    further = [*map(_percentile_name, percents), *(["probability"] if any("probability" in row for row in rows) else [])]
    columns = ["trial", "variant", "statistic", "scope", "p05", "median", "p95", "id", "mean", "replicates_used", "replicates"]
    columns += [name + end for name in ("p05", "median", "p95") for end in ("_low", "_high")]
    return pd.DataFrame(rows, columns=[*columns, "notices", *(name + end for name in further for end in ("", "_low", "_high"))])


def verdicts_of(table: Record) -> pd.DataFrame:
    advice = {each["variant"]: each["recommendation"] for each in table["advice"]}
    rows = [
        verdict
        | {
            "verdict": GRADES.get(verdict["grade"]),
            "judgement": GRADES.get(act["judge_verdict"]["grade"]) if (act := verdict["judgement"]) and not act["lapsed"] else None,
            "advice": advice.get(verdict["variant"]),
            "unmet_objectives": "; ".join(test["objective"] for test in verdict["objectives"] if test["grade"] != "acceptable"),
        }
        for verdict in table["verdicts"]
    ]
    columns = ["trial", "variant", "verdict", "weight", "tested", "margin", "borderline_margin", "change_probability", "id"]
    return pd.DataFrame(rows, columns=[*columns, "judgement", "advice", "unsound_conditioning", "unmet_objectives"])


def objectives_of(table: Record) -> pd.DataFrame:
    rows = [
        verdict | test | test["value"] | {"verdict": GRADES.get(test["grade"])}
        for verdict in table["verdicts"]
        for test in verdict["objectives"]
    ]
    columns = ["trial", "variant", "objective", "verdict", "statistic", "scope", "percentile", "value", "low", "high", "at_most"]
    return pd.DataFrame(rows, columns=[*columns, "mark", "borderline"]).astype({"percentile": float})


def fit_comparison_of(comparison: Record) -> pd.DataFrame:
    rows = [trial | part | {"part": part["name"]} for trial in comparison["trials"] for part in trial["parts"]]
    columns = ["trial", "data_set", "part", "p05", "median", "p95", "free_parameters", "fits", "converged", "on_bound"]
    return pd.DataFrame(rows, columns=columns)


def _percentile_name(percent: float) -> str:
    return f"p{'0' if percent < 10 else ''}{percent:.15g}"
