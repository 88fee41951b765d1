"""The revisions that a study was last in step with, by which a server refuses a copy that would undo somebody's edit."""

import contextlib
from pathlib import Path

HEADER = "# The revisions that this folder was last in step with: review id, revision, etag. Written by ist."
MOST_KEPT = 100


class Bases:
    """A folder's are in the file that `ist` keeps there. Those of studies with no folder last as long as the connection."""

    def __init__(self) -> None:
        self._of_no_folder: dict[str, str] = {}

    def etags(self, folder: Path | None) -> dict[str, str]:
        """By the review's id."""
        return {review: line.split(" ")[2] for review, line in self._lines(folder).items()}

    def remember(self, folder: Path | None, review_id: str, revision: int, etag: str) -> None:
        latest = {review_id: f"{review_id} {revision} {etag}"}
        lines = latest | self._lines(folder) | latest
        if folder is None:
            self._of_no_folder = lines
            return
        with contextlib.suppress(OSError):  # Nobody can be editing a folder that cannot be written.
            draft = folder / f".ist-base.{review_id}"
            draft.write_text("\n".join([HEADER, *list(lines.values())[:MOST_KEPT], ""]))
            draft.replace(folder / ".ist-base")

    def _lines(self, folder: Path | None) -> dict[str, str]:
        if folder is None:
            return self._of_no_folder
        file = folder / ".ist-base"
        lines = file.read_text(errors="replace").splitlines() if file.is_file() else []
        return {line.split(" ")[0]: line for line in lines if line.count(" ") == 2 and not line.startswith("#")}
