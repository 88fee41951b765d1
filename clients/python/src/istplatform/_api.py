"""Calls the gRPC API with dictionaries.

The messages are made from descriptors, in a pool of their own. Generated modules would tie the package to one version of protobuf.
"""

import os
import time
from collections.abc import Iterator, MutableSequence
from datetime import UTC
from importlib.resources import files
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import grpc
from google.protobuf import descriptor_pb2, descriptor_pool, json_format, message_factory

from ._errors import IstError, Record

MOST_MESSAGE_BYTES = 80 << 20
RETRY_SECONDS = 60

_POOL = descriptor_pool.DescriptorPool()
for _file in descriptor_pb2.FileDescriptorSet.FromString(files("istplatform").joinpath("api.binpb").read_bytes()).file:
    _POOL.AddSerializedFile(_file.SerializeToString())


class Api:
    """A channel to one server. A method is named as in the protos: "RunService.PlanRun"."""

    def __init__(self, url: str, token: str | None) -> None:
        address = urlsplit(url)
        if address.scheme not in ("http", "https") or not address.hostname:
            raise ValueError(f"The server must be a URL such as http://localhost:5080, not {url!r}.")
        is_loopback = address.hostname in ("localhost", "127.0.0.1", "::1")
        options = [("grpc.max_receive_message_length", MOST_MESSAGE_BYTES), ("grpc.enable_http_proxy", int(not is_loopback))]
        if address.scheme == "https":
            authority = Path(path).read_bytes() if (path := os.environ.get("SSL_CERT_FILE")) else None
            self._channel = grpc.secure_channel(address.netloc, grpc.ssl_channel_credentials(authority), options)
        else:
            self._channel = grpc.insecure_channel(address.netloc if address.port else f"{address.netloc}:80", options)
        self._url = url
        self._metadata = [("authorization", f"Bearer {token.strip()}")] if token else []

    def close(self) -> None:
        self._channel.close()

    def call(self, method: str, **request: Any) -> Record:
        try:
            return _record(self._start(self._channel.unary_unary, method, request))
        except grpc.RpcError as error:
            raise self._refusal(error) from None

    def call_patiently(self, method: str, **request: Any) -> Record:
        """For a call that is safe to repeat: it outlasts a dropped connection or a server's restart."""
        deadline = time.monotonic() + RETRY_SECONDS
        while True:
            try:
                return self.call(method, **request)
            except IstError as error:
                if error.reason != "UNAVAILABLE" or time.monotonic() > deadline:
                    raise
                time.sleep(0.5)

    def stream(self, method: str, **request: Any) -> Iterator[Record]:
        call = self._start(self._channel.unary_stream, method, request)
        try:
            yield from map(_record, call)
        except grpc.RpcError as error:
            raise self._refusal(error) from None
        finally:
            call.cancel()

    def _start(self, kind: Any, name: str, request: Record) -> Any:
        service, method_name = f"ist.v1.{name}".rsplit(".", 1)
        method = _POOL.FindServiceByName(service).methods_by_name[method_name]
        try:
            message = json_format.ParseDict(request, _class(method.input_type.full_name)())
        except json_format.ParseError as error:
            raise IstError(str(error), "INVALID_FIELD") from None
        send = kind(f"/{service}/{method_name}", type(message).SerializeToString, _class(method.output_type.full_name).FromString)
        return send(message, metadata=self._metadata)

    def _refusal(self, error: Any) -> IstError:
        status = dict(error.trailing_metadata() or ()).get("grpc-status-details-bin")
        if status is None:
            return IstError(f"{self._url}, which must be a server's gRPC port, gave no answer: {error.details()}", error.code().name)
        return error_of(_record(_class("google.rpc.Status").FromString(status)))


def error_of(status: Record) -> IstError:
    """The error that a google.rpc.Status stands for, with the fields of all its details."""
    details = {key: value for detail in status["details"] for key, value in detail.items()}
    return IstError(status["message"], details.get("reason", "UNKNOWN"), details)


def _class(name: str) -> Any:
    return message_factory.GetMessageClass(_POOL.FindMessageTypeByName(name))


def _record(message: Any) -> Record:
    """Every field, with None for one that is absent. protobuf's own JSON would turn NaN and long integers into text."""
    record: Record = {}
    for field in message.DESCRIPTOR.fields:
        value = getattr(message, field.name)
        if field.message_type and field.message_type.GetOptions().map_entry:
            record[field.name] = dict(value)
        elif isinstance(value, MutableSequence):
            record[field.name] = [_value(field, item) for item in value]
        else:
            record[field.name] = None if field.has_presence and not message.HasField(field.name) else _value(field, value)
    return record


def _value(field: Any, value: Any) -> Any:
    if field.enum_type:
        prefix = field.enum_type.values[0].name.removesuffix("UNSPECIFIED")
        known = field.enum_type.values_by_number.get(value)
        return known.name.removeprefix(prefix).lower() if value and known else None
    match field.message_type and field.message_type.full_name:
        case None:
            return value
        case "google.protobuf.Timestamp":
            return value.ToDatetime(tzinfo=UTC)
        case "google.protobuf.Duration":
            return value.ToTimedelta()
        case "google.protobuf.Any":
            return _record(_class(value.TypeName()).FromString(value.value))
        case _:
            return _record(value)
