"""Compiles the API's protos into the descriptors from which the package makes its messages. A source distribution already has them."""

import subprocess
import sys
from pathlib import Path

from google.api import annotations_pb2
from setuptools import setup

HERE = Path(__file__).resolve().parent
PROTOS = HERE.parent.parent / "protos"

if (PROTOS / "ist").is_dir():
    googleapis = Path(annotations_pb2.__file__).parents[2]
    sources = sorted(path.relative_to(PROTOS).as_posix() for path in PROTOS.glob("ist/v1/*.proto"))
    options = [f"-I{PROTOS}", f"-I{googleapis}", "--include_imports", f"--descriptor_set_out={HERE / 'src/istplatform/api.binpb'}"]
    subprocess.run([sys.executable, "-m", "grpc_tools.protoc", *options, *sources, "google/rpc/error_details.proto"], check=True)

setup()
