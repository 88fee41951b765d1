import io
import os
import subprocess
from datetime import UTC, datetime
from unittest.mock import Mock

import pandas as pd
import pytest

import istplatform as ist


def test_results_are_those_of_the_command_line(ledger: ist.Ledger, run: ist.Run) -> None:
    printed = subprocess.run([os.environ["IST_PROGRAM"], "results", run.review, "--format", "csv"], check=True, capture_output=True)
    expected = pd.read_csv(io.BytesIO(printed.stdout), dtype={"scope": str}, float_precision="round_trip").fillna({"notices": 0})

    results = ledger.results(run)

    assert list(results.columns) == list(expected.columns)
    pd.testing.assert_frame_equal(results.drop(columns="notices"), expected.drop(columns="notices"), check_dtype=False, check_exact=True)
    assert results.attrs == {"review": run.review, "revision": 1, "partial": False, "seal": run.seal}


def test_a_probability_and_a_percentile_can_be_counted_from_the_replicates(ledger: ist.Ledger, run: ist.Run) -> None:
    paths = ledger.replicates(run.review, "trajectories", trials="Fast", years=2030, series=["mature_females", "pristine_mature_females"])
    sizes = paths.pivot_table(index="replicate", columns="series", values="value")
    values = ledger.replicates(run.review, trials="Fast", statistics="final_depletion")["value"]
    results = ledger.results(run.review, trials="Fast", statistics=["depleted", "final_depletion"]).set_index("statistic")

    assert len(results) == 2
    assert 0 < results["probability"]["depleted"] == (sizes["mature_females"] / sizes["pristine_mature_females"] < 0.8).mean() < 1
    assert results["p10"]["final_depletion"] == values.min()


def test_verdicts_follow_the_objectives(ledger: ist.Ledger, run: ist.Run) -> None:
    verdicts, objectives = ledger.verdicts(run.review), ledger.objectives(run.review, as_of=datetime.now(UTC))

    assert verdicts[["trial", "verdict", "unmet_objectives"]].to_numpy().tolist() == [["Slow", "U", "safety"], ["Fast", "A", ""]]
    assert list(objectives["value"]) == list(ledger.results(run.review, statistics="final_depletion", as_of=1)["p10"])


def test_fits_and_parameters(ledger: ist.Ledger, run: ist.Run) -> None:
    totals = ledger.fits(run.review, trials="Slow").query("part == 'total'")["objective"]
    compared = ledger.compare_fits(run.review, trials="Slow").set_index("part")

    assert compared["median"]["total"] == pytest.approx(totals.median())
    assert list(ledger.fits(run.review, trials="Slow", replicates=3, residuals=True)["observed"]) == pytest.approx([5200, 4700])
    assert set(ledger.replicates(run.review, "parameters", replicates=range(2, 4))["replicate"]) == {2, 3}


def test_a_result_is_explained_replayed_and_verified(ledger: ist.Ledger, run: ist.Run) -> None:
    result = ledger.results(run.review, statistics="final_depletion").iloc[0]

    explanation = ledger.explain(result["id"], replicate=2)

    assert explanation["result"]["median"]["value"] == result["median"]
    assert "catches.csv" in {source["file"] for source in explanation["sources"]}
    assert explanation["replicate"]["number"] == 2
    assert ledger.replay(result["id"])["recomputed"]["mean"] == result["mean"]
    assert len(ledger.verify(run, expect=run.seal, replay=2)["replays"]) == 2
    with pytest.raises(ist.VerificationError):
        ledger.verify(run.review, expect="0" * 32)


@pytest.mark.parametrize(("could_not_run", "reasons"), [(True, ["NOT_CHECKED"] * 2), (False, ["NOT_IDENTICAL", "NOT_INTACT"])])
def test_a_result_that_no_engine_can_recompute_is_not_called_damaged(could_not_run: bool, reasons: list[str]) -> None:
    replay = {"identical": False, "could_not_run": could_not_run, "description": "Why"}
    ledger = ist.Ledger(Mock(call=Mock(return_value=replay | {"intact": False, "problems": [], "replays": [replay]})))

    with pytest.raises(ist.VerificationError, match="Why") as replayed:
        ledger.replay("id")
    with pytest.raises(ist.VerificationError, match="Why") as verified:
        ledger.verify("bay")

    assert [replayed.value.reason, verified.value.reason] == reasons


def test_refusals_have_their_reasons(ledger: ist.Ledger, run: ist.Run) -> None:
    assert run.review in set(ledger.reviews()["name"])
    with pytest.raises(ist.IstError, match="did you mean 'final_depletion'") as unknown:
        ledger.results(run.review, statistics="final_depleton")
    with pytest.raises(ValueError, match="not 'trajectory'"):
        ledger.replicates(run, "trajectory")  # type: ignore[arg-type]
    with pytest.raises(ist.IstError) as missing:
        ledger.fits("no such review")
    with ist.connect(token="wrong") as stranger, pytest.raises(ist.IstError) as refused:
        stranger.reviews()

    assert [each.value.reason for each in (unknown, missing, refused)] == ["INVALID_FIELD", "NOT_FOUND", "TOKEN_REQUIRED"]
