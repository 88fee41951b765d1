import functools
import math
import os
import subprocess
import sys
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest

import istplatform as ist
from istplatform._fingerprint import fingerprint


def interim_sla(question: ist.Question) -> float:
    latest = question["surveys"][-1]
    return float(question["settings"]["rate"] * latest["estimate"] * math.exp(-1.645 * latest["cv"]))


def study_with(folder: Path, function: Callable[[ist.Question], Any]) -> ist.Study:
    return ist.Study(folder, variants={"mine": {"procedure": function, "settings": {"rate": 0.02}}})


def assert_same_as_built_in(ledger: ist.Ledger, review: str) -> None:
    mine, built_in = (ledger.replicates(review, variants=name)["value"] for name in ("mine", "interim"))
    assert len(mine) > 500
    np.testing.assert_allclose(mine, built_in, rtol=1e-9, atol=1e-9)


def test_a_function_gives_the_built_in_results_on_a_server_that_never_sees_it(ledger: ist.Ledger, folder: Path) -> None:
    review = ledger.run(study_with(folder, interim_sla)).review

    assert_same_as_built_in(ledger, review)
    assert not [file for file in ledger.call("ReviewService.GetFiles", review=review)["files"] if b"1.645" in file["content"]]
    assert ledger.replay(ledger.results(review, variants="mine")["id"][0])["outside_decisions"]
    assert ledger.run(study_with(folder, interim_sla)).trials["runs_computed"].sum() == 0


def test_a_function_gives_the_built_in_results_on_a_data_folder(folder: Path, tmp_path: Path) -> None:
    with ist.local(tmp_path / "data") as ledger:
        assert_same_as_built_in(ledger, ledger.run(study_with(folder, interim_sla)).review)
        with pytest.raises(ist.IstError, match="already served"):
            ist.local(tmp_path / "data")

    assert not (tmp_path / "data/owner.address").exists()


def test_a_function_is_tuned_as_the_built_in_one_is(ledger: ist.Ledger, folder: Path) -> None:
    tune = functools.partial(ledger.tune, study_with(folder, interim_sla), trials="Slow", control="rate", low=0.001, high=0.03)

    mine = tune(variant="mine", statistic="final_depletion", point=10, target=0.7)

    assert mine.statistic_value == pytest.approx(0.7, abs=0.0005)
    assert mine.control_value == pytest.approx(tune(variant="interim", point=10, target=0.7).control_value, rel=1e-6)
    assert mine.control_value == pytest.approx(tune(variant="interim", maximise="n9_30").control_value, abs=2e-4)
    with pytest.raises(ist.RunError) as missed:
        tune(variant="interim", target=5)
    assert missed.value.reason == "TARGET_MISSED"


def test_state_comes_back(ledger: ist.Ledger, folder: Path) -> None:
    def rising(question: ist.Question) -> dict[str, Any]:
        limit = (question["state"] or [0])[0] + 1
        return {"limits": {question["areas"][0]: limit}, "state": np.array([limit])}

    review = ledger.run(study_with(folder, rising)).review

    strikes = ledger.replicates(review, "trajectories", trials="Slow", variants="mine", replicates=1, series="strikes")
    assert list(strikes["value"]) == pytest.approx([1 + year // 5 for year in range(30)])


@pytest.mark.parametrize(
    ("function", "said", "cause"),
    [
        (lambda question: question["settings"]["rat"], "KeyError: 'rat'", KeyError),
        (lambda _: None, "must return a number", TypeError),
        (lambda _: {"Elsewhere": 1}, "not for Elsewhere", ValueError),
        (lambda _: math.nan, "not a number", type(None)),
    ],
)
def test_a_bad_answer_raises(ledger: ist.Ledger, folder: Path, function: Callable[[ist.Question], Any], said: str, cause: type) -> None:
    with pytest.raises(ist.RunError, match=said) as raised:
        ledger.run(study_with(folder, function), trials="Slow", replicates=2)

    assert isinstance(raised.value.__cause__, cause)


def test_several_limits_without_names_give_one_warning(ledger: ist.Ledger, recwarn: pytest.WarningsRecorder) -> None:
    def run(function: Callable[[ist.Question], Any]) -> list[str]:
        mixing = pd.DataFrame({"matrix": "A", "stock": 1, "sub_area": ["West", "East"], "entry": 1})
        settings = {
            "years": {"first": 2000, "management": 2001, "projected": 10},
            "sub_areas": ["West", "East"],
            "biology": {"plus_group": 20, "mortality": 0.08, "maturity": 7, "msyr": 0.01},
            "mixing": {"table": mixing, "matrix": "A"},
            "catches": pd.DataFrame({"year": 2000, "sex": ["female", "male"], "West": 1, "East": 1}),
            "conditioning": {"parameters": {"K_1": 5000}},
        }
        trials, variants = {"A": {"weight": "high"}}, {"mine": {"procedure": function}}
        recwarn.clear()
        ledger.run(ist.Study(name=f"two-{uuid.uuid4()}", model="whale", replicates=2, settings=settings, trials=trials, variants=variants))
        return [str(each.message) for each in recwarn if each.category is ist.IstWarning]

    [said] = run(lambda _: [1, 2])

    assert "went to East, West, in that order" in said
    assert not run(lambda _: {"West": 1, "East": 2})


def test_an_interrupt_cancels_the_run(ledger: ist.Ledger, folder: Path) -> None:
    def interrupted(_: ist.Question) -> float:
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ledger.run(study_with(folder, interrupted), review=str(folder)[-90:])

    assert ledger.call("OperationService.ListOperations", review=str(folder)[-90:])["operations"][0]["state"] == "cancelled"


SOURCE = """
import dataclasses, functools, math
import numpy as np, pandas as pd
RATE = 0.02
UNUSED = 1
WEIGHTS = np.array([1.0, 2.0])
TABLE = pd.DataFrame({"cap": [5]})
@dataclasses.dataclass
class Rule:
    floor: float
    def apply(self, x): return max(x, self.floor)
@functools.cache
def helper(n): return 3 if n < 1 else helper(n - 1)
def make(z):
    def sla(question, power=4):  # A comment.
        return Rule(6).apply(sum(RATE * w for w in WEIGHTS) * helper(2) * z ** power * math.e + TABLE.cap[0]) * (question in {"a", "b"})
    return sla
function = functools.partial(make(7), power=8)
"""


def fingerprint_of(source: str) -> str:
    names: dict[str, Any] = {"__name__": "__main__"}
    exec(source, names)
    return fingerprint(names["function"])


@pytest.mark.parametrize("old", ["0.02", "2.0]", "[5]", "max(", "return 3", "=4", "(6)", "(7)", "=8", "math.e"])
def test_any_edit_that_a_function_depends_on_changes_its_fingerprint(old: str) -> None:
    new = {"max(": "min(", "math.e": "math.pi"}.get(old) or old.translate(str.maketrans("2345678", "3456789"))

    assert fingerprint_of(SOURCE.replace(old, new)) != fingerprint_of(SOURCE)


def test_comments_other_variables_and_the_process_do_not() -> None:
    edited = SOURCE.replace("A comment.", "Another\n").replace("UNUSED = 1", "UNUSED = 2")
    script = f"{edited}\nfrom istplatform._fingerprint import fingerprint\nprint(fingerprint(function))"

    printed = subprocess.run([sys.executable, "-c", script], check=True, capture_output=True, env={**os.environ, "PYTHONHASHSEED": "5"})

    assert printed.stdout.decode().strip() == fingerprint_of(SOURCE)
    assert fingerprint(pd.Series([1])) != fingerprint(pd.Series([2]))
