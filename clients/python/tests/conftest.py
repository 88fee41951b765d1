"""The tests need IST_PROGRAM, IST_TEST_STUDY, and a server in IST_SERVER and IST_TOKEN. scripts/check-packages provides them."""

import os
import shutil
import uuid
from collections.abc import Iterator
from pathlib import Path

import pytest

import istplatform as ist


@pytest.fixture(scope="session")
def ledger() -> Iterator[ist.Ledger]:
    with ist.connect() as connection:
        yield connection


@pytest.fixture
def folder(tmp_path: Path) -> Path:
    """A copy of the test study, under a name of its own."""
    copy = Path(shutil.copytree(os.environ["IST_TEST_STUDY"], tmp_path / "study"))
    manifest = copy / "study.yaml"
    manifest.write_text(manifest.read_text().replace("name: bay", f"name: bay-{uuid.uuid4()}"))
    return copy


@pytest.fixture(scope="session")
def run(ledger: ist.Ledger, tmp_path_factory: pytest.TempPathFactory) -> ist.Run:
    copy = shutil.copytree(os.environ["IST_TEST_STUDY"], tmp_path_factory.mktemp("shared") / "study")
    return ledger.run(copy, review=f"bay-{uuid.uuid4()}")
