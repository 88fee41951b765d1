import shutil
from pathlib import Path

import pandas as pd
import pytest

import istplatform as ist


def test_data_frames_give_the_same_results_as_files(ledger: ist.Ledger, folder: Path, run: ist.Run) -> None:
    catches = pd.DataFrame({"catch": 100.0}, index=pd.Index(range(2000, 2006), name="year"))
    files = {"abundance.csv": pd.read_csv(folder / "abundance.csv")}
    settings = {"catches": catches, "hunts": {"table": {"file": pd.read_csv(folder / "hunts.csv")}}}
    for name in ("catches.csv", "hunts.csv", "abundance.csv"):
        (folder / name).unlink()

    assert ledger.run(ist.Study(folder, files=files, settings=settings)).results_digest == run.results_digest


def test_every_fault_is_raised_with_its_line(ledger: ist.Ledger, folder: Path) -> None:
    study = ist.Study(folder, settings={"catches": pd.DataFrame({"year": [2000, 2001], "catch": [5, -7]})})
    with pytest.raises(ist.StudyError, match="2001,-7") as raised:
        ledger.run(study)
    with pytest.raises(ist.StudyError) as many:
        ledger.check(ist.Study(folder, trials={f"T{n}": {f"misspelt_setting_{n}": 1} for n in range(60)}))

    assert raised.value.faults[["file", "line"]].to_numpy().tolist() == [["tables/catches.csv", 3]]
    assert many.value.faults["cause"].str.contains("misspelt_setting").sum() == 60


@pytest.mark.parametrize("line", ["seed: [1", "model: tuna", "report: {first_year: 1,990}"])
def test_a_faulty_manifest_is_not_mended_by_being_written_again(ledger: ist.Ledger, folder: Path, line: str) -> None:
    with (folder / "study.yaml").open("a") as manifest:
        manifest.write(f"{line}\n")

    with pytest.raises(ist.StudyError, match=r"study\.yaml:2[78]"):
        ledger.check(ist.Study(folder, title="Another"))


def test_warnings_are_listed_and_strictness_makes_them_faults(ledger: ist.Ledger, folder: Path) -> None:
    study = ist.Study(folder, settings={"subsistence": {"block_years": 50}})

    assert ledger.check(folder).empty
    assert len(ledger.check(study)) > 0
    with pytest.raises(ist.StudyError):
        ledger.check(study, strict=True)


def test_a_change_is_planned_needs_a_reason_and_makes_other_copies_stale(ledger: ist.Ledger, folder: Path) -> None:
    first = ledger.follow(ledger.start(folder, trials="Slow"))
    assert isinstance(first, ist.Run)
    with pytest.warns(ist.IstWarning, match="partial"):
        ledger.results(first.review)
    copy = shutil.copytree(folder, folder.parent / "copy")
    names = ["NO", "1E2", "007", "null"]
    study = ist.Study(folder, variants={name: {"procedure": "interim_sla", "rate": 0.1 / (n + 7)} for n, name in enumerate(names)})

    plan = ledger.plan(study, trials="Slow")
    with pytest.raises(ist.IstError) as unexplained:
        ledger.run(study)
    ledger.run(study, reason="More variants")
    with pytest.raises(ist.IstError) as stale:
        ledger.run(copy, reason="Back again")

    assert (plan.revision, plan.needs_reason, plan.trials["replicates_computed"][0], plan.trials["runs_computed"][0]) == (2, True, 0, 4)
    assert (unexplained.value.reason, stale.value.reason) == ("REASON_REQUIRED", "STALE_BASE")
    assert list(ledger.results(first.review)["variant"].unique()) == ["interim", *names]
    assert ledger.run(copy, reason="Back again", base=2).revision == 3


def test_a_programs_files_stay_here_and_keep_their_hashes(ledger: ist.Ledger, folder: Path) -> None:
    files = {"sla.py": "secret\r\n", "lib/more.py": "secret", ".hidden": "secret"}
    for path, text in files.items():
        (folder / path).parent.mkdir(exist_ok=True)
        (folder / path).write_bytes(text.encode())
    program = {"procedure": "program", "command": "python3 ./sla.py", "files": "lib"}
    study = ist.Study(folder, variants={"mine": program})

    review = ledger.run(study, variants="interim").review

    assert not [file for file in ledger.call("ReviewService.GetFiles", review=review)["files"] if b"secret" in file["content"]]
    shared = ledger.plan(study.update(variants={"mine": {"share_files": True}}))
    assert shared.new_revision
    assert not shared.changes["subject"].str.contains("procedure file").any()
