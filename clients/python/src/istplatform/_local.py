"""Starts `ist` as a private server on a data folder."""

import json
import os
import shutil
import subprocess
import tempfile
import weakref
from collections.abc import Sequence

from ._errors import IstError


class LocalServer:
    """It stops when its standard input ends, so it outlives neither this object nor this process."""

    def __init__(self, data: str | os.PathLike[str] | None, program: str | Sequence[str] | None, workers: int | None) -> None:
        program = program or os.environ.get("IST_PROGRAM") or "ist"
        command = [program] if isinstance(program, str) else list(program)
        if not shutil.which(command[0]):
            raise FileNotFoundError(f"There is no program {command[0]!r}. Install ist, or name it with `program` or IST_PROGRAM.")
        command += ["serve", "--attached", "--grpc-port", "0", "--http-port", "0"]
        command += [*(["--data", os.fspath(data)] if data else []), *(["--workers", str(workers)] if workers else [])]
        with tempfile.TemporaryFile() as log:
            # In a session of its own, it does not get the Ctrl-C that is meant to cancel one run.
            process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log, start_new_session=True)
            self.stop = weakref.finalize(self, process.communicate)
            line = process.stdout.readline() if process.stdout else b""
            if not line:
                self.stop()
                log.seek(0)
                raise IstError(log.read().decode(errors="replace").strip() or "ist ended before it served.", "UNAVAILABLE")
        address = json.loads(line)
        self.url: str = address["grpc"]
        self.token: str = address["token"]
